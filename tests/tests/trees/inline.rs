//! Nodes and labels survive being written out: inline rules, runs of optionals, mid-rule actions.

use tablature_tests::random::Random;

use crate::support::{Token, damaged, shows};

tablature::grammar! {
    #[tree(Kind)]
    parser Inline<'s>(log: &mut Vec<&'static str>) for Token<'s>;

    pub rule middle { Middle = "(" left:pair right:pair ")" }
    #[inline]
    rule pair { Pair = key:Name ":" value:atom }
    #[inline]
    rule atom { Atom = Number, Blank = () }

    pub rule empties { Empties = a:nothing b:nothing Name c:nested d:handed e:nothing }
    #[inline]
    rule nothing { Nothing = () }
    #[inline]
    rule nested { Nested = first:nothing second:nothing }
    rule handed { "<" nothing ">" }

    pub rule only { nested }

    pub rule listed { Listed = items:list0_trailing<pair, comma> }
    #[inline]
    rule comma { Separator = "," }

    pub rule optionals {
        Optionals = "(" a:"let"? b:"while"? c:"+"? d:"-"? (e:"*" nothing)? f:"="? g:comma? h:";"?
            i:"!"? j:"<"? k:">"? l:Text? m:pair? n:"{"? o:"}"? last:nothing ")"
    }

    pub rule acting {
        Acting = first:Name { log.push("first"); } second:logged saved:{ 1 } third:Number
            => log.push(["", "last"][saved + usize::from(third) * first.len() * second])
    }
    #[inline]
    rule logged -> usize { Logged = "!" { log.push("second"); } "!" => 0 }
}

#[test]
fn an_inline_node_may_stand_anywhere_in_its_host() {
    shows(
        checked!(Inline::middle(&mut Vec::new()), "(a:1 b:)"),
        "(Middle '(' left: (Pair key: 'a' ':' value: (Atom '1')) right: (Pair key: 'b' ':' value: (Blank)) ')')",
    );
    shows(
        checked!(Inline::listed(&mut Vec::new()), "a:,b:1,"),
        "(Listed items: (Pair key: 'a' ':' value: (Blank)) (Separator ',') \
         items: (Pair key: 'b' ':' value: (Atom '1')) (Separator ','))",
    );
}

#[test]
fn empty_inline_nodes_keep_their_order_and_labels() {
    shows(
        checked!(Inline::empties(&mut Vec::new()), "x <>"),
        "(Empties a: (Nothing) b: (Nothing) 'x' c: (Nested first: (Nothing) second: (Nothing)) \
         '<' d: (Nothing) '>' e: (Nothing))",
    );
    shows(
        checked!(Inline::only(&mut Vec::new()), ""),
        "(Nested first: (Nothing) second: (Nothing))",
    );
}

#[test]
fn a_long_run_of_optionals_keeps_its_labels() {
    let parts = [
        ("let", "a: 'let'"),
        ("while", "b: 'while'"),
        ("+", "c: '+'"),
        ("-", "d: '-'"),
        ("*", "e: '*' (Nothing)"),
        ("=", "f: '='"),
        (",", "g: (Separator ',')"),
        (";", "h: ';'"),
        ("!", "i: '!'"),
        ("<", "j: '<'"),
        (">", "k: '>'"),
        ("''", "l: ''''"),
        ("x:", "m: (Pair key: 'x' ':' value: (Blank))"),
        ("{", "n: '{'"),
        ("}", "o: '}'"),
    ];
    let mut random = Random::new(1);
    for _ in 0..200 {
        let chosen = parts.iter().filter(|_| random.one_in(2));
        let (text, shown): (String, String) =
            chosen.map(|it| (format!("{} ", it.0), format!("{} ", it.1))).unzip();
        let tree = checked!(Inline::optionals(&mut Vec::new()), &format!("({text})"));
        shows(tree, &format!("(Optionals '(' {shown}last: (Nothing) ')')"));
    }
}

#[test]
fn mid_rule_actions_give_nothing_and_do_not_run() {
    let mut log = Vec::new();
    let tree = checked!(Inline::acting(&mut log), "a !! 1");
    shows(tree, "(Acting first: 'a' second: (Logged '!' '!') third: '1')");
    assert!(log.is_empty());
    Inline::acting(&mut log).parse("a !! 1").unwrap();
    assert_eq!(log, ["first", "second", "last"]);
}

#[test]
fn damaged_text_keeps_its_inline_nodes() {
    for text in damaged("( a : 1 b : ) ") {
        let tree = checked!(Inline::middle(&mut Vec::new()), &text);
        let it: Middle = tree.root().cast().unwrap();
        assert!(it.left().value() < it.right().key(), "{text}");
    }
    for text in damaged("( let + * , ! x : 1 } ) ") {
        let tree = checked!(Inline::optionals(&mut Vec::new()), &text);
        assert!(tree.root().cast::<Optionals>().unwrap().last().span().is_empty(), "{text}");
    }
}
