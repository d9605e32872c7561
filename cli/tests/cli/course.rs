//! The course's exercises fail, their solutions pass, and its lessons quote their programs truly.

use std::fs;

use effcat::surface::ItemKind;

use super::{line, root};

/// The name that each lesson shares with its three programs.
fn lessons() -> Vec<String> {
    let names = fs::read_dir(root().join("docs/course")).unwrap().map(|entry| entry.unwrap().file_name());
    let stems = names.filter_map(|name| Some(name.to_str()?.strip_suffix(".md")?.to_owned()));
    let lessons: Vec<String> = stems.filter(|stem| stem != "README").collect();
    assert_eq!(lessons.len(), 6);
    lessons
}

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

/// The text of each equation and theory, which a learner may not change.
fn claims(path: &str) -> Vec<String> {
    let program = effcat::surface::parse(&read(path)).unwrap();
    let fixed = program
        .items()
        .iter()
        .filter(|item| matches!(item.kind(), ItemKind::Equation { .. } | ItemKind::Theory(_)));
    fixed.map(|item| item.source().to_owned()).collect()
}

#[test]
fn each_exercise_fails_and_its_solution_passes() {
    for lesson in lessons() {
        let [exercise, solution] =
            ["exercises", "solutions"].map(|folder| format!("examples/course/{folder}/{lesson}.leff"));
        assert_eq!(claims(&exercise), claims(&solution));
        let verdicts = line(&format!("equiv --format json {exercise}"), "").json();
        let equations = verdicts["equations"].as_array().unwrap();
        assert_eq!(equations.len(), 3, "{lesson}");
        for equation in equations {
            let name = equation["name"].as_str().unwrap();
            let status = |path: &str| line(&format!("equiv {path} {name}"), "").status;
            assert_eq!((status(&exercise), status(&solution)), (1, 0), "{name} in {lesson}");
        }
        assert_eq!(line(&format!("check --strict {solution}"), "").status, 0, "{lesson}");
    }
}

#[test]
fn the_code_in_a_lesson_comes_from_its_program() {
    for lesson in lessons() {
        let path = format!("examples/course/{lesson}.leff");
        assert_eq!(line(&format!("check --strict {path}"), "").status, 0, "{lesson}");
        let program = read(&path);
        for block in read(&format!("docs/course/{lesson}.md")).split("```leff\n").skip(1) {
            let code = block.split_once("```").unwrap().0;
            assert!(program.contains(code), "{path} does not have:\n{code}");
        }
    }
}
