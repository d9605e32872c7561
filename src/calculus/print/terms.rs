//! Terms as source text.
//!
//! Each term is printed for a reader who already knows its type. Where the reader cannot, as for the
//! function of a call, a type is added unless it is evident from the term.

use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::FxHashMap;

use super::data::{appended, unwrapped};
use super::evident::{computation_is_evident, value_is_evident};
use super::marks::Marked;
use super::names::Names;
use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Builtin, Clause, Computation, ComputationKind, Constant, Data, Handler, Operation, Primitive,
    Term, Type, Value, ValueKind, Variable,
};

pub(super) type Doc<'a> = DocBuilder<'a, Arena<'a, usize>, usize>;

/// The levels of the grammar, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// May swallow whatever follows it, `;` included.
    Open,
    /// `return V`, `case`: a statement that ends by itself.
    Closed,
    Comparison,
    Cons,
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
    let mut printer = Printer {
        arena: &arena,
        names: Names::new(context, term),
        depth: 0,
        marks,
        split: FxHashMap::default(),
    };
    let doc = match term {
        AnyTerm::Value(v) => printer.value(v, Level::Open),
        AnyTerm::Computation(m) => printer.computation(m, Level::Open),
        AnyTerm::Handler(h) => printer.handler(h),
    };
    let mut text = Marked::default();
    let Ok(()) = doc.group().render_raw(width, &mut text);
    text
}

pub(super) struct Printer<'a> {
    pub arena: &'a Arena<'a, usize>,
    pub names: Names,
    /// The variables that print in the place of one that the text does not bind, as its parts or as its whole.
    pub split: FxHashMap<Variable, Vec<Variable>>,
    depth: usize,
    /// The rank of each marked subterm, by its address.
    marks: FxHashMap<usize, usize>,
}

impl<'a> Printer<'a> {
    pub(super) fn computation(&mut self, m: &Computation, wanted: Level) -> Doc<'a> {
        spend(1);
        let (level, doc) = deep(|| match m.kind() {
            _ if let Some([xs, ys]) = appended(m) => {
                let left = self.value(&xs, Level::Sum);
                (Level::Sum, left + " ++" + self.arena.softline() + self.value(&ys, Level::Product))
            }
            ComputationKind::Apply(v, w) => {
                (Level::Postfix, self.inferred(v, Level::Postfix) + self.arguments(w))
            }
            ComputationKind::Perform(op, v) => (Level::Postfix, self.text(op.name()) + self.arguments(v)),
            ComputationKind::Return(v) => {
                let level = if is_fun(v) { Level::Open } else { Level::Closed };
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

    /// In generic code, the clauses for the parameters that stand for effects only forward, and print as `..`.
    fn handler(&mut self, h: &Handler) -> Doc<'a> {
        let is_parameter =
            |clause: &Clause| h.handled().get(&clause.operation).is_some_and(Operation::is_parameter);
        let mut clauses: Vec<Option<&Clause>> =
            h.clauses().iter().filter(|clause| !is_parameter(clause)).map(Some).collect();
        clauses.extend((clauses.len() < h.clauses().len()).then_some(None));
        let note = self.text(if h.is_inserted() { "/* inserted */ " } else { "" });
        note + self.alternatives(&clauses, |this, _, clause| match clause {
            Some(Clause { operation, argument, continuation, body }) => {
                this.arm(&[argument, continuation], body, |names| {
                    format!("{operation}({})", names.join(", "))
                })
            }
            None => this.text(".."),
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
        if let [(x, m)] = arms
            && data.is_some_and(Data::is_hidden)
        {
            return self.unwrap(v, x, m);
        }
        let scrutinee = self.inferred(v, Level::Closed);
        let arms = self.alternatives(arms, |this, index, (x, m)| match data {
            Some(data) => this.constructor_arm(data, index, x, m),
            None => this.arm(&[x], m, |names| format!("in{}({})", index + 1, names[0])),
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
    pub(super) fn arm(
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

    pub(super) fn value(&mut self, v: &Value, wanted: Level) -> Doc<'a> {
        spend(1);
        let (level, doc) = deep(|| match v.kind() {
            _ if let Some(named) = self.by_parts(v) => (Level::Postfix, self.value(&named, Level::Postfix)),
            _ if !std::ptr::eq(unwrapped(v), v) => (wanted, self.value(unwrapped(v), wanted)),
            _ if let Some(m) = v.as_computed() => (wanted, self.computation(m, wanted.max(Level::Sum))),
            _ if let Some(constructed) = self.constructor(v) => constructed,
            ValueKind::Definition(definition) if definition.is_append() => {
                (Level::Open, self.text("fun (xs, ys) -> xs ++ ys"))
            }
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
            ValueKind::Primitive(f, arguments) => self.primitive(f, arguments),
        });
        let doc = self.mark(v, doc);
        if level < wanted { self.brackets(|_| doc) } else { doc }
    }

    fn primitive(&mut self, f: &Primitive, arguments: &[Value]) -> (Level, Doc<'a>) {
        match (f, arguments) {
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
    pub(super) fn inferred(&mut self, v: &Value, wanted: Level) -> Doc<'a> {
        if value_is_evident(v) {
            return self.value(v, wanted);
        }
        self.brackets(|this| this.value(v, Level::Open) + format!(" : {}", v.ty()))
    }

    /// What follows a function: `f(a, b)` passes one tuple.
    pub(super) fn arguments(&mut self, v: &Value) -> Doc<'a> {
        match self.by_parts(v).as_ref().unwrap_or(unwrapped(v)).kind() {
            ValueKind::Tuple(items) => self.list(items),
            _ => self.list(std::slice::from_ref(v)),
        }
    }

    fn list(&mut self, items: &[Value]) -> Doc<'a> {
        self.brackets(|this| this.commas(items))
    }

    pub(super) fn commas<'v>(&mut self, items: impl IntoIterator<Item = &'v Value>) -> Doc<'a> {
        let items: Vec<Doc<'a>> = items.into_iter().map(|item| self.value(item, Level::Open)).collect();
        self.arena.intersperse(items, self.text(",") + self.arena.softline())
    }

    fn brackets(&mut self, inside: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.indented(inside).parens().group()
    }

    pub(super) fn indented(&mut self, inside: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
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

    pub(super) fn text(&self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }
}

/// Whether `v` prints as a `fun`.
fn is_fun(v: &Value) -> bool {
    match unwrapped(v).kind() {
        ValueKind::Definition(definition) => definition.is_append(),
        kind => matches!(kind, ValueKind::Lambda(..)),
    }
}

pub(super) fn is_unit(v: &Value) -> bool {
    matches!(v.kind(), ValueKind::Tuple(items) if items.is_empty())
}

/// Whether `v` is the literal `true` or the literal `false`.
pub(super) fn truth(v: &Value) -> Option<bool> {
    let ValueKind::Inject(index, payload) = v.kind() else { return None };
    (is_unit(payload) && *v.ty() == Type::bool()).then_some(*index == 0)
}
