//! The trees of texts with errors.

use tablature::ErrorKind;
use tablature::tree::Node;

use crate::support::script::{Binding, Expr, File, Kind, Script, Stat};
use crate::support::{Token, damaged, pieces, shows, texts};

#[test]
fn what_the_text_lacks_is_missing() {
    let tree = checked!(Script::file(), "let a = 1; let b = ;");
    let bindings = Vec::from_iter(tree.root().children().filter_map(Node::cast::<Binding>));
    let state = |it: Node<'_, Script>| (it.is_missing(), it.has_error());
    let nodes = [*bindings[0], *bindings[1], bindings[1].name(), *bindings[1].value()];
    assert_eq!(nodes.map(state), [(false, false), (false, true), (false, false), (true, true)]);
    assert_eq!(bindings[1].value().span(), (18..18).into());
}

#[test]
fn a_skipped_token_is_an_error_of_the_nodes_around_it() {
    let tree = checked!(Script::file(), "let a = 1 ) + 2; let b = 3;");
    let flawed = tree.root().descendants().filter(|it| it.has_error()).map(Node::kind);
    assert_eq!(Vec::from_iter(flawed), [Kind::File, Kind::Binding, Kind::Binary]);
}

#[test]
fn a_malformed_or_misspelt_token_is_a_leaf_of_its_kind() {
    for (text, word, kind) in [
        ("let a = 300;", "300", Kind::Number),
        ("whlie a { }", "whlie", Kind::While),
        ("let a = 'bc;\nlet d = 1;", "'bc", Kind::Text),
    ] {
        let tree = checked!(Script::file(), text);
        let flawed = tree.root().tokens().filter(|it| it.has_error());
        let flawed = flawed.map(|it| (it.text(), it.kind(), it.is_missing()));
        assert_eq!(Vec::from_iter(flawed), [(word, kind, false)], "{tree}");
    }
}

#[test]
fn past_the_depth_limit_the_rest_is_skipped() {
    let tree = checked!(Script::file().max_depth(6), "let a = (((((1))))); # b\nlet c = 2;");
    assert_eq!(Vec::from_iter(tree.errors().iter().map(|it| it.kind())), [ErrorKind::TooDeep]);
    assert_eq!(tree.root().cast::<File>().unwrap().stats().count(), 1);
    assert!(pieces(tree.trivia().filter(|it| it.is_skipped())).concat().ends_with("2;"), "{tree}");
    for depth in 0..12 {
        for text in damaged("while ( a ) { let b = f ( ( 1 ) ) ; } ").iter().step_by(7) {
            assert_eq!(checked!(Script::file().max_depth(depth), text).root().kind(), Kind::File);
        }
    }
}

/// The number of tokens that the methods reach, and that stand between those.
fn count_stat(stat: Stat) -> usize {
    match stat {
        Stat::Binding(it) => 3 + it.name().tokens().count() + count(it.value()),
        Stat::Loop(it) => 3 + count(it.cond()) + it.body().stats().map(count_stat).sum::<usize>(),
    }
}

fn count(expr: Expr) -> usize {
    match expr {
        Expr::Binary(it) => count(it.left()) + it.op().tokens().count() + count(it.right()),
        Expr::Call(it) => 2 + it.arguments().map(|it| count(it) + 1).sum::<usize>().max(1),
        Expr::Atom(it) => it.value().tokens().count(),
        Expr::Paren(it) => 2 + count(it.inner()),
    }
}

#[test]
fn any_text_gives_a_derivation() {
    let valid =
        "let a = f ( 1 , 'b c' ) ; # d\nwhile a * ( 2 + é ) {\n  /* e */ let g = h ( ) ;\n}\n";
    for text in damaged(valid) {
        let tree = checked!(Script::file(), &text);
        let reached: usize = tree.root().cast::<File>().unwrap().stats().map(count_stat).sum();
        assert_eq!(reached, tree.root().tokens().count(), "{text}");
        assert_eq!(format!("{:?}", Script::file().trace(|_| {}).tree(&text)), format!("{tree:?}"));
    }
}

mod resuming {
    use super::*;

    tablature::grammar! {
        #[tree(Kind)]
        parser Resuming<'s> for Token<'s>;

        pub rule lines { Lines = lines:line* }
        rule line as Line {
            Sum = terms:list1<term, "+"> ";",
            Bad = popped:error end:";" => drop((popped, end)),
        }
        rule term { Term = value:Number, Group = "(" inner:(term | error) ")", "<" hole ">" }
        #[inline]
        rule hole { Hole = error }
    }

    #[test]
    fn an_error_holds_what_it_pops() {
        let tree = checked!(Resuming::lines(), "1; 2 + + 3; 4;");
        shows(
            tree.covering(3..11),
            "(Bad (Term value: '2') '+' (SKIPPED '+') (SKIPPED '3') end: ';')",
        );
        assert_eq!(texts(tree.root().children().filter(|it| it.has_error())), ["2 + + 3;"]);
    }

    #[test]
    fn an_error_that_pops_nothing_is_an_error_of_its_node() {
        let tree = checked!(Resuming::lines(), "() + <>;");
        let flawed = tree.root().descendants().filter(|it| it.has_error()).map(Node::kind);
        assert_eq!(Vec::from_iter(flawed), [Kind::Lines, Kind::Sum, Kind::Group, Kind::Hole]);
    }

    #[test]
    fn no_label_marks_what_any_error_popped() {
        let texts = damaged("1 + ( 2 3 ) + + 4 ; ( ( 5 ) ) + < 6 > ; 7 + ( 8 ) ; ");
        for text in texts.into_iter().chain(["1 + (2 3) + + 4;".to_owned()]) {
            let tree = checked!(Resuming::lines(), &text);
            for bad in tree.root().descendants().filter_map(Node::cast::<Bad>) {
                let labelled = bad.children().filter(|it| it.label().is_some());
                assert_eq!(Vec::from_iter(labelled), [bad.end()], "{text}");
            }
            for group in tree.root().descendants().filter_map(Node::cast::<Group>) {
                let labelled = group.children().filter(|it| it.label().is_some());
                assert!(labelled.eq(group.inner()), "{text}");
            }
        }
    }
}
