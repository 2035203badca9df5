// Imported from ledger.lalrpop.

use tablature::{grammar, lexer};

pub type ActionError = String;

/// Runs an action that can fail.
fn attempt<T>(action: impl FnOnce() -> Result<T, ActionError>) -> Result<T, ActionError> {
    action()
}

#[lexer(keep_bom)]
#[skip(r"\s+")]
// A comment runs to the end of its line.
#[skip(r"#[^\n]*")]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token<'input> {
    #[token("=")] Equals,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[regex(r"[0-9]+")] Amount(&'input str),
    #[regex(r"[a-z]+")] Name(&'input str),
    #[token(",")] Comma,
}

grammar! {
    #[error(ActionError)]
    pub parser LedgerParser<'input>(scale: i64) for Token<'input>;

    // Each entry, with its place.
    pub rule entries -> Vec<(&'input str, i64, usize)> {
        comma<entry>,
    }

    rule entry -> (&'input str, i64, usize) {
        name:name "=" sum:sum => {
            let start = span!().start;
            (name, sum, start)
        }
    }

    rule sum -> i64 {
        sum:sum op:add_op sum0:sum0 => apply(sum, op, sum0),
        sum0,
    }

    rule sum0 -> i64 {
        amount,
    }

    rule add_op -> char {
        "+" => '+',
        "-" => '-',
    }

    rule amount -> i64 {
        amount:Amount => attempt(|| amount.parse::<i64>()
            .map(|cents| cents * scale)
            .map_err(|error| error.to_string()))?,
    }

    rule name -> &'input str {
        Name,
    }

    rule comma<T> -> Vec<T> {
        mut items:(T ",")* last:T? => {
            items.extend(last);
            items
        }
    }
}
