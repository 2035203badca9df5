//! The random grammars that the macro takes. The build script of `tests/compiled` uses this too.

use tablature_codegen::diagnostic::Diagnostics;
use tablature_codegen::grammar::pack::Program;
use tablature_codegen::grammar::{Model, syntax};
use tablature_codegen::lexer::{Lexer, analyse};
use tablature_tests::contextual::{LEXER, Sample};

pub fn lexer() -> Lexer {
    analyse(&syn::parse_str(&format!("#[lexer] {LEXER}")).unwrap()).0
}

/// Each with its seed, from `first` on.
pub fn samples(first: u64, lexer: &Lexer) -> impl Iterator<Item = (u64, Sample, Model, Program)> {
    (first..).filter_map(|seed| {
        let (sample, diagnostics) = (Sample::new(seed), &mut Diagnostics::default());
        sample.is_plausible().then_some(())?;
        let source = sample.source("P");
        // Few that use a `!` are sound, so the others must not crowd them out.
        (source.contains('!') || seed % 4 == 0).then_some(())?;
        let syntax = syntax::read(source.parse().unwrap(), &mut |_| false, diagnostics)?;
        let model = Model::new(syntax, lexer.vocabulary.clone(), diagnostics)?;
        let tables = tablature_automata::lr::build(&model.lowered.grammar, model.method()).ok()?;
        (tables.conflicts.is_empty() && tables.endless.is_none()).then_some(())?;
        let program = model.program(&tables, diagnostics)?;
        (!diagnostics.has_errors()).then_some((seed, sample, model, program))
    })
}
