//! A `distinct` verdict nearly always has a witness, and a witness is true.

use effcat::equality::Witness;
use effcat_models::prover;

use crate::pairs::{Pair, doubtful};

fn assert_replays(witness: &Witness, pair: &Pair) {
    let again = prover().replay(witness, &pair[0], &pair[1]);
    let again = again.unwrap_or_else(|| panic!("{pair:#?} agree on\n{witness}"));
    assert_ne!(witness.results[0], witness.results[1], "{pair:#?}");
    assert_eq!((&again.values, &again.results), (&witness.values, &witness.results), "{pair:#?}");
}

#[test]
fn most_distinct_pairs_have_a_witness_and_it_replays() {
    // With primitives `distinct` needs a witness, so only pure pairs count towards the share.
    let (mut distinct, mut witnessed, mut replayed) = (0, 0, 0);
    for (seed, pair) in (0..200)
        .filter(|seed| seed % 2 == 1 || seed % 8 == 0)
        .filter_map(|seed| Some((seed, doubtful(seed)?)))
    {
        let verdict = prover().decide(&pair[0], &pair[1]).unwrap();
        if let Some(witness) = verdict.witness() {
            assert_replays(witness, &pair);
            replayed += 1;
        }
        if seed % 2 == 1 && verdict.is_distinct() {
            distinct += 1;
            witnessed += usize::from(verdict.witness().is_some());
        }
    }
    println!("{witnessed} of {distinct} distinct pure pairs have a witness; {replayed} witnesses replay");
    assert!(distinct >= 30 && witnessed * 10 >= distinct * 9, "{witnessed} of {distinct} have a witness");
}

#[cfg(feature = "parser")]
#[test]
fn the_printed_values_of_a_witness_separate_the_sides_under_reduction() {
    use effcat::budget::Budget;
    use effcat::calculus::{Computation, ComputationKind, ComputationType, Signature, Type, Variable};
    use effcat::generate::Generator;
    use effcat::run::run_by_reduction;
    use effcat::surface::Program;

    use crate::invent::Inventor;
    use crate::pairs::mutate;

    let context =
        [("m", Type::int()), ("n", Type::int()), ("s", Type::string())].map(|(x, a)| Variable::new(x, a));
    let ty = ComputationType {
        value: Type::product([Type::int(), Type::string()]),
        signature: Signature::empty(),
    };
    let parse = |text: &str| match Program::new().expression(text, &[], None).unwrap().term().kind() {
        ComputationKind::Return(value) => value.clone(),
        _ => panic!("{text} is not a value"),
    };
    let mut confirmed = 0;
    for seed in (0..200).step_by(2) {
        let term = Generator::new(seed).size(3).computation_of(&context, &ty).unwrap().to_any();
        let pair = [mutate(&mut Inventor::new(seed), &term).unwrap(), term];
        let verdict = prover().decide(&pair[0], &pair[1]).unwrap();
        let Some(witness) = verdict.witness() else { continue };
        assert_replays(witness, &pair);
        let values: Vec<_> =
            context.iter().cloned().zip(witness.values.iter().map(|(_, text)| parse(text))).collect();
        let results = pair.each_ref().map(|side| {
            let closed = Computation::try_from(side.term().substitute(&values)).unwrap();
            let tree = run_by_reduction(&closed.check(&[], &ty.signature).unwrap(), &Budget::default());
            format!("return {}", tree.unwrap())
        });
        assert_eq!(results, witness.results, "seed {seed}: {pair:#?}\n{witness}");
        confirmed += 1;
    }
    println!("{confirmed} witnesses confirmed");
    assert!(confirmed >= 25, "only {confirmed} witnesses");
}
