//! Axioms as identities of first-order algebra.
//!
//! An axiom is run on unknowns, once for each way that its tests and its small values can turn out. Results that
//! are not plainly the same become different variables. So every instance of the axiom, under every
//! continuation, is an instance of one of its identities, however many values its variables have.

use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{Axiom, Checked, Computation, Datum, Type};
use crate::equality::normalize::{Control, Environment, Evaluator, Head, Sem, State, Unknown};
use crate::theories::{Algebra, Leaf, Node, Symbols, elements};

/// Two terms, in the variables `0..variables`.
pub struct Identity {
    pub sides: [Vec<Node>; 2],
    pub variables: usize,
}

/// A sum that has to be split first.
type Split = Shared<Unknown>;

/// What a variable stands for: an argument of this type, or else a result.
type Meaning = (Sem, Option<Type>);

/// Identities that imply `axiom`, if `symbols` covers its operations.
pub fn identities(axiom: &Axiom, symbols: &Symbols) -> Option<Vec<Identity>> {
    let mut evaluator = Evaluator::default();
    let unknowns: Vec<Sem> = axiom.left().context().iter().map(|x| evaluator.unknown(x)).collect();
    let start = |side: &Checked<Computation>| {
        let mut environment = Environment::default();
        for (x, unknown) in side.context().iter().zip(&unknowns) {
            environment = environment.with(x, unknown.clone());
        }
        Control::Evaluate(side.term().clone(), environment).start()
    };
    cases(&mut evaluator, &[axiom.left(), axiom.right()].map(start), symbols)
}

fn cases(evaluator: &mut Evaluator, sides: &[State; 2], symbols: &Symbols) -> Option<Vec<Identity>> {
    let sum = match identity(evaluator, sides, symbols) {
        Ok(identity) => return Some(vec![identity?]),
        Err(sum) => sum,
    };
    let mut all = Vec::new();
    for (index, payload) in Evaluator::payloads(&sum).iter().enumerate().filter(|(_, x)| !x.ty().is_void()) {
        let mark = evaluator.mark();
        evaluator.assume(&sum, index, payload);
        all.extend(deep(|| cases(evaluator, sides, symbols))?);
        evaluator.undo(mark);
    }
    Some(all)
}

fn identity(
    evaluator: &mut Evaluator,
    sides: &[State; 2],
    symbols: &Symbols,
) -> Result<Option<Identity>, Split> {
    let (mut meanings, mut terms) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (side, renamed) in sides.iter().zip(&mut terms) {
        let first = match evaluator.run(side.clone()) {
            Head::Split(sum, _) => return Err(sum),
            head => head,
        };
        let (term, leaves) = symbols.term(evaluator, first, datum)?;
        for node in term {
            let Node::Variable(leaf) = node else {
                renamed.push(node);
                continue;
            };
            let meaning = match &leaves[leaf] {
                Leaf::Argument(value, ty) => (settle(evaluator, value)?, Some(ty.clone())),
                Leaf::Rest(Head::Return(value)) => (settle(evaluator, value)?, None),
                Leaf::Rest(_) => return Ok(None),
            };
            renamed.push(Node::Variable(variable(&mut meanings, meaning)));
        }
    }
    Ok(Some(Identity { sides: terms, variables: meanings.len() }))
}

fn variable(meanings: &mut Vec<Meaning>, meaning: Meaning) -> usize {
    let known = meanings.iter().position(|(value, ty)| *ty == meaning.1 && same(value, &meaning.0));
    known.unwrap_or_else(|| {
        meanings.push(meaning);
        meanings.len() - 1
    })
}

fn datum(evaluator: &mut Evaluator, value: &Sem, ty: &Type) -> Result<Option<Datum>, Split> {
    Ok(settle(evaluator, value)?.to_datum(ty))
}

/// `value` under the assumptions, with no unknown of a small type left in it.
fn settle(evaluator: &mut Evaluator, value: &Sem) -> Result<Sem, Split> {
    spend(1);
    deep(|| match evaluator.force(value) {
        Sem::Tuple(items) => {
            Ok(Sem::Tuple(items.iter().map(|item| settle(evaluator, item)).collect::<Result<_, _>>()?))
        }
        Sem::Inject(index, payload) => Ok(Sem::Inject(index, Shared::new(settle(evaluator, &payload)?))),
        Sem::Unknown(x) if elements(&x.ty).is_some() => Err(evaluator.blocker(&x)),
        other => Ok(other),
    })
}

fn same(a: &Sem, b: &Sem) -> bool {
    spend(1);
    deep(|| match (a, b) {
        (Sem::Constant(c), Sem::Constant(d)) => c == d,
        (Sem::Tuple(xs), Sem::Tuple(ys)) => xs.iter().zip(ys.iter()).all(|(x, y)| same(x, y)),
        (Sem::Inject(i, x), Sem::Inject(j, y)) => i == j && same(x, y),
        (Sem::Unknown(x), Sem::Unknown(y)) => x.identity == y.identity,
        _ => false,
    })
}

impl Identity {
    /// Every way to give the variables values below `size`.
    pub fn valuations(&self, size: usize) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new()];
        for length in 1..=self.variables {
            spend((all.len() * size * length) as u64);
            all = all.iter().flat_map(|known| (0..size).map(move |x| [known, &[x][..]].concat())).collect();
        }
        all
    }

    /// Whether it holds in `algebra`, at every valuation.
    pub fn holds_in(&self, algebra: &Algebra) -> bool {
        let [left, right] = &self.sides;
        self.valuations(algebra.size).iter().all(|xs| algebra.value(left, xs) == algebra.value(right, xs))
    }
}
