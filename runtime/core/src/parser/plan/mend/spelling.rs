//! How likely it is that one text was typed for another.

use alloc::vec::Vec;

use super::text::{is_keyword, is_word};

/// Marks that differ by a dot or a tail.
const MARKS: &[u8] = b",;:.";

/// The cost of taking `typed` for `literal`, if they are nearly alike. The lower, the likelier.
pub fn misspelling(typed: &[u8], literal: &str) -> Option<u32> {
    let (is_word_typed, meant) = (typed.iter().all(|&byte| is_word(byte)), literal.as_bytes());
    if typed == meant
        || typed.is_empty()
        || typed.len().abs_diff(meant.len()) > 2
        || least_distance(typed, meant) > 1 + u32::from(meant.len() > 5)
        || is_word_typed != is_keyword(literal)
    {
        return None;
    }
    let is_swapped = typed.len() == 2 && typed.iter().rev().eq(meant);
    match (is_word_typed, distance(typed, meant)) {
        (true, 0) => Some(1),
        (true, 1) if meant.len() > 2 || is_swapped => Some(1),
        (true, 1) => Some(3),
        (true, 2) if meant.len() > 5 => Some(3),
        (false, 1) if is_swapped => Some(2),
        // `=` for `==`, or the other way round.
        (false, 1) if typed.iter().chain(meant).all(|&byte| byte == meant[0]) => Some(3),
        (false, 1) if typed.len() == 1 && meant.len() == 1 => {
            (MARKS.contains(&typed[0]) && MARKS.contains(&meant[0])).then_some(4)
        }
        (false, 1) if typed.len() == meant.len() => Some(5),
        (false, 1) => Some(6),
        _ => None,
    }
}

/// No more than the [`distance`], and far cheaper: each byte that only one side has needs an edit.
fn least_distance(typed: &[u8], meant: &[u8]) -> u32 {
    let set = |text: &[u8]| text.iter().fold(0_u32, |set, byte| set | 1 << (byte % 32));
    let (typed, meant) = (set(typed), set(meant));
    (typed & !meant).count_ones().max((meant & !typed).count_ones())
}

/// The fewest bytes to add, drop, change or swap, whatever their case (Damerau, 1964).
fn distance(typed: &[u8], meant: &[u8]) -> usize {
    let same = |one: usize, other: usize| typed[one].eq_ignore_ascii_case(&meant[other]);
    let width = meant.len() + 1;
    let mut table = Vec::with_capacity(width * (typed.len() + 1));
    table.extend(0..width);
    for row in 0..typed.len() {
        table.push(row + 1);
        for column in 0..meant.len() {
            let at = table.len();
            let changed = table[at - width - 1] + usize::from(!same(row, column));
            let mut best = changed.min(table[at - 1] + 1).min(table[at - width] + 1);
            if row > 0 && column > 0 && same(row - 1, column) && same(row, column - 1) {
                best = best.min(table[at - 2 * width - 2] + 1);
            }
            table.push(best);
        }
    }
    table[table.len() - 1]
}

/// The plain text that a character looks like, or that an editor may have turned into it.
pub fn look_alike(character: char) -> Option<&'static str> {
    const PRINTABLE: &str = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~";
    Some(match character {
        '\u{FF01}'..='\u{FF5E}' => &PRINTABLE[character as usize - 0xFF01..][..1],
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' => "\"",
        '‘' | '’' | '‚' | '‛' | '′' | '´' => "'",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => "",
        '\u{37E}' => ";",
        '、' => ",",
        '。' | '․' => ".",
        '∶' => ":",
        '×' | '∗' => "*",
        '÷' | '∕' | '⁄' => "/",
        '≤' => "<=",
        '≥' => ">=",
        '…' => "...",
        '【' => "[",
        '】' => "]",
        _ => return None,
    })
}
