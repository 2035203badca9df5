//! `Chunks`, with compiled lexers.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use tablature::{Chunks, Lex, LexError, Lexer, Lines, Position, Span, Streamable, lexer};

#[lexer(extras = Vec<Span>)]
#[skip(r"\s+")]
#[skip(r"/\*(?s:.)*?\*/")]
#[derive(Clone, Debug, PartialEq)]
#[rustfmt::skip]
enum Token {
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(f64),
    #[regex(r#""[^"]*""#)] Text(String),
    #[regex("[a-z]+", |lex| lex.extras.push(lex.span()))] Name,
    #[token("+")] Plus,
    #[token("/")] Slash,
    #[token(".")] Dot,
    #[token("R", |lex| _ = lex.remainder())]
    #[token("S", |lex| _ = lex.source())]
    #[token("B", |lex| lex.bump(100))]
    #[token("P", |lex| _ = lex.peek())]
    #[token("N", |lex| _ = lex.next())]
    #[token("C", |lex| _ = lex.clone().next())]
    #[token("X", |lex| *lex = Token::lexer("é"))]
    Reaching,
}

type Item<T> = (Result<T, LexError>, Span);

fn shown<T: Debug>(items: impl IntoIterator<Item = Item<T>>) -> String {
    let show = |(item, span): Item<T>| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("<{span:?} {error}>"),
    };
    items.into_iter().map(show).collect::<Vec<_>>().join(" ")
}

/// What chunks of every size give.
#[track_caller]
fn lexed<T>(new: impl Fn() -> Chunks<T>, bytes: &[u8]) -> String
where
    T: Streamable + Lex<'static, Error = std::convert::Infallible> + Debug,
{
    let in_chunks = |size| {
        let (mut chunks, mut items) = (new(), Vec::new());
        bytes.chunks(size).for_each(|chunk| items.extend(chunks.feed(chunk)));
        shown(items.into_iter().chain(chunks.finish()))
    };
    let whole = in_chunks(bytes.len());
    (1..bytes.len()).for_each(|size| assert_eq!(in_chunks(size), whole, "in chunks of {size}"));
    whole
}

#[test]
fn a_cut_never_makes_the_lexer_back_up() {
    assert_eq!(lexed(Chunks::<Token>::new, b"1.5 + /* c */ 22"), "Number(1.5) Plus Number(22.0)");
}

