//! The `effcat` command, with a model that only prints denotations, in a way of its own.

use effcat_cli::{App, Entry};
use effcat_models::Combinators;

fn main() -> std::process::ExitCode {
    let objects = Entry::new("objects", "Where a denotation starts and ends", Combinators)
        .prints(|_model, f, _term| format!("from {} to {}", f.domain(), f.codomain()));
    App::new().entry(objects).main()
}
