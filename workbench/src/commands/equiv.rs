//! `effcat equiv`

use std::collections::HashSet;

use effcat::calculus::{Checked, Computation};
use effcat::equality::Verdict;
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use super::question::Asked;
use super::verdict::verdict_json;
use crate::claims::{Claims, Question};
use crate::failure::{Failure, how_to_raise};
use crate::file::File;
use crate::models::FREE;
use crate::report::{Report, Status, indent, warning};
use crate::subject::doubts;
use crate::subject::wrong_kind;

pub fn sides(item: &Item) -> Result<[&Checked<Computation>; 2], Failure> {
    if let ItemKind::Equation { left, right, .. } = item.kind() {
        Ok([left, right])
    } else {
        Err(wrong_kind(item, "an equation"))
    }
}

pub fn equiv(file: &File, names: &[String], claims: &Claims, asked: Asked) -> Result<Report, Failure> {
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
    let (mut all, mut entries, mut said) = (Report::new("", Json::Null), Vec::new(), HashSet::new());
    for item in chosen {
        let Report { text, json, status, notices, .. } = decide(item, claims, asked)?;
        all.text += &text;
        all.status = all.status.max(status);
        all.notices.extend(notices.into_iter().filter(|notice| said.insert(notice.to_string())));
        entries.push(json);
    }
    Ok(Report { json: json!({ "equations": entries }), ..all })
}

fn decide(item: &Item, claims: &Claims, asked: Asked) -> Result<Report, Failure> {
    let name = item.name();
    let warnings = match claims.require(item, asked.question) {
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
    let report = compare(item, claims, asked)?;
    Ok(Report { notices: [warnings, report.notices].concat(), ..report })
}

/// The verdict on the equation `item`, whose handlers respect their theories.
pub fn compare(item: &Item, claims: &Claims, asked: Asked) -> Result<Report, Failure> {
    let (name, verdict) = (item.name(), answer(item, claims, asked.question)?);
    let (status, mut help) = match &verdict {
        Verdict::Equal { .. } => (Status::Done, None),
        Verdict::Distinct { .. } => (Status::False, None),
        Verdict::Unknown { obstacle, .. } => (Status::Undecided, obstacle.limit().and_then(how_to_raise)),
        _ => (Status::Undecided, None),
    };
    let mut text = if asked.proof { format!("{name}: {verdict:#}") } else { format!("{name}: {verdict}") };
    let mut json = verdict_json(json!({ "name": name, "verdict": verdict.word() }), &verdict);
    if asked.question == Question::Derivable && !verdict.is_equal() {
        let free = also_free(item, claims, &verdict)?;
        text = asked.with_other_answer(&text, &verdict, &free);
        help = help.filter(|_| !free.is_equal() && !free.is_distinct());
        json["free"] = verdict_json(json!({ "verdict": free.word() }), &free);
    }
    text += &help.map_or_else(|| "\n".to_owned(), |help| format!("\n  Help: {help}.\n"));
    Ok(Report { status, notices: doubts(item).map(warning).collect(), ..Report::new(text, json) })
}

/// The answer to one `question` about the equation `item`.
pub fn answer(item: &Item, claims: &Claims, question: Question) -> Result<Verdict, Failure> {
    let [left, right] = sides(item)?;
    let verdict = match question {
        Question::Derivable => claims.prover().decide(left, right),
        Question::Free => claims.free_prover(item).decide(left, right),
    };
    Ok(verdict.expect("the sides were checked at one type"))
}

/// The verdict in the free model, which the verdict on whether `item` is `derivable` may have given already.
fn also_free(item: &Item, claims: &Claims, derivable: &Verdict) -> Result<Verdict, Failure> {
    if derivable.is_equal() || derivable.witness().is_some_and(|witness| witness.model == FREE) {
        Ok(derivable.clone())
    } else if derivable.is_distinct() {
        // The question that was asked has its answer, which should not wait long for this one.
        let [left, right] = sides(item)?;
        Ok(claims.free_prover(item).brief().decide(left, right).expect("the sides were checked at one type"))
    } else {
        answer(item, claims, Question::Free)
    }
}
