//! The commands. Each makes a [`Report`], and prints nothing itself.

mod check;
mod denote;
mod equiv;
mod laws;
mod run;
mod terms;
mod trace;

use clap::{CommandFactory, ValueEnum};
use serde_json::{Value as Json, json};

use crate::arguments::{Arguments, Command, Target};
use crate::failure::Failure;
use crate::file::File;
use crate::models::ModelName;
use crate::report::Report;

pub fn execute(Arguments { command, limits, .. }: &Arguments) -> Result<Report, Failure> {
    let subject = |Target { file, name }: &Target| terms::Subject::of(File::open(file)?.item(name)?);
    let call = |file: &File, name: &str, arguments: &[String]| {
        file.program.call(name, &arguments.iter().map(String::as_str).collect::<Vec<_>>())
    };
    match command {
        Command::Run { model, file, arguments } => {
            run::run(&call(&File::open(file)?, "main", arguments)?, *model, limits)
        }
        Command::Check { file } => Ok(check::check(&File::open(file)?)),
        Command::Equiv { file, names, seed } => equiv::equiv(&File::open(file)?, names, *seed, limits),
        Command::Denote { model, target } => denote::denote(&subject(target)?, *model, limits),
        Command::Core(target) => terms::core(&subject(target)?, limits),
        Command::Normalize(target) => terms::normalize(&subject(target)?, limits),
        Command::Trace { target, arguments } => {
            let file = File::open(&target.file)?;
            let body = terms::body(file.item(&target.name)?)?;
            trace::trace(
                &if arguments.is_empty() { body.clone() } else { call(&file, &target.name, arguments)? },
                limits,
            )
        }
        Command::Laws(options) => laws::laws(options),
        Command::Models => Ok(models()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "effcat", &mut script);
            let script = String::from_utf8_lossy(&script);
            Ok(Report::new(script.as_ref(), json!({ "shell": shell.to_string(), "script": script })))
        }
    }
}

fn models() -> Report {
    let all = ModelName::value_variants();
    let line = |model: &ModelName| format!("{:<13} {}\n", model.to_string(), model.description());
    let entry = |model: &ModelName| json!({ "name": model.to_string(), "description": model.description(), "runs": model.runs() });
    Report::new(
        all.iter().map(line).collect::<String>(),
        json!({ "models": all.iter().map(entry).collect::<Json>() }),
    )
}
