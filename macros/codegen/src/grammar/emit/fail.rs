//! What `tablature::fail!` expands to.
//!
//! It calls a macro that is defined here, where the machine can be named. As no path is looked for
//! in users' code, it works under any name, and another macro called `fail` is left alone.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::value::Locals;
use crate::grammar::syntax::mentions;

impl Emitter<'_> {
    /// `operations`, with `fail!` at hand.
    pub(super) fn with_fail(&self, operations: TokenStream) -> TokenStream {
        let mut codes = self.model.syntax.codes().filter_map(|code| code.tokens.clone());
        let is_named = codes.any(|code| mentions(code, "fail") > 0);
        let machine = Locals::new().machine;
        let (expansion, reset) = match self.signature.header.error {
            Some(_) => (
                quote!(return ::core::result::Result::Err((&*#machine).fail($span, $error))),
                // A closure in an earlier action may have failed, and its error been dropped.
                is_named.then(|| quote!((&*#machine).blame(::core::option::Option::None);)),
            ),
            None if is_named => {
                let message =
                    "`fail!` needs an error type\nhelp: put `#[error(Type)]` before `parser`";
                // What stands in `$(..)?` must name one of the macro's variables.
                (
                    quote!({
                        ::core::stringify!($span);
                        ::core::compile_error!(#message)
                    }),
                    None,
                )
            }
            None => return operations,
        };
        quote!({
            macro_rules! fail_works_only_in_an_action_of_a_grammar_with_an_error_type {
                ($($span:expr, $error:expr)?) => { $(#expansion)? };
            }
            // This does nothing, but without it Rust 1.88 warns that the macro is unused.
            fail_works_only_in_an_action_of_a_grammar_with_an_error_type!();
            #reset
            #operations
        })
    }
}
