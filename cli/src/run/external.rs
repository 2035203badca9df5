//! Lets the names and literals of `#[external]` tokens stand for them in a text.

use std::collections::HashSet;

use syn::ext::IdentExt;
use syn::parse_quote;
use tablature_automata::lex::pattern::Case;
use tablature_codegen::lexer::{Declaration, Text};

/// Whether a token is external, and not the layout's to make.
pub fn is_read_by_name(declaration: &Declaration, kind: usize) -> bool {
    let is_layout = declaration
        .layout
        .as_ref()
        .is_some_and(|layout| [layout.indent, layout.dedent].contains(&kind));
    declaration.variants[kind].external.is_some() && !is_layout
}

/// The enum with each external token's literals and name as its rules, if it has such tokens.
///
/// Where no token has a pattern, as after `import`, no word of the input can mean anything else. So
/// there a name may be in any case, and have yacc's underscores.
///
/// A rule that could never win would spoil the whole lexer, so none is added for a text that is taken.
pub fn with_names(declaration: &Declaration, item: &syn::ItemEnum) -> Option<syn::ItemEnum> {
    let kinds: Vec<usize> = (0..declaration.variants.len())
        .filter(|&kind| is_read_by_name(declaration, kind))
        .collect();
    let has_patterns = declaration.rules.iter().any(|rule| rule.kind.is_some() && !rule.is_literal);
    let literals = declaration.rules.iter().filter(|rule| rule.is_literal);
    let mut taken: Vec<_> = literals.map(|rule| (rule.text.bytes.clone(), rule.case)).collect();
    let mut patterns = HashSet::new();
    let modes: Vec<_> = declaration.modes.iter().map(|mode| &mode.name).collect();

    let mut item = item.clone();
    for &kind in &kinds {
        let syn::Variant { attrs, ident, .. } = &mut item.variants[kind];
        let (name, before) = (ident.unraw().to_string(), attrs.len());
        let literals = declaration.variants[kind].external.iter().flat_map(|it| &it.literals);
        for spelling in literals.map(Text::shown).chain([name.clone()]) {
            let is_taken =
                taken.iter().any(|(text, case)| match (case, declaration.options.case) {
                    (Case::Exact, Case::Exact) => text == spelling.as_bytes(),
                    _ => text.eq_ignore_ascii_case(spelling.as_bytes()),
                });
            if !is_taken {
                attrs.push(parse_quote!(#[token(#spelling, mode = [#(#modes),*])]));
                taken.push((spelling.into_bytes(), Case::Exact));
            }
        }
        let letters = name.chars().filter(|&letter| letter != '_');
        let loose: String = letters.map(|it| format!("{}_*", it.to_ascii_lowercase())).collect();
        if !has_patterns && patterns.insert(loose.clone()) {
            attrs.push(parse_quote!(#[regex(#loose, ignore_ascii_case, mode = [#(#modes),*])]));
        }
        if attrs.len() > before {
            attrs.retain(|it| !it.path().is_ident("external") && !it.path().is_ident("name"));
        }
    }
    // Names need something between them.
    if declaration.rules.is_empty() {
        item.attrs.push(parse_quote!(#[skip(r"[ \t\r\n]+")]));
    }
    (!kinds.is_empty()).then_some(item)
}
