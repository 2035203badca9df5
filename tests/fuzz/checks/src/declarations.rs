//! No declaration, however wrong, may panic or hang a macro or the importer.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Item;
use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::{self as parser, Profile, stages, syntax};
use tablature_codegen::lexer;
use tablature_codegen::vocabulary::Vocabulary;

/// syn recurses on a type or an expression, and rustc has parsed an enum before a macro sees it.
const MOST_OPENERS: usize = 200;

/// The input is an enum with its `#[lexer]` attribute.
pub fn lexer(input: &[u8]) -> bool {
    let is_shallow = |text: &&str| {
        text.matches(['(', '[', '{', '<', '&', '!', '-', '*']).count() <= MOST_OPENERS
    };
    let Some(Ok(item)) = str::from_utf8(input).ok().filter(is_shallow).map(syn::parse_str) else {
        return false;
    };
    check_expansion(|| {
        let (lexer, diagnostics) = lexer::analyse(&item);
        assert_eq!(lexer.built.is_none(), diagnostics.has_errors());
        let code = lexer::expand(&lexer);
        syn::parse2::<syn::File>(code.clone()).expect("the expansion is Rust");
        (code, diagnostics)
    })
}

/// The input is the body of `grammar!`, over its own tokens or those of `crate::language`.
pub fn grammar(input: &[u8]) -> bool {
    thread_local! {
        static VOCABULARY: Vocabulary = vocabulary(&syn::parse_file(include_str!("language.rs")).unwrap()).0;
    }
    let Some(Ok(tokens)) = str::from_utf8(input).ok().map(str::parse::<TokenStream>) else {
        return false;
    };
    let profile = [Profile::Debug, Profile::Release][input.len() % 2];
    VOCABULARY.with(|vocabulary| check_expansion(|| expand_grammar(&tokens, vocabulary, profile)))
}

/// The input is a flex file. Whatever is imported must compile, unless it is past a limit.
pub fn flex(input: &[u8]) -> bool {
    let (rust, messages) = cargo_tablature::import("fuzz.l", input);
    messages.iter().for_each(|message| assert!(!message.render().is_empty()));
    let error = messages.iter().find(|message| message.is_error());
    let Some(rust) = rust else {
        assert!(error.is_some(), "refused without a word");
        return false;
    };
    syn::parse_file(&rust).unwrap_or_else(|error| panic!("{error} in:\n{rust}"));
    assert!(error.is_none_or(|error| error.title.contains("limit")), "{error:?} in:\n{rust}");
    error.is_none()
}

/// The input is a yacc file. Whatever is imported without an error must compile.
pub fn yacc(input: &[u8]) -> bool {
    let (rust, messages) = cargo_tablature::import("fuzz.y", input);
    messages.iter().for_each(|message| assert!(!message.render().is_empty()));
    let has_errors = messages.iter().any(|message| message.is_error());
    let Some(rust) = rust else {
        assert!(has_errors, "refused without a word");
        return false;
    };
    let file = syn::parse_file(&rust).unwrap_or_else(|error| panic!("{error} in:\n{rust}"));
    let Some(Item::Macro(call)) = file.items.last() else { panic!("no grammar in:\n{rust}") };
    let (vocabulary, of_lexer) = vocabulary(&file);
    let (code, of_grammar) = expand_grammar(&call.mac.tokens, &vocabulary, Profile::Debug);
    syn::parse2::<syn::File>(code).expect("the expansion is Rust");
    let is_sound = !of_lexer.has_errors() && !of_grammar.has_errors();
    assert!(is_sound || has_errors, "{of_lexer:?} {of_grammar:?} in:\n{rust}");
    !has_errors
}

/// The input is a LALRPOP file. Whatever is imported is a sound lexer and a grammar that can be read.
/// Conflicts and wrong lifetimes are left to the macro.
pub fn lalrpop(input: &[u8]) -> bool {
    let (rust, messages) = cargo_tablature::import("fuzz.lalrpop", input);
    messages.iter().for_each(|message| assert!(!message.render().is_empty()));
    let error = messages.iter().find(|message| message.is_error());
    assert_eq!(rust.is_none(), error.is_some(), "{error:?}");
    let Some(rust) = rust else { return false };
    let file = syn::parse_file(&rust).unwrap_or_else(|error| panic!("{error} in:\n{rust}"));
    let Some(Item::Macro(call)) = file.items.last() else { panic!("no grammar in:\n{rust}") };
    let (_, mut diagnostics) = vocabulary(&file);
    let syntax = syntax::read(call.mac.tokens.clone(), &mut |_| true, &mut diagnostics);
    let said = diagnostics.to_token_stream().to_string();
    let is_sound = syntax.is_some() && !diagnostics.has_errors();
    assert!(is_sound || said.contains("lifetime"), "{diagnostics:?} in:\n{rust}");
    true
}

fn vocabulary(file: &syn::File) -> (Vocabulary, Diagnostics) {
    let item = file
        .items
        .iter()
        .find_map(|item| if let Item::Enum(item) = item { Some(item) } else { None });
    let (lexer, diagnostics) = lexer::analyse(item.unwrap());
    (lexer.vocabulary, diagnostics)
}

fn expand_grammar(
    tokens: &TokenStream,
    vocabulary: &Vocabulary,
    profile: Profile,
) -> (TokenStream, Diagnostics) {
    let mut diagnostics = Diagnostics::default();
    let syntax = syntax::read(
        tokens.clone(),
        &mut |predicate| predicate.to_string() == "on",
        &mut diagnostics,
    );
    let code = syntax.map(|syntax| {
        let runtime = quote!(::tablature);
        let own = stages::own_lexer(&syntax, &runtime, &mut diagnostics);
        let (vocabulary, lexer) = own.unwrap_or_else(|| (vocabulary.clone(), TokenStream::new()));
        let parser = parser::expand(syntax, vocabulary, &runtime, profile, &mut diagnostics);
        quote!(#lexer #parser)
    });
    assert!(code.is_some() || diagnostics.has_errors(), "refused without a word");
    (code.unwrap_or_default(), diagnostics)
}

/// An expansion is the same each time. It need not be Rust, as users' blocks are left to rustc.
fn check_expansion(expand: impl Fn() -> (TokenStream, Diagnostics)) -> bool {
    let text = |(code, diagnostics): &(TokenStream, Diagnostics)| {
        format!("{} {code}", diagnostics.to_token_stream())
    };
    let expansion = expand();
    assert_eq!(text(&expansion), text(&expand()));
    !expansion.1.has_errors()
}
