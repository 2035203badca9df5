//! What labels mark, and the types of their methods.

use std::collections::{BTreeSet, HashSet};

use tablature::tree::{Children, Node};

use crate::support::{Token, damaged, shows, texts};

tablature::grammar! {
    #[tree(Kind)]
    parser Views<'s> for Token<'s>;

    pub rule counts {
        Counts = one:Name maybe:Number? ";" many:list0<word, ","> ";" twice:"+" twice:"-"
            (":" inner:word | "!" inner:word other:Number) _:Text?
    }
    rule word { Word = Name }

    pub rule sequences { Sequences = inside:bracketed quoted:arrow unquoted:spelt }
    rule bracketed { "(" word ")", "(" bracketed ")" }
    rule arrow { "-" ">" }
    rule spelt { Less word ">" }

    pub rule kinds { Kinds = sum:sum ";" any:any ";" mixed:(word | Number) both:(sum | "!" any) }
    rule sum as Expr { Add = left:sum "+" right:atom, atom }
    rule atom as Expr { Literal = value:Number, "(" sum ")" }
    rule any as Any { sum, word }

    pub rule shared { Shared = always:Name sometimes:Number, Shared = "!" always:Name varies:word, Shared = "-" always:Name varies:word+ }

    pub rule keywords { Keywords = type:Name (fn:Number)? r#else:"!" text:"+" gen:"-" clone:"*" }

    pub rule templates { Templates = a:parens<word> b:parens<Number> c:boxed<word> d:boxed<Number> e:either<word> f:ended<word, ";"> }
    rule parens<X> { "(" X ")" }
    rule boxed<X> { Boxed = "<" item:X ">" }
    rule either<X> as Either { X, Nothing = "-" }
    rule ended<X, E> { X E }

    pub rule conditional {
        Kept = name:Name,
        #[cfg(any())]
        Kept = "!" name:Name name:Name gone:Number,
        #[cfg(any())]
        Gone = Number,
    }
}

/// It would clash with the view of an alternative that is switched off.
struct Gone;

impl Kept<'_> {
    /// And so would this with its method.
    fn gone(self) -> Gone {
        Gone
    }
}

type Plain<'t> = Node<'t, Views>;
type Many<'t, T> = Children<'t, Views, T>;

#[test]
fn the_count_decides_between_one_an_option_and_an_iterator() {
    let tree = checked!(Views::counts(), "a; b, c; + - : d 'e'");
    let it: Counts = tree.root().cast().unwrap();
    let (one, maybe, many): (Plain, Option<Plain>, Many<Word>) = (it.one(), it.maybe(), it.many());
    let (twice, inner, other): (Many<Plain>, Word, Option<Plain>) =
        (it.twice(), it.inner(), it.other());
    assert_eq!((one.text(), maybe, inner.text(), other), ("a", None, "d", None));
    assert_eq!((many.clone().count(), texts(many.map(|it| *it))), (2, vec!["b", "c"]));
    assert_eq!(texts(twice), ["+", "-"]);
    assert_eq!(it.children().last().map(Node::label), Some(None));
}

#[test]
fn quoted_literals_are_left_out_unless_there_is_nothing_else() {
    let tree = checked!(Views::sequences(), "((a)) -> <b>");
    let it: Sequences = tree.root().cast().unwrap();
    let (inside, quoted, unquoted): (Word, Many<Plain>, Many<Plain>) =
        (it.inside(), it.quoted(), it.unquoted());
    assert_eq!(
        (inside.text(), texts(quoted), texts(unquoted)),
        ("a", vec!["-", ">"], vec!["<", "b"])
    );
}

