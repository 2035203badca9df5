use std::ops::Range;

use tablature::{Span, grammar};

use crate::support::Token;

mod tracing {
    macro_rules! span {
        () => {
            "theirs"
        };
    }
    pub(crate) use span;
}

grammar! {
    pub parser Spans<'s> for Token<'s>;

    pub rule texts -> Vec<&'s str> {
        before:marks group:("(" Name? ")") after:marks last:"!"? => {
            let _ = last;
            vec![text!(), text!(before), text!(group), text!(after), text!(last), tracing::span!()]
        }
    }
    pub rule ranges -> Vec<Range<usize>> {
        a:marks b:whole c:marks => [span!(), span!(a), b, span!(c)].map(Range::from).into(),
    }
    rule whole -> Span { gap Name? Number gap => span!() }
    pub rule gap_only -> Span { gap gap => span!() }
    rule marks { (), marks "+" }
    rule gap { () }

    pub rule cut -> String {
        "+"? "-"? a:"*"? "("? ")"? b:Name? "{"? "}"? c:Number? inner:inner => format!("{}|{}|{}|{}|{inner}", text!(a), text!(b), text!(c), text!()),
    }
    #[inline]
    rule inner -> &'s str { ";" ";" => text!() }
}

#[test]
fn text_covers_first_to_last_token() {
    assert_eq!(
        Spans::texts().parse(" + + ( é ) ").unwrap(),
        ["+ + ( é )", "+ +", "( é )", "", "", "theirs"]
    );
    assert_eq!(Spans::texts().parse("  ()+ ! ").unwrap(), ["()+ !", "", "()", "+", "!", "theirs"]);
}

#[test]
fn empty_symbols_sit_after_the_last_token_and_stretch_nothing() {
    assert_eq!(Spans::ranges().parse("  12  ").unwrap(), [2..4, 0..0, 2..4, 4..4]);
    assert_eq!(Spans::ranges().parse("+  a 1  +").unwrap(), [0..9, 0..1, 3..6, 8..9]);
    assert_eq!(Spans::gap_only().parse("  "), Ok(Span::new(0, 0)));
}

#[test]
fn spans_survive_a_long_run_of_optionals() {
    assert_eq!(Spans::cut().parse(" - * ) ab } 12 ; ; ").unwrap(), "*|ab|12|- * ) ab } 12 ; ;|; ;");
    assert_eq!(Spans::cut().parse(" 1;;").unwrap(), "||1|1;;|;;");
}

#[test]
fn a_made_up_span_has_no_text() {
    let tokens = [(Token::Open, 1..2), (Token::Name("x"), 900..905), (Token::Close, 1..usize::MAX)];
    let texts = Spans::texts()
        .parse_tokens("é", tokens.map(|(token, range)| (Ok(token), range.into())))
        .unwrap();
    assert_eq!(texts[..5], [""; 5]);
}
