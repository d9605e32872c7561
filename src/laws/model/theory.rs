//! The laws of a model with an effect theory.

use super::instance::Instance;
use super::{Diagram, Diagrams, Statement, diagram, handle, law};
use crate::calculus::{
    Axiom, Checked, Clause, Computation, Handler, Signature, Theory, Type, Value, Variable,
};
use crate::compare::Compare;
use crate::equality::Prover;
use crate::laws::wording::Wording;
use crate::theories::{in_algebra, in_monad, monoid, operations_as_handler, reader, semilattice, state};
use crate::{denote, denote_type};

/// The theories that every model is asked about.
pub(super) fn standard() -> Vec<Theory> {
    let cell = &Type::sum(vec![Type::unit(); 3]);
    let typed =
        [state("get", "put", cell), reader("ask", cell)].map(|theory| theory.expect("the type is ground"));
    [semilattice("choose"), monoid("choose", "fail")].into_iter().chain(typed).collect()
}

/// The laws of `theory`, with names that begin with `prefix`.
pub(super) fn laws<M: Compare>(theory: &Theory, prefix: &str) -> Vec<Statement<M>> {
    let law = |name: &str, text: &str, diagrams: fn(&Instance<'_, M>) -> Diagrams<M>| Statement {
        theory: Some(theory.clone()),
        name: format!("{prefix}{name}"),
        ..law(name, text, 0, diagrams)
    };
    let [unit, multiplication, operation] =
        handle::STATEMENTS.map(|text| format!("{text}, after a handler that respects the axioms"));
    vec![
        law("axioms", "⟦M⟧ = ⟦N⟧, for each axiom M ∼ N", axioms),
        law(
            "interpretations",
            "⦇M⦈ ∘ ⟨Λ(⌊⟦op⟧⌋ ∘ π₂)⟩ = Λ(⌊⟦M⟧⌋ ∘ π₂), for each side M of an axiom",
            interpretations,
        ),
        law("handle-unit", &unit, |i| respecting(i, handle::unit)),
        law("handle-mult", &multiplication, |i| respecting(i, handle::multiplication)),
        law("handle-op", &operation, |i| respecting(i, handle::operation)),
    ]
}

fn all_axioms<'a, M: Compare>(i: &'a Instance<'_, M>) -> impl Iterator<Item = &'a Axiom> {
    i.types.signatures[0].theories().iter().flat_map(Theory::axioms)
}

/// The axiom's name, and then the axiom.
fn stated(axiom: &Axiom) -> String {
    format!("{}: {}", axiom.name(), Wording::literal(axiom).statement())
}

/// `1`, and then the object of each variable.
fn context<M: Compare>(c: &M, variables: &[Variable]) -> Option<Vec<(String, M::Object)>> {
    let factors = variables.iter().map(|x| Some((x.name().to_owned(), denote_type(c, x.ty()).ok()?)));
    [Some(("u".to_owned(), c.terminal()))].into_iter().chain(factors).collect()
}

