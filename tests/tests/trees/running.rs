//! Trees beside actions and traces.

use crate::support::{Token, shows};

tablature::grammar! {
    #[tree(Kind)]
    parser Sums<'s>(additions: &mut u32) for Token<'s>;

    pub rule line -> u8 { Line = value:sum }
    rule sum as Expr -> u8 { Add = l:sum "+" r:term => { *additions += 1; l + r }, term }
    rule term as Expr -> u8 { Wrapper = inner:atom, "(" sum ")" }
    rule atom -> u8 { Literal = value:Number }
}

#[test]
fn one_grammar_gives_values_and_trees() {
    let mut additions = 0;
    assert_eq!(Sums::line(&mut additions).parse("1 + (2 + 3)"), Ok(6));
    shows(
        checked!(Sums::line(&mut additions), "1 + 2"),
        "(Line value: (Add l: (Wrapper inner: (Literal value: '1')) '+' r: (Wrapper inner: (Literal value: '2'))))",
    );
    assert_eq!(checked!(Sums::line(&mut additions), "1 + 2 +").errors().len(), 1);
    assert_eq!(additions, 2);
}

#[test]
fn a_trace_shows_the_steps_of_the_tree_once() {
    let (mut parsed, mut built, mut mended) = (Vec::new(), Vec::new(), Vec::new());
    Sums::line(&mut 0).trace(|step| parsed.push(step.to_string())).parse("(1 + 2) # a").unwrap();
    let _ = Sums::line(&mut 0).trace(|step| built.push(step.to_string())).tree("(1 + 2) # a");
    let _ = Sums::line(&mut 0).trace(|step| mended.push(step.to_string())).tree("(1 + 2");
    assert_eq!((&built, &mended), (&parsed, &parsed));
}
