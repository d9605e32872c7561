//! Make your monad a model, and run a program in it.

use std::error::Error;

use effcat::calculus::Datum;
use effcat::monad::{Atom, Element, Monad, Sample};
use effcat_models::Resumption;

/// A search that keeps every outcome.
struct Search;

impl Monad for Search {
    type Of<A: Element> = Vec<A>;

    fn pure<A: Element>(a: A) -> Vec<A> {
        vec![a]
    }

    fn bind<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> Vec<B> + 'static) -> Vec<B> {
        m.into_iter().flat_map(f).collect()
    }
}

impl Sample for Search {
    type Recipe = Vec<Atom>;
    type Input = ();

    fn build(recipe: Vec<Atom>) -> Vec<Atom> {
        recipe
    }

    fn observe(m: Vec<Atom>, (): ()) -> impl PartialEq + std::fmt::Debug {
        m
    }
}

const SOURCE: &str = "
effect Ask { limit : unit -> int }
effect Search { digit : unit -> int, fail : unit -> empty }

def pair() : int * int ! {Ask, Search} =
  let (x, y) = (digit(), digit()) in
  if x < y && x * y == limit() then (x, y) else case fail() of {}

def main() : int * int ! Search = handle pair() with { limit(_, k) -> k(12) | .. }
";

fn main() -> Result<(), Box<dyn Error>> {
    // The model is lawful if the monad is, and the monad's own check is the sharper test of that.
    effcat::laws::monad::<Search>().check().assert();
    effcat::laws::model(&Resumption::<Search>::model()).cases(50).check().assert();

    // The program handles `limit` itself. The monad gives the other operations their meaning.
    let main = effcat::surface::parse(SOURCE)?.call("main", &[])?;
    let outcomes = Resumption::<Search>::run(&main, |operation, _argument| match operation {
        "digit" => (0..10).map(Datum::from).collect(),
        _ => Vec::new(),
    })?;
    assert_eq!(format!("{outcomes:?}"), "[(2, 6), (3, 4)]");
    println!("{outcomes:?}");
    Ok(())
}

#[test]
fn a_monad_is_a_model_and_runs_a_program() {
    main().unwrap();
}
