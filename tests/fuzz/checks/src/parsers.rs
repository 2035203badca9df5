//! A generated lexer and parser on any text: every way to run them must tell the same story.

use std::rc::Rc;

use tablature::{ErrorKind, ParseError, Span};

use crate::language::{Language, Parts, Token};

/// A result, as far as it can be compared.
type Story<'s> = Result<Parts<'s>, (ErrorKind, Span)>;

/// The input is a text for `crate::language`.
pub fn parsers(input: &[u8]) -> bool {
    let source = &*String::from_utf8_lossy(input);
    let counter = Rc::new(());
    check_tokens(source, &counter);
    let is_valid = check_parses(source, &counter);
    assert_eq!(Rc::strong_count(&counter), 1, "a value was not dropped exactly once");
    is_valid
}

fn check_tokens(source: &str, counter: &Rc<()>) {
    let mut peeking = Token::lexer_with_extras(source, Rc::clone(counter));
    let mut end = 0;
    for (item, span) in Token::lexer_with_extras(source, Rc::clone(counter)).spanned() {
        assert_eq!(peeking.peek(), Some(&item));
        assert_eq!((peeking.next().as_ref(), peeking.span()), (Some(&item), span));
        assert_eq!(peeking.slice(), &source[span]);
        match item {
            Ok(_) => assert!(std::mem::replace(&mut end, span.end) <= span.start),
            Err(error) => check_rendering(&error.render("fuzz", source).to_string()),
        }
    }
    assert_eq!(peeking.next(), None);
}

fn check_parses(source: &str, counter: &Rc<()>) -> bool {
    let start = || Language::program(counter).extras(Rc::clone(counter));
    let tokens = || Token::lexer_with_extras(source, Rc::clone(counter)).spanned();
    let plain = story(start().parse(source), source);
    assert_eq!(story(start().parse_tokens(source, tokens()), source), plain);
    assert_eq!(story(start().trace(|step| _ = step.to_string()).parse(source), source), plain);

    if tokens().all(|(item, _)| item.is_ok()) {
        let mut parser = start().push(source);
        let fed = tokens().try_for_each(|(item, span)| parser.feed(item.unwrap(), span));
        assert_agree(&story(fed.and_then(|()| parser.finish()), source), &plain);
    }

    let mut errors = Vec::new();
    let recovered = story(
        start().recover(|error| errors.push(story(Err(error), source))).parse(source),
        source,
    );
    assert_agree(errors.first().unwrap_or(&recovered), &plain);
    // An unclosed mode is reported last, but points at its opener.
    let syntax = errors
        .iter()
        .filter_map(|error| error.as_ref().err())
        .filter(|(kind, _)| *kind == ErrorKind::Syntax);
    assert!(syntax.is_sorted_by_key(|(_, span)| span.start), "{errors:?}");
    plain.is_ok()
}

/// One parser may run an action that fails, where another first sees that the next token is wrong.
fn assert_agree(one: &Story<'_>, other: &Story<'_>) {
    match (one, other) {
        (Err((ErrorKind::Action, _)), Err(_)) | (Err(_), Err((ErrorKind::Action, _))) => {}
        // `feed` refuses a split token whole, and the others its second part.
        (Err((kind, span)), Err((other_kind, other))) => {
            assert_eq!((kind, span.end), (other_kind, other.end))
        }
        _ => assert_eq!(one, other),
    }
}

fn story<'s>(result: Result<Parts<'s>, ParseError<Language>>, source: &str) -> Story<'s> {
    result.map_err(|error| {
        assert!(source.get(error.span().start..error.span().end).is_some(), "{error:?}");
        check_rendering(&error.render("fuzz", source).to_string());
        (error.kind(), error.span())
    })
}

fn check_rendering(text: &str) {
    assert!(
        text.starts_with("error") && !text.contains(|c: char| c.is_control() && c != '\n'),
        "{text:?}"
    );
}
