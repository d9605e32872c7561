//! `effcat laws`

use serde_json::json;

use crate::line;

#[test]
fn every_model_that_compares_passes() {
    let done = line("laws --cases 5 --format json", "");
    let models = done.json()["models"].as_array().unwrap().clone();
    assert!(done.status == 0 && done.err.is_empty() && models.len() >= 6, "{done:#?}");
    for model in models {
        let verdict =
            if ["cps", "term"].contains(&model["model"].as_str().unwrap()) { "proved" } else { "tested" };
        assert!(
            model["laws"]
                .as_array()
                .unwrap()
                .iter()
                .all(|law| law["verdict"] == verdict
                    || model["model"] == "cps" && law["verdict"] == "declined"),
            "{model:#}"
        );
    }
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
