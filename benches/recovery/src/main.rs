//! How well automatic repair does on real Lua files in which a token was dropped or doubled.
//!
//! The parser is that of the `lua` example, which has no `error` alternative.

use std::path::PathBuf;
use std::time::Duration;

use bumpalo::Bump;
use support::{Random, cpu_time, lua_files, record};
use tablature::Span;
use tablature_examples::lua::{self, Lua, Token};

const TRIALS: usize = 2000;
/// Two slips are far apart if this many tokens lie between them.
const FAR: usize = 100;

struct File {
    text: Vec<u8>,
    tokens: Vec<Span>,
}

#[derive(Clone, Copy)]
struct Slip {
    token: usize,
    is_doubled: bool,
}

impl File {
    fn new(text: String) -> Self {
        let tokens = Token::lexer(text.as_bytes()).spanned().map(|(_, span)| span).collect();
        Self { text: text.into_bytes(), tokens }
    }

    /// A slip that is enough to make the file invalid, if the first one tried is.
    fn harmful_slip(&self, random: &mut Random) -> Option<Slip> {
        let slip =
            Slip { token: random.below(self.tokens.len()), is_doubled: random.below(2) == 0 };
        (!is_valid(&self.with(&[slip]))).then_some(slip)
    }

    /// The text with slips, which must be in order.
    fn with(&self, slips: &[Slip]) -> Vec<u8> {
        let mut text = self.text.clone();
        for slip in slips.iter().rev() {
            let span = self.tokens[slip.token];
            let token = &self.text[span];
            let new = if slip.is_doubled { [token, b" ", token].concat() } else { b" ".to_vec() };
            text.splice(span.start..span.end, new);
        }
        text
    }
}

fn is_valid(text: &[u8]) -> bool {
    Lua::block(&Bump::new()).parse(text).is_ok()
}

fn main() {
    let directory =
        PathBuf::from(std::env::args_os().nth(1).expect("start this through `benches/run`"));
    let mut files: Vec<_> = lua_files(&directory).into_iter().map(File::new).collect();
    files.retain(|file| !file.tokens.is_empty() && is_valid(&file.text));

    measure("recovery/one", 1, |random| {
        let file = random.pick(&files);
        Some(file.with(&[file.harmful_slip(random)?]))
    });
    measure("recovery/two", 2, |random| {
        let file = random.pick(&files);
        let mut slips = [file.harmful_slip(random)?, file.harmful_slip(random)?];
        slips.sort_by_key(|slip| slip.token);
        (slips[1].token - slips[0].token > FAR).then(|| file.with(&slips))
    });
}

/// Each time is that of a whole parse with recovery.
fn measure(row: &str, slips: usize, damaged: impl Fn(&mut Random) -> Option<Vec<u8>>) {
    let mut random = Random(1);
    let texts = std::iter::repeat_with(|| damaged(&mut random)).flatten();
    let (mut counts, mut times) = (Vec::new(), Vec::<Duration>::new());
    for text in texts.filter(|text| !is_valid(text)).take(TRIALS) {
        let start = cpu_time();
        counts.push(lua::parse(&text, &Bump::new()).map_or_else(|errors| errors.len(), |_| 0));
        times.push(cpu_time() - start);
    }
    times.sort();
    for (name, range) in
        [("exact", slips..slips + 1), ("fewer", 0..slips), ("more", slips + 1..usize::MAX)]
    {
        let share = counts.iter().filter(|count| range.contains(count)).count();
        record(row, name, share as f64 / TRIALS as f64);
    }
    for (name, rank) in
        [("median", TRIALS / 2), ("99%", TRIALS * 99 / 100), ("slowest", TRIALS - 1)]
    {
        record(row, name, times[rank].as_secs_f64());
    }
}
