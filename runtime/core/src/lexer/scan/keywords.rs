//! Tells keywords from names by a perfect hash, without branching on the answer.

use super::near_the_end;
use crate::lexer::tables::{Behind, Keywords, Tables, entry};

const ONES: u64 = u64::MAX / 0xFF;

/// `MASKS[w][n]` is for word `w` of a text of `n` bytes.
const MASKS: [[u64; 18]; 2] = [masks(0, 16), masks(1, 16)];
const SHORT_MASKS: [u64; 18] = masks(0, 8);

/// A text longer than `longest` is masked away, and so is no keyword.
const fn masks(word: usize, longest: usize) -> [u64; 18] {
    let (mut masks, mut length) = ([0; 18], 1);
    while length <= longest {
        masks[length] = (u128::MAX >> (128 - 8 * length) >> (64 * word)) as u64;
        length += 1;
    }
    masks
}

/// No keyword has more characters.
const LONGEST: usize = 62;

/// The keywords, if a lexeme with this outcome could be one at `start`.
#[inline(always)]
fn hosted<'t>(
    tables: &'t Tables,
    input: &[u8],
    (mode, start): (usize, usize),
    outcome: usize,
) -> Option<&'t Keywords> {
    let Some(keywords) = &tables.keywords else { return None };
    if outcome != keywords.host {
        return None;
    }
    let unused = if keywords.unused.is_empty() { 0 } else { keywords.unused[mode] };
    if unused != 0 && unused >> Behind::of(&input[..start], tables.drops_bom) as u8 & 1 != 0 {
        return None;
    }
    Some(keywords)
}

/// The outcome of the keyword from `start`, in its mode, to `end`. If there is none, `outcome`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn refine(
    tables: &Tables,
    input: &[u8],
    start: (usize, usize),
    end: usize,
    outcome: usize,
) -> usize {
    match hosted(tables, input, start, outcome) {
        Some(keywords) => look_up(keywords, &input[start.1..], end - start.1),
        None => outcome,
    }
}

/// Like [`refine`], but also for a lexeme with wide characters that fold to ASCII.
#[inline]
pub fn refine_any(
    tables: &Tables,
    input: &[u8],
    start: (usize, usize),
    end: usize,
    outcome: usize,
) -> usize {
    let Some(keywords) = hosted(tables, input, start, outcome) else { return outcome };
    if !keywords.folds_wide {
        return look_up(keywords, &input[start.1..], end - start.1);
    }
    let (mut narrow, mut length, mut rest) = ([0; LONGEST + 1], 0, &input[start.1..end]);
    while length < narrow.len() {
        (narrow[length], rest) = match rest {
            [] => break,
            [0xC5, 0xBF, rest @ ..] => (b's', rest),
            [0xE2, 0x84, 0xAA, rest @ ..] => (b'k', rest),
            [0x80..=0xFF, ..] => return outcome,
            [byte, rest @ ..] => (*byte, rest),
        };
        length += 1;
    }
    look_up(keywords, &narrow, length)
}

#[cold]
#[inline(never)]
fn look_up_long(keywords: &Keywords, text: &[u8]) -> usize {
    let folded = |byte: &u8| if keywords.folds_ascii { byte.to_ascii_lowercase() } else { *byte };
    let found =
        keywords.long.binary_search_by(|it| it.0.iter().copied().cmp(text.iter().map(folded)));
    found.map_or(keywords.host, |index| keywords.long[index].1)
}

/// Looks up the first `length` bytes of `text`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn look_up(keywords: &Keywords, text: &[u8], length: usize) -> usize {
    if (keywords.lengths & !0x1FFFF) >> length.min(LONGEST + 1) & 1 != 0 {
        return look_up_long(keywords, &text[..length]);
    }
    let length = length.min(17);
    let [mut low, mut high] = match keywords.words {
        1 => [word(text) & SHORT_MASKS[length], 0],
        _ => [word(text) & MASKS[0][length], word(text.get(8..).unwrap_or(&[])) & MASKS[1][length]],
    };
    if keywords.folds_ascii {
        [low, high] = [lower_case(low), lower_case(high)];
    }
    let hash = (low ^ high.rotate_left(4)).wrapping_mul(keywords.multiplier);
    let slots = keywords.outcomes.len() - 1;
    let mut slot = (hash >> (64 - slots.ilog2())) as usize;
    if keywords.displacements.len() > 1 {
        let bucket = (hash >> 32) as usize & (keywords.displacements.len() - 1);
        slot = (slot ^ entry(keywords.displacements, bucket)) & (slots - 1);
    }
    let key = |word: usize| u64::from_le_bytes(keywords.keys[slot * keywords.words + word]);
    let difference = (key(0) ^ low) | if keywords.words == 1 { 0 } else { key(1) ^ high };
    // Choosing between outcomes instead would let the compiler turn this into a branch.
    entry(keywords.outcomes, core::hint::select_unpredictable(difference == 0, slot, slots))
}

/// The first eight bytes, padded with zeros.
#[inline(always)]
fn word(text: &[u8]) -> u64 {
    match text.first_chunk() {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => {
            near_the_end();
            text.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
        }
    }
}

#[inline(always)]
fn lower_case(word: u64) -> u64 {
    // Each sum carries into a byte's top bit from its own letter on.
    let from = |letter: u8| (word & (0x7F * ONES)) + u64::from(0x80 - letter) * ONES;
    word | (from(b'A') & !from(b'Z' + 1) & !word & (0x80 * ONES)) >> 2
}
