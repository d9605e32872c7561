//! [`Compare`](super::Compare) by enumeration, for a model whose objects have finitely many elements.

use std::fmt::Display;

use super::{Choices, Comparison};
use crate::budget::spend;
use crate::category::Category;

/// A category of finite sets, perhaps with structure. Morphisms are equal if they agree on every element.
pub trait Finite: Category {
    /// `x ∈ X`
    type Element: Clone + PartialEq + Display;

    /// All the elements of `X`, simplest first, and in the same order each time.
    fn elements(&self, x: &Self::Object) -> Vec<Self::Element>;

    /// `f(x)`
    fn image(&self, f: &Self::Morphism, x: &Self::Element) -> Self::Element;

    /// The morphism `X → Y` that takes the elements of `X` to `images`, in order, if that function is one.
    fn tabulate(&self, objects: [&Self::Object; 2], images: Vec<Self::Element>) -> Option<Self::Morphism>;

    /// A body for [`Compare::arbitrary`](super::Compare::arbitrary): a table with an entry for each element of `X`.
    fn arbitrary_table(&self, [x, y]: [&Self::Object; 2], choices: &Choices) -> Option<Self::Morphism> {
        let (inputs, outputs) = (self.elements(x), self.elements(y));
        let mut images = Vec::new();
        for key in 0..inputs.len() as u64 {
            images.push(outputs.get(choices.child(key).below(outputs.len()))?.clone());
        }
        let text = show_table(&inputs, &images);
        choices.describe(move || text.clone());
        self.tabulate([x, y], images)
    }

    /// A body for [`Compare::compare`](super::Compare::compare), which tries every element of `X`.
    ///
    /// Agreement is [`Comparison::Tested`], since other tables could have stood for an equation's variables.
    fn compare_tables(
        &self,
        x: &Self::Object,
        f: &Self::Morphism,
        g: &Self::Morphism,
        choices: &Choices,
    ) -> Comparison {
        for input in self.elements(x) {
            spend(1);
            let (left, right) = (self.image(f, &input), self.image(g, &input));
            if left != right {
                let text = input.to_string();
                choices.describe(move || text.clone());
                return Comparison::Different(left.to_string(), right.to_string());
            }
        }
        Comparison::Tested
    }
}

/// `{ 0 -> 2 | 1 -> 0 }`. A table of one entry is shown as the element that it picks.
fn show_table<E: Display>(inputs: &[E], images: &[E]) -> String {
    if let [only] = images {
        return only.to_string();
    }
    let entries: Vec<String> = inputs.iter().zip(images).map(|(x, y)| format!("{x} -> {y}")).collect();
    format!("{{ {} }}", entries.join(" | "))
}
