use tablature_examples::arrows::translate;

use crate::LONG;

fn rust(expression: &str) -> String {
    translate(&format!("{expression};")).unwrap().trim_end_matches(";\n").to_owned()
}

#[test]
fn the_sample_is_translated() {
    assert_eq!(
        translate(include_str!("../../samples/sort.ts")).unwrap(),
        "sort::<Pair<Key, Value>>(pairs, |a, b| key(a) < key(b));\n\
         check(low < x, high > y);\n\
         fold(sizes, (0, 0), |sum: Size, next| sum + next);\n"
    );
}

#[test]
fn later_text_tells_a_call_from_comparisons() {
    assert_eq!(rust("a<b>c"), "a < b > c");
    assert_eq!(rust("a<b<c>>(d)"), "a::<b<c>>(d)");
    assert_eq!(rust("a<b<c>(d)"), "a < b::<c>(d)");
    assert_eq!(rust("a<b+1>(c)"), "a < b + 1 > (c)");
}

#[test]
fn the_call_wins_where_both_are_valid() {
    assert_eq!(rust("a < b > (c)"), "a::<b>(c)");
    assert_eq!(rust("f(a < b, c > (d))"), "f(a::<b, c>(d))");
    assert_eq!(rust("a < b > (c) => d"), "a < b > |c| d");
}

#[test]
fn later_text_tells_parameters_from_a_tuple() {
    assert_eq!(rust("(a, b)"), "(a, b)");
    assert_eq!(rust("(a, b) => (c) => (a, c)"), "|a, b| |c| (a, c)");
}

#[test]
fn an_error_is_where_the_last_reading_ends() {
    for (source, culprit) in [("(a, 1) => a;", "=>"), ("(a, b: T);", ";"), ("f<a, b> c;", "c")] {
        assert_eq!(&source[translate(source).unwrap_err().span()], culprit, "{source}");
    }
}

#[test]
fn a_fork_can_stay_open_for_long() {
    let names = vec!["a"; LONG].join(", ");
    assert_eq!(rust(&format!("({names}) => a")), format!("|{names}| a"));
    let chain = vec!["a"; LONG].join(" < ");
    assert_eq!(rust(&chain), chain);
}
