use std::collections::BTreeMap;

use tablature::grammar;

use crate::support::Token;

grammar! {
    pub parser Templates<'s> for Token<'s>;

    pub rule map -> BTreeMap<&'s str, Vec<i64>> {
        pairs:braced<list0<pair<Name, braced<Number*>>, ",">> => pairs.into_iter().collect(),
    }
    pub rule defaults -> (i64, &'s str, ()) { or_default<Number> ";" or_default<Name> ";" or_default<"!"> }
    pub rule chain -> Vec<(i64, &'s str)> { reversed<(Number Name)> }
    pub rule tight -> Option<Vec<i64>> { braced<braced<Number+>>? }

    rule pair<K, V> -> (K, V) { K ":" V }
    #[inline]
    rule braced<X> -> X { "{" X "}" }
    rule or_default<X> -> X { X, () => X::default() }
    rule reversed<X> -> Vec<X> {
        () => Vec::<X>::new(),
        first:X mut rest:reversed<X> => { rest.push(first); rest }
    }

    pub rule statement { "let" Name "=" value ";", value ";" }
    #[name("a value")]
    rule value { Number, Name, "(" value ")", "-" value }
    pub rule anything { "+", "-", "*", "(", "{", ",", ";", ":", "=", "!", "if", "else", Name ")", ")" }
}

#[test]
fn parameters_stand_for_symbols_and_their_types() {
    assert_eq!(
        Templates::map().parse("{a: {1 2}, b: {}}"),
        Ok(BTreeMap::from([("a", vec![1, 2]), ("b", vec![])]))
    );
    assert_eq!(Templates::defaults().parse("; x; !"), Ok((0, "x", ())));
    assert_eq!(Templates::chain().parse("1 a 2 b"), Ok(vec![(2, "b"), (1, "a")]));
    assert_eq!(Templates::tight().parse("{{1}}"), Ok(Some(vec![1])));
}

#[test]
fn a_named_rule_stands_in_for_its_first_tokens() {
    let message = |text| Templates::statement().parse(text).unwrap_err().to_string();
    assert_eq!(message("let a = ;"), "expected a value, found `;`");
    assert_eq!(message(";"), "expected a value or `let`, found `;`");
    assert_eq!(message("let ;"), "expected Name, found `;`");
    assert_eq!(Templates::statement().parse("let a = ;").unwrap_err().expected().len(), 4);
}

#[test]
fn a_long_list_is_cut_and_keeps_its_closers() {
    let message = Templates::anything().parse("1").unwrap_err().to_string();
    assert_eq!(message, "expected `)`, `,`, `;`, `+`, `-`, `*`, `(` or 7 more, found Number");
}

#[test]
fn a_binding_hides_a_parameter_of_its_name() {
    grammar! {
        parser Twice for Token;
        pub rule numbers -> [i64; 2] { twice<Number> }
        rule twice<item> -> [item; 2] { item:item => [item, item] }
    }
    assert_eq!(Twice::numbers().parse("7"), Ok([7, 7]));
}

#[test]
fn a_parameter_replaces_only_types_in_an_action() {
    #[derive(Debug, PartialEq)]
    struct Entry<K, V> {
        key: K,
        value: V,
    }
    grammar! {
        parser Uses<'s> for Token<'s>;
        pub rule entry -> Entry<&'s str, i64> { fields<Name, Number> }
        pub rule sum -> i64 { total<Number> }
        pub rule bits -> Vec<u32> { width<Number> }
        pub rule each -> Box<dyn Iterator<Item = i64>> { boxed<Number> }

        rule fields<key, value> -> Entry<key, value> {
            k:key ":" v:value => { let value: value = v; Entry::<key, value> { key: k, value } }
        }
        rule total<item> -> item {
            items:item+ => items.into_iter().fold(item::default(), |sum, item| sum + item as item)
        }
        rule width<T> -> Vec<u32> { T => (62..T::BITS).collect() }
        rule boxed<Item> -> Box<dyn Iterator<Item = Item>> { all:Item* => Box::new(all.into_iter()) }
    }
    assert_eq!(Uses::entry().parse("a: 1"), Ok(Entry { key: "a", value: 1 }));
    assert_eq!(Uses::sum().parse("1 2 3"), Ok(6));
    assert_eq!(Uses::bits().parse("0"), Ok(vec![62, 63]));
    assert_eq!(Uses::each().parse("4 5").unwrap().collect::<Vec<_>>(), [4, 5]);
}

#[test]
fn a_parameter_in_the_type_has_a_value_whatever_its_symbol() {
    grammar! {
        parser Pairs for Token;
        pub rule half -> (i64, ()) { pair<Number, "+"?> }
        pub rule neither -> ((), ()) { pair<"!", plain> }
        pub rule first -> i64 { ended<Number, ";"> }
        rule plain { "-" }
        rule pair<K, V> -> (K, V) { K ":" V }
        rule ended<X, End> -> X { X End }
    }
    assert_eq!(Pairs::half().parse("1: +"), Ok((1, ())));
    assert_eq!(Pairs::neither().parse("!: -"), Ok(((), ())));
    assert_eq!(Pairs::first().parse("2;"), Ok(2));
}
