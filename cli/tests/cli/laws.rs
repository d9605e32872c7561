//! `effcat laws`

use serde_json::json;

use crate::line;

#[test]
fn every_model_that_compares_passes() {
    let done = line("laws --cases 5 --format json", "");
    let models = done.json()["models"].as_array().unwrap().clone();
    assert!(done.status == 0 && done.err.is_empty() && models.len() >= 6, "{done:#?}");
    for model in models {
        let name = model["model"].as_str().unwrap();
        for law in model["laws"].as_array().unwrap() {
            let begins = |prefix| law["name"].as_str().unwrap().starts_with(prefix);
            let provable = ["cps", "term"].contains(&name) && !begins("primitive-");
            let fits = match law["verdict"].as_str().unwrap() {
                "proved" => provable,
                "tested" => !provable,
                "default" => begins("provided-"),
                verdict => verdict == "declined" && name == "cps",
            };
            assert!(fits, "{name}: {law:#}");
        }
    }
}

#[test]
fn a_method_that_is_not_overridden_passes_as_a_default() {
    line("laws --model term --law provided-map", "")
        .prints("provided-map: default, not overridden\nterm: 1 default (seed 0)");
    let law = json!({ "name": "provided-map", "statement": "T(f) = (η ∘ f)*", "verdict": "default" });
    assert_eq!(
        line("laws -m term --law provided-map --format json", "").json()["models"][0]["laws"],
        json!([law])
    );
}

#[test]
fn a_law_a_seed_and_a_count_can_be_chosen() {
    line("laws --model free --law handle-op --seed 9 --cases 7", "")
        .prints("handle-op: tested, 7 cases\nfree: 1 tested (seed 9)");
    let law = json!({ "name": "handle-unit", "statement": "handle ∘ (id × η) = π₂", "verdict": "tested", "cases": 2 });
    assert_eq!(
        line("laws -m ticking --law handle-unit --cases 2 --format json", "").json()["models"][0]["laws"],
        json!([law])
    );
    line("laws --law handle-ops", "").fails(2, &["handle-ops", "handle-mult"]);
    line("laws --cases 0", "").fails(2, &["--cases"]);
}

#[test]
fn what_cannot_be_compared_is_undecided() {
    let done = line("laws --model combinators --law handle-unit", "");
    assert!(done.status == 3 && done.out.starts_with("handle-unit: unknown"), "{done:#?}");
}

#[test]
fn one_model_runs_against_another() {
    let done = line("laws --model cps --against free --cases 5 --format json", "");
    let json = done.json();
    let laws = json["models"][0]["laws"].as_array().unwrap();
    assert!(done.status == 0 && json["against"] == "free" && laws.len() == 4, "{done:#?}");
    assert!(laws.iter().all(|law| law["verdict"] == "tested" && law["cases"] == 5), "{done:#?}");

    let done = line("laws --against free --law programs-pure --cases 2", "");
    assert!(done.out.contains("machine against free: 1 tested") && !done.out.contains("free against"));
}

#[test]
fn only_two_different_models_that_run_can_be_compared() {
    line("laws --model free --against free", "").fails(2, &["against itself"]);
    line("laws --model free --against combinators", "").fails(2, &["does not run"]);
    line("laws --model combinators --against free", "").fails(2, &["does not run"]);
    line("laws --against all", "").fails(2, &["--against"]);
    line("laws --against free -o page.html", "").fails(2, &["cannot be used with"]);
    line("laws --against free --law handle-op", "").fails(2, &["programs-pure"]);
}
