//! The docs point at things that exist.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| match path.extension() {
            _ if path.is_dir() => files(&path, extension),
            Some(found) if found == extension => vec![path],
            _ => Vec::new(),
        })
        .collect()
}

#[test]
fn every_link_has_a_target() {
    for page in files(Path::new("docs"), "md").into_iter().chain(["README.md".into()]) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.starts_with("https:") || page.with_file_name(target).exists(),
                "{page:?} links to {target}"
            );
        }
    }
}

#[test]
fn the_table_of_theorems_names_real_tests() {
    let sources = ["src", "tests", "examples", "models", "workbench", "cli"]
        .into_iter()
        .flat_map(|folder| files(Path::new(folder), "rs"));
    let code: String = sources.map(|path| fs::read_to_string(path).unwrap()).collect();
    let page = fs::read_to_string("docs/architecture.md").unwrap();
    let rows = page.split_once("| Paper | Code | Test |").unwrap().1.lines();
    let tests: Vec<&str> = rows
        .filter_map(|row| row.rsplit('|').nth(1))
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .collect();
    assert!(tests.len() > 20);
    for test in tests {
        assert!(code.contains(&format!("#[test]\nfn {test}()")), "there is no test called {test}");
    }
}

#[test]
fn the_code_in_the_guides_comes_from_the_examples() {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let sources = ["examples", "tests", "cli"].into_iter().flat_map(|folder| files(Path::new(folder), "rs"));
    let code: String = sources.map(|path| squeeze(&fs::read_to_string(path).unwrap())).collect();
    for (page, language) in [("models", "rust"), ("theories", "rust"), ("laws", "text")] {
        let text = fs::read_to_string(format!("docs/{page}.md")).unwrap();
        let blocks: Vec<&str> =
            text.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)).collect();
        assert!(!blocks.is_empty());
        for block in blocks {
            assert!(code.contains(&squeeze(block)), "docs/{page}.md has this, and no example does:{block}");
        }
    }
}
