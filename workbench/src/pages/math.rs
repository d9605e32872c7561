//! Formulas, as tokens that both MathML and LaTeX can set.

use effcat::calculus::Signature;
use effcat::category::{Shape, ShapeKind};
use effcat_models::combinators::{Combinator, Form, Symbol};

use super::document::clip;

#[derive(Clone)]
pub enum Token {
    /// A letter in italics.
    Letter(char),
    /// A word in upright type. It may be the user's.
    Word(String),
    /// A piece of a program.
    Code(String),
    /// A relation or a binary operator, with space around it.
    Operator(char),
    /// A bracket or other punctuation.
    Mark(char),
    /// A base, its subscript and its superscript.
    Script(Box<Token>, Vec<Token>, Vec<Token>),
    Space,
    /// A line may end here.
    Break,
}

use Token::*;

#[derive(Clone, Default)]
pub struct Math(pub Vec<Token>);

/// A formula is cut off after this many tokens, and a name after this many characters.
const TOKENS: usize = 160;
const NAME: usize = 28;

pub fn word(text: &str) -> Token {
    let mut letters = text.chars();
    match (letters.next(), letters.next()) {
        (Some(letter), None) if letter.is_ascii_alphabetic() => Letter(letter),
        _ => Word(clip(text, NAME)),
    }
}

pub fn numbered(letter: char, number: usize) -> Token {
    Script(Box::new(Letter(letter)), vec![Word(number.to_string())], Vec::new())
}

/// Objects and morphisms that are written by a short name.
#[derive(Default)]
pub struct Names<'a> {
    pub objects: Vec<(Shape, Math)>,
    pub morphisms: Vec<(&'a Combinator, Token)>,
}

impl Math {
    pub fn of(tokens: impl IntoIterator<Item = Token>) -> Self {
        Self(tokens.into_iter().collect())
    }

    #[must_use]
    pub fn then(mut self, tokens: impl IntoIterator<Item = Token>) -> Self {
        self.0.extend(tokens);
        self
    }

    /// The pieces between the places where a line may end.
    pub fn pieces(&self) -> impl Iterator<Item = &[Token]> {
        self.0.split(|token| matches!(token, Break)).filter(|piece| !piece.is_empty())
    }

    /// A type, from its source text.
    pub fn ty(text: &str) -> Self {
        let text = clip(text, 72).replace("->", "→").replace("=>", "⇒").replace('*', "×");
        let is_symbol = |c: char| "→⇒×+!/(){}, …".contains(c);
        let tokens = text.split_inclusive(is_symbol).flat_map(|piece| {
            let (name, symbol) =
                piece.strip_suffix(is_symbol).map_or((piece, None), |name| (name, piece.chars().last()));
            let symbol = match symbol {
                None | Some(' ') => Vec::new(),
                Some(c @ ('(' | ')' | '{' | '}' | '…')) => vec![Mark(c)],
                Some(',') => vec![Mark(','), Space, Break],
                Some(c) => vec![Operator(c), Break],
            };
            (!name.is_empty()).then(|| Word(clip(name, NAME))).into_iter().chain(symbol)
        });
        Self::of(tokens)
    }

    pub fn object(x: &Shape, names: &Names<'_>) -> Self {
        Self::written(|math| math.shape(x, 0, names))
    }

    /// The same, for one end of an arrow.
    pub fn end(x: &Shape, names: &Names<'_>) -> Self {
        Self::written(|math| math.shape(x, 1, names))
    }

    pub fn morphism(f: &Combinator, names: &Names<'_>) -> Self {
        Self::written(|math| math.form(f, names))
    }

    /// What `write` adds, until it gives up for lack of room.
    fn written(write: impl FnOnce(&mut Self) -> Option<()>) -> Self {
        let mut math = Self::default();
        if write(&mut math).is_none() {
            math.0.push(Mark('…'));
        }
        math
    }

    fn add(&mut self, tokens: impl IntoIterator<Item = Token>) -> Option<()> {
        (self.0.len() < TOKENS).then(|| self.0.extend(tokens))
    }

    fn between(
        &mut self,
        [open, close]: [char; 2],
        needed: bool,
        inside: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.add(needed.then_some(Mark(open)))?;
        inside(self)?;
        self.add(needed.then_some(Mark(close)))
    }

    fn list<T>(
        &mut self,
        items: &[T],
        separator: &[Token],
        item: impl Fn(&mut Self, &T) -> Option<()>,
    ) -> Option<()> {
        items.iter().enumerate().try_for_each(|(position, next)| {
            self.add(separator.iter().filter(|_| position > 0).cloned())?;
            item(self, next)
        })
    }

