//! Seeded sources and spans of the awkward kinds.

use tablature::Span;
use tablature_tests::random::Random;

const TEXT: [&str; 14] = [
    "a", "word", " ", "\t", "\n", "\r", "\r\n", "é", "語", "🦀", "🏽", "\u{301}", "\u{feff}",
    "\x1b",
];
const BROKEN: [&[u8]; 5] = [b"\x80", b"\xff", b"\xe8\xaa", b"\xf0\x9f\xa6", b"\xed\xa0\x80"];

/// Now and then a piece is repeated, up to `longest` times.
pub fn source(random: &mut Random, longest: usize) -> Vec<u8> {
    let mut source = Vec::from(if random.one_in(5) { "\u{feff}" } else { "" });
    for _ in 0..random.below(20) {
        let piece =
            if random.one_in(8) { random.pick(&BROKEN) } else { random.pick(&TEXT).as_bytes() };
        let times = if random.one_in(10) { random.below(longest) } else { 1 };
        source.extend(piece.repeat(times));
    }
    source
}

/// It may be empty, reversed, or past the end.
pub fn span(random: &mut Random, source: &[u8]) -> Span {
    let start = if random.one_in(30) { usize::MAX } else { random.below(source.len() + 3) };
    let end = match random.below(10) {
        0 => usize::MAX,
        1..4 => random.below(source.len() + 3),
        _ => start.saturating_add(random.below(6)),
    };
    Span::new(start, end)
}
