//! `fallback`, `split` and `reclassify`.

use tablature::ErrorKind;
use tablature::tree::Node;

use crate::support::{Token, damaged, shows};

mod soft {
    use super::*;

    tablature::grammar! {
        #[tree(Kind)]
        parser Soft<'s> for Token<'s>;

        fallback "while" => Name;
        split ">>" => ">" ">";

        pub rule file { File = items:item* }
        rule item { Loop = "while" ";", Binding = "let" name:Name ":" ty:ty "=" Number ">>" Number }
        rule ty { Type = name:Name ("<" argument:ty ">")? }
    }

    #[test]
    fn a_leaf_has_the_kind_that_it_was_read_as() {
        for end in ["", " $"] {
            let tree = checked!(Soft::file(), &format!("while; let while: a<b<c>> = 1 >> 2{end}"));
            let leaves = [0..5, 11..16, 23..24, 24..25, 30..32];
            let found = leaves.clone().map(|span| tree.covering(span));
            assert_eq!(found.map(Node::span), leaves.map(Into::into));
            assert_eq!(
                found.map(Node::kind),
                [Kind::While, Kind::Name, Kind::Greater, Kind::Greater, Kind::Shift]
            );
            assert!(!found.iter().any(|it| it.has_error()));
        }
    }

    #[test]
    fn damaged_text_gives_a_derivation() {
        for text in
            damaged("while ; let while : a < b < c >> = 1 >> 2 let d : e < while > = 3 >> 4 ")
        {
            let tree = checked!(Soft::file(), &text);
            for it in tree.root().descendants().filter_map(Node::cast::<Type>) {
                assert_eq!(it.name().kind(), Kind::Name, "{text}");
            }
        }
    }
}

tablature::grammar! {
    #[tree(Kind)]
    #[error(&'static str)]
    parser Guarded<'s>(types: &mut Vec<String>) for Token<'s>;

    reclassify name:Name => TypeName if types.iter().any(|it| it == name);

    pub rule file { File = items:item* }
    rule item {
        Definition = "let" name:Name ";" => match name {
            "bad" => return Err("a bad name"),
            _ => types.push(name.to_owned()),
        },
        Pointer = ty:TypeName "*" Name ";",
        Product = Name "*" Name ";",
    }
}

#[test]
fn guards_get_their_actions_once() {
    let mut types = Vec::new();
    let tree = Guarded::file(&mut types).tree("a * b; let a; a * b;");
    assert_eq!(
        Vec::from_iter(tree.root().children().map(Node::kind)),
        [Kind::Product, Kind::Definition, Kind::Pointer]
    );
    assert_eq!((tree.covering(14..15).kind(), types), (Kind::TypeName, vec!["a".to_owned()]));
}

#[test]
fn a_failed_action_is_an_error_and_no_later_one_runs() {
    let (mut types, text) = (Vec::new(), "let a; let bad; let c;");
    let tree = Guarded::file(&mut types).tree(text);
    assert_eq!(Vec::from_iter(tree.errors().iter().map(|it| it.kind())), [ErrorKind::Action]);
    assert_eq!((tree.root().children().count(), types), (3, vec!["a".to_owned()]));
    shows(
        checked!(Guarded::file(&mut Vec::new()), text).covering(16..22),
        "(Definition 'let' name: 'c' ';')",
    );
}

#[test]
fn damaged_text_with_guards_gives_a_derivation() {
    for text in damaged("a * b ; let a ; # c\na * d ; let bad ; a * e ; ") {
        let tree = checked!(Guarded::file(&mut Vec::new()), &text);
        for it in tree.root().descendants().filter_map(Node::cast::<Pointer>) {
            assert_eq!(it.ty().kind(), Kind::TypeName, "{text}");
        }
    }
}
