//! `effcat laws`

use effcat::laws::{self, Counterexample, Fault, Finding, Outcome};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value as Json, json};

use crate::arguments::{LawOptions, Limits};
use crate::failure::Failure;
use crate::models::ModelName;
use crate::pages;
use crate::report::{Report, Status};

pub fn laws(options: &LawOptions, limits: &Limits) -> Result<Report, Failure> {
    let models = options.model.models();
    let reports = models.iter().map(|model| check(*model, options, limits)).collect::<Result<Vec<_>, _>>()?;
    if let Some(output) = &options.output {
        output
            .write(&pages::laws(&models.iter().copied().zip(reports.iter().cloned()).collect::<Vec<_>>()))?;
    }
    let declined = |report: &laws::Report| {
        report.findings().iter().all(|finding| matches!(finding.outcome, Outcome::Declined(_)))
    };
    let outcomes = reports.iter().map(|report| match report.failed().is_empty() {
        false => Status::False,
        true if report.passed() || declined(report) && reports.len() > 1 => Status::Done,
        true => Status::Undecided,
    });
    let entries = models.iter().zip(&reports).map(|(model, report)| {
        json!({ "model": model.to_string(), "laws": report.findings().iter().map(finding_json).collect::<Json>() })
    });
    let text = reports.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n");
    let json = json!({ "seed": options.seed, "models": entries.collect::<Json>() });
    Ok(Report { status: outcomes.max().unwrap_or(Status::Done), ..Report::new(text, json) })
}

/// Checks one model, with a progress bar if standard error is a terminal.
fn check(
    model: ModelName,
    LawOptions { seed, cases, law, .. }: &LawOptions,
    limits: &Limits,
) -> Result<laws::Report, Failure> {
    model.laws(|mut check| {
        let names: Vec<String> = check.names().into_iter().map(str::to_owned).collect();
        let bar = ProgressBar::new(if law.is_some() { 1 } else { names.len() as u64 })
            .with_prefix(model.to_string());
        bar.set_style(
            ProgressStyle::with_template("{prefix} {bar:30} {pos}/{len} laws")
                .expect("the template is valid"),
        );
        match law {
            Some(law) if !names.contains(law) => return Err(Failure::NoSuchLaw(law.clone(), names)),
            Some(law) => check = check.only(law),
            None => {}
        }
        let step = bar.clone();
        let check =
            check.named(&model.to_string()).seed(*seed).cases(*cases as usize).progress(move |_| step.inc(1));
        // Each case has its own limit on depth, and one that passes it does not end the others.
        let report = limits.budget(u64::MAX).stack(usize::MAX).run(|| check.check());
        bar.finish_and_clear();
        report.map_err(|limit| Failure::in_model(model, limit))
    })
}

fn finding_json(Finding { name, statement, outcome, .. }: &Finding) -> Json {
    let mut object = json!({ "name": name, "statement": statement, "verdict": outcome.word() });
    match outcome {
        Outcome::Proved(scope) => object["scope"] = json!(scope),
        Outcome::Tested(cases) => object["cases"] = json!(cases),
        Outcome::Unknown(reason) | Outcome::Declined(reason) => object["reason"] = json!(reason),
        Outcome::Failed(Counterexample { inputs, fault, .. }) => {
            object["values"] =
                inputs.iter().map(|(name, value)| json!({ "name": name, "value": value })).collect();
            match fault {
                Fault::Differ(left, right) => object["results"] = json!([left, right]),
                Fault::Panic(message) => object["panic"] = json!(message),
                _ => {}
            }
        }
        _ => {}
    }
    object
}
