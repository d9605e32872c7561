//! `effcat laws`

use effcat::laws::{self, Check, Counterexample, Fault, Finding, Outcome};
use serde_json::{Value as Json, json};

use crate::failure::Failure;
use crate::models::{ALL, AnyModel, Models};
use crate::options::Options;
use crate::report::{Report, Status};

/// Each model's name, and what was found of its laws.
pub type Results<'a> = Vec<(&'a str, laws::Report)>;

/// Checks the chosen models, and tells `progress` how many of a model's laws are done.
pub fn check<'a>(
    models: &'a Models,
    options: &Options,
    mut progress: impl FnMut(&str, usize, usize),
) -> Result<Results<'a>, Failure> {
    let mut results = Vec::new();
    let mut checks = checks(models, options)?;
    // Only an ordered model has some laws.
    let has_law =
        |(_, check): &(_, Check)| options.law.as_deref().is_some_and(|law| check.names().contains(&law));
    if checks.iter().any(has_law) {
        checks.retain(has_law);
    }
    for (model, check) in checks {
        let mut check = check.seed(options.seed).cases(options.cases as usize);
        let names: Vec<String> = check.names().into_iter().map(str::to_owned).collect();
        let (mut done, mut total) = (0, names.len());
        match &options.law {
            Some(law) if !names.contains(law) => return Err(Failure::NoSuchLaw(law.clone(), names)),
            Some(law) => (check, total) = (check.only(law), 1),
            None => {}
        }
        let check = check.progress(|_| {
            done += 1;
            progress(&model.name, done, total);
        });
        // Each case has its own limit on depth, and one that passes it does not end the others.
        let report = options.limits.budget(u64::MAX).stack(usize::MAX).run(|| check.check());
        results.push((model.name.as_str(), report.map_err(|limit| Failure::in_model(&model.name, limit))?));
    }
    Ok(results)
}

/// Each chosen model, with its laws, or with its runs against the model that is named for that.
fn checks<'a>(models: &'a Models, options: &Options) -> Result<Vec<(&'a AnyModel, Check<'a>)>, Failure> {
    let choice = options.model.as_deref().unwrap_or(ALL);
    let Some(other) = &options.against else {
        let chosen = models.chosen(choice, AnyModel::compares)?;
        return chosen.into_iter().map(|model| Ok((model, model.laws()?))).collect();
    };
    let (other, mut chosen) = (models.named(other)?, models.chosen(choice, AnyModel::runs)?);
    chosen.retain(|model| choice != ALL || model.name != other.name);
    chosen.into_iter().map(|model| Ok((model, model.against(other)?))).collect()
}

pub fn report(results: &Results, options: &Options) -> Report {
    let declined = |report: &laws::Report| {
        report.findings().iter().all(|finding| matches!(finding.outcome, Outcome::Declined(_)))
    };
    let outcomes = results.iter().map(|(_, report)| match report.failed().is_empty() {
        false => Status::False,
        true if report.passed() || declined(report) && results.len() > 1 => Status::Done,
        true => Status::Undecided,
    });
    let entries = results.iter().map(|(model, report)| {
        json!({ "model": model, "laws": report.findings().iter().map(finding_json).collect::<Json>() })
    });
    let text = results.iter().map(|(_, report)| report.to_string()).collect::<Vec<_>>().join("\n\n");
    let mut json = json!({ "seed": options.seed, "models": entries.collect::<Json>() });
    if let Some(other) = &options.against {
        json["against"] = json!(other);
    }
    Report { status: outcomes.max().unwrap_or(Status::Done), ..Report::new(text, json) }
}

fn finding_json(Finding { name, statement, outcome, note, .. }: &Finding) -> Json {
    let mut object = json!({ "name": name, "statement": statement, "verdict": outcome.word() });
    if let Some(note) = note {
        object["note"] = json!(note);
    }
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
