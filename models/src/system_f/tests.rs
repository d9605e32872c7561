//! The checker, the equality and the printer, on terms that neither the model nor the transformation makes.

use effcat::budget::Budget;
use effcat::calculus::{self, BaseType, Builtin, Data, Primitive};
use effcat::generate::Generator;

use super::{Comparison, Judgement, Term, Translation, Type, TypeError, TypeVariable, Variable};

fn int() -> Type {
    Type::base(&BaseType::Int)
}

fn unit() -> Type {
    Type::product([])
}

fn bool() -> Type {
    Type::sum([unit(), unit()])
}

fn number(n: i64) -> Term {
    Term::constant(&n.into())
}

fn truth(value: bool) -> Term {
    Term::tuple([]).inject(&bool(), usize::from(!value))
}

fn branch(condition: Term, arms: [Term; 2], ty: &Type) -> Term {
    condition.case(arms.map(|arm| (Variable::new("y", &unit()), arm)), ty)
}

fn error(term: Term) -> TypeError {
    Judgement::new(Vec::new(), term).unwrap_err()
}

/// Compares the two `sides`, both ways round, in a context of these `types`.
fn equal<const N: usize>(types: [Type; N], sides: impl FnOnce([Term; N]) -> [Term; 2]) -> bool {
    let context = types.map(|ty| Variable::new("x", &ty));
    let [a, b] =
        sides(context.each_ref().map(Variable::term)).map(|m| Judgement::new(context.to_vec(), m).unwrap());
    let [there, back] = [(&a, &b), (&b, &a)].map(|(a, b)| match a.compare(b, &Budget::default()).unwrap() {
        Comparison::Exhausted(limit) => panic!("{limit}"),
        verdict => verdict.is_equal(),
    });
    assert_eq!(there, back);
    there
}

#[test]
fn the_checker_rejects_misplaced_variables() {
    let (x, beta) = (Variable::new("x", &int()), TypeVariable::fresh().ty());
    assert_eq!(error(x.term()), TypeError::Unbound("x".into()));
    assert_eq!(
        error(Term::lambda("x", &int(), |x| Term::definition("d", &int(), x))),
        TypeError::Unbound("x".into())
    );
    assert_eq!(error(Term::lambda("x", &beta, |x| x)), TypeError::UnboundType(beta.clone()));
    assert_eq!(error(Term::generalize(|_| number(1)).at(&beta)), TypeError::UnboundType(beta));
}

#[test]
fn the_checker_rejects_each_former_at_a_wrong_type() {
    let mismatch = |expected, found| TypeError::Mismatch { expected, found };
    assert_eq!(error(number(1).apply(number(2))), TypeError::NotAFunction(int()));
    assert_eq!(error(Term::lambda("x", &bool(), |x| x).apply(number(2))), mismatch(bool(), int()));
    assert_eq!(error(number(1).at(&int())), TypeError::NotPolymorphic(int()));
    assert_eq!(error(Term::tuple([]).project(0)), TypeError::NoFactor(unit(), 0));
    assert_eq!(error(Term::tuple([]).inject(&bool(), 2)), TypeError::NoSummand(bool(), 2));
    assert_eq!(error(number(1).inject(&bool(), 0)), mismatch(unit(), int()));
    assert_eq!(error(branch(number(1), [number(1), number(2)], &int())), mismatch(bool(), int()));
    assert_eq!(error(branch(truth(true), [number(1), truth(true)], &int())), mismatch(int(), bool()));
    assert_eq!(error(truth(true).case([], &int())), mismatch(Type::sum([]), bool()));
    assert_eq!(error(Term::primitive(&Builtin::Not.into(), number(1))), mismatch(bool(), int()));
    assert_eq!(error(Term::definition("d", &bool(), number(1))), mismatch(bool(), int()));
    assert_eq!(
        error(Term::fixed_point("f", &int().to(&int()), |f| f.apply(number(1)))),
        mismatch(int().to(&int()), int())
    );
    let rigid = Term::generalize(|beta| Term::lambda("x", beta, |x| x).apply(number(1)));
    assert_eq!(error(rigid).to_string(), "expected the type `β`, but found `int`");
}

#[test]
fn eta_holds_for_functions_quantifiers_products_and_unit() {
    let beta = TypeVariable::fresh();
    assert!(equal([int().to(&int())], |[f]| [f.clone(), Term::lambda("x", &int(), |x| f.apply(x))]));
    assert!(equal([Type::forall(&beta, &beta.ty())], |[m]| [m.clone(), Term::generalize(|beta| m.at(beta))]));
    assert!(equal([Type::product([int(), int()])], |[p]| [Term::tuple([p.project(0), p.project(1)]), p]));
    assert!(equal([unit().to(&int()), unit(), unit()], |[f, u, v]| [f.clone().apply(u), f.apply(v)]));
}

