use std::cell::RefCell;

use tablature::{ErrorKind, Span, grammar, lexer};

use crate::support::{expected, feed_all};

#[lexer]
#[skip(" +")]
#[derive(Debug, Clone, PartialEq)]
pub enum Token<'s> {
    #[token("async")]
    Async,
    #[token("type")]
    Type,
    #[token("one")]
    One,
    #[token("nan")]
    Nan,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(">>")]
    Shift,
    #[token(">=")]
    AtLeast,
    #[token(">>=")]
    ShiftAssign,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("*")]
    Star,
    #[token("{")]
    Open,
    #[token("}")]
    Close,
    #[regex("[0-9]+")]
    Number(u32),
    #[regex("[a-z]+")]
    Name(&'s str),
    #[external]
    TypeName(&'s str),
    #[external]
    Label(String),
}

grammar! {
    pub parser Soft<'s> for Token<'s>;

    fallback "async" "type" => Name;
    fallback "one" => Number(text!().len() as u32 - 2);
    fallback "nan" => Number;
    split ">>" => ">" ">";
    split ">=" => ">" "=";
    split ">>=" => ">" ">=";

    pub rule item -> String {
        "async" name:name => format!("async({name})"),
        "type" ty:ty "=" n:Number => format!("{ty}={n}"),
        l:Number ">>" r:Number => format!("{}", l >> r),
    }
    rule name -> &'s str { Name }
    rule ty -> String {
        name:name => name.into(),
        name:name "<" inner:ty close:">" => format!("{name}[{inner}]{}", span!(close).start),
    }
}

/// What each way of running the parser makes of `text`, which must be the same.
fn soft(text: &str) -> Result<String, (ErrorKind, Span)> {
    let plain = Soft::item().parse(text).map_err(|error| (error.kind(), error.span()));
    let mut first = None;
    let recovered = Soft::item()
        .recover(|error| _ = first.get_or_insert((error.kind(), error.span())))
        .parse(text);
    assert_eq!(first.map_or_else(|| Ok(recovered.unwrap()), Err), plain);
    let mut pushed = Soft::item().push(text);
    let fed = Token::lexer(text)
        .spanned()
        .try_for_each(|(token, span)| pushed.feed(token.unwrap(), span));
    assert_eq!(fed.and_then(|()| pushed.finish()).ok(), plain.clone().ok());
    plain
}

#[test]
fn a_keyword_falls_back_only_where_it_cannot_be_shifted() {
    assert_eq!(soft("async async").unwrap(), "async(async)");
    assert_eq!(soft("type type = one").unwrap(), "type=1");
    assert_eq!(soft("type a = nan"), Err((ErrorKind::Lexical, Span::new(9, 12))));
    let error = Soft::item().parse("async a type").unwrap_err();
    assert_eq!(error.to_string(), "expected end of input, found `type`");
    assert_eq!(expected(&Soft::item().parse("async").unwrap_err()), "Name");
}

#[test]
fn a_token_is_split_only_where_it_cannot_be_shifted() {
    assert_eq!(soft("8 >> 2").unwrap(), "2");
    assert_eq!(soft("type a<b<c>> = 1").unwrap(), "a[b[c]10]11=1");
    assert_eq!(soft("type a<b<c>>= 1").unwrap(), "a[b[c]10]11=1");
    assert_eq!(soft("type a<b>> = 1"), Err((ErrorKind::Syntax, Span::new(9, 10))));
    assert_eq!(soft("type a >> 1"), Err((ErrorKind::Syntax, Span::new(7, 9))));
}

#[test]
fn feed_refuses_a_split_token_whole() {
    let mut parser = Soft::item().push("");
    for token in [Token::Type, Token::Name("a"), Token::Less, Token::Name("b")] {
        parser.feed(token, Span::default()).unwrap();
    }
    assert!(parser.feed(Token::Shift, Span::default()).is_err());
    parser.feed(Token::AtLeast, Span::default()).unwrap();
    parser.feed(Token::Number(1), Span::default()).unwrap();
    assert_eq!(parser.finish().unwrap(), "a[b]0=1");
}

grammar! {
    pub parser Typedefs<'s>(types: &RefCell<Vec<&'s str>>) for Token<'s>;

    reclassify name:Name => Label(name.to_uppercase()) if remainder!().starts_with('>');
    reclassify name:Name => TypeName if types.borrow().contains(name);

    pub rule items -> Vec<String> { item* }
    rule item -> String {
        "type" name:Name ";" => { types.borrow_mut().push(name); "typedef".into() }
        TypeName "*" Name ";" => "pointer".into(),
        Name "*" Name ";" => "product".into(),
        Label ">",
        "{" outer:{ types.borrow().len() } inner:item* "}" ";"? => {
            types.borrow_mut().truncate(outer);
            inner.join("+")
        }
    }
}

