//! Random terms over the prelude's operations, and a rewriter that knows the axioms by heart.

use quickcheck::Gen;

/// A computation of type `int`. Values are source text, in which `v0`, `v1`, … are bound.
#[derive(Clone, PartialEq)]
pub enum Term {
    Return(String),
    Or(Box<Term>, Box<Term>),
    Fail,
    /// `let v = get() in …`, or the same with `ask`.
    Read(String, Box<Term>),
    Put(String, Box<Term>),
    Log(String, Box<Term>),
    /// After a call of the unknown `f`.
    Call(Box<Term>),
    /// Under a `fun` that is passed to the unknown `g`.
    Passed(Box<Term>),
    /// In the clause of a handler around the unknown `m`.
    Clause(Box<Term>),
    /// In one arm of an `if` on the unknown `b`.
    Guarded(Box<Term>),
}

use Term::*;

pub struct Source {
    pub theory: &'static str,
    pub random: Gen,
    fresh: usize,
}

impl Source {
    pub fn new(theory: &'static str, seed: u64) -> Self {
        Self { theory, random: Gen::from_size_and_seed(1, seed), fresh: 0 }
    }

    fn below(&mut self, bound: usize) -> usize {
        *self.random.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
    }

    fn variable(&mut self) -> String {
        self.fresh += 1;
        format!("v{}_", self.fresh)
    }

    fn value(&mut self, scope: &[String]) -> String {
        let pick = self.below(3 + 2 * scope.len());
        scope.get(pick / 2).cloned().unwrap_or_else(|| ["1", "2", "n"][pick % 3].to_owned())
    }

    pub fn term(&mut self, depth: usize, scope: &[String]) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return Return(self.value(scope)) };
        let (pick, value) = (self.below(12), self.value(scope));
        match (pick, self.theory) {
            (0, _) => Call(Box::new(self.term(depth, scope))),
            (1, _) => [Passed, Clause, Guarded][depth % 3](Box::new(self.term(depth, scope))),
            (2, "Monoid") => Fail,
            (_, "Semilattice" | "Monoid") => {
                Or(Box::new(self.term(depth, scope)), Box::new(self.term(depth / 2, scope)))
            }
            (2..7, "Cell") => Put(value, Box::new(self.term(depth, scope))),
            (_, "Cell" | "Reader") => {
                let x = self.variable();
                Read(x.clone(), Box::new(self.term(depth, &[scope, &[x]].concat())))
            }
            _ => Log(value, Box::new(self.term(depth, scope))),
        }
    }

    /// Tries one axiom, in one direction, at one position.
    pub fn rewrite(&mut self, term: &mut Term) {
        let descend = self.below(3) > 0;
        match term {
            Or(left, right) if descend => {
                return if self.below(2) == 0 { self.rewrite(left) } else { self.rewrite(right) };
            }
            Read(_, rest)
            | Put(_, rest)
            | Log(_, rest)
            | Call(rest)
            | Passed(rest)
            | Clause(rest)
            | Guarded(rest)
                if descend =>
            {
                return self.rewrite(rest);
            }
            _ => {}
        }
        let (or, boxed) = (
            |a: &Term, b: &Term| Or(Box::new(a.clone()), Box::new(b.clone())),
            |t: &Term| Box::new(t.clone()),
        );
        let (x, choice) = (self.variable(), matches!(self.theory, "Semilattice" | "Monoid"));
        let rewritten = match (self.theory, self.below(4), &*term) {
            (_, 0, Or(ab, c)) if choice && let Or(a, b) = &**ab => or(a, &or(b, c)),
            (_, 1, Or(a, bc)) if choice && let Or(b, c) = &**bc => or(&or(a, b), c),
            ("Semilattice", _, Or(a, b)) if a == b => (**a).clone(),
            ("Semilattice", 0..3, Or(a, b)) => or(b, a),
            ("Semilattice", 3, t) => or(t, t),
            ("Monoid", _, Or(a, t) | Or(t, a)) if **a == Fail => (**t).clone(),
            ("Monoid", 2, t) => or(&Fail, t),
            ("Monoid", 3, t) => or(t, &Fail),
            ("Cell", 0..3, Put(_, rest)) if let Put(..) = **rest => (**rest).clone(),
            ("Cell", 0..3, Put(s, rest)) if let Read(y, t) = &**rest => {
                Put(s.clone(), Box::new(t.with(y, s)))
            }
            ("Cell", 0..2, t @ Put(..)) => Put("7".to_owned(), boxed(t)),
            ("Cell", 2, Put(s, t)) => Put(s.clone(), Box::new(Read(x, boxed(t)))),
            ("Cell", _, t) => Read(x.clone(), Box::new(Put(x, boxed(t)))),
            ("Reader", 0..3, Read(y, rest)) if let Read(z, t) = &**rest => {
                Read(y.clone(), Box::new(t.with(z, y)))
            }
            ("Reader", _, t) => Read(x, boxed(t)),
            ("Bag", _, Log(m, rest)) if let Log(n, t) = &**rest => {
                Log(n.clone(), Box::new(Log(m.clone(), t.clone())))
            }
            ("Growing", _, t @ Log(n, _)) => Log(format!("{n} + 1"), boxed(t)),
            ("Everything", _, _) => self.term(2, &[]),
            _ => return,
        };
        *term = rewritten;
    }
}

impl Term {
    /// This term with `value` in place of the variable `x`.
    fn with(&self, x: &str, value: &str) -> Self {
        let part = |t: &Self| Box::new(t.with(x, value));
        match self {
            Return(v) => Return(v.replace(x, value)),
            Or(a, b) => Or(part(a), part(b)),
            Fail => Fail,
            Read(y, t) => Read(y.clone(), part(t)),
            Put(v, t) => Put(v.replace(x, value), part(t)),
            Log(v, t) => Log(v.replace(x, value), part(t)),
            Call(t) => Call(part(t)),
            Passed(t) => Passed(part(t)),
            Clause(t) => Clause(part(t)),
            Guarded(t) => Guarded(part(t)),
        }
    }

    pub fn text(&self, theory: &str) -> String {
        let text = |t: &Self| t.text(theory);
        match self {
            Return(v) => v.clone(),
            Or(a, b) => format!("if choose() then ({}) else ({})", text(a), text(b)),
            Fail => "case fail() of {}".to_owned(),
            Read(x, t) => {
                format!("let {x} = {}() in {}", if theory == "Cell" { "get" } else { "ask" }, text(t))
            }
            Put(v, t) => format!("put({v}); {}", text(t)),
            Log(v, t) => format!("log({v}); {}", text(t)),
            Call(t) => format!("f(); {}", text(t)),
            Passed(t) => format!("g(fun () -> {})", text(t)),
            Clause(t) => format!("handle m() with {{ other(_, _) -> {} }}", text(t)),
            Guarded(t) => format!("if b then ({}) else 0", text(t)),
        }
    }
}
