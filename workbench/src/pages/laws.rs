//! The page of `effcat laws`: each law as a commutative diagram, with its results.

use std::collections::HashSet;

use effcat::category::Cartesian;
use effcat::laws::{Diagram, Finding, Outcome, Report, diagrams};
use effcat_models::Combinators;
use effcat_models::combinators::Combinator;

use super::code::Code;
use super::diagram::{Arrow, Square};
use super::document::{Badge, Block, Page, section, text};
use super::math::{Math, Names, Token};

/// Each heading, the beginnings of its laws' names, and what they are about.
const GROUPS: [(&str, &[&str], &str); 9] = [
    (
        "The handle laws",
        &["handle-", "algebra-"],
        "A handler `h` makes the result an Eilenberg–Moore algebra whose operations are the clauses of `h`.",
    ),
    ("Category and products", &["category-", "product-"], "Values and contexts are interpreted by products."),
    (
        "Strong monads",
        &["triple-", "functor-", "unit-", "mult-", "monad-", "strength-"],
        "Each signature has a strong Kleisli triple, and so a strong monad.",
    ),
    (
        "Exponentials and coproducts",
        &["exponential-", "coproduct-"],
        "Functions and sums are needed only up to the monads.",
    ),
    (
        "Provided methods",
        &["provided-"],
        "A model may override these, and each must still equal its definition.",
    ),
    ("Soundness", &["sound-"], "Each equation of the calculus holds of the denotations."),
    (
        "Fixed points and primitives",
        &["fixed-", "primitive-"],
        "A model may decline these. If it has them, they compute as the calculus does.",
    ),
    ("Order", &["monotone-"], "In a model with an order, an inequation holds in any context."),
    (
        "Effect theories",
        &[""],
        "Under a theory the operations satisfy its axioms, and `handle` is lawful on the handlers that respect them.",
    ),
];

pub fn laws(results: &[(&str, Report)]) -> Page {
    let diagrams = diagrams(&Combinators).expect("formal expressions decline nothing");
    let mut sections: Vec<_> =
        GROUPS.iter().map(|(heading, _, about)| section(*heading, [text(*about)])).collect();
    let all =
        results.iter().flat_map(|(model, report)| report.findings().iter().map(move |found| (model, found)));
    // An ordered model has more laws than the others.
    let mut seen = HashSet::new();
    for (_, Finding { name, statement, .. }) in all.clone().filter(|(_, found)| seen.insert(&found.name)) {
        let outcomes = all.clone().filter(|(_, found)| found.name == *name);
        let badges = outcomes.clone().map(|(model, finding)| badge(model, &finding.outcome)).collect();
        let square = diagrams
            .iter()
            // A square says that its sides are equal.
            .find(|(law, _)| law == name && !statement.contains(['≤', '≥']))
            .and_then(|(_, diagram)| square(name, statement, diagram));
        let mut evidence: Vec<Block> =
            [Block::Code(Code::new(statement))].into_iter().chain(square.map(Block::Diagram)).collect();
        evidence.extend(outcomes.filter_map(|(model, finding)| match &finding.outcome {
            Outcome::Failed(_) | Outcome::Unknown(_) => {
                Some(Block::Code(Code::new(&format!("In {model}, {finding}"))))
            }
            _ if finding.note.is_some() => {
                Some(Block::Code(Code::new(&format!("In {model}, the law is {}", finding.statement))))
            }
            Outcome::Proved(scope) if results.len() == 1 => Some(Block::Note(format!("Proved {scope}."))),
            _ => None,
        }));
        let group =
            GROUPS.iter().position(|(_, prefixes, _)| prefixes.iter().any(|prefix| name.starts_with(prefix)));
        sections[group.unwrap_or(GROUPS.len() - 1)].blocks.push(Block::Claim(name.clone(), badges, evidence));
    }
    sections.retain(|section| section.blocks.len() > 1);
    let models: Vec<&str> = results.iter().map(|(model, _)| *model).collect();
    let seed = results.first().map_or(0, |(_, report)| report.seed());
    Page {
        title: "The laws of a model".to_owned(),
        subtitle: format!("in {}, with seed {seed}", models.join(", ")),
        sections,
    }
}

fn badge(model: &str, outcome: &Outcome) -> Badge {
    let count = if let Outcome::Tested(cases) = outcome { format!(" ×{cases}") } else { String::new() };
    Badge { word: outcome.word(), text: format!("{model}: {}{count}", outcome.word()) }
}

fn square(name: &str, statement: &str, diagram: &Diagram<Combinators>) -> Option<Square> {
    let mut names = Names::default();
    if let Some((_, handlers)) = diagram.domain.iter().find(|(name, _)| name == "h") {
        let h = Token::Script(Box::new(Token::Letter('H')), vec![Token::Letter('S')], Vec::new());
        names
            .objects
            .push((handlers.clone(), Math::of([h, Token::Mark('('), Token::Letter('X'), Token::Mark(')')])));
    }
    // The sides of a soundness law are whole denotations, so they go by the terms that they denote.
    if name.starts_with("sound-") {
        let (left, right) = statement.strip_prefix('⟦')?.strip_suffix('⟧')?.split_once("⟧ = ⟦")?;
        let denotation = |inside: Token| Math::of([Token::Mark('⟦'), inside, Token::Mark('⟧')]);
        let arrow = |term: &str| {
            [(denotation(Token::Code(term.to_owned())), Math::object(&diagram.codomain, &names))]
        };
        return Square::new(&denotation(Token::Word("Γ".to_owned())), &arrow(left), &arrow(right));
    }
    let source =
        diagram.domain.iter().map(|(_, factor)| factor.clone()).reduce(|x, y| Combinators.pair(&x, &y))?;
    let arrow = |f: &Combinator| -> Arrow { (Math::morphism(f, &names), Math::object(f.codomain(), &names)) };
    let [left, right] = diagram.paths.each_ref().map(|path| path.iter().map(arrow).collect::<Vec<_>>());
    Square::new(&Math::object(&source, &names), &left, &right)
}
