//! The two interpretations of theory terms, the standard theories from Rust, and their typing.

use effcat::calculus::{
    Axiom, Checked, Clause, Computation, Datum, Handler, Operation, Signature, Theory, Type, TypeErrorKind,
    Value, Variable,
};
use effcat::category::Model;
use effcat::compare::Comparison;
use effcat::equality::translate;
use effcat::laws::{self, Outcome};
use effcat::set::Set;
use effcat::surface::ItemKind;
use effcat::theories::{in_algebra, in_monad, monoid, reader, semilattice, state};
use effcat::{denote, denote_signature, denote_type};
use effcat_models::monads::*;
use effcat_models::{Cps, Free, Machine, TermModel};

use crate::equations::{Equation, EveryModel, Sides, compare, context};
use crate::terms::Source;
use crate::{prelude, sides};

/// A theory whose axioms say that random theory terms equal themselves.
fn random_theory(kind: &'static str, operations: &str) -> Theory {
    let texts = (0..40).map(|seed| Source::new(kind, seed).term(3, &[]).text(kind));
    let ground =
        texts.filter(|text| !["f()", "g(", "m()"].iter().any(|call| text.replace("log(", "").contains(call)));
    let axioms: String = ground
        .take(12)
        .enumerate()
        .map(|(i, m)| format!("axiom a{i}(n : int, b : bool) : int = {m} ~ {m}\n"))
        .collect();
    let program = prelude().load(&format!("theory T on {operations} {{ {axioms} }}")).unwrap();
    let Some(ItemKind::Theory(theory)) = program.get("T").map(|item| item.kind()) else { unreachable!() };
    assert_eq!(theory.axioms().len(), 12);
    theory.clone()
}

#[test]
fn the_two_interpretations_of_a_theory_term_agree() {
    for theory in [random_theory("Monoid", "Choice"), random_theory("Cell", "State")] {
        laws::theory(&Set::new(Free), &theory).only("interpretations").seed(0).cases(150).check().assert();
        let report = laws::theory(&TermModel, &theory).only("interpretations").check();
        assert!(matches!(report.findings()[0].outcome, Outcome::Proved(_)), "{report}");
    }
}

/// `⟦M[H, k]⟧ = Λ⁻¹(⦇M⦈ ∘ ⟦H⟧)`, for a closed handler `H`.
struct Translation<'a> {
    m: &'a Checked<Computation>,
    h: &'a Checked<Handler>,
}

impl Equation for Translation<'_> {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let Self { m, h } = *self;
        let k = Variable::new(
            "k",
            Type::function(m.term().ty().clone(), h.term().ty().clone(), h.signature().clone()),
        );
        let translated = translate(m.term(), h.term(), h.signature(), &Value::variable(&k)).unwrap();
        let translated = translated.check(&[m.context(), &[k]].concat(), h.signature()).unwrap();

        let (outer, x) = (&denote_signature(c, h.signature())?, &denote_type(c, h.term().ty())?);
        let gamma = &context(c, translated.context())?;
        let handler = c.compose(denote(c, h)?, c.tuple(gamma, vec![]));
        let algebra = c.compose(in_algebra(c, m, outer, x).unwrap(), handler);
        let right =
            c.compose(c.evaluation(outer, gamma, x), c.tuple(gamma, vec![algebra, c.identity(gamma)]));
        Ok(([gamma.clone(), c.monad(outer, x)], [denote(c, &translated)?, right]))
    }
}

#[test]
fn the_translation_is_the_interpretation_in_the_handlers_algebra() {
    let program = prelude()
        .load("handler h : State => int ! Log = { get(_, k) -> k(1) + k(2) | put(s, k) -> log(s); k() }")
        .unwrap();
    let Some(ItemKind::Handler(h)) = program.get("h").map(|item| item.kind()) else { unreachable!() };
    let mut models = EveryModel::default();
    for axiom in random_theory("Cell", "State").axioms() {
        models.holds(&Translation { m: axiom.left(), h }, &axiom.left().to_string());
    }
    models.assert_sampled();
}

/// `{ op(x, k) -> let y = op(x) in k(y) }`, which denotes the paper's `⟨Λ(⌊⟦op⟧⌋ ∘ π₂)⟩`.
fn operations_as_handler(s: &Signature) -> Checked<Handler> {
    let clauses = s.operations().iter().map(|op| {
        let (x, y) = (Variable::new("x", op.argument().clone()), Variable::new("y", op.result().clone()));
        let k = Variable::new("k", Type::function(op.result().clone(), Type::int(), s.clone()));
        let resume = Computation::apply(Value::variable(&k), Value::variable(&y));
        Clause::new(
            op.name(),
            &x,
            &k,
            Computation::bind(&y, Computation::perform(op, Value::variable(&x)), resume),
        )
    });
    Handler::new(Signature::new(s.operations().iter().cloned()), Type::int(), clauses).check(&[], s).unwrap()
}

/// The operations of `T_S` satisfy an axiom: in the monad itself, or as a handler into `int`.
struct Satisfies<'a> {
    signature: &'a Signature,
    axiom: &'a Axiom,
    as_handler: bool,
}

