//! Where two normal forms part ways.

use std::fmt;
use std::ops::Range;

use super::{Axioms, Mode, convert};
use crate::budget::deep;
use crate::calculus::{AnyTerm, Checked, ComputationKind};

/// Two normal forms, and the place in each at which they first differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The normal forms of the left side and of the right side.
    pub normal_forms: [Checked<AnyTerm>; 2],
    /// The way to the place in each, as [`Checked::locate`] takes it.
    pub paths: [Vec<usize>; 2],
}

/// The lines of a normal form that are shown before the marked one, and after it.
const BEFORE: usize = 6;
const AFTER: usize = 3;
const WIDTH: usize = 88;

impl Difference {
    /// Compares the normal forms, in which recursive calls may be left.
    pub(crate) fn between(normal_forms: [Checked<AnyTerm>; 2], axioms: Axioms<'_>) -> Self {
        let sites = convert(normal_forms.each_ref(), Mode::folded(axioms))
            .err()
            .flatten()
            .map(|mismatch| mismatch.sites);
        // If both sides make the same call, it is the handlers around it that differ.
        let same_call =
            matches!(&sites, Some([Some(left), Some(right)]) if left.to_string() == right.to_string());
        let paths = [0, 1].map(|side| {
            let site =
                sites.as_ref().and_then(|sites| sites[side].clone()).map(|m| AnyTerm::from(m).address());
            let mut path = site
                .and_then(|address| find(normal_forms[side].term(), address, same_call))
                .unwrap_or_default();
            path.reverse();
            path
        });
        Self { normal_forms, paths }
    }
}

/// The way up to `term` from the node at `address`, or from the outermost `handle` of it if `handled`.
fn find(term: &AnyTerm, address: usize, handled: bool) -> Option<Vec<usize>> {
    if term.address() == address {
        return Some(Vec::new());
    }
    term.parts().iter().enumerate().find_map(|(position, part)| {
        let mut path = deep(|| find(&part.term, address, handled))?;
        let handles =
            matches!(term, AnyTerm::Computation(m) if matches!(m.kind(), ComputationKind::Handle(..)));
        path.extend((!(handled && handles && position == 0 && path.is_empty())).then_some(position));
        Some(path)
    })
}

/// The lines around the start of `range`, with carets under it.
fn excerpt(text: &str, range: Range<usize>) -> Vec<String> {
    let start = text[..range.start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = text[start..].find('\n').map_or(text.len(), |newline| start + newline);
    let [margin, marked] =
        [start..range.start, range.start..range.end.min(end)].map(|part| text[part].chars().count());
    let near = |lines: &mut dyn Iterator<Item = &str>, most: usize| {
        let mut near: Vec<String> = lines.take(most).map(str::to_owned).collect();
        near.extend(lines.next().map(|_| "…".to_owned()));
        near
    };
    let mut lines = near(&mut text[..start].lines().rev(), BEFORE);
    lines.reverse();
    lines.extend([text[start..end].to_owned(), " ".repeat(margin) + &"^".repeat(marked)]);
    lines.extend(near(&mut text[end..].lines().skip(1), AFTER));
    lines
}

/// Each normal form around the place, which is underlined.
impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for ((label, term), path) in ["left:", "right:"].into_iter().zip(&self.normal_forms).zip(&self.paths)
        {
            let (text, range) = term.locate(path, WIDTH);
            let labels = [label].into_iter().chain(std::iter::repeat(""));
            lines.extend(labels.zip(excerpt(&text, range)).map(|(label, line)| format!("{label:<7}{line}")));
        }
        f.write_str(&lines.join("\n"))
    }
}
