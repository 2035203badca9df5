use tablature::grammar;

use crate::support::Token;

grammar! {
    pub parser Switched<'s> for Token<'s>;

    precedence {
        #[cfg(not(test))] left "+";
        #[cfg(test)] right "+";
        level ONLY_IF_OFF;
    }

    pub rule value -> String {
        #[cfg(test)] Number => "on".into(),
        #[cfg(not(test))] #[prec(ONLY_IF_OFF)] Number only_if_off => no_such_function(),
        #[cfg(all(test, debug_assertions, not(debug_assertions)))] Missing => 0,
        l:value "+" r:value => format!("({l} {r})"),
        name,
    }

    rule only_if_off { "!" }
    #[cfg(test)] rule name -> String { name:Name => name.into() }
    #[cfg(not(test))] rule name -> NoSuchType { Name }
}

grammar! {
    #[cfg(not(test))]
    pub parser Switched for NoSuchLexer;
}

#[test]
fn cfg_picks_rules_alternatives_and_levels() {
    assert_eq!(Switched::value().parse("1 + a + b").unwrap(), "(on (a b))");
}

macro_rules! folding_parser {
    ($visibility:vis $name:ident, $lexer:ty, $value:ty, $operator:literal, $rule:ident, |$l:ident, $r:ident| $fold:expr) => {
        grammar! {
            $visibility parser $name<'s>(start: $value) for $lexer;
            pub rule $rule -> $value {
                $l:$rule $operator $r:Number => $fold,
                first:Number => start + first + text!(first).len() as $value,
            }
        }
    };
}

folding_parser!(pub Product, Token<'s>, i64, "*", product, |left, right| left * right);

#[test]
fn a_users_macro_may_write_the_grammar() {
    assert_eq!(Product::product(100).parse("1 * 3"), Ok(306));
}

macro_rules! scaling_parser {
    ($factor:expr, $finish:expr) => {
        grammar! {
            pub parser Scaled for Token;
            pub rule number -> i64 { n:Number => $finish(n * $factor) }
        }
    };
}

scaling_parser!(1 + 2, |n: i64| n - 1);

#[test]
fn a_macros_expression_stays_one_operand() {
    assert_eq!(Scaled::number().parse("10"), Ok(29));
}
