//! The paper's equations, applied at random. It shares only substitution with the decider.

use effcat::calculus::ComputationKind::{Apply, Case, Handle, Let, Perform, Return};
use effcat::calculus::ValueKind::{Inject, Lambda, Project, Tuple};
use effcat::calculus::{AnyTerm, Checked, Clause, Computation, Operation, Type, Value, Variable};

use crate::invent::Inventor;
use crate::site::{Site, abstracted, replace};

/// One direction of an equation: the term that replaces the site's, if it applies there.
pub type Step = fn(&mut Inventor, &Site) -> Option<AnyTerm>;

/// An equation's name, its contraction and its expansion.
pub type Rule = (&'static str, [Step; 2]);

/// The equations of the calculus. The nullary η laws are listed apart, so that they are counted apart.
pub const RULES: [Rule; 14] = [
    ("Abs-Beta", [abs_beta, abs_beta_back]),
    ("Abs-Eta", [abs_eta, abs_eta_back]),
    ("Prod-Beta", [prod_beta, prod_beta_back]),
    ("Prod-Eta", [prod_eta, prod_eta_back]),
    ("Unit-Eta", [unit_eta, unit_eta_back]),
    ("Ret-Let", [ret_let, ret_let_back]),
    ("Let-Ret", [let_ret, let_ret_back]),
    ("Let-Let", [let_let, let_let_back]),
    ("Handle-Ret", [handle_ret, handle_ret_back]),
    ("Handle-Let", [handle_let, handle_let_back]),
    ("Handle-Op", [handle_op, handle_op_back]),
    ("Sum-Beta", [sum_beta, sum_beta_back]),
    ("Sum-Eta", [sum_eta, sum_eta_back]),
    ("Empty-Eta", [empty_eta, empty_eta_back]),
];

/// Rewrites `term` by `steps` of the `rules`, each at a random position and in a random direction.
/// Also gives each step's rule, and its direction as a position in the rule.
///
/// # Panics
///
/// If a step does not keep the type.
pub fn rewrite(
    inventor: &mut Inventor,
    rules: &[Rule],
    term: &Checked<AnyTerm>,
    steps: usize,
) -> (Checked<AnyTerm>, Vec<(&'static str, usize)>) {
    let (mut term, mut trace) = (term.clone(), Vec::new());
    for _ in 0..steps {
        let root = Site::root(&term);
        let sites = root.all();
        let moves = rules.iter().flat_map(|(name, steps)| [0, 1].map(|way| (*name, way, steps[way])));
        let found = inventor.first(moves.collect(), |inventor, (name, way, step)| {
            inventor.first(sites.iter().collect(), |inventor, site| {
                Some((name, way, replace(&root.term, &site.path, step(inventor, site)?)))
            })
        });
        let Some((name, way, next)) = found else { break };
        assert_eq!(next.ty(), term.term().ty(), "{name} changes the type of {term:?}");
        let checked = next.check(term.context(), term.signature());
        term = checked.unwrap_or_else(|error| panic!("{name} breaks {term:?}: {error}"));
        trace.push((name, way));
    }
    (term, trace)
}

fn value(site: &Site) -> Option<&Value> {
    if let AnyTerm::Value(v) = &site.term { Some(v) } else { None }
}

fn computation(site: &Site) -> Option<&Computation> {
    if let AnyTerm::Computation(m) = &site.term { Some(m) } else { None }
}

fn is_free(x: &Variable, term: &(impl Clone + Into<AnyTerm>)) -> bool {
    term.clone().into().free_variables().contains(x)
}

fn put(m: &Computation, v: &Value, x: &Variable) -> Computation {
    m.substitute(&[(x.clone(), v.clone())])
}

/// `x` and `M` such that `M[v/x]` is `m`.
fn take_out(inventor: &mut Inventor, m: &Computation, v: &Value) -> (Variable, Computation) {
    let x = Variable::new("x", v.ty().clone());
    let m = abstracted(&m.clone().into(), v, &x, &mut || inventor.below(4) > 0);
    (x, m.try_into().unwrap())
}

/// `M`, `V` and `x` such that `M[V/x]` is the site's term.
fn unsubstitute(inventor: &mut Inventor, site: &Site) -> Option<(Computation, Value, Variable)> {
    let (m, v) = (computation(site)?, inventor.value(site));
    let (x, m) = take_out(inventor, m, &v);
    Some((m, v, x))
}

fn abs_beta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Apply(f, v) = computation(site)?.kind() else { return None };
    let Lambda(x, _, m) = f.kind() else { return None };
    Some(put(m, v, x).into())
}

fn abs_beta_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let (m, v, x) = unsubstitute(inventor, site)?;
    Some(Computation::apply(Value::lambda(&x, site.signature.clone(), m), v).into())
}

