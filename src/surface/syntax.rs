//! Source text as a tree: names are unresolved, and values are not yet told from computations.

use std::rc::Rc;

use super::report::Sort;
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
    /// `[a, b]`
    pub variables: Vec<Ident>,
    pub kind: DeclarationKind,
    /// The types, effects and theories that it names, the names in a theory's axioms, and those with a `·`.
    pub mentions: Vec<(Sort, Named)>,
}

impl Declaration {
    /// The names that it brings into scope, its own first.
    pub fn names(&self) -> impl Iterator<Item = (Sort, &Ident)> {
        let (sort, members) = match &self.kind {
            DeclarationKind::Type(_) => (Sort::Type, Vec::new()),
            DeclarationKind::Data(all) => {
                (Sort::Type, all.iter().map(|(name, _)| (Sort::Constructor, name)).collect())
            }
            DeclarationKind::Effect(all) => {
                (Sort::Effect, all.iter().map(|(name, _)| (Sort::Operation, name)).collect())
            }
            DeclarationKind::Theory(..) => (Sort::Theory, Vec::new()),
            DeclarationKind::Def { .. } => (Sort::Def, Vec::new()),
            DeclarationKind::Handler { .. } => (Sort::Handler, Vec::new()),
            DeclarationKind::Equation(_) => (Sort::Equation, Vec::new()),
        };
        [(sort, &self.name)].into_iter().chain(members)
    }

    pub fn is_abstract(&self) -> bool {
        matches!(self.kind, DeclarationKind::Type(None))
    }
}

pub enum DeclarationKind {
    /// `type a`, `type a = A`
    Type(Option<TypeExpr>),
    /// `data d = C(A, B) | …`
    Data(Vec<(Ident, TypeExpr)>),
    /// `effect E { op : A -> B, … }`
    Effect(Vec<(Ident, [TypeExpr; 2])>),
    /// `theory T on E { axiom … }`
    Theory(Vec<Named>, Vec<(Ident, Claim)>),
    /// `def rec f(x : A) : C = M`
    Def { recursive: bool, head: Head, body: Expr },
    /// `handler h(x : A) : E => C = { … }`
    Handler { handled: Effects, head: Head, clauses: Clauses },
    /// `equation e(x : A) : C = M ~ N`
    Equation(Claim),
}

/// `import list`, or `import "path"` if it is of a `file`.
pub struct Import {
    pub module: Ident,
    pub file: bool,
}

/// `name`, or `name[A, E]`
#[derive(Clone)]
pub struct Named {
    pub ident: Ident,
    pub arguments: Option<Shared<[ArgumentExpr]>>,
}

impl Named {
    pub fn arguments(&self) -> &[ArgumentExpr] {
        self.arguments.as_deref().unwrap_or_default()
    }
}

impl From<Ident> for Named {
    fn from(ident: Ident) -> Self {
        Self { ident, arguments: None }
    }
}

pub enum ArgumentExpr {
    /// A type, or a name that may turn out to be an effect's.
    Type(TypeExpr),
    Effects(Effects, Span),
}

impl ArgumentExpr {
    /// The name that it is, or that its theories follow. That may be a type's or an effect's.
    pub fn as_name(&self) -> Option<&Named> {
        match self {
            Self::Type(ty) if let TypeForm::Name(named) = &*ty.kind => Some(named),
            Self::Effects(effects, _) if let [only] = &effects.operations[..] => Some(only),
            _ => None,
        }
    }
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
    Name(Named),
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
    pub operations: Vec<Named>,
    pub theories: Vec<Named>,
}

pub type Expr = Tree<ExprKind>;

pub enum ExprKind {
    Name(Named),
    Constant(Constant),
    Bool(bool),
    /// `(a, b)`, of any length but one.
    Tuple(Vec<Expr>),
    /// `[a, b]`, or `a :: b :: rest`.
    List(Vec<Expr>, Option<Expr>),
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
    /// `let p = L in M; N`
    Block(Vec<(Link, Expr)>, Expr),
    /// `if a then L else if b then M else N`
    If(Vec<(Expr, Expr)>, Option<Expr>),
    /// `case a of { … }`
    Case(Expr, Vec<(Pattern, Expr)>),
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

/// What becomes of an expression in a block.
pub enum Link {
    /// `M;`
    Discard,
    /// `let p = M in`
    Let(Pattern),
    /// `let rec f(p) : C = M in`
    Recursive(Ident, Pattern, Option<ResultType>),
}

/// `handle M with H respects T to p -> N`
pub struct Handle {
    pub body: Expr,
    pub handler: HandlerExpr,
    pub respects: Vec<Named>,
    pub then: Option<(Pattern, Expr)>,
}

pub enum HandlerExpr {
    /// `h`, or `h(a, b)`
    Named(Named, Option<Expr>),
    Inline(Clauses),
}

pub type Clauses = Tree<ClauseList>;

/// `{ op(x, k) -> M | return x -> N | .. }`
pub struct ClauseList {
    pub clauses: Vec<Clause>,
    pub returns: Option<(Pattern, Expr)>,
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
    /// A variable or, in an arm, perhaps a constructor.
    Name(Name),
    Wildcard,
    /// `(p, q)`, of any length but one.
    Tuple(Vec<Pattern>),
    /// `(p : A)`
    Annotated(Pattern, TypeExpr),
    // These stand only in an arm.
    /// `C(p)`, where `C` may also be an injection, `true` or `false`.
    Constructor(Ident, Option<Pattern>),
    Constant(Constant),
    /// `[p, q]`, or `p :: q :: rest`.
    List(Vec<Pattern>, Option<Pattern>),
}
