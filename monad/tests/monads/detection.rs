//! At default settings the checker finds every fault, with a small counterexample, and invents none.
//!
//! `EFFCAT_TEST_SEEDS=100` tries that many seeds, and `--nocapture` shows the sizes.

use std::collections::BTreeSet;

use effcat_monad::Sample;
use effcat_monad::laws::{self, Counterexample, Outcome};

use crate::lawful::*;
use crate::unlawful::*;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("EFFCAT_TEST_SEEDS").map_or(1, |count| count.parse().unwrap())
}

/// The numbers and string characters in the inputs: payloads, log items and weights, but not the
/// arguments in tables.
fn size(counterexample: &Counterexample) -> usize {
    counterexample.inputs.iter().map(|(_, value)| size_of_text(value)).sum()
}

fn size_of_text(text: &str) -> usize {
    let (mut characters, mut outside, mut size) = (text.chars(), String::new(), 0);
    let mut quoted = false;
    while let Some(character) = characters.next() {
        match character {
            '"' => quoted = !quoted,
            _ if !quoted => outside.push(character),
            _ => {
                if character == '\\' && characters.next() == Some('u') {
                    characters.find(|&end| end == '}');
                }
                size += 1;
            }
        }
    }
    let outside = outside.replace(" →", "→");
    size + outside.split(|c| "()[]{}, ".contains(c)).filter(|word| word.parse::<f64>().is_ok()).count()
}

#[test]
fn size_counts_payloads_and_log_items() {
    assert_eq!(size_of_text(r#"{0 → ("a\"\u{80}", [0, 1]), 1 → Some((0.5, 0))}"#), 7);
}

/// On every seed `M` fails exactly the laws in `broken`, the first by at most twice the `known` size.
fn found<M: Sample>(broken: &[&str], known: usize) {
    let mut sizes = Vec::new();
    for seed in seeds() {
        let report = laws::monad::<M>().seed(seed).check();
        assert_eq!(BTreeSet::from_iter(&report.failed()), BTreeSet::from_iter(broken), "\n{report}");
        let finding = report.findings().iter().find(|finding| finding.name == broken[0]).unwrap();
        let Outcome::Failed(counterexample) = &finding.outcome else { panic!("{report}") };
        assert!(size(counterexample) <= 2 * known, "\n{report}");
        sizes.push(size(counterexample));
    }
    sizes.sort();
    let (name, median, largest) =
        (std::any::type_name::<M>(), sizes[sizes.len() / 2], sizes[sizes.len() - 1]);
    println!("{name}: {} seeds, known size {known}, median {median}, largest {largest}", sizes.len());
}

fn passes<M: Sample>() {
    seeds().for_each(|seed| laws::monad::<M>().seed(seed).check().assert());
}

const ASSOCIATIVITY: &[&str] = &["associativity"];

#[test]
fn old_list_t_is_not_associative() {
    found::<OldListT>(ASSOCIATIVITY, 5);
}

#[test]
fn empty_or_pair_is_not_associative() {
    found::<EmptyOrPair>(ASSOCIATIVITY, 8);
    found::<EmptyOrPairFromList>(ASSOCIATIVITY, 8);
}

#[test]
fn zip_list_is_not_associative() {
    found::<ZipList>(ASSOCIATIVITY, 7);
    found::<ZipListFromOption>(ASSOCIATIVITY, 7);
    found::<ZipListFromList>(ASSOCIATIVITY, 7);
}

#[test]
fn a_recipe_need_not_shrink() {
    found::<ZipListUnshrunk>(ASSOCIATIVITY, 7);
}

#[test]
fn interleaving_is_not_associative() {
    found::<Interleaving>(ASSOCIATIVITY, 6);
}

#[test]
fn float_weights_are_not_associative() {
    found::<FloatWriter>(ASSOCIATIVITY, 6);
    found::<FloatWriterInTenths>(ASSOCIATIVITY, 6);
}

#[test]
fn counting_binds_breaks_both_unit_laws() {
    found::<BindCounter>(&["left-unit", "right-unit"], 3);
}

#[test]
fn dropping_a_log_breaks_left_unit() {
    found::<DroppedLog>(&["left-unit"], 3);
}

#[test]
fn splitting_a_seed_breaks_all_three_laws() {
    found::<SeedSplitting>(&["right-unit", "left-unit", "associativity"], 3);
}

#[test]
fn validation_zips_unlike_bind() {
    found::<Validation>(&["zip"], 1);
}

#[test]
fn odd_lists_and_pairs_raise_no_alarm() {
    passes::<GlobalFailure>();
    passes::<Diagonal>();
    passes::<OldListTOverSum>();
}

#[test]
fn a_backwards_writer_and_a_parser_raise_no_alarm() {
    passes::<BackwardsWriter>();
    passes::<Parser>();
}

#[test]
fn a_coarser_observation_makes_a_monad_lawful() {
    passes::<Multiset>();
    passes::<Tolerant>();
}
