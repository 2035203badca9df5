//! Languages that own their text, and the check that a stream gives what the whole text gives.
//! The fuzzer shares them.

use std::fmt::Debug;
use std::io::{self, Read};

use tablature::{Grammar, Lines, ParseError, grammar, lexer};

#[lexer]
#[mode(Operand)]
#[mode(Text)]
#[skip(r"\s+|//.*")]
#[skip(r"/\*(?s:.)*?\*/")]
#[rustfmt::skip]
pub enum Token {
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("/")] Slash,
    #[token("=")] Equals,
    #[token("!")] Bang,
    #[token(";")] Semicolon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] Begin,
    #[token("}")] End,
    #[token("`", push = Text)] #[token("`", mode = Text, pop)] Quote,
    #[token("let", ignore_ascii_case)] Let,
    #[token("union")] Union,
    #[regex(r"\p{L}+")] #[placeholder("_".into())] Name(String),
    #[regex(r"[0-9]+", |lex| lex.slice().parse().ok().zip(Some(lex.span().start)))]
    #[placeholder((0, 0))]
    Number((u8, usize)),
    #[regex("[^`]+", mode = Text)] #[placeholder("_".into())] Words(String),
    #[regex(r"/[^/\n]+/", mode = Operand)] #[placeholder("/_/".into())] Regex(String),
    #[external] #[placeholder("_".into())] Constant(String),
    #[external] Implied,
}

grammar! {
    #[error(&'static str)]
    pub parser Script for Token;

    precedence { left "<" ">"; left ">>"; left "/"; }
    relex "/" => Operand;
    insert Implied before line_break | "}" | end;
    split ">>" => ">" ">";
    fallback "let" => Name;
    #[fork] fallback "union" => Name;
    reclassify name:Name => Constant if name.starts_with('K');

    pub rule program -> Vec<String> { statement* }
    pub rule count -> usize { () => 0, count:count statement => count + 1 }

    rule stop { ";", Implied }
    rule statement -> String {
        "let" same_line name:Name "=" value:expr stop => format!("{name}={value}@{:?}", span!()),
        "union" name:Name stop => format!("union {name}"),
        "{" all:statement* "}" => match all.iter().any(|it| it == "fail") {
            true => return Err("failed"),
            false => format!("[{}]@{:?}", all.join(", "), span!()),
        },
        "{" "!" e:error "}" => format!("{e}@{:?}", span!()),
        value:expr stop => value,
    }
    rule ty -> String { Name, name:Name "<" inner:ty ">" => format!("{name}[{inner}]") }
    rule expr -> String {
        l:expr "<" r:expr => format!("({l}<{r})"),
        l:expr ">" r:expr => format!("({l}>{r})"),
        l:expr ">>" r:expr => format!("({l}>>{r})"),
        l:expr "/" r:expr => format!("({l}/{r})"),
        atom,
    }
    rule atom -> String {
        #[fork(shift)] Name,
        name:Name "<" ty:ty ">" "(" inner:expr ")" => format!("{name}[{ty}]({inner})"),
        name:Name adjacent "!" => format!("{name}!"),
        number:Number => format!("{number:?}"),
        "`" words:Words? "`" => format!("{words:?}"),
        "(" expr ")",
        Regex,
        Constant,
    }
}

/// Its extras count the names, which have no placeholder.
#[lexer(extras = usize)]
#[skip(r"[ \t]+|\\\n")]
#[layout(newline = Eol, indent = Indent, dedent = Dedent, open = ["("], close = [")"], strict_tabs)]
#[rustfmt::skip]
pub enum Line {
    #[regex(r"\r?\n")] Eol,
    #[external] Indent,
    #[external] Dedent,
    #[trivia] #[regex("#.*")] Comment,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(":")] Colon,
    #[regex(r"[a-z]+(\.\.)?", |lex| {
        lex.keep(lex.slice().trim_end_matches('.').len());
        lex.extras += 1;
        lex.extras
    })]
    Name(usize),
    #[token("..")] Range,
}

grammar! {
    pub parser Outline for Line;

    pub rule program -> Vec<String> { statement* }
    pub rule count -> usize { () => 0, count:count statement => count + 1 }

    rule statement -> String {
        value:value Eol => format!("{value}@{:?}", span!()),
        value:value ":" Eol Indent all:statement+ Dedent => format!("{value}[{}]@{:?}", all.join(", "), span!()),
    }
    rule value -> String {
        name:Name ".."? => name.to_string(),
        "(" all:value+ ")" => format!("[{}]", all.join(", ")),
    }
}

/// Gives its bytes in pieces of these sizes, in turn. A size of 0 is an interruption.
pub struct Pieces<'a>(&'a [u8], std::iter::Cycle<std::slice::Iter<'a, usize>>);

pub fn pieces<'a>(bytes: &'a (impl AsRef<[u8]> + ?Sized), sizes: &'a [usize]) -> Pieces<'a> {
    Pieces(bytes.as_ref(), sizes.iter().cycle())
}

impl Read for Pieces<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        match self.1.next() {
            Some(0) | None => Err(io::ErrorKind::Interrupted.into()),
            Some(&size) => (&mut self.0).take(size as u64).read(room),
        }
    }
}

/// All that a user can learn of a result, and of the errors that were handed over before it.
pub fn shown<G: Grammar>(
    (result, handed): (Result<impl Debug, ParseError<G>>, Vec<ParseError<G>>),
    lines: Option<&Lines>,
) -> Vec<String> {
    let show = |error: &ParseError<G>| {
        let position = lines.map(|it| it.position(error.span().start)).or(error.position());
        let (expected, edits): (Vec<_>, Vec<_>) =
            (error.expected().collect(), error.edits().collect());
        let rest = (error.is_incomplete(), error.opener(), error.help().map(|it| it.to_string()));
        format!("{error:?} at {position:?}: {expected:?} {edits:?} {rest:?}")
    };
    handed.iter().map(show).chain([format!("{:?}", result.as_ref().map_err(show))]).collect()
}

/// Defines a function that holds `parse_reader` to `parse`, with and without `recover`, for each
/// way of cutting the text. It gives the number of errors.
macro_rules! agreement {
    ($name:ident, $parser:expr) => {
        pub fn $name(text: &str, cuts: &[&[usize]]) -> usize {
            let (lines, mut errors) = (Lines::new(text), Vec::new());
            let plain = shown(($parser.parse(text), Vec::new()), Some(&lines));
            let result = $parser.recover(|error| errors.push(error)).parse(text);
            let recovered = shown((result, errors), Some(&lines));
            for sizes in cuts {
                let result = $parser.parse_reader(pieces(text, sizes)).unwrap();
                assert_eq!(shown((result, Vec::new()), None), plain, "{sizes:?} of {text:?}");
                let mut errors = Vec::new();
                let parser = $parser.recover(|error| errors.push(error));
                let result = parser.parse_reader(pieces(text, sizes)).unwrap();
                let streamed = shown((result, errors), None);
                for (streamed, whole) in streamed.iter().zip(&recovered) {
                    assert_eq!(streamed, whole, "{sizes:?} of {text:.2000}");
                }
                assert_eq!(streamed.len(), recovered.len(), "{sizes:?} of {text:.2000}");
            }
            recovered.len() - 1
        }
    };
}

agreement!(check_script, Script::program());
agreement!(check_outline, Outline::program());
