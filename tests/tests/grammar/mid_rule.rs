use tablature::grammar;

use crate::support::Token;

grammar! {
    #[error(String)]
    pub parser Scopes<'s>(log: &mut Vec<String>) for Token<'s>;

    pub rule block -> usize {
        name:Name "{" depth:{ log.push(format!("enter {name} at {}", text!())); log.len() } block* "}" => {
            log.push(format!("leave {name}"));
            depth
        }
    }

    pub rule mutated -> (Vec<i64>, Option<&'s str>, String) {
        mut numbers:Number* mut name:Name? { numbers.push(0); name.get_or_insert("nobody"); }
        "!" saved:{ format!("{numbers:?} {}", text!(name)) } ";" { log.push(saved.clone()); } => (numbers, name, saved),
    }

    pub rule checked -> i64 {
        (n, mut m):pair { if *n == 0 { Err("zero")? } *m += 1; } ";" => n + m,
    }
    rule pair -> (i64, i64) { Number Number }

    pub rule hosts -> (usize, usize) { counted "," "," counted }
    #[inline]
    rule counted -> usize { name:Name length:{ name.len() } "!" => length }
}

#[test]
fn actions_run_as_the_parser_passes() {
    let mut log = Vec::new();
    assert_eq!(Scopes::block(&mut log).parse("a { b {} }"), Ok(1));
    assert_eq!(log, ["enter a at a {", "enter b at b {", "leave b", "leave a"]);
}

#[test]
fn bindings_to_the_left_are_lent() {
    let mut log = Vec::new();
    assert_eq!(
        Scopes::mutated(&mut log).parse("1 x !;"),
        Ok((vec![1, 0], Some("x"), "[1, 0] x".into()))
    );
    assert_eq!(Scopes::mutated(&mut log).parse("!;"), Ok((vec![0], Some("nobody"), "[0] ".into())));
    assert_eq!(log, ["[1, 0] x", "[0] "]);
}

#[test]
fn a_mid_rule_action_may_fail() {
    assert_eq!(Scopes::checked(&mut Vec::new()).parse("1 2;"), Ok(4));
    assert_eq!(
        Scopes::checked(&mut Vec::new()).parse("0 2;").unwrap_err().into_action_error().unwrap(),
        "zero"
    );
}

#[test]
fn an_inline_rule_keeps_its_mid_rule_action() {
    assert_eq!(Scopes::hosts(&mut Vec::new()).parse("ab!,,abc!"), Ok((2, 3)));
}
