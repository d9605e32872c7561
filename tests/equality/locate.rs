//! Finding a subterm in the printed term, as a verdict does to underline a difference.

use crate::invent::Inventor;
use crate::pairs::open_term;
use crate::site::Site;

#[test]
fn a_located_subterm_is_a_piece_of_the_printed_term() {
    let (mut located, mut proper) = (0, 0);
    for seed in 0..150 {
        let (term, mut dice) = (open_term(seed, 5), Inventor::new(seed));
        let sites = Site::root(&term).all();
        for width in [20, 60, 10_000] {
            let path = dice.pick(&sites).unwrap().path;
            let (text, range) = term.locate(&path, width);
            assert_eq!(text, format!("{term:width$}"), "seed {seed}");
            let piece = text.get(range.clone());
            assert!(piece.is_some_and(|piece| !piece.trim().is_empty()), "{path:?} is {range:?} in {text}");
            located += 1;
            proper += usize::from(range.len() < text.len());
        }
    }
    println!("{proper} of {located} ranges are less than the whole");
    assert!(proper * 3 >= located * 2, "only {proper} of {located} ranges are less than the whole");
}
