//! The procedural macros of Tablature. Use them through the `tablature` crate.

mod manual;

use proc_macro::TokenStream;

/// Makes a lexer of an enum whose variants are its tokens.
///
/// The enum gains `lexer(source)` and `lexer_with_extras(source, extras)`, which return a `Lexer`.
/// Beside it appears an enum of its modes, named after it: `TokenMode` for `Token`.
///
/// | Where | Attribute | Meaning |
/// |---|---|---|
/// | enum | `#[lexer(..)]` | Options: `bytes`, `extras = Type`, `error = Type`, `from = Type`, `ignore_case`, `ignore_ascii_case`, `keep_bom`, `crate = path`. |
/// | enum | `#[skip("regex", ..)]` | Text to drop. |
/// | enum | `#[define(name = "regex")]` | A named pattern, used as `(?&name)`. |
/// | enum | `#[mode(Name, extends = Other)]` | A mode besides `Main`. `extends` is optional. |
/// | enum | `#[layout(newline = A, indent = B, dedent = C, open = [..], close = [..])]` | Significant indentation. |
/// | variant | `#[token("text", ..)]` | Exact text. |
/// | variant | `#[regex("regex", ..)]` | A pattern in the `regex` crate's syntax. |
/// | variant | `#[external]` | No pattern: other code makes this token. |
/// | variant | `#[external("+", pattern => payload)]` | Which tokens of the type after `from` are this one, for `Token::adapt`. The literal is optional. |
/// | variant | `#[trivia]` | Parsers pass over it as over a skip, and trees keep it. |
/// | variant | `#[name("a number")]` | What messages call it. |
/// | variant | `#[placeholder(expression)]` | Its payload when error repair inserts it. |
///
/// After its text, a rule may have a callback and then the options `ignore_case`,
/// `ignore_ascii_case`, `mode`, `push`, `pop`, `switch`, `followed_by`, `not_followed_by` and `except`.
///
/// The longest match wins. On a tie, a rule of the nearer mode wins, then a literal, then the
/// earlier rule.
#[proc_macro_attribute]
pub fn lexer_attribute(options: TokenStream, item: TokenStream) -> TokenStream {
    tablature_codegen::lexer::attribute(options.into(), item.into()).into()
}

/// The second half of `#[lexer]`, which sees the enum with `#[cfg]` resolved.
///
/// Where `#[lexer]` is missing, the compiler names the derive that knows `#[token]`. So this one has
/// the name that users should write, and `tablature` exports the attribute under it.
#[doc(hidden)]
#[proc_macro_derive(
    lexer,
    attributes(
        lexer_options,
        lexer_bundle,
        skip,
        define,
        mode,
        layout,
        token,
        regex,
        external,
        name,
        placeholder,
        trivia
    )
)]
pub fn derive_lexer(item: TokenStream) -> TokenStream {
    tablature_codegen::lexer::derive(item.into()).into()
}

/// The first stage of `grammar!`, which finds the lexer.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_start(input: TokenStream) -> TokenStream {
    tablature_codegen::grammar::stages::start(input.into()).into()
}

/// The later stages of `grammar!`, which resolve `#[cfg]` and write the parser.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_build(input: TokenStream) -> TokenStream {
    tablature_codegen::grammar::stages::build(input.into()).into()
}

/// The pages of the manual, for rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn manual(names: TokenStream) -> TokenStream {
    manual::modules(&names.to_string()).parse().expect("each page is a literal")
}