#[test]
fn guards_see_the_actions_before_their_token() {
    let text = "a * b; type a; a * b; x> { type c; c * d; } c * d; { type e; } a * f;";
    let items =
        ["product", "typedef", "pointer", "X", "typedef+pointer", "product", "typedef", "pointer"];
    assert_eq!(Typedefs::items(&RefCell::default()).parse(text).unwrap(), items);
    assert_eq!(
        Typedefs::items(&RefCell::default())
            .recover(|error| panic!("{error}"))
            .parse(text)
            .unwrap(),
        items
    );
    let types = RefCell::default();
    let mut pushed = Typedefs::items(&types).push(text);
    Token::lexer(text)
        .spanned()
        .for_each(|(token, span)| pushed.feed(token.unwrap(), span).unwrap());
    assert_eq!(pushed.finish().unwrap(), items);
}

#[test]
fn a_reclassified_token_can_be_a_syntax_error() {
    let text = "type a; b * a; b * c;";
    assert_eq!(
        Typedefs::items(&RefCell::default()).parse(text).unwrap_err().span(),
        Span::new(12, 13)
    );
    let mut spans = Vec::new();
    let _ =
        Typedefs::items(&RefCell::default()).recover(|error| spans.push(error.span())).parse(text);
    assert_eq!(spans, [Span::new(12, 13)]);
}

#[test]
fn a_guard_that_says_no_leaves_recovery_the_stack_as_it_was() {
    grammar! {
        parser Unit<'s> for Token<'s>;
        reclassify name:Name => TypeName if *name == "t";
        pub rule unit -> usize { count:declaration+ => count }
        rule declaration { TypeName Name ";", "type" Name ";" }
    }
    let mut errors = Vec::new();
    let count = Unit::unit()
        .recover(|error| errors.push(error.span().start))
        .parse("t a; b; t c; t d; t e");
    assert_eq!(errors, [5, 21]);
    assert_eq!(count, Ok(5));
}

#[test]
fn an_error_names_the_token_as_it_was_reclassified() {
    #[lexer]
    enum Word<'s> {
        #[regex("[a-z]+")]
        Name(&'s str),
        #[external]
        TypeName(&'s str),
    }
    grammar! {
        parser Variable<'s> for Word<'s>;
        reclassify name:Name => TypeName if *name == "int";
        pub rule variable -> &'s str { Name }
    }
    let errors = [
        Variable::variable().parse("int").unwrap_err(),
        Variable::variable().recover(drop).parse("int").unwrap_err(),
        Variable::variable().push("").feed(Word::Name("int"), (0..3).into()).unwrap_err(),
    ];
    assert_eq!(errors.map(|error| error.to_string()), ["expected Name, found TypeName"; 3]);
}

grammar! {
    parser Pairs<'s> for Token<'s>;
    reclassify name:Name => TypeName if *name == "t";
    split ">>" => ">" ">";
    pub rule pair { ";" ";", ">" ";", _:TypeName _:Name }
}

#[track_caller]
fn assert_first_error(text: &str, span: Span, message: &str) {
    let (mut parsed, mut pushed) = (Vec::new(), Vec::new());
    let _ = Pairs::pair().recover(|error| parsed.push(error)).parse(text);
    let _ = feed_all!(Pairs::pair().recover(|error| pushed.push(error)).push(text), Token, text);
    for (way, error) in [
        ("parse", Pairs::pair().parse(text).unwrap_err()),
        ("recover", parsed.remove(0)),
        ("push", feed_all!(Pairs::pair().push(text), Token, text).unwrap_err()),
        ("recover and push", pushed.remove(0)),
    ] {
        assert_eq!((error.span(), &*error.to_string()), (span, message), "{way}");
        assert_eq!(expected(&error), "`;`", "{way}");
    }
}

#[test]
fn every_way_names_the_new_kind_where_neither_kind_fits() {
    assert_first_error("; t", Span::new(2, 3), "expected `;`, found TypeName");
}

#[test]
fn every_way_blames_the_part_of_a_split_token_that_does_not_fit() {
    assert_first_error(">>", Span::new(1, 2), "expected `;`, found `>`");
}

#[test]
fn feed_changes_nothing_when_a_guard_spoils_a_fallback() {
    grammar! {
        parser Declared<'s> for Token<'s>;
        fallback "type" => Name;
        reclassify name:Name => TypeName if *name == "type";
        pub rule declaration -> &'s str { stars Name }
        rule stars { "*", "*" "*" }
    }
    let mut parser = Declared::declaration().push("type");
    parser.feed(Token::Star, Span::default()).unwrap();
    assert_eq!(parser.feed(Token::Type, Span::new(0, 4)).unwrap_err().kind(), ErrorKind::Syntax);
    parser.feed(Token::Star, Span::default()).unwrap();
    parser.feed(Token::Name("a"), Span::default()).unwrap();
    assert_eq!(parser.finish(), Ok("a"));
}
