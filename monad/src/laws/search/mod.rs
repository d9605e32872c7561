//! Laws over sampled variables, and looking for a case in which one fails.

mod case;
mod shrink;
mod sizes;
mod table;
mod tally;
mod variables;

use std::fmt::Debug;
use std::ops::Range;
use std::time::{Duration, Instant};

use case::{Judge, Verdict, compare};
use sizes::{FIRST, Notable, Size, Sizes};
use tally::{MOST_GIVEN_UP, Tally};
pub use variables::Variables;

use super::check::{Law, Settings, Tried, check};
use super::{CASES, Check, Fault, Outcome};
use crate::splitmix::mix;

/// The time for one law, unless the check has its own.
const TIME: Duration = Duration::from_secs(60);

/// The most cases that are tried before sizes are looked at again.
const LONGEST_BATCH: usize = 1 << 18;

/// If this many cases are all cheap, the rest go in the longest batches, since threads are slow to start.
const SETTLED: usize = 4_000;

/// A batch of fewer cases is not shared among threads.
const SHORTEST_SHARED: usize = 64;

/// A law of your own, which says that its two `sides` are equal. Add it to others with [`Check::and`].
///
/// A case in which neither side equals itself, as with NaN, decides nothing and is not counted.
///
/// ```
/// use effcat_models::monads::List;
/// use effcat_monad::{Atom, Monad, laws};
///
/// let reversal = laws::law("reversal", "rev(bind(m, f)) = bind(rev(m), f)", |v| {
///     let (m, f) = (v.computation::<List>("m"), v.arrow::<List, Atom>("f"));
///     let rev = |items: Vec<Atom>| items.into_iter().rev().collect();
///     v.observe::<List>([rev(List::bind(m.clone(), f.clone())), List::bind(rev(m), f)])
/// });
/// assert!(reversal.check().to_string().contains("m = [0]"));
/// ```
pub fn law<T: PartialEq + Debug>(
    name: &str,
    statement: &str,
    sides: impl Fn(&Variables) -> [T; 2] + Sync + 'static,
) -> Check<'static> {
    let key = name.to_owned();
    let run = Box::new(move |settings: &Settings| Search::new(&key, &|v| compare(&sides(v)), settings).run());
    check(
        name.to_owned(),
        vec![Law {
            name: name.to_owned(),
            statement: statement.to_owned(),
            cases: CASES,
            question: false,
            run,
        }],
    )
}

struct Search<'a> {
    judge: Judge<'a>,
    settings: &'a Settings,
    seed: u64,
    sizes: Sizes,
    start: Instant,
}

impl<'a> Search<'a> {
    fn new(name: &str, judge: Judge<'a>, settings: &'a Settings) -> Self {
        let seed = name.bytes().fold(settings.seed, |seed, byte| mix(seed, byte.into()));
        Self { judge, settings, seed, sizes: Sizes::new(settings.size), start: Instant::now() }
    }

    /// Tries the cases in batches, within each of which sizes are fixed.
    fn run(mut self) -> Tried {
        let (mut total, mut next) = (Tally::default(), 0);
        while next < self.settings.cases && !total.timed_out && total.given_up < MOST_GIVEN_UP {
            let settled = next >= SETTLED && self.sizes.were_all_cheap();
            let length = if settled { LONGEST_BATCH } else { (next / 2).clamp(FIRST, LONGEST_BATCH) };
            let end = self.settings.cases.min(next + length);
            for tally in self.shared(next..end) {
                if let Some((index, fault)) = tally.failure {
                    if matches!(&fault, Fault::Panic(message) if message.contains("oison"))
                        && crate::cost::has_stopped()
                    {
                        let reason = "A lock is poisoned, perhaps by stopping a costly case. Try `.size(3)`.";
                        return (Outcome::Unknown(reason.to_owned()), None);
                    }
                    return (Outcome::Failed(self.smallest(index, fault)), None);
                }
                total.add(tally);
            }
            total.notable.drain(..).for_each(|case| self.sizes.learn(case));
            next = end;
        }
        (total.outcome(), total.note(self.sizes.note()))
    }

    /// The tally of each thread's share of `batch`, in order. The first share is this thread's.
    fn shared(&self, batch: Range<usize>) -> Vec<Tally> {
        let length = batch.len().div_ceil(self.settings.threads).max(SHORTEST_SHARED);
        let mut shares = batch.clone().step_by(length).map(|start| start..batch.end.min(start + length));
        let own = shares.next().unwrap_or_default();
        std::thread::scope(|scope| {
            let spawn = |share: Range<usize>| {
                let work = share.clone();
                std::thread::Builder::new().spawn_scoped(scope, || self.tally(work)).map_err(|_| share)
            };
            let others: Vec<_> = shares.map(spawn).collect();
            let others = others.into_iter().map(|other| match other {
                Ok(thread) => thread.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload)),
                Err(share) => self.tally(share),
            });
            std::iter::once(self.tally(own)).chain(others).collect()
        })
    }

    fn tally(&self, indices: Range<usize>) -> Tally {
        let mut tally = Tally::default();
        for index in indices {
            // Reading the clock takes as long as a good part of a quick case.
            tally.timed_out = (index < 1_000 || index.is_multiple_of(16)) && self.is_late();
            if tally.timed_out {
                break;
            }
            let (case, size) = self.case(index);
            let judged = case.judge(self.judge, self.sizes.limit(index < FIRST && tally.given_up == 0));
            let cost = judged.as_ref().map(|(_, cost)| *cost);
            if self.sizes.is_notable(index, cost) {
                tally.notable.push(Notable { index, size, cost, turns: case.heavy.get() });
            }
            match judged {
                Some((Verdict::Holds, _)) => tally.compared += 1,
                Some((Verdict::Incomparable, _)) => tally.incomparable += 1,
                Some((Verdict::Fails(fault), _)) => return Tally { failure: Some((index, fault)), ..tally },
                None => tally.given_up += 1,
            }
        }
        tally
    }

    fn case(&self, index: usize) -> (Variables, Size) {
        let seed = mix(self.seed, index as u64);
        let size = self.sizes.of(index, seed);
        (Variables::new(seed, size), size)
    }

    fn is_late(&self) -> bool {
        self.start.elapsed() >= self.settings.time.unwrap_or(TIME)
    }
}
