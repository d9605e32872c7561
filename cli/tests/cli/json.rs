//! What `--format` promises to a program that reads the output.

use serde_json::{Value as Json, json};

use crate::line;

#[test]
fn a_usage_error_is_json() {
    for (arguments, words) in [
        ("--format json run", "<FILE>"),
        ("run --format=json --modle free -", "--modle"),
        ("run --steps many --format flat-json -", "many"),
        ("rnu --format json", "rnu"),
        ("--format json", "subcommand"),
    ] {
        let done = line(arguments, "");
        done.fails(2, &[words]);
        let error = &done.json()["errors"][0];
        assert!(error["message"].as_str().unwrap().contains(words) && error["help"].is_string(), "{done:#?}");
    }
    for arguments in ["run", "run --format yaml -", "core -- --format json more"] {
        let done = line(arguments, "");
        assert_eq!((done.status, done.out.as_str()), (2, ""));
    }
    let help = line("--format json --help", "");
    assert!(help.status == 0 && help.out.contains("Usage:"));
}

/// The nested tree whose root is at `position` of a flat one.
fn nested(nodes: &Json, position: &Json) -> Json {
    let mut node = nodes[position.as_u64().unwrap() as usize].clone();
    for (list, key) in [("branches", "/then"), ("rows", "/then"), ("outcomes", "")] {
        for child in node.get_mut(list).and_then(Json::as_array_mut).into_iter().flatten() {
            let place = child.pointer_mut(key).unwrap();
            *place = nested(nodes, place);
        }
    }
    node
}

#[test]
fn a_flat_tree_says_what_the_nested_one_does() {
    for (arguments, pointer) in [
        ("denote --model free examples/choice.leff coins", "/terms/0/table/0/tree"),
        ("denote --model free examples/state.leff next", "/terms/0/table/0/tree"),
        ("run examples/nondeterminism.leff", "/result"),
        ("run --model all examples/state.leff", "/runs/2/result"),
        ("run -", "/result"),
    ] {
        let reader = "effect Ask { ask : unit -> bool }
            theory Reader on Ask {
              axiom discard : unit = let _ = ask() in () ~ ()
              axiom duplicate : bool * bool = (ask(), ask()) ~ let x = ask() in (x, x)
            }
            def main() : bool ! Ask / Reader = not(ask())";
        let [usual, flat] = ["json", "flat-json"].map(|format| {
            line(&format!("{arguments} --format {format}"), reader).json().pointer(pointer).unwrap().clone()
        });
        assert_eq!(nested(&flat, &json!(0)), usual);
    }
}

#[test]
fn the_deepest_tree_is_read_when_it_is_flat() {
    let source = "effect E { tick : unit -> unit } def rec main() : unit ! E = tick(); main()";
    let nodes = line("run --format flat-json -", source).json()["result"].take();
    assert_eq!((&nodes[199]["branches"][0]["then"], &nodes[200]), (&json!(200), &json!({ "kind": "cut" })));
}
