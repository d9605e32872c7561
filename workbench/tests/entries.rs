//! Models that are added to the table, and what each command makes of them.

use effcat::calculus::{AnyTerm, Checked, ComputationType, Datum};
use effcat::category::Category;
use effcat::run::{Event, Run};
use effcat::set::Set;
use effcat_models::{Combinators, Free, Resumption, monads::List};
use effcat_workbench::{Answer, BadName, Entry, Options, Report, Source, Status, Workbench};

const COINS: &str = "
effect Coin { flip : unit -> bool }
def main() : bool ! Coin = flip() && flip()
theory Fair on Coin { axiom swap : bool = flip() ~ not(flip()) }";

fn coins() -> Source {
    Source::new("coins", COINS)
}

fn choosing(model: &str) -> Options {
    let mut options = Options::default();
    (options.model, options.law, options.cases) = (Some(model.to_owned()), Some("handle-op".to_owned()), 3);
    options
}

#[track_caller]
fn refused(report: &Report, words: &str) {
    assert!(
        report.status == Status::BadInput && report.notices[0].to_string().contains(words),
        "{report:#?}"
    );
    assert!(report.json["errors"][0]["message"].as_str().unwrap().contains(words));
}

/// The most flips that the closed computation `f` makes.
fn bound(model: &Set<Free>, f: &<Set<Free> as Category>::Morphism, term: &Checked<AnyTerm>) -> String {
    fn depth(event: Event) -> usize {
        let Event::Perform(_, _, resume) = event else { return 0 };
        let [heads, tails] = [true, false].map(|answer| depth(resume(&Datum::from(answer)).unwrap()));
        1 + heads.max(tails)
    }
    let ty = ComputationType { value: term.term().ty().clone(), signature: term.signature().clone() };
    format!("at most {} operations", depth(model.start(f, &ty).unwrap()))
}

fn with_cost() -> Workbench {
    Workbench::new().with(Entry::new("cost", "A bound on flips", Set::new(Free)).prints(bound)).unwrap()
}

#[test]
fn a_model_prints_its_own_denotations() {
    let (workbench, options) = (with_cost(), choosing("cost"));
    let report = workbench.denote(&coins(), "main", &options);
    assert_eq!(report.text, "at most 2 operations");
    assert_eq!(report.json["terms"][0]["type"], "bool ! Coin");
    let page = workbench.explain(&coins(), "main", &[], &options).page.unwrap();
    assert!(page.contains(">cost<") && page.contains("at most "));
}

#[test]
fn the_prompt_knows_an_added_model() {
    let mut session = with_cost().session(&Options::default());
    assert_eq!(session.load(&coins()).text, "Loaded coins: 3 declarations.");
    assert_eq!(session.completions(":model cos"), Some((7, vec!["cost".to_owned()])));
    let mut ask = |input: &str| match session.answer(input) {
        Answer::Report(report) => report,
        other => panic!("{other:?}"),
    };
    assert!(ask(":model cots").notices[0].to_string().ends_with("did you mean `cost`?"));
    ask(":model cost");
    assert_eq!(ask("main() || main()").text, "at most 4 operations");
    ask(":model all");
    assert!(ask(":denote main").text.ends_with("cost:\n  at most 2 operations\n"));
}

#[test]
fn a_command_says_what_a_model_lacks() {
    let workbench = Workbench::new().with(Entry::new("bare", "Only a model", Combinators)).unwrap();
    let options = choosing("bare");
    refused(&workbench.run(&coins(), &[], &options), "`bare` does not run programs");
    refused(&workbench.laws(&options, |_, _, _| {}), "`bare` does not compare morphisms");
    refused(&workbench.denote(&coins(), "main", &options), "`bare` neither prints denotations nor runs");
    refused(&workbench.run(&coins(), &[], &choosing("absent")), "there is no model called `absent`");
    assert_eq!(workbench.models().json["models"][8]["runs"], false);
}

#[test]
fn denote_is_suggested_only_for_a_model_that_prints() {
    let workbench = with_cost().with(Entry::new("bare", "Only a model", Combinators)).unwrap();
    let help = |model| workbench.run(&coins(), &[], &choosing(model)).json["errors"][0]["help"].clone();
    assert_eq!(help("cost"), "`effcat denote --model cost FILE main` prints its denotation");
    assert_eq!(help("bare"), "implement `Run` for it, and add it with `Entry::runs`");
}

#[test]
fn all_is_each_model_that_can() {
    let entry = |name| Entry::new(name, "", Set::new(Free));
    let entries = [
        entry("a-model-that-runs").runs(),
        entry("compares").compares(),
        entry("shy").runs().compares().only_by_name(),
    ];
    let workbench = entries.into_iter().try_fold(Workbench::new(), Workbench::with).unwrap();
    let run = workbench.run(&Source::new("one", "def main() : int = 1"), &[], &choosing("all"));
    assert!(run.text.ends_with("ticking-echo: 1\na-model-that-runs: 1\nAll 8 models agree."), "{}", run.text);
    let mut checked = Vec::new();
    let laws =
        workbench.laws(&choosing("all"), |model, done, of| checked.push(format!("{model} {done}/{of}")));
    assert_eq!(laws.status, Status::Done);
    assert_eq!(checked[6..], ["ticking-echo 1/1", "compares 1/1"]);
    assert_eq!(workbench.laws(&choosing("shy"), |_, _, _| {}).status, Status::Done);
}

#[test]
fn equiv_looks_for_witnesses_in_an_added_model() {
    // It is true and is not proved, so each model is searched.
    let source = Source::new("even", "equation e(f : int -> int, n : int) : int = f((n * n + n) % 2) ~ f(0)");
    let lists = Entry::new("lists", "", Resumption::<List>::model()).finds_witnesses();
    let report = Workbench::new().with(lists).unwrap().equiv(&source, &[], &Options::default());
    let agreed = report.json["equations"][0]["agreed"].as_array().unwrap();
    let models: Vec<_> = agreed.iter().map(|agreement| &agreement["model"]).collect();
    assert_eq!(models, ["free", "ticking", "ticking-drop", "ticking-echo", "lists"]);
    assert!(agreed[4]["tests"].as_u64().unwrap() > 0);
}

#[test]
fn a_name_is_a_new_word() {
    let error = |name: &str| Workbench::new().with(Entry::new(name, "", Combinators)).err();
    for name in ["free", "all"] {
        assert_eq!(error(name), Some(BadName::Taken(name.to_owned())));
    }
    for name in ["", "two words", "-x", "a'b"] {
        assert_eq!(error(name), Some(BadName::NotAWord(name.to_owned())));
    }
    assert_eq!(error("größe_2-b"), None);
}
