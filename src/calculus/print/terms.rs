//! Terms as source text.
//!
//! Each term is printed for a reader who already knows its type. Where the reader cannot, as for the
//! function of a call, a type is added unless it is evident from the term.

use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::FxHashMap;

use super::marks::Marked;
use super::names::Names;
use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Builtin, Clause, Computation, ComputationKind, Constant, Handler, Primitive, Term, Type, Value,
    ValueKind, Variable,
};

type Doc<'a> = DocBuilder<'a, Arena<'a, usize>, usize>;

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// May swallow whatever follows it, `;` included.
    Open,
    /// `return V`, `case`: a statement that ends by itself.
    Closed,
    Comparison,
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// Deeper terms are indented no further, which keeps the text linear in the size of the term.
const DEEPEST_INDENT: usize = 30;

/// The text of `term`, and the range in it of the last of the subterms `marked` that is written out.
pub(super) fn render(context: &[Variable], term: &AnyTerm, marked: &[AnyTerm], width: usize) -> Marked {
    let arena = Arena::new();
    let marks = marked.iter().map(AnyTerm::address).zip(0..).collect();
    let mut printer = Printer { arena: &arena, names: Names::new(context, term), depth: 0, marks };
    let doc = match term {
        AnyTerm::Value(v) => printer.value(v, Level::Open),
        AnyTerm::Computation(m) => printer.computation(m, Level::Open),
        AnyTerm::Handler(h) => printer.handler(h),
    };
    let mut text = Marked::default();
    let Ok(()) = doc.group().render_raw(width, &mut text);
    text
}

struct Printer<'a> {
    arena: &'a Arena<'a, usize>,
    names: Names,
    depth: usize,
    /// The rank of each marked subterm, by its address.
    marks: FxHashMap<usize, usize>,
}

