//! `#[lexer]`.

pub mod bridge;

use proc_macro2::TokenStream;
use quote::quote;

/// An expression of type `Option<ty>`: the payload that `text` gives a rule with no callback.
/// `runtime` is the path of the `tablature` crate. On `None`, the error to report is
/// `__private::lexer::invalid_payload(&name, span)`.
pub fn payload_from_text(
    runtime: &TokenStream,
    ty: &TokenStream,
    text: &TokenStream,
) -> TokenStream {
    quote!({
        #[allow(unused_imports)]
        use #runtime::__private::lexer::{ByParsing as _, ByText as _};
        (&&#runtime::__private::lexer::FromText::<#ty, _>::of(#text)).payload()
    })
}
