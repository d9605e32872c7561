//! The categorical denotation, subterm by subterm.

use effcat_models::Combinators;
use effcat_models::combinators::Combinator;

use super::outline::Outline;
use crate::pages::document::{self, Block, Morphism, Section, text};
use crate::pages::math::{Math, Names, Token, numbered};

/// The characters of a subterm that are shown, and the tokens of a context that are spelt out.
const TERM: usize = 36;
const CONTEXT: usize = 24;

pub fn section(outline: &Outline) -> Section {
    let denote = |subterm: &super::outline::Subterm| {
        effcat::denote(&Combinators, &subterm.term).expect("formal expressions decline nothing")
    };
    let denotations: Vec<Combinator> = outline.subterms.iter().map(denote).collect();
    // Rows go parents first, and are numbered in that order.
    let (mut order, mut pending) = (Vec::new(), vec![0]);
    while let Some(next) = pending.pop() {
        order.push(next);
        pending.extend(outline.subterms[next].parts.iter().flatten().rev());
    }
    let name =
        |position: usize| numbered('d', order.iter().take_while(|other| **other != position).count() + 1);
    let row = |position: &usize| {
        let (subterm, f) = (&outline.subterms[*position], &denotations[*position]);
        let names = Names {
            morphisms: subterm
                .parts
                .iter()
                .flatten()
                .map(|part| (&denotations[*part], name(*part)))
                .collect(),
            ..Names::default()
        };
        let domain = Some(Math::object(f.domain(), &names)).filter(|domain| domain.0.len() <= CONTEXT);
        let domain = domain.unwrap_or_else(|| {
            Math::of([Token::Mark('⟦'), numbered('Γ', subterm.context), Token::Mark('⟧')])
        });
        Morphism {
            depth: subterm.depth,
            term: format!("{:.TERM$}", subterm.term),
            equation: Math::of([name(*position), Token::Operator('=')]).then(Math::morphism(f, &names).0),
            arrow: domain.then([Token::Operator('→'), Token::Break]).then(Math::end(f.codomain(), &names).0),
        }
    };
    let about = text(
        "Each subterm denotes a morphism out of its context, made from those of its parts. This holds in every model.",
    );
    let cut = (!outline.is_whole())
        .then(|| Block::Note(format!("Only the {} subterms nearest the root are listed.", order.len())));
    document::section(
        "Categorical denotation",
        [about, Block::Morphisms(order.iter().map(row).collect())].into_iter().chain(cut),
    )
}
