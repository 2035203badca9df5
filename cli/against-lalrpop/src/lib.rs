//! One test for each grammar, with the words that its sentences are made of.

#![cfg(test)]

mod compare;
mod random;
mod scanner;

use std::sync::LazyLock;

use compare::{Outcome, compare};
use lalrpop_util::{ErrorRecovery, ParseError};
use scanner::{Offset, scan};

macro_rules! both {
    ($name:ident, $words:expr, $parser:ident) => {
        both!($name, $words, |text| compare::theirs(top().parse(text)), |text| {
            compare::ours($parser::top().parse(text))
        });
    };
    ($name:ident, $words:expr, $theirs:expr, $ours:expr) => {
        mod $name {
            use super::*;

            #[allow(warnings, clippy::all)]
            mod theirs {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }
            #[deny(warnings)]
            mod ours {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".imported.rs"));
            }

            #[test]
            fn agrees() {
                use ours::*;
                fn top() -> &'static theirs::TopParser {
                    static PARSER: LazyLock<theirs::TopParser> =
                        LazyLock::new(theirs::TopParser::new);
                    &PARSER
                }
                compare(stringify!($name), $words, $theirs, $ours);
            }
        }
    };
}

both!(selection, "a|b|c|d|e|f|g|h|x|1|,|(|)", SelectionParser);
both!(repetition, "a|b|c|d|e|f|x|y|1|,|;", RepetitionParser);
both!(bindings, "a|b|c|d|e|f|g|x|1|2|=", BindingsParser);
both!(macros, "a|b|c|d|e|x|1|,|:|[|]|+", MacrosParser);
both!(conditions, "a|b|c|d|e|in|x|1|+|-|(|)|;", ConditionsParser);
both!(levels, "1|2|+|-|*|^|<|?|:|!|(|)|[|]|,", LevelsParser);
both!(priorities, "if|IF|iffy|then|THEN|x|0|00|12|0x1|#a\n|#!|--|-|~|é", PrioritiesParser);
both!(blanks, "a|\t|\n|\u{a0}|\u{feff}|-| -", BlanksParser);
both!(locations, "a|b|c|d|x|y|1|,|;|(|)", LocationsParser);
both!(inlining, "1|2|+|*|-|!|(|)", InliningParser);
both!(fallible, "1|25|99|300|-|/|;", FallibleParser);
both!(wrapped, "1|25|300|x|;|?", WrappedParser);
both!(conditional, "a|loop|while|new|old|x|;", ConditionalParser);
both!(scattered, &scattered_words(), ScatteredParser);

fn scattered_words() -> String {
    let keys = (0..60).map(|number| format!("k{number}|"));
    keys.collect::<String>() + &"a|b|c|d|e|f|g|h|i|j|;|;|".repeat(10) + ";"
}

both!(
    parameters,
    "x|y|1|+|;",
    |text| {
        let mut log = Vec::new();
        let result = top().parse(&[2_u64], &mut log, text);
        compare::theirs(result.map(|value| (value, log)))
    },
    |text| {
        let mut log = Vec::new();
        let result = ParametersParser::top(&[2_u64], &mut log, text).parse(text);
        compare::ours(result.map(|value| (value, log)))
    }
);

both!(foreign, "a|b|1|+|-|(|)|,|A|Z", |text| compare::theirs(top().parse(scan(text))), |text| {
    compare::ours(ForeignParser::top().parse_tokens(text, ForeignToken::adapt(scan(text))))
});

both!(
    offsets,
    "a|b|(|)",
    |text| {
        let tokens =
            scan(text).map(|it| it.map(|(start, it, end)| (Offset(start), it, Offset(end))));
        compare::theirs(top().parse(tokens).map_err(|it| it.map_location(|it| it.0)))
    },
    |text| {
        let tokens = OffsetsToken::adapt(scan(text));
        compare::ours(OffsetsParser::top(&Offset).parse_tokens(text, tokens))
    }
);

// Each word is a whole statement, good or bad, so that `!` resumes after every error.
both!(
    recovery,
    "x = 1;|x = (1);|x = = 1;|= ;|x = 1 1;|x (;|;",
    |text| {
        let mut errors = Vec::new();
        let result = top().parse(&mut errors, text);
        recovered(result.map(|value| (value, places(&errors))).ok())
    },
    |text| {
        let (mut errors, mut count, mut is_lexical) = (Vec::new(), 0, false);
        let result = RecoveryParser::top(&mut errors)
            .recover(|error| {
                count += 1;
                is_lexical |= error.kind() == tablature::ErrorKind::Lexical;
            })
            .parse(text);
        // LALRPOP gives up at a lexical error, and at one that no `!` takes.
        let result = result.ok().filter(|_| !is_lexical && count == errors.len());
        recovered(result.map(|value| (value, places(&errors))))
    }
);

fn places<T, E>(errors: &[ErrorRecovery<usize, T, E>]) -> Vec<Option<(usize, usize)>> {
    let place = |recovery: &ErrorRecovery<_, _, _>| match recovery.error {
        ParseError::UnrecognizedToken { token: (start, _, end), .. } => Some((start, end)),
        _ => None,
    };
    errors.iter().map(place).collect()
}

fn recovered(value: Option<impl std::fmt::Debug>) -> Outcome {
    value.map_or(Outcome::Syntax(0), |value| Outcome::Value(format!("{value:?}")))
}
