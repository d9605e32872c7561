//! How large each case is. Sizes grow only while cases stay cheap, by the measure of [`cost`](crate::cost).

/// The largest size, unless another is chosen.
const LARGEST: usize = 24;

/// How many cases come first, at the smallest sizes, and show what is usual for a law.
pub(super) const FIRST: usize = 12;

/// What one of the first cases may cost, which no later one may pass either.
const MOST: u64 = 5_000_000;

/// A case is dear if it costs more than this, and a hundred times the mean of the first cases.
const DEAR: u64 = 2_000;

/// A case is given up at this many times the cost of a dear one.
const GIVE_UP: u64 = 25;

/// Sizes are held below the one up to which this many cases have been dear. One that was given up counts as three.
const STRIKES: usize = 9;

/// How large a case is. At most one variable is large, so that nested binds stay small.
#[derive(Clone, Copy)]
pub(super) enum Size {
    All(usize),
    /// The size of the computation or function whose turn it is, and of plain values.
    One {
        size: usize,
        turn: usize,
    },
}

impl Size {
    /// The size of a variable, which may have a `turn`.
    pub fn of(self, turn: Option<usize>) -> usize {
        match self {
            Self::One { size, turn: large } if turn.is_some_and(|turn| turn != large) => size.min(3),
            Self::All(size) | Self::One { size, .. } => size,
        }
    }
}

/// A case that sizes have something to learn from.
pub(super) struct Notable {
    pub index: usize,
    pub size: Size,
    /// What it cost, unless it was given up.
    pub cost: Option<u64>,
    /// How many computations and functions it had.
    pub turns: usize,
}

/// The sizes of one kind: the largest that is allowed, and the size of each strike.
struct Ladder {
    top: usize,
    /// The size below which the top is never held.
    floor: usize,
    strikes: Vec<usize>,
    held: bool,
}

impl Ladder {
    fn strike(&mut self, size: usize, count: usize) {
        self.strikes.extend(std::iter::repeat_n(size, count));
        self.strikes.sort_unstable();
        if let Some(&size) = self.strikes.get(STRIKES - 1).filter(|size| **size <= self.top) {
            let top = (size - 1).max(self.floor).min(self.top);
            (self.top, self.held) = (top, self.held || top < self.top);
        }
        self.strikes.truncate(STRIKES);
    }
}

pub(super) struct Sizes {
    all: Ladder,
    one: Ladder,
    /// The size to which one variable grows, if nothing holds it back.
    largest: usize,
    /// How many computations and functions the law has.
    turns: usize,
    first_cost: u64,
}

impl Sizes {
    pub fn new(largest: Option<usize>) -> Self {
        let largest = largest.unwrap_or(LARGEST).clamp(1, 1 << 16);
        let ladder = |top, floor| Ladder { top, floor, strikes: Vec::new(), held: false };
        // Some cases stay at size 3, as lists of one item show too little.
        Self { all: ladder(largest.min(6), 2), one: ladder(largest, 3), largest, turns: 1, first_cost: 0 }
    }

    /// The size of the case at `index`. More cases extend a run and do not change it.
    pub fn of(&self, index: usize, seed: u64) -> Size {
        let all = match index {
            0..2 => 1,
            2..FIRST => 2,
            FIRST..40 => 3,
            _ if index.is_multiple_of(32) => {
                let size = 7 + (index / 32 % 18) * (self.largest.max(LARGEST) - 7) / 17;
                return Size::One { size: size.min(self.one.top), turn: seed as usize % self.turns };
            }
            _ => [3, 4, 3, 5, 3, 4, 2, 4, 3, 5, 6][index % 11],
        };
        self.at_most(all)
    }

    pub fn at_most(&self, size: usize) -> Size {
        Size::All(size.min(self.all.top))
    }

    fn dear(&self) -> u64 {
        DEAR.max(100 * self.first_cost / FIRST as u64)
    }

    /// The cost at which a case is given up. It is `generous` to the first cases, until one is given up even so.
    pub fn limit(&self, generous: bool) -> u64 {
        if generous { MOST } else { MOST.min(GIVE_UP * self.dear()) }
    }

    /// Whether [`Sizes::learn`] has anything to learn from this `cost` of the case at `index`.
    pub fn is_notable(&self, index: usize, cost: Option<u64>) -> bool {
        index < FIRST || cost.is_none_or(|cost| cost > self.dear())
    }

    pub fn learn(&mut self, Notable { index, size, cost, turns }: Notable) {
        let strikes = if cost.is_some() { 1 } else { 3 };
        match size {
            _ if index < FIRST => {
                (self.first_cost, self.turns) = (self.first_cost + cost.unwrap_or(0), self.turns.max(turns))
            }
            Size::All(size) => self.all.strike(size, strikes),
            Size::One { size, .. } => self.one.strike(size, strikes),
        }
    }

    pub fn were_all_cheap(&self) -> bool {
        self.all.strikes.is_empty() && self.one.strikes.is_empty()
    }

    /// A sentence that says how sizes were held back, if they were.
    pub fn note(&self) -> Option<String> {
        let (all, one) = (self.all.top, self.one.top.max(self.all.top));
        (self.all.held || self.one.held).then(|| {
            format!("Sizes were held back to {all}, and {one} for a single variable, as larger cases cost too much.")
        })
    }
}
