//! `grammar!`: syntax, resolved names, plain grammar, tables, packed tables, code.

pub mod conflict;
mod emit;
mod forks;
mod graph;
pub mod lower;
pub mod pack;
mod quoting;
pub mod resolve;
mod signature;
pub mod stages;
pub mod syntax;
#[cfg_attr(not(feature = "tree"), path = "tree/absent.rs")]
pub mod tree;
mod types;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tablature_automata::lr::{self, Method, Tables};
use tablature_automata::ordered::Map;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::vocabulary::Vocabulary;
use emit::Emitter;
pub use emit::Profile;
use lower::Lowered;
use pack::Program;
use resolve::Resolved;
use signature::Signature;
use syntax::{Syntax, word};
use tree::Schema;
use types::Types;

/// A checked grammar, at each stage down to plain productions.
pub struct Model {
    pub syntax: Syntax,
    pub vocabulary: Vocabulary,
    pub resolved: Resolved,
    pub lowered: Lowered,
    /// If the header has `#[tree]`.
    pub schema: Option<Schema>,
}

impl Model {
    /// Checks and lowers a grammar. `None` means that errors were reported, here or by earlier stages.
    pub fn new(
        syntax: Syntax,
        vocabulary: Vocabulary,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        if syntax.has_gaps || vocabulary.is_broken {
            return None;
        }
        let resolved = resolve::resolve(&syntax, &vocabulary, diagnostics)?;
        let lowered = lower::lower(&syntax, &resolved, diagnostics)?;
        let schema = match syntax.header.tree {
            Some(_) => Some(tree::schema(&syntax, &vocabulary, &resolved, diagnostics)?),
            None => None,
        };
        Some(Self { syntax, vocabulary, resolved, lowered, schema })
    }

    pub fn method(&self) -> Method {
        if self.syntax.header.lalr_only.is_some() { Method::Lalr } else { Method::Ielr }
    }

    /// Builds the tables and reports their faults. Only tables past a limit give `None`.
    pub fn tables(&self, diagnostics: &mut Diagnostics) -> Option<Tables> {
        let mut tables =
            self.within_limits(lr::build(&self.lowered.grammar, self.method()), diagnostics)?;
        self.add_forks(&mut tables);
        conflict::check(self, &tables, diagnostics);
        Some(tables)
    }

    /// Packs the tables as the macro would. `None` means that they pass a limit, which is reported.
    pub fn program(&self, tables: &Tables, diagnostics: &mut Diagnostics) -> Option<Program> {
        let signature = Signature::new(&self.syntax, &self.vocabulary, &quote!(::tablature));
        self.pack(tables, &signature, diagnostics).map(|(_, program)| program)
    }

    fn pack(
        &self,
        tables: &Tables,
        signature: &Signature,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Types, Program)> {
        let tables = self.within_limits(pack::questions::narrowed(self, tables), diagnostics)?;
        let types = Types::new(self, &tables.automaton, signature);
        let program = Program::new(self, &tables, &types, diagnostics)?;
        Some((types, program))
    }

    fn within_limits<T>(
        &self,
        result: Result<T, lr::TooLarge>,
        diagnostics: &mut Diagnostics,
    ) -> Option<T> {
        let refuse = |limit: lr::TooLarge| {
            Diagnostic::error(self.syntax.header.name.span(), limit.to_string())
        };
        result.map_err(|limit| diagnostics.push(refuse(limit))).ok()
    }
}

/// The code of a grammar. After an error it still declares the parser and its functions, so that
/// code which uses them adds no errors. `runtime` is the path of the `tablature` crate.
pub fn expand(
    syntax: Syntax,
    vocabulary: Vocabulary,
    runtime: &TokenStream,
    profile: Profile,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let signature = Signature::new(&syntax, &vocabulary, runtime);
    let types: Map<String, (Ident, bool)> =
        syntax.tree_types().map(|(name, is_view)| (word(&name), (name, is_view))).collect();
    let reads_bytes = vocabulary.reads_bytes;
    let model = Model::new(syntax, vocabulary, diagnostics);
    let parser = model.as_ref().and_then(|model| {
        let tables = model.tables(diagnostics)?;
        let (types, program) = &model.pack(&tables, &signature, diagnostics)?;
        Some(Emitter { model, signature: &signature, types, program, profile }.parser())
    });
    let mut code = parser.unwrap_or_else(|| emit::stub(&signature));
    let schema = model.as_ref().and_then(|model| model.schema.as_ref());
    code.extend(match model.as_ref().zip(schema) {
        Some((model, schema)) => tree::items(model, schema, &signature),
        None => emit::stub_types(&signature, types.into_values(), diagnostics),
    });
    if signature.header.tree.is_some() {
        code.extend(tree::language(&signature, reads_bytes, schema));
    }
    code
}
