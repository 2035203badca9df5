//! `Lines`, and reports that use it.

use std::fmt::Display;

use tablature::{Lines, Position, Report};
use tablature_tests::random::Random;
use unicode_width::UnicodeWidthChar;

use crate::texts;

/// The start of a character, of a line end, or the end of the source.
struct Place {
    offset: usize,
    position: Position,
    utf16: (usize, usize),
}

/// Walks the source one character at a time.
fn plain_places(source: &[u8]) -> Vec<Place> {
    let mut characters = Vec::new();
    for chunk in source.utf8_chunks() {
        characters.extend(chunk.valid().chars().map(|c| (c, c.len_utf8())));
        characters.extend(chunk.invalid().first().map(|_| ('\u{fffd}', chunk.invalid().len())));
    }
    let mut characters = characters.into_iter().peekable();
    let (mut places, mut offset, mut line, mut column, mut units) = (Vec::new(), 0, 0, 1, 0);
    loop {
        let position = Position { line: line + 1, column };
        places.push(Place { offset, position, utf16: (line, units) });
        let Some((c, size)) = characters.next() else { return places };
        if c == '\n' || c == '\r' {
            offset += usize::from(c == '\r' && characters.next_if_eq(&('\n', 1)).is_some());
            (line, column, units) = (line + 1, 1, 0);
        } else {
            column += usize::from((offset, c) != (0, '\u{feff}'));
            units += c.len_utf16();
        }
        offset += size;
    }
}

#[test]
fn lines_agree_with_a_plain_walk() {
    let mut random = Random::new(1);
    for _ in 0..1500 {
        let source = texts::source(&mut random, 10);
        let (lines, places) = (Lines::new(&source), plain_places(&source));
        for offset in (0..source.len() + 3).chain([usize::MAX]) {
            let place = places.iter().rfind(|place| place.offset <= offset).unwrap();
            assert_eq!(lines.position(offset), place.position, "{offset} of {source:?}");
            assert_eq!(lines.utf16(offset), place.utf16, "{offset} of {source:?}");
        }
        let near = |place: &Place| {
            [(0, 0), (0, 1), (1, 0)].map(|(l, c)| (place.utf16.0 + l, place.utf16.1 + c))
        };
        for wanted in places.iter().flat_map(near).chain([(0, usize::MAX), (usize::MAX, 0)]) {
            let place = places.iter().rfind(|place| place.utf16 <= wanted).unwrap();
            assert_eq!(lines.offset_of_utf16(wanted.0, wanted.1), place.offset, "{source:?}");
        }
    }
}

#[test]
fn any_labels_of_any_text_render_alike_with_an_index() {
    let mut random = Random::new(2);
    for _ in 0..1000 {
        let source = texts::source(&mut random, 700);
        let span = texts::span(&mut random, &source);
        let words = [&"<0>" as &dyn Display, &"<1>\n\nmore", &"<2>", &"<3>"];
        let labels: Vec<_> = words[..random.below(5)]
            .iter()
            .map(|&words| (texts::span(&mut random, &source), words))
            .collect();
        let report = Report::new(&"f", &source, span, &"m").label(&"<main>").labels(&labels);
        let (text, lines) = (report.to_string(), Lines::new(&source));

        assert_eq!(report.lines(&lines).to_string(), text);
        assert!(text.contains(&format!("--> f:{}\n", lines.position(span.start))), "{text}");
        assert!(text.contains('^') && text.contains("<main>"), "{text}");
        for index in 0..labels.len() {
            assert_eq!(text.matches(&format!("<{index}>")).count(), 1, "{text}");
        }
        let bar = text.lines().nth(2).unwrap().len() - 1;
        for line in text.split('\n').skip(2).filter(|&line| line != "...") {
            assert_eq!(line.find('|'), Some(bar), "{text}");
            assert!(line.chars().map(|c| c.width().unwrap()).sum::<usize>() < 170, "{text}");
        }

        // The index of another text gives wrong numbers, and no more than that.
        let mut other = texts::source(&mut random, 700);
        other.resize(source.len(), b'\n');
        assert!(report.lines(&Lines::new(&other)).to_string().contains('^'));
    }
}

#[test]
fn a_report_takes_its_numbers_from_the_index_and_counts_nothing() {
    let source = "x".repeat(10_000);
    let lines = Lines::new(&"x\n".repeat(5_000));
    let text = Report::new(&"f", &source, 9_000..9_001, &"m").lines(&lines).to_string();
    assert!(text.contains("--> f:4501:1\n") && text.contains("\n4501 | ...xxx"), "{text}");
}

#[test]
fn the_index_of_a_text_of_another_length_is_ignored() {
    let report = Report::new(&"f", "a\nb", 2..3, &"m");
    assert_eq!(report.lines(&Lines::new("")).to_string(), report.to_string());
}
