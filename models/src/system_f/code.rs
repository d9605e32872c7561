//! Terms in the form that the machine runs: variables are positions, and definitions are values.

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus::{self, Primitive};
use rustc_hash::FxHashMap;

use super::term::{Definition, TermKind};
use super::types::TypeKind;
use super::value::{bind, empty};
use super::{Machine, Term, Translation, Type, TypeVariable, Value, Variable};

pub(crate) enum Code {
    /// The variable, of either sort, that was bound this many binders ago.
    Variable(usize),
    /// A constant, a definition or a global symbol.
    Value(Value),
    /// A type, with the position of each variable in it.
    Type(Type, Vec<(TypeVariable, usize)>),
    /// `λx`, or `Λ` if there is no variable.
    Lambda(Option<Variable>, Shared<Code>),
    /// A function and its arguments, last first.
    Apply(Shared<Code>, Vec<Shared<Code>>),
    Tuple(Vec<Shared<Code>>),
    Project(usize, Shared<Code>),
    Inject(usize, Shared<Code>),
    Case(Shared<Code>, Vec<Shared<Code>>),
    Primitive(Shared<Symbol>, Shared<Code>),
}

/// A primitive and its types.
pub(crate) struct Symbol {
    pub(super) primitive: Primitive,
    pub(super) parameters: Vec<calculus::Type>,
    pub(super) argument: Type,
    pub(super) result: Type,
}

/// A recursive definition, whose `body` has one variable: itself.
pub(crate) struct FixedPoint {
    pub(super) definition: Shared<Definition>,
    pub(super) body: Shared<Code>,
}

impl Symbol {
    pub(super) fn new(primitive: &Primitive, translation: &mut Translation) -> Shared<Self> {
        let [argument, result] = translation.primitive(primitive);
        Shared::new(Self {
            primitive: primitive.clone(),
            parameters: primitive.parameters(),
            argument,
            result,
        })
    }
}

impl Term {
    /// The well-typed term, ready to be forced, where each variable of its context has the value beside it.
    pub fn close<'a>(&self, context: impl IntoIterator<Item = (&'a Variable, Value)>) -> Value {
        let (mut compiler, mut environment) = (Compiler::default(), empty());
        for (x, value) in context {
            compiler.levels.insert(x.key(), compiler.depth);
            compiler.depth += 1;
            environment = bind(environment, value);
        }
        Value::Closure(compiler.compile(self), environment)
    }
}

#[derive(Default)]
struct Compiler {
    /// The length of the environment, and where each variable is in it.
    depth: usize,
    levels: FxHashMap<usize, usize>,
    definitions: FxHashMap<usize, Value>,
    translation: Translation,
}

impl Compiler {
    fn compile(&mut self, term: &Term) -> Shared<Code> {
        spend(1);
        deep(|| {
            Shared::new(match term.kind() {
                TermKind::Apply(..) | TermKind::Instantiate(..) => return self.application(term),
                TermKind::Variable(x) if x.is_global() => Code::Value(Value::unknown(x)),
                TermKind::Variable(x) => Code::Variable(self.index(x.key())),
                TermKind::Lambda(x, body) => Code::Lambda(Some(x.clone()), self.under(x.key(), body)),
                TermKind::Generalize(beta, body) => Code::Lambda(None, self.under(beta.key(), body)),
                TermKind::Tuple(items) => Code::Tuple(items.iter().map(|item| self.compile(item)).collect()),
                TermKind::Project(index, tuple) => Code::Project(*index, self.compile(tuple)),
                TermKind::Inject(_, index, payload) => Code::Inject(*index, self.compile(payload)),
                TermKind::Case(scrutinee, arms, _) => {
                    let arms = arms.iter().map(|(x, arm)| self.under(x.key(), arm)).collect();
                    Code::Case(self.compile(scrutinee), arms)
                }
                TermKind::Constant(constant) => Code::Value(Value::Constant(constant.clone())),
                TermKind::Primitive(f, argument) => {
                    Code::Primitive(Symbol::new(f, &mut self.translation), self.compile(argument))
                }
                TermKind::Definition(definition) => Code::Value(self.definition(definition)),
            })
        })
    }

    /// Gathers a function's arguments. A redex that only renames, as in `(Λβ. λk. M) [β] k`, leaves no code.
    fn application(&mut self, mut head: &Term) -> Shared<Code> {
        let mut arguments: Vec<Shared<Code>> = Vec::new();
        loop {
            let (variable, body, index) = match (head.kind(), arguments.last().map(|code| &**code)) {
                (TermKind::Apply(function, argument), _) => {
                    arguments.push(self.compile(argument));
                    head = function;
                    continue;
                }
                (TermKind::Instantiate(function, argument), _) => {
                    arguments.push(self.ty(argument));
                    head = function;
                    continue;
                }
                (TermKind::Lambda(x, body), Some(&Code::Variable(index))) => (x.key(), body, index),
                (TermKind::Generalize(beta, body), Some(&Code::Variable(index))) => (beta.key(), body, index),
                (_, Some(_)) => return Shared::new(Code::Apply(self.compile(head), arguments)),
                (_, None) => return self.compile(head),
            };
            self.levels.insert(variable, self.depth - 1 - index);
            arguments.pop();
            head = body;
        }
    }

    fn ty(&self, ty: &Type) -> Shared<Code> {
        let position = |beta: TypeVariable| (beta.clone(), self.index(beta.key()));
        Shared::new(match ty.kind() {
            TypeKind::Free(beta) => Code::Variable(self.index(beta.key())),
            _ => Code::Type(ty.clone(), ty.variables().into_iter().map(position).collect()),
        })
    }

    fn definition(&mut self, definition: &Shared<Definition>) -> Value {
        if let Some(known) = self.definitions.get(&Shared::address(definition)) {
            return known.clone();
        }
        let outer = std::mem::take(&mut self.depth);
        let value = if let Some(itself) = &definition.itself {
            let body = self.under(itself.key(), &definition.body);
            Value::Fix(Shared::new(FixedPoint { definition: definition.clone(), body }))
        } else {
            let body = self.compile(&definition.body);
            Machine::default().operand(&body, &empty()).unwrap_or_else(|_| Value::Closure(body, empty()))
        };
        self.depth = outer;
        self.definitions.insert(Shared::address(definition), value.clone());
        value
    }

    fn under(&mut self, variable: usize, body: &Term) -> Shared<Code> {
        self.levels.insert(variable, self.depth);
        self.depth += 1;
        let body = self.compile(body);
        self.depth -= 1;
        body
    }

    fn index(&self, variable: usize) -> usize {
        self.depth - 1 - self.levels[&variable]
    }
}