impl<'a> Printer<'a> {
    fn computation(&mut self, m: &Computation, wanted: Level) -> Doc<'a> {
        spend(1);
        let (level, doc) = deep(|| match m.kind() {
            ComputationKind::Apply(v, w) => {
                (Level::Postfix, self.inferred(v, Level::Postfix) + self.arguments(w))
            }
            ComputationKind::Perform(op, v) => (Level::Postfix, self.text(op.name()) + self.arguments(v)),
            ComputationKind::Return(v) => {
                let level =
                    if matches!(v.kind(), ValueKind::Lambda(..)) { Level::Open } else { Level::Closed };
                (level, self.text("return ") + self.value(v, Level::Open))
            }
            ComputationKind::Let(..) => (Level::Open, self.lets(m)),
            ComputationKind::Handle(body, h, x, then) => (Level::Open, self.handle(body, h, x, then)),
            ComputationKind::Case(v, arms) => self.case(v, arms),
        });
        let doc = self.mark(m, doc);
        if level < wanted { self.brackets(|_| doc) } else { doc }
    }

    /// A chain of `let` and `;`, which is not nesting.
    fn lets(&mut self, mut m: &Computation) -> Doc<'a> {
        let (mut lines, mut bound) = (Vec::new(), Vec::new());
        while let ComputationKind::Let(x, first, rest) = m.kind() {
            if !self.names.is_used(x) && *x.ty() == Type::unit() {
                lines.push(self.computation(first, Level::Closed).group() + ";");
            } else {
                let value = self.indented(|this| this.arena.line() + this.computation(first, Level::Open));
                let ty = if computation_is_evident(first) { String::new() } else { format!(" : {}", x.ty()) };
                let name = self.names.bind(x);
                lines.push(
                    (self.text(format!("let {name}{ty} =")) + value + self.arena.line() + "in").group(),
                );
                bound.push(x);
            }
            m = rest;
        }
        lines.push(self.computation(m, Level::Open).group());
        bound.into_iter().rev().for_each(|x| self.names.unbind(x));
        self.arena.intersperse(lines, self.arena.line())
    }

    fn handle(&mut self, body: &Computation, h: &Handler, x: &Variable, then: &Computation) -> Doc<'a> {
        let body = self.indented(|this| {
            this.arena.line()
                + if computation_is_evident(body) {
                    this.computation(body, Level::Open).group()
                } else {
                    this.brackets(|this| this.computation(body, Level::Open) + format!(" : {}", body.ty()))
                }
        });
        let mut doc = (self.text("handle") + body + self.arena.line()).group() + "with " + self.handler(h);
        if let Some(theories) = super::types::theories(h.handled()) {
            doc += format!(" respects {theories}");
        }
        (doc + self.arena.softline() + self.arm(&[x], then, |names| format!("to {}", names[0]))).group()
    }

    fn handler(&mut self, h: &Handler) -> Doc<'a> {
        self.alternatives(h.clauses(), |this, _, Clause { operation, argument, continuation, body }| {
            this.arm(&[argument, continuation], body, |names| format!("{operation}({})", names.join(", ")))
        })
    }

    fn case(&mut self, v: &Value, arms: &[(Variable, Computation)]) -> (Level, Doc<'a>) {
        if let [(x, yes), (y, no)] = arms
            && *v.ty() == Type::bool()
            && !self.names.is_used(x)
            && !self.names.is_used(y)
            && !matches!(v.kind(), ValueKind::Primitive(Primitive::Unroll(_), _))
        {
            let condition = self.value(v, Level::Closed);
            let [yes, no] = [yes, no]
                .map(|m| self.indented(|this| this.arena.line() + this.computation(m, Level::Closed)));
            let doc = self.text("if ")
                + condition
                + " then"
                + yes.group()
                + self.arena.line()
                + "else"
                + no.group();
            return (Level::Closed, doc.group());
        }
        let (v, data) = match v.kind() {
            ValueKind::Primitive(Primitive::Unroll(data), rolled) if rolled.len() == 1 => {
                (&rolled[0], Some(data))
            }
            _ => (v, None),
        };
        let scrutinee = self.inferred(v, Level::Closed);
        let arms = self.alternatives(arms, |this, index, (x, m)| {
            let constructor = data.and_then(|data| data.constructors().get(index));
            this.arm(&[x], m, |names| match constructor {
                Some(name) if names[0] == "_" && *x.ty() == Type::unit() => name.to_string(),
                Some(name) => format!("{name}({})", names[0]),
                None => format!("in{}({})", index + 1, names[0]),
            })
        });
        (Level::Closed, self.text("case ") + scrutinee + " of " + arms)
    }

    /// `{ a | b }`, or one alternative a line.
    fn alternatives<T>(
        &mut self,
        all: &[T],
        mut one: impl FnMut(&mut Self, usize, &T) -> Doc<'a>,
    ) -> Doc<'a> {
        if all.is_empty() {
            return self.text("{}");
        }
        let inside = self.indented(|this| {
            all.iter().enumerate().fold(this.arena.nil(), |doc, (index, item)| {
                let bar = this.text("| ").flat_alt(if index == 0 { "" } else { "| " });
                doc + this.arena.line() + bar + one(this, index, item)
            })
        });
        (self.text("{") + inside + self.arena.line() + "}").group()
    }

    /// `head -> body`, where `head` is made of the names chosen for `binders`.
    fn arm(
        &mut self,
        binders: &[&Variable],
        body: &Computation,
        head: impl FnOnce(&[String]) -> String,
    ) -> Doc<'a> {
        let names: Vec<String> = binders.iter().map(|x| self.names.bind(x)).collect();
        let body = self.indented(|this| this.arena.line() + this.computation(body, Level::Open));
        binders.iter().rev().for_each(|x| self.names.unbind(x));
        (self.text(head(&names)) + " ->" + body).group()
    }

    fn value(&mut self, v: &Value, wanted: Level) -> Doc<'a> {
        spend(1);
        let (level, doc) = deep(|| match v.kind() {
            ValueKind::Variable(x) => (Level::Postfix, self.text(self.names.of(x))),
            ValueKind::Definition(definition) => (Level::Postfix, self.text(definition.name())),
            ValueKind::Constant(constant) => {
                let text = constant.to_string();
                (if text.starts_with('-') { Level::Prefix } else { Level::Postfix }, self.text(text))
            }
            ValueKind::Lambda(x, _, body) => {
                (Level::Open, self.arm(&[x], body, |names| format!("fun {}", names[0])))
            }
            ValueKind::Tuple(items) => (Level::Postfix, self.list(items)),
            ValueKind::Project(i, tuple) => {
                (Level::Postfix, self.inferred(tuple, Level::Postfix) + format!(".{}", i.saturating_add(1)))
            }
            ValueKind::Inject(i, payload) => (
                Level::Postfix,
                match truth(v) {
                    Some(truth) => self.text(truth.to_string()),
                    None => self.text(format!("in{}", i.saturating_add(1))) + self.arguments(payload),
                },
            ),
            ValueKind::Primitive(f, arguments) => self.primitive(v, f, arguments),
        });
        let doc = self.mark(v, doc);
        if level < wanted { self.brackets(|_| doc) } else { doc }
    }

    fn primitive(&mut self, v: &Value, f: &Primitive, arguments: &[Value]) -> (Level, Doc<'a>) {
        if let Some((data, index, payload)) = v.as_constructor()
            && let Some(name) = data.constructors().get(index)
        {
            let arguments = if is_unit(payload) { self.arena.nil() } else { self.arguments(payload) };
            return (Level::Postfix, self.text(&**name) + arguments);
        }
        match (f, arguments) {
            _ if let Some(m) = v.as_computed() => (Level::Postfix, self.computation(m, Level::Postfix)),
            (Primitive::Builtin(Builtin::Negate), [n]) => {
                // `-7` is a constant, so the negation of one keeps its brackets.
                let literal = matches!(n.kind(), ValueKind::Constant(Constant::Int(_)));
                let operand = if literal { self.list(arguments) } else { self.value(n, Level::Postfix) };
                (Level::Prefix, self.text("-") + operand)
            }
            (Primitive::Builtin(builtin), [a, b]) if !matches!(builtin, Builtin::Min | Builtin::Max) => {
                let (level, left, right) = match builtin.name() {
                    "*" | "/" | "%" => (Level::Product, Level::Product, Level::Prefix),
                    "+" | "-" | "++" => (Level::Sum, Level::Sum, Level::Product),
                    _ => (Level::Comparison, Level::Sum, Level::Sum),
                };
                let left = self.inferred(a, left);
                (level, left + " " + builtin.name() + self.arena.softline() + self.value(b, right))
            }
            (Primitive::Unroll(_), [rolled]) => (
                Level::Postfix,
                self.text(f.name()) + self.brackets(|this| this.inferred(rolled, Level::Open)),
            ),
            (_, [only]) => {
                (Level::Postfix, self.text(f.name()) + self.brackets(|this| this.value(only, Level::Open)))
            }
            _ => (Level::Postfix, self.text(f.name()) + self.list(arguments)),
        }
    }

    /// A value whose type the reader does not know.
    fn inferred(&mut self, v: &Value, wanted: Level) -> Doc<'a> {
        if value_is_evident(v) {
            return self.value(v, wanted);
        }
        self.brackets(|this| this.value(v, Level::Open) + format!(" : {}", v.ty()))
    }

    /// What follows a function: `f(a, b)` passes one tuple.
    fn arguments(&mut self, v: &Value) -> Doc<'a> {
        match v.kind() {
            ValueKind::Tuple(items) => self.list(items),
            _ => self.list(std::slice::from_ref(v)),
        }
    }

    fn list(&mut self, items: &[Value]) -> Doc<'a> {
        self.brackets(|this| {
            let items: Vec<Doc<'a>> = items.iter().map(|item| this.value(item, Level::Open)).collect();
            this.arena.intersperse(items, this.text(",") + this.arena.softline())
        })
    }

    fn brackets(&mut self, inside: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.indented(inside).parens().group()
    }

    fn indented(&mut self, inside: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.depth += 1;
        let doc = inside(self);
        self.depth -= 1;
        if self.depth < DEEPEST_INDENT { doc.nest(2) } else { doc }
    }

    fn mark(&self, term: &impl Term, doc: Doc<'a>) -> Doc<'a> {
        match self.marks.get(&term.clone().into().address()) {
            Some(rank) => doc.annotate(*rank),
            None => doc,
        }
    }

    fn text(&self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }
}

