//! Operators, calls and literals.

use super::{Parsed, Parser, Token, literal};
use crate::calculus::{Builtin, Constant};
use crate::surface::limits::DIGITS;
use crate::surface::report::{Help, Problem, Sort};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Operator};

pub(super) const AN_EXPRESSION: &str = "an expression";

/// The level of `::`, the one operator that associates to the right.
const CONS: u8 = 3;

/// The binary operator that `token` is, and its level. A higher level binds more tightly.
pub(super) fn operator(token: Token) -> Option<(Operator, u8)> {
    let (builtin, level) = match token {
        Token::Or => return Some((Operator::Or, 0)),
        Token::And => return Some((Operator::And, 1)),
        Token::Equal => return Some((Operator::Equal, 2)),
        Token::Unequal => return Some((Operator::Unequal, 2)),
        Token::Less => (Builtin::Less, 2),
        Token::LessOrEqual => (Builtin::LessOrEqual, 2),
        Token::Greater => (Builtin::Greater, 2),
        Token::GreaterOrEqual => (Builtin::GreaterOrEqual, 2),
        Token::Plus => (Builtin::Add, 4),
        Token::Minus => (Builtin::Subtract, 4),
        Token::Concatenate => (Builtin::Concatenate, 4),
        Token::Star => (Builtin::Multiply, 5),
        Token::Slash => (Builtin::Divide, 5),
        Token::Percent => (Builtin::Remainder, 5),
        _ => return None,
    };
    Some((Operator::Builtin(builtin), level))
}

impl Parser<'_> {
    /// An expression whose operators are of level `loosest` or higher.
    pub(super) fn binary(&mut self, loosest: u8) -> Parsed<Expr> {
        let (start, mut left) = (self.span(), self.prefix()?);
        while let Some(level) = self.level().filter(|level| *level >= loosest) {
            if self.eat(Token::Cons) {
                let mut items = self.separated(Token::Cons, |this| this.binary(CONS + 1))?;
                let rest = items.pop();
                items.insert(0, left);
                left = self.tree(start, ExprKind::List(items, rest));
                continue;
            }
            let mut rest = Vec::new();
            while let Some((operator, _)) = operator(self.peek(0)).filter(|(_, next)| *next == level) {
                self.position += 1;
                rest.push((operator, self.binary(level + 1)?));
            }
            left = self.tree(start, ExprKind::Chain(left, rest));
        }
        Ok(left)
    }

    /// The level of the next token, if it is a binary operator.
    fn level(&self) -> Option<u8> {
        if self.peek(0) == Token::Cons { Some(CONS) } else { operator(self.peek(0)).map(|(_, level)| level) }
    }

    fn prefix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if self.peek(1) == Token::Int || !self.eat(Token::Minus) {
            return self.postfix();
        }
        let operand = if self.peek(0) == Token::Minus { self.nested(Self::prefix) } else { self.postfix() }?;
        Ok(self.tree(start, ExprKind::Negate(operand)))
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let (start, mut expression) = (self.span(), self.primary()?);
        loop {
            let kind = match self.peek(0) {
                Token::Open => ExprKind::Call(expression, self.tuple()?),
                Token::Dot => ExprKind::Project(expression, self.position_after_dot()?),
                _ => return Ok(expression),
            };
            expression = self.tree(start, kind);
        }
    }

    fn position_after_dot(&mut self) -> Parsed<usize> {
        self.position += 1;
        let (span, digits) = (self.span(), self.text(0));
        self.expect(Token::Int, "a position, as in `.1`")?;
        digits.parse().unwrap_or(usize::MAX).checked_sub(1).ok_or_else(|| Problem::CountedFromOne.at(span))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek(0) {
            Token::Open => return self.tuple(),
            Token::Int | Token::Minus => ExprKind::Constant(self.integer()?),
            Token::String => ExprKind::Constant(self.string()?.as_str().into()),
            Token::True | Token::False => ExprKind::Bool(&*self.take().name == "true"),
            Token::OpenBracket
                if matches!(self.peek(1), Token::Int | Token::String) && self.peek(2) == Token::Semicolon =>
            {
                self.position += 2;
                return Err(self.unexpected("`,` or `]`").help(Help::Spelling("[1, 2]")));
            }
            _ if self.eat(Token::OpenBracket) => {
                ExprKind::List(self.list(Token::CloseBracket, Self::expression)?, None)
            }
            Token::Name if self.peek(1) == Token::OpenBracket && self.peek(2) == Token::Int => {
                self.position += 1;
                let help = self.foreign_habit().unwrap_or(Help::Items);
                return Err(self.unexpected("an operator or `(`").help(help));
            }
            _ => ExprKind::Name(self.named(Sort::Name, AN_EXPRESSION)?),
        };
        Ok(self.tree(start, kind))
    }

    pub(super) fn integer(&mut self) -> Parsed<Constant> {
        let (start, negative) = (self.span(), self.eat(Token::Minus));
        if self.text(0).len() > DIGITS {
            return Err(Problem::Digits.at(self.span()));
        }
        let magnitude = literal::integer(self.text(0));
        self.position += 1;
        if (self.peek(0), self.peek(1)) == (Token::Dot, Token::Int) {
            return Err(Problem::Fraction.at(Span { end: self.ahead(1).1.end, ..start }));
        }
        Ok(Constant::Int(if negative { -magnitude } else { magnitude }.into()))
    }

    pub(super) fn string(&mut self) -> Parsed<String> {
        let token = self.take();
        literal::string(&token.name).map_err(|bad| {
            let span = Span { start: token.span.start + bad.start, end: token.span.start + bad.end };
            Problem::Escape(token.name[bad.range()].to_owned()).at(span).help(Help::Escapes)
        })
    }

    /// `(a, b : B)`. One item is that item.
    pub(super) fn tuple(&mut self) -> Parsed<Expr> {
        let start = self.span();
        self.position += 1;
        let mut items = self.list(Token::Close, |this| {
            let (start, item) = (this.span(), this.expression()?);
            if !this.eat(Token::Colon) {
                return Ok(item);
            }
            let ty = this.ty()?;
            Ok(this.tree(start, ExprKind::Annotated(item, ty)))
        })?;
        Ok(if items.len() == 1 { items.remove(0) } else { self.tree(start, ExprKind::Tuple(items)) })
    }
}
