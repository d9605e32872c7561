//! What the decider knows of primitives is true, and includes the ring laws.

use effcat::calculus::Builtin::{self, *};
use effcat::calculus::{AnyTerm, Datum, Integer, Primitive, Signature, Type, Value, ValueKind, Variable};
use effcat::equality::Prover;

use crate::invent::Inventor;
use crate::site::{Site, replace};

const RING: [Builtin; 4] = [Add, Subtract, Multiply, Negate];
#[rustfmt::skip]
const ALL: [Builtin; 22] = [
    Add, Subtract, Multiply, Divide, Remainder, Negate, Abs, Min, Max, Less, LessOrEqual, Greater, GreaterOrEqual,
    IntEqual, IntUnequal, StringEqual, StringUnequal, BoolEqual, BoolUnequal, Not, Show, Concatenate,
];
const INTEGERS: [&str; 9] =
    ["0", "1", "-1", "2", "-2", "3", "-9223372036854775808", "9223372036854775807", "36893488147419103233"];

/// Random expressions over two variables of each of `int`, `string` and `bool`.
struct Expressions {
    dice: Inventor,
    context: Vec<Variable>,
}

impl Expressions {
    fn new(seed: u64) -> Self {
        let types = [("m", Type::int()), ("s", Type::string()), ("p", Type::bool())];
        let context = types.iter().chain(&types).map(|(x, ty)| Variable::new(x, ty.clone())).collect();
        Self { dice: Inventor::new(seed), context }
    }

    fn constant(&mut self, ty: &Type) -> Value {
        if *ty == Type::int() {
            Value::constant(self.dice.pick(&INTEGERS).unwrap().parse::<Integer>().unwrap())
        } else if *ty == Type::string() {
            Value::constant(self.dice.pick(&["", "a", "b", "ab", "1"]).unwrap())
        } else {
            Value::bool(self.dice.below(2) == 0)
        }
    }

    fn expression(&mut self, builtins: &[Builtin], ty: &Type, depth: usize) -> Value {
        if depth == 0 || self.dice.below(6) == 0 {
            let variables: Vec<_> =
                self.context.iter().filter(|x| x.ty() == ty).map(Value::variable).collect();
            return if self.dice.below(3) == 0 {
                self.constant(ty)
            } else {
                self.dice.pick(&variables).unwrap()
            };
        }
        let fitting: Vec<_> =
            builtins.iter().map(|&f| Primitive::from(f)).filter(|f| f.result() == *ty).collect();
        let f = self.dice.pick(&fitting).unwrap();
        let arguments: Vec<_> =
            f.parameters().iter().map(|ty| self.expression(builtins, ty, depth - 1)).collect();
        Value::primitive(f, arguments)
    }

    /// `v` after one change that looks like a law: operands swapped, regrouped or dropped, or a new operator.
    fn near_miss(&mut self, v: &Value) -> Value {
        let root =
            Site { path: vec![], scope: vec![], signature: Signature::empty(), term: v.clone().into() };
        let changed = self.dice.first(root.all(), |dice, site| {
            let AnyTerm::Value(v) = &site.term else { return None };
            let ValueKind::Primitive(f, arguments) = v.kind() else { return None };
            let alike = |g: &Primitive| g.parameters() == f.parameters() && g.result() == f.result();
            let other = dice.first(ALL.map(Primitive::from).to_vec(), |_, g| Some(g).filter(alike))?;
            let swapped = arguments.iter().rev().cloned();
            let new = match (dice.below(5), arguments[0].kind(), &arguments[1..]) {
                (0 | 1, ValueKind::Primitive(g, inner), [c]) if inner.len() == 2 => {
                    let rest = Value::primitive(f.clone(), [inner[1].clone(), c.clone()]);
                    Value::primitive(g.clone(), [inner[0].clone(), rest])
                }
                (0, ..) => dice.pick(arguments)?,
                (1, ..) => Value::primitive(other, arguments.clone()),
                (2, ..) => Value::primitive(other, swapped),
                _ => Value::primitive(f.clone(), swapped),
            };
            let fits = new.ty() == v.ty() && new != *v && new.check(&self.context).is_ok();
            fits.then(|| replace(&root.term, &site.path, new.into()))
        });
        changed.map_or_else(|| v.clone(), |v| v.try_into().unwrap())
    }

