//! The values of literals.

use num_bigint::BigInt;

use crate::surface::source::Span;

/// The number that these ASCII digits spell. Halving keeps a long one from taking quadratic time.
pub fn integer(digits: &str) -> BigInt {
    if digits.len() <= 18 {
        return digits.bytes().fold(0, |n, digit| n * 10 + u64::from(digit - b'0')).into();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    integer(high) * num_traits::pow(BigInt::from(10), low.len()) + integer(low)
}

/// The text that a string token spells, or where in the token its first bad escape is.
pub fn string(token: &str) -> Result<String, Span> {
    let (mut text, mut rest) = (String::new(), &token[1..token.len() - 1]);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let start = token.len() - escaped.len() - 2;
        let end = start + 1 + escaped.chars().next().map_or(0, char::len_utf8);
        let (c, after) = escape(escaped).ok_or(Span { start, end })?;
        text.push_str(plain);
        text.push(c);
        rest = after;
    }
    Ok(text + rest)
}

/// The character that the text after a backslash starts by spelling, and the rest of that text.
fn escape(text: &str) -> Option<(char, &str)> {
    if let Some(code) = text.strip_prefix("u{") {
        let (digits, rest) = code.split_once('}').filter(|(digits, _)| !digits.starts_with('+'))?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    let c = match text.chars().next()? {
        c @ ('"' | '\\' | '\'') => c,
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '0' => '\0',
        _ => return None,
    };
    Some((c, &text[1..]))
}
