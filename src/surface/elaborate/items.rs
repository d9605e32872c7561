//! Items. That of a generic routine is its copy at abstract types.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Session;
use crate::calculus::{AnyTerm, Signature};
use crate::surface::draft::{Claim, Claimant};
use crate::surface::item::Parts;
use crate::surface::report::Report;
use crate::surface::routine::{Instance, Key, Routine, RoutineKind, Term, Use};
use crate::surface::source::Span;
use crate::surface::syntax::Declaration;
use crate::surface::template::{abstracted, fill};
use crate::surface::{Diagnostic, Item, ItemKind, Respects};

impl Session<'_> {
    /// The item of a declaration that uses no def and no handler.
    pub(super) fn plain_item(&self, declaration: &Declaration, kind: ItemKind) -> Item {
        Item::new(Parts::new(&declaration.name.name, self.source.text.clone(), declaration.span, kind))
    }

    /// `parts`, with what is known of its terms.
    pub(super) fn described(
        &mut self,
        parts: Parts,
        uses: &[Use],
        claimants: &[Claimant],
        warnings: &[Report],
    ) -> Option<Parts> {
        let (mut uses, mut seen): (Vec<_>, _) = (uses.iter().collect(), FxHashSet::default());
        uses.sort_by_key(|used| used.span.start);
        uses.retain(|used| seen.insert(used.key.routine));
        let mut routines: Vec<_> =
            uses.iter().map(|used| self.scope.routines[used.key.routine].clone()).collect();
        routines.retain(|routine| routine.item.get().is_some() || *routine.name != parts.name);
        let mut warnings: Vec<_> = warnings.iter().collect();
        warnings.sort_by_key(|warning| warning.span().start);
        Some(Parts {
            uses: routines.iter().map(|routine| routine.name.to_string()).collect(),
            dependencies: routines.iter().filter_map(|routine| routine.item.get().cloned()).collect(),
            handlers: self.claims(&parts.name, claimants)?,
            warnings: warnings.into_iter().map(|warning| Diagnostic::new(self.source, warning)).collect(),
            ..parts
        })
    }

    fn claims(&mut self, item: &str, claimants: &[Claimant]) -> Option<Vec<Respects>> {
        let (mut claimants, mut seen, mut handlers): (Vec<_>, _, _) =
            (claimants.iter().collect(), FxHashSet::default(), Vec::new());
        claimants.sort_by_key(|claimant| claimant.claim.span.start);
        for Claimant { claim: Claim { name, span, .. }, handler, signature } in
            claimants.into_iter().filter(|one| seen.insert(one.identity()))
        {
            let name = name.as_deref().map_or_else(|| self.source.inline_name(item, *span), str::to_owned);
            let context = AnyTerm::from(handler.clone()).free_variables();
            let handler = self.accept(handler.check(&context, signature), *span)?;
            handlers.push(Respects { name, span: *span, handler });
        }
        Some(handlers)
    }

    /// The items of the routines in `groups`, each of which comes after those that it uses.
    pub(super) fn routine_items(&mut self, groups: &[Vec<usize>]) -> Option<Vec<Item>> {
        let mut keys: Vec<Key> = groups.iter().flatten().map(|&id| self.item_key(id)).collect();
        keys.sort_by_key(|key| key.routine);
        self.instantiate(keys.into_iter().map(|key| (key, None)))?;
        let mut items = Vec::new();
        for group in groups {
            let mut all = group.iter().map(|&id| self.routine_parts(id)).collect::<Option<Vec<_>>>()?;
            if group.len() > 1 {
                share_dependencies(&mut all);
            }
            for (&id, parts) in group.iter().zip(all) {
                items.push(self.scope.routines[id].item.get_or_init(|| Item::new(parts)).clone());
            }
        }
        Some(items)
    }

    fn item_key(&self, id: usize) -> Key {
        Key {
            routine: id,
            extra: Signature::empty(),
            arguments: abstracted(&self.scope.routines[id].declared().variables),
        }
    }

    fn routine_parts(&mut self, id: usize) -> Option<Parts> {
        let (routine, key) = (self.scope.routines[id].clone(), self.item_key(id));
        let (Routine { name, text, span, .. }, body) = (&*routine, routine.declared());
        let Instance { parameters, signature, term, mut claimants, .. } = (*self.instance(&key)?).clone();
        let kind = match (term, &routine.kind) {
            (Term::Def(definition, term), RoutineKind::Def { ty, .. }) => ItemKind::Def {
                definition: definition?,
                body: self.accept(term.check(&parameters, &signature), *span)?,
                ty: self.or_report(fill(ty, &body.variables, &key.arguments), *span)?,
            },
            (Term::Handler(handler, _), RoutineKind::Handler { clauses, .. }) => {
                let checked = self.accept(handler.check(&parameters, &signature), *span)?;
                if !handler.handled().theories().is_empty() {
                    let claim = Claim { name: Some(name.clone()), span: clauses.span, origin: None };
                    claimants.push(Claimant { claim, handler, signature });
                }
                ItemKind::Handler(checked)
            }
            _ => unreachable!("a copy is of its routine's kind"),
        };
        self.described(
            Parts::new(name, text.clone(), *span, kind),
            &body.inferred.uses,
            &claimants,
            &body.inferred.warnings,
        )
    }

    /// The span of the whole source.
    pub(super) fn whole(&self) -> Span {
        Span { start: 0, end: self.source.text.len() }
    }
}

/// Items cannot hold each other. So each of a recursive `group` holds what any of them uses from outside, and
/// a stand-in for each of the others that makes a claim.
fn share_dependencies(group: &mut [Parts]) {
    let mut seen = FxHashSet::default();
    let outside =
        group.iter().flat_map(|parts| parts.dependencies.iter()).filter(|item| seen.insert(item.address()));
    let claiming = group.iter().filter(|parts| !parts.handlers.is_empty());
    let stand_ins: Vec<Item> =
        claiming.map(|parts| Item::new(Parts { dependencies: Rc::new([]), ..parts.clone() })).collect();
    let shared: Rc<[Item]> = outside.chain(&stand_ins).cloned().collect();
    for parts in group {
        parts.dependencies = match stand_ins.iter().find(|item| item.name() == parts.name) {
            Some(own) => shared.iter().filter(|item| !item.is(own)).cloned().collect(),
            None => shared.clone(),
        };
    }
}
