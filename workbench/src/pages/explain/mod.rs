//! The page of `effcat explain`: a definition, a handler or an equation, from its source to its meaning.

mod denotation;
mod derivation;
mod outline;
mod running;
mod verdicts;

use effcat::calculus::{AnyTerm, Checked};
use effcat::surface::{Item, ItemKind};

use super::code::Code;
use super::document::{Block, Page, Section, clip, section, text};
use crate::claims::{Claims, Question};
use crate::commands::denote::in_columns;
use crate::commands::equiv::answer;
use crate::failure::Failure;
use crate::file::File;
use crate::models::{AnyModel, FREE, Models};
use crate::options::Limits;
use crate::subject::{Subject, type_of};
use outline::Outline;
use verdicts::{axioms, equation, in_free_model};

/// The columns that a term gets in half a page, and in a whole one.
const NARROW: usize = 58;
const WIDE: usize = 80;
/// The default steps for each tree and each denotation. A page should not wait for a long run.
const STEPS: u64 = 2_000_000;

pub fn explain(
    file: &File,
    name: &str,
    arguments: &[String],
    models: &Models,
    claims: &Claims,
    limits: &Limits,
) -> Result<Page, Failure> {
    let item = file.item(name)?;
    let (subject, limits) = (Subject::of(item)?, &limits.with_default_steps(STEPS));
    if !arguments.is_empty() {
        file.call(name, arguments)?;
    }
    let sections = limits.printing().run(|| {
        let outline = Outline::new(&subject.terms[0]);
        let meaning = || {
            [
                derivation::section(&outline),
                denotation::section(&outline),
                in_each_model(&subject, models, limits),
            ]
        };
        Ok::<Vec<Section>, Failure>(match item.kind() {
            ItemKind::Def { body, .. } => {
                claims.require(item, Question::Derivable)?;
                let [derivation, denotation, in_models] = meaning();
                let [steps, handlers] =
                    running::sections(file, item, body, arguments, models.named(FREE)?, limits)?;
                let known = [
                    source(item, outline.root()),
                    Some(derivation),
                    steps,
                    Some(denotation),
                    Some(in_models),
                    handlers,
                    axioms(item, claims),
                ];
                known.into_iter().flatten().collect()
            }
            ItemKind::Equation { .. } => {
                claims.require(item, Question::Derivable)?;
                let verdict = answer(item, claims, Question::Derivable)?;
                let mut sections = equation(item, &subject, &verdict);
                if !verdict.is_equal() && verdict.witness().is_none_or(|witness| witness.model != FREE) {
                    sections.push(in_free_model(item, &answer(item, claims, Question::Free)?));
                }
                sections
            }
            _ => [source(item, outline.root()), axioms(item, claims)]
                .into_iter()
                .flatten()
                .chain(meaning())
                .collect(),
        })
    })??;
    let ty =
        if let ItemKind::Def { ty, .. } = item.kind() { ty.to_string() } else { type_of(&subject.terms[0]) };
    Ok(Page { title: clip(name, 60), subtitle: clip(&ty, 200), sections })
}

fn code(term: &Checked<AnyTerm>) -> Block {
    Block::Code(Code::new(&format!("{term:NARROW$}")))
}

fn source(item: &Item, core: &Checked<AnyTerm>) -> Option<Section> {
    let about =
        text("The source elaborates to a fine-grain term, in which `let` names each intermediate result.");
    let columns =
        vec![section("Source", [Block::Code(Code::new(item.source()))]), section("Core term", [code(core)])];
    Some(section("Source and core term", [about, Block::Columns(columns)]))
}

fn in_each_model(subject: &Subject, models: &Models, limits: &Limits) -> Section {
    let column = |model: &AnyModel| {
        // Each tree has a budget of its own.
        let steps = if model.printer().is_none() { u64::MAX } else { limits.steps.unwrap_or(0).max(STEPS) };
        let report = limits.exactly(steps).run(|| in_columns(subject, model, NARROW, limits));
        let shown = match report.unwrap_or_else(|limit| Err(limit.into())) {
            Ok(report) => Block::Code(Code::new(&report.text)),
            Err(failure) => Block::Note(format!("Not shown: {failure}.")),
        };
        section(&model.name, [shown])
    };
    let columns = models.exhibits().map(column).collect();
    section(
        "In each model",
        [text("One interpreter gives all of these. Only the model differs."), Block::Columns(columns)],
    )
}
