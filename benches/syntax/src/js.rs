//! The JavaScript example's grammar, and its peers.

use std::ops::Range;

use damage::{Class, Corpora, File, Token};
use tablature::tree::{Node, Tree};
use tablature_examples::js::{Js, Kind};

use crate::subject::{Build, Subject};

pub struct JavaScript;

/// Only the parser can tell a script's tokens apart, so they are taken from its tree.
fn files(texts: Vec<String>) -> Vec<File> {
    let file = |text: String| {
        let tree = JavaScript::tree(&text);
        let spans = tree.root().tokens().map(Node::span).filter(|it| !it.is_empty());
        let tokens = spans.map(|span| Token { span, class: Class::Other }).collect();
        File { text, tokens, first_real: 0 }
    };
    texts.into_iter().map(file).filter(|it| !it.tokens.is_empty()).collect()
}

#[cfg(feature = "oxc")]
fn oxc(text: &str) -> bool {
    use oxc_allocator::Allocator;

    thread_local!(static ARENA: std::cell::RefCell<Allocator> = Default::default());
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        let parser = oxc_parser::Parser::new(arena, text, oxc_span::SourceType::script());
        std::hint::black_box(parser.parse()).diagnostics.is_empty()
    })
}

impl Subject for JavaScript {
    const NAME: &str = "js";
    const OTHERS: &[(&str, Build)] = &[
        #[cfg(feature = "oxc")]
        ("oxc_parser", oxc),
    ];
    const CLOSERS: &[&str] = &[")", "]", "}"];
    const OPENERS: &[&str] = &[
        "if (ready) {",
        "for (const item of items) {",
        "while (ready) {",
        "function helper() {",
        "const options = {",
        "console.log(",
    ];

    type Parser = Js;

    fn files(corpora: &Corpora) -> Vec<File> {
        files(corpora.texts("js"))
    }

    fn edited_files(corpora: &Corpora) -> Vec<File> {
        files(corpora.texts("js-sources"))
    }

    fn enclosed(text: &str) -> String {
        format!("{{\n{text}\n}}\n")
    }

    fn tree(text: &str) -> Tree<Js> {
        Js::script().tree(text)
    }

    fn grammar() -> tree_sitter::Language {
        tree_sitter_javascript::LANGUAGE.into()
    }

    fn function(node: Node<Js>) -> Option<Range<usize>> {
        (node.kind() == Kind::Callable).then(|| node.span().into())
    }

    fn peer_function(node: tree_sitter::Node) -> Option<Range<usize>> {
        let parameters = node.child_by_field_name("parameters")?;
        let body = node.child_by_field_name("body").filter(|_| node.kind() != "arrow_function")?;
        // A body also covers the comments after it, up to a semicolon that is left out.
        let closer = body.children(&mut body.walk()).filter(|it| !it.is_extra()).last()?;
        Some(parameters.start_byte()..closer.end_byte())
    }
}