fn axioms<M: Compare>(i @ Instance { c, types, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let satisfied = |axiom: &Axiom| {
        let sides = [axiom.left(), axiom.right()];
        let [left, right] = sides.map(|side| in_monad(*c, side, &types.signatures[0]).ok());
        let codomain = i.t(&denote_type(*c, sides[0].term().ty()).ok()?);
        let diagram = Diagram::new(context(*c, sides[0].context())?, codomain, [vec![left?], vec![right?]]);
        Some(diagram.at("axiom", stated(axiom)))
    };
    all_axioms(i).map(satisfied).collect()
}

/// The paper's lemma that relates the two interpretations of a theory's terms.
fn interpretations<M: Compare>(i @ Instance { c, s, x, types, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let lemma = |(axiom, side): (&Axiom, &Checked<Computation>)| {
        let label = Wording::literal(axiom).side(side);
        let side = &side.term().check(side.context(), &types.signatures[0]).ok()?;
        let (one, a) = (&c.terminal(), &denote_type(*c, side.term().ty()).ok()?);
        let delta = &context(*c, side.context())?
            .into_iter()
            .map(|(_, factor)| factor)
            .reduce(|x, y| c.pair(&x, &y))?;
        let (k, m) = (&c.exponential(s, a, x), in_monad(*c, side, side.signature()).ok()?);
        let steps =
            [i.times_id(delta, k, m), c.swap(&i.t(a), k), c.extension(s, [k, a, x], c.evaluation(s, a, x))];
        let arguments = &c.pair(delta, k);
        let right = c.curry(
            s,
            [one, arguments, x],
            steps.into_iter().fold(c.second(one, arguments), |f, g| c.compose(g, f)),
        );
        let left = [in_algebra(*c, side, s, x).ok()?, operations_as_handler(*c, s, x)];
        Some(
            diagram(&[("u", one)], &c.exponential(s, arguments, x), left, [right])
                .at("axiom", axiom.name())
                .at("M", label),
        )
    };
    all_axioms(i).flat_map(|axiom| [(axiom, axiom.left()), (axiom, axiom.right())]).map(lemma).collect()
}

/// The diagrams of a handle law, each after a handler that is proved to respect the axioms.
fn respecting<M: Compare>(
    i @ Instance { c, types, .. }: &Instance<'_, M>,
    law: fn(&Instance<'_, M>) -> Diagrams<M>,
) -> Diagrams<M> {
    let mut all = Vec::new();
    for which in &types.respecting {
        let handler = handler(&types.signatures, &types.objects[0], *which);
        let (h, domain) = (denote(*c, &handler).ok()?, context(*c, handler.context())?);
        let gamma = domain.iter().map(|(_, factor)| factor.clone()).reduce(|x, y| c.pair(&x, &y))?;
        for Diagram { domain: old, codomain, paths, labels, .. } in law(i)? {
            let rest = old.last()?.clone();
            let choose = i.times_id(&gamma, &rest.1, h.clone());
            let paths = paths.map(|path| [vec![choose.clone()], path].concat());
            let diagram = Diagram::new([&domain[..], &[rest]].concat(), codomain, paths);
            all.push(Diagram { labels, ..diagram }.at("h", &handler));
        }
    }
    Some(all)
}

/// A handler to test the handle laws with. It forwards every operation, except as its variant says.
#[derive(Clone, Copy)]
pub(super) enum TestHandler {
    /// No exception.
    Forwards,
    /// The answer of the operation at this position is the other `bool`.
    Negates(usize),
    /// The operation at this position is answered with a variable instead.
    Answers(usize),
}

/// The handlers from `S` to `S'` that are proved to respect the theories of `S`, which `S'` has too.
pub(super) fn respecting_handlers(signatures: &[Signature; 2]) -> Vec<TestHandler> {
    let mut candidates = Vec::new();
    for (position, op) in signatures[0].operations().iter().enumerate() {
        if *op.result() == Type::bool() {
            candidates.push(TestHandler::Negates(position));
        }
        if !op.result().is_void() && *op.result() != Type::unit() {
            candidates.push(TestHandler::Answers(position));
        }
    }
    let prover = Prover::new().budget(crate::budget::Budget::steps(50_000));
    let respects = |which: &TestHandler| {
        prover
            .respects(&handler(signatures, &Type::named("X"), *which))
            .iter()
            .all(|found| found.verdict.is_equal())
    };
    [TestHandler::Forwards].into_iter().chain(candidates.into_iter().filter(respects)).collect()
}

fn handler([handled, outer]: &[Signature; 2], result: &Type, which: TestHandler) -> Checked<Handler> {
    let mut context = Vec::new();
    let clauses = handled.operations().iter().enumerate().map(|(position, op)| {
        let (x, y) =
            (Variable::new("x", op.argument().clone()), Variable::new("answer", op.result().clone()));
        let k = Variable::new("k", Type::function(op.result().clone(), result.clone(), outer.clone()));
        let resume = |answer: Value| Computation::apply(Value::variable(&k), answer);
        let forward =
            |rest: Computation| Computation::bind(&y, Computation::perform(op, Value::variable(&x)), rest);
        let body = match which {
            TestHandler::Negates(at) if at == position => forward(Computation::branch(
                Value::variable(&y),
                resume(Value::bool(false)),
                resume(Value::bool(true)),
            )),
            TestHandler::Answers(at) if at == position => {
                context.push(y.clone());
                resume(Value::variable(&y))
            }
            _ => forward(resume(Value::variable(&y))),
        };
        Clause::new(op.name(), &x, &k, body)
    });
    Handler::new(handled.clone(), result.clone(), clauses.collect::<Vec<_>>())
        .check(&context, outer)
        .expect("the handler is well typed")
}
