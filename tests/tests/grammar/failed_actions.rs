//! A failed action's span is that of its own alternative, whether or not its rule is `#[inline]`.

use tablature::grammar;

use crate::support::{Token, each_way};

/// Each action fails on one number, and says whose it is.
fn unless(refused: i64, number: i64, rule: &'static str) -> Result<i64, &'static str> {
    if number == refused { Err(rule) } else { Ok(number) }
}

macro_rules! checks {
    ($name:ident, $($attribute:tt)*) => {
        grammar! {
            #[error(&'static str)]
            parser $name<'s> for Token<'s>;

            pub rule host -> i64 {
                "(" n:inner ")" => unless(3, n, "host")?,
                "{" n:outer "}" => unless(3, n, "host")?,
                "let" n:inner? ";" => unless(3, n.unwrap_or(3), "host")?,
                "if" n:(":" inner | "=" outer "=") ";" => unless(3, n, "host")?,
                "*" a:inner "," b:inner "*" => a + b,
                "," inner ",",
                ":" empty ":",
            }
            $($attribute)*
            rule outer -> i64 { "+" n:inner "!" => unless(2, n, "outer")? }
            $($attribute)*
            rule inner -> i64 { "-" n:Number => unless(1, n, "inner")? }
            $($attribute)*
            rule empty -> i64 { () => unless(0, 0, "empty")? }
        }
    };
}

checks!(Apart,);
checks!(Inlined, #[inline]);

/// The brackets in `marked` are around the span with which the action of `rule` must fail.
#[track_caller]
fn fails(rule: &str, marked: &str) {
    let text = &marked.replace(['[', ']'], "");
    let span = marked.find('[').unwrap()..marked.find(']').unwrap() - 1;
    let wanted = (span.into(), Some(rule));
    for error in each_way!(Apart::host(), Token, text, drop).map(Result::unwrap_err) {
        assert_eq!((error.span(), error.into_action_error()), wanted, "apart");
    }
    for error in each_way!(Inlined::host(), Token, text, drop).map(Result::unwrap_err) {
        assert_eq!((error.span(), error.into_action_error()), wanted, "inlined");
    }
}

#[test]
fn an_inline_rule_fails_with_its_own_span() {
    fails("inner", "( [- 1] )");
    fails("inner", ", [- 1] ,");
    fails("inner", "* [- 1] , - 7 *");
    fails("inner", "* - 7 , [- 1] *");
    fails("empty", ":[]  :");
}

#[test]
fn nested_inline_rules_each_have_their_span() {
    fails("inner", "{ + [- 1] ! }");
    fails("outer", "{ [+ - 2 !] }");
}

#[test]
fn an_optional_or_a_group_does_not_widen_the_span() {
    fails("inner", "let [- 1] ;");
    fails("inner", "if : [- 1] ;");
    fails("inner", "if = + [- 1] ! = ;");
    fails("outer", "if = [+ - 2 !] = ;");
}

#[test]
fn a_host_that_fails_after_its_inline_rules_has_its_whole_span() {
    for marked in [" [( - 3 )] ", "[{ + - 3 ! }]", "[let - 3 ;]", "[let ;]", "[if : - 3 ;]"] {
        fails("host", marked);
    }
}
