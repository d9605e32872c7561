//! Generates the reference in docs/library.md from the library's source. The text above `MARK` is left alone.

use std::{env, fs};

use effcat::surface::{Item, ItemKind, Module, parse};

use crate::root;

const MARK: &str = "<!-- The rest is generated from library/ by cli/tests/cli/reference.rs. -->\n";

/// The text of the comments that `lines` start with.
fn comments<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    lines.map_while(|line| line.strip_prefix("// ")).collect()
}

/// The comment right above `item`.
fn description(module: &Module, item: &Item) -> String {
    let mut lines = comments(module.text()[..item.span().start].lines().rev());
    assert!(!lines.is_empty(), "`{}` in {} has no comment", item.name(), module.name());
    lines.reverse();
    lines.join(" ")
}

/// The row for `item`, which shows it up to the first `end`.
fn row(module: &Module, item: &Item, end: Option<&str>) -> String {
    let words = item.source().split_whitespace().take_while(|word| Some(*word) != end);
    let head: Vec<&str> = words.filter(|word| !["def", "rec"].contains(word)).collect();
    format!("| `{}` | {} |\n", head.join(" ").replace('|', "\\|"), description(module, item))
}

fn section(module: &Module) -> String {
    let (mut rows, mut laws) = (String::new(), String::new());
    for item in parse(module.text()).unwrap().items() {
        match item.kind() {
            ItemKind::Type(_) if item.source() == format!("type {}", item.name()) => {}
            ItemKind::Type(_) | ItemKind::Effect(_) => rows += &row(module, item, None),
            ItemKind::Theory(_) => {
                rows += &row(module, item, Some("{"));
                laws += &format!("{}\n", item.source());
            }
            ItemKind::Equation { .. } => laws += &format!("{}\n", item.source()),
            _ => rows += &row(module, item, Some("=")),
        }
    }
    let mut text = format!("\n## {}\n\n{}", module.name(), comments(module.text().lines()).join(" "));
    for import in module.text().lines().filter_map(|line| line.strip_prefix("import ")) {
        text += &format!(" It brings [{import}](#{import}) with it.");
    }
    text += &format!("\n\n| Declaration | Meaning |\n| --- | --- |\n{rows}");
    if !laws.is_empty() {
        text += &format!("\n```leff\n{laws}```\n");
    }
    text
}

#[test]
fn the_reference_of_the_library_is_up_to_date() {
    let path = root().join("docs/library.md");
    let page = fs::read_to_string(&path).unwrap();
    let (introduction, _) = page.split_once(MARK).expect("the page has lost its mark");
    let sections: String = Module::standard().map(|module| section(&module)).collect();
    let fresh = format!("{introduction}{MARK}{sections}");
    if env::var_os("EFFCAT_REGENERATE").is_some() {
        fs::write(path, fresh).unwrap();
    } else {
        assert!(
            page == fresh,
            "docs/library.md is stale: run `EFFCAT_REGENERATE=1 cargo test --test cli reference`"
        );
    }
}
