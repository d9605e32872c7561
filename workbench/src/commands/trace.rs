//! `effcat trace`

use effcat::budget::{Exhausted, spend};
use effcat::calculus::{Checked, Computation};
use serde_json::json;

use crate::failure::Failure;
use crate::options::Limits;
use crate::report::{Report, indent};

/// The default number of reduction steps.
const STEPS: u64 = 10_000;
/// The text that a trace may have in any case, and for each step that it is allowed.
const BYTES: u64 = 20 << 20;
const BYTES_PER_STEP: u64 = 2 << 10;

pub fn trace(term: &Checked<Computation>, limits: &Limits) -> Result<Report, Failure> {
    let most = limits.steps.unwrap_or(STEPS);
    let start = limits.printing().run(|| format!("{term:98}"))?;
    let (mut text, mut steps) = (indent(&start), Vec::new());
    let bytes = most.saturating_mul(BYTES_PER_STEP).max(BYTES);
    let finished = limits.exactly(bytes).run(|| {
        for step in term.reductions() {
            if steps.len() as u64 == most {
                return Err(Exhausted::Steps(most));
            }
            let result = format!("{:98}", step.result());
            spend(result.len() as u64);
            text += &format!("\n⇝ {}\n{}", step.rule(), indent(&result));
            steps.push(json!({ "rule": step.rule().to_string(), "term": result }));
        }
        Ok(())
    });
    let failure = match finished {
        Err(Exhausted::Steps(_)) => Some(Failure::LongTrace { bytes, steps: steps.len() }),
        Err(limit) | Ok(Err(limit)) => Some(limit.into()),
        Ok(Ok(())) => None,
    };
    let mut report =
        Report::new(text, json!({ "start": start, "steps": steps, "finished": failure.is_none() }));
    if let Some(failure) = failure {
        report.status = failure.status();
        report.notices.push(failure.notice());
    }
    Ok(report)
}
