//! Laying out a tree of operations. Lengths are in characters, and heights in levels.

use std::collections::VecDeque;

use effcat::calculus::Datum;
use effcat::run::Tree;
use unicode_width::UnicodeWidthStr;

use super::document::clip;

/// Nodes are opened level by level, as long as the tree stays this narrow and this low.
const LEAVES: usize = 8;
const LEVELS: usize = 7;
const LABEL: usize = 26;
/// The room around a label, and between two neighbours.
pub const PADDING: f64 = 2.0;
const GAP: f64 = 1.5;

pub struct Drawing {
    /// Parents come before their children.
    pub nodes: Vec<Node>,
    pub width: f64,
    pub levels: usize,
}

pub struct Node {
    pub label: String,
    pub kind: Kind,
    /// Its parent, and the answer that leads here.
    pub edge: Option<(usize, String)>,
    pub centre: f64,
    pub level: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Operation,
    Leaf,
    /// Stands for what is left out.
    Cut,
}

pub fn length(label: &str) -> f64 {
    label.width() as f64
}

/// The label, the subtrees with their answers, and whether those are all.
fn open(tree: &Tree) -> (String, Kind, Vec<(String, &Tree)>, bool) {
    let answer = |datum: &Datum| if *datum == Datum::unit() { String::new() } else { datum.to_string() };
    match tree {
        Tree::Return(value) => (format!("return {value}"), Kind::Leaf, Vec::new(), true),
        Tree::Perform { operation, argument, branches, complete, .. } => (
            format!("{operation}{argument:#}"),
            Kind::Operation,
            branches.iter().map(|(given, next)| (answer(given), next)).collect(),
            *complete,
        ),
        Tree::Outcomes { outcomes, complete, .. } => (
            "one of".to_owned(),
            Kind::Operation,
            outcomes.iter().map(|next| (String::new(), next)).collect(),
            *complete,
        ),
        Tree::Transformer { rows, complete, .. } => {
            let label = |row: &effcat::run::Row| {
                row.last
                    .as_ref()
                    .map_or_else(|| row.initial.to_string(), |last| format!("{} to {last}", row.initial))
            };
            (
                "state".to_owned(),
                Kind::Operation,
                rows.iter().map(|row| (label(row), &row.then)).collect(),
                *complete,
            )
        }
        _ => ("…".to_owned(), Kind::Cut, Vec::new(), true),
    }
}

impl Drawing {
    pub fn new(tree: &Tree) -> Self {
        let (mut nodes, mut leaves): (Vec<Node>, usize) = (Vec::new(), 1);
        let mut pending: VecDeque<(&Tree, Option<(usize, String)>)> = [(tree, None)].into();
        while let Some((tree, edge)) = pending.pop_front() {
            let (label, kind, mut children, complete) = open(tree);
            let level = edge.as_ref().map_or(0, |(parent, _)| nodes[*parent].level + 1);
            let room = if level + 2 < LEVELS { LEAVES - leaves + 1 } else { 0 };
            if !complete || children.len() > room {
                children.truncate(room.saturating_sub(1));
                children.push((String::new(), &Tree::Cut));
            }
            leaves += children.len().saturating_sub(1);
            pending.extend(
                children
                    .into_iter()
                    .map(|(answer, next)| (next, Some((nodes.len(), clip(&answer, LABEL / 2))))),
            );
            // A path that does not branch has room for longer labels.
            nodes.push(Node {
                label: clip(&label, if leaves == 1 { 2 * LABEL } else { LABEL }),
                kind,
                edge,
                centre: 0.0,
                level,
            });
        }
        let levels = nodes.iter().map(|node| node.level + 1).max().unwrap_or(1);
        Self { width: place(&mut nodes), nodes, levels }
    }
}

/// Gives each subtree a strip of its own, centres each node in its strip, and gives the whole width.
fn place(nodes: &mut [Node]) -> f64 {
    let (mut strips, mut below) = (vec![0.0; nodes.len()], vec![0.0_f64; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().rev() {
        let own = length(&node.label).max(node.edge.as_ref().map_or(0.0, |(_, answer)| length(answer)));
        strips[index] = below[index].max(own + PADDING + GAP);
        node.edge.iter().for_each(|(parent, _)| below[*parent] += strips[index]);
    }
    let mut next = vec![0.0; nodes.len()];
    for (index, node) in nodes.iter_mut().enumerate() {
        let left = node.edge.as_ref().map_or(0.0, |(parent, _)| next[*parent]);
        node.edge.iter().for_each(|(parent, _)| next[*parent] += strips[index]);
        node.centre = left + strips[index] / 2.0;
        next[index] = node.centre - below[index] / 2.0;
    }
    strips[0]
}
