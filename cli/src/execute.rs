//! From a command line to the workbench, with the files that it names.

use std::path::Path;

use effcat_workbench::{Options, Report, Workbench};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use crate::arguments::{Arguments, Command, LawOptions, Target};
use crate::failure::Failure;
use crate::file;
use crate::repl::repl;

pub fn execute(workbench: &Workbench, line: &Arguments) -> Result<Report, Failure> {
    let options = &line.options();
    let open = |path: &Path| file::open(path).map_err(|error| Failure::reading(path, error));
    Ok(match &line.command {
        Command::Run { file, arguments, .. } => workbench.run(&open(file)?, arguments, options),
        Command::Check { file, .. } => workbench.check(&open(file)?, options),
        Command::Equiv { file, names, .. } => workbench.equiv(&open(file)?, names, options),
        Command::Denote { target: Target { file, name }, .. } => {
            workbench.denote(&open(file)?, name, options)
        }
        Command::Core(Target { file, name }) => workbench.core(&open(file)?, name, options),
        Command::Normalize(Target { file, name }) => workbench.normalize(&open(file)?, name, options),
        Command::Trace { target: Target { file, name }, arguments } => {
            workbench.trace(&open(file)?, name, arguments, options)
        }
        Command::Explain { target: Target { file, name }, arguments, output } => {
            let report = workbench.explain(&open(file)?, name, arguments, options);
            let Some(page) = &report.page else { return Ok(report) };
            output.write(page)?;
            let path = output.path.display().to_string();
            Report::new(format!("Wrote {path}"), json!({ "output": path }))
        }
        Command::Laws(LawOptions { output, .. }) => {
            let report = laws(workbench, options);
            if let (Some(output), Some(page)) = (output, &report.page) {
                output.write(page)?;
            }
            report
        }
        Command::Repl { file } => repl(workbench, file.as_deref(), options, line.format)?,
        Command::Models => workbench.models(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::grammar(workbench), "effcat", &mut script);
            let script = String::from_utf8_lossy(&script);
            Report::new(script.as_ref(), json!({ "shell": shell.to_string(), "script": script }))
        }
    })
}

/// Checks laws, with a progress bar if standard error is a terminal.
fn laws(workbench: &Workbench, options: &Options) -> Report {
    let style = ProgressStyle::with_template("{prefix} {bar:30} {pos}/{len} laws");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is valid"));
    let report = workbench.laws(options, |model, done, total| {
        bar.set_prefix(model.to_owned());
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    report
}
