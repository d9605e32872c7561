//! `effcat check`

use effcat::equality::Verdict;
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use super::question::Asked;
use super::verdict::verdict_json;
use crate::claims::{Claim, Claims, Question};
use crate::report::{Report, Status, warning};
use crate::subject::{doubts, type_of};

pub fn check(items: &[Item], claims: &Claims, asked: Asked, strict: bool) -> Report {
    let (mut text, mut definitions, mut respects) = (String::new(), Vec::new(), Vec::new());
    let (mut status, mut unproved) = (Status::Done, 0);
    for item in items {
        let declared = match item.kind() {
            ItemKind::Def { ty, .. } => Some(("def", ty.to_string())),
            ItemKind::Handler(handler) => Some(("handler", type_of(&handler.to_any()))),
            _ => None,
        };
        if let Some((kind, ty)) = declared {
            text += &format!("{}{} : {ty}\n", item.name(), parameters(item));
            definitions.push(json!({ "name": item.name(), "kind": kind, "type": ty }));
        }
        for (position, claim) in claims.of(item, asked.question).iter().enumerate() {
            let (name, respect) = (claim.name(), &claim.respect);
            let mut line =
                if asked.proof { format!("{name}: {respect:#}") } else { format!("{name}: {respect}") };
            let mut json = claim_json(claim);
            if asked.question == Question::Derivable && claim.is_unproved() {
                let free = &claims.of(item, Question::Free)[position].respect;
                line = asked.with_other_answer(&line, &respect.verdict, &free.verdict);
                json["free"] = verdict_json(json!({ "verdict": free.word() }), &free.verdict);
            }
            text += &(line + "\n");
            respects.push(json);
            match claim.respect.verdict {
                Verdict::Equal { .. } => {}
                Verdict::Distinct { .. } => status = Status::False,
                _ => unproved += 1,
            }
        }
    }
    let mut report = Report::new(text, json!({ "definitions": definitions, "respects": respects }));
    report.status = status.max(if strict && unproved > 0 { Status::Undecided } else { Status::Done });
    report.notices.extend(items.iter().flat_map(doubts).map(warning));
    if unproved > 0 {
        let count = if unproved == 1 { "1 claim is".to_owned() } else { format!("{unproved} claims are") };
        report.notices.push(warning(format_args!("{count} unproved")));
    }
    report
}

/// `(x : A, …)`, if `item` is a handler that has parameters.
fn parameters(item: &Item) -> String {
    let ItemKind::Handler(handler) = item.kind() else { return String::new() };
    let all: Vec<String> = handler.context().iter().map(|x| format!("{} : {}", x.name(), x.ty())).collect();
    if all.is_empty() { String::new() } else { format!("({})", all.join(", ")) }
}

fn claim_json(Claim { handler, respect }: &Claim) -> Json {
    let object = json!({ "handler": handler, "theory": respect.theory, "axiom": respect.axiom.name(), "verdict": respect.word() });
    verdict_json(object, &respect.verdict)
}
