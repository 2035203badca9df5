//! Draws one side of a conflict as a tree, with the text along the bottom.

use std::collections::HashSet;

use tablature_automata::grammar::{Grammar, ProductionId};
use tablature_automata::lr::explain::{Derivation, Node, Step};

use super::markup::Name;
use super::names;
use crate::describe::wording::Wording;

const LEVEL: usize = 44;
const GAP: usize = 6;

/// A node as it is drawn. Children come before their parents.
struct Drawn {
    name: Name,
    children: Vec<usize>,
    /// Of the whole subtree.
    width: usize,
    /// Levels above the text.
    height: usize,
    /// Whether the other side has no such node.
    differs: bool,
    is_after_dot: bool,
}

pub fn svg(wording: Wording<'_>, derivation: &Derivation, other: &Derivation) -> String {
    let nodes = measure(wording, derivation, other);
    let Some(root) = nodes.last() else { return String::new() };
    let y = |node: &Drawn| 14 + (root.height - node.height) * LEVEL;
    let mut lefts = vec![GAP; nodes.len()];
    let (mut path, mut boxes) = (String::new(), String::new());
    let mut dot = root.width + GAP;
    for (index, node) in nodes.iter().enumerate().rev() {
        let middle = lefts[index] + node.width / 2;
        let drawn = node.name.svg(middle - node.name.box_width() / 2, y(node));
        boxes += &if node.differs { format!("<g class=\"differs\">{drawn}</g>") } else { drawn };
        if node.is_after_dot {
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
    let (width, bottom) = (root.width + 2 * GAP, 14 + root.height * LEVEL);
    // It may shrink by a third before it must scroll.
    format!(
        "<svg class=\"tree\" width=\"{width}\" viewBox=\"0 0 {width} {}\" style=\"min-width: {}px\">\
         <path d=\"{path}\"/>{boxes}<circle cx=\"{dot}\" cy=\"{bottom}\" r=\"3\"/></svg>",
        bottom + 14,
        2 * width / 3
    )
}

/// Of the nodes that both sides share, those that are empty or only lead to one other are left out.
fn measure(wording: Wording<'_>, derivation: &Derivation, other: &Derivation) -> Vec<Drawn> {
    let grammar = &wording.0.lowered.grammar;
    let (shared, dot) = (identities(other, grammar), derivation.dot());
    let mut drawn: Vec<Drawn> = Vec::new();
    // For each node of the tree, what is drawn for it.
    let mut images: Vec<Option<usize>> = Vec::new();
    for node in derivation.tree(grammar) {
        let children: Vec<usize> =
            node.children.iter().filter_map(|&child| images[child]).collect();
        let differs = identity(&node).is_some_and(|identity| !shared.contains(&identity));
        let is_rule = matches!(node.step, Step::Reduce(_));
        let adds_nothing =
            children.len() <= 1 && children.iter().all(|&child| drawn[child].height > 0);
        if is_rule && adds_nothing && !differs && node.parent.is_some() {
            images.push(children.first().copied());
            continue;
        }
        let name = names::symbol(wording, node.step.symbol(grammar));
        let width = children
            .iter()
            .map(|&child| drawn[child].width)
            .sum::<usize>()
            .max(name.box_width() + 2 * GAP);
        let height =
            children.iter().map(|&child| drawn[child].height + 1).max().unwrap_or(is_rule.into());
        images.push(Some(drawn.len()));
        drawn.push(Drawn {
            name,
            children,
            width,
            height,
            differs,
            is_after_dot: !is_rule && node.tokens.start == dot,
        });
    }
    drawn
}

/// A production, and the tokens that it covers.
type Identity = (ProductionId, std::ops::Range<usize>);

fn identity(node: &Node) -> Option<Identity> {
    if let Step::Reduce(production) = node.step {
        Some((production, node.tokens.clone()))
    } else {
        None
    }
}

fn identities(derivation: &Derivation, grammar: &Grammar) -> HashSet<Identity> {
    derivation.tree(grammar).iter().filter_map(identity).collect()
}
