//! The Lua example's tree grammar, and its peers.

use std::hint::black_box;
use std::ops::Range;

use bumpalo::Bump;
use damage::{Corpora, File};
use full_moon::LuaVersion;
use tablature::tree::{Node, Tree};
use tablature_examples::lua;
use tablature_examples::lua::tree::{Kind, LuaTree};

use crate::subject::{Build, Subject};

pub struct Lua;

impl Subject for Lua {
    const NAME: &str = "lua";
    const OTHERS: &[(&str, Build)] = &[
        ("full_moon", |text| {
            black_box(full_moon::parse_fallible(text, LuaVersion::lua54())).errors().is_empty()
        }),
        ("The example's AST", |text| black_box(lua::parse(text.as_bytes(), &Bump::new())).is_ok()),
    ];
    const CLOSERS: &[&str] = &[")", "]", "}", "end"];
    const OPENERS: &[&str] = &[
        "if ready then",
        "for i = 1, n do",
        "while ready do",
        "local function helper()",
        "local options = {",
        "print(",
    ];

    type Parser = LuaTree;

    fn files(corpora: &Corpora) -> Vec<File> {
        corpora.lua()
    }

    fn enclosed(text: &str) -> String {
        format!("do\n{text}\nend\n")
    }

    fn tree(text: &str) -> Tree<LuaTree> {
        LuaTree::chunk().tree(text.as_bytes())
    }

    fn grammar() -> tree_sitter::Language {
        tree_sitter_lua::LANGUAGE.into()
    }

    fn function(node: Node<LuaTree>) -> Option<Range<usize>> {
        (node.kind() == Kind::Body).then(|| node.span().into())
    }

    fn peer_function(node: tree_sitter::Node) -> Option<Range<usize>> {
        if !matches!(node.kind(), "function_declaration" | "function_definition") {
            return None;
        }
        Some(node.child_by_field_name("parameters")?.start_byte()..node.end_byte())
    }
}
