//! Have the prover look for witnesses in a model of your own.

use std::error::Error;

use effcat::equality::Prover;
use effcat::surface::ItemKind;
use effcat_models::{Resumption, monads::List};

/// A function with no operations may still give no result in this model, or several.
const SOURCE: &str = "equation dropped(f : unit -> unit) : unit = f() ~ ()";

fn main() -> Result<(), Box<dyn Error>> {
    let program = effcat::surface::parse(SOURCE)?;
    let ItemKind::Equation { left, right, .. } = program.items()[0].kind() else {
        return Err("the source is an equation".into());
    };

    let prover = Prover::new().witnesses_in("lists", Resumption::<List>::model());
    let verdict = prover.decide(left, right)?;
    let witness = verdict.witness().ok_or("no witness was found")?;
    println!("In {}:\n{witness}", witness.model);
    assert_eq!(witness.model, "lists");
    Ok(())
}

#[test]
fn lists_see_a_call_that_is_dropped() {
    main().unwrap();
}
