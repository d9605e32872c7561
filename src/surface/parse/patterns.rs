//! Patterns: those that always match, and those of an arm.

use super::{Parsed, Parser, Token};
use crate::surface::report::Sort;
use crate::surface::syntax::{Pattern, PatternKind};

impl Parser<'_> {
    /// A pattern that always matches.
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = match self.peek(0) {
            Token::Open => return self.tuple_pattern(Self::pattern),
            _ if self.eat(Token::Underscore) => PatternKind::Wildcard,
            _ => PatternKind::Name(self.name("a name, `_` or a tuple of patterns")?.name),
        };
        Ok(self.tree(start, kind))
    }

    /// `p` or `p : A`
    pub(super) fn annotated_pattern(&mut self) -> Parsed<Pattern> {
        self.annotated(Self::pattern)
    }

    fn annotated(&mut self, pattern: fn(&mut Self) -> Parsed<Pattern>) -> Parsed<Pattern> {
        let (start, pattern) = (self.span(), pattern(self)?);
        if !self.eat(Token::Colon) {
            return Ok(pattern);
        }
        let ty = self.ty()?;
        Ok(self.tree(start, PatternKind::Annotated(pattern, ty)))
    }

    /// `(p, q : A)`. One item is that item.
    fn tuple_pattern(&mut self, item: fn(&mut Self) -> Parsed<Pattern>) -> Parsed<Pattern> {
        let start = self.span();
        self.position += 1;
        let mut items = self.nested(|this| this.list(Token::Close, |this| this.annotated(item)))?;
        Ok(if items.len() == 1 { items.remove(0) } else { self.tree(start, PatternKind::Tuple(items)) })
    }

    /// The pattern of an arm.
    pub(super) fn refutable(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let mut items = self.separated(Token::Cons, Self::refutable_item)?;
        Ok(match items.pop() {
            Some(only) if items.is_empty() => only,
            rest => self.tree(start, PatternKind::List(items, rest)),
        })
    }

    fn refutable_item(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let kind = match self.peek(0) {
            Token::Underscore => return self.pattern(),
            Token::Open => return self.tuple_pattern(Self::refutable),
            Token::Minus if self.peek(1) == Token::Int => PatternKind::Constant(self.integer()?),
            Token::Int => PatternKind::Constant(self.integer()?),
            Token::String => PatternKind::Constant(self.string()?.as_str().into()),
            _ if self.eat(Token::OpenBracket) => {
                PatternKind::List(self.nested(|this| this.list(Token::CloseBracket, Self::refutable))?, None)
            }
            _ => self.constructor()?,
        };
        Ok(self.tree(start, kind))
    }

    /// `C`, `C(p, q)` or `C x`. Inference tells the first from a variable.
    fn constructor(&mut self) -> Parsed<PatternKind> {
        let literal = matches!(self.peek(0), Token::True | Token::False);
        let head = if literal { self.take() } else { self.name("a pattern")? };
        self.mention(Sort::Name, &head.clone().into());
        Ok(match self.peek(0) {
            Token::Open => PatternKind::Constructor(head, Some(self.tuple_pattern(Self::refutable)?)),
            Token::Name | Token::Underscore => PatternKind::Constructor(head, Some(self.pattern()?)),
            _ if literal => PatternKind::Constructor(head, None),
            _ => PatternKind::Name(head.name),
        })
    }
}
