//! Declarations of types and effects, in groups that mention each other.
//!
//! While a group is elaborated its `data` types are pending, so that all else can mention them. A cycle of effects
//! has no such type, so it gets hidden ones: each wraps the argument or the result of an operation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::all;
use super::{Entry, Session};
use crate::Shared;
use crate::calculus::data::{Group, HIDDEN, Member};
use crate::calculus::generic::{Applied, Filler};
use crate::calculus::{Data, Operation, Signature, Type};
use crate::surface::graph::components;
use crate::surface::report::Sort;
use crate::surface::scope::{Generic, Global};
use crate::surface::source::Span;
use crate::surface::syntax::{DeclarationKind, Ident, Name, TypeExpr};
use crate::surface::template::{Template, abstracted, fill};
use crate::surface::{Item, ItemKind};

/// A declaration of a group mentions another, by their positions in the group.
#[derive(Clone, Copy)]
struct Mention {
    from: usize,
    to: usize,
    span: Span,
}

/// A `data` type of a group.
struct Pending<'d> {
    entry: &'d Entry<'d>,
    data: Data,
    constructors: Vec<(Name, &'d TypeExpr)>,
}

impl Session<'_> {
    /// Brings the types, effects and theories of `entries` into scope.
    pub(super) fn groups(&mut self, entries: &[Entry<'_>]) -> Vec<Item> {
        let (entries, mut items): (Vec<_>, _) = (entries.iter().collect(), Vec::new());
        for group in ordered(&entries, &self.mentions(&entries)) {
            let group: Vec<&Entry<'_>> = group.into_iter().map(|index| entries[index]).collect();
            let declared = self.group(&group);
            if declared.is_none() {
                group.iter().for_each(|entry| self.withdraw(entry));
            }
            items.extend(declared.into_iter().flatten());
        }
        items
    }

    fn mentions(&self, group: &[&Entry<'_>]) -> Vec<Mention> {
        let indices: FxHashMap<usize, usize> =
            group.iter().enumerate().map(|(index, entry)| (entry.position, index)).collect();
        let mut mentions = Vec::new();
        for (from, Entry { declaration, .. }) in group.iter().enumerate() {
            for (sort, named) in &declaration.mentions {
                // An argument that reads as a type may be an effect.
                let effects = named.arguments().iter().filter_map(|one| Some((Sort::Effect, one.as_name()?)));
                for (sort, Ident { name, span }) in
                    effects.chain([(*sort, named)]).map(|(sort, one)| (sort, &one.ident))
                {
                    if declaration.variables.iter().all(|variable| variable.name != *name)
                        && let Some(&to) =
                            self.declaration_of(name, sort).and_then(|(_, position)| indices.get(&position))
                    {
                        mentions.push(Mention { from, to, span: *span });
                    }
                }
            }
        }
        mentions
    }

    fn group(&mut self, group: &[&Entry<'_>]) -> Option<Vec<Item>> {
        let mut pending = Vec::new();
        group.iter().for_each(|entry| self.announce(entry, &mut pending));
        let mut mentions = self.mentions(group);
        mentions.retain(|mention| !matches!(group[mention.to].declaration.kind, DeclarationKind::Data(_)));
        let hidden = hide_cycles(group, &mut mentions);
        let mut items = Vec::new();
        for entry in ordered(group, &mentions).into_iter().flatten().map(|index| group[index]) {
            let name = &entry.declaration.name;
            self.within(&name.name, &entry.variables, |this| match &entry.declaration.kind {
                DeclarationKind::Type(None) => {
                    this.add_type(entry, Type::named(&name.name));
                    Some(())
                }
                DeclarationKind::Type(Some(written)) => this.ty(written).map(|ty| this.add_type(entry, ty)),
                DeclarationKind::Effect(operations) => this.effect(entry, operations, &hidden, &mut pending),
                DeclarationKind::Theory(on, axioms) => {
                    this.theory(entry.declaration, on, axioms).map(|item| items.push(item))
                }
                _ => Some(()),
            })?;
        }
        let members = all(pending.iter().map(|pending| self.member(pending)))?;
        let spans: Vec<Span> = pending.iter().map(|pending| pending.entry.declaration.name.span).collect();
        self.require_regular(&members, &spans)?;
        let tied = Group::new(members);
        for entry in
            group.iter().filter(|entry| !matches!(entry.declaration.kind, DeclarationKind::Theory(..)))
        {
            let kind = self.tie(entry, &tied)?;
            items.push(self.plain_item(entry.declaration, kind));
        }
        Some(items)
    }

    /// Brings a `data` type into scope as pending.
    fn announce<'d>(&mut self, entry: &'d Entry<'d>, pending: &mut Vec<Pending<'d>>) {
        if let DeclarationKind::Data(constructors) = &entry.declaration.kind {
            let data = Data::pending(pending.len(), &entry.declaration.name.name, entry.variables.clone());
            self.add_type(entry, data.ty());
            let constructors =
                constructors.iter().map(|(ident, argument)| (ident.name.clone(), argument)).collect();
            pending.push(Pending { entry, data, constructors });
        }
    }

    fn add_type(&mut self, Entry { declaration, variables, .. }: &Entry<'_>, ty: Type) {
        let name = &declaration.name.name;
        let is_alias = matches!(declaration.kind, DeclarationKind::Type(Some(_))) && variables.is_empty();
        let template = if is_alias { ty.aliased(name) } else { ty };
        self.scope.names_mut().types.insert(name, Generic { variables: variables.clone(), template });
    }

    /// Brings an effect into scope. The sides of its operations that start at the `hidden` offsets become pending.
    fn effect<'d>(
        &mut self,
        entry: &'d Entry<'d>,
        operations: &'d [(Ident, [TypeExpr; 2])],
        hidden: &FxHashSet<usize>,
        pending: &mut Vec<Pending<'d>>,
    ) -> Option<()> {
        let applied =
            Applied { name: entry.declaration.name.name.clone(), arguments: entry.variables.clone() };
        let operation = |(Ident { name, .. }, sides): &'d (Ident, [TypeExpr; 2])| {
            let [argument, result] = [(&sides[0], "argument"), (&sides[1], "result")].map(|(side, role)| {
                if !hidden.contains(&side.span.start) {
                    return self.ty(side);
                }
                let data =
                    Data::pending(pending.len(), &format!("{name}{HIDDEN}{role}"), entry.variables.clone());
                pending.push(Pending {
                    entry,
                    data: data.clone(),
                    constructors: vec![(HIDDEN.into(), side)],
                });
                Some(data.ty())
            });
            Some(Operation::new(name, argument?, result?).of(applied.clone(), operations.len()))
        };
        let effect = Signature::new(all(operations.iter().map(operation))?);
        self.add_effect(entry, &effect);
        Some(())
    }

    fn add_effect(&mut self, Entry { declaration, variables, .. }: &Entry<'_>, effect: &Signature) {
        let (name, names) = (&declaration.name.name, self.scope.names_mut());
        for operation in effect.operations() {
            names.globals.insert(&operation.name().into(), Global::Operation(operation.clone()));
        }
        let template = if variables.is_empty() { effect.aliased(name) } else { effect.named() };
        names.effects.insert(name, Generic { variables: variables.clone(), template });
    }

    fn member(&mut self, Pending { entry, data, constructors }: &Pending<'_>) -> Option<Member> {
        let Ident { name, span } = &entry.declaration.name;
        let arguments = self.within(name, &entry.variables, |this| {
            all(constructors.iter().map(|(_, argument)| this.ty(argument)))
        })?;
        Some(Member {
            name: data.applied().name.clone(),
            parameters: entry.variables.clone(),
            constructors: constructors.iter().map(|(name, _)| name.clone()).collect(),
            template: self.bounded(Type::sum(arguments), *span)?,
        })
    }

    /// Gives the pending types in what `entry` declares their `group`.
    fn tie(&mut self, entry: &Entry<'_>, group: &Shared<Group>) -> Option<ItemKind> {
        let (Ident { name, span }, variables) = (&entry.declaration.name, &entry.variables);
        let (names, plain) = (&self.scope.names, abstracted(variables));
        let kind = if let DeclarationKind::Effect(_) = entry.declaration.kind {
            let effect = tied(&names.effects.get(name)?.template, group);
            self.add_effect(entry, &effect);
            fill(&self.scope.names.effects.get(name)?.template, variables, &plain).map(ItemKind::Effect)
        } else {
            let ty = tied(&names.types.get(name)?.template, group);
            if let (DeclarationKind::Data(_), Some(data)) = (&entry.declaration.kind, ty.as_data()) {
                self.require_few_copies(data, *span)?;
                self.scope.names_mut().add_constructors(data);
            }
            self.add_type(entry, ty);
            fill(&self.scope.names.types.get(name)?.template, variables, &plain).map(ItemKind::Type)
        };
        self.or_report(kind, *span)
    }

    /// Takes back the names of a declaration whose group has an error.
    fn withdraw(&mut self, Entry { declaration, .. }: &Entry<'_>) {
        self.mark_broken(declaration);
        let names = self.scope.names_mut();
        for (sort, Ident { name, .. }) in declaration.names() {
            match sort {
                Sort::Type => names.types.remove(name),
                Sort::Effect => names.effects.remove(name),
                Sort::Theory => names.theories.remove(name),
                _ => names.globals.insert(name, Global::Declared(sort)),
            }
        }
    }
}