    /// `wanted` is how tightly the place binds: 0 anywhere, 1 left of `⇒`, 2 in a product, a sum or after `T`.
    fn shape(&mut self, x: &Shape, wanted: u8, names: &Names<'_>) -> Option<()> {
        if let Some((_, name)) = names.objects.iter().find(|(known, _)| known == x) {
            return self.add(name.0.clone());
        }
        let mut joined = |parts: &[Shape], none: &str, operator: char| match parts {
            [] => self.add([Word(none.to_owned())]),
            [only] => self.shape(only, wanted, names),
            _ => self.between(['(', ')'], wanted > 1, |math| {
                math.list(parts, &[Operator(operator), Break], |math, part| math.shape(part, 2, names))
            }),
        };
        match x.kind() {
            ShapeKind::Product(factors) => joined(factors, "1", '×'),
            ShapeKind::Coproduct(summands) => joined(summands, "0", '+'),
            ShapeKind::Base(base) => self.add([word(base.name())]),
            ShapeKind::Monad(s, y) => {
                self.add([indexed(Letter('T'), s), Space]).and_then(|()| self.shape(y, 2, names))
            }
            ShapeKind::Exponential(s, y, z) => self.between(['(', ')'], wanted > 0, |math| {
                math.shape(y, 1, names)?;
                math.add([Space, indexed(Mark('⇒'), s), Space, Break])?;
                math.shape(z, 0, names)
            }),
        }
    }

    fn combinator(&mut self, f: &Combinator, tight: bool, names: &Names<'_>) -> Option<()> {
        match names.morphisms.iter().find(|(known, _)| *known == f) {
            Some((_, name)) => self.add([name.clone()]),
            None => {
                let loose =
                    matches!(f.form(), Form::Parallel(..)) || tight && matches!(f.form(), Form::Compose(..));
                self.between(['(', ')'], loose, |math| math.form(f, names))
            }
        }
    }

    fn form(&mut self, f: &Combinator, names: &Names<'_>) -> Option<()> {
        let inner = |math: &mut Self, part: &Combinator| match part.form() {
            Form::Parallel(..) => math.form(part, names),
            _ => math.combinator(part, false, names),
        };
        let comma = [Mark(','), Space, Break];
        let mut applied = |head: Token, part: &Combinator| {
            self.add([head]).and_then(|()| self.between(['(', ')'], true, |math| inner(math, part)))
        };
        match f.form() {
            Form::Map(part) => applied(Letter('T'), part),
            Form::Curry(part) => applied(Word("Λ".to_owned()), part),
            Form::Fix(part) => applied(Word("fix".to_owned()), part),
            Form::Symbol(name) => self.add(symbol(name)),
            Form::Definition(name, _) => self.add(interpretation(name)),
            Form::Tuple(none) if none.is_empty() => self.add([Mark('!')]),
            Form::Tuple(parts) => self.between(['⟨', '⟩'], true, |math| math.list(parts, &comma, inner)),
            Form::Case(parts) => self.between(['[', ']'], true, |math| math.list(parts, &comma, inner)),
            Form::Compose(g, f) => self
                .list(&[g, f], &[Operator('∘'), Break], |math, part| math.combinator(part, false, names)),
            Form::Parallel(f, g) => {
                self.list(&[f, g], &[Operator('×'), Break], |math, part| math.combinator(part, true, names))
            }
            Form::Extension(part) => {
                self.combinator(part, true, names)?;
                let sharp = match self.0.pop()? {
                    Script(base, below, above) if above.is_empty() => Script(base, below, vec![Mark('♯')]),
                    last => Script(Box::new(last), Vec::new(), vec![Mark('♯')]),
                };
                self.0.push(sharp);
                Some(())
            }
            _ => self.add([Code(clip(&f.to_string(), NAME))]),
        }
    }
}

fn indexed(base: Token, s: &Signature<Shape>) -> Token {
    let name = s.to_string();
    Script(Box::new(base), vec![if name == "{}" { Mark('∅') } else { word(&name) }], Vec::new())
}

fn interpretation(name: &str) -> Vec<Token> {
    vec![Mark('⟦'), Code(clip(name, NAME)), Mark('⟧')]
}

fn symbol(symbol: &Symbol) -> Vec<Token> {
    let raised =
        |base: Token, below: Vec<Token>, above: String| Script(Box::new(base), below, vec![Word(above)]);
    vec![match symbol {
        Symbol::Projection(index) => numbered('π', index + 1),
        Symbol::Injection(index) => numbered('ι', index + 1),
        Symbol::Weakening(1) => numbered('π', 1),
        Symbol::Weakening(n) => raised(Letter('π'), vec![Word("1".to_owned())], n.to_string()),
        Symbol::AssociatorInverse => raised(Letter('α'), Vec::new(), "−1".to_owned()),
        Symbol::Associator => Letter('α'),
        Symbol::Unit => Letter('η'),
        Symbol::Multiplication => Letter('μ'),
        Symbol::Interpretation(name) => return interpretation(name),
        other => word(&other.to_string()),
    }]
}
