//! `effcat trace`

use effcat::budget::Exhausted;
use effcat::calculus::{Checked, Computation};
use serde_json::json;

use super::terms::PRINTING;
use crate::arguments::Limits;
use crate::failure::Failure;
use crate::report::{Report, indent};

/// The default number of reduction steps, and the work of finding and printing one, on average.
const STEPS: u64 = 10_000;
const WORK_PER_STEP: u64 = 2_000;

pub fn trace(term: &Checked<Computation>, limits: &Limits) -> Result<Report, Failure> {
    let most = limits.steps.unwrap_or(STEPS);
    let start = limits.exactly(PRINTING).run(|| format!("{term:98}"))?;
    let (mut text, mut steps) = (indent(&start), Vec::new());
    let finished = limits.exactly(most.max(STEPS).saturating_mul(WORK_PER_STEP)).run(|| {
        for step in term.reductions() {
            if steps.len() as u64 == most {
                return Err(Exhausted::Steps(most));
            }
            let result = format!("{:98}", step.result());
            text += &format!("\n⇝ {}\n{}", step.rule(), indent(&result));
            steps.push(json!({ "rule": step.rule().to_string(), "term": result }));
        }
        Ok(())
    });
    let failure = match finished {
        Err(Exhausted::Steps(_)) => Some(Failure::LongTrace(steps.len())),
        Err(limit) | Ok(Err(limit)) => Some(limit.into()),
        Ok(Ok(())) => None,
    };
    let mut report =
        Report::new(text, json!({ "start": start, "steps": steps, "finished": failure.is_none() }));
    if let Some(failure) = failure {
        report.status = failure.status();
        report.warnings.push(failure.render());
    }
    Ok(report)
}
