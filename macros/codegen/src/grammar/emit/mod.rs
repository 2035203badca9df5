//! Writes a parser's code: its tables as constants, and its actions as one closure.
//!
//! Users' code keeps its own spans and never stands inside an `unsafe` block. The `unsafe` blocks
//! around it rely on one thing: that the operations, the tables and the value types of the stack
//! all come from the same [`Model`].

mod action;
mod generics;
mod messages;
mod operations;
mod program;
mod rewrites;
mod signature;
mod tables;
mod template;
mod types;
mod value;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use tablature_automata::lr::Tables;
use tablature_automata::pack::MAX_ENTRIES;

pub use messages::Messages;
pub use program::{Program, Reading, Table};
pub use signature::Signature;

use super::Model;
use crate::diagnostic::{Diagnostic, Diagnostics};
use types::Types;

/// What the parts of the code are made from.
struct Emitter<'a> {
    model: &'a Model,
    signature: &'a Signature,
    types: &'a Types,
    program: &'a Program,
}

/// The code of a parser, unless its tables pass a limit.
pub fn parser(
    model: &Model,
    tables: &Tables,
    signature: &Signature,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    let types = Types::new(model, &tables.automaton, signature);
    let Some(program) = Program::with_types(model, tables, &types) else {
        let title = format!(
            "the grammar needs more than the limit of {MAX_ENTRIES} states and alternatives together"
        );
        diagnostics.push(Diagnostic::error(model.syntax.header.name.span(), title));
        return None;
    };
    let emitter = Emitter { model, signature, types: &types, program: &program };
    let (statics, constants) = emitter.constants();
    let markers = types.declarations();
    let entries = model.lowered.grammar.starts.iter().map(|&start| types.marker_of(start.into()));
    let outputs = quote!((#(#entries,)*));
    let closures = signature.closures(&types.union(), &emitter.stash(), &emitter.perform());
    Some(signature.items(&statics, &constants, &quote!(#markers (#closures, #outputs))))
}

/// The items of a parser that has errors.
pub fn stub(signature: &Signature) -> TokenStream {
    let private = &signature.private;
    let values = quote!(#private::Marker::<()>::NEW.one());
    let closures =
        signature.closures(&values, &quote!(|_, _| {}), &quote!(|_, _, _| ::core::unreachable!()));
    let outputs = signature.entries.iter().map(|_| quote!(#private::Marker::NEW));
    let parameters = signature.parameter_names();
    let body = quote!(let _ = (#(#parameters,)*); (#closures, (#(#outputs,)*)));
    signature.items(&TokenStream::new(), &tables::stub_constants(signature), &body)
}

/// A variable that users' code cannot name. Hygiene does not hide their constants and unit structs
/// from its pattern, hence the prefix.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
