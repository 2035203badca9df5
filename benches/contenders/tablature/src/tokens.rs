/// Declares a language's `tokens.rs` to Tablature.
macro_rules! tokens {
    ($(skip($($skip:tt)*);)* payloads($($payload:ident),*); # $($variants:tt)*) => {
        #[allow(unused_imports)]
        use tablature::Lexer;

        #[tablature::lexer]
        $(#[skip($($skip)*)])*
        #[derive(Debug, Clone, Copy)]
        pub enum Token<'s> { # $($variants)* }

        support::payload_method!($($payload)*);
    };
}
