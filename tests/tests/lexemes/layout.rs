use tablature::{Span, grammar, lexer};
use tablature_tests::random::Random;

use crate::shown;

macro_rules! indented {
    ($name:ident, $($option:ident)?) => {
        #[lexer]
        #[mode(Nested)]
        #[skip(r"[ \t\f]+|#[^\r\n]*|\\\r?\n|%.*\n")]
        #[skip(r"/\*(?s:.)*?\*/")]
        #[skip("<", mode = [Main, Nested], push = Nested)]
        #[skip(">", mode = Nested, pop)]
        #[skip("[^<>]+", mode = Nested)]
        #[layout(newline = Eol, indent = In, dedent = De, ignore = [Note], $($option)?)]
        #[derive(Debug)]
        enum $name {
            #[regex(r"\r?\n|;")] Eol,
            #[external] In,
            #[external] De,
            #[token(":")] Colon,
            #[regex(r"--[^\r\n]*|\{[^}]*\}")] Note,
            #[regex("[a-z]+")] Name,
        }
    };
}
indented!(Strict, strict_tabs);
indented!(Lax,);

grammar! {
    parser File<'s> for Strict;
    pub rule file -> Vec<&'s str> { item* }
    rule item -> &'s str {
        Name Eol => text!(),
        Name ":" Eol In item+ De => text!(),
        Note => text!(),
    }
    pub rule marks -> [Span; 2] { Name Eol In Name Eol end:De rest:line => [span!(end), span!(rest)] }
    rule line { Name Eol }
}

#[track_caller]
fn check(source: &str, expected: &str) {
    assert_eq!(shown(Strict::lexer(source)), expected, "{source:?}");
    assert_eq!(shown(Strict::lexer(&source.replace('\n', "\r\n"))), expected, "{source:?}, CRLF");
}

#[test]
fn an_ignored_token_opens_and_closes_no_block() {
    check("a\n  b\n-- note\n  c\n", "Name Eol In Name Eol Note Name Eol De");
    check("   -- note\na -- note\n  -- note", "Note Name Note Eol Note");
    check("a\n  {note} b\n{note} c", "Name Eol Note In Name Eol Note De Name Eol");
}

#[test]
fn a_skip_of_several_lines_is_indented_as_its_first() {
    let (level, nested) = ("Name Eol Name Eol", "Name Eol In Name Eol De");
    check("a\n/* x\n     */ b", level);
    check("a\n  /* x\n*/ b", nested);
    check("  /* x\n*/ b", "In Name Eol De");
    check("a\n  /* x\n*/ /* y\n*/ b", nested);
    check("a\n  < x <\n>\n> b", nested);
    check("a; /* x\n   */ b", level);
    check("a\n  {x\n} b", "Name Eol Note In Name Eol De");
    // A skip that takes a whole line leaves the next one its own.
    check("a\n% x\n  b", nested);
    check("a\n% x\n  /* y\n*/ b", nested);
    check("a\n  % x\n/* y */ b", level);
}

#[test]
fn a_backslash_in_column_0_hands_over_to_the_next_line() {
    check("a\n b\n\\\n c\n", "Name Eol In Name Eol Name Eol De");
    check("a\n b\n\\\n\\\nc\n", "Name Eol In Name Eol De Name Eol");
    check("a\n b\n \\\n    c\n", "Name Eol In Name Eol Name Eol De");
}

#[test]
fn the_width_of_a_tab_must_not_matter() {
    check("a\n\tb\n\t  c\n\td\n", "Name Eol In Name Eol In Name Eol De Name Eol De");
    check("a\n    b\n\tc\n    d", "Name Eol In Name Eol ! In Name Eol De Name Eol De");
    check("a\n\tb\n        c\n\td", "Name Eol In Name Eol ! Name Eol Name Eol De");
    check("a\n\tb\n\t\tc\n        d", "Name Eol In Name Eol In Name Eol ! De Name Eol De");
    let errors = File::file().errors("a:\n    b:\n\tc\n    d\n");
    let errors = Vec::from_iter(errors.iter().map(|it| (it.to_string(), it.span())));
    let message = "the meaning of this indentation depends on the width of a tab";
    assert_eq!(errors, [(message.into(), (10..11).into())]);
}

/// The level of each line if a tab stops at multiples of `tab`.
fn levels(lines: &[String], tab: usize) -> Option<Vec<usize>> {
    let mut open = vec![0];
    let level = |line: &String| {
        let column =
            line.bytes().fold(0, |at, it| if it == b' ' { at + 1 } else { (at / tab + 1) * tab });
        if open.last() < Some(&column) {
            open.push(column);
        }
        open.truncate(open.iter().position(|&it| it == column)? + 1);
        Some(open.len())
    };
    lines.iter().map(level).collect()
}

#[test]
fn strict_tabs_adds_an_error_just_where_two_widths_disagree() {
    let mut random = Random::new(1);
    for _ in 0..3000 {
        let mut blanks =
            || (0..random.below(3)).map(|_| *random.pick(&["\t", " ", "        "])).collect();
        let lines: [String; 4] = std::array::from_fn(|_| blanks());
        let source = lines.join("a\n") + "a";
        let (strict, lax) = (shown(Strict::lexer(&source)), shown(Lax::lexer(&source)));
        let is_clear = levels(&lines, 8).is_some() && levels(&lines, 8) == levels(&lines, 1);
        assert_eq!(!strict.contains('!'), is_clear, "{source:?}");
        assert_eq!(strict.replace("! ", ""), lax.replace("! ", ""), "{source:?}");
    }
}

#[test]
fn made_up_tokens_stretch_no_span() {
    let source = "a:\n  b:\n    c\n\n# about d\nd # end";
    let expected = ["a:\n  b:\n    c\n", "d"];
    assert_eq!(File::file().parse(source).unwrap(), expected);
    let tokens = Strict::lexer(source).spanned();
    assert_eq!(File::file().parse_tokens(source, tokens).unwrap(), expected);
    let damaged = format!(": {source}");
    assert_eq!(File::file().recover(drop).parse(&damaged).unwrap(), expected);
    assert_eq!(File::marks().parse("a\n b\n\nc"), Ok([5..5, 6..7].map(Span::from)));
}

#[test]
fn recovery_keeps_ignored_tokens_and_the_columns_of_tabs() {
    let source = "a:\n\tb\n-- x\n\tc : :\n\t\td\n\te\nf\n-- y";
    assert_eq!(File::file().errors(source).len(), 1);
    let items = File::file().recover(drop).parse(source).unwrap();
    assert_eq!(items[1..], ["f\n", "-- y"]);
}
