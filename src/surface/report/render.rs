//! An error with its line of source.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Diagnostic;
use crate::surface::source::BYTE_ORDER_MARK;

/// How many characters of a line are shown before the start of an error, and how many from it on.
const BEFORE: usize = 80;
const AFTER: usize = 100;

const FILE: &str = "FILE";

pub fn render(diagnostic: &Diagnostic, source: &str, file_name: &str, colour: bool) -> String {
    let (line, span) = window(source, diagnostic.span());
    let snippet = Snippet::source(line).path(FILE).line_start(diagnostic.line());
    let group = Level::ERROR
        .primary_title(diagnostic.message())
        .element(snippet.annotation(AnnotationKind::Primary.span(span)))
        .elements(diagnostic.help().map(|help| Level::HELP.message(help)));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    // Wide enough that the renderer never cuts the window again, even if it is all tabs.
    let text = renderer.term_width(5 * (BEFORE + AFTER)).render(&[group]);
    // The renderer counts columns within the window, so the place on its second line is replaced.
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    if let Some(header) = lines.get_mut(1)
        && let Some(start) = header.find(FILE)
    {
        header.replace_range(start.., &format!("{file_name}:{}:{}", diagnostic.line(), diagnostic.column()));
    }
    lines.join("\n")
}

/// The part of its first line that is near the start of `span`, and where `span` lies in that part.
fn window(source: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, after) = source.split_at(span.start);
    let before = before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches(BYTE_ORDER_MARK);
    let after = after.split(['\n', '\r']).next().unwrap_or_default();
    let from = before.char_indices().rev().take(BEFORE).last().map_or(0, |(index, _)| index);
    let to = after.char_indices().nth(AFTER).map_or(after.len(), |(index, _)| index);
    let ellipsis = |cut: bool| if cut { "…" } else { "" };
    let head = format!("{}{}", ellipsis(from > 0), &before[from..]);
    let marked = head.len()..head.len() + span.len().min(to);
    (format!("{head}{}{}", &after[..to], ellipsis(to < after.len())), marked)
}
