//! `effcat check`

use effcat::equality::Verdict;
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use super::equiv::open_types;
use super::verdict::verdict_json;
use crate::claims::{Claim, Claims};
use crate::report::{Report, Status, warning};
use crate::subject::type_of;

pub fn check(items: &[Item], claims: &Claims, strict: bool) -> Report {
    let (mut text, mut definitions, mut respects) = (String::new(), Vec::new(), Vec::new());
    let (mut status, mut unproved) = (Status::Done, 0);
    for item in items {
        let declared = match item.kind() {
            ItemKind::Def { ty, .. } => Some(("def", ty.to_string())),
            ItemKind::Handler(handler) => Some(("handler", type_of(&handler.to_any()))),
            _ => None,
        };
        if let Some((kind, ty)) = declared {
            text += &format!("{} : {ty}\n", item.name());
            definitions.push(json!({ "name": item.name(), "kind": kind, "type": ty }));
        }
        for claim in claims.of(item).iter() {
            text += &format!("{claim}\n");
            respects.push(claim_json(claim));
            match claim.respect.verdict {
                Verdict::Equal { .. } => {}
                Verdict::Distinct { .. } => status = Status::False,
                _ => unproved += 1,
            }
        }
    }
    let mut report = Report::new(text, json!({ "definitions": definitions, "respects": respects }));
    report.status = status.max(if strict && unproved > 0 { Status::Undecided } else { Status::Done });
    report.notices.extend(items.iter().flat_map(open_types).map(warning));
    if unproved > 0 {
        let count = if unproved == 1 { "1 claim is".to_owned() } else { format!("{unproved} claims are") };
        report.notices.push(warning(format_args!("{count} unproved")));
    }
    report
}

fn claim_json(Claim { handler, respect }: &Claim) -> Json {
    let object = json!({ "handler": handler, "theory": respect.theory, "axiom": respect.axiom.name(), "verdict": respect.word() });
    verdict_json(object, &respect.verdict)
}
