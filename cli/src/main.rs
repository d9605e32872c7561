//! The `effcat` command.

mod arguments;
mod claims;
mod commands;
mod failure;
mod file;
mod flat;
mod models;
mod pages;
mod repl;
mod report;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Format};
use failure::Failure;

/// Every model allocates many small nodes, which this does faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Deep recursion takes more stack as it goes. Starting with this much makes that rare.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => match Format::among(std::env::args_os().skip(1)) {
            format if format == Format::Text || !error.use_stderr() => error.exit(),
            format => return report::deliver(Err(Failure::usage(&error)), format).into(),
        },
    };
    stacker::grow(STACK, || report::deliver(commands::execute(&arguments), arguments.format)).into()
}
