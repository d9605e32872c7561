//! Cycles among declarations, and among their copies.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// The nodes `0..count` in groups that reach each other. Each group comes after those that it has an edge to.
pub fn components(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    // Numbered backwards, unrelated nodes come out in their own order.
    let flip = |node: usize| count - 1 - node;
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..count).for_each(|_| _ = graph.add_node(()));
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(flip(from)), NodeIndex::new(flip(to)), ());
    }
    let sorted = |group: Vec<NodeIndex<usize>>| {
        let mut group: Vec<usize> = group.into_iter().map(|node| flip(node.index())).collect();
        group.sort_unstable();
        group
    };
    kosaraju_scc(&graph).into_iter().map(sorted).collect()
}

/// The labels of the `edges` that lie on a cycle.
pub fn on_cycles<N: Eq + std::hash::Hash, L>(edges: Vec<(N, N, L)>) -> Vec<L> {
    let mut numbers = rustc_hash::FxHashMap::default();
    let mut number = |node: N| {
        let next = numbers.len();
        *numbers.entry(node).or_insert(next)
    };
    let edges: Vec<_> =
        edges.into_iter().map(|(from, to, label)| (number(from), number(to), label)).collect();
    let mut group_of = vec![0; numbers.len()];
    for (index, group) in
        components(numbers.len(), edges.iter().map(|edge| (edge.0, edge.1))).iter().enumerate()
    {
        group.iter().for_each(|&node| group_of[node] = index);
    }
    edges.into_iter().filter(|(from, to, _)| group_of[*from] == group_of[*to]).map(|edge| edge.2).collect()
}
