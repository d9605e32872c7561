//! `effcat run`

use effcat::calculus::{Checked, Computation};
use effcat::run::{Row, RunError, Tree};
use serde_json::{Value as Json, json};

use crate::failure::Failure;
use crate::models::{ALL, AnyModel, Models};
use crate::options::Limits;
use crate::report::{Report, Status, indent, warning};

pub fn run(
    program: &Checked<Computation>,
    models: &Models,
    choice: &str,
    limits: &Limits,
) -> Result<Report, Failure> {
    let run_in = |model: &AnyModel| {
        let tree = model.run(program, limits)?;
        let report = limits.printing().run(|| {
            Report::new(
                tree.to_string(),
                json!({ "model": model.name, "type": program.ty().to_string(), "result": tree_json(&tree) }),
            )
        })?;
        Ok((tree, report))
    };
    if choice != ALL {
        return run_in(models.named(choice)?).map(|(_, report)| report);
    }
    let all = models.chosen(ALL, AnyModel::runs)?;
    Ok(compare(all.into_iter().map(|model| (model.name.as_str(), run_in(model))).collect()))
}

type Outcome = Result<(Tree, Report), Failure>;

fn compare(outcomes: Vec<(&str, Outcome)>) -> Report {
    let trees: Vec<&Tree> =
        outcomes.iter().filter_map(|(_, outcome)| Some(&outcome.as_ref().ok()?.0)).collect();
    // A model that does not satisfy the program's theories has nothing to disagree with.
    let declines = |outcome: &Outcome| matches!(outcome, Err(Failure::Model(_, RunError::Unsupported(_))));
    let declined = outcomes.iter().filter(|(_, outcome)| declines(outcome)).count();
    let (verdict, status, summary) = match outcomes.len() - trees.len() - declined {
        _ if trees.windows(2).any(|pair| pair[0] != pair[1]) => {
            ("disagree", Status::False, "The models disagree.".to_owned())
        }
        0 if declined > 0 => {
            ("agree", Status::Done, format!("The {} models that interpret it agree.", trees.len()))
        }
        0 => ("agree", Status::Done, format!("All {} models agree.", trees.len())),
        missing => {
            ("unknown", Status::Undecided, format!("{missing} of {} models gave no result.", outcomes.len()))
        }
    };
    let (mut text, mut runs, mut notices) = (String::new(), Vec::new(), Vec::new());
    for (model, outcome) in &outcomes {
        let (shown, entry) = match outcome {
            Ok((_, report)) => (report.text.as_str(), report.json.clone()),
            Err(failure) => {
                notices.push(if declines(outcome) { warning(failure) } else { failure.notice() });
                ("no result", json!({ "model": model, "errors": failure.report().json["errors"] }))
            }
        };
        let label = format!("{model}:");
        text += &if shown.contains('\n') {
            format!("{label}\n{}\n", indent(shown))
        } else {
            format!("{label:<13} {shown}\n")
        };
        runs.push(entry);
    }
    Report { status, notices, ..Report::new(text + &summary, json!({ "verdict": verdict, "runs": runs })) }
}

pub fn tree_json(tree: &Tree) -> Json {
    match tree {
        Tree::Return(value) => json!({ "kind": "return", "value": value.to_string() }),
        Tree::Perform { operation, argument, branches, complete, .. } => {
            let branches = branches
                .iter()
                .map(|(answer, next)| json!({ "answer": answer.to_string(), "then": tree_json(next) }));
            json!({
                "kind": "perform",
                "operation": &**operation,
                "argument": argument.to_string(),
                "branches": branches.collect::<Json>(),
                "complete": complete,
            })
        }
        Tree::Outcomes { collection, outcomes, complete, .. } => {
            let collection = format!("{collection:?}").to_lowercase();
            json!({ "kind": "outcomes", "collection": collection, "outcomes": outcomes.iter().map(tree_json).collect::<Json>(), "complete": complete })
        }
        Tree::Transformer { rows, complete, .. } => {
            let row = |Row { initial, last, then, .. }: &Row| json!({ "from": initial.to_string(), "to": last.as_ref().map(ToString::to_string), "then": tree_json(then) });
            json!({ "kind": "transformer", "rows": rows.iter().map(row).collect::<Json>(), "complete": complete })
        }
        _ => json!({ "kind": "cut" }),
    }
}

#[cfg(test)]
mod tests {
    use effcat::budget::Exhausted;

    use super::*;

    fn gives(n: i64) -> Outcome {
        Ok((Tree::Return(n.into()), Report::new(n.to_string(), Json::Null)))
    }

    #[test]
    fn a_disagreement_outranks_a_missing_result() {
        let missing = || ("term", Err(Exhausted::Steps(1).into()));
        let report = compare(vec![("free", gives(1)), missing(), ("cps", gives(2))]);
        assert_eq!((report.status, report.json["verdict"].as_str()), (Status::False, Some("disagree")));
        assert_eq!(compare(vec![("free", gives(1)), missing()]).status, Status::Undecided);
    }
}
