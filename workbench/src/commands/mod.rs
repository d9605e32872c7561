//! The commands. Each makes a [`Report`], and prints nothing itself.

pub mod check;
pub mod denote;
pub mod equiv;
mod laws;
pub mod run;
pub mod terms;
pub mod trace;

use clap::{CommandFactory, ValueEnum};
use effcat::surface::Item;
use serde_json::{Value as Json, json};

use crate::arguments::{Arguments, Command, Target};
use crate::claims::Claims;
use crate::failure::Failure;
use crate::file::File;
use crate::models::ModelName;
use crate::pages;
use crate::report::Report;
use terms::Subject;

pub fn execute(Arguments { command, limits, format }: &Arguments) -> Result<Report, Failure> {
    let claims = &Claims::new(equiv::prover(0, limits));
    let using = |item: &Item, command: &dyn Fn() -> Result<Report, Failure>| claims.using(item, command);
    let on_subject = |Target { file, name }: &Target,
                      command: &dyn Fn(&Subject) -> Result<Report, Failure>| {
        let file = File::open(file)?;
        let subject = Subject::of(file.item(name)?)?;
        using(file.item(name)?, &|| command(&subject))
    };
    match command {
        Command::Run { model, file, arguments } => {
            let file = File::open(file)?;
            let main = file.call("main", arguments)?;
            using(file.item("main")?, &|| run::run(&main, *model, limits))
        }
        Command::Check { file, strict } => {
            Ok(check::check(File::open(file)?.program.items(), claims, *strict))
        }
        Command::Equiv { file, names, seed } => {
            equiv::equiv(&File::open(file)?, names, &Claims::new(equiv::prover(*seed, limits)))
        }
        Command::Denote { model, target } => {
            on_subject(target, &|subject| denote::denote(subject, *model, limits))
        }
        Command::Core(Target { file, name }) => {
            terms::core(&Subject::of(File::open(file)?.item(name)?)?, limits)
        }
        Command::Normalize(target) => on_subject(target, &|subject| terms::normalize(subject, limits)),
        Command::Trace { target: Target { file, name }, arguments } => {
            let file = File::open(file)?;
            let body = terms::body(file.item(name)?)?;
            let term = if arguments.is_empty() { body.clone() } else { file.call(name, arguments)? };
            using(file.item(name)?, &|| trace::trace(&term, limits))
        }
        Command::Explain { target: Target { file, name }, arguments, output } => {
            output.write(&pages::explain(&File::open(file)?, name, arguments, claims, limits)?)?;
            let path = output.path().display().to_string();
            Ok(Report::new(format!("Wrote {path}"), json!({ "output": path })))
        }
        Command::Laws(options) => laws::laws(options, limits),
        Command::Repl { file } => crate::repl::repl(file.as_deref(), limits, *format),
        Command::Models => Ok(models()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "effcat", &mut script);
            let script = String::from_utf8_lossy(&script);
            Ok(Report::new(script.as_ref(), json!({ "shell": shell.to_string(), "script": script })))
        }
    }
}

pub fn models() -> Report {
    let all = ModelName::value_variants();
    let line = |model: &ModelName| format!("{:<13} {}\n", model.to_string(), model.description());
    let entry = |model: &ModelName| json!({ "name": model.to_string(), "description": model.description(), "runs": model.runs() });
    Report::new(
        all.iter().map(line).collect::<String>(),
        json!({ "models": all.iter().map(entry).collect::<Json>() }),
    )
}