#[test]
fn the_kinds_decide_between_an_enum_a_struct_and_a_node() {
    let tree = checked!(Views::kinds(), "1 + (2 + 3); a; b 4");
    let it: Kinds = tree.root().cast().unwrap();
    let (sum, any, mixed, both): (Expr, Any, Plain, Plain) =
        (it.sum(), it.any(), it.mixed(), it.both());
    let Expr::Add(add) = sum else { panic!("{sum:?}") };
    assert!(matches!((add.left(), add.right()), (Expr::Literal(_), Expr::Add(_))));
    let is_word = |any| match any {
        Any::Word(_) => true,
        Any::Add(_) | Any::Literal(_) => false,
    };
    assert_eq!([any, sum.cast().unwrap()].map(is_word), [true, false]);
    assert_eq!((mixed.kind(), both.kind(), any.cast::<Expr>()), (Kind::Word, Kind::Literal, None));
}

#[test]
fn methods_take_the_choice_over_the_alternatives_of_a_name() {
    for (text, expected) in [("a 1", (true, 0)), ("! a b", (false, 1)), ("- a b c", (false, 2))] {
        let tree = checked!(Views::shared(), text);
        let it: Shared = tree.root().cast().unwrap();
        let (always, sometimes, varies): (Plain, Option<Plain>, Many<Word>) =
            (it.always(), it.sometimes(), it.varies());
        assert_eq!((always.text(), (sometimes.is_some(), varies.count())), ("a", expected));
    }
}

#[test]
fn a_label_may_be_a_keyword_or_hide_a_method() {
    let tree = checked!(Views::keywords(), "a 1 ! + - *");
    let it: Keywords = tree.root().cast().unwrap();
    let all = [it.r#type(), it.r#fn().unwrap(), it.r#else(), it.text(), it.r#gen(), it.clone()];
    assert_eq!(all.map(|it| it.label().unwrap()), ["type", "fn", "else", "text", "gen", "clone"]);
    assert_eq!((*it).text(), "a 1 ! + - *");
}

#[test]
fn an_unnamed_template_is_worked_out_for_each_use_and_a_named_one_for_all() {
    let tree = checked!(Views::templates(), "(a) (1) <b> <2> - c;");
    let it: Templates = tree.root().cast().unwrap();
    let (a, b, c, d, f): (Word, Plain, Boxed, Boxed, Word) =
        (it.a(), it.b(), it.c(), it.d(), it.f());
    let items: [Plain; 2] = [c.item(), d.item()];
    assert_eq!([*a, b, items[0], items[1], *f].map(Node::text), ["a", "1", "b", "2", "c"]);
    assert!(matches!(it.e(), Either::Nothing(_)));
}

#[test]
fn cfg_removes_kinds_and_methods() {
    let tree = checked!(Views::conditional(), "a");
    let it: Kept = tree.root().cast().unwrap();
    let (name, Gone): (Plain, Gone) = (it.name(), it.gone());
    assert_eq!(name.text(), "a");
}

#[test]
fn views_compare_hash_and_print_as_their_nodes() {
    let tree = checked!(Views::kinds(), "1 + 1; 1; 1 1");
    let all: Vec<Expr> = tree.root().descendants().filter_map(Node::cast).collect();
    let twice = || all.iter().rev().chain(&all).copied();
    assert_eq!(HashSet::<Expr>::from_iter(twice()).len(), 5);
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(twice())), all);
    shows(format!("{0} {0:?}", all[1]), "(Literal value: '1') (Literal@0..1 value: '1'@0..1)");
}

#[test]
fn no_method_panics_on_damaged_text() {
    for text in damaged("a 1 ; b , c ; + - ! d 2 'e' ") {
        let tree = checked!(Views::counts(), &text);
        let it: Counts = tree.root().cast().unwrap();
        assert!(*it.inner() > it.one() && it.twice().count() == 2, "{text}");
    }
    for text in damaged("( a ) ( 1 ) < b > < 2 > x c ; ") {
        let tree = checked!(Views::templates(), &text);
        let it: Templates = tree.root().cast().unwrap();
        assert!(
            [*it.a(), it.b(), it.c().item(), it.d().item(), *it.e(), *it.f()].is_sorted(),
            "{text}"
        );
    }
}