fn is_unit(v: &Value) -> bool {
    matches!(v.kind(), ValueKind::Tuple(items) if items.is_empty())
}

/// Whether `v` is the literal `true` or the literal `false`.
fn truth(v: &Value) -> Option<bool> {
    let ValueKind::Inject(index, payload) = v.kind() else { return None };
    (is_unit(payload) && *v.ty() == Type::bool()).then_some(*index == 0)
}

/// Whether the type of `v` can be read off its text.
fn value_is_evident(v: &Value) -> bool {
    match v.kind() {
        ValueKind::Lambda(..) => false,
        _ if let Some(m) = v.as_computed() => deep(|| computation_is_evident(m)),
        ValueKind::Inject(..) => truth(v).is_some(),
        ValueKind::Tuple(items) => deep(|| items.iter().all(value_is_evident)),
        ValueKind::Primitive(Primitive::Roll(_), _) => v.as_constructor().is_some(),
        _ => true,
    }
}

fn computation_is_evident(mut m: &Computation) -> bool {
    loop {
        match m.kind() {
            ComputationKind::Apply(..) | ComputationKind::Perform(..) => return true,
            ComputationKind::Return(v) => return value_is_evident(v),
            ComputationKind::Let(_, _, rest) => m = rest,
            ComputationKind::Case(_, arms) if !arms.is_empty() => m = &arms[0].1,
            ComputationKind::Case(..) | ComputationKind::Handle(..) => return false,
        }
    }
}
