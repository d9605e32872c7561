//! `effcat equiv`

use effcat::calculus::{Checked, Computation};
use effcat::equality::{Agreement, AxiomStep, Difference, Prover, Verdict, Witness};
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use super::terms::{NORMALISING, wrong_kind};
use crate::arguments::Limits;
use crate::claims::Claims;
use crate::failure::{Failure, how_to_raise};
use crate::file::File;
use crate::report::{Report, Status, indent, warning};

pub fn prover(seed: u64, limits: &Limits) -> Prover {
    effcat_models::prover().budget(limits.budget(NORMALISING)).seed(seed)
}

pub fn sides(item: &Item) -> Result<[&Checked<Computation>; 2], Failure> {
    if let ItemKind::Equation { left, right, .. } = item.kind() {
        Ok([left, right])
    } else {
        Err(wrong_kind(item, "an equation"))
    }
}

pub fn equiv(file: &File, names: &[String], claims: &Claims) -> Result<Report, Failure> {
    let all: Vec<&Item> = file.program.items().iter().filter(|item| sides(item).is_ok()).collect();
    // An equation may share its name with a definition.
    let named = |name: &String| {
        all.iter().find(|item| item.name() == name).map_or_else(|| file.item(name), |item| Ok(*item))
    };
    let chosen =
        if names.is_empty() { all.clone() } else { names.iter().map(named).collect::<Result<_, _>>()? };
    if chosen.is_empty() {
        return Err(Failure::NoEquations(file.name.clone()));
    }
    chosen.iter().try_for_each(|item| sides(item).map(drop))?;
    let mut all = Report::new("", json!({ "equations": [] }));
    let mut entries = Vec::new();
    for item in chosen {
        let Report { text, json, status, warnings } = decide(item, claims)?;
        all.text += &text;
        all.status = all.status.max(status);
        all.warnings
            .extend(warnings.into_iter().filter(|new| !all.warnings.contains(new)).collect::<Vec<_>>());
        entries.push(json);
    }
    all.json["equations"] = entries.into();
    Ok(all)
}

fn decide(item: &Item, claims: &Claims) -> Result<Report, Failure> {
    let name = item.name();
    let warnings = match claims.require(item) {
        Ok(warnings) => warnings,
        // It is not a well-typed equation, so it is neither true nor false.
        Err(violated) => {
            let reason = violated.to_string();
            let json = json!({ "name": name, "verdict": "unknown", "reason": reason, "difference": null, "agreed": [], "witness": null });
            return Ok(Report {
                status: Status::False,
                ..Report::new(format!("{name}: unknown\n{}\n", indent(&reason)), json)
            });
        }
    };
    let report = compare(item, claims.prover())?;
    Ok(Report { warnings: [warnings, report.warnings].concat(), ..report })
}

/// A sentence for each type that the equation `item` leaves open.
pub fn open_types(item: &Item) -> impl Iterator<Item = String> {
    item.warnings().iter().map(|open| {
        let help = open.help().map_or_else(String::new, |help| format!("; {help}"));
        format!("in `{}` at {open}{help}", item.name())
    })
}

/// The verdict on the equation `item`, whose handlers respect their theories.
pub fn compare(item: &Item, prover: &Prover) -> Result<Report, Failure> {
    let (name, [left, right]) = (item.name(), sides(item)?);
    let verdict = prover.decide(left, right).expect("the sides were checked at one type");
    let (status, help) = match &verdict {
        Verdict::Equal { .. } => (Status::Done, None),
        Verdict::Distinct { .. } => (Status::False, None),
        Verdict::Unknown { obstacle, .. } => (Status::Undecided, obstacle.limit().and_then(how_to_raise)),
        _ => (Status::Undecided, None),
    };
    let text =
        format!("{name}: {verdict}\n{}", help.map_or_else(String::new, |help| format!("  Help: {help}.\n")));
    Ok(Report {
        status,
        warnings: open_types(item).map(warning).collect(),
        ..Report::new(text, verdict_json(json!({ "name": name, "verdict": verdict.word() }), &verdict))
    })
}

/// `object`, with the details of `verdict` as more fields.
pub fn verdict_json(mut object: Json, verdict: &Verdict) -> Json {
    match verdict {
        Verdict::Equal { normal_form, proof, .. } => {
            let step = |AxiomStep { axiom, reversed, result, .. }: &AxiomStep| json!({ "axiom": axiom, "reversed": reversed, "term": result.to_string() });
            object["normal_form"] = normal_form.to_string().into();
            object["canonical_forms"] = json!(proof.canonical_forms);
            object["steps"] = proof.steps.iter().map(step).collect();
        }
        Verdict::Distinct { difference, agreed, .. } | Verdict::Unknown { difference, agreed, .. } => {
            if let Verdict::Unknown { obstacle, .. } = verdict {
                object["reason"] = obstacle.to_string().into();
            }
            let agreement =
                |Agreement { model, tests, .. }: &Agreement| json!({ "model": model, "tests": tests });
            object["difference"] = difference.as_deref().map(difference_json).into();
            object["agreed"] = agreed.iter().map(agreement).collect();
            object["witness"] = verdict.witness().map(witness_json).into();
        }
        _ => {}
    }
    object
}

fn difference_json(Difference { normal_forms, paths, .. }: &Difference) -> Json {
    let side = |(term, path): (&Checked<_>, &Vec<usize>)| {
        let (text, range) = term.locate(path, 100);
        json!({ "normal_form": text, "start": range.start, "end": range.end })
    };
    normal_forms.iter().zip(paths).map(side).collect()
}

fn witness_json(Witness { model, values, results, .. }: &Witness) -> Json {
    let values: Json = values.iter().map(|(name, value)| json!({ "name": name, "value": value })).collect();
    json!({ "model": model, "values": values, "results": results })
}
