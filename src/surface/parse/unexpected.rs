//! Explaining a token that the grammar does not allow.

use super::declarations::A_DECLARATION;
use super::expressions::{AN_EXPRESSION, operator};
use super::{DECLARATION_WORDS, Parser, Token};
use crate::surface::report::{Found, Help, Problem, Report, nearest};
use crate::surface::source::Span;

impl Parser<'_> {
    /// The error for finding the next token in place of `expected`, which quotes any keywords in it.
    pub(super) fn unexpected(&self, expected: &'static str) -> Report {
        let (token, span) = self.ahead(0);
        let (found, span) = match token {
            Token::Stray if self.text(0) == "'" && expected == "a type" => {
                return Problem::Stray('\'').at(span).help(Help::Types);
            }
            Token::Stray => {
                let report = stray(self.text(0).chars().next().unwrap_or_default(), span);
                return if let Some(help) = self.foreign_habit() { report.help(help) } else { report };
            }
            Token::Unterminated => return Problem::Unterminated.at(span).help(Help::CloseString),
            Token::OpenComment => return Problem::OpenComment.at(Span { end: span.start + 2, ..span }),
            Token::End => (Found::End, span),
            // What is missing belongs to the declaration before.
            _ if self.at_declaration() && self.peek(1) == Token::Name => {
                let end = self.since(span).end;
                (Found::Declaration, Span { start: end, end })
            }
            _ if token.is_keyword() && token != Token::Underscore => {
                (Found::Keyword(self.text(0).into()), span)
            }
            _ => (Found::Token(self.text(0).into()), span),
        };
        let help = match self.starts_line(self.position) {
            _ if expected == "`)` after the type" => None,
            true => self.misspelt_here(expected).or_else(|| self.foreign_habit()),
            false => self.foreign_habit().or_else(|| self.misspelt_here(expected)),
        };
        if help.is_none()
            && let Some(report) = self.misspelt_before()
        {
            return report;
        }
        Problem::Expected { expected, found }.at(span).help(help.or_else(|| self.habit(expected)))
    }

    /// The keyword that the next token nearly is.
    fn misspelt_here(&self, expected: &'static str) -> Option<Help> {
        if self.peek(0) != Token::Name || self.at_declaration() {
            return None;
        }
        let mut keywords: Vec<&str> = expected.split('`').skip(1).step_by(2).collect();
        if expected == A_DECLARATION || self.peek(1) == Token::Name {
            keywords.extend(DECLARATION_WORDS);
        }
        if self.previous().is_some_and(|(token, _)| token == Token::CloseBrace) {
            keywords.extend(["respects", "to"]);
        }
        if self.tokens[..self.position].iter().rev().take(100).any(|(token, _)| *token == Token::Then) {
            keywords.push("else");
        }
        keywords.retain(|word| word.starts_with(char::is_alphabetic));
        let near = (self.text(0).len() > 1).then(|| nearest(self.text(0), keywords))?;
        near.map(|keyword| Help::DidYouMean(keyword.into()))
    }

    /// A name just before the next token that was meant as the keyword of a statement.
    fn misspelt_before(&self) -> Option<Report> {
        let (_, span) = self.previous().filter(|(token, _)| *token == Token::Name)?;
        let word = &self.source[span.range()];
        let same_line = !self.source[span.end..self.span().start].contains(['\n', '\r']);
        if !same_line || !matches!(self.peek(0), Token::Name | Token::Int | Token::String | Token::Underscore)
        {
            return None;
        }
        let keywords = ["case", "fun", "handle", "if", "let", "rec", "return"];
        let keyword = match word {
            "val" | "var" => "let",
            _ => nearest(word, keywords).filter(|_| word.len() > 2)?,
        };
        Some(Problem::NotAKeyword(word.into()).at(span).help(Help::DidYouMean(keyword.into())))
    }

    /// The mend for a mistake that is common at this pair of tokens.
    fn habit(&self, expected: &'static str) -> Option<Help> {
        let previous = self.previous().map(|(token, _)| token);
        let wants_expression = expected == AN_EXPRESSION;
        let after_type = self
            .mentions
            .last()
            .is_some_and(|(_, named)| self.previous().is_some_and(|(_, span)| span == named.ident.span))
            && !self.in_theory;
        Some(match self.peek(0) {
            _ if wants_expression && self.at_statement() => Help::BracketStatement,
            Token::Bang if wants_expression => Help::Spelling("not(…)"),
            Token::OpenBrace if wants_expression => Help::Grouping,
            _ if wants_expression && previous == Some(Token::Semicolon) => Help::TrailingSemicolon,
            Token::Is if ["`then`", "`in`", "`,` or `)`"].contains(&expected) => Help::Comparison,
            Token::Is if expected.contains("the end of") || expected == "`|` or `}`" => Help::Comparison,
            Token::Else if !wants_expression => Help::BracketBranch,
            Token::Close if expected == "a type" && previous == Some(Token::Open) => Help::Spelling("unit"),
            Token::Comma if expected == "`)` after the type" => Help::Spelling("A * B"),
            token if operator(token).is_some() && previous == Some(Token::CloseBrace) => {
                Help::BracketStatement
            }
            Token::Bang if expected == "`,` or `}`" => Help::OperationEffects,
            _ if expected == A_DECLARATION => Help::Declarations,
            Token::Name | Token::Underscore if expected == "`->`" && previous == Some(Token::Name) => {
                Help::Patterns
            }
            Token::Arrow if expected.contains("its continuation") => Help::Spelling("return x -> …"),
            Token::End | Token::CloseBrace | Token::Def if expected == "`in`" => {
                Help::Spelling("let x = … in …")
            }
            Token::Bar | Token::If if expected == "`->`" => Help::PlainArms,
            Token::Comma if expected == "`|` or `}`" => Help::Spelling("|"),
            Token::OpenBracket if expected == "a type" => Help::Types,
            Token::Less if after_type => Help::Types,
            token if token.is_atom() && !self.starts_line(self.position) => match previous? {
                _ if after_type => Help::Types,
                Token::Name | Token::Close => Help::Calls,
                _ => return None,
            },
            _ => return None,
        })
    }
}

fn stray(c: char, span: Span) -> Report {
    let help = match c {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            return Problem::CurlyQuote(c).at(span).help(Help::Quotes);
        }
        '\'' | '`' => Some(Help::Quotes),
        '\u{1b}' => Some(Help::ColourCodes),
        '#' => Some(Help::Comments),
        '&' | '∧' => Some(Help::Spelling("&&")),
        '∨' => Some(Help::Spelling("||")),
        '\\' => Some(Help::Spelling("fun x -> …")),
        '−' | '–' | '—' => Some(Help::Spelling("-")),
        '≤' => Some(Help::Spelling("<=")),
        '≥' => Some(Help::Spelling(">=")),
        '≠' => Some(Help::Spelling("!=")),
        '…' => Some(Help::Spelling("..")),
        _ => None,
    };
    Problem::Stray(c).at(span).help(help)
}
