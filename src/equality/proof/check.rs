//! The checker: for each rule, its side conditions and its premises.

use std::cell::RefCell;
use std::rc::Rc;

use derive_more::Display;

use super::descent::{Call, descends};
use super::totality::{Totality, definitions};
use super::{Case, Derivation, Goal, Hole, Hypothesis, Rule, Source, Theorem, cases, fill};
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Signature, Term, Value, ValueKind, Variable,
};
use crate::equality::convert::{Axioms, Mode, Used, convert};
use crate::equality::normalize::{Fact, Form, Given, Total, normal_form};

/// What a proof may rest on.
#[derive(Clone)]
pub struct Logic {
    pub axioms: Axioms<'static>,
    /// It is set if the question is truth in the free model, and not derivability.
    pub free: Option<Rc<Totality>>,
}

/// Why a proof does not count.
#[derive(Clone, Copy, Debug, Display, PartialEq, Eq)]
pub enum Flaw {
    #[display("two terms are not equal by their normal forms")]
    Unequal,
    #[display("a term is ill formed, or has a constant or a primitive that was made up")]
    IllFormed,
    #[display("a rule has the wrong premises")]
    Premises,
    #[display("a rule is used where it does not hold")]
    NotAllowed,
    #[display("something that may diverge is taken to be total")]
    Partial,
    #[display("a cycle makes nothing smaller")]
    Circular,
}

/// Checks the steps of one theorem.
pub struct Checker<'a> {
    pub theorem: &'a Goal,
    pub logic: &'a Logic,
    /// What is total, if the free model's rules apply.
    pub total: Option<Rc<Total>>,
    /// The uses of the hypothesis so far, which have to make something smaller.
    pub calls: RefCell<Vec<Call>>,
    used: RefCell<Used>,
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

/// Checks `theorem` and its lemmas. Gives the standard theories whose canonical forms were compared.
///
/// It takes for granted that each of [`Theorem::handlers`] respects its theories.
pub fn check(theorem: &Theorem, logic: &Logic) -> Result<Used, Flaw> {
    let (mut all, mut pending, mut used) = (Vec::new(), vec![theorem], Used::new());
    while let Some(next) = pending.pop() {
        let checker = Checker::new(&next.goal, logic);
        require(next.goal.parts.is_empty() && next.goal.hypothesis == Hypothesis::Smaller, Flaw::NotAllowed)?;
        checker.distinct(&[], &next.goal.context)?;
        checker.well_formed(&next.goal)?;
        next.goal.facts.iter().try_for_each(|fact| checker.fact(&next.goal, fact))?;
        let mut lemmas = Vec::new();
        checker.derivation(&next.goal, &next.derivation, &mut lemmas)?;
        for lemma in lemmas {
            if !all.contains(&Rc::as_ptr(lemma)) {
                all.push(Rc::as_ptr(lemma));
                pending.push(lemma);
            }
        }
        used.extend(checker.used.take());
    }
    require(!theorem.invents(logic.free.is_some()), Flaw::IllFormed)?;
    Ok(used)
}

impl<'a> Checker<'a> {
    pub fn new(theorem: &'a Goal, logic: &'a Logic) -> Self {
        let total = logic.free.as_ref().and_then(|totality| totality.of_goal(theorem)).map(Rc::new);
        Self { theorem, logic, total, calls: RefCell::default(), used: RefCell::default() }
    }

