//! Keeps users' lints off generated code, without the `#[allow]` that a `forbid` would refuse.
//!
//! Lints pass over what another crate's macro wrote, and they tell that by its spans.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;

/// The user's tokens where editors and errors find them, but as our own code to lints.
pub fn ours(tokens: &dyn ToTokens) -> TokenStream {
    let mut own = TokenStream::new();
    for mut tree in tokens.to_token_stream() {
        // Its span is all that says which crate it is.
        if !matches!(&tree, TokenTree::Ident(name) if name == "$crate") {
            tree.set_span(Span::call_site().located_at(tree.span()));
        }
        own.extend([tree]);
    }
    own
}
