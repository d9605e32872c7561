//! A checked proof, as a person would write it.

use std::fmt;
use std::rc::Rc;

use super::notation::{Notation, assumption, without_return};
use super::{Checker, Derivation, Goal, Hypothesis, Logic, Rule, Source, Theorem};
use crate::budget::deep;
use crate::calculus::{AnyTerm, Computation, Value, ValueKind};
use crate::equality::convert::Axioms;
use crate::equality::normalize::{Fact, normal_facts};

/// A proof in the free model, in words. It prints as its lines.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Argument {
    /// How the proof goes, in a phrase such as `by induction on m`.
    pub method: String,
    /// The lemmas that were guessed, each with its proof, and then the proof itself.
    pub lines: Vec<Line>,
}

/// One step of an [`Argument`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    /// How many lemmas and cases it is inside.
    pub depth: usize,
    /// What is done, and why.
    pub text: String,
    /// The source text of what it is about: nothing, a term, or the two sides of an equation.
    pub terms: Vec<String>,
}

/// The columns that a term gets.
const WIDTH: usize = 88;
/// A value within a sentence is cut off after this many characters.
const LONGEST: usize = 160;

struct Writer<'a> {
    logic: &'a Logic,
    notation: Notation,
    lines: Vec<Line>,
    /// The lemmas that were guessed, in the order of their numbers.
    lemmas: Vec<&'a Theorem>,
}

impl Argument {
    /// Tells `theorem`, which the checker has accepted.
    pub(crate) fn new(mut theorem: &Theorem, logic: &Logic, notation: Notation) -> Self {
        // The search restates a goal in variables of its own, which a reader need not see.
        while let Rule::Instance(Source::Lemma(inner), arguments, _) = &theorem.derivation.rule
            && inner.name.is_none()
            && arguments.iter().all(|v| matches!(v.kind(), ValueKind::Variable(_)))
        {
            theorem = inner;
        }
        let mut writer = Writer { logic, notation, lines: Vec::new(), lemmas: Vec::new() };
        writer.lemmas_of(theorem);
        let depth = usize::from(!writer.lemmas.is_empty());
        writer.theorem((depth > 0).then(|| "The equation".to_owned()), theorem);
        Self { method: writer.method(theorem), lines: writer.lines }
    }
}

impl Derivation {
    fn rules(&self) -> Vec<&Rule> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            all.push(&next.rule);
            pending.extend(next.premises.iter().rev());
        }
        all
    }

    fn lemmas(&self) -> impl Iterator<Item = &Rc<Theorem>> {
        self.rules().into_iter().filter_map(|rule| {
            if let Rule::Instance(Source::Lemma(lemma), ..) = rule { Some(lemma) } else { None }
        })
    }

    fn recurs(&self) -> bool {
        self.rules().iter().any(|rule| matches!(rule, Rule::Instance(Source::Hypothesis, ..)))
    }

    /// Its one instance of an equation, if it is no more than that in a context.
    fn only_instance(&self) -> Option<&Rule> {
        match (&self.rule, &self.premises[..]) {
            (Rule::Instance(..), _) => Some(&self.rule),
            (Rule::Congruence(..), [only]) => only.only_instance(),
            _ => None,
        }
    }
}

impl<'a> Writer<'a> {
    fn lemmas_of(&mut self, theorem: &'a Theorem) {
        for lemma in theorem.derivation.lemmas().filter(|lemma| lemma.name.is_none()) {
            if self.number(lemma).is_none() {
                deep(|| self.lemmas_of(lemma));
                self.lemmas.push(lemma);
                self.theorem(Some(format!("Lemma {}", self.lemmas.len())), lemma);
            }
        }
    }

    fn number(&self, lemma: &Theorem) -> Option<usize> {
        self.lemmas.iter().position(|known| std::ptr::eq(*known, lemma)).map(|position| position + 1)
    }

    fn method(&self, theorem: &Theorem) -> String {
        let mut method = match induction(theorem) {
            Some(induction) => induction,
            None if let [lemma] = self.lemmas[..]
                && let Some(induction) = induction(lemma) =>
            {
                return format!("{induction}, in a more general form");
            }
            None if theorem.derivation.rules().iter().any(|rule| matches!(rule, Rule::Cases(..))) => {
                "by cases".to_owned()
            }
            None => "by calculation".to_owned(),
        };
        method += &match self.lemmas.len() {
            0 => String::new(),
            1 => ", with 1 lemma".to_owned(),
            count => format!(", with {count} lemmas"),
        };
        let all =
            self.lemmas.iter().copied().chain([theorem]).flat_map(|theorem| theorem.derivation.lemmas());
        let mut named: Vec<&str> = all.filter_map(|lemma| lemma.name.as_deref()).collect();
        named.sort_unstable();
        named.dedup();
        if named.is_empty() { method } else { format!("{method}, using {}", named.join(" and ")) }
    }

