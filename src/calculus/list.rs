//! The built-in lists, which are a `data` type like any other.

use super::data::{Group, Member};
use super::generic::{Argument, type_hole};
use super::{Data, Definition, Type};
use crate::Shared;

/// The name of the definitions that join two lists.
pub(crate) const APPEND: &str = "(++)";

thread_local! {
    static LISTS: Shared<Group> = {
        let a = type_hole("a");
        let parameters = vec![Argument::Type(a.clone())];
        let itself = Data::pending(0, "list", parameters.clone());
        let template = Type::sum([Type::unit(), Type::product([a, itself.ty()])]);
        Group::new(vec![Member { name: "list".into(), parameters, constructors: vec!["[]".into(), "::".into()], template }])
    };
}

impl Data {
    /// `list[element]`, whose constructors are `[]` and `::`.
    pub fn list(element: Type) -> Self {
        LISTS.with(|lists| Self::member(lists, 0, vec![Argument::Type(element)]))
    }

    /// The type of the elements, if this is a [`Data::list`].
    pub fn element(&self) -> Option<&Type> {
        let [Argument::Type(element)] = self.arguments() else { return None };
        LISTS.with(|lists| self.is_in(lists)).then_some(element)
    }
}

impl Definition {
    /// Whether it is `++` on some type of lists.
    pub(crate) fn is_append(&self) -> bool {
        self.name() == APPEND
    }
}

/// `xs ++ ys`, for the lists `data`.
#[cfg(feature = "parser")]
pub(crate) fn append(data: &Data) -> Definition {
    use super::{Computation, Primitive, Signature, Value, Variable};

    let (list, unrolled) = (data.ty(), data.unrolled());
    let p = Variable::new("p", Type::product([list.clone(), list.clone()]));
    let f = Variable::new(APPEND, Type::function(p.ty().clone(), list.clone(), Signature::empty()));
    let [nil, cons] =
        [0, 1].map(|index| Variable::new("x", unrolled.summands().unwrap_or_default()[index].clone()));
    let (item, rest) = (
        |x: &Variable, index: usize| Value::project(index, Value::variable(x)),
        Variable::new("rest", list.clone()),
    );
    let call = Computation::apply(Value::variable(&f), Value::tuple([item(&cons, 1), item(&p, 1)]));
    let longer = Value::constructor(data, 1, Value::tuple([item(&cons, 0), Value::variable(&rest)]));
    let arms = [
        (nil, Computation::ret(item(&p, 1))),
        (cons.clone(), Computation::bind(&rest, call, Computation::ret(longer))),
    ];
    let body =
        Computation::case(Value::primitive(Primitive::Unroll(data.clone()), [item(&p, 0)]), arms, list);
    Definition::recursive(&f, &p, body).expect("it is well typed")
}