    /// `v` with ring laws applied throughout.
    fn rearranged(&mut self, v: &Value) -> Value {
        let ValueKind::Primitive(f, arguments) = v.kind() else { return v.clone() };
        let parts: Vec<_> = arguments.iter().map(|v| self.rearranged(v)).collect();
        let two = |f: Builtin, a: &Value, b: &Value| Value::primitive(f, [a.clone(), b.clone()]);
        let is = |f: &Primitive, builtin: Builtin| *f == builtin.into();
        match (&parts[..], self.dice.below(3)) {
            ([a], _) if is(f, Negate) => two(Multiply, &Value::constant(-1), a),
            ([a, b], 0) if is(f, Subtract) => Value::primitive(Negate, [two(Subtract, b, a)]),
            ([a, b], _) if is(f, Subtract) => two(Add, &Value::primitive(Negate, [b.clone()]), a),
            ([a, b], 0) if is(f, Add) => {
                let c = self.expression(&RING, &Type::int(), 0);
                two(Add, &two(Subtract, a, &c), &two(Add, &c, b))
            }
            ([a, b], _) if is(f, Add) => two(Add, b, a),
            ([a, b], _) if is(f, Multiply) => match a.kind() {
                ValueKind::Primitive(g, c) if is(g, Add) => {
                    two(Add, &two(Multiply, &c[0], b), &two(Multiply, &c[1], b))
                }
                ValueKind::Primitive(g, c) if is(g, Multiply) => {
                    two(Multiply, &c[0], &two(Multiply, &c[1], b))
                }
                _ => two(Multiply, b, a),
            },
            _ => Value::primitive(f.clone(), parts),
        }
    }

    /// Whether the two are called `equal`. If they are, they must agree on a sample of the grid.
    fn equal(&mut self, left: &Value, right: &Value) -> bool {
        let [l, r] = [left, right].map(|v| v.check(&self.context).unwrap());
        let equal = Prover::new().decide(&l, &r).unwrap().is_equal();
        for _ in 0..if equal && left != right { 30 } else { 0 } {
            let point: Vec<_> =
                self.context.clone().into_iter().map(|x| (x.clone(), self.constant(x.ty()))).collect();
            let [a, b] = [left, right].map(|v| evaluate(v, &point).to_value());
            assert_eq!(a, b, "{l} and {r} are called equal, but differ at {point:?}");
        }
        equal
    }
}

fn evaluate(v: &Value, point: &[(Variable, Value)]) -> Datum {
    match v.kind() {
        ValueKind::Variable(x) => Datum::from_value(&point.iter().find(|(y, _)| x == y).unwrap().1),
        ValueKind::Primitive(f, all) => f.apply(&all.iter().map(|v| evaluate(v, point)).collect::<Vec<_>>()),
        _ => Datum::from_value(v),
    }
    .unwrap()
}

#[test]
fn near_misses_called_equal_agree_on_a_grid() {
    let mut verdicts = [0; 2];
    for seed in 0..1500 {
        let mut expressions = Expressions::new(seed);
        let ty = [Type::int(), Type::string(), Type::bool()][seed as usize % 3].clone();
        let left = expressions.expression(&ALL, &ty, 2 + seed as usize % 2);
        let right = expressions.near_miss(&left);
        if left != right {
            let right = if seed % 5 == 0 { expressions.rearranged(&right) } else { right };
            verdicts[usize::from(expressions.equal(&left, &right))] += 1;
        }
    }
    println!("not equal, and equal: {verdicts:?}");
    assert!(verdicts.iter().all(|&count| count >= 200), "{verdicts:?}");
}

#[test]
fn ring_rearrangements_are_equal() {
    for seed in 0..400 {
        let mut expressions = Expressions::new(seed);
        let left = match seed % 4 {
            0 => expressions.expression(&ALL, &Type::bool(), 3),
            1 => expressions.expression(&ALL, &Type::int(), 3),
            _ => expressions.expression(&RING, &Type::int(), 3),
        };
        let right = expressions.rearranged(&left);
        assert!(expressions.equal(&left, &right), "seed {seed}: {left} and {right}");
    }
}
