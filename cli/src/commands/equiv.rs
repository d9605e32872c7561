//! `effcat equiv`

use effcat::calculus::{Checked, Computation};
use effcat::equality::{Agreement, Difference, Obstacle, Prover, Verdict, Witness};
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use super::terms::{NORMALISING, wrong_kind};
use crate::arguments::Limits;
use crate::failure::{Failure, how_to_raise};
use crate::file::File;
use crate::report::{Report, Status};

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

pub fn equiv(file: &File, names: &[String], seed: u64, limits: &Limits) -> Result<Report, Failure> {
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
    let equations = chosen
        .into_iter()
        .map(|item| Ok((item.name(), sides(item)?)))
        .collect::<Result<Vec<_>, Failure>>()?;
    Ok(decide(&equations, &prover(seed, limits)))
}

pub fn decide(equations: &[(&str, [&Checked<Computation>; 2])], prover: &Prover) -> Report {
    let (mut text, mut entries, mut status) = (String::new(), Vec::new(), Status::Done);
    for (name, [left, right]) in equations {
        let verdict = prover.decide(left, right).expect("the sides were checked at one type");
        text += &format!("{name}: {verdict}\n");
        if let Verdict::Unknown { obstacle: Obstacle::Exhausted(limit), .. } = &verdict
            && let Some(help) = how_to_raise(*limit)
        {
            text += &format!("  Help: {help}.\n");
        }
        status = status.max(match verdict {
            Verdict::Equal { .. } => Status::Done,
            Verdict::Distinct { .. } => Status::False,
            _ => Status::Undecided,
        });
        entries.push(verdict_json(json!({ "name": name, "verdict": verdict.word() }), &verdict));
    }
    Report { status, ..Report::new(text, json!({ "equations": entries })) }
}

/// `object`, with the details of `verdict` as more fields.
pub fn verdict_json(mut object: Json, verdict: &Verdict) -> Json {
    match verdict {
        Verdict::Equal { normal_form, .. } => object["normal_form"] = normal_form.to_string().into(),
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
