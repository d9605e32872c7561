//! The whole `effcat` command, with one more model.

use effcat_models::{Resumption, monads::List};

fn main() -> std::process::ExitCode {
    effcat_cli::App::new().model("lists", "Resumptions over lists", Resumption::<List>::model()).main()
}
