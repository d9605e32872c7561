//! Soundness: each equation of the calculus holds of the denotations.
//!
//! A rule's metavariables are variables here: a computation `M` with `x` free is a call `m(x)`.

use super::{Diagram, Diagrams, Instance, Statement, law};
use crate::calculus::{AnyTerm, Clause, Computation, Handler, Operation, Signature, Type, Value, Variable};
use crate::compare::Compare;
use crate::{denote, denote_signature, denote_type};

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("sound-abs-beta", "⟦(fun x -> M)(V)⟧ = ⟦M[V/x]⟧", 1, |i| sound(i, abs_beta)),
        law("sound-abs-eta", "⟦V⟧ = ⟦fun x -> V(x)⟧", 1, |i| sound(i, abs_eta)),
        law("sound-prod-beta", "⟦(V₁, …, Vₙ).i⟧ = ⟦Vᵢ⟧", 0, |i| sound(i, prod_beta)),
        law("sound-prod-eta", "⟦V⟧ = ⟦(V.1, …, V.n)⟧", 0, |i| sound(i, prod_eta)),
        law("sound-ret-let", "⟦let x = return V in M⟧ = ⟦M[V/x]⟧", 1, |i| sound(i, ret_let)),
        law("sound-let-ret", "⟦let x = M in return x⟧ = ⟦M⟧", 1, |i| sound(i, let_ret)),
        law(
            "sound-let-let",
            "⟦let y = (let x = L in M) in N⟧ = ⟦let x = L in let y = M in N⟧",
            1,
            |i| sound(i, let_let),
        ),
        law("sound-sum-beta", "⟦case inᵢ(V) of { inⱼ(x) -> Mⱼ }⟧ = ⟦Mᵢ[V/x]⟧", 1, |i| {
            sound(i, sum_beta)
        }),
        law("sound-sum-eta", "⟦case V of { inⱼ(y) -> M[inⱼ(y)/x] }⟧ = ⟦M[V/x]⟧", 1, |i| {
            sound(i, sum_eta)
        }),
        law("sound-handle-ret", "⟦handle return V with H to x -> M⟧ = ⟦M[V/x]⟧", 2, |i| {
            sound(i, handle_ret)
        }),
        law(
            "sound-handle-let",
            "⟦handle (let x = L in M) with H to y -> N⟧ = ⟦handle L with H to x -> handle M with H to y -> N⟧",
            2,
            |i| sound(i, handle_let),
        ),
        law(
            "sound-handle-op",
            "⟦handle op(V) with H to y -> M⟧ = ⟦M_op[V/x, (fun y -> M)/k]⟧",
            2,
            |i| sound(i, handle_op),
        ),
    ]
}

/// The context of a rule, which grows as its metavariables are declared.
struct Rule {
    types: [Type; 4],
    signatures: [Signature; 2],
    /// Which of the two signatures the equation is at.
    at: usize,
    context: Vec<(&'static str, Variable)>,
}

type Equations = Vec<[AnyTerm; 2]>;

fn sound<M: Compare>(
    Instance { c, types, .. }: &Instance<'_, M>,
    equations: fn(&mut Rule) -> Equations,
) -> Diagrams<M> {
    let mut rule = Rule {
        types: types.objects.clone(),
        signatures: types.signatures.clone(),
        at: 0,
        context: Vec::new(),
    };
    let equations = equations(&mut rule);
    let context: Vec<Variable> = rule.context.iter().map(|(_, x)| x.clone()).collect();
    let signature = &rule.signatures[rule.at];
    let diagram = |[left, right]: [AnyTerm; 2]| {
        let factors =
            rule.context.iter().map(|(name, x)| Some(((*name).to_owned(), denote_type(*c, x.ty()).ok()?)));
        let a = denote_type(*c, left.ty()).ok()?;
        let codomain = if let AnyTerm::Value(_) = left {
            a
        } else {
            c.monad(&denote_signature(*c, signature).ok()?, &a)
        };
        let path = |side: AnyTerm| {
            Some(vec![denote(*c, &side.check(&context, signature).expect("the rule is well typed")).ok()?])
        };
        let domain =
            [Some(("u".to_owned(), c.terminal()))].into_iter().chain(factors).collect::<Option<_>>()?;
        Some(Diagram::new(domain, codomain, [path(left)?, path(right)?]))
    };
    equations.into_iter().map(diagram).collect()
}

impl Rule {
    fn value(&mut self, name: &'static str, ty: &Type) -> Value {
        let x = Variable::new(name, ty.clone());
        self.context.push((name, x.clone()));
        Value::variable(&x)
    }

