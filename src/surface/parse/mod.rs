//! A recursive-descent parser. It reports one error for a declaration, then goes on with the next.

mod declarations;
mod expressions;
mod habits;
mod literal;
mod patterns;
mod statements;
mod token;
mod types;
mod unexpected;

use token::Token;

use super::limits::NESTING;
use super::report::{Problem, Report, Sort};
use super::source::{Span, composed};
use super::syntax::{Declaration, Expr, Ident, Import, Name, Named, Tree};
use crate::budget::deep;

/// The words that begin a declaration.
const DECLARATION_WORDS: [&str; 8] =
    ["def", "data", "effect", "equation", "handler", "import", "theory", "type"];

#[derive(Default)]
pub struct File {
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
    /// The names that declarations with syntax errors may have been meant to declare.
    pub broken: Vec<Name>,
    pub reports: Vec<Report>,
}

pub fn file(text: &str) -> File {
    Parser::new(text).file()
}

pub fn expression(text: &str) -> Parsed<Expr> {
    let mut parser = Parser::new(text);
    let expression = parser.expression()?;
    parser.expect(Token::End, "an operator or the end of the expression")?;
    Ok(expression)
}

/// `M ~ N`
pub fn sides(text: &str) -> Parsed<[Expr; 2]> {
    let mut parser = Parser::new(text);
    let sides = parser.sides()?;
    parser.expect(Token::End, "an operator or the end of the expression")?;
    Ok(sides)
}

/// The string that `text` spells, if all of it is one string literal.
pub fn string_literal(text: &str) -> Option<String> {
    let whole = token::tokens(text)[0] == (Token::String, Span { start: 0, end: text.len() });
    whole.then(|| literal::string(text).ok())?
}

/// Whether `source` begins with a declaration rather than an expression, which is what a prompt must decide.
///
/// ```
/// use effcat::surface::starts_declaration;
///
/// assert!(starts_declaration("data list = Nil"));
/// assert!(!starts_declaration("data + 1"));
/// ```
pub fn starts_declaration(source: &str) -> bool {
    let parser = Parser::new(source);
    parser.at_declaration() || DECLARATION_WORDS.contains(&parser.text(0)) && parser.peek(1) == Token::Name
}

type Parsed<T> = Result<T, Report>;

struct Parser<'a> {
    source: &'a str,
    tokens: Vec<(Token, Span)>,
    position: usize,
    depth: usize,
    /// The [mentions](Declaration::mentions) of the declaration being read, and whether it is a theory.
    mentions: Vec<(Sort, Named)>,
    in_theory: bool,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        Self {
            source,
            tokens: token::tokens(source),
            position: 0,
            depth: 0,
            mentions: Vec::new(),
            in_theory: false,
        }
    }

    fn ahead(&self, distance: usize) -> (Token, Span) {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self, distance: usize) -> Token {
        self.ahead(distance).0
    }

    fn text(&self, distance: usize) -> &'a str {
        &self.source[self.ahead(distance).1.range()]
    }

    fn span(&self) -> Span {
        self.ahead(0).1
    }

    fn previous(&self) -> Option<(Token, Span)> {
        self.position.checked_sub(1).map(|position| self.tokens[position])
    }

    /// From the start of `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        Span { start: start.start, end: self.previous().map_or(start.end, |(_, span)| span.end) }
    }

    fn tree<K>(&self, start: Span, kind: K) -> Tree<K> {
        Tree::new(self.since(start), kind)
    }

    /// Takes the next token, whatever it is.
    fn take(&mut self) -> Ident {
        let text = if self.peek(0) == Token::Name { composed(self.text(0)) } else { self.text(0).into() };
        let ident = Ident { name: text.as_ref().into(), span: self.span() };
        self.position += 1;
        ident
    }

    fn eat(&mut self, token: Token) -> bool {
        let found = self.peek(0) == token;
        self.position += usize::from(found);
        found
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.text(0) == word && self.eat(Token::Name)
    }

    fn expect(&mut self, token: Token, expected: &'static str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn name(&mut self, expected: &'static str) -> Parsed<Ident> {
        if self.at_name() { Ok(self.take()) } else { Err(self.unexpected(expected)) }
    }

    fn at_name(&self) -> bool {
        self.peek(0) == Token::Name && !self.at_declaration()
    }

    /// Whether a declaration surely starts here. Names never stand side by side within one, except
    /// before a word that is a keyword only by its position.
    fn at_declaration(&self) -> bool {
        let positional =
            |word| DECLARATION_WORDS.contains(&word) || ["axiom", "on", "respects", "to"].contains(&word);
        match (self.text(0), self.peek(1)) {
            ("def", _) | ("import", Token::String) => true,
            // A constructor of this name, in an arm.
            ("import", _) if self.peek(2) == Token::Arrow => false,
            (word, next) => {
                next == Token::Name && DECLARATION_WORDS.contains(&word) && !positional(self.text(1))
            }
        }
    }

    /// Parses one level further in.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > NESTING {
            return Err(Problem::Nesting.at(self.span()));
        }
        self.depth += 1;
        let parsed = deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// `item, …` and then `close`.
    fn list<T>(&mut self, close: Token, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if self.peek(0) != close {
                let expected = match close {
                    Token::Close => "`,` or `)`",
                    Token::CloseBracket => "`,` or `]`",
                    _ => "`,` or `}`",
                };
                self.expect(Token::Comma, expected)?;
            }
        }
        Ok(items)
    }

    /// `item`, or several with `separator` between them.
    fn separated<T>(&mut self, separator: Token, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `{ | item | … }`
    fn alternatives<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Token::OpenBrace, "`{`")?;
        let mut items = Vec::new();
        while !self.eat(Token::CloseBrace) {
            if !self.eat(Token::Bar) && !items.is_empty() {
                return Err(self.unexpected("`|` or `}`"));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}
