use std::cell::RefCell;

use tablature::grammar;

use crate::support::Token;

type Lists = (Vec<i64>, Vec<i64>, Vec<i64>, Vec<i64>);

grammar! {
    pub parser Short<'s> for Token<'s>;

    precedence {
        left "+" "-";
        left "*";
        right "if" "else";
    }

    pub rule optional -> (Option<i64>, bool, Option<(&'s str, i64)>) {
        number:Number? bang:"!"? pair:(Name "=" Number)? ";"? => (number, bang, pair),
    }
    pub rule repeated -> (Vec<i64>, usize, usize) {
        numbers:Number* bangs:"!"+ pairs:("+" "-")* "*"* => (numbers, bangs, pairs),
    }
    pub rule lists -> Lists {
        list0<Number, ","> ";" list1<Number, ","> ";" list0_trailing<Number, ","> ";" list1_trailing<Number, ",">,
    }
    pub rule nested -> Vec<Vec<Option<i64>>> { list1<("(" list1<("!" Number?), ("," | ";")> ")"), "+"> }
    pub rule shared -> usize {
        "(" Name* ";" => 0,
        "(" names:Name* ")" => names.len(),
    }
    pub rule tuple -> (i64, &'s str) { unit Number ":" Name () }
    rule unit { Name Number }
    pub rule pattern -> i64 { (mut n, name):tuple nothing:";" _:Number => { let () = nothing; n += name.len() as i64; n } }

    pub rule late_choice -> u8 {
        "!"? Name ";" => 1,
        "+"? Name ":" => 2,
    }

    pub rule many -> Vec<Option<i64>> {
        a:("+" Number)? b:("-" Number)? c:("*" Number)? d:("(" Number)? e:(")" Number)? f:("{" Number)?
        g:("}" Number)? h:("," Number)? i:(";" Number)? j:(":" Number)? k:("=" Number)? l:("!" "+" Number)?
        m:("!" "-" Number)? n:("!" "*" Number)? o:("!" "(" Number)? p:("!" ")" Number)? q:("!" "{" Number)?
        r:("!" "}" Number)? s:("!" "," Number)? t:("!" ";" Number)?
            => vec![a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t],
    }

    pub rule expr -> String {
        l:expr op:operator r:expr => format!("({l} {op} {r})"),
        "if" l:expr r:("else" expr)? => format!("(if {l} {r:?})"),
        name:Name => name.into(),
    }
    #[inline]
    #[name("an operator")]
    rule operator -> char { "+" => '+', "-" => '-', "*" => '*' }
}

#[test]
fn optionals_give_options_or_flags() {
    assert_eq!(Short::optional().parse(""), Ok((None, false, None)));
    assert_eq!(Short::optional().parse("1 ! a = 2;"), Ok((Some(1), true, Some(("a", 2)))));
}

#[test]
fn repeats_give_vectors_or_counts() {
    assert_eq!(Short::repeated().parse("!"), Ok((vec![], 1, 0)));
    assert_eq!(Short::repeated().parse("1 2 !!! +- +- **"), Ok((vec![1, 2], 3, 2)));
    assert!(Short::repeated().parse("1").is_err());
}

#[test]
fn the_list_forms_differ_in_emptiness_and_trailing() {
    assert_eq!(Short::lists().parse("; 1; ; 2,"), Ok((vec![], vec![1], vec![], vec![2])));
    assert_eq!(
        Short::lists().parse("1,2; 3,4; 5,6,; 7,8"),
        Ok((vec![1, 2], vec![3, 4], vec![5, 6], vec![7, 8]))
    );
    for text in ["1,; 1; ; 1", "; ; ; 1", "; 1,; ; 1", "; 1; ,; 1", "; 1; ; "] {
        assert!(Short::lists().parse(text).is_err(), "{text}");
    }
    assert_eq!(
        Short::nested().parse("(!1, !; !3) + (!)"),
        Ok(vec![vec![Some(1), None, Some(3)], vec![None]])
    );
}

#[test]
fn bound_and_unbound_repeats_share_a_rule() {
    assert_eq!((Short::shared().parse("(a b;"), Short::shared().parse("(a b)")), (Ok(0), Ok(2)));
}

#[test]
fn default_actions_and_patterns() {
    assert_eq!(Short::tuple().parse("x 0 1: a"), Ok((1, "a")));
    assert_eq!(Short::pattern().parse("x 0 1: abc; 9"), Ok(4));
}

#[test]
fn optionals_add_no_conflict() {
    assert_eq!(
        ["a;", "!a;", "a:", "+a:"].map(|text| Short::late_choice().parse(text).unwrap()),
        [1, 1, 2, 2]
    );
}

#[test]
fn twenty_optionals_keep_their_places() {
    let markers = [
        "+", "-", "*", "(", ")", "{", "}", ",", ";", ":", "=", "!+", "!-", "!*", "!(", "!)", "!{",
        "!}", "!,", "!;",
    ];
    let mut random = tablature_tests::random::Random::new(1);
    for _ in 0..200 {
        let values: Vec<_> = (0..20).map(|index| random.one_in(2).then_some(index)).collect();
        let text: String = values
            .iter()
            .flatten()
            .map(|&index| format!("{}{index}", markers[index as usize]))
            .collect();
        assert_eq!(Short::many().parse(&text), Ok(values));
    }
}

#[test]
fn each_form_has_the_level_of_its_last_token() {
    assert_eq!(Short::expr().parse("a - b * c + d").unwrap(), "((a - (b * c)) + d)");
    assert_eq!(Short::expr().parse("if if a else b").unwrap(), r#"(if (if a Some("b")) None)"#);
}

#[test]
fn an_inline_rule_may_have_a_name() {
    assert_eq!(
        Short::expr().parse("a b").unwrap_err().to_string(),
        "expected an operator or end of input, found Name"
    );
}

grammar! {
    pub parser Order<'s>(log: &RefCell<String>) for Token<'s>;

    pub rule all { first? early (first late)* first? => log.borrow_mut().push('H') }
    #[inline] rule first { name:Name => log.borrow_mut().push_str(name) }
    rule early { "!" => log.borrow_mut().push('E') }
    rule late { ";" => log.borrow_mut().push('L') }
}

#[test]
fn inline_actions_run_just_before_their_host() {
    let log = RefCell::new(String::new());
    Order::all(&log).parse("a ! b ; c").unwrap();
    assert_eq!(*log.borrow(), "ELbacH");
}

#[test]
fn an_underscore_keeps_a_value_out_of_the_default() {
    grammar! {
        parser Last for Token;
        pub rule value -> i64 { _:Name+ "=" _:Number Number }
    }
    assert_eq!(Last::value().parse("a b = 1 2"), Ok(2));
}
