//! Trees as lists of nodes, for readers of JSON that limit nesting.

use serde_json::Value as Json;

/// Replaces each tree in a report by the list of its nodes.
pub fn flatten(json: &mut Json) {
    match json {
        Json::Array(items) => items.iter_mut().for_each(flatten),
        Json::Object(fields) => {
            for (key, field) in fields {
                if key == "result" || key == "tree" {
                    let mut nodes = Vec::new();
                    list(field, &mut nodes);
                    *field = nodes.into();
                } else {
                    flatten(field);
                }
            }
        }
        _ => {}
    }
}

/// Moves `tree` to the end of `nodes`, parents first, and leaves its position in its place.
fn list(tree: &mut Json, nodes: &mut Vec<Json>) {
    let position = nodes.len();
    let mut node = std::mem::replace(tree, position.into());
    nodes.push(Json::Null);
    for (key, field) in node.as_object_mut().into_iter().flatten() {
        for child in field.as_array_mut().into_iter().flatten() {
            list(if key == "outcomes" { child } else { &mut child["then"] }, nodes);
        }
    }
    nodes[position] = node;
}
