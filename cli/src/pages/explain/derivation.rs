//! The typing derivation.

use effcat::calculus::{AnyTerm, ComputationKind, ValueKind, Variable};

use super::outline::Outline;
use crate::commands::terms::type_of;
use crate::pages::document::{self, Block, Inference, Section, text};
use crate::pages::math::{Math, Token, numbered, word};

/// The characters of a term that a judgement shows, and the variables that a context does.
const TERM: usize = 34;
const VARIABLES: usize = 12;

pub fn section(outline: &Outline) -> Section {
    let contexts = outline.contexts.iter().enumerate().map(|(number, (outer, added))| {
        let declaration = |x: &Variable| {
            Math::of([word(x.name()), Token::Operator(':')]).then(Math::ty(&x.ty().to_string()).0).0
        };
        let mut entries: Vec<Vec<Token>> = outer
            .iter()
            .map(|outer| vec![numbered('Γ', *outer)])
            .chain(added.iter().take(VARIABLES).map(declaration))
            .collect();
        entries.extend((added.len() > VARIABLES).then(|| vec![Token::Mark('…')]));
        let entries = if entries.is_empty() {
            vec![Token::Mark('∅')]
        } else {
            entries.join(&[Token::Mark(','), Token::Space, Token::Break][..])
        };
        Math::of([numbered('Γ', number), Token::Operator('=')]).then(entries)
    });
    let about = text("Each line concludes a judgement from those above it. Long terms are shortened.");
    let cut =
        (!outline.is_whole()).then(|| Block::Note("The derivation is cut off where it shows ⋮.".to_owned()));
    document::section(
        "Typing derivation",
        [about, Block::Derivation(inference(outline, 0), contexts.collect())].into_iter().chain(cut),
    )
}

fn inference(outline: &Outline, position: usize) -> Inference {
    let subterm = &outline.subterms[position];
    let term = &subterm.term;
    let ty = if let AnyTerm::Value(v) = term.term() { v.ty().to_string() } else { type_of(term) };
    let judgement = [
        numbered('Γ', subterm.context),
        Token::Operator('⊢'),
        Token::Code(format!("{term:.TERM$}")),
        Token::Break,
        Token::Operator(':'),
    ];
    Inference {
        rule: rule(term.term()),
        conclusion: Math::of(judgement).then(Math::ty(&ty).0),
        premises: subterm
            .parts
            .as_ref()
            .map(|parts| parts.iter().map(|part| inference(outline, *part)).collect()),
    }
}

fn rule(term: &AnyTerm) -> &'static str {
    match term {
        AnyTerm::Value(v) => match v.kind() {
            ValueKind::Variable(_) => "Var",
            ValueKind::Lambda(..) => "Abs",
            ValueKind::Tuple(_) => "Tuple",
            ValueKind::Project(..) => "Proj",
            ValueKind::Inject(..) => "Inj",
            ValueKind::Constant(_) => "Const",
            ValueKind::Primitive(..) => "Prim",
            ValueKind::Definition(_) => "Def",
        },
        AnyTerm::Computation(m) => match m.kind() {
            ComputationKind::Apply(..) => "App",
            ComputationKind::Return(_) => "Return",
            ComputationKind::Let(..) => "Let",
            ComputationKind::Perform(..) => "Op",
            ComputationKind::Handle(..) => "Handle",
            ComputationKind::Case(..) => "Case",
        },
        AnyTerm::Handler(_) => "Handler",
    }
}
