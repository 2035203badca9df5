//! Lexers and LR parsers, built at compile time.
//!
//! Put [`#[lexer]`](macro@lexer) on an enum, and write [`grammar!`] beside it. They become a minimal
//! DFA and LR(1) tables, which run without allocating. Start with the [tutorial](manual::tutorial),
//! and find the rest in the [`manual`].
//!
//! | To | Use |
//! |---|---|
//! | Lex | `Token::lexer(source)`, a [`Lexer`]; its errors are [`LexError`]s |
//! | Parse | `Parser::rule()`, a [`Parse`]; its errors are [`ParseError`]s |
//! | Parse the start of a text | [`Parse::parse_prefix`] |
//! | Read a stream | `Parse::parse_reader`, and `Chunks` |
//! | Keep a lexer of your own | `#[lexer(from = ..)]`, `Token::adapt` and [`Parse::parse_tokens`] |
//! | List every error of a text, with advice | `Parse::errors`, and [`ParseError::edits`] |
//! | Get a value from broken text | [`Parse::recover`] |
//! | Get a lossless tree, with typed views, of any text | `#[tree(Kind)]`, `Parse::tree` and the module `tree` |
//! | Fail in an action, at a span of your choice | [`fail!`] |
//! | Feed a parser one token at a time | [`PushParser`], and [`Push`] to keep it in a struct |
//! | Show your own errors in the same style | [`Report`] |
//! | Find lines and columns, or render many errors | `Lines` |
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | `alloc`, and `Parse::parse_reader` |
//! | `alloc` | `Vec` values, a stack that can grow, `Parse::errors`, automatic repair, and `Lines` |
//! | `tree` | `alloc`, and `#[tree]` in a grammar |
//! | `miette` | `miette::Diagnostic` for both error types |
//!
//! With none of them, the crate needs no allocator.

#![no_std]
#![warn(missing_docs)]

#[doc(inline)]
pub use tablature_core::*;
/// The manual's page on [lexers](manual::lexer) is the reference.
///
#[doc(inline)]
pub use tablature_macros::lexer_attribute as lexer;

/// The manual. Its pages are the files in the repository's `docs/`.
///
/// Start with the [`tutorial`](manual::tutorial). [`lexer`](mod@manual::lexer) and
/// [`grammar`](mod@manual::grammar) are the references for the two macros.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    tablature_macros::manual! {
        tutorial lexer grammar context conflicts errors reports streams trees cli import
        from_logos from_lalrpop from_bison performance limits
    }
}

/// Declares an LR parser over the tokens of a [`#[lexer]`](macro@lexer).
///
/// ```
/// use tablature::{grammar, lexer};
///
/// #[lexer]
/// #[skip(" +")]
/// pub enum Token {
///     #[token("+")] Plus,
///     #[regex("[0-9]+")] Number(u32),
/// }
///
/// grammar! {
///     pub parser Sums for Token;
///
///     pub rule sum -> u32 {
///         left:sum "+" right:Number => left + right,
///         Number,
///     }
/// }
///
/// assert_eq!(Sums::sum().parse("1 + 2 + 3"), Ok(6));
/// ```
///
/// The header declares a unit struct, with a function for each `pub rule` that returns a [`Parse`].
/// With no `for`, literals declare themselves, and `skip` and `token` declare the rest.
/// The manual's page on [grammars](manual::grammar) is the reference.
#[macro_export]
macro_rules! grammar {
    // A procedural macro could not find this crate if the user has renamed it.
    ($($grammar:tt)*) => { $crate::__private::parser::start! { $crate $($grammar)* } };
}

/// In an action, fails the parse with an error at a span of your choice.
///
/// `fail!(span, error)` is `return Err(error)`, except that [`ParseError::span`] is then `span`, a
/// [`Span`] or a range, and not that of the whole alternative.
///
/// ```
/// # #[tablature::lexer]
/// # pub enum Token { #[token("/")] Slash, #[regex("[0-9]+")] Number(u32) }
/// tablature::grammar! {
///     #[error(&'static str)]
///     pub parser Ratios for Token;
///
///     pub rule ratio -> u32 {
///         left:Number "/" right:Number => match left.checked_div(right) {
///             Some(ratio) => ratio,
///             None => tablature::fail!(span!(right), "division by zero"),
///         }
///     }
/// }
///
/// let error = Ratios::ratio().parse("12/0").unwrap_err();
/// assert_eq!(error.span(), (3..4).into());
/// assert_eq!(error.to_string(), "division by zero");
/// ```
///
/// It also works in a mid-rule action, a guard and a payload's expression, and in a macro that one
/// of those calls. Anywhere else, or if the header has no `#[error(Type)]`, it is a compile error.
#[macro_export]
macro_rules! fail {
    // `grammar!` defines this macro around its actions. Elsewhere its name is the error message.
    ($span:expr, $error:expr $(,)?) => {
        fail_works_only_in_an_action_of_a_grammar_with_an_error_type!($span, $error)
    };
}

/// What generated code needs. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use tablature_core::__private::*;
    pub use tablature_macros::lexer as Lexer;

    pub mod parser {
        pub use tablature_core::__private::parser::*;
        pub use tablature_macros::{grammar_build as build, grammar_start as start};
    }
}
