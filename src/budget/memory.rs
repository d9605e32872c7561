//! The limit on memory, which is measured from outside the allocator.

use std::cell::Cell;

use super::Exhausted;

/// A limit, and the most that the process may hold during one piece of work under it.
#[derive(Clone, Copy)]
pub(super) struct Ceiling {
    limit: usize,
    most: usize,
}

thread_local! {
    /// What the process held before any work that had a limit.
    static AT_REST: usize = held();
    /// The limit that was reached last.
    static REACHED: Cell<Option<usize>> = const { Cell::new(None) };
}

impl Ceiling {
    /// For work that begins now.
    pub fn new(limit: usize) -> Self {
        // Only the remains of work that was ended excuse being over the limit. They earn no further allowance.
        let remains = AT_REST.with(|bytes| *bytes <= limit) && REACHED.get() == Some(limit);
        Self { limit, most: if remains { held().max(limit) } else { limit } }
    }

    pub fn passed(self) -> Option<Exhausted> {
        (held() > self.most).then(|| {
            REACHED.set(Some(self.limit));
            Exhausted::Memory(self.limit)
        })
    }
}

fn held() -> usize {
    memory_stats::memory_stats().map_or(0, |used| used.physical_mem)
}
