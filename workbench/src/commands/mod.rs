//! The commands, on what has been elaborated. Each makes a [`Report`].

pub mod check;
pub mod denote;
pub mod equiv;
pub mod laws;
pub mod question;
pub mod run;
pub mod terms;
pub mod trace;
mod verdict;

use serde_json::json;

use crate::models::Models;
use crate::report::Report;

pub fn models(models: &Models) -> Report {
    let (mut text, mut entries) = (String::new(), Vec::new());
    for model in models.iter() {
        text += &format!("{:<13} {}\n", model.name, model.description);
        entries.push(json!({ "name": model.name, "description": model.description, "runs": model.runs() }));
    }
    Report::new(text, json!({ "models": entries }))
}
