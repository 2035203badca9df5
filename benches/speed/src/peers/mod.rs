//! The peers in Rust.
//!
//! They are modules of the program, each with its own copy of its lexer, so that the compiler can
//! inline logos into its only caller. A library exports `Logos::lex`, and then it does not.

#![allow(clippy::useless_asref, reason = "the same code serves `str` and bytes")]

/// Makes a module of `$body` for each form of the lexer, and lists their `run`s in `FORMS`.
///
/// `$body` is a macro, which is given the language, the form and the arguments.
macro_rules! forms {
    ($name:ident: $job:ident, $language:ident, $body:ident!$arguments:tt) => {
        forms!($name $job $language $body $arguments
            str_payloads str_bare bytes_payloads bytes_bare);
    };
    ($name:ident $job:ident $language:ident $body:ident $arguments:tt $($form:ident)*) => {
        pub mod $name {
            $(mod $form {
                generated!($language, $form, "tokens.rs");
                $body!($language, $form, $arguments);
            })*

            pub const FORMS: &[(&str, race::$job)] = &[$((stringify!($form), $form::run)),*];
        }
    };
}

macro_rules! generated {
    ($language:ident, $form:ident, $file:expr) => {
        include!(concat!(
            env!("OUT_DIR"),
            "/",
            stringify!($language),
            "/",
            stringify!($form),
            "/",
            $file
        ));
    };
}

/// Gives a tree its text at no cost, as a `str` lexer does.
macro_rules! as_str {
    () => {
        #[inline(always)]
        fn as_str(literal: &Source) -> &str {
            // SAFETY: the source is a `str`, and a JSON literal begins and ends with ASCII.
            unsafe { str::from_utf8_unchecked(literal.as_ref()) }
        }
    };
}

pub mod handwritten;
pub mod lalrpop;
pub mod logos;
pub mod serde_json;
