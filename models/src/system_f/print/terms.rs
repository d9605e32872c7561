//! Terms, laid out to a width.

use std::fmt;

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus::Primitive;
use pretty::{Arena, DocAllocator, DocBuilder};

use super::types::{is_bool, text};
use super::{Names, subscript};
use crate::system_f::term::{Definition, TermKind};
use crate::system_f::{Judgement, Term, Variable};

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Indentation stops after this many levels, so that the text is linear in the term.
const DEEPEST_INDENT: usize = 20;

/// How tightly a term's outermost former binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Application,
    Atom,
}

pub(super) fn write(judgement: &Judgement, width: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (arena, (mut names, definitions)) = (Arena::new(), Names::of_judgement(judgement));
    let printer = Printer { arena: &arena, depth: 0 };
    for definition in &definitions {
        printer.definition(&mut names, definition).render_fmt(width, f)?;
        f.write_str("\n\n")?;
    }
    printer.term(&mut names, &judgement.term, Level::Open).render_fmt(width, f)
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    arena: &'a Arena<'a>,
    depth: usize,
}

impl<'a> Printer<'a> {
    fn definition(self, names: &mut Names, definition: &Shared<Definition>) -> Doc<'a> {
        let (keyword, ty) =
            (if definition.itself.is_some() { "def rec" } else { "def" }, text(names, &definition.ty));
        let head = self.text(format!("{keyword} {} : {ty} =", names.get(Shared::address(definition))));
        self.hang(head, self.inner().term(names, &definition.body, Level::Open))
    }

    fn term(self, names: &mut Names, term: &Term, wanted: Level) -> Doc<'a> {
        spend(1);
        let (level, doc) = deep(|| self.bare(names, term));
        if level < wanted { doc.parens() } else { doc }
    }

    fn bare(self, names: &mut Names, term: &Term) -> (Level, Doc<'a>) {
        match term.kind() {
            TermKind::Variable(x) => (Level::Atom, self.text(names.get(x.key()))),
            TermKind::Definition(definition) => {
                (Level::Atom, self.text(names.get(Shared::address(definition))))
            }
            TermKind::Constant(constant) => {
                let text = constant.to_string();
                (if text.starts_with('-') { Level::Open } else { Level::Atom }, self.text(text))
            }
            TermKind::Lambda(..) | TermKind::Generalize(..) => {
                (Level::Open, self.binders(names, term, Vec::new()))
            }
            TermKind::Apply(..) | TermKind::Instantiate(..) => {
                (Level::Application, self.application(names, term))
            }
            TermKind::Tuple(items) => (Level::Atom, self.tuple(names, items)),
            TermKind::Project(index, tuple) => self.prefix(names, projection(*index, tuple), tuple),
            TermKind::Inject(sum, index, payload) => match payload.kind() {
                TermKind::Tuple(_) if is_bool(sum) => (Level::Atom, self.text((*index == 0).to_string())),
                _ => self.prefix(names, format!("in{}", subscript(index + 1)), payload),
            },
            TermKind::Case(scrutinee, arms, _) => (Level::Open, self.case(names, scrutinee, arms)),
            TermKind::Primitive(f, argument) => self.primitive(names, f, argument),
        }
    }

    /// `Λβ. λk : A. M`, after the binders that are already `written`.
    fn binders(self, names: &mut Names, term: &Term, mut written: Vec<Doc<'a>>) -> Doc<'a> {
        let (key, hint, ty, body) = match term.kind() {
            TermKind::Lambda(x, body) => (x.key(), x.name(), Some(text(names, x.ty())), body),
            TermKind::Generalize(beta, body) => (beta.key(), "β", None, body),
            _ => {
                let head = self.indent(self.arena.intersperse(written, self.arena.softline()));
                return self.hang(head, self.inner().term(names, term, Level::Open));
            }
        };
        names.binding(key, hint, |names| {
            let name = names.get(key);
            written.push(self.text(ty.map_or_else(|| format!("Λ{name}."), |ty| format!("λ{name} : {ty}."))));
            deep(|| self.binders(names, body, written))
        })
    }

    /// `M [β] k h`. Arguments fill the line, as most are a single letter.
    fn application(self, names: &mut Names, mut head: &Term) -> Doc<'a> {
        let mut arguments = Vec::new();
        loop {
            let (function, argument) = match head.kind() {
                TermKind::Apply(function, argument) => {
                    (function, self.inner().term(names, argument, Level::Atom))
                }
                TermKind::Instantiate(function, ty) => (function, self.text(text(names, ty)).brackets()),
                _ => break,
            };
            arguments.push(self.arena.line().append(argument).group());
            head = function;
        }
        self.term(names, head, Level::Application)
            .append(self.indent(self.arena.concat(arguments.into_iter().rev())))
    }

    fn tuple(self, names: &mut Names, items: &[Term]) -> Doc<'a> {
        let items = items.iter().map(|item| self.inner().term(names, item, Level::Open));
        let comma = self.text(",").append(self.arena.line());
        self.indent(self.arena.intersperse(items, comma)).enclose(self.text("⟨"), self.text("⟩")).group()
    }

    fn case(self, names: &mut Names, scrutinee: &Term, arms: &[(Variable, Term)]) -> Doc<'a> {
        let mut doc = self.text("case ").append(self.term(names, scrutinee, Level::Open)).append(" of");
        for (index, (y, arm)) in arms.iter().enumerate() {
            let arm = names.binding(y.key(), y.name(), |names| {
                let (bar, injection) = (if index == 0 { '{' } else { '|' }, subscript(index + 1));
                let pattern = self.text(format!("{bar} in{injection} {} →", names.get(y.key())));
                self.hang(pattern, self.inner().term(names, arm, Level::Open))
            });
            doc = doc.append(self.arena.line()).append(arm);
        }
        doc.append(if arms.is_empty() { " {}" } else { " }" }).group()
    }

    fn primitive(self, names: &mut Names, f: &Primitive, argument: &Term) -> (Level, Doc<'a>) {
        let name = names.primitive(f).to_owned();
        let is_operator = matches!(f, Primitive::Builtin(_)) && !name.starts_with(char::is_alphabetic);
        match argument.kind() {
            TermKind::Tuple(items) if is_operator && items.len() == 2 => {
                let [left, right] =
                    [0, 1].map(|side| self.inner().term(names, &items[side], Level::Application));
                (Level::Open, self.hang(left.append(format!(" {name}")), right))
            }
            _ => self.prefix(names, if is_operator { format!("({name})") } else { name }, argument),
        }
    }

    fn prefix(self, names: &mut Names, word: String, argument: &Term) -> (Level, Doc<'a>) {
        (Level::Application, self.hang(self.text(word), self.inner().term(names, argument, Level::Atom)))
    }

    /// `head body` on one line, or with the body indented below.
    fn hang(self, head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        head.append(self.indent(self.arena.line().append(body)).group())
    }

    fn indent(self, doc: Doc<'a>) -> Doc<'a> {
        if self.depth < DEEPEST_INDENT { doc.nest(2) } else { doc }
    }

    /// The printer for what is indented.
    fn inner(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    fn text(self, text: impl Into<String>) -> Doc<'a> {
        self.arena.text(text.into())
    }
}

/// `π_op` from a variable of type `H_S[β]`, and otherwise `πᵢ`.
fn projection(index: usize, tuple: &Term) -> String {
    if let TermKind::Variable(h) = tuple.kind()
        && let Some((s, _)) = h.ty().abbreviation()
    {
        return format!("π_{}", s.operations()[index].name());
    }
    format!("π{}", subscript(index + 1))
}
