//! Source text as a tree: names are unresolved, and values are not yet told from computations.

use std::rc::Rc;

use super::source::Span;
use crate::Shared;
use crate::calculus::{Builtin, Constant};

pub type Name = Rc<str>;

#[derive(Clone)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// A node and the text that it came from. It can be dropped at any depth.
pub struct Tree<K: 'static> {
    pub span: Span,
    pub kind: Shared<K>,
}

impl<K> Tree<K> {
    pub fn new(span: Span, kind: K) -> Self {
        Self { span, kind: Shared::new(kind) }
    }
}

impl<K> Clone for Tree<K> {
    fn clone(&self) -> Self {
        Self { span: self.span, kind: self.kind.clone() }
    }
}

pub struct Declaration {
    pub span: Span,
    pub name: Ident,
    pub kind: DeclarationKind,
}

pub enum DeclarationKind {
    /// `type a`, `type a = A`
    Type(Option<TypeExpr>),
    /// `data d = C(A, B) | …`
    Data(Vec<(Ident, TypeExpr)>),
    /// `effect E { op : A -> B, … }`
    Effect(Vec<(Ident, TypeExpr, TypeExpr)>),
    /// `theory T on E { axiom … }`
    Theory(Vec<Ident>, Vec<(Ident, Claim)>),
    /// `def rec f(x : A) : C = M`
    Def { recursive: bool, head: Head, body: Expr },
    /// `handler h : E => C = { … }`
    Handler(Effects, ResultType, Clauses),
    /// `equation e(x : A) : C = M ~ N`
    Equation(Claim),
}

/// `(x : A, …) : C`
pub struct Head {
    pub parameters: Vec<(Ident, TypeExpr)>,
    pub result: ResultType,
}

/// `(x : A, …) : C = M ~ N`
pub struct Claim {
    pub head: Head,
    pub sides: [Expr; 2],
}

pub type TypeExpr = Tree<TypeForm>;

pub enum TypeForm {
    Name(Name),
    Product(Vec<TypeExpr>),
    Sum(Vec<TypeExpr>),
    Function(TypeExpr, ResultType),
}

/// `A ! E / T`
pub struct ResultType {
    pub value: TypeExpr,
    pub effects: Effects,
}

/// `E / T`
#[derive(Default)]
pub struct Effects {
    pub operations: Vec<Ident>,
    pub theories: Vec<Ident>,
}

pub type Expr = Tree<ExprKind>;

pub enum ExprKind {
    Name(Name),
    Constant(Constant),
    Bool(bool),
    /// `(a, b)`, of any length but one.
    Tuple(Vec<Expr>),
    /// `(a : A)`
    Annotated(Expr, TypeExpr),
    /// `a.i`, counted from 0.
    Project(Expr, usize),
    /// `f(a)`
    Call(Expr, Expr),
    /// `-a`
    Negate(Expr),
    /// `a + b - c`: operators of one level, which associate to the left.
    Chain(Expr, Vec<(Operator, Expr)>),
    /// `fun p -> M`
    Fun(Pattern, Expr),
    /// `let p = L in M; N`. A link without a pattern is a `;`.
    Block(Vec<(Option<Pattern>, Expr)>, Expr),
    /// `if a then L else if b then M else N`
    If(Vec<(Expr, Expr)>, Expr),
    /// `case a of { … }`
    Case(Expr, Vec<Arm>),
    Handle(Box<Handle>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    /// An operator that is not overloaded.
    Builtin(Builtin),
}

/// `C p -> M`, where `C` may also be `true`, `false` or `_`.
pub struct Arm {
    pub head: Ident,
    pub pattern: Option<Pattern>,
    pub body: Expr,
}

/// `handle M with H respects T to p -> N`
pub struct Handle {
    pub body: Expr,
    pub handler: HandlerExpr,
    pub respects: Vec<Ident>,
    pub then: Option<(Pattern, Expr)>,
}

pub enum HandlerExpr {
    Named(Ident),
    Inline(Clauses),
}

pub type Clauses = Tree<ClauseList>;

/// `{ op(x, k) -> M | .. }`
pub struct ClauseList {
    pub clauses: Vec<Clause>,
    pub forwards: bool,
}

pub struct Clause {
    pub operation: Ident,
    pub argument: Pattern,
    pub continuation: Pattern,
    pub body: Expr,
}

pub type Pattern = Tree<PatternKind>;

pub enum PatternKind {
    Name(Name),
    Wildcard,
    /// `(p, q)`, of any length but one.
    Tuple(Vec<Pattern>),
    /// `(p : A)`
    Annotated(Pattern, TypeExpr),
}
