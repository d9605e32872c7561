//! Expressions as text.

use std::fmt;

use effcat::budget::{deep, spend};
use pretty::{Arena, DocAllocator, DocBuilder};

use super::{Combinator, Form, Symbol};

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Deeper expressions are indented no further, which keeps the text linear in their size.
const DEEPEST_INDENT: usize = 30;

fn doc<'a>(arena: &'a Arena<'a>, f: &Combinator, depth: usize) -> Doc<'a> {
    spend(1);
    let inner = |part: &Combinator| deep(|| doc(arena, part, depth + 1));
    let enclose = |open: &'static str, inside: Doc<'a>, close: &'static str| {
        (if depth < DEEPEST_INDENT { inside.nest(1) } else { inside }).enclose(open, close).group()
    };
    let list =
        |parts: &[Combinator]| arena.intersperse(parts.iter().map(inner), arena.text(",") + arena.line());
    let tight = |part: &Combinator| match part.form() {
        Form::Symbol(_) | Form::Tuple(_) | Form::Case(_) | Form::Definition(..) => inner(part),
        _ => enclose("(", inner(part), ")"),
    };
    let factor = |part: &Combinator| match part.form() {
        Form::Parallel(..) => tight(part),
        _ => deep(|| doc(arena, part, depth)),
    };
    match f.form() {
        Form::Symbol(symbol) => arena.as_string(symbol),
        Form::Definition(name, _) => arena.text(format!("⟦{name}⟧")),
        Form::Compose(g, f) => (factor(g) + arena.line() + "∘ " + factor(f)).group(),
        Form::Tuple(none) if none.is_empty() => arena.text("!"),
        Form::Tuple(components) => enclose("⟨", list(components), "⟩"),
        Form::Case(arms) => enclose("[", list(arms), "]"),
        Form::Parallel(f, g) => {
            let side = |part: &Combinator| {
                if let Form::Compose(..) = part.form() { tight(part) } else { factor(part) }
            };
            side(f) + " × " + side(g)
        }
        Form::Extension(f) => tight(f) + "♯",
        Form::Map(f) => arena.text("T") + enclose("(", inner(f), ")"),
        Form::Curry(f) => arena.text("Λ") + enclose("(", inner(f), ")"),
        Form::Fix(f) => arena.text("fix") + enclose("(", inner(f), ")"),
    }
}

/// The expression alone: see [`Combinator::definitions`] for what its names stand for.
impl fmt::Display for Combinator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        doc(&Arena::new(), self, 0).render_fmt(f.width().unwrap_or(100), f)
    }
}

impl fmt::Debug for Combinator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} : {} → {}", self.domain(), self.codomain())
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let script = |digits: [char; 10], n: usize| -> String {
            n.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
        };
        let below = |index: usize| script(['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'], index + 1);
        match self {
            Self::Identity => f.write_str("id"),
            Self::Projection(index) => write!(f, "π{}", below(*index)),
            Self::Weakening(1) => f.write_str("π₁"),
            Self::Weakening(n) => {
                write!(f, "π₁{}", script(['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'], *n))
            }
            Self::Swap => f.write_str("swap"),
            Self::Associator => f.write_str("α"),
            Self::AssociatorInverse => f.write_str("α⁻¹"),
            Self::Unit => f.write_str("η"),
            Self::Multiplication => f.write_str("μ"),
            Self::Strength => f.write_str("st"),
            Self::Evaluation => f.write_str("ev"),
            Self::Injection(index) => write!(f, "ι{}", below(*index)),
            Self::Handle => f.write_str("handle"),
            Self::Variable(name) => f.write_str(name),
            Self::Interpretation(name) => write!(f, "⟦{name}⟧"),
        }
    }
}
