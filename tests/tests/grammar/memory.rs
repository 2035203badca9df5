use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use tablature::{ErrorKind, Span, grammar, lexer};

use crate::support::Token;

grammar! {
    pub parser Nest<'s> for Token<'s>;
    pub rule depth -> usize { "(" inner:depth ")" => inner + 1, () => 0 }
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + &")".repeat(depth)
}

#[test]
fn deep_input_spills_and_then_is_too_deep() {
    assert_eq!(Nest::depth().parse(&nested(9_999)), Ok(9_999));
    let error = Nest::depth().parse(&nested(1_000_000)).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, Span::new(10_000, 10_001)));
    assert_eq!(error.to_string(), "nested too deeply: the parser's limit is 10000 symbols");
    assert_eq!(Nest::depth().max_depth(usize::MAX).parse(&nested(100_000)), Ok(100_000));
}

#[test]
fn max_depth_counts_symbols_exactly() {
    for limit in [0, 1, 2, 7, 1023, 1024, 1025, 3000] {
        let fits = |depth| Nest::depth().max_depth(limit).parse(&nested(depth)).is_ok();
        assert!(!fits(limit) && (limit == 0 || fits(limit - 1)), "{limit}");
    }
}

/// Counts its clones through the `Rc`, and panics as it is dropped if it is told to.
#[derive(Clone)]
pub struct Counted(#[expect(dead_code)] Rc<()>, bool);

impl Drop for Counted {
    fn drop(&mut self) {
        assert!(!self.1 || std::thread::panicking(), "in drop");
    }
}

#[lexer(extras = Rc<()>)]
pub enum Owning {
    #[regex("[xd]", |lex| Counted(lex.extras.clone(), lex.slice() == "d"))]
    Value(Counted),
    #[token("c", |_| -> Counted { panic!("in a callback") })]
    Callback(Counted),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("f")]
    Fail,
    #[token("p")]
    Panic,
    #[token("m")]
    Middle,
}

#[repr(align(256))]
struct Large([u8; 4096], Counted);

grammar! {
    #[error(())]
    #[stack(2)]
    parser Owner for Owning;

    pub rule items -> Vec<Counted> { item* }
    rule item -> Counted {
        Value,
        "(" Value inner:items last:large? ")" => match last {
            Some(large) => { assert_eq!(large.0[4095], 7); large.1.clone() }
            None => inner.first().cloned().unwrap_or_else(|| Counted(Rc::default(), false)),
        },
        "(" _kept:Value "f" Value => Err(())?,
        "(" _kept:Value "p" Value => panic!("in an action"),
        "m" kept:Value saved:{ kept.clone() } "p" { assert!(saved.1, "in mid-rule") } Value => saved,
    }
    rule large -> Large { ")" "f" value:Value => Large([7; 4096], value) }
}

#[test]
fn every_value_is_dropped_once_however_the_parse_ends() {
    let mut random = tablature_tests::random::Random::new(2);
    let pieces = [
        "x", "x", "x", "(x", "(x", "(x", ")", ")", ")fx)", "(xfx", "(xpx", "mxpx", "c", "d", "?",
        "f",
    ];
    let mut endings = std::collections::BTreeSet::new();
    for round in 0..1_500 {
        let text: String = (0..random.between(1, 8)).map(|_| *random.pick(&pieces)).collect();
        let counter = Rc::new(());
        let parser = || {
            Owner::items().extras(counter.clone()).max_depth(if round % 7 == 0 { 4 } else { 99 })
        };
        let ending = catch_unwind(AssertUnwindSafe(|| match round % 3 {
            0 => parser().parse(&text).map(drop),
            1 => parser().recover(drop).parse(&text).map(drop),
            _ => {
                let mut pushed = parser().push(&text);
                for (token, span) in Owning::lexer_with_extras(&text, counter.clone()).spanned() {
                    let _ = catch_unwind(AssertUnwindSafe(|| {
                        token.map(|token| pushed.feed(token, span))
                    }));
                }
                pushed.finish().map(drop)
            }
        }));
        endings.insert(format!(
            "{:?}",
            ending.map(|result| result.map_err(|error| error.kind())).ok()
        ));
        assert_eq!(Rc::strong_count(&counter), 1, "{text} in round {round}");
    }
    assert_eq!(endings.len(), 7, "{endings:?}");
}

#[test]
fn a_push_parser_may_be_moved_or_forgotten_with_values_on_it() {
    let counter = Rc::new(());
    let mut parser = Owner::items().push("");
    for _ in 0..5 {
        parser.feed(Owning::Open, Span::default()).unwrap();
        parser.feed(Owning::Value(Counted(counter.clone(), false)), Span::default()).unwrap();
        parser = *std::hint::black_box(Box::new(parser));
    }
    assert_eq!(Rc::strong_count(&counter), 6);
    drop(parser);
    assert_eq!(Rc::strong_count(&counter), 1);

    let mut parser = Nest::depth().push("");
    parser.feed(Token::Open, Span::default()).unwrap();
    std::mem::forget(parser);
}
