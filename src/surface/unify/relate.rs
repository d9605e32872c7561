//! Unification, up to a function's having fewer effects than it is allowed.

use super::{Former, Node, Parts, Shape, Table, Ty, entries};
use crate::budget::deep;
use crate::calculus::Signature;
use crate::calculus::generic::Holes;
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::Problem;

/// Why one type cannot stand for another.
pub enum Clash {
    Mismatch,
    /// A function has these operations and theories, which are not allowed.
    Effects(Signature),
    Infinite,
    TooLarge,
}

/// Whether signatures may differ.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Equal,
    Within,
}

/// Whether the types differ in a signature, so that a value needs converting.
type Related = Result<bool, Clash>;

impl Table {
    /// Lets a value of type `found` stand where `expected` is wanted.
    pub fn fit(&mut self, found: &Ty, expected: &Ty) -> Related {
        self.start(found, expected, Mode::Within)
    }

    pub fn unify(&mut self, found: &Ty, expected: &Ty) -> Result<(), Clash> {
        self.start(found, expected, Mode::Equal).map(|_| ())
    }

    fn start(&mut self, found: &Ty, expected: &Ty, mode: Mode) -> Related {
        self.refuel();
        self.relate(found, expected, mode)
    }

    /// Each former of a type within the limit is compared once, and searched for unknowns a few times.
    pub(super) fn refuel(&mut self) {
        self.fuel = 8 * TYPE_SIZE;
    }

    fn burn(&mut self) -> Result<(), Clash> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Clash::TooLarge)?;
        Ok(())
    }

    pub(super) fn relate(&mut self, found: &Ty, expected: &Ty, mode: Mode) -> Related {
        self.burn()?;
        let (found, expected) = (self.resolve(found), self.resolve(expected));
        match (&found, &expected) {
            (Ty::Known(a), Ty::Known(b)) if a == b => return Ok(false),
            (Ty::Open(a), Ty::Open(b)) if a == b => return Ok(false),
            _ => {}
        }
        deep(|| match (self.shape(&found), self.shape(&expected)) {
            (Shape::Unknown(id), _) => self.solve(id, &expected),
            (_, Shape::Unknown(id)) => self.solve(id, &found),
            (Shape::Error, _) | (_, Shape::Error) => Ok(false),
            (Shape::Whole(f, a), Shape::Whole(g, b)) if f == g && a.len() == b.len() => {
                (0..a.len()).try_fold(false, |differ, i| Ok(self.relate(&a.at(i), &b.at(i), mode)? | differ))
            }
            (Shape::Partial(f, id), Shape::Whole(g, parts)) if f == g => {
                self.complete(id, f, (&expected, &parts), |this, own, other| this.relate(own, other, mode))
            }
            (Shape::Whole(f, parts), Shape::Partial(g, id)) if f == g => {
                self.complete(id, f, (&found, &parts), |this, own, other| this.relate(other, own, mode))
            }
            (Shape::Partial(f, a), Shape::Partial(g, b)) if f == g => self.merge(f, a, b),
            (Shape::Function(a, b, has), Shape::Function(c, d, allowed)) => {
                let differ = self.relate(&c, &a, mode)? | self.relate(&b, &d, mode)?;
                Ok(self.signatures(&has, &allowed, mode)? | differ)
            }
            (Shape::Base(a), Shape::Base(b)) => match a.as_data().zip(b.as_data()) {
                Some((a, b)) if a.is_like(b) => self.arguments(a.arguments(), b.arguments()).map(|()| false),
                _ => Err(Clash::Mismatch),
            },
            _ => Err(Clash::Mismatch),
        })
    }

    fn solve(&mut self, id: usize, ty: &Ty) -> Related {
        self.absent(id, ty)?;
        self.link(id, ty.clone());
        if let Ty::Known(known) = ty {
            self.tidy(&Ty::Open(id), &entries(known))?;
        }
        Ok(false)
    }

    /// The occurs check, before `ty` becomes part of `id`. What has no unknowns is not searched again.
    fn absent(&mut self, id: usize, ty: &Ty) -> Result<(), Clash> {
        let other = match self.resolve(ty) {
            Ty::Open(other) => other,
            Ty::Known(known) if known.holes() == Holes::Numbered => {
                self.burn()?;
                let inside = entries(&known);
                inside.iter().try_for_each(|entry| deep(|| self.absent(id, entry)))?;
                return self.tidy(ty, &inside);
            }
            _ => return Ok(()),
        };
        if other == id {
            return Err(Clash::Infinite);
        }
        let rank = self.nodes[id].rank;
        if self.nodes[other].rank < rank {
            return Ok(());
        }
        self.burn()?;
        let children = self.children(other);
        children.iter().try_for_each(|child| deep(|| self.absent(id, child)))?;
        self.nodes[other].rank = rank;
        if matches!(self.nodes[other].node, Node::Whole(..) | Node::Function(..)) {
            self.tidy(ty, &children)?;
        }
        Ok(())
    }

    /// Settles `ty` if all its `parts` are known.
    fn tidy(&mut self, ty: &Ty, parts: &[Ty]) -> Result<(), Clash> {
        let ready = parts.iter().all(|part| self.known(part).is_some());
        // Any other problem is met again when the term is built.
        if ready && self.settle(ty) == Err(Problem::TypeSize) { Err(Clash::TooLarge) } else { Ok(()) }
    }

    /// Gives the partial type `id` the parts of `whole` that it lacks.
    fn complete(
        &mut self,
        id: usize,
        former: Former,
        (whole, parts): (&Ty, &Parts),
        relate: impl Fn(&mut Self, &Ty, &Ty) -> Related,
    ) -> Related {
        self.absent(id, whole)?;
        let Node::Partial(_, own) = &self.nodes[id].node else { return Ok(false) };
        let (own, mut differ) = (own.clone(), false);
        for (&index, part) in &own {
            if index >= parts.len() {
                return Err(Clash::Mismatch);
            }
            differ |= relate(self, part, &parts.at(index))?;
        }
        let mixed = (0..parts.len()).map(|index| own.get(&index).cloned().unwrap_or_else(|| parts.at(index)));
        let completed = if differ { self.whole(former, mixed.collect()) } else { whole.clone() };
        self.link(id, completed);
        Ok(differ)
    }

    /// Makes two partial types one.
    fn merge(&mut self, former: Former, a: usize, b: usize) -> Related {
        self.absent(a, &Ty::Open(b))?;
        self.absent(b, &Ty::Open(a))?;
        let (mut merged, mut common) = (self.take_parts(b), Vec::new());
        for (index, part) in self.take_parts(a) {
            common.extend(merged.insert(index, part.clone()).map(|other| (index, part, other)));
        }
        // Should the two clash, the message shows each as it was.
        merged.extend(common.iter().map(|(index, _, other)| (*index, other.clone())));
        self.nodes[a].node =
            Node::Partial(former, common.iter().map(|(i, part, _)| (*i, part.clone())).collect());
        self.nodes[b].node = Node::Partial(former, merged);
        for (_, part, other) in &common {
            self.relate(part, other, Mode::Equal)?;
        }
        self.link(a, Ty::Open(b));
        Ok(false)
    }
}
