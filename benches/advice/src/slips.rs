//! One slip of each kind, made as a person makes it: no gap or blank line shows where it was.

use damage::{Change, Class, File};
use support::Random;

use crate::habits::Habits;
use crate::lines::{begins_line, ends_line, indentation, line_of};

/// Gives `None` if the file has no place for the form of slip that was drawn.
pub type Slip = fn(&mut Writer) -> Option<Change>;

pub const KINDS: [(&str, Slip); 9] = [
    ("keyword", misspelt_keyword),
    ("operator", wrong_operator),
    ("wrong-closer", wrong_closer),
    ("missing-closer", missing_closer),
    ("stray-closer", stray_closer),
    ("terminator", missing_terminator),
    ("trailing", trailing_separator),
    ("string", unclosed_string),
    ("look-alike", look_alike),
];

pub struct Writer<'a> {
    pub file: &'a File,
    pub habits: &'a Habits,
    pub is_valid: fn(&str) -> bool,
    pub random: &'a mut Random,
}

impl<'a> Writer<'a> {
    /// One of the tokens that fit, with its text.
    fn token(&mut self, fits: impl Fn(usize, &str) -> bool) -> Option<(usize, &'a str)> {
        let file = self.file;
        let all = (file.first_real..file.tokens.len()).map(|token| (token, file.spelling(token)));
        let fitting: Vec<_> = all.filter(|&(token, text)| fits(token, text)).collect();
        (!fitting.is_empty()).then(|| *self.random.pick(&fitting))
    }

    fn closer(&mut self) -> Option<(usize, &'a str)> {
        let closers = self.habits.closers;
        self.token(|_, text| closers.contains(&text))
    }

    fn quoted_string(&mut self) -> Option<(usize, &'a str)> {
        let tokens = &self.file.tokens;
        self.token(|token, text| {
            tokens[token].class == Class::String
                && text.starts_with(['"', '\''])
                && !text.contains('\n')
        })
    }
}

fn misspelt_keyword(writer: &mut Writer) -> Option<Change> {
    let file = writer.file;
    let (token, keyword) = writer.token(|token, text| {
        file.tokens[token].class == Class::Other && text.bytes().all(|it| it.is_ascii_lowercase())
    })?;
    let (mut letters, random) = (keyword.chars().collect::<Vec<_>>(), &mut *writer.random);
    let at = random.below(letters.len());
    match random.below(5) {
        0 => letters.swap(at.max(1) - 1, at.max(1)),
        1 => drop(letters.remove(at)),
        2 => letters.insert(at, letters[at]),
        3 => letters[at] = char::from(b'a' + random.below(26) as u8),
        _ => letters[0].make_ascii_uppercase(),
    }
    Some((file.range(token), letters.into_iter().collect()))
}

fn wrong_operator(writer: &mut Writer) -> Option<Change> {
    let &(right, wrong) = writer.random.pick(writer.habits.operators);
    let (token, _) = writer.token(|_, text| text == right)?;
    Some((writer.file.range(token), wrong.into()))
}

fn wrong_closer(writer: &mut Writer) -> Option<Change> {
    let (token, closer) = writer.closer()?;
    // For a word, the habit of languages with braces.
    let wrong = if closer.len() > 1 { "}" } else { *writer.random.pick(&[")", "]", "}"]) };
    Some((writer.file.range(token), wrong.into()))
}

fn missing_closer(writer: &mut Writer) -> Option<Change> {
    let (file, (token, _)) = (writer.file, writer.closer()?);
    let whole_line = (line_of(file, token), String::new());
    if !begins_line(file, token) {
        Some(removal(file, token))
    } else if ends_line(file, token) {
        Some(whole_line)
    } else if matches!(file.spelling(token + 1), "," | ";") && ends_line(file, token + 1) {
        // Nobody leaves a separator alone on a line, and nothing could tell of an optional one.
        let is_optional = (writer.is_valid)(&file.with(&[removal(file, token + 1)]));
        (!is_optional).then_some(whole_line)
    } else {
        Some(removal(file, token))
    }
}

