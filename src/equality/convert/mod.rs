//! Comparing normal forms, without writing them down.

mod calls;
mod canonical;
mod compare;
mod difference;
mod trace;

use std::collections::BTreeSet;
use std::rc::Rc;

use compare::Converter;
pub use difference::Difference;
pub use trace::{Event, Mismatch};

use super::normalize::{Control, Environment, Evaluator, Given, Sem};
use crate::calculus::{AnyTerm, Checked, Theory};
use crate::theories::{Analysis, Roles};

/// How two terms are compared.
#[derive(Clone, Copy)]
pub struct Mode<'a> {
    /// If this is set, recursive calls on unknown arguments are compared like calls of unknown functions,
    /// and this many on any path may be unfolded to make the sides agree.
    pub folded: Option<usize>,
    pub axioms: Axioms<'a>,
    /// What holds of the left side's context.
    pub given: Given<'a>,
}

/// What is made of the axioms.
#[derive(Clone, Copy)]
pub enum Axioms<'a> {
    Ignored,
    /// The standard theories that this function finds among them are used, through canonical forms.
    Standard(fn(&[Theory]) -> Rc<Analysis>),
    /// The operations have these roles, whatever the signature says.
    Model(&'a Roles),
}

impl<'a> Mode<'a> {
    /// For terms that are normal forms already.
    pub fn folded(axioms: Axioms<'a>) -> Self {
        Self { folded: Some(0), axioms, given: Given::default() }
    }
}

/// The names of the standard theories whose canonical forms were compared.
pub type Used = BTreeSet<&'static str>;

/// Compares two terms of one sort and type, whose contexts are matched by position. If they are not found
/// equal, it may say where they part.
pub fn convert([left, right]: [&Checked<AnyTerm>; 2], mode: Mode<'_>) -> Result<Used, Option<Box<Mismatch>>> {
    let (evaluator, here) = Evaluator::open(left.context(), mode.given, mode.folded.is_some());
    let context: Vec<Sem> = left.context().iter().map(|x| here.get(x).clone()).collect();
    let mut there = Environment::default();
    for (x, value) in right.context().iter().zip(&context) {
        there = there.with(x, value.clone());
    }
    let absurd = evaluator.contradicted || left.context().iter().any(|x| x.ty().is_void());
    let mut converter = Converter::new(evaluator, mode, context, absurd);
    let equal = match (left.term(), right.term()) {
        (AnyTerm::Value(v), AnyTerm::Value(w)) => {
            let values = [converter.evaluator.value(v, &here), converter.evaluator.value(w, &there)];
            converter.values(values.each_ref(), v.ty())
        }
        (AnyTerm::Computation(m), AnyTerm::Computation(n)) => {
            let controls = [Control::Evaluate(m.clone(), here), Control::Evaluate(n.clone(), there)];
            converter.computations(controls.map(Control::start), m.ty(), left.signature())
        }
        (AnyTerm::Handler(g), AnyTerm::Handler(h)) => {
            converter.handlers([(g, &here), (h, &there)], left.signature())
        }
        _ => false,
    };
    if equal { Ok(converter.used) } else { Err(converter.trace.mismatch()) }
}
