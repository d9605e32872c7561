//! Equations between morphisms, stated once and compared in every model.

use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked, Variable};
use effcat::category::{Model, Unsupported};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::Set;
use effcat::{denote, denote_signature, denote_type};
use effcat_models::{Cps, Free, Machine, TermModel, Ticking};

/// A domain and a codomain, and two morphisms between them.
pub type Sides<M> = Result<([Object<M>; 2], [Morphism<M>; 2]), Unsupported>;
pub type Object<M> = <M as effcat::category::Category>::Object;
pub type Morphism<M> = <M as effcat::category::Category>::Morphism;

/// An equation that can be asked of any model.
pub trait Equation {
    fn sides<M: Model>(&self, c: &M) -> Sides<M>;
}

/// `⟦M⟧ = ⟦N⟧`
impl Equation for [Checked<AnyTerm>; 2] {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let [left, right] = self;
        Ok(([context(c, left.context())?, codomain(c, left)?], [denote(c, left)?, denote(c, right)?]))
    }
}

/// `⟦Γ⟧`
pub fn context<M: Model>(c: &M, gamma: &[Variable]) -> Result<M::Object, Unsupported> {
    gamma.iter().try_fold(c.terminal(), |rest, x| Ok(c.pair(&rest, &denote_type(c, x.ty())?)))
}

/// `⟦A⟧` for a value, `T_⟦Σ⟧ ⟦A⟧` for a computation, and `H_⟦Σ⟧(⟦A⟧)` for a handler.
pub fn codomain<M: Model>(c: &M, term: &Checked<AnyTerm>) -> Result<M::Object, Unsupported> {
    let (s, a) = (denote_signature(c, term.signature())?, denote_type(c, term.term().ty())?);
    Ok(match term.term() {
        AnyTerm::Value(_) => a,
        AnyTerm::Computation(_) => c.monad(&s, &a),
        AnyTerm::Handler(h) => c.handler_object(&denote_signature(c, h.handled())?, &s, &a),
    })
}

/// What `model` says in up to `cases` tries: a difference if there is one, and else any agreement.
pub fn compare<M: Compare>(
    model: &M,
    equation: &impl Equation,
    cases: u64,
) -> Result<Comparison, Unsupported> {
    let ([x, y], [f, g]) = equation.sides(model)?;
    let mut answer = None;
    for case in 0..cases {
        let choices = Choices::new(case, 1 + case as usize % 4);
        match Budget::default().run(|| model.compare([&x, &y], &f, &g, &choices)).unwrap() {
            Comparison::Unknown(_) if answer.is_some() => {}
            different @ Comparison::Different(..) => return Ok(different),
            other => answer = Some(other),
        }
    }
    Ok(answer.expect("there is a case"))
}

/// The answer of each model that compares by running both sides. None of them asks the prover for it.
pub fn sample(equation: &impl Equation, cases: u64) -> [(&'static str, Comparison); 5] {
    [
        ("free", compare(&Set::new(Free), equation, cases)),
        ("machine", compare(&Machine, equation, cases)),
        ("ticking", compare(&Set::new(Ticking::Double), equation, cases)),
        ("ticking-drop", compare(&Set::new(Ticking::Drop), equation, cases)),
        ("ticking-echo", compare(&Set::new(Ticking::Echo), equation, cases)),
    ]
    .map(|(model, answer)| (model, answer.unwrap()))
}

/// Counts the equations that held, so that a test cannot pass by sampling nothing.
#[derive(Default)]
pub struct EveryModel {
    pub held: usize,
    sampled: usize,
}

impl EveryModel {
    /// Asserts that `term` and `cps` prove `equation`, and that no other model refutes it.
    /// `cps` declines theories, and is excused from those.
    #[track_caller]
    pub fn holds(&mut self, equation: &impl Equation, name: &str) {
        match compare(&Cps, equation, 1) {
            Err(Unsupported::Theory(_)) => {}
            answer => assert_eq!(answer, Ok(Comparison::Proved), "in cps: {name}"),
        }
        self.holds_outside_cps(equation, name);
    }

    /// The same, for an equation that may need facts about primitives, of which `cps` knows none.
    #[track_caller]
    pub fn holds_outside_cps(&mut self, equation: &impl Equation, name: &str) {
        assert_eq!(compare(&TermModel, equation, 1), Ok(Comparison::Proved), "in term: {name}");
        let answers = sample(equation, 6);
        for (model, answer) in &answers {
            assert!(!matches!(answer, Comparison::Different(..)), "in {model}, {answer:?}: {name}");
        }
        self.held += 1;
        self.sampled += usize::from(answers.iter().all(|(_, answer)| *answer == Comparison::Tested));
    }

    /// Asserts that every model found inputs for 70% of the equations. A context with an empty type has none.
    #[track_caller]
    pub fn assert_sampled(&self) {
        let Self { held, sampled } = *self;
        println!("{sampled} of {held} equations were sampled in every model");
        assert!(held > 0 && sampled * 10 >= held * 7, "only {sampled} of {held} equations were sampled");
    }
}
