//! The page of `effcat explain`: a definition, a handler or an equation, from its source to its meaning.

mod denotation;
mod derivation;
mod outline;
mod running;

use effcat::calculus::{AnyTerm, Checked};
use effcat::equality::Verdict;
use effcat::surface::{Item, ItemKind};

use super::code::Code;
use super::document::{Badge, Block, Page, Section, clip, section, text};
use crate::claims::Claims;
use crate::commands::denote::in_columns;
use crate::commands::equiv::open_types;
use crate::failure::Failure;
use crate::file::File;
use crate::models::{AnyModel, FREE, Models};
use crate::options::Limits;
use crate::subject::{Subject, type_of};
use outline::Outline;

/// The columns that a term gets in half a page, and in a whole one.
const NARROW: usize = 58;
const WIDE: usize = 80;
/// The default steps for each tree and each denotation. A page should not wait for a long run.
const STEPS: u64 = 2_000_000;
/// The most warnings that are shown.
const WARNINGS: usize = 20;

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
                claims.require(item)?;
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
            ItemKind::Equation { left, right, .. } => {
                claims.require(item)?;
                equation(
                    item,
                    &subject,
                    &claims.prover().decide(left, right).expect("the sides were checked at one type"),
                )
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

/// The details of a verdict, without its first line.
fn details(verdict: &impl std::fmt::Display) -> Option<Block> {
    let text = format!("{verdict:#}");
    let lines: Vec<&str> = text.lines().skip(1).map(|line| line.strip_prefix("  ").unwrap_or(line)).collect();
    (!lines.is_empty()).then(|| Block::Code(Code::new(&lines.join("\n"))))
}

fn axioms(item: &Item, claims: &Claims) -> Option<Section> {
    let claims = claims.of(item);
    let blocks = claims.iter().map(|claim| {
        let name = format!("{} respects {}", claim.handler, claim.respect.axiom.name());
        Block::Claim(
            name,
            vec![Badge::new(claim.respect.word())],
            details(&claim.respect).into_iter().collect(),
        )
    });
    let about = text(
        "A handler respects an axiom if both sides, with each operation replaced by its clause, are equal for an unknown continuation `k`.",
    );
    (!claims.is_empty()).then(|| section("Axioms", [about].into_iter().chain(blocks)))
}

fn equation(item: &Item, subject: &Subject, verdict: &Verdict) -> Vec<Section> {
    let both = |blocks: [Block; 2]| {
        Block::Columns(
            ["Left", "Right"].into_iter().zip(blocks).map(|(side, block)| section(side, [block])).collect(),
        )
    };
    let sides = section(
        "The equation",
        [Block::Code(Code::new(item.source())), both([0, 1].map(|side| code(&subject.terms[side])))],
    );
    let normal_forms = match verdict {
        Verdict::Distinct { difference: Some(found), .. }
        | Verdict::Unknown { difference: Some(found), .. } => {
            let marked = |side: usize| found.normal_forms[side].locate(&found.paths[side], NARROW);
            vec![
                text("The marks show where they first differ."),
                both([0, 1].map(marked).map(|(text, mark)| Block::Code(Code::marked(&text, mark)))),
            ]
        }
        _ => {
            let normal = |side: usize| match (
                effcat::equality::normalize(&subject.terms[side], &effcat::budget::Budget::steps(STEPS / 10)),
                verdict,
            ) {
                (Ok(normal_form), _) => code(&normal_form),
                (Err(_), Verdict::Equal { normal_form, .. }) => code(normal_form),
                (Err(limit), _) => Block::Note(format!("Not shown: {limit}.")),
            };
            vec![both([0, 1].map(normal))]
        }
    };
    // The difference is shown above, in colour.
    let mut rest = verdict.clone();
    if let Verdict::Distinct { difference, .. } | Verdict::Unknown { difference, .. } = &mut rest {
        *difference = None;
    }
    let claim = Block::Claim(
        clip(item.name(), 60),
        vec![Badge::new(verdict.word())],
        details(&rest).into_iter().collect(),
    );
    let open = open_types(item).take(WARNINGS).map(|sentence| text(format!("Warning: {sentence}.")));
    vec![sides, section("Normal forms", normal_forms), section("Verdict", [claim].into_iter().chain(open))]
}
