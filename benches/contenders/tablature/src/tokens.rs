/// Declares a language's `tokens.rs` to Tablature.
macro_rules! tokens {
    ($(mode($mode:ident);)? $(skip($($skip:tt)*);)* payloads($($payload:ident),*); # $($variants:tt)*) => {
        use tablature::Lexer;

        #[tablature::lexer]
        $(#[mode($mode)])?
        $(#[skip($($skip)*)])*
        #[derive(Debug, Clone, Copy)]
        pub enum Token<'s> { # $($variants)* }

        impl<'s> Token<'s> {
            #[allow(dead_code)]
            #[inline(always)]
            fn text(self, _: &Lexer<'s, Self>) -> &'s str {
                match self {
                    $(Self::$payload(text))|* => text,
                    _ => "",
                }
            }
        }
    };
}
