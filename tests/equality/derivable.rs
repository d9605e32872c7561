//! Whatever the paper's equations derive is `equal`.

use std::collections::BTreeMap;

use effcat::equality::Prover;

use crate::invent::Inventor;
use crate::pairs::open_term;
use crate::rewriter::{RULES, rewrite};

#[test]
fn a_rewritten_term_is_equal_to_the_original() {
    let mut uses = BTreeMap::new();
    for seed in 0..200 {
        let term = open_term(seed, 5);
        let (other, trace) = rewrite(&mut Inventor::new(seed), &RULES, &term, 8);
        let [left, right] = if seed % 4 < 2 { [&term, &other] } else { [&other, &term] };
        let verdict = Prover::new().decide(left, right).unwrap();
        assert!(verdict.is_equal(), "seed {seed}, by {trace:?}:\n{left:?}\n{right:?}\n{verdict}");
        for (rule, way) in trace {
            uses.entry(rule).or_insert([0; 2])[way] += 1;
        }
    }
    println!("contractions and expansions: {uses:?}");
    for (rule, _) in RULES {
        assert!(uses[rule].iter().all(|&count| count >= 8), "{rule} is used too seldom: {uses:?}");
    }
}
