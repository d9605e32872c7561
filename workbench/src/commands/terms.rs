//! `effcat core` and `effcat normalize`

use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked};
use serde_json::{Value as Json, json};

use crate::failure::Failure;
use crate::options::Limits;
use crate::report::Report;
use crate::subject::{Subject, type_of};

pub fn core(subject: &Subject, limits: &Limits) -> Result<Report, Failure> {
    subject.report(|term| show(term, limits))
}

pub fn normalize(subject: &Subject, limits: &Limits) -> Result<Report, Failure> {
    subject.report(|term| {
        show(&effcat::equality::normalize(term, &limits.budget(Budget::DEFAULT_STEPS))?, limits)
    })
}

fn show(term: &Checked<AnyTerm>, limits: &Limits) -> Result<(String, Json), Failure> {
    Ok(limits.printing().run(|| {
        let variable = |(name, x): (String, &effcat::calculus::Variable)| json!({ "name": name, "type": x.ty().to_string() });
        let context: Json = term.context_names().into_iter().zip(term.context()).map(variable).collect();
        let text = term.to_string();
        (text.clone(), json!({ "context": context, "type": type_of(term), "term": text }))
    })?)
}
