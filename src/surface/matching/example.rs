//! A value that has the outcomes of the tests so far, written as a pattern.

use super::{Cases, Form, Matcher, Part, Test};
use crate::calculus::Type;

/// The most parts that an example spells out.
const ROOM: usize = 60;

impl Matcher<'_> {
    pub(super) fn example(&self) -> String {
        self.shown(Some(0), &mut { ROOM })
    }

    fn inner(&self, part: Part) -> Option<usize> {
        self.positions.get(&part).copied()
    }

    /// A part that no pattern mentions is `None`.
    fn shown(&self, part: Option<usize>, room: &mut usize) -> String {
        let Some(of) = part else { return "_".into() };
        let Some(less) = room.checked_sub(1) else { return "…".into() };
        *room = less;
        match (&self.forms[of], &self.outcomes[of]) {
            (_, Some(Test::Constant(constant))) => constant.to_string(),
            (Form::Tuple(length), _) => format!("({})", self.items(part, *length, room).join(", ")),
            (Form::Cases(cases, _), Some(Test::Case(index))) => {
                let payload = self.inner(Part::Payload { of, index: *index });
                let width = match cases {
                    Cases::Bool => 0,
                    Cases::Sum(_) => 1,
                    Cases::Data(data) => {
                        let sum = data.unrolled();
                        sum.summands().and_then(|all| all[*index].factors()).map_or(1, <[Type]>::len)
                    }
                };
                match (&*cases.name(*index), &self.items(payload, width, room)[..]) {
                    (name, []) => name.into(),
                    ("::", [first, rest]) => cons(first, rest),
                    (name, items) => format!("{name}({})", items.join(", ")),
                }
            }
            _ => "_".into(),
        }
    }

    fn items(&self, part: Option<usize>, length: usize, room: &mut usize) -> Vec<String> {
        if length == 1 {
            return vec![self.shown(part, room)];
        }
        (0..length)
            .map(|index| self.shown(part.and_then(|of| self.inner(Part::Item { of, index })), room))
            .collect()
    }
}

fn cons(first: &str, rest: &str) -> String {
    match rest.strip_prefix('[').filter(|_| rest.ends_with(']')) {
        Some("]") => format!("[{first}]"),
        Some(items) => format!("[{first}, {items}"),
        None if first.contains("::") => format!("({first}) :: {rest}"),
        None => format!("{first} :: {rest}"),
    }
}
