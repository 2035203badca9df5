//! A [`Program`] in the runtime's types, which borrow what the macro would emit as constants.

use tablature_codegen::grammar::Model;
use tablature_codegen::grammar::pack::{self, Program};
use tablature_codegen::grammar::tree::{self, Schema};
use tablature_core::__private::command::{
    Blueprint, Conversion, Entry, Forks, Insertion, NamedRule, Names, Part, Rewrite, Tables,
    Terminal,
};

pub fn with_tables<R>(program: &Program, work: impl FnOnce(&Tables<'_>, &Names<'_>) -> R) -> R {
    let part =
        |&(terminal, share): &(u16, u16)| Part { terminal: Terminal::new(terminal.into()), share };
    let parts = program.rewrites.iter().map(|rewrite| match rewrite {
        pack::Rewrite::Split(parts) => parts.iter().map(part).collect(),
        _ => Vec::new(),
    });
    let parts: Vec<Vec<Part>> = parts.collect();
    let modes = program.rewrites.iter().map(|rewrite| match rewrite {
        pack::Rewrite::Relex(modes) => {
            modes.iter().map(|(mode, kinds)| (*mode, &kinds[..])).collect()
        }
        _ => Vec::new(),
    });
    let modes: Vec<Vec<(u8, &[u8])>> = modes.collect();
    let insertions = program.insertions.iter().map(|it| Insertion {
        terminal: Terminal::new(it.terminal),
        follows_break: it.follows_break,
        before: &it.before,
        is_hidden: it.is_hidden,
    });
    let rewrites = program.rewrites.iter().enumerate().map(|(kind, rewrite)| match *rewrite {
        // No guard can be asked, so none holds.
        pack::Rewrite::None | pack::Rewrite::Guards(..) => Rewrite::None,
        pack::Rewrite::Fallback((target, operation), may_fail) => Rewrite::Fallback(
            Conversion {
                target: Terminal::new(target.into()),
                operation: Entry::new(operation.into()),
            },
            may_fail,
        ),
        pack::Rewrite::Split(_) => Rewrite::Split(&parts[kind]),
        pack::Rewrite::Relex(_) => Rewrite::Relex(&modes[kind]),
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
        brackets: &program.plain.brackets,
        pairs: &program.pairs,
        kernel_starts: &program.plain.kernel_starts,
        kernels: &program.plain.kernels,
        kernel_notes: &program.plain.kernel_notes,
        gambles: &[],
        forks: program
            .has_forks()
            .then(|| Forks::new(&packed.fork_starts, &packed.fork_cells, &program.forked)),
        tests: &program.tests,
        questions: &packed.questions,
        insertions: &insertions.collect::<Vec<_>>(),
        predictions: &program.plain.predictions,
        rewrites: &rewrites.collect::<Vec<_>>(),
    };
    let messages = &program.messages;
    let names = Names {
        terminals: &messages.terminals.iter().map(String::as_str).collect::<Vec<_>>(),
        closers: &messages.closers,
        notes: &messages.notes.iter().map(String::as_str).collect::<Vec<_>>(),
        rules: &messages
            .rules
            .iter()
            .map(|(name, first)| NamedRule { name, first })
            .collect::<Vec<_>>(),
    };
    work(&tables, &names)
}

pub fn with_blueprint<R>(
    model: &Model,
    schema: &Schema,
    work: impl FnOnce(&Blueprint<'_>) -> R,
) -> R {
    let owned = tree::Blueprint::new(model, schema);
    work(&Blueprint {
        tokens: schema.tokens.len() as u16,
        kinds: &owned.kinds.iter().map(String::as_str).collect::<Vec<_>>(),
        labels: &owned.labels.iter().map(String::as_str).collect::<Vec<_>>(),
        starts: &owned.starts,
        operations: &owned.operations,
        omitted: &owned.omitted.iter().map(Vec::as_slice).collect::<Vec<_>>(),
    })
}
