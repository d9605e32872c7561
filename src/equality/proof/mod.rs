//! Proofs as data, and the checker that decides whether one counts.
//!
//! Searches are not trusted. What is trusted is this folder, apart from `argument` and `notation`, which print, together with
//! the normaliser and the comparison of normal forms. docs/proofs.md says why each rule is sound.

mod argument;
mod cases;
mod check;
mod descent;
mod notation;
#[cfg(all(test, feature = "parser"))]
mod tests;
mod totality;
mod vocabulary;

use std::rc::Rc;

pub use argument::{Argument, Line};
pub use cases::{Case, cases, expand};
pub use check::{Checker, Logic, check};
pub use notation::{Notation, without_return};
pub use totality::Totality;

use super::normalize::Fact;
use crate::calculus::{AnyTerm, Axiom, Checked, Computation, Definition, Signature, Type, Value, Variable};

/// `Γ; facts ⊢ M = N : A ! Σ`
#[derive(Clone)]
pub struct Goal {
    pub context: Vec<Variable>,
    pub facts: Vec<Fact>,
    pub signature: Signature,
    pub sides: [Computation; 2],
    /// Each continuation that a case has named, with the computation that it is part of.
    pub parts: Vec<[Variable; 2]>,
    pub hypothesis: Hypothesis,
}

/// How a goal may use the theorem that it is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hypothesis {
    /// At something smaller.
    Smaller,
    /// Anywhere, as both sides have been unfolded.
    Guarded,
    Barred,
}

/// A goal, and what is offered as its proof.
#[derive(Clone)]
pub struct Theorem {
    /// The name of the equation, if it is the user's.
    pub name: Option<String>,
    pub goal: Goal,
    pub derivation: Derivation,
}

/// A rule, and a derivation of each of its premises.
#[derive(Clone)]
pub struct Derivation {
    pub rule: Rule,
    pub premises: Vec<Derivation>,
}

#[derive(Clone)]
pub enum Rule {
    /// The normal forms agree.
    Convert,
    /// `M = P` and `P = N`.
    Via(Computation),
    /// The sides are one computation, whose holes are filled with things that are equal.
    Congruence(Computation, Vec<Hole>),
    /// The goal is an instance of a known equation at these arguments, from right to left if the flag is set.
    Instance(Source, Vec<Value>, bool),
    /// The goal holds in each case for this value.
    Cases(Value, Vec<Case>),
    /// This fact holds, and with it the goal.
    Have(Fact),
    /// This side has a definition in place of a variable, and the goal holds with its body there instead.
    Unfold { side: usize, around: Computation, hole: Variable, definition: Definition },
    /// Both sides begin with a call that may diverge, and the goal holds with each such call unfolded.
    Fixpoint,
}

/// A function variable, to be replaced by `fun bound -> M` on the left, and `fun bound -> N` on the right.
#[derive(Clone)]
pub struct Hole {
    pub variable: Variable,
    pub bound: Vec<Variable>,
    pub sides: [Computation; 2],
}

/// An equation that may be used.
#[derive(Clone)]
pub enum Source {
    Axiom(Axiom),
    Lemma(Rc<Theorem>),
    /// The theorem that is being proved.
    Hypothesis,
}

impl Goal {
    pub fn new(
        context: Vec<Variable>,
        facts: Vec<Fact>,
        signature: Signature,
        sides: [Computation; 2],
    ) -> Self {
        Self { context, facts, signature, sides, parts: Vec::new(), hypothesis: Hypothesis::Smaller }
    }

    /// The goal that two terms are equal. Their contexts are matched by position.
    pub fn between([left, right]: [&Checked<AnyTerm>; 2]) -> Self {
        let renaming = pair(right.context(), &left.context().iter().map(Value::variable).collect::<Vec<_>>());
        let sides = [left.term(), &right.term().substitute(&renaming)]
            .map(|term| as_computation(term, left.signature()));
        let signature = if let AnyTerm::Computation(_) = left.term() {
            left.signature().clone()
        } else {
            Signature::empty()
        };
        Self::new(left.context().to_vec(), Vec::new(), signature, sides)
    }

