//! proptest's `SBoxedStrategy`, which needs `Send` and is a monad only as a distribution.

use std::fmt::Debug;

use effcat_monad::{Atom, Concrete, Distribution, laws};
use proptest::strategy::{Just, SBoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const LAWFUL: u8 = 0;
/// Its `bind` keeps the larger of two draws.
const BIASED: u8 = 1;
/// It is compared on one seed at a time.
const BY_SEED: u8 = 2;

struct Strategies<const KIND: u8>;

fn draw(m: &SBoxedStrategy<Atom>, seed: u64) -> Atom {
    let random = TestRng::from_seed(
        RngAlgorithm::XorShift,
        &[seed, !seed.rotate_left(17)].map(u64::to_le_bytes).concat(),
    );
    let config = Config { failure_persistence: None, ..Config::default() };
    m.new_tree(&mut TestRunner::new_with_rng(config, random)).unwrap().current()
}

impl<const KIND: u8> Concrete for Strategies<KIND> {
    type Payload = Atom;
    type Computation = SBoxedStrategy<Atom>;
    /// Equally likely results, of which there is at least one.
    type Recipe = (Atom, Vec<Atom>);
    type Input = u64;

    const CASES: usize = 50;

    fn pure(a: Atom) -> Self::Computation {
        Just(a).sboxed()
    }

    fn bind(
        m: Self::Computation,
        f: impl Fn(Atom) -> Self::Computation + Send + Sync + 'static,
    ) -> Self::Computation {
        let m = if KIND == BIASED { (m.clone(), m).prop_map(|(a, b)| a.max(b)).sboxed() } else { m };
        m.prop_flat_map(f).sboxed()
    }

    fn build((first, others): Self::Recipe) -> Self::Computation {
        proptest::sample::select([vec![first], others].concat()).sboxed()
    }

    fn observe(m: Self::Computation, seed: u64) -> impl PartialEq + Debug {
        if KIND == BY_SEED { Err(draw(&m, seed)) } else { Ok(distribution(m, seed)) }
    }
}

fn distribution(m: SBoxedStrategy<Atom>, seed: u64) -> impl PartialEq + Debug {
    Distribution::of(seed, 1_000, |seed| draw(&m, seed))
}

#[test]
fn strategies_are_a_monad_as_distributions() {
    laws::concrete::<Strategies<LAWFUL>>().seed(0).check().assert();
}

#[test]
fn seed_by_seed_they_are_not() {
    let report = laws::concrete::<Strategies<BY_SEED>>().seed(0).cases(1_000).check();
    assert!(report.failed().contains(&"associativity"), "{report}");
}

#[test]
fn a_biased_bind_is_found() {
    let report = laws::concrete::<Strategies<BIASED>>().seed(0).only("right-unit").check();
    assert_eq!(report.failed(), ["right-unit"], "{report}");
}
