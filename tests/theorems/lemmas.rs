//! Weakening and substitution for denotations, and `handle` of a `case`.

use effcat::calculus::{
    AnyTerm, Builtin, Checked, Clause, Computation, ComputationType, Handler, Type, TypeKind, Value, Variable,
};
use effcat::category::{Model, Unsupported};
use effcat::compare::Comparison;
use effcat::equality::Prover;
use effcat::generate::Generator;
use effcat::theories::reader;
use effcat::{denote, denote_type};

use crate::common::generator;
use crate::equations::{Equation, EveryModel, Sides, codomain, context, sample};
use crate::terms::open_term;

/// `⟦Γ, x : B, Δ ⊢ M⟧ = ⟦Γ, Δ ⊢ M⟧ ∘ proj`, where `Γ` has the first `at` variables.
struct Weakening<'a> {
    term: &'a Checked<AnyTerm>,
    at: usize,
    x: Variable,
}

impl Equation for Weakening<'_> {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let Self { term, at, x } = self;
        let (gamma, delta) = term.context().split_at(*at);
        let (rest, b) = (context(c, gamma)?, denote_type(c, x.ty())?);
        let (mut domain, mut proj) = (c.pair(&rest, &b), c.first(&rest, &b));
        for y in delta {
            let y = denote_type(c, y.ty())?;
            proj = c.parallel(&domain, &y, proj, c.identity(&y));
            domain = c.pair(&domain, &y);
        }
        let wider = [gamma, std::slice::from_ref(x), delta].concat();
        let weakened = term.term().check(&wider, term.signature()).unwrap();
        Ok(([domain, codomain(c, term)?], [denote(c, &weakened)?, c.compose(denote(c, term)?, proj)]))
    }
}

/// `⟦M[V₁/x₁, …, Vₙ/xₙ]⟧ = ⟦M⟧ ∘ ⟦V₁, …, Vₙ⟧`, for values in the context `gamma`.
struct Substitution<'a> {
    term: &'a Checked<AnyTerm>,
    gamma: Vec<Variable>,
    values: Vec<(Variable, Value)>,
}

impl<'a> Substitution<'a> {
    /// `Γ` is the term's own context reversed, after a copy from which the values are built.
    fn new(term: &'a Checked<AnyTerm>, seed: u64) -> Self {
        let copies: Vec<Variable> = term.context().iter().map(Variable::fresh).collect();
        let gamma: Vec<Variable> = copies.iter().chain(term.context().iter().rev()).cloned().collect();
        let (mut generator, mut values) = (generator(seed).size(1), Vec::new());
        for (x, copy) in term.context().iter().zip(&copies) {
            values.push((x.clone(), vary(&mut generator, &gamma, Value::variable(copy))));
        }
        Self { term, gamma, values }
    }

    fn substituted(&self) -> Checked<AnyTerm> {
        self.term.term().substitute(&self.values).check(&self.gamma, self.term.signature()).unwrap()
    }

    /// `⟦V₁, …, Vₙ⟧ : ⟦Γ⟧ → ⟦x₁ : A₁, …, xₙ : Aₙ⟧`
    fn tuple<M: Model>(&self, c: &M) -> Result<M::Morphism, Unsupported> {
        let gamma = &context(c, &self.gamma)?;
        let mut tuple = c.tuple(gamma, Vec::new());
        for (_, v) in &self.values {
            tuple = c.tuple(gamma, vec![tuple, denote(c, &v.check(&self.gamma).unwrap())?]);
        }
        Ok(tuple)
    }
}

impl Equation for Substitution<'_> {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let sides = [denote(c, &self.substituted())?, c.compose(denote(c, self.term)?, self.tuple(c)?)];
        Ok(([context(c, &self.gamma)?, codomain(c, self.term)?], sides))
    }
}

/// A value of the type of `v`, with a new function, injection or number wherever the type has room for one.
fn vary(generator: &mut Generator, gamma: &[Variable], v: Value) -> Value {
    match v.ty().kind() {
        TypeKind::Product(factors) => {
            Value::tuple((0..factors.len()).map(|i| vary(generator, gamma, Value::project(i, v.clone()))))
        }
        TypeKind::Function(a, result) => {
            let y = Variable::new("y", a.clone());
            match generator.computation_of(&[gamma, std::slice::from_ref(&y)].concat(), result) {
                Some(body) => Value::lambda(&y, result.signature.clone(), body.term().clone()),
                None => v,
            }
        }
        _ if *v.ty() == Type::bool() => Value::bool(true),
        _ if *v.ty() == Type::int() => Value::primitive(Builtin::Add, [v, Value::constant(1)]),
        _ => v,
    }
}

