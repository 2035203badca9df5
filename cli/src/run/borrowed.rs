//! A [`Program`] in the runtime's types, which borrow what the macro would emit as constants.

use tablature_codegen::grammar::emit::{Program, Reading};
use tablature_core::__private::parser::{Conversion, NamedRule, Names, Rewrite, Tables};

pub fn with_tables<R>(program: &Program, work: impl FnOnce(&Tables<'_>, &Names<'_>) -> R) -> R {
    let rewrites = program.readings.iter().map(|reading| match reading {
        // No guard can be asked, so none holds.
        Reading::Plain | Reading::Guards(..) => Rewrite::None,
        &Reading::Fallback((kind, operation)) => Rewrite::Fallback(Conversion { kind, operation }),
        Reading::Split(parts) => Rewrite::Split(parts),
    });
    let packed = &program.plain.packed;
    let tables = Tables {
        first_state: packed.first_state,
        terminals: packed.terminals,
        starts: &packed.starts,
        actions: &packed.actions,
        rows: &packed.rows,
        goto_columns: &packed.goto_columns,
        gotos: &packed.gotos,
        reductions: &packed.reductions,
        states: &packed.states,
        predictions: &program.plain.predictions,
        rewrites: &rewrites.collect::<Vec<_>>(),
    };
    let messages = &program.messages;
    let names = Names {
        terminals: &messages.terminals.iter().map(String::as_str).collect::<Vec<_>>(),
        closers: &messages.closers,
        rules: &messages
            .rules
            .iter()
            .map(|(name, first)| NamedRule { name, first })
            .collect::<Vec<_>>(),
    };
    work(&tables, &names)
}
