//! What a report says of a failure.

use effcat::calculus::{Computation, Datum, Operation, Signature, Theory, Type, Value, Variable};
use effcat::compare::Compare;
use effcat::laws::{self, Outcome};
use effcat::set::Set;
use effcat::theories::monoid;
use effcat_models::monads::List;

use crate::broken_categories::Flaw::{Constant, CrossedArms, NoQuotient};
use crate::broken_trees::Flaw::{CountingBind, Panicking, WrongClause};

#[track_caller]
fn says(model: &impl Compare, law: &str, parts: &[&str]) {
    let text = laws::model(model).only(law).seed(0).check().to_string();
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_failure_has_its_arity_and_its_objects() {
    let expected = "\
coproduct-beta: failed
  law:   [f, g] ∘ (id × ι₂) = g
  with:  arity = 3
         left side = [f, g, h] ∘ (id × ι₁)
         right side = f
         types = f : X × Y → T_S W, h : X × Y → T_S W, x : X, y : Y, result : T_S W
         X = int
         Y = int
         W = int
         S = {}
";
    says(&CrossedArms, "coproduct-beta", &[expected]);
    says(&Constant("projection"), "product-eta", &["arity = 1", "left side = ⟨π₁ ∘ f⟩"]);
    says(&Set::new(WrongClause), "handle-op", &["op = left", "result : T_S′ X"]);
}

#[test]
fn a_model_that_breaks_a_theory_is_told_which_axiom() {
    says(&NoQuotient, "state-axioms", &["axiom = get_put: let x = get() in put(x) ~ return ()"]);
    says(&NoQuotient, "monoid-axioms", &["axiom = associative: if choose() then (if choose() then"]);
    says(&Constant("handle"), "monoid-handle-op", &["op = choose", "h = "]);
}

#[test]
fn a_monad_that_breaks_a_theory_is_shown_the_axioms_own_results() {
    let answers = [true, true, false].map(Datum::from);
    let skewed = move |op: &str, _: Datum| if op == "choose" { answers.to_vec() } else { Vec::new() };
    let report = laws::operations::<List>(&monoid("choose", "fail"), skewed).seed(0).check();
    let expected = "\
associative: failed
  law:   if choose() then (if choose() then return A else return B) else return C
         ~ if choose() then return A else (if choose() then return B else return C)
  left:  [A, A, B, A, A, B, C]
  right: [A, A, B, B, C]
left_unit: tested, 200 cases
right_unit: failed
  law:   if choose() then return () else fail() ~ return ()
  left:  [(), ()]
  right: [()]
";
    assert!(report.to_string().starts_with(expected), "{report}");
}

#[test]
fn a_function_inside_a_value_has_brackets() {
    let clauses = "h = (<never called>, (fun (0, k1) -> return 0), (fun (0, k1) -> return 1))";
    says(&Set::new(WrongClause), "handle-op", &[clauses]);
    let table = "g = fun { 0 -> (fun _ -> return 1) | 1 -> (fun _ -> return 0) }";
    says(&Constant("curry"), "exponential-eta", &[table]);
}

#[test]
fn failures_with_one_cause_print_as_one() {
    for (flaw, how) in
        [(CountingBind, "on the same structure"), (Panicking, "with a panic in the same place")]
    {
        let report = laws::model(&Set::new(flaw)).seed(0).cases(10).check();
        let (text, failed) = (report.to_string(), report.failed());
        assert!(failed.len() > 10 && text.matches(": failed\n").count() == 1, "{text}");
        assert!(text.contains(&format!("also:  {} more failed {how}", failed.len() - 1)), "{text}");
        assert!(failed.iter().all(|name| text.contains(name)), "{text}");
        assert!(!text.contains("handle-op: failed"), "{text}");
        let handle = report.findings().iter().find(|finding| finding.name == "handle-op").unwrap();
        assert!(matches!(&handle.outcome, Outcome::Failed(found) if !found.inputs.is_empty()));
    }
}

#[test]
fn failures_of_unrelated_structure_print_apart() {
    let (first, second) = (Constant("handle"), CrossedArms);
    let text = laws::model(&first).and(laws::model(&second)).seed(0).cases(30).check().to_string();
    assert!(text.contains("handle-unit: failed") && text.contains("coproduct-beta: failed"), "{text}");
}

#[cfg(feature = "parser")]
#[test]
fn an_axiom_can_be_parsed_or_built() -> Result<(), Box<dyn std::error::Error>> {
    use effcat::surface::ItemKind;

    let program = effcat::surface::parse(
        "effect Log { log : int -> unit }
         theory Quiet on Log { axiom again(n : int) : unit = log(n); log(n) ~ log(n) }",
    )?;
    let Some(ItemKind::Theory(parsed)) = program.get("Quiet").map(|item| item.kind()) else {
        return Err("there is no such theory".into());
    };

    let log = Operation::new("log", Type::int(), Type::unit());
    let n = Variable::new("n", Type::int());
    let once = Computation::perform(&log, Value::variable(&n));
    let twice = Computation::bind(&Variable::new("_", Type::unit()), once.clone(), once.clone());
    let quiet = Theory::new("Quiet", &Signature::new([log]))?.axiom("again", &[n], &twice, &once)?;

    for theory in [parsed, &quiet] {
        let check = |copies| {
            laws::operations::<List>(theory, move |_, _| vec![Datum::unit(); copies]).seed(0).check()
        };
        check(1).assert();
        assert_eq!(check(2).failed(), ["again"]);
        assert_eq!(check(2).findings()[0].statement, "log(n); log(n) ~ log(n)");
    }
    Ok(())
}