    fn theorem(&mut self, title: Option<String>, Theorem { goal, derivation, .. }: &Theorem) {
        let checker = Checker::new(goal, self.logic);
        let depth = usize::from(title.is_some());
        if let Some(title) = title {
            let facts: Vec<String> =
                goal.facts.iter().map(|fact| self.fact(goal, &fact.left, &fact.right)).collect();
            let given =
                if facts.is_empty() { String::new() } else { format!(", if {}", facts.join(" and ")) };
            self.write(0, format!("{title}{given}:"), goal, &goal.sides);
        }
        self.steps(&checker, goal, derivation, depth);
    }

    fn write(&mut self, depth: usize, text: impl Into<String>, goal: &Goal, terms: &[Computation]) {
        let terms = terms.iter().map(|m| self.notation.text(goal, &without_return(m), WIDTH)).collect();
        for (name, handler) in self.notation.introduced(WIDTH) {
            self.lines.push(Line { depth, text: format!("Write {name} for:"), terms: vec![handler] });
        }
        self.lines.push(Line { depth, text: text.into(), terms });
    }

    /// `v` on one line.
    fn line(&mut self, goal: &Goal, v: &Value) -> String {
        let text = self.notation.text(goal, &v.clone().into(), u16::MAX.into());
        let line = text.lines().map(str::trim_start).collect::<Vec<_>>().join(" ");
        line.char_indices().nth(LONGEST).map_or_else(|| line.clone(), |(end, _)| format!("{}…", &line[..end]))
    }

    fn fact(&mut self, goal: &Goal, left: &Value, right: &Value) -> String {
        match assumption(left, right) {
            Some(test) => self.line(goal, &test),
            None => format!("{} = {}", self.line(goal, left), self.line(goal, right)),
        }
    }

    /// Says what `goal` comes to, unless its proof does at once.
    fn state(
        &mut self,
        checker: &Checker<'_>,
        text: &str,
        goal: &Goal,
        derivation: &Derivation,
        depth: usize,
    ) {
        if !matches!(derivation.rule, Rule::Convert) {
            self.write(depth, text, goal, &normal_sides(checker, goal));
        }
        deep(|| self.steps(checker, goal, derivation, depth));
    }

    fn steps(&mut self, checker: &Checker<'_>, goal: &Goal, derivation: &Derivation, depth: usize) {
        let goals = checker.premises(goal, &derivation.rule).unwrap_or_default();
        let premises: Vec<(&Goal, &Derivation)> = goals.iter().zip(&derivation.premises).collect();
        match (&derivation.rule, &premises[..]) {
            _ if let Some(instance) = derivation.only_instance() => {
                let text = format!(
                    "That is so by {}.",
                    self.source(checker, goals.first().unwrap_or(goal), instance)
                );
                self.write(depth, text, goal, &[]);
            }
            (Rule::Cases(subject, cases), _) => {
                let inductive = derivation.recurs()
                    && goal.hypothesis == Hypothesis::Smaller
                    && matches!(subject.kind(), ValueKind::Variable(_));
                let (by, on) = (if inductive { "induction" } else { "cases" }, self.line(goal, subject));
                self.write(depth, format!("By {by} on {on}."), goal, &[]);
                for (case, (goal, proof)) in cases.iter().zip(premises) {
                    let fact = self.fact(goal, subject, &case.value);
                    self.write(depth, format!("Case {fact}."), goal, &[]);
                    self.state(checker, "The goal is:", goal, proof, depth + 1);
                }
            }
            (Rule::Have(_), [(fact, proof), (rest, then)]) if let Some(instance) = proof.only_instance() => {
                let source = self.source(checker, fact, instance);
                self.write(depth, format!("By {source}:"), fact, &fact.sides);
                // A fact that only arithmetic will use changes nothing yet.
                if normal_sides(checker, rest) == normal_sides(checker, goal) {
                    deep(|| self.steps(checker, rest, then, depth));
                } else {
                    self.state(checker, "That leaves:", rest, then, depth);
                }
            }
            (Rule::Via(middle), [first, second]) => {
                let on_left = first.1.only_instance().is_some() || matches!(first.1.rule, Rule::Convert);
                let ((link, proof), (rest, then)) = if on_left { (first, second) } else { (second, first) };
                if let Some(instance) = proof.only_instance() {
                    let inner = checker.premises(link, &proof.rule).unwrap_or_default();
                    let source = self.source(checker, inner.first().unwrap_or(link), instance);
                    let text =
                        format!("By {source}, the {} side is:", if on_left { "left" } else { "right" });
                    self.write(depth, text, goal, &[checker.normal(goal, middle.clone())]);
                }
                deep(|| self.steps(checker, rest, then, depth));
            }
            (Rule::Convert, _) => self.convert(checker, goal, depth),
            (rule, _) => {
                let text = match rule {
                    Rule::Unfold { definition, .. } => format!("Unfolding {} gives:", definition.name()),
                    Rule::Fixpoint => "By fixed-point induction. Unfolding both sides gives:".to_owned(),
                    _ if premises.len() == 1 => {
                        "The sides differ in one place, so it is enough that:".to_owned()
                    }
                    _ => "The sides differ in several places. For one, it is enough that:".to_owned(),
                };
                premises.iter().for_each(|(goal, proof)| self.state(checker, &text, goal, proof, depth));
            }
        }
    }

