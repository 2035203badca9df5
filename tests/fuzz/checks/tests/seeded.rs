//! Each target on its seeds, and on a fixed series of damaged copies.

use std::path::Path;

use tablature_fuzz_checks as checks;
use tablature_tests::random::Random;

/// Set it to multiply the number of copies, for a longer run.
const SCALE: &str = "TABLATURE_FUZZ_SCALE";

/// Runs of letters and digits, and other bytes one by one.
fn words(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|left, right| {
        [left, right].iter().all(|byte| byte.is_ascii_alphanumeric() || **byte > 127)
    })
    .collect()
}

fn damage(seeds: &[Vec<u8>], random: &mut Random) -> Vec<u8> {
    let (mut text, donor) =
        (words(random.pick::<Vec<u8>>(seeds)), words(random.pick::<Vec<u8>>(seeds)));
    let noise = random.next_u64().to_le_bytes();
    for _ in 0..random.between(1, 3) {
        let at = random.below(text.len() + 1);
        let stretch = at..text.len().min(at + random.between(1, 4));
        let from = random.below(donor.len());
        let graft = &donor[from..donor.len().min(from + random.between(1, 6))];
        match random.below(8) {
            0 | 1 => drop(text.drain(stretch)),
            2 => drop(text.splice(at..at, graft.iter().copied())),
            3 => drop(text.splice(at..at, text[stretch].repeat(random.between(1, 9)))),
            4 => text.insert(at, &noise[..1]),
            // A word for a word keeps most declarations readable, so that later passes see them.
            _ => {
                let is_word = |word: &&[u8]| word[0].is_ascii_alphanumeric();
                let pair = text[at..]
                    .iter_mut()
                    .find(|word| is_word(word))
                    .zip(donor[from..].iter().copied().find(is_word));
                pair.into_iter().for_each(|(old, new)| *old = new);
            }
        }
    }
    text.concat()
}

fn fuzz(target: &str, copies: usize, check: fn(&[u8]) -> bool) {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../seeds").join(target);
    let mut files: Vec<_> =
        directory.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let seeds: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(file).unwrap()).collect();
    let copies = copies * std::env::var(SCALE).map_or(1, |scale| scale.parse().unwrap());
    let mut random = Random::new(8);
    let inputs = seeds
        .iter()
        .cloned()
        .chain(std::iter::repeat_with(|| damage(&seeds, &mut random)).take(copies));
    let is_valid = |input: &Vec<u8>| {
        std::panic::catch_unwind(|| check(input))
            .unwrap_or_else(|_| panic!("on:\n{}", String::from_utf8_lossy(input)))
    };
    let valid = inputs.filter(is_valid).count();
    assert!(valid >= copies / 20 && valid < copies, "{valid} of {copies} inputs were valid");
}

#[test]
fn lexer() {
    fuzz("lexer", 200, checks::lexer);
}

#[test]
fn grammar() {
    fuzz("grammar", 200, checks::grammar);
}

#[test]
fn yacc() {
    fuzz("yacc", 200, checks::yacc);
}

#[test]
fn flex() {
    fuzz("flex", 200, checks::flex);
}

#[test]
fn lalrpop() {
    fuzz("lalrpop", 200, checks::lalrpop);
}

#[test]
fn parsers() {
    fuzz("parsers", 400, checks::parsers);
}

#[test]
fn streams() {
    fuzz("streams", 200, checks::streams);
}

#[test]
fn trees() {
    fuzz("trees", 300, checks::trees);
}