fn tied<T: Template>(template: &T, group: &Shared<Group>) -> T {
    let mut keep = |_: &str| None;
    let mut filler = Filler::new(&mut keep);
    filler.group = Some(group.clone());
    template.filled(&mut filler)
}

fn ordered(group: &[&Entry<'_>], mentions: &[Mention]) -> Vec<Vec<usize>> {
    components(group.len(), mentions.iter().map(|mention| (mention.from, mention.to)))
}

/// The offsets of the sides of operations that have a mention on a cycle. Their mentions are removed.
fn hide_cycles(group: &[&Entry<'_>], mentions: &mut Vec<Mention>) -> FxHashSet<usize> {
    let side_of = |mention: &Mention| {
        let DeclarationKind::Effect(operations) = &group[mention.from].declaration.kind else { return None };
        let (_, sides) =
            operations.get(operations.partition_point(|(_, sides)| sides[1].span.end < mention.span.end))?;
        Some(sides[usize::from(sides[0].span.end < mention.span.end)].span.start)
    };
    let edges = mentions.iter().map(|mention| (mention.from, mention.to, side_of(mention)));
    let hidden: FxHashSet<usize> =
        crate::surface::graph::on_cycles(edges.collect()).into_iter().flatten().collect();
    mentions.retain(|mention| side_of(mention).is_none_or(|side| !hidden.contains(&side)));
    hidden
}
