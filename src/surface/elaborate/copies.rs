//! Finding the copies of routines that some uses need, and building each once.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Session;
use crate::Shared;
use crate::calculus::generic::{Argument, Holes};
use crate::calculus::{Value, Variable};
use crate::surface::build::{Builder, Built, Setting, Used, tie};
use crate::surface::draft::{Claim, Claimant};
use crate::surface::graph::components;
use crate::surface::report::{Help, Report, brief};
use crate::surface::routine::{Body, Instance, Key, Routine, RoutineKind, Term, Use};
use crate::surface::source::{Source, Span};
use crate::surface::template::fill;

/// A copy that is yet to be built.
struct Copy {
    key: Key,
    routine: Shared<Routine>,
    body: Rc<Body>,
    /// The body's uses, at this copy's arguments.
    uses: Vec<Use>,
    /// The use in this source that needs it, unless it is the routine's own item.
    blame: Option<Span>,
}

impl Copy {
    fn name(&self) -> String {
        self.routine.copy_name(&self.key)
    }

    fn blamed(&self, report: Report) -> Report {
        match self.blame {
            Some(span) => report.moved(span).help(Help::InCopy(brief(self.name()))),
            None => report,
        }
    }
}

impl Session<'_> {
    pub(super) fn instance(&self, key: &Key) -> Option<Rc<Instance>> {
        self.scope.routines[key.routine].instances.borrow().get(key).cloned()
    }

    /// Builds the copies `roots`, each of which is needed by a use or is an item, and all that they need.
    pub(super) fn instantiate(&mut self, roots: impl IntoIterator<Item = (Key, Option<Span>)>) -> Option<()> {
        let (mut copies, mut numbers, mut edges) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (key, blame) in roots {
            self.want(&key, blame, &mut copies, &mut numbers)?;
        }
        let mut next = 0;
        while let Some(Copy { uses, blame, .. }) = copies.get(next) {
            let needed: Vec<_> =
                uses.iter().map(|used| (used.key.clone(), blame.or(Some(used.span)))).collect();
            for (key, blame) in needed {
                self.want(&key, blame, &mut copies, &mut numbers)?;
                edges.extend(numbers.get(&key).map(|&number| (next, number)));
            }
            next += 1;
        }
        // Within a group, a handler comes after the handlers that it uses, and before the defs.
        let mut ranks = vec![0; copies.len()];
        let to_handlers = edges.iter().copied().filter(|(_, to)| copies[*to].routine.is_handler());
        for (rank, number) in components(copies.len(), to_handlers).into_iter().flatten().enumerate() {
            ranks[number] = rank;
        }
        for mut group in components(copies.len(), edges) {
            group.sort_by_key(|&number| ranks[number]);
            let group: Vec<&Copy> = group.into_iter().map(|number| &copies[number]).collect();
            self.build_group(&group).map_err(|report| self.report(report)).ok()?;
        }
        Some(())
    }

    /// Adds the copy `key` to `copies`, unless it is there or is built.
    fn want(
        &mut self,
        key: &Key,
        blame: Option<Span>,
        copies: &mut Vec<Copy>,
        numbers: &mut FxHashMap<Key, usize>,
    ) -> Option<()> {
        if numbers.contains_key(key) || self.instance(key).is_some() {
            return Some(());
        }
        let routine = self.scope.routines[key.routine].clone();
        let body = routine.body(&key.extra).expect("a use has inferred the body that it needs");
        let mut copy = Copy { key: key.clone(), routine, body: body.clone(), uses: Vec::new(), blame };
        if let Some(span) = blame {
            self.grow(
                key.arguments.iter().map(Argument::size).fold(body.inferred.size, u64::saturating_add),
                span,
            )?;
        }
        for Use { key: used, span } in &body.inferred.uses {
            let arguments = fill(&used.arguments, &body.variables, &key.arguments);
            let arguments = arguments.map_err(|problem| self.report(copy.blamed(problem.at(*span)))).ok()?;
            copy.uses.push(Use { key: Key { arguments, ..used.clone() }, span: *span });
        }
        numbers.insert(key.clone(), copies.len());
        copies.push(copy);
        Some(())
    }

    /// Builds copies that use each other. Until the knot is tied, each def is a variable in them.
    fn build_group(&mut self, group: &[&Copy]) -> Built<()> {
        let (mut local, mut defs, mut recursive) = (FxHashMap::default(), Vec::new(), false);
        for copy in group {
            if let RoutineKind::Def { ty, recursive: declared, .. } = &copy.routine.kind {
                let ty = fill(ty, &copy.body.variables, &copy.key.arguments);
                let f = Variable::new(
                    &copy.name(),
                    ty.map_err(|problem| copy.blamed(problem.at(copy.routine.span)))?,
                );
                local.insert(&copy.key, Used::Def(Value::variable(&f)));
                defs.push(f);
                recursive |= declared;
            }
        }
        let mut instances = Vec::new();
        for copy in group {
            let find = |Use { key, .. }: &Use| local.get(key).cloned().unwrap_or_else(|| self.used(key));
            let used: Vec<Used> = copy.uses.iter().map(find).collect();
            let instance = self.build(copy, &used).map_err(|report| copy.blamed(report))?;
            local.entry(&copy.key).or_insert_with(|| Used::Handler(Rc::new(instance.clone())));
            instances.push(instance);
        }
        let first = group[0];
        self.share_claims(group, &mut instances).map_err(|report| first.blamed(report))?;
        tie(&defs, recursive, &mut instances)
            .map_err(|problem| first.blamed(problem.at(first.routine.span)))?;
        for (copy, instance) in group.iter().zip(instances) {
            copy.routine.instances.borrow_mut().insert(copy.key.clone(), Rc::new(instance));
        }
        Ok(())
    }

    /// What a use of a copy that is built stands for.
    pub(super) fn used(&self, key: &Key) -> Used {
        let instance = self.instance(key).expect("a copy is built before those that use it");
        match &instance.term {
            Term::Def(definition, _) => {
                Used::Def(Value::definition(definition.as_ref().expect("its knot is tied")))
            }
            Term::Handler(..) => Used::Handler(instance),
        }
    }

    fn build(&mut self, Copy { key, routine, body, uses, .. }: &Copy, used: &[Used]) -> Built<Instance> {
        let setting = Setting {
            name: &routine.name,
            extra: Some(&key.extra).filter(|extra| !extra.is_empty() && extra.holes() == Holes::None),
            variables: &body.variables,
            arguments: &key.arguments,
            used,
            appends: &self.scope.appends,
            algebraic: false,
        };
        let mut instance = Builder::new(setting, &mut body.inferred.table.borrow_mut(), &mut self.growth)
            .instance(routine, body)?;
        instance.claimants.extend(self.passed_on(uses)?);
        Ok(instance)
    }

    /// The claims that the built copies among `uses` leave to their user.
    pub(super) fn passed_on(&mut self, uses: &[Use]) -> Built<Vec<Claimant>> {
        let (mut seen, mut claimants) = (FxHashSet::default(), Vec::new());
        for Use { key, span } in uses.iter().filter(|used| seen.insert(&used.key)) {
            let Some(instance) = self.instance(key) else { continue };
            crate::surface::limits::grow(&mut self.growth, instance.passed_on.len() as u64, *span)?;
            claimants.extend(instance.passed_on.iter().map(|claimant| claimant.at(*span)));
        }
        Ok(claimants)
    }

    /// A continuation with other effects can tell more apart, so what is proved of a routine's item says nothing of
    /// a copy at other effects. Such a copy passes its claims on, here to the rest of its `group`.
    fn share_claims(&mut self, group: &[&Copy], instances: &mut [Instance]) -> Built<()> {
        let (mut seen, mut shared) = (FxHashSet::default(), Vec::new());
        for (copy, instance) in group.iter().zip(&*instances).filter(|(copy, _)| copy.key.has_effects()) {
            let source = Source::new(copy.routine.text.clone());
            for claimant in &instance.claimants {
                let Claim { name, span, origin } = claimant.claim.clone();
                let name = name.unwrap_or_else(|| copy.routine.inline_name(&copy.key, &source, span));
                let claim = Claim { name: Some(name), span, origin: origin.or(Some(copy.key.routine)) };
                let claimant = Claimant { claim, ..claimant.clone() };
                shared.extend(seen.insert(claimant.identity()).then_some(claimant));
            }
        }
        for (copy, instance) in group.iter().zip(instances) {
            if copy.key.has_effects() {
                instance.passed_on.clone_from(&shared);
            } else {
                instance.claimants.extend(shared.iter().map(|claimant| claimant.at(copy.routine.span)));
            }
            crate::surface::limits::grow(&mut self.growth, shared.len() as u64, copy.routine.span)?;
        }
        Ok(())
    }
}
