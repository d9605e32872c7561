//! First-order data: what a program's result looks like from outside any model.

use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Constant, Data, Primitive, Type, Value, ValueKind};
use crate::Shared;
use crate::budget::{deep, spend};

/// A closed, evaluated value whose functions are hidden. It prints as it is typed: `Some([1, 2])`, `<fun>`.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Datum {
    /// An element of a base type.
    Constant(Constant),
    /// `(V₁, …, Vₙ)`
    Tuple(Shared<[Datum]>),
    /// An injection, counted from 0, into this sum or `data` type.
    Inject(Type, usize, Shared<Datum>),
    /// Some function.
    Function,
}

/// The outermost former of a model's ground value `V`, for [`Datum::read`] and [`Datum::write`].
/// A constructor of a `data` type is an injection.
#[derive(Clone, Debug)]
pub enum Layer<V> {
    /// An element of a base type.
    Constant(Constant),
    /// `(V₁, …, Vₙ)`
    Tuple(Vec<V>),
    /// An injection, counted from 0.
    Inject(usize, V),
}

impl Datum {
    /// `()`
    pub fn unit() -> Self {
        Self::tuple([])
    }

    /// `(V₁, …, Vₙ)`. A tuple of one item is that item.
    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        let items: Shared<[Self]> = items.into_iter().collect();
        if let [only] = &*items { only.clone() } else { Self::Tuple(items) }
    }

    /// Reads a model's `value` of type `ty`, one `layer` at a time. Functions are not looked at.
    /// Gives `None` if a layer is missing or does not have its type.
    pub fn read<V>(ty: &Type, value: V, mut layer: impl FnMut(V) -> Option<Layer<V>>) -> Option<Self> {
        enum Task<V> {
            Read(Type, V),
            Tuple(usize),
            // The sum is held so that a `data` type is unrolled only once.
            Inject { ty: Type, index: usize, _sum: Type },
        }
        let (mut tasks, mut done) = (vec![Task::Read(ty.clone(), value)], Vec::new());
        while let Some(task) = tasks.pop() {
            spend(1);
            match task {
                Task::Read(ty, _) if ty.as_function().is_some() => done.push(Self::Function),
                Task::Read(ty, value) => match layer(value)? {
                    Layer::Constant(constant) => {
                        done.push((constant.ty() == ty).then_some(Self::Constant(constant))?)
                    }
                    Layer::Tuple(items) => {
                        let factors = ty.factors().filter(|factors| factors.len() == items.len())?;
                        tasks.push(Task::Tuple(items.len()));
                        tasks.extend(
                            factors.iter().zip(items).rev().map(|(ty, item)| Task::Read(ty.clone(), item)),
                        );
                    }
                    Layer::Inject(index, payload) => {
                        let sum = as_sum(&ty);
                        let read = Task::Read(sum.summands()?.get(index)?.clone(), payload);
                        tasks.extend([Task::Inject { ty, index, _sum: sum }, read]);
                    }
                },
                Task::Tuple(length) => {
                    let tuple = Self::tuple(done.drain(done.len() - length..));
                    done.push(tuple);
                }
                Task::Inject { ty, index, .. } => {
                    let payload = done.pop()?;
                    done.push(Self::Inject(ty, index, Shared::new(payload)));
                }
            }
        }
        done.pop()
    }

    /// Builds a model's value, one `layer` at a time. Gives `None` if there is a function inside.
    pub fn write<V>(&self, layer: &mut impl FnMut(Layer<V>) -> V) -> Option<V> {
        let mut write = |part: &Self| deep(|| part.write(layer));
        let built = match self {
            Self::Constant(constant) => Layer::Constant(constant.clone()),
            Self::Tuple(items) => Layer::Tuple(items.iter().map(write).collect::<Option<_>>()?),
            Self::Inject(_, index, payload) => Layer::Inject(*index, write(payload)?),
            Self::Function => return None,
        };
        Some(layer(built))
    }

    /// What `value` stands for, if it is made of constants, tuples, injections and functions alone.
    pub fn from_value(value: &Value) -> Option<Self> {
        Self::read(value.ty(), value, |value| match value.kind() {
            ValueKind::Constant(constant) => Some(Layer::Constant(constant.clone())),
            ValueKind::Tuple(items) => Some(Layer::Tuple(items.iter().collect())),
            ValueKind::Inject(index, payload) => Some(Layer::Inject(*index, payload)),
            _ => value.as_constructor().map(|(_, index, payload)| Layer::Inject(index, payload)),
        })
    }

    /// The same as a term, unless there is a function inside.
    pub fn to_value(&self) -> Option<Value> {
        let value = |part: &Self| deep(|| part.to_value());
        Some(match self {
            Self::Constant(constant) => Value::constant(constant.clone()),
            Self::Tuple(items) => Value::tuple(items.iter().map(value).collect::<Option<Vec<_>>>()?),
            Self::Inject(ty, index, payload) => {
                let injection = Value::inject(as_sum(ty), *index, value(payload)?);
                match ty.as_data() {
                    Some(data) => Value::primitive(Primitive::Roll(data.clone()), [injection]),
                    None => injection,
                }
            }
            Self::Function => return None,
        })
    }

    /// The integer that this is, if it fits.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Constant(Constant::Int(n)) = self { n.to_i64() } else { None }
    }

    /// The string that this is.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Constant(Constant::String(text)) = self { Some(text) } else { None }
    }

    /// The boolean that this is.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Inject(ty, index, _) = self {
            (*ty == Type::bool()).then_some(*index == 0)
        } else {
            None
        }
    }

    /// The first item of this list and the rest, unless it is empty.
    fn as_cell(&self) -> Option<&[Self; 2]> {
        let Self::Inject(_, _, cell) = self else { return None };
        let Self::Tuple(parts) = &**cell else { return None };
        parts[..].try_into().ok()
    }
}