impl Equation for Satisfies<'_> {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let sides = [self.axiom.left(), self.axiom.right()];
        let (s, delta) = (&denote_signature(c, self.signature)?, context(c, sides[0].context())?);
        let (a, x) = (&denote_type(c, sides[0].term().ty())?, &denote_type(c, &Type::int())?);
        if !self.as_handler {
            return Ok(([delta, c.monad(s, a)], sides.map(|m| in_monad(c, m, self.signature).unwrap())));
        }
        let codomain = c.exponential(s, &c.pair(&delta, &c.exponential(s, a, x)), x);
        let h = denote(c, &operations_as_handler(self.signature))?;
        let sides = sides.map(|m| c.compose(in_algebra(c, m, s, x).unwrap(), h.clone()));
        Ok(([c.terminal(), codomain], sides))
    }
}

#[test]
fn operations_satisfy_an_axiom_just_when_they_do_as_a_handler() {
    let (cell, mut models) = (state("get", "put", &Type::bool()).unwrap(), EveryModel::default());
    for theory in [semilattice("choose"), monoid("choose", "fail"), cell] {
        let (without, with) = (theory.signature(), &theory.signature().with_theories([theory.clone()]));
        for axiom in theory.axioms() {
            for as_handler in [false, true] {
                models.holds(&Satisfies { signature: with, axiom, as_handler }, axiom.name());
                let unsatisfied = &Satisfies { signature: without, axiom, as_handler };
                for answer in [compare(&Set::new(Free), unsatisfied, 50), compare(&Machine, unsatisfied, 50)]
                {
                    assert!(matches!(answer, Ok(Comparison::Different(..))), "{}: {answer:?}", axiom.name());
                }
            }
        }
    }
    models.assert_sampled();
}

#[test]
fn models_satisfy_a_theory_or_say_that_they_do_not() {
    let Some(ItemKind::Theory(bag)) = prelude().get("Bag").map(|item| item.kind().clone()) else {
        unreachable!()
    };
    laws::theory(&Set::new(Free), &bag).seed(0).cases(50).check().assert();
    laws::theory(&Machine, &bag).seed(0).cases(50).check().assert();
    laws::theory(&TermModel, &bag).check().assert();
    let report = laws::theory(&Cps, &bag).check();
    assert!(!report.passed() && report.to_string().contains("does not satisfy the theory `Bag`"), "{report}");
}

#[test]
fn lists_are_a_monoid_and_sets_a_semilattice() {
    let choose = |op: &str, _: Datum| if op == "choose" { vec![true.into(), false.into()] } else { vec![] };
    let report = laws::operations::<List>(&semilattice("choose"), choose).check();
    assert_eq!(report.failed(), ["idempotent", "commutative"]);
    assert!(report.findings()[2].name == "associative" && report.findings()[2].outcome.passed());
    laws::operations::<List>(&monoid("choose", "fail"), choose).check().assert();
    laws::operations::<Powerset>(&semilattice("choose"), move |op, x| choose(op, x).into_iter().collect())
        .check()
        .assert();
}

#[test]
fn a_function_like_monad_is_checked_on_inputs() {
    use effcat::monad::Monad;
    let cell = |forgetful: bool| {
        move |op: &str, x: Datum| match op {
            "get" => State::<bool>::map(State::get(), Datum::from),
            _ => State::<bool>::map(State::put(x.as_bool().unwrap() && !forgetful), |()| Datum::unit()),
        }
    };
    let theory = state("get", "put", &Type::bool()).unwrap();
    laws::operations::<State<bool>>(&theory, cell(false)).check().assert();
    let report = laws::operations::<State<bool>>(&theory, cell(true)).check();
    assert_eq!(report.failed(), ["get_put", "put_get"]);
    assert!(report.to_string().contains("input = true"), "{report}");
}

#[test]
fn an_answer_of_the_wrong_type_is_a_failure() {
    let report =
        laws::operations::<List>(&reader("ask", &Type::int()).unwrap(), |_, _| vec![true.into()]).check();
    assert!(report.to_string().contains("`ask` answers with `int`, and `true` is not one"), "{report}");
}

#[test]
fn theories_are_ground_and_need_their_operations() {
    let function = Type::function(Type::int(), Type::int(), Signature::empty());
    assert_eq!(
        state("get", "put", &function).unwrap_err().kind(),
        &TypeErrorKind::NotGround(function.clone())
    );

    let theory =
        || Theory::new("T", &Signature::new([Operation::new("other", Type::unit(), Type::unit())])).unwrap();
    let [call, nothing] = sides(&prelude(), "(f : int -> int) : int = 2 ~ 1");
    assert_eq!(
        theory().axiom("a", call.context(), call.term(), nothing.term()).unwrap_err().kind(),
        &TypeErrorKind::NotGround(function)
    );
    let [handled, nothing] = sides(&prelude(), ": int = handle 1 with {} ~ 1");
    assert_eq!(
        theory().axiom("a", &[], handled.term(), nothing.term()).unwrap_err().kind(),
        &TypeErrorKind::HandlerInAxiom
    );

    let error = Computation::ret(Value::unit())
        .check(&[], &Signature::empty().with_theories([theory()]))
        .unwrap_err();
    assert_eq!(error.kind(), &TypeErrorKind::TheoryNeeds("T".into(), "other".into()));
}
