//! Where a file's tokens stand on their lines.

use std::ops::Range;

use damage::File;

/// The line that holds `offset`, with its line break.
pub fn line_at(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    start..text[offset..].find('\n').map_or(text.len(), |at| offset + at + 1)
}

pub fn line_of(file: &File, token: usize) -> Range<usize> {
    line_at(&file.text, file.range(token).start)
}

pub fn indentation(file: &File, token: usize) -> &str {
    let line = &file.text[line_of(file, token)];
    &line[..line.len() - line.trim_start().len()]
}

pub fn begins_line(file: &File, token: usize) -> bool {
    line_of(file, token).start + indentation(file, token).len() == file.range(token).start
}

/// A comment may follow.
pub fn ends_line(file: &File, token: usize) -> bool {
    let end = file.range(token).end;
    file.tokens.get(token + 1).is_none_or(|next| file.text[end..next.span.start].contains('\n'))
}
