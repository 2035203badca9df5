//! Draws one side of a conflict as a tree, with the text along the bottom.

use std::ops::Range;

use tablature_automata::lr::explain::{Derivation, Node, Step};

use super::markup::Name;
use super::names;
use crate::wording::Wording;

const LEVEL: usize = 44;
const GAP: usize = 8;

/// A node as it is drawn. Children come before their parents.
struct Drawn {
    name: Name,
    children: Vec<usize>,
    /// Of the whole subtree.
    width: usize,
    /// Levels above the text.
    height: usize,
    tokens: Range<usize>,
}

pub fn svg(wording: Wording<'_>, derivation: &Derivation) -> String {
    let nodes = measure(wording, derivation);
    let Some(root) = nodes.last() else { return String::new() };
    let y = |node: &Drawn| 14 + (root.height - node.height) * LEVEL;
    let mut lefts = vec![GAP; nodes.len()];
    let (mut path, mut boxes) = (String::new(), String::new());
    let mut dot = root.width + GAP;
    for (index, node) in nodes.iter().enumerate().rev() {
        let middle = lefts[index] + node.width / 2;
        boxes += &node.name.svg(middle - node.name.box_width() / 2, y(node));
        if node.height == 0 && node.tokens == (derivation.dot()..derivation.dot() + 1) {
            dot = lefts[index];
        }
        let mut left =
            middle - node.children.iter().map(|&child| nodes[child].width).sum::<usize>() / 2;
        for &child in &node.children {
            lefts[child] = left;
            let (x, top) = (left + nodes[child].width / 2, y(node) + 12);
            path += &format!("M{middle} {top}v10H{x}V{}", y(&nodes[child]) - 12);
            left += nodes[child].width;
        }
    }
    let bottom = 14 + root.height * LEVEL;
    format!(
        "<svg class=\"tree\" width=\"{}\" height=\"{}\"><path d=\"{path}\"/>{boxes}<circle cx=\"{dot}\" cy=\"{bottom}\" r=\"3\"/></svg>",
        root.width + 2 * GAP,
        bottom + 14
    )
}

fn measure(wording: Wording<'_>, derivation: &Derivation) -> Vec<Drawn> {
    let grammar = &wording.0.lowered.grammar;
    let tree = derivation.tree(grammar);
    let mut drawn: Vec<Drawn> = Vec::new();
    // For each node of the tree, what is drawn for it.
    let mut images: Vec<usize> = Vec::new();
    for (index, node) in tree.iter().enumerate() {
        if is_mere_link(node, &tree) && index != derivation.fork {
            images.push(images[node.children[0]]);
            continue;
        }
        let name = names::symbol(wording, node.step.symbol(grammar));
        let children: Vec<usize> = node.children.iter().map(|&child| images[child]).collect();
        let width = children
            .iter()
            .map(|&child| drawn[child].width)
            .sum::<usize>()
            .max(name.box_width() + 2 * GAP);
        let lowest = usize::from(matches!(node.step, Step::Reduce(_)));
        let height = children.iter().map(|&child| drawn[child].height + 1).max().unwrap_or(lowest);
        images.push(drawn.len());
        drawn.push(Drawn { name, children, width, height, tokens: node.tokens.clone() });
    }
    drawn
}

/// Whether a node lies inside a chain of single children, of which the ends tell enough.
fn is_mere_link(node: &Node, tree: &[Node]) -> bool {
    let is_single = |node: &Node| node.children.len() == 1;
    is_single(node)
        && is_single(&tree[node.children[0]])
        && node.parent.is_some_and(|parent| is_single(&tree[parent]))
}
