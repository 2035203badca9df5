//! How well automatic repair does on real files that were damaged or cut short, and on garbage.

use damage::{C, Change, Corpora, File, Json, Language, Lua};
use damage::{invalid_copies, record_share, record_times, timed};
use support::{Random, record};

const TRIALS: usize = 2000;
/// Two slips are far apart if this many tokens lie between them.
const FAR: usize = 100;
/// Long enough that the budget which every text gets at its start does not hide the growth.
const GARBAGE_BYTES: usize = 20_000;
/// The time of one text is a matter of luck: it may soon come to a place where only the end fits.
const GARBAGE_TEXTS: usize = 10;

/// A way to parse Lua, and how it counts the errors of a text.
type Way = (&'static str, fn(&str) -> usize);

const WAYS: [Way; 2] =
    [("recover", |text| Lua::recover(text).errors), ("errors", |text| Lua::errors(text).len())];

fn main() {
    let corpora = Corpora::new(&mut std::env::args().skip(1));
    let files = corpora.lua();

    slips("one", &files, |file, random| Some(vec![harmful_slip(file, random)?.1]));
    slips("two", &files, |file, random| {
        let mut slips = [harmful_slip(file, random)?, harmful_slip(file, random)?];
        slips.sort_by_key(|(token, _)| *token);
        let [(first, early), (second, late)] = slips;
        (second - first > FAR).then(|| vec![early, late])
    });

    cuts::<Lua>(&files);
    cuts::<C>(&corpora.c());
    cuts::<Json>(&corpora.json());

    garbage("tokens", |random| {
        let file = random.pick(&files);
        format!("{}{}", file.spelling(random.below(file.tokens.len())), random.pick(&[' ', '\n']))
    });
    garbage("characters", |random| match random.below(96) {
        95 => '\n'.into(),
        code => char::from(b' ' + code as u8).into(),
    });
}

/// A token and its dropping or doubling, if the first one tried is enough to make the file invalid.
fn harmful_slip(file: &File, random: &mut Random) -> Option<(usize, Change)> {
    let token = random.below(file.tokens.len());
    let spelling = file.spelling(token);
    let new = if random.below(2) == 0 { format!("{spelling} {spelling}") } else { " ".into() };
    let change = (file.range(token), new);
    (!Lua::is_valid(&file.with(std::slice::from_ref(&change)))).then_some((token, change))
}

fn slips(name: &str, files: &[File], damage: impl Fn(&File, &mut Random) -> Option<Vec<Change>>) {
    let copies = invalid_copies::<Lua>(files, TRIALS, damage);
    for (way, count) in WAYS {
        let row = format!("recovery/slips/{name}-{way}");
        let trials: Vec<_> = copies
            .iter()
            .map(|(_, changes, text)| timed(|| count(text).cmp(&changes.len())))
            .collect();
        record_share(&row, "exact", &trials, |(order, _)| order.is_eq());
        record_share(&row, "fewer", &trials, |(order, _)| order.is_lt());
        record_share(&row, "more", &trials, |(order, _)| order.is_gt());
        record_times(&row, trials.iter().map(|(_, time)| *time));
    }
}

fn cuts<L: Language>(files: &[File]) {
    let copies = invalid_copies::<L>(files, TRIALS, |file, random| {
        let last = file.first_real + random.below(file.tokens.len() - file.first_real);
        Some(vec![(file.range(last).end..file.text.len(), String::new())])
    });
    let row = format!("recovery/cut/{}", L::NAME);
    let trials: Vec<_> = copies.iter().map(|(.., text)| timed(|| L::recover(text))).collect();
    record_share(&row, "value", &trials, |(recovered, _)| recovered.has_value);
    record_share(&row, "one recover", &trials, |(recovered, _)| recovered.errors <= 1);
    record_share(&row, "one errors", &copies, |(.., text)| L::errors(text).len() <= 1);
    record_times(&row, trials.iter().map(|(_, time)| *time));
}

fn garbage(name: &str, piece: impl Fn(&mut Random) -> String) {
    let mut random = Random(1);
    let mut text = |size: usize| {
        let mut text = String::new();
        while text.len() < size {
            text += &piece(&mut random);
        }
        // A long bracket would turn the rest into one token.
        text.replace("[[", "[ [").replace("[=", "[ =")
    };
    let sets = [GARBAGE_BYTES, 10 * GARBAGE_BYTES].map(|size| [size; GARBAGE_TEXTS].map(&mut text));
    for (way, count) in WAYS {
        let [small, large] = sets.each_ref().map(|texts| {
            texts.iter().map(|text| timed(|| count(text)).1.as_secs_f64()).sum::<f64>()
        });
        let row = format!("recovery/garbage/{name}-{way}");
        record(&row, "growth", large / small);
        record(&row, "pace", sets[1].iter().map(String::len).sum::<usize>() as f64 / large);
    }
}