#[test]
fn unknowns_of_sum_type_are_split() {
    assert!(equal([bool()], |[b]| [b.clone(), branch(b, [truth(true), truth(false)], &bool())]));
    assert!(equal([bool()], |[b]| [number(1), branch(b, [number(1), number(1)], &int())]));
    assert!(equal([bool().to(&bool()), bool()], |[f, b]| {
        let f = |x| f.clone().apply(x);
        [f(f(f(b.clone()))), f(b)]
    }));
    let not = |b| Term::primitive(&Builtin::Not.into(), b);
    assert!(equal([bool()], |[b]| [(0..100).fold(b.clone(), |b, _| not(b)), b]));
}

#[test]
fn everything_is_equal_under_a_void_variable() {
    let void = Type::product([int(), Type::sum([])]);
    assert!(equal([void.clone()], |_| [number(1), number(2)]));
    assert!(equal([], |[]| [1, 2].map(|n| Term::lambda("x", &void, |_| number(n)))));
    assert!(!equal([Type::sum([int(), void])], |_| [number(1), number(2)]));
}

#[test]
fn different_terms_are_not_equal() {
    let beta = TypeVariable::fresh();
    assert!(!equal([int(), int()], |sides| sides));
    assert!(!equal([bool(), bool()], |sides| sides));
    assert!(!equal([Type::product([int(), int()])], |[p]| [p.project(0), p.project(1)]));
    assert!(!equal([bool()], |[b]| [b.clone(), branch(b, [truth(false), truth(true)], &bool())]));
    assert!(!equal([Type::forall(&beta, &int())], |[m]| [m.clone().at(&int()), m.at(&bool())]));
    assert!(!equal([int().to(&bool())], |[f]| [1, 2].map(|n| f.clone().apply(number(n)))));
    assert!(!equal([bool().to(&bool()), bool()], |[f, b]| [
        f.clone().apply(f.clone().apply(b.clone())),
        f.apply(b)
    ]));
    let symbol = || Primitive::uninterpreted("f", [calculus::Type::int()], calculus::Type::int());
    assert!(!equal([], |[]| [symbol(), symbol()].map(|f| Term::primitive(&f, number(1)))));
}

#[test]
fn roll_and_unroll_are_inverse() {
    let nat = Data::new("nat", [("Z", calculus::Type::unit()), ("S", calculus::Type::named("nat"))]);
    let [data, sum] = [nat.ty(), nat.unrolled()].map(|ty| Translation::default().value(&ty));
    let roll = |m| Term::primitive(&Primitive::Roll(nat.clone()), m);
    let unroll = |m| Term::primitive(&Primitive::Unroll(nat.clone()), m);
    assert!(equal([data.clone()], |[n]| [roll(unroll(n.clone())), n]));
    assert!(equal([sum.clone()], |[s]| [unroll(roll(s.clone())), s]));
    assert!(!equal([data.clone()], |[n]| [roll(n.clone().inject(&sum, 1)), n]));
    assert!(!equal([data.clone(), data], |sides| sides));
}

#[test]
fn fixed_points_unfold_and_are_compared_by_their_bodies() {
    let ty = int().to(&int());
    let body = |step: &Term, f: Term| Term::lambda("x", &int(), |x| step.clone().apply(f.apply(x)));
    let [g, h] = ["g", "h"].map(|name| Variable::global(name, &ty).term());
    let fix = |step| Term::fixed_point("f", &ty, |f| body(step, f));
    assert!(equal([], |[]| [fix(&g), fix(&g)]));

    let constant = |n| Term::fixed_point("f", &ty, |_| Term::lambda("x", &int(), |_| number(n)));
    assert!(equal([int()], |[x]| [constant(1).apply(x), number(1)]));
    assert!(!equal([], |[]| [constant(1), constant(2)]));

    let [a, b] = [fix(&g), fix(&h)].map(|m| Judgement::new(Vec::new(), m).unwrap());
    assert!(matches!(a.compare(&b, &Budget::steps(10_000)), Ok(Comparison::Exhausted(_))));
}

#[test]
fn names_do_not_clash() {
    let context = ["x", "x", "x₂", "case"].map(|name| Variable::new(name, &int()));
    let body = |x| {
        Term::tuple(context.iter().map(Variable::term).chain([x, Term::definition("x", &int(), number(-1))]))
    };
    let judgement = Judgement::new(context.to_vec(), Term::lambda("x", &int(), body)).unwrap();
    assert_eq!(judgement.to_string(), "def x₃ : int = -1\n\nλx₄ : int. ⟨x, x₁, x₂, case₁, x₄, x₃⟩");
    assert_eq!(judgement.context()[1], ("x₁".to_owned(), int()));

    let twice = Term::generalize(|a| Term::generalize(|b| Term::lambda("f", &a.to(b), |f| f)));
    assert_eq!(Judgement::new(Vec::new(), twice).unwrap().ty().to_string(), "∀β. ∀β₁. (β → β₁) → β → β₁");
}

#[test]
fn a_normal_form_has_the_type_of_its_term() {
    for seed in 0..100 {
        let term = crate::cps::transform(&Generator::new(seed).size(6).computation()).unwrap();
        let normal = term.normalize(&Budget::default()).unwrap();
        assert_eq!(Judgement::new(normal.context, normal.term).unwrap().ty(), term.ty());
    }
}
