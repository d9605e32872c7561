//! Constructors, and the arms that match them. Lists have a notation of their own.
//!
//! Source text takes a [hidden](Data::hidden) type for the type that it wraps, so its constructor is left out.

use pretty::DocAllocator;

use super::terms::{Doc, Level, Printer, is_unit};
use crate::calculus::{Computation, ComputationKind, Data, Value, ValueKind, Variable};

/// `v`, without the constructor of a hidden type.
pub(super) fn unwrapped(v: &Value) -> &Value {
    match v.as_constructor() {
        Some((data, _, payload)) if data.is_hidden() => payload,
        _ => v,
    }
}

/// The items that the list `v` spells out, and what follows them unless that is `[]`.
pub(super) fn cells(mut v: &Value) -> (Vec<&Value>, Option<&Value>) {
    let mut items = Vec::new();
    loop {
        match v.as_constructor().map(|(_, index, payload)| (index, payload.kind())) {
            Some((0, _)) => return (items, None),
            Some((_, ValueKind::Tuple(cell))) if let [item, rest] = &cell[..] => {
                items.push(item);
                v = rest;
            }
            _ => return (items, Some(v)),
        }
    }
}

/// The two lists that `m` joins.
pub(super) fn appended(m: &Computation) -> Option<[Value; 2]> {
    let ComputationKind::Apply(f, both) = m.kind() else { return None };
    matches!(f.kind(), ValueKind::Definition(f) if f.is_append()).then(|| [both.item(0), both.item(1)])
}

/// If `m` is `let x = return cell.(index + 1) in rest`, then `x` and `rest`.
fn named_part<'m>(
    m: &'m Computation,
    cell: &Variable,
    index: usize,
) -> Option<(&'m Variable, &'m Computation)> {
    let ComputationKind::Let(x, first, rest) = m.kind() else { return None };
    let ComputationKind::Return(part) = first.kind() else { return None };
    let ValueKind::Project(position, whole) = part.kind() else { return None };
    (*position == index && matches!(whole.kind(), ValueKind::Variable(y) if y == cell)).then_some((x, rest))
}

impl<'a> Printer<'a> {
    /// `v`, if it is made by a constructor.
    pub(super) fn constructor(&mut self, v: &Value) -> Option<(Level, Doc<'a>)> {
        let (data, index, payload) = v.as_constructor()?;
        let name = data.constructors().get(index)?;
        Some(if data.element().is_some() {
            self.cons(v, payload)
        } else if is_unit(payload) {
            (Level::Postfix, self.text(&**name) + if data.is_nullary(index) { "" } else { "(())" })
        } else {
            (Level::Postfix, self.text(&**name) + self.arguments(payload))
        })
    }

    /// `[a, b]` or `a :: b :: rest`
    fn cons(&mut self, list: &Value, cell: &Value) -> (Level, Doc<'a>) {
        let (items, Some(rest)) = cells(list) else {
            return (Level::Postfix, self.indented(|this| this.commas(cells(list).0)).brackets().group());
        };
        let parts = match &items[..] {
            [] => vec![cell.item(0), cell.item(1)],
            _ => items.into_iter().chain([rest]).cloned().collect(),
        };
        let (last, items) = parts.split_last().expect("there are two at least");
        let mut docs: Vec<_> = items.iter().map(|item| self.value(item, Level::Sum)).collect();
        docs.push(self.value(last, Level::Product));
        (Level::Cons, self.arena.intersperse(docs, self.text(" ::") + self.arena.softline()))
    }

    /// The arm of a `case` for the constructor of `data` at `index`.
    pub(super) fn constructor_arm(
        &mut self,
        data: &Data,
        index: usize,
        x: &Variable,
        m: &Computation,
    ) -> Doc<'a> {
        if data.element().is_some() {
            return self.list_arm(x, m);
        }
        let name = data.constructors().get(index).map_or("_", |name| name);
        self.arm(&[x], m, |names| match &*names[0] {
            "_" if data.is_nullary(index) => name.to_owned(),
            x => format!("{name}({x})"),
        })
    }

    /// `[] -> m` or `x :: rest -> m`. No pattern names the whole `cell`, so `m` speaks of its parts.
    fn list_arm(&mut self, cell: &Variable, mut m: &Computation) -> Doc<'a> {
        let mut parts = Vec::new();
        for (index, (hint, ty)) in
            ["x", "rest"].into_iter().zip(cell.ty().factors().unwrap_or_default()).enumerate()
        {
            let (part, is_used) = match named_part(m, cell, index) {
                Some((x, rest)) => {
                    m = rest;
                    (x.clone(), true)
                }
                None => (Variable::new(hint, ty.clone()), self.names.uses_part(cell, index)),
            };
            if is_used {
                self.names.require(&part);
            }
            parts.push(part);
        }
        let binders: Vec<&Variable> = parts.iter().collect();
        let pattern = |names: &[String]| if names.is_empty() { "[]".to_owned() } else { names.join(" :: ") };
        self.splitting(cell, parts.clone(), |this| this.arm(&binders, m, pattern))
    }

    /// Prints `inside` with the tuple of `parts` in the place of `x`.
    fn splitting<T>(&mut self, x: &Variable, parts: Vec<Variable>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.split.insert(x.clone(), parts);
        let printed = inside(self);
        match outer {
            Some(outer) => self.split.insert(x.clone(), outer),
            None => self.split.remove(x),
        };
        printed
    }

    /// What prints in the place of `v`, if it is a variable that was [split](Self::splitting), or a part of one.
    pub(super) fn by_parts(&self, v: &Value) -> Option<Value> {
        match v.kind() {
            ValueKind::Variable(x) => Some(Value::tuple(self.split.get(x)?.iter().map(Value::variable))),
            ValueKind::Project(index, whole) if let ValueKind::Variable(x) = whole.kind() => {
                self.split.get(x).filter(|parts| parts.len() > 1)?.get(*index).map(Value::variable)
            }
            _ => None,
        }
    }

    /// `case v of { ·(x) -> m }`, for a `v` of a hidden type.
    pub(super) fn unwrap(&mut self, v: &Value, x: &Variable, m: &Computation) -> (Level, Doc<'a>) {
        if let ValueKind::Variable(wrapper) = v.kind() {
            return (
                Level::Open,
                self.splitting(x, vec![wrapper.clone()], |this| this.computation(m, Level::Open)),
            );
        }
        let inside = self.text("return ") + self.inferred(v, Level::Closed);
        if matches!(m.kind(), ComputationKind::Return(y) if matches!(y.kind(), ValueKind::Variable(y) if y == x))
        {
            return (Level::Closed, inside);
        }
        let name = self.names.bind(x);
        let rest = self.computation(m, Level::Open).group();
        self.names.unbind(x);
        (
            Level::Open,
            (self.text(format!("let {name} = ")) + inside + " in").group() + self.arena.line() + rest,
        )
    }
}
