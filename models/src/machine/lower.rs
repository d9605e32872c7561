//! From combinators to code over variables, by applying them to a value that is partly known.

use std::cell::OnceCell;
use std::rc::Rc;

use effcat::budget::{deep, spend};
use effcat::calculus::{Builtin, Primitive};
use effcat::{Nested, Pair, Shared};
use rustc_hash::FxHashMap;

use super::convert::apply_primitive;
use super::instruction::{Native, Program};
use super::ir::{Atom, Block, Expression, Function, Label, Variable};
use super::model::{Code, Combinator, Width};
use super::value::Value;

/// The functions that `code` needs. The last is `code` itself, which takes its input and returns its output.
pub(super) fn lower(code: &Code) -> Vec<Function> {
    let mut lowering = Lowering::default();
    let main = lowering.function(None, |this, x| {
        let y = this.evaluate(code, x);
        Expression::Atom(this.atom(&y))
    });
    lowering.functions.into_iter().flatten().chain([main]).collect()
}

/// What is known of a value before the code runs.
#[derive(Clone)]
enum Known {
    Atom(Atom),
    Pair(Pair<Known>),
    Tuple(Shared<[Known]>),
    /// A function or a computation: this combinator on this input, not yet written out.
    Pending(Shared<(Code, Known)>),
}

const UNIT: Known = Known::Atom(Atom::Word(0));

impl Known {
    fn pair(first: Self, second: Self) -> Self {
        Self::Pair(Pair::new(first, second))
    }

    fn tuple(items: Vec<Self>) -> Self {
        match <[Self; 2]>::try_from(items) {
            Ok([first, second]) => Self::pair(first, second),
            Err(items) if items.is_empty() => UNIT,
            Err(items) => Self::Tuple(items.into_iter().collect()),
        }
    }

    fn items(&self) -> Option<&[Self]> {
        match self {
            Self::Pair(pair) => Some(pair.items()),
            Self::Tuple(items) => Some(items),
            _ => None,
        }
    }
}

impl Nested for Known {
    fn as_pair(&self) -> Option<&Pair<Self>> {
        if let Self::Pair(pair) = self { Some(pair) } else { None }
    }
}

#[derive(Default)]
struct Lowering {
    /// Each is `None` while it is being written.
    functions: Vec<Option<Function>>,
    /// The number of fields that each function's argument is passed as.
    widths: Vec<Width>,
    /// The steps so far of the block being written.
    steps: Vec<(Variable, Expression)>,
    variables: Variable,
    /// By the address of their code.
    globals: FxHashMap<usize, Global>,
}

#[derive(Clone)]
enum Global {
    Function(Label),
    /// A value that is worked out when it is first needed.
    Lazy(Native),
}

impl Lowering {
    /// The image of `x` under `code`.
    fn evaluate(&mut self, code: &Code, x: Known) -> Known {
        spend(1);
        deep(|| match &*code.0 {
            Combinator::Identity => x,
            Combinator::Compose(g, f) => {
                let y = self.evaluate(f, x);
                self.evaluate(g, y)
            }
            Combinator::Project(index) => self.project(&x, *index),
            Combinator::Variable(n) => match x.as_pair().map_or(Err((&x, *n)), |pair| pair.variable(*n)) {
                Ok(found) => found.clone(),
                Err((rest, n)) => {
                    let innermost = (0..n).fold(rest.clone(), |context, _| self.project(&context, 0));
                    self.project(&innermost, 1)
                }
            },
            Combinator::Tuple(all) => Known::tuple(all.iter().map(|f| self.evaluate(f, x.clone())).collect()),
            Combinator::Inject(index, width) => {
                let injection = match (width, x.items()) {
                    (Some(0), _) => Expression::Atom(Atom::Word(*index as i32)),
                    (Some(_), Some(items)) => Expression::Record(*index, self.atoms(items)),
                    (Some(_), None) => Expression::Relabel(*index, self.atom(&x)),
                    (None, _) => Expression::Record(*index, vec![self.atom(&x)]),
                };
                self.bind(injection)
            }
            Combinator::Constant(constant) => {
                let value = Value::constant(constant.clone());
                match i32::try_from(value.word) {
                    Ok(word) if value.object.is_none() => Known::Atom(Atom::Word(word)),
                    _ => self.bind(Expression::Constant(value)),
                }
            }
            Combinator::Primitive(f) => {
                let call = self.primitive(f, &x);
                self.bind(call)
            }
            Combinator::Native(f) => {
                let call = Expression::Native(f.clone(), self.atom(&x));
                self.bind(call)
            }
            Combinator::Definition(_) | Combinator::FixedPoint(..) => match self.global(code) {
                Global::Function(label) => Known::Atom(Atom::Function(label)),
                Global::Lazy(value) => self.bind(Expression::Native(value, Atom::Word(0))),
            },
            _ => Known::Pending(Shared::new((code.clone(), x))),
        })
    }