    /// A computation of type `to`, at the signature numbered `at`, that depends on a value of type `from`.
    fn computation(
        &mut self,
        name: &'static str,
        from: &Type,
        to: &Type,
        at: usize,
    ) -> impl Fn(&Value) -> Computation + use<> {
        let f = self.value(name, &Type::function(from.clone(), to.clone(), self.signatures[at].clone()));
        move |argument| Computation::apply(f.clone(), argument.clone())
    }

    /// A handler from `S` to `result ! S'` whose clauses are the items of one variable, and those items.
    fn handler(&mut self, result: &Type) -> (Handler, Vec<Value>) {
        self.at = 1;
        let [handled, outer] = self.signatures.clone();
        let to_result = |from: Type| Type::function(from, result.clone(), outer.clone());
        let parameters = |op: &Operation| [op.argument().clone(), to_result(op.result().clone())];
        let all = handled.operations();
        let h =
            self.value("H", &Type::product(all.iter().map(|op| to_result(Type::product(parameters(op))))));
        let items: Vec<Value> = (0..all.len())
            .map(|n| if all.len() == 1 { h.clone() } else { Value::project(n, h.clone()) })
            .collect();
        let clauses = all.iter().zip(&items).map(|(op, item)| {
            let [x, k] = parameters(op).map(|ty| Variable::new("x", ty));
            Clause::new(
                op.name(),
                &x,
                &k,
                Computation::apply(item.clone(), Value::tuple([&x, &k].map(Value::variable))),
            )
        });
        (Handler::new(handled.clone(), result.clone(), clauses), items)
    }
}

/// A fresh variable of type `ty`, and `body` at it.
fn under(ty: &Type, body: impl FnOnce(&Value) -> Computation) -> (Variable, Computation) {
    let x = Variable::new("x", ty.clone());
    let body = body(&Value::variable(&x));
    (x, body)
}

fn fun(ty: &Type, signature: &Signature, body: impl FnOnce(&Value) -> Computation) -> Value {
    let (x, body) = under(ty, body);
    Value::lambda(&x, signature.clone(), body)
}

fn bind(first: Computation, rest: impl FnOnce(&Value) -> Computation) -> Computation {
    let (x, rest) = under(first.ty(), rest);
    Computation::bind(&x, first, rest)
}

fn handle(body: Computation, h: &Handler, then: impl FnOnce(&Value) -> Computation) -> Computation {
    let (x, then) = under(body.ty(), then);
    Computation::handle(body, h.clone(), &x, then)
}

fn one(left: impl Into<AnyTerm>, right: impl Into<AnyTerm>) -> Equations {
    vec![[left.into(), right.into()]]
}

fn abs_beta(r: &mut Rule) -> Equations {
    let [a, b, ..] = &r.types.clone();
    let (m, v) = (r.computation("M", a, b, 0), r.value("V", a));
    one(Computation::apply(fun(a, &r.signatures[0], &m), v.clone()), m(&v))
}

fn abs_eta(r: &mut Rule) -> Equations {
    let ([a, b, ..], s) = (&r.types.clone(), &r.signatures[0].clone());
    let v = r.value("V", &Type::function(a.clone(), b.clone(), s.clone()));
    one(v.clone(), fun(a, s, |x| Computation::apply(v.clone(), x.clone())))
}

fn prod_beta(r: &mut Rule) -> Equations {
    let [a, b, c, _] = &r.types.clone();
    let items = [r.value("V₁", a), r.value("V₂", b), r.value("V₃", c)];
    (0..3)
        .flat_map(|index| one(Value::project(index, Value::tuple(items.clone())), items[index].clone()))
        .collect()
}

fn prod_eta(r: &mut Rule) -> Equations {
    let (unit, v) = (r.value("U", &Type::unit()), r.value("V", &Type::product(r.types[..3].to_vec())));
    [
        one(unit, Value::unit()),
        one(v.clone(), Value::tuple((0..3).map(|index| Value::project(index, v.clone())))),
    ]
    .concat()
}

fn ret_let(r: &mut Rule) -> Equations {
    let [a, b, ..] = &r.types.clone();
    let (m, v) = (r.computation("M", a, b, 0), r.value("V", a));
    one(bind(Computation::ret(v.clone()), &m), m(&v))
}

fn let_ret(r: &mut Rule) -> Equations {
    let m = r.computation("M", &Type::unit(), &r.types[0].clone(), 0)(&Value::unit());
    one(bind(m.clone(), |x| Computation::ret(x.clone())), m)
}

fn let_let(r: &mut Rule) -> Equations {
    let [a, b, c, _] = &r.types.clone();
    let (l, m, n) = (
        r.computation("L", &Type::unit(), a, 0)(&Value::unit()),
        r.computation("M", a, b, 0),
        r.computation("N", b, c, 0),
    );
    one(bind(bind(l.clone(), &m), &n), bind(l, |x| bind(m(x), &n)))
}

fn sum_beta(r: &mut Rule) -> Equations {
    let [a, b, c, _] = &r.types.clone();
    let (arms, values) =
        ([r.computation("M₁", a, c, 0), r.computation("M₂", b, c, 0)], [r.value("V₁", a), r.value("V₂", b)]);
    let case = |v: Value| Computation::case(v, [under(a, &arms[0]), under(b, &arms[1])], c.clone());
    let inject =
        |index: usize| Value::inject(Type::sum([a.clone(), b.clone()]), index, values[index].clone());
    (0..2).flat_map(|index| one(case(inject(index)), arms[index](&values[index]))).collect()
}

fn sum_eta(r: &mut Rule) -> Equations {
    let [a, b, c, _] = &r.types.clone();
    let sum = &Type::sum([a.clone(), b.clone()]);
    let (m, v) = (r.computation("M", sum, c, 0), r.value("V", sum));
    let arm = |index: usize, ty: &Type| under(ty, |y| m(&Value::inject(sum.clone(), index, y.clone())));
    one(Computation::case(v.clone(), [arm(0, a), arm(1, b)], c.clone()), m(&v))
}

fn handle_ret(r: &mut Rule) -> Equations {
    let [a, b, ..] = &r.types.clone();
    let ((h, _), m, v) = (r.handler(b), r.computation("M", a, b, 1), r.value("V", a));
    one(handle(Computation::ret(v.clone()), &h, &m), m(&v))
}

fn handle_let(r: &mut Rule) -> Equations {
    let [a, b, c, _] = &r.types.clone();
    let ((h, _), l) = (r.handler(c), r.computation("L", &Type::unit(), a, 0)(&Value::unit()));
    let (m, n) = (r.computation("M", a, b, 0), r.computation("N", b, c, 1));
    one(handle(bind(l.clone(), &m), &h, &n), handle(l, &h, |x| handle(m(x), &h, &n)))
}

fn handle_op(r: &mut Rule) -> Equations {
    let (result, [handled, outer]) = (&r.types[0].clone(), &r.signatures.clone());
    let (h, clauses) = r.handler(result);
    let names = [("M₁", "V₁"), ("M₂", "V₂"), ("M₃", "V₃")];
    let equation = |((op, clause), (m, v)): ((&Operation, Value), _)| {
        let (m, v) = (r.computation(m, op.result(), result, 1), r.value(v, op.argument()));
        let resume = fun(op.result(), outer, &m);
        one(
            handle(Computation::perform(op, v.clone()), &h, &m),
            Computation::apply(clause, Value::tuple([v, resume])),
        )
    };
    handled.operations().iter().zip(clauses).zip(names).flat_map(equation).collect()
}