/// `let x = handle M with { peek(_, k) -> k(n) } in N`, where `M` and `N` are under the theory of a reader.
fn term_with_a_theory(seed: u64) -> Checked<AnyTerm> {
    let (int, theory) = (Type::int, reader("peek", &Type::int()).unwrap());
    let signature = theory.signature().with_theories([theory.clone()]);
    let ty = ComputationType { value: int(), signature: signature.clone() };
    let [n, x] = ["n", "x"].map(|name| Variable::new(name, int()));
    let [f, k] = ["f", "k"].map(|name| Variable::new(name, Type::function(int(), int(), signature.clone())));
    let mut generator = Generator::new(seed).size(3);
    let mut part = |context: &[Variable]| generator.computation_of(context, &ty).unwrap().term().clone();
    let (m, rest) = (part(&[n.clone(), f.clone()]), part(&[f.clone(), x.clone()]));
    let resume = Computation::apply(Value::variable(&k), Value::variable(&n));
    let clause = Clause::new("peek", &Variable::new("u", Type::unit()), &k, resume);
    let h = Handler::new(signature.clone(), int(), [clause]);
    let claims = Prover::new().respects(&h.check(std::slice::from_ref(&n), &signature).unwrap());
    assert!(claims.iter().all(|claim| claim.verdict.is_equal()));
    let handled = Computation::handle(m, h, &x, Computation::ret(Value::variable(&x)));
    Computation::bind(&x, handled, rest).check(&[n, f], &signature).unwrap().to_any()
}

fn weakening(seeds: u64, term: impl Fn(u64) -> Checked<AnyTerm>) {
    let mut models = EveryModel::default();
    for seed in 0..seeds {
        let term = &term(seed);
        let (n, last) = (term.context().len(), term.context().len() - 1);
        // `x` has the type of a neighbour, so that confusing the two is no type error.
        let at = (seed / 6) as usize % (n + 1);
        let x = term.context()[at.min(last)].fresh();
        models.holds(&Weakening { term, at, x }, &format!("seed {seed}, at {at}: {term:?}"));
    }
    models.assert_sampled();
}

fn substitution(seeds: u64, term: impl Fn(u64) -> Checked<AnyTerm>) {
    let (mut models, mut mattered) = (EveryModel::default(), 0);
    for seed in 0..seeds {
        let term = &term(seed);
        let lemma = Substitution::new(term, seed);
        models.holds(&lemma, &format!("seed {seed}: {term:?} with {:?}", lemma.values));
        let untouched = term.term().check(&lemma.gamma, term.signature()).unwrap();
        let [(_, in_free), ..] = sample(&[lemma.substituted(), untouched], 4);
        mattered += u64::from(matches!(in_free, Comparison::Different(..)));
    }
    models.assert_sampled();
    assert!(mattered * 3 >= seeds, "only {mattered} of {seeds} substitutions changed a denotation");
}

#[test]
fn weakening_is_composing_with_a_projection() {
    weakening(60, |seed| open_term(seed, 3));
}

#[test]
fn substitution_is_composing_with_the_values() {
    substitution(60, |seed| open_term(seed, 3));
}

#[test]
fn weakening_and_substitution_hold_with_theories() {
    weakening(18, term_with_a_theory);
    substitution(18, term_with_a_theory);
}

/// `handle (case V of { inᵢ(x) -> Mᵢ }) with H to y -> N = case V of { inᵢ(x) -> handle Mᵢ with H to y -> N }`
fn handle_of_a_case(seed: u64) -> Option<[Checked<AnyTerm>; 2]> {
    let mut generator = generator(seed).size(2);
    let h = generator.handler();
    let (gamma, a) = (h.context(), h.context()[0].ty());
    let inner = ComputationType { value: a.clone(), signature: h.term().handled().clone() };
    let outer = ComputationType { value: h.term().ty().clone(), signature: h.signature().clone() };
    let mut under = |ty: Type, result: &ComputationType| {
        let x = Variable::new("x", ty);
        let body = generator.computation_of(&[gamma, std::slice::from_ref(&x)].concat(), result)?;
        Some((x, body.term().clone()))
    };
    let arms = [under(a.clone(), &inner)?, under(Type::bool(), &inner)?];
    let (y, n) = under(a.clone(), &outer)?;
    let v = Variable::new("v", Type::sum([a.clone(), Type::bool()]));
    let handle = |m| Computation::handle(m, h.term().clone(), &y, n.clone());
    let sides = [
        handle(Computation::case(Value::variable(&v), arms.clone(), inner.value)),
        Computation::case(Value::variable(&v), arms.map(|(x, m)| (x, handle(m))), outer.value),
    ];
    let context = [gamma, &[v]].concat();
    Some(sides.map(|side| side.check(&context, h.signature()).unwrap().to_any()))
}

#[test]
fn handle_and_case_commute_in_every_model() {
    let mut models = EveryModel::default();
    for seed in 0..40 {
        let Some(pair) = handle_of_a_case(seed) else { continue };
        let name = format!("seed {seed}: {pair:#?}");
        assert!(Prover::new().decide(&pair[0], &pair[1]).unwrap().is_equal(), "{name}");
        models.holds(&pair, &name);
    }
    assert!(models.held >= 30, "only {} equations", models.held);
    models.assert_sampled();
}
