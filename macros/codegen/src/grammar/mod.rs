//! `grammar!`: syntax, resolved names, plain grammar, tables, code.

pub mod conflict;
pub mod emit;
mod graph;
pub mod lower;
pub mod resolve;
pub mod stages;
pub mod syntax;

use proc_macro2::TokenStream;
use tablature_automata::lr::{self, Method, Tables};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::vocabulary::Vocabulary;
use lower::Lowered;
use resolve::Resolved;
use syntax::Syntax;

/// A checked grammar, at each stage down to plain productions.
pub struct Model {
    pub syntax: Syntax,
    pub vocabulary: Vocabulary,
    pub resolved: Resolved,
    pub lowered: Lowered,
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
        Some(Self { syntax, vocabulary, resolved, lowered })
    }

    pub fn method(&self) -> Method {
        if self.syntax.header.lalr_only.is_some() { Method::Lalr } else { Method::Ielr }
    }

    /// Builds the tables and reports their faults. Only tables past a limit give `None`.
    pub fn tables(&self, diagnostics: &mut Diagnostics) -> Option<Tables> {
        let refuse = |limit: lr::TooLarge| {
            Diagnostic::error(self.syntax.header.name.span(), limit.to_string())
        };
        let tables = lr::build(&self.lowered.grammar, self.method());
        let tables = tables.map_err(|limit| diagnostics.push(refuse(limit))).ok()?;
        conflict::check(self, &tables, diagnostics);
        Some(tables)
    }
}

/// The code of a grammar. After an error it still declares the parser and its functions, so that
/// code which uses them adds no errors. `runtime` is the path of the `tablature` crate.
pub fn expand(
    syntax: Syntax,
    vocabulary: Vocabulary,
    runtime: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let signature = emit::Signature::new(&syntax, &vocabulary, runtime);
    let code = Model::new(syntax, vocabulary, diagnostics).and_then(|model| {
        let tables = model.tables(diagnostics)?;
        emit::parser(&model, &tables, &signature, diagnostics)
    });
    code.unwrap_or_else(|| emit::stub(&signature))
}
