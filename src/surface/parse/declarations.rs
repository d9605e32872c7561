//! Declarations, and recovery from an error in one.

use super::{File, Parsed, Parser, Token};
use crate::surface::report::Sort;
use crate::surface::syntax::{
    Claim, Declaration, DeclarationKind, Expr, Head, Ident, Import, TypeExpr, TypeForm,
};

pub(super) const A_DECLARATION: &str = "a declaration";

impl Parser<'_> {
    pub(super) fn file(mut self) -> File {
        let mut file = File::default();
        while self.peek(0) != Token::End {
            let start = self.position;
            let read = match self.text(0) {
                "import" => self.import().map(|import| file.imports.push(import)),
                _ => self.declaration().map(|declaration| file.declarations.push(declaration)),
            };
            if let Err(report) = read {
                file.reports.push(report);
                self.recover(start, &mut file);
            }
        }
        file
    }

    /// Skips the rest of the declaration that began at `start`, and notes what it may have declared.
    fn recover(&mut self, start: usize, file: &mut File) {
        self.position = self.position.max(start + 1);
        while self.peek(0) != Token::End && !(self.at_declaration() && self.may_resume()) {
            self.position += 1;
        }
        let skipped = &self.tokens[start..self.position];
        let declares_one =
            ["def", "equation", "handler", "theory"].contains(&&self.source[skipped[0].1.range()]);
        let candidates = skipped.iter().take(if declares_one { 3 } else { usize::MAX });
        let names = candidates.filter(|(token, _)| *token == Token::Name);
        file.broken.extend(names.map(|(_, span)| self.source[span.range()].into()));
    }

    /// A `def` that is misused as a name starts nothing.
    fn may_resume(&self) -> bool {
        self.peek(1) == Token::Name || self.at_margin()
    }

    fn at_margin(&self) -> bool {
        self.source[..self.span().start].ends_with(['\n', '\r'])
    }

    fn import(&mut self) -> Parsed<Import> {
        self.position += 1;
        let (span, file) = (self.span(), self.peek(0) == Token::String);
        let module = if file {
            Ident { name: self.string()?.into(), span }
        } else {
            self.name("the name of a module, or a file's in quotes")?
        };
        self.end().map(|()| Import { module, file })
    }

    fn declaration(&mut self) -> Parsed<Declaration> {
        let (start, word) = (self.span(), self.text(0));
        let rest: fn(&mut Self, bool) -> Parsed<DeclarationKind> = match word {
            "type" => {
                |this, _| Ok(DeclarationKind::Type(this.eat(Token::Is).then(|| this.ty()).transpose()?))
            }
            "data" => |this, _| this.data(),
            "effect" => |this, _| this.effect(),
            "theory" => |this, _| this.theory(),
            "def" => Self::def,
            "handler" => |this, _| this.handler(),
            "equation" => |this, _| this.claim().map(DeclarationKind::Equation),
            _ => return Err(self.unexpected(A_DECLARATION)),
        };
        self.position += 1;
        (self.mentions, self.in_theory) = (Vec::new(), word == "theory");
        let is_name = matches!(self.peek(1), Token::Open | Token::OpenBracket);
        let recursive = word == "def" && !is_name && self.eat_word("rec");
        let name = self.name("a name")?;
        let variables = if word != "equation" && self.eat(Token::OpenBracket) {
            self.list(Token::CloseBracket, |this| this.name("a name for a type or for effects"))?
        } else {
            Vec::new()
        };
        if word == "type" && !variables.is_empty() && self.peek(0) != Token::Is {
            return Err(self.unexpected("`=`"));
        }
        let kind = rest(self, recursive)?;
        self.end()?;
        let mentions = std::mem::take(&mut self.mentions);
        Ok(Declaration { span: self.since(start), name, variables, kind, mentions })
    }

    /// Whatever stands at the margin is meant as the next declaration. Anything else spoils this one.
    fn end(&self) -> Parsed<()> {
        let ends = self.peek(0) == Token::End
            || self.at_margin()
            || super::DECLARATION_WORDS.contains(&self.text(0));
        if ends { Ok(()) } else { Err(self.unexpected("the end of the declaration")) }
    }

    fn data(&mut self) -> Parsed<DeclarationKind> {
        self.expect(Token::Is, "`=`")?;
        self.eat(Token::Bar);
        let mut constructors = Vec::new();
        while constructors.is_empty() || self.eat(Token::Bar) {
            let name = self.name("a constructor")?;
            let fields = if self.eat(Token::Open) { self.list(Token::Close, Self::ty)? } else { Vec::new() };
            let argument = self.tree(name.span, TypeForm::Product(fields));
            constructors.push((name, argument));
        }
        Ok(DeclarationKind::Data(constructors))
    }

    fn effect(&mut self) -> Parsed<DeclarationKind> {
        self.expect(Token::OpenBrace, "`{`")?;
        let operations = self.list(Token::CloseBrace, |this| {
            let name = this.name("an operation")?;
            this.expect(Token::Colon, "`:` and the operation's type")?;
            let argument = this.sum()?;
            this.expect(Token::Arrow, "`->` and the operation's result type")?;
            Ok((name, [argument, this.ty()?]))
        })?;
        Ok(DeclarationKind::Effect(operations))
    }

    fn theory(&mut self) -> Parsed<DeclarationKind> {
        if !self.eat_word("on") {
            return Err(self.unexpected("`on`"));
        }
        let operations = self.names(Sort::Effect)?;
        self.expect(Token::OpenBrace, "`{`")?;
        let mut axioms = Vec::new();
        while self.eat_word("axiom") {
            axioms.push((self.name("a name")?, self.claim()?));
        }
        self.expect(Token::CloseBrace, "`axiom` or `}`")?;
        Ok(DeclarationKind::Theory(operations, axioms))
    }

    fn def(&mut self, recursive: bool) -> Parsed<DeclarationKind> {
        if self.peek(0) != Token::Open {
            return Err(self.unexpected("`(` and the parameters, or `()`"));
        }
        Ok(DeclarationKind::Def { recursive, head: self.head()?, body: self.expression()? })
    }

    fn handler(&mut self) -> Parsed<DeclarationKind> {
        let parameters = self.parameters()?;
        self.expect(Token::Colon, "`:` and the handler's type")?;
        let handled = self.effects()?;
        self.expect(Token::FatArrow, "`=>`")?;
        let head = Head { parameters, result: self.result_type()? };
        self.expect(Token::Is, "`=`")?;
        Ok(DeclarationKind::Handler { handled, head, clauses: self.clauses()? })
    }

    fn claim(&mut self) -> Parsed<Claim> {
        Ok(Claim { head: self.head()?, sides: self.sides()? })
    }

    pub(super) fn sides(&mut self) -> Parsed<[Expr; 2]> {
        let left = self.expression()?;
        self.expect(Token::Tilde, "`~` and the other side")?;
        Ok([left, self.expression()?])
    }

    /// `(x : A, …) : C =`
    fn head(&mut self) -> Parsed<Head> {
        let parameters = self.parameters()?;
        self.expect(Token::Colon, "`:` and the result type")?;
        let result = self.result_type()?;
        self.expect(Token::Is, "`=`")?;
        Ok(Head { parameters, result })
    }

    fn parameters(&mut self) -> Parsed<Vec<(Ident, TypeExpr)>> {
        if self.eat(Token::Open) { self.list(Token::Close, Self::parameter) } else { Ok(Vec::new()) }
    }

    fn parameter(&mut self) -> Parsed<(Ident, TypeExpr)> {
        let name =
            if self.peek(0) == Token::Underscore { self.take() } else { self.name("a parameter or `)`")? };
        self.expect(Token::Colon, "`:` and the parameter's type")?;
        Ok((name, self.ty()?))
    }
}