fn stray_closer(writer: &mut Writer) -> Option<Change> {
    let (file, closers) = (writer.file, writer.habits.closers);
    let on_next_line = |token, closer| {
        let end = line_of(file, token).end;
        let line = format!("{}{closer}\n", indentation(file, token));
        file.text[..end].ends_with('\n').then_some((end..end, line))
    };
    if writer.random.below(2) == 0 {
        // Typed twice.
        let (token, closer) = writer.closer()?;
        if begins_line(file, token) && ends_line(file, token) {
            return on_next_line(token, closer);
        }
        let blank = if closer.len() > 1 { " " } else { "" };
        return Some((file.range(token), format!("{closer}{blank}{closer}")));
    }
    // Left between two lines of a block, when the head of an inner one was deleted.
    let (token, _) = writer.token(|token, _| {
        token + 1 < file.tokens.len()
            && ends_line(file, token)
            && indentation(file, token) == indentation(file, token + 1)
    })?;
    let closer = (token + 1..file.tokens.len())
        .find(|&later| closers.contains(&file.spelling(later)) && begins_line(file, later))?;
    on_next_line(token, file.spelling(closer))
}

fn missing_terminator(writer: &mut Writer) -> Option<Change> {
    let (file, terminators) = (writer.file, writer.habits.terminators);
    let (token, _) = writer.token(|token, text| {
        terminators.contains(&text) && ends_line(file, token) && !begins_line(file, token)
    })?;
    Some(removal(file, token))
}

fn trailing_separator(writer: &mut Writer) -> Option<Change> {
    let file = writer.file;
    let (token, _) =
        writer.token(|token, text| matches!(text, ")" | "]" | "}") && closes_list(file, token))?;
    let end = file.range(token - 1).end;
    Some((end..end, ",".into()))
}

/// Whether commas, and no semicolons, stand directly in these brackets, with none at their end.
fn closes_list(file: &File, closer: usize) -> bool {
    let (mut depth, mut has_comma) = (0, false);
    for token in (0..closer).rev() {
        match file.spelling(token) {
            "(" | "[" | "{" if depth == 0 => break,
            "(" | "[" | "{" => depth -= 1,
            ")" | "]" | "}" => depth += 1,
            ";" if depth == 0 => return false,
            "," if depth == 0 => has_comma = true,
            _ => {}
        }
    }
    has_comma && file.spelling(closer - 1) != ","
}

fn unclosed_string(writer: &mut Writer) -> Option<Change> {
    let (token, string) = writer.quoted_string()?;
    Some((writer.file.range(token), string[..string.len() - 1].into()))
}

fn look_alike(writer: &mut Writer) -> Option<Change> {
    let file = writer.file;
    let (token, new) = match writer.random.below(4) {
        0 => {
            let (token, string) = writer.quoted_string()?;
            let (open, close) =
                if string.starts_with('"') { ('“', '”') } else { ('‘', '’') };
            (token, format!("{open}{}{close}", &string[1..string.len() - 1]))
        }
        1 => {
            let (token, text) = writer.token(|_, text| text.starts_with('-'))?;
            (token, format!("{}{}", writer.random.pick(&['–', '—', '−']), &text[1..]))
        }
        2 => {
            let (token, _) =
                writer.token(|token, _| file.text[..file.range(token).start].ends_with(' '))?;
            let start = file.range(token).start;
            return Some((start - 1..start, '\u{a0}'.into()));
        }
        _ => {
            let (narrow, wide) = *writer.random.pick(&FULL_WIDTH);
            (writer.token(|_, text| text == narrow)?.0, wide.into())
        }
    };
    Some((file.range(token), new))
}

/// What an input method for Chinese or Japanese gives for these keys.
const FULL_WIDTH: [(&str, char); 5] =
    [(",", '，'), (";", '；'), (":", '：'), ("(", '（'), (")", '）')];

/// Removes a token, and leaves the blanks that its neighbours would have had without it.
fn removal(file: &File, token: usize) -> Change {
    let range = file.range(token);
    let (before, after) = (&file.text[..range.start], &file.text[range.end..]);
    if begins_line(file, token) {
        let blanks = after.len() - after.trim_start_matches([' ', '\t']).len();
        return (range.start..range.end + blanks, String::new());
    }
    let before = before.trim_end_matches([' ', '\t']);
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let would_join = before.ends_with(is_word) && after.starts_with(is_word);
    (before.len()..range.end, if would_join { " ".into() } else { String::new() })
}