fn abs_eta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Lambda(x, _, m) = value(site)?.kind() else { return None };
    let Apply(f, v) = m.kind() else { return None };
    (*v == Value::variable(x) && !is_free(x, f)).then(|| f.clone().into())
}

fn abs_eta_back(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let f = value(site)?;
    let (argument, result) = f.ty().as_function()?;
    let x = Variable::new("x", argument.clone());
    Some(
        Value::lambda(&x, result.signature.clone(), Computation::apply(f.clone(), Value::variable(&x)))
            .into(),
    )
}

fn prod_beta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Project(i, tuple) = value(site)?.kind() else { return None };
    let Tuple(items) = tuple.kind() else { return None };
    Some(items[*i].clone().into())
}

fn prod_beta_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let v = value(site)?;
    let mut items: Vec<_> = (0..=inventor.below(2)).map(|_| inventor.value(site)).collect();
    let i = inventor.below(items.len() + 1);
    items.insert(i, v.clone());
    Some(Value::project(i, Value::tuple(items)).into())
}

fn projections(v: &Value) -> Option<Value> {
    Some(Value::tuple((0..v.ty().factors()?.len()).map(|i| Value::project(i, v.clone()))))
}

fn prod_eta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Tuple(items) = value(site)?.kind() else { return None };
    let Project(_, v) = items.first()?.kind() else { return None };
    (projections(v)? == *value(site)?).then(|| v.clone().into())
}

fn prod_eta_back(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    value(site).filter(|v| *v.ty() != Type::unit()).and_then(projections).map(Into::into)
}

fn path_of(inventor: &mut Inventor, site: &Site, ty: &Type) -> Option<Value> {
    inventor.pick(&site.paths().into_iter().filter(|path| path.ty() == ty).collect::<Vec<_>>())
}

fn unit_eta(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    value(site).filter(|v| **v == Value::unit())?;
    path_of(inventor, site, &Type::unit()).map(Into::into)
}

fn unit_eta_back(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    value(site).filter(|v| *v.ty() == Type::unit() && **v != Value::unit()).map(|_| Value::unit().into())
}

fn ret_let(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Let(x, first, m) = computation(site)?.kind() else { return None };
    let Return(v) = first.kind() else { return None };
    Some(put(m, v, x).into())
}

fn ret_let_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let (m, v, x) = unsubstitute(inventor, site)?;
    Some(Computation::bind(&x, Computation::ret(v), m).into())
}

fn let_ret(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Let(x, m, rest) = computation(site)?.kind() else { return None };
    (*rest == Computation::ret(Value::variable(x))).then(|| m.clone().into())
}

fn let_ret_back(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let m = computation(site)?;
    let x = Variable::new("x", m.ty().clone());
    Some(Computation::bind(&x, m.clone(), Computation::ret(Value::variable(&x))).into())
}

fn let_let(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Let(y, first, l) = computation(site)?.kind() else { return None };
    let Let(x, m, n) = first.kind() else { return None };
    Some(Computation::bind(x, m.clone(), Computation::bind(y, n.clone(), l.clone())).into())
}

fn let_let_back(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Let(x, m, rest) = computation(site)?.kind() else { return None };
    let Let(y, n, l) = rest.kind() else { return None };
    (!is_free(x, l))
        .then(|| Computation::bind(y, Computation::bind(x, m.clone(), n.clone()), l.clone()).into())
}

fn handle_ret(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Handle(body, _, x, m) = computation(site)?.kind() else { return None };
    let Return(v) = body.kind() else { return None };
    Some(put(m, v, x).into())
}

fn handle_ret_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let (m, v, x) = unsubstitute(inventor, site)?;
    Some(Computation::handle(Computation::ret(v), inventor.handler(site, None)?, &x, m).into())
}

fn handle_let(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Handle(body, h, y, n) = computation(site)?.kind() else { return None };
    let Let(x, l, m) = body.kind() else { return None };
    let inner = Computation::handle(m.clone(), h.clone(), y, n.clone());
    Some(Computation::handle(l.clone(), h.clone(), x, inner).into())
}

