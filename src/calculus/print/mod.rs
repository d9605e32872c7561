//! Types and terms as `.leff` source, which parses back to the same term.
//!
//! A term is laid out in 100 columns. A width, as in `{:60}`, changes that. A precision, as in
//! `{:.60}`, gives one line, cut off after that many characters.

mod data;
mod evident;
mod marks;
mod names;
mod terms;
mod types;

use std::fmt;
use std::ops::Range;

use super::{
    AnyTerm, Checked, Computation, ComputationType, Handler, Signature, Term, Type, Value, Variable,
};

/// Writes `term` for a reader who knows its type.
fn write(f: &mut fmt::Formatter<'_>, context: &[Variable], term: &AnyTerm) -> fmt::Result {
    let Some(most) = f.precision() else {
        return f.write_str(&terms::render(context, term, &[], f.width().unwrap_or(100)).text);
    };
    let text = terms::render(context, term, &[], usize::MAX / 2).text;
    let line = text.lines().map(str::trim_start).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(most) {
        Some((end, _)) => write!(f, "{}…", &line[..end]),
        None => f.write_str(&line),
    }
}

/// The term alone. It parses back where its context and type are stated, as in the body of a `def`.
impl<T: Term> fmt::Display for Checked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(f, self.context(), &self.any())
    }
}

impl<T: Term> Checked<T> {
    /// The term's text in `width` columns, and the bytes in it of the subterm at `path`: a position among
    /// [`AnyTerm::parts`] for each level. If sugar hides that subterm, they are those of the nearest around it.
    pub fn locate(&self, path: &[usize], width: usize) -> (String, Range<usize>) {
        let spine = marks::spine(&self.any(), path);
        let marks::Marked { text, best, .. } = terms::render(self.context(), &spine[0], &spine, width);
        let range = best.map_or(0..text.len(), |(_, range)| range);
        (text, range)
    }

    /// The names with which the variables of the context print: their own, unless those would clash.
    pub fn context_names(&self) -> Vec<String> {
        let names = names::Names::new(self.context(), &self.any());
        self.context().iter().map(|x| names.of(x)).collect()
    }
}

macro_rules! display_terms {
    ($($sort:ident),*) => {$(
        impl fmt::Display for $sort {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let term = AnyTerm::from(self.clone());
                write(f, &term.free_variables(), &term)
            }
        }
    )*};
}

display_terms!(Value, Computation, Handler);

macro_rules! debug_as_display {
    ($($printable:ty),*) => {$(
        impl fmt::Debug for $printable {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    )*};
}

debug_as_display!(Value, Computation, Handler, Type, ComputationType, Signature);
