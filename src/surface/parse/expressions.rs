//! Operators, calls and literals.

use super::{Parsed, Parser, Token, literal};
use crate::calculus::{Builtin, Constant};
use crate::surface::limits::DIGITS;
use crate::surface::report::{Help, Problem};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Operator};

pub(super) const AN_EXPRESSION: &str = "an expression";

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
        Token::Plus => (Builtin::Add, 3),
        Token::Minus => (Builtin::Subtract, 3),
        Token::Concatenate => (Builtin::Concatenate, 3),
        Token::Star => (Builtin::Multiply, 4),
        Token::Slash => (Builtin::Divide, 4),
        Token::Percent => (Builtin::Remainder, 4),
        _ => return None,
    };
    Some((Operator::Builtin(builtin), level))
}

impl Parser<'_> {
    /// An expression whose operators are of level `loosest` or higher.
    pub(super) fn binary(&mut self, loosest: u8) -> Parsed<Expr> {
        let (start, mut left) = (self.span(), self.prefix()?);
        while let Some((_, level)) = operator(self.peek(0)).filter(|(_, level)| *level >= loosest) {
            let mut rest = Vec::new();
            while let Some((operator, _)) = operator(self.peek(0)).filter(|(_, next)| *next == level) {
                self.position += 1;
                rest.push((operator, self.binary(level + 1)?));
            }
            left = self.tree(start, ExprKind::Chain(left, rest));
        }
        Ok(left)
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
            Token::String => ExprKind::Constant(self.string()?),
            Token::True | Token::False => ExprKind::Bool(&*self.take().name == "true"),
            _ => ExprKind::Name(self.name(AN_EXPRESSION)?.name),
        };
        Ok(self.tree(start, kind))
    }

    fn integer(&mut self) -> Parsed<Constant> {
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

    fn string(&mut self) -> Parsed<Constant> {
        let token = self.take();
        literal::string(&token.name).map(|text| text.as_str().into()).map_err(|bad| {
            let span = Span { start: token.span.start + bad.start, end: token.span.start + bad.end };
            Problem::Escape(token.name[bad.range()].to_owned()).at(span).help(Help::Escapes)
        })
    }

    /// `(a, b : B)`. One item is that item.
    fn tuple(&mut self) -> Parsed<Expr> {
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
