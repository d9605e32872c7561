//! The `effcat` command.

mod arguments;
mod claims;
mod commands;
mod failure;
mod file;
mod models;
mod pages;
mod repl;
mod report;

use std::process::ExitCode;

use clap::Parser;

use arguments::Arguments;

/// Every model allocates many small nodes, which this does faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Deep recursion takes more stack as it goes. Starting with this much makes that rare.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    stacker::grow(STACK, || report::deliver(commands::execute(&arguments), arguments.format)).into()
}