    fn derivation<'d>(
        &self,
        goal: &Goal,
        derivation: &'d Derivation,
        lemmas: &mut Vec<&'d Rc<Theorem>>,
    ) -> Result<(), Flaw> {
        if let Rule::Instance(Source::Lemma(lemma), ..) = &derivation.rule {
            lemmas.push(lemma);
        }
        let premises = self.premises(goal, &derivation.rule)?;
        require(premises.len() == derivation.premises.len(), Flaw::Premises)?;
        premises
            .iter()
            .zip(&derivation.premises)
            .try_for_each(|(goal, proof)| deep(|| self.derivation(goal, proof, lemmas)))
    }

    /// What is left to prove of `goal` once `rule` is applied.
    pub fn premises(&self, goal: &Goal, rule: &Rule) -> Result<Vec<Goal>, Flaw> {
        let [left, right] = goal.sides.clone();
        match rule {
            Rule::Convert => self.convertible(goal).map(|()| Vec::new()),
            Rule::Via(middle) => {
                let halves = [[left, middle.clone()], [middle.clone(), right]]
                    .map(|sides| unguarded(goal.about(&goal.signature, sides)));
                self.well_formed(&halves[0]).map(|()| halves.into())
            }
            Rule::Congruence(around, holes) => self.congruence(goal, around, holes),
            Rule::Instance(source, arguments, reversed) => {
                self.instance(goal, source, arguments, *reversed).map(|()| Vec::new())
            }
            _ if self.total.is_none() => Err(Flaw::NotAllowed),
            Rule::Cases(subject, cases) => self.cases(goal, subject, cases),
            Rule::Have(fact) => {
                self.fact(goal, fact)?;
                Ok(vec![unguarded(goal.about_values(fact.clone())), with_fact(goal, fact.clone())])
            }
            Rule::Unfold { side, around, hole, definition } => {
                require(*side < 2 && hole.ty() == definition.ty(), Flaw::IllFormed)?;
                let [folded, unfolded] = [Value::definition(definition), definition.unfold()]
                    .map(|f| around.substitute(&[(hole.clone(), f)]));
                self.same(goal, *side, folded)?;
                let mut premise = goal.clone();
                premise.sides[*side] = unfolded;
                Ok(vec![premise])
            }
            Rule::Fixpoint => self.fixpoint(goal).map(|premise| vec![premise]),
        }
    }

    fn congruence(&self, goal: &Goal, around: &Computation, holes: &[Hole]) -> Result<Vec<Goal>, Flaw> {
        let mut premises = Vec::new();
        for Hole { variable, bound, sides } in holes {
            let (parameter, result) = variable.ty().as_function().ok_or(Flaw::IllFormed)?;
            let tuple = Value::tuple(bound.iter().map(Value::variable));
            require(tuple.ty() == parameter && *sides[0].ty() == result.value, Flaw::IllFormed)?;
            require(parameter.is_ground() || !self.is_partial(), Flaw::Partial)?;
            self.distinct(&goal.context, bound)?;
            let mut premise = goal.about(&result.signature, sides.clone());
            premise.context.extend(bound.iter().cloned());
            self.well_formed(&premise)?;
            premises.push(premise);
        }
        (0..2).try_for_each(|side| self.same(goal, side, fill(around, holes, side)))?;
        Ok(premises)
    }

    fn instance(
        &self,
        goal: &Goal,
        source: &Source,
        arguments: &[Value],
        reversed: bool,
    ) -> Result<(), Flaw> {
        let known = match source {
            Source::Axiom(axiom) => {
                require(
                    goal.signature.theories().iter().any(|theory| theory.axioms().contains(axiom)),
                    Flaw::NotAllowed,
                )?;
                let sides = [axiom.left(), axiom.right()].map(|side| side.term().clone());
                &Goal::new(axiom.left().context().to_vec(), Vec::new(), goal.signature.clone(), sides)
            }
            _ if self.total.is_none() => return Err(Flaw::NotAllowed),
            Source::Lemma(lemma) => {
                // Functions that agree on total arguments may still be told apart by one that diverges.
                let operations =
                    goal.signature.operations().iter().flat_map(|op| [op.argument(), op.result()]);
                let ground = operations.chain([goal.sides[0].ty()]).all(|ty| ty.is_ground());
                require(ground || !self.is_partial(), Flaw::Partial)?;
                &lemma.goal
            }
            Source::Hypothesis => self.theorem,
        };
        require(known.signature == goal.signature, Flaw::NotAllowed)?;
        require(arguments.iter().map(Value::ty).eq(known.context.iter().map(Variable::ty)), Flaw::IllFormed)?;
        arguments.iter().try_for_each(|argument| self.total_value(goal, argument))?;
        let (sides, facts) = known.at(arguments);
        facts.into_iter().try_for_each(|fact| self.convertible(&goal.about_values(fact)))?;
        sides
            .into_iter()
            .enumerate()
            .try_for_each(|(side, term)| self.same(goal, side ^ usize::from(reversed), term))?;
        if let Source::Hypothesis = source { self.recur(goal, arguments) } else { Ok(()) }
    }

    /// Notes that `goal` uses the hypothesis at `arguments`, unless the uses could then go on for ever.
    pub fn recur(&self, goal: &Goal, arguments: &[Value]) -> Result<(), Flaw> {
        if goal.hypothesis != Hypothesis::Smaller {
            return require(goal.hypothesis == Hypothesis::Guarded, Flaw::Circular);
        }
        let mut calls = self.calls.borrow().clone();
        calls.push(Call::new(goal.clone(), arguments.to_vec()));
        require(descends(&self.theorem.context, &calls, self.total.as_ref()), Flaw::Circular)?;
        self.calls.replace(calls);
        Ok(())
    }

    fn cases(&self, goal: &Goal, subject: &Value, given: &[Case]) -> Result<Vec<Goal>, Flaw> {
        self.total_value(goal, subject)?;
        let expected = self.cases_for(subject, "x").ok_or(Flaw::IllFormed)?;
        let judged = |case: &Case| Checked::assumed(&case.variables, case.value.clone(), &Signature::empty());
        require(given.iter().map(judged).eq(expected.iter().map(judged)), Flaw::Premises)?;
        let mut premises = Vec::new();
        for (case, expected) in given.iter().zip(expected) {
            self.distinct(&goal.context, &case.variables)?;
            let mut premise = with_fact(goal, Fact { left: subject.clone(), right: case.value.clone() });
            premise.context.extend(case.variables.iter().cloned());
            if let (ValueKind::Variable(m), [.., k], true) =
                (subject.kind(), &case.variables[..], expected.continues)
            {
                premise.parts.push([k.clone(), m.clone()]);
            }
            premises.push(premise);
        }
        Ok(premises)
    }

    pub fn cases_for(&self, subject: &Value, name: &str) -> Option<Vec<Case>> {
        cases(subject.ty(), name, if self.is_partial() { Axioms::Ignored } else { self.logic.axioms })
    }

    fn fixpoint(&self, goal: &Goal) -> Result<Goal, Flaw> {
        require(std::ptr::eq(goal, self.theorem) && self.is_partial(), Flaw::NotAllowed)?;
        let sides = goal.sides.each_ref().map(|side| self.normal(goal, side.clone()));
        require(
            sides.iter().all(|side| first_call(side).is_some_and(|f| !self.is_total(&f.into()))),
            Flaw::NotAllowed,
        )?;
        let sides = sides.map(|side| self.unfold_all(&side.into()).into_sort());
        Ok(Goal { sides, hypothesis: Hypothesis::Guarded, ..goal.clone() })
    }

    fn unfold_all(&self, term: &AnyTerm) -> AnyTerm {
        match definitions(term).next() {
            Some(definition) if term.size() == 1 && !self.is_total(term) => definition.unfold().into(),
            _ => {
                let mut parts = term.parts();
                parts.iter_mut().for_each(|part| part.term = deep(|| self.unfold_all(&part.term)));
                term.with_parts(parts).expect("the parts keep their sorts")
            }
        }
    }

    /// Requires that `term` is well formed, and that it converts to this `side` of `goal`.
    fn same(&self, goal: &Goal, side: usize, term: Computation) -> Result<(), Flaw> {
        let goal = goal.about(&goal.signature, [goal.sides[side].clone(), term]);
        self.term(&goal, &goal.sides[1].clone().into())?;
        require(goal.sides[0].ty() == goal.sides[1].ty(), Flaw::IllFormed)?;
        self.convertible(&goal)
    }

    fn convertible(&self, goal: &Goal) -> Result<(), Flaw> {
        let sides = goal.sides.each_ref().map(|side| goal.judge(side.clone()));
        let mode = Mode { given: self.given(goal), ..Mode::folded(self.logic.axioms) };
        self.used.borrow_mut().extend(convert(sides.each_ref(), mode).map_err(|_| Flaw::Unequal)?);
        Ok(())
    }

    fn well_formed(&self, goal: &Goal) -> Result<(), Flaw> {
        require(goal.sides[0].ty() == goal.sides[1].ty(), Flaw::IllFormed)?;
        goal.sides.iter().try_for_each(|side| self.term(goal, &side.clone().into()))
    }

    fn fact(&self, goal: &Goal, Fact { left, right }: &Fact) -> Result<(), Flaw> {
        require(left.ty() == right.ty() && self.total.is_some(), Flaw::IllFormed)?;
        self.total_value(goal, left).and(self.total_value(goal, right))
    }

    fn total_value(&self, goal: &Goal, v: &Value) -> Result<(), Flaw> {
        let term = v.clone().into();
        self.term(goal, &term)?;
        require(!self.is_partial() || self.is_total(&term), Flaw::Partial)
    }

    /// Requires that a term which the proof brings in is well typed, and is of the theorem's kind.
    fn term(&self, goal: &Goal, term: &AnyTerm) -> Result<(), Flaw> {
        term.check(&goal.context, &goal.signature).map_err(|_| Flaw::IllFormed)?;
        for part in term.subterms() {
            if let AnyTerm::Value(v) = &part
                && matches!(v.kind(), ValueKind::Primitive(f, _) if f.is_value_of())
                && !matches!(self.total.as_deref(), Some(Total::All))
            {
                let ground = part.free_variables().iter().all(|x| x.ty().is_ground());
                require(ground && self.is_partial() && self.is_total(&part), Flaw::Partial)?;
            }
        }
        match (&self.logic.free, &self.total) {
            (Some(totality), Some(total)) => require(totality.admits(total, term), Flaw::Partial),
            _ => Ok(()),
        }
    }

    /// Requires that the `new` variables differ from each other and from the `old`.
    fn distinct(&self, old: &[Variable], new: &[Variable]) -> Result<(), Flaw> {
        require(
            new.iter().enumerate().all(|(n, x)| !old.contains(x) && !new[..n].contains(x)),
            Flaw::IllFormed,
        )
    }

    /// Whether the theorem is about things that may diverge.
    pub fn is_partial(&self) -> bool {
        matches!(self.total.as_deref(), Some(Total::Only(_)))
    }

    pub fn is_total(&self, term: &AnyTerm) -> bool {
        self.logic.free.as_ref().is_some_and(|totality| totality.admits(&Total::All, term))
    }

    pub fn given<'g>(&'g self, goal: &'g Goal) -> Given<'g> {
        Given { facts: &goal.facts, total: self.total.as_ref() }
    }

    /// The normal form of `term`, under the assumptions of `goal`.
    pub fn normal<T: Term>(&self, goal: &Goal, term: T) -> T {
        normal_form(&goal.judge(term), self.given(goal), Form::Folded).into_sort()
    }
}

fn with_fact(goal: &Goal, fact: Fact) -> Goal {
    let mut goal = goal.clone();
    goal.facts.push(fact);
    goal
}

/// A guarded hypothesis may be used in a context, but not in a chain of equations.
fn unguarded(goal: Goal) -> Goal {
    if goal.hypothesis == Hypothesis::Guarded {
        Goal { hypothesis: Hypothesis::Barred, ..goal }
    } else {
        goal
    }
}

/// The definition that the normal form `m` calls before it does anything else.
fn first_call(mut m: &Computation) -> Option<Value> {
    loop {
        match m.kind() {
            ComputationKind::Let(_, first, _) | ComputationKind::Handle(first, ..) => m = first,
            ComputationKind::Apply(f, _) if matches!(f.kind(), ValueKind::Definition(_)) => {
                return Some(f.clone());
            }
            _ => return None,
        }
    }
}