    /// Writes the steps of the computation `m`, and gives the last.
    fn run(&mut self, mut m: Known) -> Expression {
        loop {
            let Known::Pending(pending) = m else { return Expression::Apply([self.atom(&m), Atom::Word(0)]) };
            let (code, x) = &*pending;
            match &*code.0 {
                Combinator::Unit => return Expression::Atom(self.atom(x)),
                Combinator::Operation(position) => return Expression::Perform(*position, self.atom(x)),
                Combinator::Handle => return Expression::Handle(self.halves(x).map(|half| self.atom(&half))),
                Combinator::Case(arms) => return self.case(arms, x),
                Combinator::Extension(f) => {
                    let [context, first] = self.halves(x);
                    let first = deep(|| self.run(first));
                    let y = self.bind(first);
                    m = self.evaluate(f, Known::pair(context, y));
                }
                // Every other combinator into `T X` is `ev`.
                _ => return self.application(x),
            }
        }
    }

    fn application(&mut self, x: &Known) -> Expression {
        let [f, argument] = self.halves(x);
        match self.atom(&f) {
            Atom::Function(label) => {
                let arguments = match self.widths[label] {
                    Some(width) => (0..width).map(|index| self.project(&argument, index)).collect(),
                    None => vec![argument],
                };
                Expression::Call(label, self.atoms(&arguments))
            }
            f => Expression::Apply([f, self.atom(&argument)]),
        }
    }

    fn case(&mut self, arms: &[(Width, Code)], x: &Known) -> Expression {
        let [context, sum] = self.halves(x);
        if let Known::Atom(Atom::Word(index)) = sum {
            return deep(|| self.body(&arms[index as usize].1, context, UNIT));
        }
        let arm = |(width, f): &(Width, Code)| {
            self.block(|this| {
                let payload = match width {
                    Some(0) => UNIT,
                    Some(_) => sum.clone(),
                    None => this.project(&sum, 0),
                };
                this.body(f, context.clone(), payload)
            })
        };
        let arms = arms.iter().map(arm).collect();
        Expression::Case(self.atom(&sum), arms)
    }

    /// A boolean is the word 0 or 1, so most built-in primitives are instructions on two integers.
    fn primitive(&mut self, f: &Primitive, x: &Known) -> Expression {
        use Builtin::*;
        let builtin = match f {
            Primitive::Builtin(builtin) => Some(*builtin),
            _ => None,
        };
        match builtin {
            Some(Negate) => Expression::Builtin(Subtract, [Atom::Word(0), self.atom(x)]),
            Some(Not) => Expression::Builtin(IntEqual, [self.atom(x), Atom::Word(1)]),
            Some(Abs) => {
                let negation = self.primitive(&Negate.into(), x);
                Expression::Builtin(Max, [self.name(negation), self.atom(x)])
            }
            Some(BoolEqual) => self.primitive(&IntEqual.into(), x),
            Some(BoolUnequal) => self.primitive(&IntUnequal.into(), x),
            Some(binary) if f.parameters().len() == 2 => {
                Expression::Builtin(binary, self.halves(x).map(|half| self.atom(&half)))
            }
            _ => {
                let f = f.clone();
                Expression::Native(Rc::new(move |_, x| apply_primitive(&f, x)), self.atom(x))
            }
        }
    }

    /// A definition or a fixed point, which is written once.
    fn global(&mut self, code: &Code) -> Global {
        let key = Shared::address(&code.0);
        if let Some(known) = self.globals.get(&key) {
            return known.clone();
        }
        let global = match &*code.0 {
            Combinator::FixedPoint(width, f) => {
                let label = self.reserve(*width);
                let itself = Known::Atom(Atom::Function(label));
                self.functions[label] = Some(self.function(*width, |this, y| this.body(f, itself, y)));
                Global::Function(label)
            }
            Combinator::Definition(f) => self.definition(f),
            _ => self.definition(code),
        };
        self.globals.entry(key).or_insert(global).clone()
    }

