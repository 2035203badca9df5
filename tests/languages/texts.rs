//! Seeded texts of a language, from valid to hopeless.

use tablature_tests::bnf::{Bnf, generate};
use tablature_tests::damage::damage;
use tablature_tests::random::Random;

pub struct Texts {
    /// Derives valid statements, spelt with soft keywords and with tokens that must be split.
    /// The word `⏎` is a line break.
    pub bnf: &'static str,
    /// A text's beginning, words that open one more level each time they come, and its end.
    pub openings: &'static [(&'static str, &'static str, &'static str)],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Valid,
    Damaged,
    Garbage,
    /// It needs many insertions, at times more than a repair's budget allows.
    Unclosed,
}

/// Words that are no token, have no payload, or may be read in another way.
const ODD_WORDS: &[&str] =
    &["$ ", "300 ", "all ", "0 ", "type ", "let ", "t ", ">> ", ">>= ", ">= ", "&& "];

/// From levels that a repair can close to far more than it can.
const DEPTHS: [usize; 7] = [3, 4, 5, 6, 7, 8, 20];

impl Texts {
    /// A few unclosed texts, and `count` others, or as many as `TABLATURE_ROUNDS` says.
    pub fn take(&self, count: usize) -> Vec<(Sort, String)> {
        let count = std::env::var("TABLATURE_ROUNDS").map_or(count, |it| it.parse().unwrap());
        let (bnf, random) = (&Bnf::new(self.bnf), &mut Random::new(11));
        let mut texts = Vec::new();
        for (depth, (start, opening, core)) in DEPTHS.into_iter().zip(self.openings.iter().cycle())
        {
            texts.push((Sort::Unclosed, format!("{start}{}{core}", opening.repeat(depth))));
        }
        // Garbage is rare and short, since a search that uses up its budget is slow unoptimised.
        texts.extend((0..count).map(|round| match round % 12 {
            0 => (Sort::Garbage, (0..random.below(8)).map(|_| word(bnf, random)).collect()),
            1 | 5 | 9 => (Sort::Valid, statements(bnf, random)),
            _ => {
                let (text, edits) = (statements(bnf, random), random.between(1, 3));
                (Sort::Damaged, damage(random, &text, edits, ODD_WORDS))
            }
        }));
        texts.into_iter().map(|(sort, text)| (sort, text.replace("⏎ ", "\n"))).collect()
    }
}

fn statements(bnf: &Bnf, random: &mut Random) -> String {
    (0..random.between(1, 3)).map(|_| bnf.text(&generate::sentence(random, bnf)) + " ").collect()
}

fn word(bnf: &Bnf, random: &mut Random) -> String {
    if random.one_in(4) {
        random.pick(ODD_WORDS).to_string()
    } else {
        format!("{} ", random.pick(&bnf.terminals[1..]))
    }
}
