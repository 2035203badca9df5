use tablature::{Grammar, LexError, ParseError, Push, Span, lexer};

#[lexer]
#[skip(r"\s+")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Token<'s> {
    #[token("+")] Plus,
    #[token("!")] Bang,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("let")] Let,
    #[token("async")] Async,
    #[token("await")] Await,
    #[regex("[a-z]+")] #[placeholder("_")] Name(&'s str),
    #[regex("#[^#]*#")] #[trivia] Comment,
    #[external] Type(&'s str),
    #[external] Implied,
}

pub fn expected<G: Grammar>(error: &ParseError<G>) -> String {
    error.expected().map(|token| token.to_string()).collect::<Vec<_>>().join(" ")
}

/// The value, or where the error starts and what it expects.
pub type Outcome<T> = Result<T, (usize, String)>;

pub fn outcome<T, G: Grammar>(result: Result<T, ParseError<G>>) -> Outcome<T> {
    result.map_err(|error| (error.span().start, expected(&error)))
}

pub fn ok(value: &str) -> Outcome<String> {
    Ok(value.into())
}

pub fn refused<T>(at: usize, expected: &str) -> Outcome<T> {
    Err((at, expected.into()))
}

/// The outcome on which all the ways of running that have a lexer agree.
macro_rules! lexed {
    ($parse:expr, $text:expr) => {{
        use $crate::support::outcome;

        let (parsed, mut first) = (outcome($parse.parse($text)), None);
        assert_eq!(outcome($parse.trace(drop).parse($text)), parsed, "`trace` on {:?}", $text);
        let recovered = $parse.recover(|error| _ = first.get_or_insert(error)).parse($text);
        assert_eq!(outcome(first.map_or(recovered, Err)), parsed, "`recover` on {:?}", $text);
        assert_eq!($parse.errors($text).is_empty(), parsed.is_ok(), "`errors` on {:?}", $text);
        parsed
    }};
}
pub(crate) use lexed;

/// Feeds a push parser, which must foretell what it does with each token.
pub fn fed<G: Grammar, T, O>(
    parser: &mut dyn Push<G, T, O>,
    tokens: &mut dyn Iterator<Item = (Result<T, LexError>, Span)>,
) -> Result<O, ParseError<G>> {
    for (token, span) in tokens {
        let token = token.unwrap();
        let (is_accepted, fed) = (parser.accepts(&token, span), parser.feed(token, span));
        assert_eq!(is_accepted, fed.is_ok(), "`accepts` at {span:?}");
        fed?;
    }
    parser.finish()
}

/// As [`lexed`], with `parse_tokens` and `push` too.
macro_rules! read {
    ($parse:expr, $text:expr) => {
        $crate::support::read!($parse, $text, $crate::support::Token)
    };
    ($parse:expr, $text:expr, $token:ty) => {{
        use $crate::support::{fed, lexed, outcome};

        let parsed = lexed!($parse, $text);
        let given = outcome($parse.parse_tokens($text, <$token>::lexer($text).spanned()));
        let text: &str = $text;
        let pushed = outcome(fed(&mut $parse.push(text), &mut <$token>::lexer(text).spanned()));
        assert_eq!([&given, &pushed], [&parsed; 2], "`parse_tokens` and `push` on {:?}", $text);
        parsed
    }};
}
pub(crate) use read;