#[test]
fn a_token_comes_as_soon_as_no_byte_can_change_it() {
    let mut chunks = Chunks::<Token>::new();
    let steps =
        ["1", "+", "\"a", "\"", "2.", "", "/", "?"].map(|it| shown(chunks.feed(it.as_bytes())));
    let last = "Slash <8..9 unexpected character `?`>";
    assert_eq!(
        steps,
        ["", "Number(1.0) Plus", "", r#"Text("\"a\"")"#, "", "", "Number(2.0) Dot", last]
    );
    assert_eq!(shown(chunks.finish()), "");
    assert_eq!(shown(chunks.feed(b"1")), "<9..9 more input was fed after `finish`>");
}

#[test]
fn tokens_that_are_not_taken_come_later() {
    let mut chunks = Chunks::<Token>::new();
    let mut items: Vec<_> = (0..100).filter_map(|_| chunks.feed(b"1 + ").next()).collect();
    items.extend(chunks.finish());
    assert_eq!(items, Token::lexer(&"1 + ".repeat(100)).spanned().collect::<Vec<_>>());
}

#[test]
fn callbacks_run_once_and_see_the_spans_of_the_stream() {
    let (text, mut chunks) = ("one two ".repeat(50), Chunks::<Token>::with_extras(Vec::new()));
    text.bytes().for_each(|byte| chunks.feed(&[byte]).for_each(drop));
    let spans: Vec<_> = Token::lexer(&text).spanned().map(|item| item.1).collect();
    assert_eq!(*chunks.extras(), spans);
}

#[test]
fn a_callback_cannot_reach_beyond_its_match() {
    for (letter, deed) in [
        ('R', "call `remainder`"),
        ('S', "call `source`"),
        ('B', "call `bump`"),
        ('P', "call `peek`"),
        ('N', "call `next`"),
        ('C', "clone its lexer"),
        ('X', "replace its lexer"),
    ] {
        assert_eq!(
            lexed(Chunks::<Token>::new, format!("+{letter}+ 1").as_bytes()),
            format!(
                "Plus <1..2 on a stream a callback cannot {deed}, as only its match is at hand> Plus Number(1.0)"
            )
        );
    }
}

#[test]
fn a_lexer_that_a_panic_leaves_behind_never_sees_the_stream() {
    #[lexer]
    enum Hostile {
        #[token("!", swap_and_panic)]
        Bang,
        #[regex(r"\p{L}")]
        Letter(String),
    }
    fn swap_and_panic(lex: &mut Lexer<'_, Hostile>) {
        *lex = Hostile::lexer("abc");
        lex.bump(2);
        resume_unwind(Box::new(()));
    }
    let ways: [fn(Chunks<Hostile>); 3] = [
        |mut chunks| chunks.finish().for_each(drop),
        |mut chunks| chunks.feed(b"a").for_each(drop),
        |chunks| drop(chunks.max_token(9)),
    ];
    for go_on in ways {
        let mut chunks = Chunks::new();
        catch_unwind(AssertUnwindSafe(|| chunks.feed("!é".as_bytes()).count())).unwrap_err();
        let refusal = catch_unwind(AssertUnwindSafe(|| go_on(chunks))).unwrap_err();
        let expected = "a callback replaced the lexer of a stream, and panicked";
        assert_eq!(refusal.downcast_ref(), Some(&expected));
    }
}

#[test]
fn its_tokens_can_be_pushed_to_a_parser() {
    tablature::grammar! {
        parser Sums for Token;
        pub rule sum -> f64 { l:sum "+" r:Number => l + r, Number }
    }
    let (mut chunks, mut parser) = (Chunks::<Token>::new(), Sums::sum().push(""));
    let mut push = |(token, span): Item<Token>| parser.feed(token.unwrap(), span).unwrap();
    b"1.5 + /* c */ 22".chunks(2).for_each(|chunk| chunks.feed(chunk).for_each(&mut push));
    chunks.finish().for_each(push);
    assert_eq!(parser.finish(), Ok(23.5));
}

#[test]
fn broken_utf8_is_an_error_where_it_stands() {
    let lexed = |bytes| lexed(Chunks::<Token>::new, bytes).replace(" this is not valid UTF-8", "");
    assert_eq!(lexed(b"a\xFFb \xE2\x82+"), "Name <1..2> Name <4..6> Plus");
    assert_eq!(lexed(b"\"a\xC3b\" + /*\x80*/ +"), "<2..3> Plus <10..11> Plus");
    assert_eq!(lexed(b"+\xF0\x9F\xA6"), "Plus <1..4>");
    assert_eq!(lexed(b"\xEF\xBB\xBF+"), "Plus");
}

#[test]
fn a_lexer_of_bytes_takes_any() {
    #[lexer(bytes)]
    #[derive(Debug)]
    enum Byte {
        #[regex(r"[\x80-\xFF]+")]
        High(Vec<u8>),
    }
    assert_eq!(lexed(Chunks::<Byte>::new, b"\xEF\xBB\xBF\xFF"), "High([239, 187, 191, 255])");
}

#[test]
fn a_longer_token_names_the_limit_and_is_dropped() {
    let lexed = |bytes| lexed(|| Chunks::<Token>::new().max_token(4), bytes);
    let error = "this token is too long: the limit, `max_token`, is 4 bytes";
    assert_eq!(lexed(b"abcd+\"ab\""), r#"Name Plus Text("\"ab\"")"#);
    assert_eq!(lexed(b"+abcdefgh+"), format!("Plus <1..6 {error}> Plus"));
    assert_eq!(lexed(b"/* abc */+\"abc\"+"), format!("<0..5 {error}> Plus <10..15 {error}> Plus"));
}

#[test]
fn a_context_counts_only_where_it_decides() {
    #[lexer]
    #[skip(" +")]
    #[derive(Debug)]
    enum Word {
        #[regex("a", followed_by = r"[a-z ]*\(")]
        Call,
        #[regex("ab+")]
        Long,
        #[regex("x", followed_by = " ")]
        Spaced,
        #[regex("x", followed_by = ".*;")]
        Ended,
    }
    let lexed = |bytes| lexed(|| Chunks::<Word>::new().max_token(4), bytes);
    assert_eq!(lexed(b"ab ab ab x ab ab"), "Long Long Long Spaced Long Long");
    assert!(lexed(b"a ab ab").starts_with("<0..1 this token is too long"));
    assert_eq!(shown(Chunks::<Word>::new().feed(b"x ")), "Spaced");
}

#[test]
fn an_error_knows_its_line_and_column() {
    let mut chunks = Chunks::<Token>::new();
    (0..100).for_each(|_| assert_eq!(chunks.feed("\"é\"\r\n".as_bytes()).count(), 1));
    let error = chunks.feed("\"é\" ?".as_bytes()).find_map(|item| item.0.err()).unwrap();
    assert_eq!(error.position(), Some(Position { line: 101, column: 5 }));
    assert_eq!(Token::lexer("?").next().unwrap().unwrap_err().position(), None);
}

#[test]
fn lines_are_counted_in_large_pieces_too() {
    for piece in ["\n", "a\n", "\"é\" ", "a\r\n", "\r"] {
        let text = format!("{}\r\n{} ?", piece.repeat(9_000), piece.repeat(9_001));
        let expected = Lines::new(&text).position(text.len() - 1);
        for size in [4_099, 10_000, text.len()] {
            let (mut chunks, mut errors) = (Chunks::<Token>::new(), Vec::new());
            for chunk in text.as_bytes().chunks(size) {
                errors.extend(chunks.feed(chunk).filter_map(|item| item.0.err()?.position()));
            }
            assert_eq!(errors, [expected], "{piece:?} in chunks of {size}");
        }
    }
}

#[test]
fn it_moves_between_threads() {
    let mut chunks = Chunks::<Token>::default();
    assert_eq!(chunks.feed(b"12").count(), 0);
    assert_eq!(std::thread::spawn(move || shown(chunks.finish())).join().unwrap(), "Number(12.0)");
}

#[test]
fn captures_and_keep_see_the_match() {
    #[lexer]
    #[skip(" +")]
    #[derive(Debug)]
    enum Part {
        #[regex("'(?<body>[^']*)'", payload = body)]
        Text(String),
        #[regex("(?<size>[0-9]+)(?<unit>[a-z]+)?", |lex| lex.capture("unit").map(str::len), captures)]
        Size(usize),
        #[regex(r"(?<last>X\b)|X", |lex| lex.capture("last").is_some(), captures)]
        Mark(bool),
        #[regex("=+", |lex| lex.keep(1))]
        Equals,
    }
    let expected = r#"Text("é") Size(2) Mark(false) Mark(true) Equals Equals"#;
    assert_eq!(
        lexed(Chunks::<Part>::new, "'é' 12px XX == ".repeat(9).as_bytes()),
        [expected; 9].join(" ")
    );
}
