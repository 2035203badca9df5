/// Declares a language's `tokens.rs` to logos.
///
/// Each contender that uses logos has its own copy of each lexer, which the compiler can then
/// inline into its only caller.
macro_rules! tokens {
    ($(skip($($skip:tt)*);)* payloads($($payload:ident),*); # $($variants:tt)*) => {
        #[allow(unused_imports)]
        use logos::{Lexer, Logos};

        #[derive(Logos, Debug, Clone, Copy)]
        $(#[logos(skip($($skip)*, allow_greedy = true))])*
        pub enum Token<'s> { # $($variants)* }

        support::payload_method!($($payload)*);
    };
}
