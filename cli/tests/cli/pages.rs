//! `effcat explain` and `effcat laws -o`. How the pages look is checked in a browser, by `.ci/pages.py`.

use std::fs;

use crate::effcat;

/// The page that `arguments` write, in the format of `extension`.
#[track_caller]
fn page(arguments: &str, extension: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("page.{extension}"));
    let arguments: Vec<&str> = arguments.split(' ').chain(["-o", path.to_str().unwrap()]).collect();
    effcat(&arguments, input).fails(0, &[]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    fs::read_to_string(path).unwrap()
}

#[track_caller]
fn has(page: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert!(page.contains(piece), "the page lacks {piece}"));
}

#[test]
fn a_definition_has_every_section() {
    let html = page("explain examples/choice.leff main", "html", "");
    has(
        &html,
        &[
            "Core term",
            "Typing derivation",
            "Handle-Op",
            "<mark>",
            "<math>",
            ">cps<",
            "Λβ",
            "return 22</text>",
        ],
    );
    assert_eq!(html.matches("<svg class=\"tree\"").count(), 4);
    assert!(!html.contains("http"));
    has(
        &page("explain examples/choice.leff main", "tex", ""),
        &["\\inferrule*[right=Handle,", "\\leadsto", "\\llbracket", "tikzpicture"],
    );
}

#[test]
fn arguments_or_samples_close_a_definition() {
    let source = "def f(n : int) : int = n * 11 \n def g(h : int -> int) : int = h(1 + 1)";
    has(&page("explain - f", "html", source), &["n = 2", "return 22"]);
    has(&page("explain - f -3", "html", source), &["return -33"]);
    has(&page("explain - g", "html", source), &["parameters stay unknown", "h(2)"]);
}

#[test]
fn equations_and_handlers_show_their_verdicts() {
    has(
        &page("explain examples/equations.leff call_twice", "html", ""),
        &["<mark>f()</mark>", ">distinct<", "Witness, run in the free model"],
    );
    has(&page("explain examples/meter.leff refund", "html", ""), &[">equal<", "= by add"]);
    has(
        &page("explain examples/nondeterminism.leff first", "html", ""),
        &["first respects commutative", ">violated<", ">proved<"],
    );
}

#[test]
fn a_proof_in_the_free_model_is_set_out_by_cases() {
    let html = page("explain examples/proofs.leff forward", "html", "");
    has(
        &html,
        &[">distinct<", "In the free model", ">equal<", "by induction on m", "the induction hypothesis"],
    );
    assert_eq!(html.matches("class=\"case\"").count(), 2);
    let tex = page("explain examples/proofs.leff forward", "tex", "");
    has(&tex, &["In the free model", "the induction hypothesis"]);
    assert_eq!(tex.matches("{\\bfseries Case ").count(), 2);
    has(
        &page("explain examples/cell.leff threaded", "html", ""),
        &["threaded respects get_put, in the free model"],
    );
    has(
        &page("explain examples/equations.leff square", "html", ""),
        &["In the free model", "The search stuck"],
    );
}

#[test]
fn what_is_large_or_endless_is_cut_off_visibly() {
    has(
        &page("explain tests/pages/endless.leff main", "html", ""),
        &["cut off after 200 steps", "class=\"edge cut\""],
    );
    let long = format!("def main() : int = let x = 0 in {} x", "let x = x + 1 in ".repeat(1500));
    let html = page("explain - main", "html", &long);
    has(&html, &["more lines", "derivation is cut off", "nearest the root"]);
    assert!(html.len() < 2 << 20);
}

#[test]
fn names_and_strings_stay_text() {
    let html = page("explain tests/pages/hostile.leff main_1", "html", "");
    assert_eq!((html.matches("<script").count(), html.contains("<img")), (1, false));
    has(&html, &["&lt;script&gt;", "出力"]);
    let tex = page("explain tests/pages/hostile.leff main_1", "tex", "");
    assert_eq!(
        (tex.matches("\\end{document}").count(), tex.contains("\\input"), tex.contains("^^")),
        (1, false, false)
    );
}

#[test]
fn the_laws_are_diagrams_with_results() {
    let html = page("laws --model term", "html", "");
    let first = ["handle-unit", "handle-mult", "handle-op", "category-"]
        .map(|name| html.find(&format!("<h3>{name}")).unwrap());
    assert!(first.is_sorted());
    assert_eq!((html.matches("class=\"diagram\"").count(), html.matches("term: proved").count()), (55, 64));
    assert_eq!(
        page("laws --model free --law handle-op --cases 3", "tex", "").matches("\\begin{tikzcd}").count(),
        1
    );
}

#[test]
fn a_failure_leaves_the_old_page() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let explain =
        |name: &str, output: &str| effcat(&["explain", "examples/state.leff", name, "-o", output], "");
    fs::write(path("old.html"), "old").unwrap();
    explain("missing", &path("old.html")).fails(2, &["missing"]);

    let mut permissions = fs::metadata(path("old.html")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path("old.html"), permissions).unwrap();
    explain("main", &path("old.html")).fails(2, &["cannot write", "old.html"]);
    explain("main", &path("nowhere/new.html")).fails(2, &["cannot write", "nowhere", "no directory"]);
    explain("main", &path("page.pdf")).fails(2, &[".html", ".tex"]);
    assert_eq!(
        (fs::read_to_string(path("old.html")).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
        ("old", 1)
    );
}
