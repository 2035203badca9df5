//! Makes at run time the value whose source `#[lexer]` writes.

use tablature_automata::lex::pack::{self, Packed};
use tablature_codegen::lexer::{Lexer, ModeChange, Rule};
use tablature_core::__private::lexer::{Candidate, Change, Effect, Keywords, Layout, Run, Tables};

pub fn leak(lexer: &Lexer, packed: &Packed, actions: &[usize]) -> &'static Tables {
    let declaration = &lexer.declaration;
    Box::leak(Box::new(Tables {
        kinds: declaration.variants.len(),
        names: each(&lexer.vocabulary.words, |word| &*word.display.clone().leak()),
        reads_utf8: !declaration.options.reads_bytes,
        drops_bom: declaration.options.drops_bom(),
        modes: declaration.modes.len(),
        states: packed.states,
        first_run_state: packed.first_run_state,
        first_plain_state: packed.first_plain_state,
        targets: entries(&packed.targets),
        outcomes: entries(&packed.outcomes),
        unfinished: entries(&packed.unfinished),
        starts: packed.starts.clone().leak(),
        behinds: packed.behinds,
        classes: Box::leak(Box::new(packed.classes)),
        return_classes: packed.return_classes,
        wide_classes: entries(&packed.wide_classes),
        first: entries(&packed.first),
        runs: each(&packed.runs, run),
        hot_runs: packed.hot_runs,
        stays: entries(&packed.stays),
        keywords: packed.keywords.as_ref().map(keywords),
        first_choice: packed.first_choice,
        choices: each(&packed.choices, |choice| each(choice, candidate)),
        settled: entries(&packed.settled),
        failure_words: packed.failure_words,
        layout: declaration.layout.as_ref().map(|layout| Layout {
            newline: layout.newline,
            indent: layout.indent,
            dedent: layout.dedent,
            nesting: layout.nesting.clone().leak(),
            ignored: layout.ignored.clone().leak(),
            strict_tabs: layout.strict_tabs,
        }),
        trivia: declaration.trivia().leak(),
        effects: each(actions, |&rule| effect(&declaration.rules[rule])),
    }))
}

fn each<T, U>(items: &[T], convert: impl Fn(&T) -> U) -> &'static [U] {
    items.iter().map(convert).collect::<Vec<_>>().leak()
}

fn entries<const N: usize>(bytes: &[u8]) -> &'static [[u8; N]] {
    tablature_core::__private::lexer::entries(bytes.to_vec().leak(), 0, bytes.len())
}

fn effect(rule: &Rule) -> Effect {
    let change = match rule.change {
        None => Change::None,
        Some(ModeChange::Pop) => Change::Pop,
        Some(ModeChange::Push(mode)) => Change::Push(mode as u8),
        Some(ModeChange::Switch(mode)) => Change::Switch(mode as u8),
    };
    let modes = each(&rule.modes, |&mode| mode as u8);
    Effect { kind: rule.kind.unwrap_or(pack::SKIP) as u16, modes, change }
}

fn run(run: &pack::Run) -> Run {
    let &pack::Run { outcome, is_closed, closer, ref ranges, is_often_empty } = run;
    Run { outcome, is_closed, closer, ranges: ranges.clone().leak(), is_often_empty }
}

fn keywords(keywords: &pack::Keywords) -> Keywords {
    Keywords {
        host: keywords.host,
        unused: keywords.unused.clone().leak(),
        multiplier: keywords.multiplier,
        displacements: entries(&keywords.displacements),
        words: keywords.words,
        long: each(&keywords.long, |(text, outcome)| (&*text.clone().leak(), *outcome)),
        lengths: keywords.lengths,
        folds_ascii: keywords.folds_ascii,
        folds_wide: keywords.folds_wide,
        keys: entries(&keywords.keys),
        outcomes: entries(&keywords.outcomes),
    }
}

fn candidate(candidate: &pack::Candidate) -> Candidate {
    let &pack::Candidate { outcome, before, followed_by, not_followed_by } = candidate;
    Candidate { outcome, before, followed_by, not_followed_by }
}
