//! Recursion must be declared, and must need only finitely many copies.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Session;
use crate::calculus::data::Member;
use crate::calculus::generic::{Argument, Filler};
use crate::calculus::{BaseType, Data, Type, TypeKind};
use crate::surface::graph::{components, on_cycles};
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::{Help, Problem, brief};
use crate::surface::routine::{Routine, RoutineKind, Use};
use crate::surface::source::Span;
use crate::surface::template::sources;

/// One generic declaration mentions another. Each is given by its position and its variables.
struct Instantiation<'a> {
    from: (usize, &'a [Argument]),
    to: (usize, &'a [Argument]),
    name: &'a str,
    arguments: Vec<Argument>,
    span: Span,
}

impl Session<'_> {
    /// The routines `ids` in groups that use each other, each after those that it uses.
    pub(super) fn recursive_groups(&mut self, ids: Range<usize>) -> Vec<Vec<usize>> {
        let routines: Vec<_> = ids.clone().map(|id| self.scope.routines[id].clone()).collect();
        let bodies: Vec<_> = routines.iter().map(|routine| routine.declared()).collect();
        let mut uses = Vec::new();
        for (from, body) in bodies.iter().enumerate() {
            let own = body
                .inferred
                .uses
                .iter()
                .filter_map(|used| Some((from, used.key.routine.checked_sub(ids.start)?, used)));
            uses.extend(own);
        }
        let recursive =
            on_cycles(uses.iter().map(|&(from, to, used)| (from, to, (from, to, used))).collect());
        for uses in recursive.chunk_by(|a, b| a.0 == b.0) {
            let (from, to, used) = uses[0];
            self.require_rec(&routines[from], &routines[to], used.span);
        }
        let instantiation = |&(from, to, Use { key, span }): &(usize, usize, &Use)| Instantiation {
            from: (from, &routines[from].variables),
            to: (to, &routines[to].variables),
            name: &routines[to].name,
            arguments: key.arguments.clone(),
            span: *span,
        };
        self.require_finite(&recursive.iter().map(instantiation).collect::<Vec<_>>());
        let groups = components(routines.len(), uses.iter().map(|&(from, to, _)| (from, to)));
        groups.into_iter().map(|group| group.into_iter().map(|index| ids.start + index).collect()).collect()
    }

    /// Reports `routine`, which is recursive `through` a use of another, if it does not say so.
    fn require_rec(&mut self, routine: &Routine, through: &Routine, span: Span) {
        if let RoutineKind::Def { recursive: false, .. } = routine.kind {
            let name = routine.name.to_string();
            let problem = match routine.name == through.name {
                true => Problem::NotRecursive(name.clone()),
                false => Problem::NotMutual { name: name.clone(), through: through.name.to_string() },
            };
            self.report(problem.at(span).help(Help::AddRec(name)));
        }
    }

    /// Checks that an instance of the `data` types `members`, declared at `spans`, has finitely many others in it.
    pub(super) fn require_regular(&mut self, members: &[Member], spans: &[Span]) -> Option<()> {
        let mut all = Vec::new();
        for (from, member) in members.iter().enumerate().filter(|(_, member)| !member.parameters.is_empty()) {
            let mut keep = |_: &str| None;
            let mut filler = Filler::new(&mut keep);
            filler.ty(&member.template);
            all.extend(filler.tied.iter().map(|data| Instantiation {
                from: (from, &member.parameters),
                to: (data.index(), &members[data.index()].parameters),
                name: &members[data.index()].name,
                arguments: data.arguments().to_vec(),
                span: spans[from],
            }));
        }
        self.require_finite(&all)
    }

    /// Checks that the copies of generic types that lie in `data`, at any depth, keep to the size limit together.
    pub(super) fn require_few_copies(&mut self, data: &Data, span: Span) -> Option<()> {
        let (mut pending, mut seen, mut size) = (vec![data.unrolled()], FxHashSet::from_iter([data.ty()]), 0);
        while let Some(ty) = pending.pop() {
            match ty.kind() {
                _ if size > TYPE_SIZE => return self.or_report(Err(Problem::TypeSize), span),
                _ if !seen.insert(ty.clone()) => {}
                TypeKind::Base(BaseType::Data(copy)) if !copy.arguments().is_empty() => {
                    pending.push(copy.unrolled());
                    size += pending.last().map_or(0, Type::size);
                }
                TypeKind::Base(_) => {}
                TypeKind::Product(parts) | TypeKind::Sum(parts) => pending.extend(parts.iter().cloned()),
                TypeKind::Function(argument, result) => {
                    let sides =
                        result.signature.operations().iter().flat_map(|op| [op.argument(), op.result()]);
                    pending.extend([argument, &result.value].into_iter().chain(sides).cloned());
                }
            }
        }
        self.grow(size, span)
    }

    /// Reports a variable that comes round to itself inside something larger.
    fn require_finite(&mut self, all: &[Instantiation<'_>]) -> Option<()> {
        let mut edges = Vec::new();
        for one in all {
            for (position, (variable, argument)) in one.to.1.iter().zip(&one.arguments).enumerate() {
                for (source, inside) in sources(argument, one.from.1) {
                    edges.push((
                        (one.from.0, source),
                        (one.to.0, position),
                        inside.then_some((one, variable, argument)),
                    ));
                }
            }
        }
        let Some((one, variable, argument)) = on_cycles(edges).into_iter().flatten().next() else {
            return Some(());
        };
        let name = one.name.split(crate::calculus::data::HIDDEN).next().unwrap_or_default().to_owned();
        let problem = Problem::EverMore { name, variable: variable.to_string(), argument: brief(argument) };
        self.report(problem.at(one.span).help(Help::Regular));
        None
    }
}
