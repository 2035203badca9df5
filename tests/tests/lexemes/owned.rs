use std::cell::Cell;

thread_local!(static DROPS: Cell<usize> = const { Cell::new(0) });

#[tablature::lexer]
#[skip(" ")]
#[rustfmt::skip]
enum Token {
    #[regex("[a-z]+")] Secret(String),
    #[regex("[0-9]+")] Pin(Box<str>),
}

impl Drop for Token {
    fn drop(&mut self) {
        DROPS.set(DROPS.get() + 1);
    }
}

tablature::grammar! {
    parser Secrets for Token;
    pub rule all -> Vec<String> { Secret* }
}

#[test]
fn an_enum_with_drop_lexes_and_gives_up_its_payloads() {
    assert_eq!((Token::lexer("a 1").count(), DROPS.take()), (2, 2));
    assert_eq!(
        (Secrets::all().parse("a b").unwrap(), DROPS.take()),
        (vec!["a".into(), "b".into()], 0)
    );
    assert_eq!((Secrets::all().parse("a 1").is_err(), DROPS.take()), (true, 1));
}
