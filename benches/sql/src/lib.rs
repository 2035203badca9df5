//! Times two parsers on the statements that they accept.

use std::io::Read;

use support::record;

/// Tells whether it accepts the tokens with these numbers.
pub type Parser = fn(&[u16]) -> bool;

/// Standard input has the numbers of the tokens, with the highest number after each statement.
pub fn race(tablature: Parser, bison: Parser) {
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
