//! Finding a subterm in the text of a term.

use std::convert::Infallible;
use std::ops::Range;

use pretty::{Render, RenderAnnotated};

use crate::calculus::AnyTerm;

/// The subterms of `term` along `path`, from the root down. They are copies, so none is shared with
/// another place in the term.
pub(super) fn spine(term: &AnyTerm, path: &[usize]) -> Vec<AnyTerm> {
    let mut spine = vec![term.clone()];
    for position in path {
        let Some(part) = spine[spine.len() - 1].parts().into_iter().nth(*position) else { break };
        spine.push(part.term);
    }
    for level in (0..spine.len()).rev() {
        let mut parts = spine[level].parts();
        if let Some(below) = spine.get(level + 1) {
            parts[path[level]].term = below.clone();
        }
        spine[level] = spine[level].with_parts(parts).expect("the parts are its own");
    }
    spine
}

/// Text, with the range of the highest-ranking mark in it.
#[derive(Default)]
pub(super) struct Marked {
    pub text: String,
    pub best: Option<(usize, Range<usize>)>,
    /// The rank and the start of each mark that has begun.
    open: Vec<(usize, usize)>,
}

impl Render for Marked {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        self.text.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no layout of a term fails")
    }
}

impl RenderAnnotated<'_, usize> for Marked {
    fn push_annotation(&mut self, rank: &usize) -> Result<(), Infallible> {
        self.open.push((*rank, self.text.len()));
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        if let Some((rank, start)) = self.open.pop()
            && self.best.as_ref().is_none_or(|(best, _)| rank > *best)
        {
            self.best = Some((rank, start..self.text.len()));
        }
        Ok(())
    }
}
