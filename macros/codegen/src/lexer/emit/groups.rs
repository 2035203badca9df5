//! `Lex::find_group`, for a lexer with `payload` or `captures`.

use proc_macro2::{Literal, TokenStream};
use tablature_automata::lex::captures::{Edge, Groups, Symbols};

use super::tables::option;
use super::{code, number};
use crate::lexer::Lexer;

pub fn method(lexer: &Lexer) -> Option<TokenStream> {
    let captures = &lexer.built.as_ref()?.captures;
    let count = number(captures.rules.iter().map(|rule| rule.steps.len()).max()?);
    let (rules, sets) = (captures.rules.iter().map(groups), captures.sets.iter().map(symbols));
    let has_anchors = captures.rules.iter().any(Groups::has_anchors);
    Some(code! {
        const GROUPS_HAVE_ANCHORS: ::core::primitive::bool = #has_anchors;

        #[inline(always)]
        fn find_group(
            __search: __lexer::Search<'_>,
            __rule: ::core::primitive::usize,
            __name: &::core::primitive::str,
        ) -> ::core::option::Option<__lexer::Span> {
            const RULES: &[__lexer::Groups] = &[#(#rules),*];
            static SETS: &[__lexer::Symbols] = &[#(#sets),*];
            __search.find::<#count>(&RULES[__rule], SETS, __name)
        }
    })
}

fn groups(groups: &Groups) -> TokenStream {
    let names = groups.names.iter().map(|(name, edges)| {
        let edges =
            option(edges.map(|edges| edges.map(edge)).map(|[start, end]| code!([#start, #end])));
        code!((#name, #edges))
    });
    let (steps, start) = (entries(&groups.steps), number(groups.start));
    code!(__lexer::Groups { names: &[#(#names),*], steps: #steps, start: #start })
}

fn edge(edge: Edge) -> TokenStream {
    match edge {
        Edge::AfterStart(bytes) => code!(__lexer::Edge::AfterStart(#bytes)),
        Edge::BeforeEnd(bytes) => code!(__lexer::Edge::BeforeEnd(#bytes)),
    }
}

fn symbols(Symbols { ascii, ranges }: &Symbols) -> TokenStream {
    let ranges = entries(ranges);
    code!(__lexer::Symbols { ascii: #ascii, ranges: #ranges })
}

fn entries(table: &[[u8; 8]]) -> TokenStream {
    let (bytes, length) = (Literal::byte_string(table.as_flattened()), number(8 * table.len()));
    code!(__lexer::entries(#bytes, 0, #length))
}
