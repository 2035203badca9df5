//! Which nodes there are, and where they sit.

use crate::support::{Token, damaged, shows};

tablature::grammar! {
    #[tree(Kind)]
    parser Shapes<'s> for Token<'s>;

    pub rule flat { Flat = plain ("+" | "-" "-")? list1_trailing<pair<Name, Number>, ","> }
    rule plain { "!" "!"* }
    rule pair<K, V> { K ":" V }

    pub rule chain { Outer = middle }
    rule middle { Middle = inner }
    rule inner { Inner = () }

    pub rule shared { Shared = first second }
    rule first { Same = Name }
    rule second { Same = Number Number }

    pub rule empties { Empties = inner Name inner wrapped inner }
    rule wrapped { Wrapped = middle Number middle }
}

#[test]
fn what_has_no_name_hands_its_children_up() {
    let tree = checked!(Shapes::flat(), "! ! ! - - a:1, b:2,");
    shows(tree, "(Flat '!' '!' '!' '-' '-' 'a' ':' '1' ',' 'b' ':' '2' ',')");
    for text in damaged("! ! - - a : 1 , b : 2 , ") {
        assert_eq!(checked!(Shapes::flat(), &text).root().kind(), Kind::Flat);
    }
}

#[test]
fn a_name_makes_a_node_even_of_nothing_or_of_one_child() {
    let tree = checked!(Shapes::chain(), " # only this");
    shows(format!("{tree:?}"), "(Outer@0..0 (Middle@0..0 (Inner@0..0)))");
    assert!(tree.root().descendants().all(|it| !it.is_token() && !it.is_missing()));
}

#[test]
fn alternatives_of_one_name_are_one_kind() {
    let tree = checked!(Shapes::shared(), "a 1 2");
    assert_eq!(Vec::from_iter(tree.root().children().map(|it| it.kind())), [Kind::Same; 2]);
}

#[test]
fn trivia_are_in_no_span_and_empty_things_keep_to_their_tokens() {
    shows(
        format!("{:?}", checked!(Shapes::empties(), "  a /**/ 1  # end")),
        "(Empties@2..10 (Inner@2..2) 'a'@2..3 (Inner@3..3) (Wrapped@9..10 (Middle@9..9 (Inner@9..9)) \
         '1'@9..10 (Middle@10..10 (Inner@10..10))) (Inner@10..10))",
    );
    for text in damaged("a /**/ 1 ") {
        assert_eq!(checked!(Shapes::empties(), &text).root().kind(), Kind::Empties);
    }
}

#[test]
fn kinds_are_the_variants_and_then_the_names_in_order() {
    assert_eq!([Kind::Let as u16, Kind::While as u16], [0, 1]);
    assert_eq!([Kind::Flat as u16, Kind::Outer as u16], [1, 2].map(|it| Kind::Comment as u16 + it));
    assert_eq!(size_of::<Kind>(), 2);
}
