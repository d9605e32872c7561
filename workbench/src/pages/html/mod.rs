//! A page as one HTML file, which loads nothing else.

mod figures;
mod mathml;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::code::Code;
use super::document::{Block, Inference, Morphism, Page, Section, Step};
use mathml::math;

/// A derivation starts unfolded to this depth.
const UNFOLDED: usize = 3;

pub fn render(page: &Page) -> String {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta name="color-scheme" content="light dark";
                title { (page.title) " · effcat" }
                link rel="icon" href="data:,";
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                (figures::arrowhead())
                header {
                    h1 { (page.title) }
                    p.subtitle { (page.subtitle) }
                    nav { @for (number, section) in page.sections.iter().enumerate() { a href={ "#s" (number) } { (section.heading) } } }
                }
                main {
                    @for (number, Section { heading, blocks: inside }) in page.sections.iter().enumerate() {
                        section id={ "s" (number) } { h2 { (heading) } (blocks(inside)) }
                    }
                }
                script { (PreEscaped(include_str!("script.js"))) }
            }
        }
    };
    markup.into_string()
}

fn blocks(all: &[Block]) -> Markup {
    html! { @for one in all { (block(one)) } }
}

fn block(block: &Block) -> Markup {
    match block {
        Block::Text(text) => html! { p { (prose(text)) } },
        Block::Note(text) => html! { p.note { (prose(text)) } },
        Block::Code(text) => code(text),
        Block::Columns(columns) => html! {
            div.columns { @for column in columns { div.column { h3 { (column.heading) } (blocks(&column.blocks)) } } }
        },
        Block::Claim(name, badges, evidence) => html! {
            article.claim {
                div.verdicts { h3 { (name) } @for badge in badges { span class={ "badge " (badge.tone()) } { (badge.text) } } }
                (blocks(evidence))
            }
        },
        Block::Case(opening, inside) => html! {
            div.case { p { (prose(opening)) } div.inside { (blocks(inside)) } }
        },
        Block::Derivation(root, contexts) => html! {
            div.derivation {
                div.controls { button data-fold="false" { "Unfold all" } button data-fold="true" { "Fold all" } span.hint { "A rule's name folds it." } }
                div.panel { (inference(root, 0)) }
                ul.contexts { @for context in contexts { li { (math(context)) } } }
            }
        },
        Block::Steps(all) => steps(all),
        Block::Morphisms(rows) => html! {
            ol.morphisms.panel {
                @for Morphism { depth, term, equation, arrow } in rows {
                    li { code.subterm style={ "--depth:" (depth) } { (term) } div { (math(equation)) } div.type { (math(arrow)) } }
                }
            }
        },
        Block::Tree(drawing) => figures::tree(drawing),
        Block::Diagram(square) => figures::diagram(square),
    }
}

fn prose(text: &str) -> Markup {
    html! { @for (position, piece) in text.split('`').enumerate() { @if position % 2 == 1 { code { (piece) } } @else { (piece) } } }
}

/// Each line is a block, so that one that wraps keeps its indentation.
fn code(code: &Code) -> Markup {
    let omission =
        |end: usize| html! { @if let Some(text) = code.omission(end) { span.line.omitted { (text) "\n" } } };
    html! {
        pre.panel {
            (omission(0))
            @for [before, marked, after] in &code.lines {
                span.line style={ "--indent:" ((before.len() - before.trim_start().len()).min(16)) } {
                    (before) @if !marked.is_empty() { mark { (marked) } } (after) "\n"
                }
            }
            (omission(1))
        }
    }
}

fn inference(Inference { rule, conclusion, premises }: &Inference, depth: usize) -> Markup {
    let folds = premises.as_ref().is_some_and(|premises| !premises.is_empty());
    html! {
        div.inference data-folded[folds && depth >= UNFOLDED] {
            div.premises {
                @match premises {
                    Some(premises) => { @for premise in premises { (inference(premise, depth + 1)) } }
                    None => span { "⋮" }
                }
            }
            div.bar { @if folds { button.rule { (rule) } } @else { span.rule { (rule) } } }
            div.conclusion { (math(conclusion)) }
        }
    }
}

fn steps(all: &[Step]) -> Markup {
    html! {
        div.stepper {
            div.controls {
                button data-move="first" aria-label="First step" { "⇤" }
                button data-move="back" { "← Back" }
                button data-move="next" { "Next →" }
                button data-move="last" aria-label="Last step" { "⇥" }
                span.hint { "The arrow keys work too." }
            }
            ol aria-live="polite" {
                @for (number, Step { term, rule }) in all.iter().enumerate() {
                    li.step {
                        p.caption {
                            @match rule {
                                Some(rule) => { "Step " (number + 1) " of " (all.len() - 1) " " span.badge.accent { (rule) } }
                                None => { "After " (number) @if number == 1 { " step" } @else { " steps" } }
                            }
                        }
                        (code(term))
                    }
                }
            }
        }
    }
}