/// Where there is no inner `handle` yet, `Handle-Ret` supplies one first.
fn handle_let_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Handle(l, h, x, rest) = computation(site)?.kind() else { return None };
    let (m, y, n) = match rest.kind() {
        Handle(m, inner, y, n) if inner == h && !is_free(x, n) => (m.clone(), y.clone(), n.clone()),
        _ => {
            let y = x.fresh();
            let n = put(rest, &Value::variable(&y), x);
            (inventor.below(4) == 0).then(|| (Computation::ret(Value::variable(x)), y, n))?
        }
    };
    Some(Computation::handle(Computation::bind(x, l.clone(), m), h.clone(), &y, n).into())
}

fn handle_op(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Handle(body, h, x, m) = computation(site)?.kind() else { return None };
    let Perform(operation, v) = body.kind() else { return None };
    let clause = h.clauses().iter().find(|clause| *clause.operation == *operation.name())?;
    let k = Value::lambda(x, site.signature.clone(), m.clone());
    Some(
        clause
            .body
            .substitute(&[(clause.argument.clone(), v.clone()), (clause.continuation.clone(), k)])
            .into(),
    )
}

/// `Abs-Beta` first supplies a `fun` that can be the continuation.
fn handle_op_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let ty = computation(site)?.ty();
    let inner = inventor.first(site.holding(site.term.clone()).all(), |inventor, inner| {
        (inner.term.ty() == ty && inner.signature == site.signature).then_some(())?;
        Some(replace(&site.term, &inner.path, abs_beta_back(inventor, &inner)?))
    });
    let site = &site.holding(inner?);
    let (resume, y, then) = inventor.first(site.liftable(), |_, f| match f.kind() {
        Lambda(y, signature, m) if *signature == site.signature && m.ty() == ty => {
            Some((f.clone(), y.clone(), m.clone()))
        }
        _ => None,
    })?;
    let (k, body) = take_out(inventor, computation(site)?, &resume);
    let (body, v, x) = unsubstitute(inventor, &site.holding(body))?;
    let operation = Operation::new("ask", v.ty().clone(), y.ty().clone());
    let handler = inventor.handler(site, Some((operation.clone(), Clause::new("ask", &x, &k, body))))?;
    Some(Computation::handle(Computation::perform(&operation, v), handler, &y, then).into())
}

fn sum_beta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Case(scrutinee, arms) = computation(site)?.kind() else { return None };
    let Inject(i, v) = scrutinee.kind() else { return None };
    Some(put(&arms[*i].1, v, &arms[*i].0).into())
}

fn sum_beta_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let (m, v, x) = unsubstitute(inventor, site)?;
    let mut arms = Vec::new();
    for _ in 0..=inventor.below(2) {
        let y = Variable::new("y", inventor.value(site).ty().clone());
        arms.push((y.clone(), inventor.computation(site, &[y])?));
    }
    let i = inventor.below(arms.len() + 1);
    arms.insert(i, (x, m));
    let sum = Type::sum(arms.iter().map(|(y, _)| y.ty().clone()));
    Some(Computation::case(Value::inject(sum, i, v), arms, site.term.ty().clone()).into())
}

fn sum_eta(_: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let Case(v, arms) = computation(site)?.kind() else { return None };
    let x = Variable::new("x", v.ty().clone());
    let mut bodies = arms.iter().enumerate().map(|(i, (y, arm))| {
        let injection = Value::inject(v.ty().clone(), i, Value::variable(y));
        let m = Computation::try_from(abstracted(&arm.clone().into(), &injection, &x, &mut || true)).unwrap();
        (!is_free(y, &m)).then_some(m)
    });
    let m = bodies.next()??;
    bodies.all(|other| other.as_ref() == Some(&m)).then(|| put(&m, v, &x).into())
}

fn sum_eta_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let (m, v, x) = unsubstitute(inventor, site)?;
    let arms = v.ty().summands().filter(|all| !all.is_empty())?.iter().enumerate().map(|(i, summand)| {
        let y = Variable::new("y", summand.clone());
        (y.clone(), put(&m, &Value::inject(v.ty().clone(), i, Value::variable(&y)), &x))
    });
    Some(Computation::case(v.clone(), arms, m.ty().clone()).into())
}

fn empty_eta(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    matches!(computation(site)?.kind(), Case(_, arms) if arms.is_empty()).then_some(())?;
    inventor.computation(site, &[]).map(Into::into)
}

fn empty_eta_back(inventor: &mut Inventor, site: &Site) -> Option<AnyTerm> {
    let ty = computation(site)?.ty().clone();
    Some(Computation::case(path_of(inventor, site, &Type::empty())?, [], ty).into())
}
