//! Add a base type and primitives from Rust, and use them in a program.

use std::error::Error;

use effcat::budget::Budget;
use effcat::calculus::{Base, Integer, Primitive, Type};
use effcat::run::run;
use effcat::set::Set;
use effcat::surface::Program;
use effcat_models::{Cps, Free, Machine, TermModel};

/// A Gaussian integer.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
#[display("complex({_0}, {_1})")]
struct Complex(Integer, Integer);

impl Base for Complex {
    const NAME: &'static str = "complex";
}

const SOURCE: &str = "
effect Ask { ask : unit -> complex }
def main() : complex = handle times(ask(), ask()) with { ask(_, k) -> k(complex(1, 2)) }
";

fn main() -> Result<(), Box<dyn Error>> {
    let times = |(Complex(a, b), Complex(c, d))| Complex(&(&a * &c) - &(&b * &d), &(&a * &d) + &(&b * &c));
    let program = Program::new()
        .with_type(Type::native::<Complex>())
        .with_primitive(Primitive::new("complex", |(re, im)| Complex(re, im)))
        .with_primitive(Primitive::new("times", times))
        .load(SOURCE)?;

    let (main, budget) = (program.call("main", &[])?, Budget::default());
    for result in [
        run(&Machine, &main, &budget)?,
        run(&Set::new(Free), &main, &budget)?,
        run(&Cps, &main, &budget)?,
        run(&TermModel, &main, &budget)?,
    ] {
        assert_eq!(result.to_string(), "complex(-3, 4)");
        println!("{result}");
    }
    Ok(())
}

#[test]
fn a_rust_primitive_runs_in_every_model() {
    main().unwrap();
}
