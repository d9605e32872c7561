//! The command keeps the exit statuses and the JSON shapes that `.ci/record` saw of each release.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value as Json, json};

/// The fields whose values say which other fields an object has, or what they mean.
const TAGS: [&str; 3] = ["kind", "verdict", "collection"];

/// Fails, with the place, unless a reader of `old` can read `new`: it may only have more fields.
fn keeps(old: &Json, new: &Json, path: &str) -> Result<(), String> {
    match (old, new) {
        (Json::Object(old), Json::Object(new)) => {
            for (name, old) in old {
                let path = format!("{path}.{name}");
                let new = new.get(name).ok_or_else(|| format!("{path} is gone"))?;
                if TAGS.contains(&name.as_str()) && old != new {
                    return Err(format!("{path} was {old}, and is {new}"));
                }
                keeps(old, new, &path)?;
            }
            Ok(())
        }
        (Json::Array(old), Json::Array(new)) => keeps_items(old, new, &format!("{path}[]")),
        // A released `help` is text or null, and a message may gain one.
        (Json::Null, Json::String(_)) if path.ends_with(".help") => Ok(()),
        (Json::Number(a), Json::Number(b)) if a.is_f64() == b.is_f64() => Ok(()),
        (Json::Null, Json::Null) | (Json::Bool(_), Json::Bool(_)) | (Json::String(_), Json::String(_)) => {
            Ok(())
        }
        _ => Err(format!("{path} was {old}, and is {new}")),
    }
}

/// An array may change in length. Each old shape must still occur, and each new item must have an old shape.
fn keeps_items(old: &[Json], new: &[Json], path: &str) -> Result<(), String> {
    if old.is_empty() {
        return Ok(());
    }
    for old in old {
        any(new.iter().map(|new| keeps(old, new, path)), path)?;
    }
    for new in new {
        any(old.iter().map(|old| keeps(old, new, path)), path)?;
    }
    Ok(())
}

/// Succeeds if one of `attempts` does, and otherwise gives their reasons.
fn any(attempts: impl Iterator<Item = Result<(), String>>, path: &str) -> Result<(), String> {
    let mut reasons = Vec::new();
    for attempt in attempts {
        match attempt {
            Ok(()) => return Ok(()),
            Err(reason) if reasons.contains(&reason) => {}
            Err(reason) => reasons.push(reason),
        }
    }
    Err(if reasons.is_empty() { format!("{path} is empty") } else { reasons.join(", or ") })
}

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The status and the output of `command`, which may end in `< FILE`.
fn effcat(folder: &Path, format: &str, command: &str) -> (String, String) {
    let (arguments, input) = match command.split_once(" < ") {
        Some((arguments, file)) => (arguments, File::open(folder.join(file)).unwrap().into()),
        None => (command, Stdio::null()),
    };
    let output = Command::new(env!("CARGO_BIN_EXE_effcat"))
        .args(["--format", format])
        .args(arguments.split(' '))
        .env_remove("EFFCAT_SEED")
        .current_dir(folder)
        .stdin(input)
        .output()
        .unwrap();
    (output.status.code().expect("killed").to_string(), String::from_utf8(output.stdout).unwrap())
}

/// A command prints one object, and the prompt one for each input.
fn objects(text: &str) -> Result<Vec<Json>, String> {
    let objects: Result<_, _> = serde_json::Deserializer::from_str(text).into_iter().collect();
    objects.map_err(|error| format!("the output is not JSON: {error}"))
}

fn replay(folder: &Path, [command, text_status, json_status, json]: [&str; 4]) -> Result<(), String> {
    let (with_text, _) = effcat(folder, "text", command);
    let (with_json, output) = effcat(folder, "json", command);
    if with_text != text_status || with_json != json_status {
        return Err(format!(
            "the statuses were {text_status} and {json_status}, and are {with_text} and {with_json}"
        ));
    }
    let (old, new) = (objects(json)?, objects(&output)?);
    if !old.is_empty() && old.len() != new.len() {
        return Err(format!("there were {} objects, and are {}", old.len(), new.len()));
    }
    old.iter().zip(&new).try_for_each(|(old, new)| keeps(old, new, ""))
}

#[test]
fn released_statuses_and_shapes_are_kept() {
    let scratch = tempfile::tempdir().unwrap();
    for file in fs::read_dir(path("tests/released/inputs")).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), scratch.path().join(file.file_name())).unwrap();
    }
    let (releases, mut broken) = (fs::read_to_string(path("../.ci/releases")).unwrap(), Vec::new());
    assert!(!releases.is_empty());
    for commit in releases.lines() {
        let recording = fs::read_to_string(path(&format!("tests/released/{commit}.tsv"))).unwrap_or_default();
        assert!(!recording.is_empty(), "{commit} has no recording: make one with .ci/record");
        for line in recording.lines() {
            let fields: [&str; 4] = line.split('\t').collect::<Vec<_>>().try_into().unwrap();
            if let Err(reason) = replay(scratch.path(), fields) {
                broken.push(format!("since {commit}, `{}`: {reason}", fields[0]));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn only_additions_keep_a_shape() {
    let old = json!({ "laws": [{ "verdict": "tested", "cases": 2 }] });
    let with = |laws: Json| keeps(&old, &json!({ "laws": laws, "more": true }), "");
    let tested = json!({ "verdict": "tested", "cases": 9, "more": null });
    assert_eq!(with(json!([tested, tested])), Ok(()));
    for (laws, reason) in [
        (json!([{ "verdict": "tested" }]), ".laws[].cases is gone"),
        (json!([tested, { "verdict": "tested" }]), ".laws[].cases is gone"),
        (json!([{ "verdict": "tested", "cases": "2" }]), r#".laws[].cases was 2, and is "2""#),
        (json!([{ "verdict": "tested", "cases": 2.5 }]), ".laws[].cases was 2, and is 2.5"),
        (json!([{ "verdict": "tested", "cases": null }]), ".laws[].cases was 2, and is null"),
        (json!([{ "verdict": "tried", "cases": 2 }]), r#".laws[].verdict was "tested", and is "tried""#),
        (json!([]), ".laws[] is empty"),
    ] {
        assert_eq!(with(laws), Err(reason.to_owned()));
    }
}
