//! Times both parsers on the statements that they accept. `sql.py` writes the rest of this crate.

mod gram;

use std::io::Read;

use gram::{GramParser, TOKENS};
use support::record;
use tablature::Span;

unsafe extern "C" {
    fn bison_accepts(first: *const u16, count: usize) -> bool;
}

fn bison(statement: &[u16]) -> bool {
    // SAFETY: it reads that many numbers, and `tablature` has shown that each is a token's.
    unsafe { bison_accepts(statement.as_ptr(), statement.len()) }
}

fn tablature(statement: &[u16]) -> bool {
    let tokens = statement.iter().map(|&it| (Ok(TOKENS[usize::from(it)]), Span::default()));
    GramParser::parse_toplevel().parse_tokens("", tokens).is_ok()
}

fn main() {
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).unwrap();
    let numbers: Vec<u16> = bytes.as_chunks().0.iter().map(|&it| u16::from_le_bytes(it)).collect();
    let mut statements: Vec<_> = numbers.split(|&it| it == u16::MAX).collect();
    statements.retain(|statement| {
        let accepts = tablature(statement);
        assert_eq!(accepts, bison(statement), "the verdicts differ on {statement:?}");
        accepts
    });
    let parsers = [tablature, bison];
    let times = race::best_times(2, |it| statements.iter().all(|statement| parsers[it](statement)));
    record("", "statements", statements.len() as f64);
    record("", "tokens", statements.iter().map(|it| it.len()).sum::<usize>() as f64);
    record("", "Tablature/", times[0]);
    record("", "Bison/", times[1]);
}
