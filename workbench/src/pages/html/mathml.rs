//! Formulas as MathML.

use maud::{Markup, html};

use crate::pages::math::{Math, Token};

/// Browsers do not break a `math` element, so each piece is one of its own, and lines end between them.
/// Program text stays outside, where it can wrap.
pub fn math(formula: &Math) -> Markup {
    let is_code = |token: &Token| matches!(token, Token::Code(text) if text.contains(' '));
    html! {
        span.formula {
            @for run in formula.pieces().flat_map(|piece| piece.chunk_by(|a, b| !is_code(a) && !is_code(b))) {
                @match run {
                    [only @ Token::Code(text)] if is_code(only) => code { (text) },
                    _ => math { (row(run)) },
                }
                wbr;
            }
        }
    }
}

fn row(tokens: &[Token]) -> Markup {
    html! { mrow { @for next in tokens { (token(next)) } } }
}

fn token(token: &Token) -> Markup {
    match token {
        Token::Letter(letter) if *letter == 'Γ' => html! { mi mathvariant="normal" { (letter) } },
        Token::Letter(letter) => html! { mi { (letter) } },
        Token::Word(digits) if digits.chars().all(|c| c.is_ascii_digit()) => html! { mn { (digits) } },
        Token::Word(word) => html! { mi mathvariant="normal" { (word) } },
        Token::Code(text) => html! { mi.code mathvariant="normal" { (text) } },
        Token::Operator(symbol) => {
            html! { mo form="infix" stretchy="false" lspace="0.25em" rspace="0.25em" { (symbol) } }
        }
        Token::Mark(symbol) => html! { mo stretchy="false" lspace="0" rspace="0" { (symbol) } },
        Token::Script(base, below, above) => match (below.is_empty(), above.is_empty()) {
            (_, true) => html! { msub { (self::token(base)) (row(below)) } },
            (true, _) => html! { msup { (self::token(base)) (row(above)) } },
            _ => html! { msubsup { (self::token(base)) (row(below)) (row(above)) } },
        },
        Token::Space => html! { mspace width="0.2em" {} },
        Token::Break => html! {},
    }
}