    /// Another equation, under the same assumptions.
    pub fn about(&self, signature: &Signature, sides: [Computation; 2]) -> Self {
        Self { signature: signature.clone(), sides, ..self.clone() }
    }

    /// The equation of a fact, under the same assumptions.
    pub fn about_values(&self, Fact { left, right }: Fact) -> Self {
        self.about(&Signature::empty(), [left, right].map(Computation::ret))
    }

    /// `term`, as a judgement in the goal's context.
    pub fn judge(&self, term: impl Into<AnyTerm>) -> Checked<AnyTerm> {
        Checked::assumed(&self.context, term.into(), &self.signature)
    }

    /// The two sides, and then those of each fact.
    pub fn terms(&self) -> Vec<AnyTerm> {
        let facts = self.facts.iter().flat_map(|fact| [fact.left.clone().into(), fact.right.clone().into()]);
        self.sides.iter().map(|side| side.clone().into()).chain(facts).collect()
    }

    /// The sides and the facts, with these values for the variables.
    pub fn at(&self, arguments: &[Value]) -> ([Computation; 2], Vec<Fact>) {
        let values = pair(&self.context, arguments);
        let fact =
            |fact: &Fact| Fact { left: fact.left.substitute(&values), right: fact.right.substitute(&values) };
        (self.sides.each_ref().map(|side| side.substitute(&values)), self.facts.iter().map(fact).collect())
    }
}

impl Hole {
    /// A hole for computations with this `signature`, under the binders `bound`.
    pub fn new(bound: Vec<Variable>, signature: &Signature, sides: [Computation; 2]) -> Self {
        let parameter = Type::product(bound.iter().map(|x| x.ty().clone()));
        Self {
            variable: Variable::new(
                "hole",
                Type::function(parameter, sides[0].ty().clone(), signature.clone()),
            ),
            bound,
            sides,
        }
    }

    /// What stands in its place.
    pub fn call(&self) -> Computation {
        Computation::apply(
            Value::variable(&self.variable),
            Value::tuple(self.bound.iter().map(Value::variable)),
        )
    }
}

/// `around`, with this `side` of each hole in its place.
fn fill(around: &Computation, holes: &[Hole], side: usize) -> Computation {
    let filling = |Hole { variable, bound, sides }: &Hole| {
        let (parameter, result) = variable.ty().as_function().expect("a hole is a function");
        let p = Variable::new("p", parameter.clone());
        let items: Vec<Value> = match bound.len() {
            1 => vec![Value::variable(&p)],
            count => (0..count).map(|index| Value::project(index, Value::variable(&p))).collect(),
        };
        let body = sides[side].substitute(&pair(bound, &items));
        (variable.clone(), Value::lambda(&p, result.signature.clone(), body))
    };
    around.substitute(&holes.iter().map(filling).collect::<Vec<_>>())
}

impl Derivation {
    /// A proof of `M = N`, from proofs of `M = middle` and `middle = N`.
    pub fn via(first: Self, middle: Computation, second: Self) -> Self {
        Self { rule: Rule::Via(middle), premises: vec![first, second] }
    }
}

impl From<Rule> for Derivation {
    fn from(rule: Rule) -> Self {
        Self { rule, premises: Vec::new() }
    }
}

/// Each variable with its value.
pub fn pair(variables: &[Variable], values: &[Value]) -> Vec<(Variable, Value)> {
    variables.iter().cloned().zip(values.iter().cloned()).collect()
}

/// A computation that stands for `term` in an equation. A handler is the tuple of its clauses.
pub fn as_computation(term: &AnyTerm, signature: &Signature) -> Computation {
    match term {
        AnyTerm::Computation(m) => m.clone(),
        AnyTerm::Value(v) => Computation::ret(v.clone()),
        AnyTerm::Handler(h) => Computation::ret(Value::tuple(h.clauses().iter().map(|clause| {
            let resuming = Value::lambda(&clause.continuation, signature.clone(), clause.body.clone());
            Value::lambda(&clause.argument, signature.clone(), Computation::ret(resuming))
        }))),
    }
}
