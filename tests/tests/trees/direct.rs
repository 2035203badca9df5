//! Valid text has a builder of its own. A trace turns that off, and so gives the reference.

use tablature::{grammar, lexer};

#[lexer]
#[skip(" +")]
#[rustfmt::skip]
pub enum Token {
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("-")] Minus,
    #[token("!")] Bang,
    #[token(",")] Comma,
    #[token("x")] X,
    #[token("#")] #[trivia] Comment,
}

grammar! {
    #[tree(Kind)]
    pub parser Nest for Token;

    pub rule file { File = first:nothing items:item* }
    rule nothing { Nothing = () }

    rule item {
        Atom = before:gap "x" after:gap,
        Group = nothing "(" items:list0<item, ","> ")" last:nothing,
        Signed = sign:sign item:item,
        Square = inside:square,
    }

    rule square { "[" sign sign item "]" }

    #[inline]
    rule gap { Gap = () }
    #[inline]
    rule sign { Sign = inner:minus gap, Shout = marks:"!" "!" }
    #[inline]
    rule minus { Dash = "-" }
}

fn check(text: &str) {
    let (tree, reference) = (Nest::file().tree(text), Nest::file().trace(|_| {}).tree(text));
    assert!(tree.errors().is_empty(), "{text}");
    assert_eq!(format!("{tree:?}"), format!("{reference:?}"));
    for (node, other) in tree.root().descendants().zip(reference.root().descendants()) {
        assert_eq!(node.parent().map(|it| it.index()), other.parent().map(|it| it.index()));
    }
    assert!(tree.trivia().map(|it| it.span()).eq(reference.trivia().map(|it| it.span())));
}

#[test]
fn empty_and_inline_nodes_come_out_as_under_a_trace() {
    let forms = ["@", " ( ) @", "(@)", " ( x , @ ) #", "- @", "!! # @", "[- !! @]", "[!!-@] x"];
    let mut texts = vec![" x ".to_owned(), "()".to_owned()];
    for _ in 0..3 {
        let wrap = |text: &String| forms.map(|form| form.replace('@', text));
        texts = texts.iter().flat_map(wrap).collect();
        texts.iter().for_each(|text| check(text));
        // Only a single item fits into each form.
        texts.retain(|text| Nest::file().tree(text).root().children().count() == 2);
    }
    check("");
    check(" # ");
}

#[test]
fn inline_nodes_in_a_deep_nest_do_too() {
    for depth in [10, 100, 3000] {
        check(&format!("{}x x", "- ".repeat(depth)));
    }
}

mod large {
    use super::Token;

    // Its 625 forms are too many for each to get code of its own.
    tablature::grammar! {
        #[tree(Kind)]
        pub parser Large for Token;

        pub rule file { File = items:item* }
        rule item { Four = first:any any any last:any }
        #[inline]
        rule any { "(", ")", "!", Dash = "-", Atom = name:"x" }
    }

    #[test]
    fn its_trees_come_out_as_under_a_trace() {
        let text = "( x - ! x # ) ( -";
        let (tree, reference) = (Large::file().tree(text), Large::file().trace(|_| {}).tree(text));
        assert!(tree.errors().is_empty());
        assert_eq!(format!("{tree:?}"), format!("{reference:?}"));
    }
}
