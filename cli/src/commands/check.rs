//! `effcat check`

use effcat::surface::ItemKind;
use serde_json::json;

use super::terms::type_of;
use crate::file::File;
use crate::report::Report;

pub fn check(file: &File) -> Report {
    let (mut text, mut definitions) = (String::new(), Vec::new());
    for item in file.program.items() {
        let (kind, ty) = match item.kind() {
            ItemKind::Def { ty, .. } => ("def", ty.to_string()),
            ItemKind::Handler(handler) => ("handler", type_of(&handler.to_any())),
            _ => continue,
        };
        text += &format!("{} : {ty}\n", item.name());
        definitions.push(json!({ "name": item.name(), "kind": kind, "type": ty }));
    }
    Report::new(text, json!({ "definitions": definitions }))
}
