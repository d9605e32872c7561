//! Tokens.
//!
//! Only words that could be mistaken for a name are keywords. The parser knows the others, such as
//! `to` and `data`, by where they stand, so they remain usable as names.

use logos::{Filter, Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::surface::source::{BYTE_ORDER_MARK, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip("//", comment))]
#[rustfmt::skip]
pub enum Token {
    #[token("(")] #[token("⟨")] Open,
    #[token(")")] #[token("⟩")] Close,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(",")] Comma,
    #[token("::")] Cons,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(".")] Dot,
    #[token("..")] Dots,
    #[token("|")] Bar,
    #[token("!")] Bang,
    #[token("=")] Is,
    #[token("~")] #[token("∼")] Tilde,
    #[token("->")] #[token("→")] #[token("↦")] Arrow,
    #[token("=>")] #[token("⇒")] FatArrow,
    #[token("||")] Or,
    #[token("&&")] And,
    #[token("==")] Equal,
    #[token("!=")] Unequal,
    #[token("<")] Less,
    #[token("<=")] LessOrEqual,
    #[token(">")] Greater,
    #[token(">=")] GreaterOrEqual,
    #[token("+")] Plus,
    #[token("++")] Concatenate,
    #[token("-")] Minus,
    #[token("*")] #[token("×")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    /// A comment that is never closed.
    #[token("/*", block_comment)] OpenComment,
    #[token("λ")] Fun,
    #[regex("[0-9]+")] Int,
    #[token("\"", string)] String,
    #[regex(r"[^ \t\r\n]", word, priority = 0)] Name,
    Case, Def, Else, False, Handle, If, In, Let, Of, Return, Then, True, With, Underscore,
    /// A string that its line does not close.
    Unterminated,
    /// A character that starts no token.
    Stray,
    End,
}

const KEYWORDS: [(&str, Token); 15] = [
    ("_", Token::Underscore),
    ("case", Token::Case),
    ("def", Token::Def),
    ("else", Token::Else),
    ("false", Token::False),
    ("fun", Token::Fun),
    ("handle", Token::Handle),
    ("if", Token::If),
    ("in", Token::In),
    ("let", Token::Let),
    ("of", Token::Of),
    ("return", Token::Return),
    ("then", Token::Then),
    ("true", Token::True),
    ("with", Token::With),
];

impl Token {
    /// Whether it is a name or a literal.
    pub fn is_atom(self) -> bool {
        matches!(self, Self::Name | Self::Underscore | Self::Int | Self::String | Self::True | Self::False)
    }

    pub fn is_keyword(self) -> bool {
        KEYWORDS.iter().any(|(_, keyword)| *keyword == self)
    }
}

/// The tokens of `text`, then an empty [`Token::End`] where the last of them ends.
pub fn tokens(text: &str) -> Vec<(Token, Span)> {
    let mut tokens: Vec<_> = Token::lexer(text)
        .spanned()
        .map(|(token, range)| (token.unwrap_or(Token::Stray), Span { start: range.start, end: range.end }))
        .collect();
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    tokens
}

fn take_while(lexer: &mut Lexer<Token>, mut keep: impl FnMut(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !keep(c)).unwrap_or(rest.len()));
}

fn comment(lexer: &mut Lexer<Token>) {
    take_while(lexer, |c| c != '\n' && c != '\r');
}

fn block_comment(lexer: &mut Lexer<Token>) -> Filter<()> {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1_usize);
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    lexer.bump(at);
    if depth == 0 { Filter::Skip } else { Filter::Emit(()) }
}

fn string(lexer: &mut Lexer<Token>) -> Token {
    let mut escaped = false;
    take_while(lexer, |c| {
        let inside = c != '\n' && c != '\r' && (escaped || c != '"');
        escaped = !escaped && c == '\\';
        inside
    });
    if !lexer.remainder().starts_with('"') {
        return Token::Unterminated;
    }
    lexer.bump(1);
    Token::String
}

/// What starts with any other character. Unicode's classes are looked up here, which keeps the lexer small.
fn word(lexer: &mut Lexer<Token>) -> Filter<Token> {
    let first = lexer.slice();
    if first
        .starts_with(|c: char| c.is_whitespace() || matches!(c, BYTE_ORDER_MARK | '\u{200b}' | '\u{2060}'))
    {
        return Filter::Skip;
    }
    if !first.starts_with(|c| c == '_' || is_xid_start(c)) {
        return Filter::Emit(Token::Stray);
    }
    take_while(lexer, is_xid_continue);
    let word = lexer.slice();
    Filter::Emit(KEYWORDS.iter().find(|(text, _)| *text == word).map_or(Token::Name, |(_, token)| *token))
}
