//! Trees in TikZ, and diagrams in tikz-cd.

use super::escape::{formula, monospace};
use crate::pages::diagram::Square;
use crate::pages::math::{Math, Token};
use crate::pages::tree::{self, Drawing, Kind};

pub fn tree(drawing: &Drawing) -> String {
    // A character that is set as its code point is wider than the layout allowed for.
    let wider = |label: &str| {
        1.0 + 6.0 * monospace(label).matches("[U+").count() as f64 / (tree::length(label) + tree::PADDING)
    };
    let stretch = drawing.nodes.iter().map(|node| wider(&node.label)).fold(1.0, f64::max);
    let mut text = format!(
        "\\begin{{tikzpicture}}[x={}pt, y=-44pt, font=\\small\\ttfamily, text height=1.5ex, text depth=0.3ex]\n",
        4.8 * stretch
    );
    for (index, node) in drawing.nodes.iter().enumerate() {
        let style = match node.kind {
            Kind::Operation => "fill=blue!8",
            Kind::Leaf => "fill=green!10, rounded corners=6pt",
            Kind::Cut => "dashed",
        };
        text += &format!(
            "  \\node[draw, {style}] (n{index}) at ({:.1}, {}) {{{}}};\n",
            node.centre,
            node.level,
            monospace(&node.label)
        );
        match &node.edge {
            Some((parent, answer)) if !answer.is_empty() => {
                text += &format!(
                    "  \\node[above, inner sep=2pt] (a{index}) at (n{index}.north) {{\\footnotesize {}}};\n",
                    monospace(answer)
                );
                text += &format!("  \\draw (n{parent}.south) -- ++(0pt, -7pt) -| (a{index}.north);\n");
            }
            Some((parent, _)) => {
                text += &format!("  \\draw (n{parent}.south) -- ++(0pt, -7pt) -| (n{index}.north);\n")
            }
            None => {}
        }
    }
    text + "\\end{tikzpicture}"
}

/// About how many characters wide `math` is.
fn length(math: &Math) -> usize {
    let width = |token: &Token| match token {
        Token::Word(text) | Token::Code(text) => text.chars().count(),
        Token::Space | Token::Break => 0,
        Token::Script(..) => 2,
        _ => 1,
    };
    math.0.iter().map(width).sum()
}

pub fn diagram(square: &Square) -> String {
    let mut cells = vec![[String::new(), String::new()]; square.rows + 1];
    for (column, side) in square.sides.iter().enumerate() {
        for (position, object) in side.objects.iter().enumerate() {
            let arrow = side.arrows.get(position).map_or_else(String::new, |label| {
                let down = "d".repeat(square.row(side, position + 1) - position);
                let outside = if column == 0 { "'" } else { "" };
                format!(
                    " \\arrow[{down}, {}]",
                    label.as_ref().map_or_else(
                        || "equal".to_owned(),
                        |label| format!("\"{{{}}}\"{outside}", formula(label))
                    )
                )
            });
            cells[square.row(side, position)][column] = format!("{{{}}}{arrow}", formula(object));
        }
    }
    cells[0][0] += &format!(" \\arrow[r, \"{{{}}}\"]", formula(&square.top));
    cells[square.rows][0] += &format!(" \\arrow[r, \"{{{}}}\"']", formula(&square.bottom));
    let gap = 2.0 + 0.42 * length(&square.top).max(length(&square.bottom)) as f64;
    let rows: Vec<String> = cells.iter().map(|row| format!("  {}", row.join(" \\& "))).collect();
    format!(
        "\\begin{{tikzcd}}[ampersand replacement=\\&, column sep={gap:.1}em]\n{}\n\\end{{tikzcd}}",
        rows.join(" \\\\\n")
    )
}