    fn definition(&mut self, f: &Code) -> Global {
        let function = self.function(None, |this, _| {
            let value = this.evaluate(f, UNIT);
            Expression::Atom(this.atom(&value))
        });
        if let Expression::Atom(Atom::Function(label)) = function.body.last {
            return Global::Function(label);
        }
        let (label, value) = (self.reserve(None), OnceCell::new());
        self.functions[label] = Some(function);
        Global::Lazy(Rc::new(move |program: &Program, unit| {
            value.get_or_init(|| program.evaluate(label, unit)).clone()
        }))
    }

    /// Writes `x` out.
    fn atom(&mut self, x: &Known) -> Atom {
        spend(1);
        let expression = deep(|| match x {
            Known::Atom(atom) => Expression::Atom(*atom),
            Known::Pair(pair) => Expression::Record(0, self.atoms(pair.items())),
            Known::Tuple(items) => Expression::Record(0, self.atoms(items)),
            Known::Pending(pending) => match &*pending.0.0 {
                Combinator::Curry(width, f) => {
                    self.closure(*width, |this, y| this.body(f, pending.1.clone(), y))
                }
                _ => self.closure(None, |this, _| this.run(x.clone())),
            },
        });
        self.name(expression)
    }

    fn atoms(&mut self, all: &[Known]) -> Vec<Atom> {
        all.iter().map(|x| self.atom(x)).collect()
    }

    fn closure(&mut self, width: Width, body: impl FnOnce(&mut Self, Known) -> Expression) -> Expression {
        let (function, label) = (self.function(width, body), self.reserve(width));
        let captures: Vec<_> = function.captures.iter().copied().map(Atom::Variable).collect();
        self.functions[label] = Some(function);
        if captures.is_empty() {
            Expression::Atom(Atom::Function(label))
        } else {
            Expression::Closure(label, captures)
        }
    }

    fn function(&mut self, width: Width, body: impl FnOnce(&mut Self, Known) -> Expression) -> Function {
        let parameters: Vec<_> = (0..width.unwrap_or(1)).map(|_| self.fresh()).collect();
        let mut known: Vec<_> = parameters.iter().map(|x| Known::Atom(Atom::Variable(*x))).collect();
        let argument = if width.is_some() { Known::tuple(known) } else { known.remove(0) };
        Function::new(parameters, width.is_some(), self.block(|this| body(this, argument)))
    }

    /// Runs `f : X × Y → T Z` on `(x, y)`.
    fn body(&mut self, f: &Code, x: Known, y: Known) -> Expression {
        let m = self.evaluate(f, Known::pair(x, y));
        self.run(m)
    }

    fn block(&mut self, write: impl FnOnce(&mut Self) -> Expression) -> Block {
        let outer = std::mem::take(&mut self.steps);
        let mut last = deep(|| write(self));
        let mut steps = std::mem::replace(&mut self.steps, outer);
        // `let x = e in x` is `e`, which may be a tail call.
        while let Some((_, e)) =
            steps.pop_if(|(x, _)| matches!(last, Expression::Atom(Atom::Variable(y)) if y == *x))
        {
            last = e;
        }
        Block { steps, last }
    }

    fn project(&mut self, x: &Known, index: usize) -> Known {
        if let Some(items) = x.items() {
            return items[index].clone();
        }
        let field = Expression::Field(self.atom(x), index);
        self.bind(field)
    }

    fn halves(&mut self, x: &Known) -> [Known; 2] {
        [0, 1].map(|index| self.project(x, index))
    }

    fn bind(&mut self, expression: Expression) -> Known {
        Known::Atom(self.name(expression))
    }

    fn name(&mut self, expression: Expression) -> Atom {
        if let Expression::Atom(atom) = expression {
            return atom;
        }
        let x = self.fresh();
        self.steps.push((x, expression));
        Atom::Variable(x)
    }

    fn reserve(&mut self, width: Width) -> Label {
        self.functions.push(None);
        self.widths.push(width);
        self.widths.len() - 1
    }

    fn fresh(&mut self) -> Variable {
        self.variables += 1;
        self.variables
    }
}
