//! The forms that start with a keyword, and `;`.

use super::{Parsed, Parser, Token};
use crate::budget::deep;
use crate::surface::report::{Help, Problem, Sort};
use crate::surface::syntax::{
    Clause, ClauseList, Clauses, Expr, ExprKind, Handle, HandlerExpr, Link, Pattern,
};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.inner(Self::block)
    }

    fn statement(&mut self) -> Parsed<Expr> {
        self.inner(Self::form)
    }

    /// Parses a part of a form. Brackets around a keyword's form are not a level of their own.
    fn inner(&mut self, parse: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let bracketed = self.previous().is_some_and(|(token, _)| token == Token::Open) && self.at_statement();
        if bracketed { deep(|| parse(self)) } else { self.nested(parse) }
    }

    pub(super) fn at_statement(&self) -> bool {
        use Token::{Case, Fun, Handle, If, Let, Return};
        matches!(self.peek(0), Case | Fun | Handle | If | Let | Return)
    }

    /// A chain of `let` and `;`, read in a loop.
    fn block(&mut self) -> Parsed<Expr> {
        let (start, mut links) = (self.span(), Vec::new());
        loop {
            if self.eat(Token::Let) {
                let link = self.link()?;
                self.expect(Token::Is, "`=`")?;
                links.push((link, self.expression()?));
                self.expect(Token::In, "`in`")?;
                continue;
            }
            let last = self.form()?;
            if !self.eat(Token::Semicolon) {
                return Ok(if links.is_empty() {
                    last
                } else {
                    self.tree(start, ExprKind::Block(links, last))
                });
            }
            links.push((Link::Discard, last));
        }
    }

    /// What stands between `let` and `=`.
    fn link(&mut self) -> Parsed<Link> {
        if self.peek(1) != Token::Name || !self.eat_word("rec") {
            return self.annotated_pattern().map(Link::Let);
        }
        let name = self.take();
        if self.peek(0) != Token::Open {
            return Err(self.unexpected("`(` and the parameters, or `()`"));
        }
        let parameters = self.pattern()?;
        Ok(Link::Recursive(name, parameters, self.eat(Token::Colon).then(|| self.result_type()).transpose()?))
    }

    fn form(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let rest = match self.peek(0) {
            Token::Let => return self.block(),
            Token::Fun => {
                |this: &mut Self| this.abstraction().map(|(pattern, body)| ExprKind::Fun(pattern, body))
            }
            Token::Handle => Self::handle,
            Token::If => Self::conditional,
            Token::Case => Self::case,
            // A value is returned wherever a computation is expected, so the word adds nothing.
            Token::Return => {
                while self.eat(Token::Return) {}
                return self.form();
            }
            _ => return self.binary(0),
        };
        self.position += 1;
        let kind = rest(self)?;
        Ok(self.tree(start, kind))
    }

    /// `p -> M`
    fn abstraction(&mut self) -> Parsed<(Pattern, Expr)> {
        let pattern = self.pattern()?;
        self.expect(Token::Arrow, "`->`")?;
        Ok((pattern, self.expression()?))
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat(Token::If) {
            let condition = self.expression()?;
            self.expect(Token::Then, "`then`")?;
            branches.push((condition, self.statement()?));
            if !self.eat(Token::Else) {
                return Ok(ExprKind::If(branches, None));
            }
        }
        Ok(ExprKind::If(branches, Some(self.statement()?)))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let scrutinee = self.expression()?;
        self.expect(Token::Of, "`of`")?;
        Ok(ExprKind::Case(scrutinee, self.alternatives(Self::arm)?))
    }

    fn arm(&mut self) -> Parsed<(Pattern, Expr)> {
        let pattern = self.refutable()?;
        self.expect(Token::Arrow, "`->`")?;
        Ok((pattern, self.expression()?))
    }

    fn handle(&mut self) -> Parsed<ExprKind> {
        let body = self.expression()?;
        self.expect(Token::With, "`with`")?;
        let handler = match self.peek(0) {
            Token::OpenBrace => HandlerExpr::Inline(self.clauses()?),
            _ => {
                let name = self.named(Sort::Name, "`{` or the name of a handler")?;
                HandlerExpr::Named(name, (self.peek(0) == Token::Open).then(|| self.tuple()).transpose()?)
            }
        };
        let respects = if self.eat_word("respects") { self.names(Sort::Theory)? } else { Vec::new() };
        let then = self.eat_word("to").then(|| self.abstraction()).transpose()?;
        Ok(ExprKind::Handle(Box::new(Handle { body, handler, respects, then })))
    }

    pub(super) fn clauses(&mut self) -> Parsed<Clauses> {
        let (start, mut list) =
            (self.span(), ClauseList { clauses: Vec::new(), returns: None, forwards: false });
        self.alternatives(|this| {
            let span = this.span();
            if this.eat(Token::Dots) {
                list.forwards = true;
            } else if !this.eat(Token::Return) {
                list.clauses.push(this.clause()?);
            } else if list.returns.replace(this.abstraction()?).is_some() {
                return Err(Problem::DuplicateClause("return".into()).at(span));
            }
            Ok(())
        })?;
        Ok(self.tree(start, list))
    }

    fn clause(&mut self) -> Parsed<Clause> {
        let operation = self.name("an operation, `return` or `..`")?;
        self.expect(Token::Open, "`(`, the operation's argument and its continuation")?;
        let Ok([argument, continuation]) =
            <[_; 2]>::try_from(self.list(Token::Close, Self::annotated_pattern)?)
        else {
            let name = operation.name.to_string();
            return Err(Problem::ClauseShape(name.clone())
                .at(self.since(operation.span))
                .help(Help::ClauseShape(name)));
        };
        self.expect(Token::Arrow, "`->`")?;
        Ok(Clause { operation, argument, continuation, body: self.expression()? })
    }
}
