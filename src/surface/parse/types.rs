//! Types, effects and patterns.

use super::{Parsed, Parser, Token};
use crate::surface::syntax::{Effects, Ident, Pattern, PatternKind, ResultType, TypeExpr, TypeForm};

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<TypeExpr> {
        self.nested(|this| {
            let (start, argument) = (this.span(), this.sum()?);
            if !this.eat(Token::Arrow) {
                return Ok(argument);
            }
            let result = this.result_type()?;
            Ok(this.tree(start, TypeForm::Function(argument, result)))
        })
    }

    pub(super) fn result_type(&mut self) -> Parsed<ResultType> {
        let value = self.ty()?;
        Ok(ResultType {
            value,
            effects: if self.eat(Token::Bang) { self.effects()? } else { Effects::default() },
        })
    }

    pub(super) fn effects(&mut self) -> Parsed<Effects> {
        let operations = self.names("an effect")?;
        let theories = if self.eat(Token::Slash) { self.names("a theory")? } else { Vec::new() };
        Ok(Effects { operations, theories })
    }

    /// `a` or `{a, b}`
    pub(super) fn names(&mut self, expected: &'static str) -> Parsed<Vec<Ident>> {
        if self.eat(Token::OpenBrace) {
            self.list(Token::CloseBrace, |this| this.name(expected))
        } else {
            Ok(vec![self.name(expected)?])
        }
    }

    /// `A + B`. A leading `+` spells the sum of one type, which a `data` type with one constructor unrolls to.
    pub(super) fn sum(&mut self) -> Parsed<TypeExpr> {
        let (start, leading) = (self.span(), self.eat(Token::Plus));
        let mut summands = self.separated(Token::Plus, Self::product)?;
        Ok(if summands.len() == 1 && !leading {
            summands.remove(0)
        } else {
            self.tree(start, TypeForm::Sum(summands))
        })
    }

    fn product(&mut self) -> Parsed<TypeExpr> {
        let start = self.span();
        let mut factors = self.separated(Token::Star, Self::atom)?;
        Ok(if factors.len() == 1 { factors.remove(0) } else { self.tree(start, TypeForm::Product(factors)) })
    }

    fn separated(
        &mut self,
        separator: Token,
        item: fn(&mut Self) -> Parsed<TypeExpr>,
    ) -> Parsed<Vec<TypeExpr>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn atom(&mut self) -> Parsed<TypeExpr> {
        if !self.eat(Token::Open) {
            let Ident { name, span } = self.name("a type")?;
            return Ok(TypeExpr::new(span, TypeForm::Name(name)));
        }
        let inside = self.ty()?;
        self.expect(Token::Close, "`)` after the type")?;
        Ok(inside)
    }

    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = if self.eat(Token::Underscore) {
            PatternKind::Wildcard
        } else if self.eat(Token::Open) {
            let mut items = self.nested(|this| this.list(Token::Close, Self::annotated_pattern))?;
            if items.len() == 1 {
                return Ok(items.remove(0));
            }
            PatternKind::Tuple(items)
        } else {
            PatternKind::Name(self.name("a name, `_` or a tuple of patterns")?.name)
        };
        Ok(self.tree(start, kind))
    }

    /// `p` or `p : A`
    pub(super) fn annotated_pattern(&mut self) -> Parsed<Pattern> {
        let (start, pattern) = (self.span(), self.pattern()?);
        if !self.eat(Token::Colon) {
            return Ok(pattern);
        }
        let ty = self.ty()?;
        Ok(self.tree(start, PatternKind::Annotated(pattern, ty)))
    }
}
