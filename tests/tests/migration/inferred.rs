//! `_` in the types of private rules.

use tablature::{grammar, lexer};

#[lexer]
#[skip(r"\s+")]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[token(";")]
    Semi,
    #[token("=")]
    Equals,
    #[regex("[0-9]+")]
    Number(i64),
    #[regex("[a-z]+")]
    Name(&'s str),
}

grammar! {
    pub parser Apart<'s> for Token<'s>;

    pub rule lists -> (Vec<&'s str>, Vec<i64>) { names "=" numbers }
    rule names -> Vec<_> { Name+ }
    rule numbers -> Vec<_> { Number+ }

    pub rule options -> (Option<&'s str>, Option<i64>, Vec<&'s str>, Vec<i64>) {
        name? "=" number? "=" name* "=" number*
    }
    rule name -> _ { Name }
    rule number -> _ { Number }

    pub rule templates -> (Vec<&'s str>, Vec<i64>, (&'s str, usize), (i64, usize)) {
        comma<name> ";" comma<number> ";" counted<Name> counted<Number>
    }
    rule comma<T> -> Vec<T> { mut items:(T ",")* last:T? => { items.extend(last); items } }
    rule counted<T> -> (_, _) { item:T count:"+"* => (item, count) }

    pub rule inlined -> (Vec<usize>, Vec<i64>) { length+ "=" double+ }
    #[inline]
    rule length -> _ { name:Name => name.len() }
    #[inline]
    rule double -> _ { number:Number => number * 2 }
}

#[test]
fn each_is_inferred_on_its_own() {
    assert_eq!(Apart::lists().parse("a b = 1"), Ok((vec!["a", "b"], vec![1])));
    assert_eq!(Apart::options().parse("a = = = 1 2"), Ok((Some("a"), None, vec![], vec![1, 2])));
    let parsed = Apart::templates().parse("a, b; 1,; c++ 2");
    assert_eq!(parsed, Ok((vec!["a", "b"], vec![1], ("c", 2), (2, 0))));
    assert_eq!(Apart::inlined().parse("ab c = 4"), Ok((vec![2, 1], vec![8])));
}

// Each rule is used above the one that gives its type.
grammar! {
    pub parser Ordered<'s> for Token<'s>;

    flags Short;

    pub rule total -> usize {
        all:entries ";" saved:{ all.len() } last:maybe rest:tail => {
            all.iter().map(|it| it.len()).sum::<usize>() + saved + last.map_or(0, |it| it.len()) + rest
        }
    }
    rule entries -> _ {
        mut all:entries "," entry:entry[+Short] => { all.push(entry.to_uppercase()); all }
        entry:entry => vec![entry.to_uppercase()],
    }
    rule maybe -> _ { () => None, entry:entry => Some(entry) }
    rule entry -> _ { pair:pair => pair.0.repeat(pair.1.unsigned_abs() as usize), #[when(not(Short))] "+" => String::new() }
    #[inline]
    rule tail -> usize { "=" pairs:(pair ",")* last:pair? => pairs.iter().chain(&last).map(|it| it.0.len()).sum() }
    rule pair -> _ { Name Number }
}

#[test]
fn a_type_is_known_wherever_its_rule_stands() {
    assert_eq!(Ordered::total().parse("ab 2, c 3; d 1 = xy 0, z 0"), Ok(7 + 2 + 1 + 3));
    assert_eq!(Ordered::total().parse("+; ="), Ok(1));
}
