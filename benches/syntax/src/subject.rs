//! What the rows need to know of a language.

use std::ops::Range;

use damage::{Corpora, File};
use tablature::tree::{Language, Node, Tree};

/// Builds a tree and drops it. False if the text was refused.
pub type Build = fn(&str) -> bool;

pub trait Subject {
    /// As in the names of rows.
    const NAME: &str;
    /// The contenders in building, besides the two that are in every row.
    const OTHERS: &[(&str, Build)];
    const CLOSERS: &[&str];
    /// Lines that open something, and have yet to be closed.
    const OPENERS: &[&str];

    type Parser: Language;

    fn files(corpora: &Corpora) -> Vec<File>;
    /// Files of the size that a person edits.
    fn edited_files(corpora: &Corpora) -> Vec<File> {
        Self::files(corpora)
    }
    /// A file in a form that others may follow.
    fn enclosed(text: &str) -> String;
    fn tree(text: &str) -> Tree<Self::Parser>;
    fn grammar() -> tree_sitter::Language;

    /// If the node is a function, its extent from the parameters on.
    fn function(node: Node<Self::Parser>) -> Option<Range<usize>>;
    /// As [`function`](Self::function).
    fn peer_function(node: tree_sitter::Node) -> Option<Range<usize>>;

    fn functions(tree: &Tree<Self::Parser>) -> Vec<Range<usize>> {
        sorted(tree.root().descendants().filter_map(Self::function).collect())
    }

    fn peer_functions(tree: &tree_sitter::Tree) -> Vec<Range<usize>> {
        let (mut cursor, mut functions) = (tree.walk(), Vec::new());
        loop {
            functions.extend(Self::peer_function(cursor.node()));
            if !cursor.goto_first_child() {
                while !cursor.goto_next_sibling() {
                    if !cursor.goto_parent() {
                        return sorted(functions);
                    }
                }
            }
        }
    }
}

fn sorted(mut functions: Vec<Range<usize>>) -> Vec<Range<usize>> {
    functions.sort_by_key(|it| it.start);
    functions
}

/// tree-sitter's parser, which keeps its buffers from one text to the next.
pub struct Peer(tree_sitter::Parser);

impl Peer {
    pub fn new<S: Subject>() -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&S::grammar()).expect("a grammar for this version");
        Self(parser)
    }

    pub fn tree(&mut self, text: &str, old: Option<&tree_sitter::Tree>) -> tree_sitter::Tree {
        self.0.parse(text, old).expect("nothing cancels the parse")
    }
}
