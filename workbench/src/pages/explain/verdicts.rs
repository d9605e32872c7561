//! The sections about equations and about the axioms that handlers claim.

use effcat::equality::{Line, Verdict};
use effcat::surface::Item;

use super::{NARROW, STEPS, code};
use crate::claims::{Claims, Question};
use crate::pages::code::Code;
use crate::pages::document::{Badge, Block, Section, clip, section, text};
use crate::subject::Subject;
use crate::subject::doubts;

/// The most warnings that are shown.
const WARNINGS: usize = 20;

/// The details of a verdict, without its first line.
fn details(verdict: &impl std::fmt::Display) -> Option<Block> {
    let text = format!("{verdict:#}");
    let lines: Vec<&str> = text.lines().skip(1).map(|line| line.strip_prefix("  ").unwrap_or(line)).collect();
    (!lines.is_empty()).then(|| Block::Code(Code::new(&lines.join("\n"))))
}

pub fn axioms(item: &Item, claims: &Claims) -> Option<Section> {
    let mut blocks = Vec::new();
    for (position, claim) in claims.of(item, Question::Derivable).iter().enumerate() {
        let badges = vec![Badge::new(claim.respect.word())];
        blocks.push(Block::Claim(claim.name(), badges, details(&claim.respect).into_iter().collect()));
        if claim.is_unproved() {
            let free = &claims.of(item, Question::Free)[position].respect;
            let name = format!("{}, in the free model", claim.name());
            blocks.push(Block::Claim(name, vec![Badge::new(free.word())], evidence(&free.verdict, free)));
        }
    }
    let about = text(
        "A handler respects an axiom if both sides, with each operation replaced by its clause, are equal for an unknown continuation `k`.",
    );
    (!blocks.is_empty()).then(|| section("Axioms", [about].into_iter().chain(blocks)))
}

pub fn equation(item: &Item, subject: &Subject, verdict: &Verdict) -> Vec<Section> {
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
    let open = doubts(item).take(WARNINGS).map(|sentence| text(format!("Warning: {sentence}.")));
    let about = text("This says whether the equation is derivable, and so holds in every model.");
    vec![
        sides,
        section("Normal forms", normal_forms),
        section("Verdict", [about, claim].into_iter().chain(open)),
    ]
}

/// The verdict on the equation `item` in the free model, with its proof.
pub fn in_free_model(item: &Item, verdict: &Verdict) -> Section {
    let about = text(
        "An equation that is not derivable may still be true in the free model. Its sides then behave alike in every program.",
    );
    let claim =
        Block::Claim(clip(item.name(), 60), vec![Badge::new(verdict.word())], evidence(verdict, verdict));
    section("In the free model", [about, claim])
}

/// The proof of `verdict` step by step, or else the details of how it is `shown`.
fn evidence(verdict: &Verdict, shown: &impl std::fmt::Display) -> Vec<Block> {
    match verdict {
        Verdict::Equal { proof, .. } if let Some(argument) = &proof.argument => {
            [text(format!("True in the free model, {}.", argument.method))]
                .into_iter()
                .chain(steps(&argument.lines))
                .collect()
        }
        _ => details(shown).into_iter().collect(),
    }
}

/// The first line of a lemma or a case, with the equation of a case as code.
fn opening(line: &str) -> String {
    let case = line.strip_prefix("Case ").and_then(|rest| rest.strip_suffix('.'));
    case.map_or_else(|| line.to_owned(), |equation| format!("Case `{equation}`."))
}

/// Each line with its terms. A lemma or a case holds the deeper lines that follow it.
fn steps(mut lines: &[Line]) -> Vec<Block> {
    let mut blocks = Vec::new();
    while let Some((line, rest)) = lines.split_first() {
        let (inside, after) = rest.split_at(rest.iter().take_while(|next| next.depth > line.depth).count());
        let terms = (!line.terms.is_empty()).then(|| Block::Code(Code::new(&line.terms.join("\n~ "))));
        if inside.is_empty() {
            blocks.extend([text(&line.text)].into_iter().chain(terms));
        } else {
            blocks.push(Block::Case(opening(&line.text), terms.into_iter().chain(steps(inside)).collect()));
        }
        lines = after;
    }
    blocks
}
