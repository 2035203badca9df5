//! Rules that nothing uses, and values that a group leaves out.

#![deny(warnings)]

use std::cell::Cell;

use tablature::grammar;

use crate::inferred::Token;

grammar! {
    pub parser Draft for Token;

    precedence { left "+"; }

    pub rule number -> i64 { Number }
    /// In the tables it would be ambiguous.
    #[allow(dead_code, reason = "not ready")]
    rule sum -> i64 { l:sum "+" r:sum => l + r, helper, Number }
    rule helper -> _ { Number }
}

grammar! {
    #[allow(dead_code)]
    #[tree(Kind)]
    pub parser DraftTree for Token;

    pub rule file { File = value:Number }
    rule item as Item { Pair = key:Name "=" value:item, Single = Name }
}

#[test]
fn an_unused_rule_is_left_out() {
    assert_eq!(Draft::number().parse("1"), Ok(1));
    assert_eq!(Draft::number().parse("1 +").unwrap_err().expected().count(), 1);
    assert!(DraftTree::file().tree("1").errors().is_empty());
}

grammar! {
    pub parser Dropping<'s>(runs: &Cell<u32>) for Token<'s>;

    pub rule numbers -> Vec<i64> { (Number _:Name)* }
    pub rule both -> (Vec<i64>, Vec<&'s str>) { all<(Number _:Name)> ";" all<(_:Number Name)> }
    rule all<T> -> Vec<T> { items:T+ => items }
    pub rule choice -> (Option<i64>, usize) { n:(_:Name+ Number | _:"+" Number _:counted)? ";" k:(_:Name)* => (n, k) }
    #[inline]
    rule counted -> u32 { Name => runs.replace(runs.get() + 1) }
}

#[test]
fn a_group_leaves_a_value_out() {
    let runs = Cell::new(0);
    assert_eq!(Dropping::numbers(&runs).parse("1 a 2 b"), Ok(vec![1, 2]));
    assert_eq!(Dropping::both(&runs).parse("1 a; 2 b"), Ok((vec![1], vec!["b"])));
    assert_eq!(Dropping::choice(&runs).parse("a b 3; c d"), Ok((Some(3), 2)));
    assert_eq!((Dropping::choice(&runs).parse("+ 4 a;"), runs.get()), (Ok((Some(4), 0)), 1));
}
