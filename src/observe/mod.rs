//! Testing the morphisms of a [`Set`]: random elements go in, and what comes out is observed.

mod algebra;
mod modulo;
mod notation;
mod observer;
mod sample;
mod seen;

pub(crate) use notation::NEVER_CALLED;
use sample::Sampler;

use crate::budget::spend;
use crate::calculus::{BaseType, Layer};
use crate::category::{Cartesian, Shape, ShapeKind};
use crate::compare::{Choices, Compare, Comparison, layout};
use crate::set::{Morphism, Set, SetModel, Value, inhabit};

/// The object of the items of `list`, and those items, if `x` is a type of lists.
fn list_items<M: SetModel>(x: &Shape, list: &Value<M>) -> Option<(Shape, Vec<Value<M>>)> {
    let ShapeKind::Base(BaseType::Data(data)) = x.kind() else { return None };
    let (element, mut items, mut rest) = (Shape::from(data.element()?), Vec::new(), list.clone());
    loop {
        spend(1);
        let Layer::Inject(index, cell) = rest.layer()? else { return None };
        if index == 0 {
            return Some((element, items));
        }
        let Layer::Tuple(parts) = cell.layer()? else { return None };
        let [item, next] = parts.try_into().ok()?;
        items.push(item);
        rest = next;
    }
}

/// Morphisms are tested, on one random element of the domain in each case.
impl<M: SetModel> Compare for Set<M> {
    fn arbitrary(&self, _: &str, [x, y]: [&Shape; 2], choices: &Choices) -> Option<Morphism<M>> {
        inhabit::depth(y)?;
        let (sampler, y) = (Sampler::new(&self.0, choices), y.clone());
        if *x == self.terminal() {
            return Some(Morphism::constant(sampler.value(&y, choices)));
        }
        let table = choices.child(0);
        let f = sampler.table(x, &table, move |sampler, entry| sampler.value(&y, entry));
        choices.describe(move || notation::show_function(&table));
        Some(Morphism::from_fn(f))
    }

    fn compare(
        &self,
        [x, y]: [&Shape; 2],
        f: &Morphism<M>,
        g: &Morphism<M>,
        choices: &Choices,
    ) -> Comparison {
        if inhabit::depth(x).is_none() {
            return Comparison::Unknown(format!("no element of {x} can be generated"));
        }
        let input = choices.child(layout::comparison::INPUT);
        let element = Sampler::new(&self.0, choices).value(x, &input);
        if *x != self.terminal() {
            choices.describe(move || input.to_string());
        }
        observer::compare(&self.0, y, [f, g].map(|side| self.image(side, &element)), choices)
    }
}
