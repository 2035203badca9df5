//! All the trees of one input, shared, and how to count and list them.

use std::collections::VecDeque;

use tablature_automata::grammar::ProductionId;

use crate::run::tree::{Node, Token, Tree};

tablature_automata::id!(pub NodeId);

/// The most nodes that one tree may have. Rules that derive nothing can double it each.
pub const MAX_TREE_NODES: usize = 10_000_000;

pub enum Label {
    Token(Token),
    /// Each link leads to a complete item.
    Nonterminal,
    /// Each link leads to the item before it and to the symbol between them.
    Item(ProductionId),
}

/// One way to derive a node.
#[derive(Clone, Copy)]
struct Link {
    before: Option<NodeId>,
    last: NodeId,
}

/// A node's first link leads only to older nodes, so always taking it gives a finite tree.
#[derive(Default)]
pub struct Forest {
    nodes: Vec<(Label, Vec<Link>)>,
    root: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Saturates at `u64::MAX`.
    Finite(u64),
    Infinite,
}

/// A tree, as the choices where it does not take the first link: which choice, and which link.
type Deviations = Vec<(usize, usize)>;

impl Forest {
    pub(super) fn add(&mut self, label: Label) -> NodeId {
        self.nodes.push((label, Vec::new()));
        NodeId::new(self.nodes.len() - 1)
    }

    pub(super) fn link(&mut self, node: NodeId, before: Option<NodeId>, last: NodeId) {
        self.nodes[node.index()].1.push(Link { before, last });
    }

    pub(super) fn rooted_at(self, root: NodeId) -> Self {
        Self { root: root.index(), ..self }
    }

    pub fn count(&self) -> Count {
        let mut counts: Vec<Option<u64>> = vec![None; self.nodes.len()];
        let mut is_open = vec![false; self.nodes.len()];
        let mut pending = vec![(self.root, false)];
        while let Some((node, is_ready)) = pending.pop() {
            let links = &self.nodes[node].1;
            if is_ready {
                let of =
                    |node: Option<NodeId>| node.and_then(|node| counts[node.index()]).unwrap_or(1);
                let ways =
                    links.iter().map(|link| of(link.before).saturating_mul(of(Some(link.last))));
                counts[node] = Some(ways.reduce(u64::saturating_add).unwrap_or(1));
            } else if counts[node].is_none() {
                if std::mem::replace(&mut is_open[node], true) {
                    return Count::Infinite;
                }
                pending.push((node, true));
                let children =
                    links.iter().flat_map(|link| link.before.into_iter().chain([link.last]));
                pending.extend(children.map(|child| (child.index(), false)));
            }
        }
        Count::Finite(counts[self.root].unwrap_or(1))
    }

    /// Up to `limit` trees, each once, by Lawler's partition (1972). It ends at one that is too large.
    pub fn trees(&self, limit: usize) -> impl Iterator<Item = Tree> {
        let mut queue = VecDeque::from([Deviations::new()]);
        let trees = std::iter::from_fn(move || {
            let deviations = queue.pop_front()?;
            let (tree, widths) = self.tree(&deviations)?;
            let free = deviations.last().map_or(0, |&(choice, _)| choice + 1)..widths.len();
            let next = free.flat_map(|choice| (1..widths[choice]).map(move |link| (choice, link)));
            let room = limit.saturating_sub(queue.len());
            queue.extend(next.take(room).map(|deviation| [&deviations[..], &[deviation]].concat()));
            Some(tree)
        });
        trees.take(limit)
    }

    /// One tree, and the number of links at each choice that was met.
    fn tree(&self, deviations: &[(usize, usize)]) -> Option<(Tree, Vec<usize>)> {
        let mut widths = Vec::new();
        let mut choose = |node: usize| {
            let links = &self.nodes[node].1;
            if links.len() < 2 {
                return links.first().copied();
            }
            let deviation = deviations.iter().find(|&&(choice, _)| choice == widths.len());
            widths.push(links.len());
            Some(links[deviation.map_or(0, |&(_, link)| link)])
        };
        // The nodes of the tree are made in the order of this list.
        let mut sources = vec![self.root];
        let mut tree = Tree::default();
        while let Some(&source) = sources.get(tree.nodes.len()) {
            if let Label::Token(token) = &self.nodes[source].0 {
                tree.add(Node::Leaf(token.clone()));
                continue;
            }
            let mut item = choose(source)?.last.index();
            let Label::Item(production) = self.nodes[item].0 else { return None };
            let first_child = sources.len();
            while let Some(Link { before: Some(before), last }) = choose(item) {
                sources.push(last.index());
                item = before.index();
            }
            tree.add(Node::Branch(production, (first_child..sources.len()).rev().collect()));
            if sources.len() > MAX_TREE_NODES {
                return None;
            }
        }
        Some((tree, widths))
    }
}