/// A `data` type unrolled, and any other type as it is.
pub(crate) fn as_sum(ty: &Type) -> Type {
    ty.as_data().map_or_else(|| ty.clone(), Data::unrolled)
}

/// Data of one type are ordered by their injections, and then by their parts from left to right.
impl Ord for Datum {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |datum: &Self| match datum {
            Self::Constant(_) => 0,
            Self::Tuple(_) => 1,
            Self::Inject(..) => 2,
            Self::Function => 3,
        };
        deep(|| match (self, other) {
            (Self::Constant(a), Self::Constant(b)) => a.cmp(b),
            (Self::Tuple(a), Self::Tuple(b)) => a.iter().cmp(b.iter()),
            (Self::Inject(a, i, x), Self::Inject(b, j, y)) if a == b => (i, &**x).cmp(&(j, &**y)),
            (Self::Inject(a, ..), Self::Inject(b, ..)) => {
                FxBuildHasher.hash_one(a).cmp(&FxBuildHasher.hash_one(b))
            }
            _ => rank(self).cmp(&rank(other)),
        })
    }
}

impl PartialOrd for Datum {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Constant> for Datum {
    fn from(constant: Constant) -> Self {
        Self::Constant(constant)
    }
}

impl From<i64> for Datum {
    fn from(n: i64) -> Self {
        Self::Constant(n.into())
    }
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        Self::Constant(text.into())
    }
}

impl From<bool> for Datum {
    fn from(truth: bool) -> Self {
        Self::Inject(Type::bool(), usize::from(!truth), Shared::new(Self::unit()))
    }
}

/// The alternate form, `{:#}`, is an argument list: it always has one pair of brackets.
impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        enum Task<'a> {
            Plain(&'a Datum),
            Arguments(&'a Datum),
            /// The rest of a list, and what comes before its next item.
            Items(&'a Datum, &'static str),
            Text(&'static str),
        }
        let is = |ty: &Type, test: fn(&Data) -> bool| ty.as_data().is_some_and(test);
        let mut tasks = vec![if f.alternate() { Task::Arguments(self) } else { Task::Plain(self) }];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text) => f.write_str(text)?,
                Task::Plain(Self::Inject(ty, _, inside)) if is(ty, Data::is_hidden) => {
                    tasks.push(Task::Plain(inside))
                }
                Task::Arguments(Self::Inject(ty, _, inside)) if is(ty, Data::is_hidden) => {
                    tasks.push(Task::Arguments(inside))
                }
                Task::Plain(list @ Self::Inject(ty, ..)) if is(ty, |data| data.element().is_some()) => {
                    tasks.extend([Task::Text("]"), Task::Items(list, ""), Task::Text("[")])
                }
                Task::Items(list, separator) => {
                    if let Some([item, rest]) = list.as_cell() {
                        tasks.extend([Task::Items(rest, ", "), Task::Plain(item), Task::Text(separator)]);
                    }
                }
                Task::Plain(Self::Tuple(items)) | Task::Arguments(Self::Tuple(items)) => {
                    f.write_str("(")?;
                    tasks.push(Task::Text(")"));
                    for (position, item) in items.iter().enumerate().rev() {
                        tasks.push(Task::Plain(item));
                        tasks.extend((position > 0).then_some(Task::Text(", ")));
                    }
                }
                Task::Arguments(only) => tasks.extend([Task::Text(")"), Task::Plain(only), Task::Text("(")]),
                Task::Plain(Self::Constant(constant)) => write!(f, "{constant}")?,
                Task::Plain(Self::Function) => f.write_str("<fun>")?,
                Task::Plain(Self::Inject(ty, index, payload)) => {
                    if let Some(data) = ty.as_data()
                        && let Some(name) = data.constructors().get(*index)
                    {
                        f.write_str(name)?;
                        match &**payload {
                            _ if data.is_nullary(*index) => {}
                            Self::Tuple(none) if none.is_empty() => f.write_str("(())")?,
                            payload => tasks.push(Task::Arguments(payload)),
                        }
                    } else if *ty == Type::bool() {
                        write!(f, "{}", *index == 0)?;
                    } else {
                        write!(f, "in{}", index + 1)?;
                        tasks.push(Task::Arguments(payload));
                    }
                }
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
