//! Trees and diagrams, drawn in SVG.

use maud::{Markup, html};

use super::mathml::math;
use crate::pages::diagram::Square;
use crate::pages::tree::{Drawing, Kind, Node, PADDING, length};

/// In pixels: a character's width, a node's height, and a level's.
const CHARACTER: f64 = 7.9;
const NODE: f64 = 26.0;
const LEVEL: f64 = 70.0;

pub fn tree(Drawing { nodes, width, levels }: &Drawing) -> Markup {
    let (width, height) = ((width * CHARACTER).ceil(), (*levels - 1) as f64 * LEVEL + NODE + 2.0);
    let place = |node: &Node| ((node.centre * CHARACTER).round(), node.level as f64 * LEVEL + 1.0);
    html! {
        div.figure.panel {
            svg.tree role="img" aria-label="A tree of operations" viewBox={ "0 0 " (width) " " (height) } style={ "--width:" (width) "px" } {
                @for node in nodes {
                    @let (x, y) = place(node);
                    @if let Some((parent, answer)) = &node.edge {
                        @let (from_x, from_y) = place(&nodes[*parent]);
                        @let end = if answer.is_empty() { y } else { y - 19.0 };
                        path.edge.cut[node.kind == Kind::Cut] d={ "M" (from_x) " " (from_y + NODE) "v11H" (x) "V" (end) } {}
                        @if !answer.is_empty() { text.answer x=(x) y=(y - 6.0) { (answer) } }
                    }
                    @let box_width = (length(&node.label) + PADDING) * CHARACTER;
                    g.operation[node.kind == Kind::Operation].leaf[node.kind == Kind::Leaf].cut[node.kind == Kind::Cut] {
                        rect x=(format!("{:.1}", x - box_width / 2.0)) y=(y) width=(format!("{box_width:.1}")) height=(NODE) {}
                        text x=(x) y=(y + 17.5) { (node.label) }
                    }
                }
            }
        }
    }
}

/// The marker that every arrow of the page ends in.
pub fn arrowhead() -> Markup {
    html! {
        svg.definitions aria-hidden="true" {
            marker #tip viewBox="0 0 10 10" refX="9" refY="5" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto" {
                path d="M1 1Q5 4.6 9 5Q5 5.4 1 9" {}
            }
        }
    }
}

/// The browser sizes a grid to fit the formulas, and each arrow stretches to fill its cell.
pub fn diagram(square: &Square) -> Markup {
    let at =
        |rows: [usize; 2], column: usize| format!("grid-area:{}/{}/{}", rows[0] + 1, column + 1, rows[1] + 2);
    html! {
        div.figure {
            div.diagram role="img" aria-label="A commutative diagram" {
                @for (label, row, class) in [(&square.top, 0, "top"), (&square.bottom, 2 * square.rows, "bottom")] {
                    div class={ "across " (class) } style=(at([row, row], 1)) {
                        div.label { (math(label)) }
                        svg { line.arrow x1="0" y1="50%" x2="100%" y2="50%" {} }
                    }
                }
                @for (side, column, class) in [(&square.sides[0], 0, "left"), (&square.sides[1], 2, "right")] {
                    @for (position, object) in side.objects.iter().enumerate() {
                        div.object.first[position == 0] style=(at([2 * square.row(side, position); 2], column)) { (math(object)) }
                    }
                    @for (position, arrow) in side.arrows.iter().enumerate() {
                        div class={ "down " (class) } style=(at([2 * position + 1, 2 * square.row(side, position + 1) - 1], column)) {
                            @match arrow {
                                Some(label) => { div.label { (math(label)) } svg { line.arrow x1="50%" y1="0" x2="50%" y2="100%" {} } }
                                None => svg { @for x in ["35%", "65%"] { line x1=(x) y1="0" x2=(x) y2="100%" {} } }
                            }
                        }
                    }
                }
            }
        }
    }
}
