//! Shows a slip whose advice failed.

use damage::{Change, File, Language};

use crate::lines::line_at;

const LINES_AROUND: usize = 3;
const MOST_ERRORS: usize = 3;

pub fn show<L: Language>(title: &str, file: &File, (range, new): &Change, text: &str) {
    let (mut start, mut end) = (range.start, range.start);
    for _ in 0..=LINES_AROUND {
        start =
            line_at(text, start.saturating_sub(usize::from(text[..start].ends_with('\n')))).start;
        end = line_at(text, end).end;
    }
    let slip = place(text, range.start);
    println!(
        "==== {title}: at {}:{}, {:?} became {new:?}",
        slip.0,
        slip.1,
        &file.text[range.clone()]
    );
    for (number, line) in (place(text, start).0..).zip(text[start..end].lines()) {
        println!("{} {number:4} | {line}", if number == slip.0 { '>' } else { ' ' });
    }

    let errors = L::errors(text);
    for error in errors.iter().take(MOST_ERRORS) {
        println!("{}", error.render(L::NAME, text));
        for edit in error.edits() {
            let ((line, column), old) = (place(text, edit.span().start), &text[edit.span()]);
            println!("  edit at {line}:{column}: {old:?} to {:?}", edit.text());
        }
    }
    println!("errors in all: {}\n", errors.len());
}

fn place(text: &str, offset: usize) -> (usize, usize) {
    let column = text[line_at(text, offset).start..offset].chars().count();
    (text[..offset].matches('\n').count() + 1, column + 1)
}
