//! Runs the macro's passes on a grammar's text, without the compiler.

use quote::quote;
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::{Model, Profile, expand, syntax};
use tablature_codegen::vocabulary::Vocabulary;

thread_local! {
    static VOCABULARY: Vocabulary = vocabulary(r#"
        #[lexer] #[skip(" +")] #[mode(Other)]
        enum Token<'s> {
            #[token("a")] A, #[token("b")] B, #[token("c")] C, #[token("d")] D, #[token("e")] E, #[token("f")] F,
            #[token("while")] While, #[token(">")] Greater, #[token(">>")] Shift,
            #[token("'")] Open, #[token("'", mode = Other)] Close,
            #[regex("[0-9]+")] Number(u32), #[regex("[A-Z]+")] Name(&'s str), #[external] Indent,
        }
    "#);
}

pub fn vocabulary(lexer: &str) -> Vocabulary {
    tablature_codegen::lexer::analyse(&syn::parse_str(lexer).unwrap()).0.vocabulary
}

fn read(text: &str, diagnostics: &mut Diagnostics) -> Option<syntax::Syntax> {
    let text = if text.contains("parser") {
        text.to_owned()
    } else {
        format!("pub parser P for Token;\n{text}")
    };
    syntax::read(text.parse().unwrap(), &mut |predicate| predicate.to_string() == "on", diagnostics)
}

/// A header is added if `text` has none.
pub fn model(text: &str) -> Option<Model> {
    let mut diagnostics = Diagnostics::default();
    Model::new(read(text, &mut diagnostics)?, VOCABULARY.with(Clone::clone), &mut diagnostics)
}

/// The code, and the diagnostics.
pub fn expansion(text: &str) -> (Option<syn::File>, Diagnostics) {
    expansion_with(text, VOCABULARY.with(Clone::clone))
}

fn expansion_with(text: &str, vocabulary: Vocabulary) -> (Option<syn::File>, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let code = read(text, &mut diagnostics).map(|syntax| {
        expand(syntax, vocabulary, &quote!(::tablature), Profile::Release, &mut diagnostics)
    });
    (code.map(|code| syn::parse2(code).unwrap()), diagnostics)
}

/// Each diagnostic, as the first token that it underlines and its message.
pub fn messages(text: &str) -> Vec<(String, String)> {
    messages_with(text, VOCABULARY.with(Clone::clone))
}

pub fn messages_with(text: &str, vocabulary: Vocabulary) -> Vec<(String, String)> {
    let (_, diagnostics) = expansion_with(text, vocabulary);
    diagnostics
        .iter()
        .map(|found| (found.place.first.source_text().unwrap_or_default(), found.message()))
        .collect()
}
