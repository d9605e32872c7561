//! A verdict as JSON.

use effcat::calculus::Checked;
use effcat::equality::{Agreement, Argument, AxiomStep, Difference, Line, Obstacle, Verdict, Witness};
use serde_json::{Value as Json, json};

/// `object`, with the details of `verdict` as more fields.
pub fn verdict_json(mut object: Json, verdict: &Verdict) -> Json {
    match verdict {
        Verdict::Equal { normal_form, proof, .. } => {
            let step = |AxiomStep { axiom, reversed, result, .. }: &AxiomStep| json!({ "axiom": axiom, "reversed": reversed, "term": result.to_string() });
            // The sides of an induction have no normal form in common.
            object["normal_form"] = proof.argument.is_none().then(|| normal_form.to_string()).into();
            object["canonical_forms"] = json!(proof.canonical_forms);
            object["steps"] = proof.steps.iter().map(step).collect();
            if let Some(Argument { method, lines, .. }) = &proof.argument {
                let line = |Line { depth, text, terms, .. }: &Line| json!({ "depth": depth, "text": text, "terms": terms });
                object["proof"] =
                    json!({ "method": method, "lines": lines.iter().map(line).collect::<Json>() });
            }
        }
        Verdict::Distinct { difference, agreed, .. } | Verdict::Unknown { difference, agreed, .. } => {
            if let Verdict::Unknown { obstacle, .. } = verdict {
                object["reason"] = obstacle.to_string().into();
                if let Obstacle::Stuck { equation, .. } = obstacle {
                    object["stuck"] = equation.as_str().into();
                }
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