    fn convert(&mut self, checker: &Checker<'_>, goal: &Goal, depth: usize) {
        let sides = normal_sides(checker, goal);
        let absurd = goal.about_values(Fact { left: Value::bool(true), right: Value::bool(false) });
        if normal_facts(&goal.context, checker.given(goal)).is_none()
            || checker.premises(&absurd, &Rule::Convert).is_ok()
        {
            self.write(depth, "That cannot be.", goal, &[]);
        } else if checker.premises(&goal.about(&goal.signature, absurd.sides), &Rule::Convert).is_ok() {
            self.write(depth, "The axioms make all computations equal.", goal, &[]);
        } else if sides[0] == sides[1] {
            self.write(depth, "Both sides are:", goal, &sides[..1]);
        } else {
            let plain = Logic { axioms: Axioms::Ignored, ..self.logic.clone() };
            let needs_theory = Checker::new(checker.theorem, &plain).premises(goal, &Rule::Convert).is_err();
            let by = if needs_theory { "canonical forms" } else { "cases and arithmetic" };
            self.write(depth, format!("By {by}:"), goal, &sides);
        }
    }

    /// The equation of an `instance` that proves `goal`, with the arguments that are worth a mention.
    fn source(&mut self, checker: &Checker<'_>, goal: &Goal, instance: &Rule) -> String {
        let Rule::Instance(source, arguments, _) = instance else { return String::new() };
        let (name, known) = match source {
            Source::Axiom(axiom) => return format!("the axiom {}", axiom.name()),
            Source::Lemma(lemma) => (
                lemma.name.clone().unwrap_or_else(|| format!("lemma {}", self.number(lemma).unwrap_or(0))),
                &lemma.goal,
            ),
            Source::Hypothesis => ("the induction hypothesis".to_owned(), checker.theorem),
        };
        let values = known
            .judge(Value::unit())
            .context_names()
            .into_iter()
            .zip(arguments.iter().map(|v| self.line(goal, &checker.normal(goal, v.clone()))));
        let values: Vec<String> = values
            .filter(|(name, value)| name != value)
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        if values.is_empty() { name } else { format!("{name} at {}", values.join(", ")) }
    }
}

/// The phrase for the induction that `theorem` is proved by, if it is.
fn induction(Theorem { goal, derivation, .. }: &Theorem) -> Option<String> {
    derivation.recurs().then_some(())?;
    if let Rule::Fixpoint = derivation.rule {
        return Some("by fixed-point induction".to_owned());
    }
    let subjects: Vec<&Value> = derivation
        .rules()
        .into_iter()
        .filter_map(|rule| if let Rule::Cases(subject, _) = rule { Some(subject) } else { None })
        .collect();
    let own: Vec<Value> = goal.context.iter().map(Value::variable).collect();
    let mut on: Vec<&Value> = own.iter().filter(|x| subjects.contains(x)).collect();
    if on.is_empty() {
        let tested = |x: &&Value| {
            subjects
                .iter()
                .any(|test| AnyTerm::from((*test).clone()).subterms().any(|part| part == (*x).clone().into()))
        };
        on = own.iter().filter(tested).collect();
    }
    Some(format!(
        "by induction on {}",
        on.iter().map(|x| goal.judge((*x).clone()).to_string()).collect::<Vec<_>>().join(" and ")
    ))
}

fn normal_sides(checker: &Checker<'_>, goal: &Goal) -> [Computation; 2] {
    goal.sides.clone().map(|side| checker.normal(goal, side))
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Line { depth, text, terms } in &self.lines {
            let (margin, short) = ("  ".repeat(*depth), terms.join(" ~ "));
            if 2 * depth + text.len() + short.len() < WIDTH && !short.contains('\n') {
                writeln!(f, "{margin}{}", format!("{text} {short}").trim_end())?;
                continue;
            }
            writeln!(f, "{margin}{text}")?;
            terms.join("\n~ ").lines().try_for_each(|line| writeln!(f, "{margin}    {line}"))?;
        }
        Ok(())
    }
}
