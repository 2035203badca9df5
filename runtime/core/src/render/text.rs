//! Characters and lines of a text that need not be UTF-8.
//!
//! A broken sequence counts as one character, exactly as in `String::from_utf8_lossy`.

/// Line ends are searched for in blocks of this size, in a loop that the compiler vectorises.
const BLOCK: usize = 128;

/// The characters of `bytes`, with `Err` for each broken sequence.
pub(super) fn chars(mut bytes: &[u8]) -> impl Iterator<Item = Result<char, &[u8]>> {
    core::iter::from_fn(move || {
        let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
        let first = chunk.valid().chars().next().ok_or(chunk.invalid());
        bytes = &bytes[byte_len(first)..];
        Some(first)
    })
}

fn byte_len(character: Result<char, &[u8]>) -> usize {
    character.map_or_else(<[u8]>::len, char::len_utf8)
}

pub(super) fn count_chars(bytes: &[u8]) -> usize {
    core::str::from_utf8(bytes).map_or_else(|_| chars(bytes).count(), |text| text.chars().count())
}

/// The offset `count` characters after `at`, or the end.
pub(super) fn forward(bytes: &[u8], at: usize, count: usize) -> usize {
    at + chars(&bytes[at..]).take(count).map(byte_len).sum::<usize>()
}

/// The offset `count` characters before `at`, or the start.
pub(super) fn back(bytes: &[u8], at: usize, count: usize) -> usize {
    (0..count).fold(at, |at, _| char_start(bytes, at.saturating_sub(1)))
}

/// The start of the character that covers `at`.
pub(super) fn char_start(bytes: &[u8], at: usize) -> usize {
    (at.saturating_sub(3)..at).find(|&lead| forward(bytes, lead, 1) > at).unwrap_or(at)
}

pub(super) fn count_line_ends(bytes: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(BLOCK).map(|block| usize::from(in_block(block))).sum()
}

/// The start of the line that holds `at`.
pub(super) fn line_start(bytes: &[u8], at: usize) -> usize {
    let blocks = bytes[..at].rchunks(BLOCK).take_while(|block| count_line_ends(block) == 0);
    let before = &bytes[..at - blocks.map(<[u8]>::len).sum::<usize>()];
    before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)
}

/// `bytes` up to its first LF or CRLF.
pub(super) fn first_line(bytes: &[u8]) -> &[u8] {
    match bytes.iter().position(|&byte| byte == b'\n') {
        Some(end) => bytes[..end].strip_suffix(b"\r").unwrap_or(&bytes[..end]),
        None => bytes,
    }
}
