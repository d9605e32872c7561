//! Types and effects.

use super::{Parsed, Parser, Token};
use crate::surface::report::Sort;
use crate::surface::syntax::{ArgumentExpr, Effects, Named, ResultType, TypeExpr, TypeForm};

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
        Ok(Effects { operations: self.names(Sort::Effect)?, theories: self.theories()? })
    }

    fn theories(&mut self) -> Parsed<Vec<Named>> {
        if self.eat(Token::Slash) { self.names(Sort::Theory) } else { Ok(Vec::new()) }
    }

    /// `a` or `{a, b}`
    pub(super) fn names(&mut self, sort: Sort) -> Parsed<Vec<Named>> {
        let expected = if sort == Sort::Theory { "a theory" } else { "an effect" };
        if self.eat(Token::OpenBrace) {
            self.list(Token::CloseBrace, |this| this.named(sort, expected))
        } else {
            Ok(vec![self.named(sort, expected)?])
        }
    }

    /// `a` or `a[A, E]`
    pub(super) fn named(&mut self, sort: Sort, expected: &'static str) -> Parsed<Named> {
        let mut named = Named::from(self.name(expected)?);
        if self.eat(Token::OpenBracket) {
            let arguments = self.nested(|this| this.list(Token::CloseBracket, Self::argument))?;
            named.arguments = Some(arguments.into_iter().collect());
        }
        self.mention(sort, &named);
        Ok(named)
    }

    pub(super) fn mention(&mut self, sort: Sort, named: &Named) {
        if sort != Sort::Name || self.in_theory || named.ident.name.contains('·') {
            self.mentions.push((sort, named.clone()));
        }
    }

    fn argument(&mut self) -> Parsed<ArgumentExpr> {
        let start = self.span();
        if self.peek(0) == Token::OpenBrace {
            return Ok(ArgumentExpr::Effects(self.effects()?, self.since(start)));
        }
        let ty = self.ty()?;
        match &*ty.kind {
            TypeForm::Name(effect) if self.peek(0) == Token::Slash => {
                let effects = Effects { operations: vec![effect.clone()], theories: self.theories()? };
                Ok(ArgumentExpr::Effects(effects, self.since(start)))
            }
            _ => Ok(ArgumentExpr::Type(ty)),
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

    fn atom(&mut self) -> Parsed<TypeExpr> {
        if !self.eat(Token::Open) {
            let named = self.named(Sort::Type, "a type")?;
            return Ok(self.tree(named.ident.span, TypeForm::Name(named)));
        }
        let inside = self.ty()?;
        self.expect(Token::Close, "`)` after the type")?;
        Ok(inside)
    }
}
