//! The `effcat` command.

/// Every model allocates many small nodes, which this does faster than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    effcat_cli::App::new().main()
}
