//! Characters and lines of a text that need not be UTF-8.
//!
//! A broken sequence counts as one character, exactly as in `String::from_utf8_lossy`.
//! A line ends at LF, CRLF or a lone CR.

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Line ends are searched for in blocks of this size, in a loop that the compiler vectorises.
const BLOCK: usize = 128;

/// The first character, or `Err` for a broken sequence, and its length in bytes.
#[inline(never)]
pub(super) fn first_char(bytes: &[u8]) -> Option<(Result<char, &[u8]>, usize)> {
    if let [byte @ 0..0x80, ..] = *bytes {
        return Some((Ok(char::from(byte)), 1));
    }
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
    let first = chunk.valid().chars().next().ok_or(chunk.invalid());
    Some((first, first.map_or_else(<[u8]>::len, char::len_utf8)))
}

/// The characters of `bytes`, with `Err` for each broken sequence.
pub(super) fn chars(mut bytes: &[u8]) -> impl Iterator<Item = Result<char, &[u8]>> {
    core::iter::from_fn(move || {
        let (first, length) = first_char(bytes)?;
        bytes = &bytes[length..];
        Some(first)
    })
}

pub(super) fn count_chars(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|_| chars(bytes).count(), |text| text.chars().count())
}

/// The end of the character that starts at `at`.
pub(super) fn char_end(bytes: &[u8], at: usize) -> usize {
    at + bytes.get(at..).and_then(first_char).map_or(0, |(_, length)| length)
}

/// The start of the character or the CRLF that covers `at`, or else the end of the text.
#[inline(never)]
pub(super) fn char_start(bytes: &[u8], at: usize) -> usize {
    match bytes.get(at) {
        None => bytes.len(),
        Some(b'\n') if at > 0 && bytes[at - 1] == b'\r' => at - 1,
        Some(0x80..0xC0) => {
            let lead = bytes[..at].iter().rev().take(3).position(|&byte| byte >= 0xC0);
            let lead = lead.map(|distance| at - 1 - distance);
            lead.filter(|&lead| char_end(bytes, lead) > at).unwrap_or(at)
        }
        Some(_) => at,
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[inline(never)]
pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    let Some((&first, rest)) = bytes.split_first() else { return 0 };
    let in_block = |(block, before): (&[u8], &[u8])| {
        let ends = |(&byte, &before)| (byte == b'\r') | ((byte == b'\n') & (before != b'\r'));
        usize::from(block.iter().zip(before).map(ends).map(u8::from).sum::<u8>())
    };
    let blocks = rest.chunks(BLOCK).zip(bytes.chunks(BLOCK));
    usize::from(is_line_end(first)) + blocks.map(in_block).sum::<usize>()
}

/// The start of the last line.
#[inline(never)]
pub(super) fn last_line_start(bytes: &[u8]) -> usize {
    // `count_line_ends` takes the first byte apart, and is quickest on whole blocks.
    const STEP: usize = 1 + 2 * BLOCK;
    let block = bytes.rchunks(STEP).position(|block| count_line_ends(block) > 0);
    let before = &bytes[..block.map_or(0, |block| bytes.len() - block * STEP)];
    before.iter().rposition(|&byte| is_line_end(byte)).map_or(0, |end| end + 1)
}
