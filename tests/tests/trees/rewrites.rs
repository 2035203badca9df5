use std::ops::Range;

use tablature::tree::Node;

use crate::support::script::{Call, Script};

fn rewritten(edits: &[(Range<usize>, &str)]) -> Result<String, String> {
    let edits = edits.iter().map(|(range, text)| (range.clone().into(), text));
    let result = Script::file().tree("let é = 1;").rewrite(edits);
    result.map_err(|overlap| Box::<dyn std::error::Error>::from(overlap).to_string())
}

#[test]
fn a_rename_keeps_all_else() {
    let tree = Script::file().tree("let a = f( f() ) # f\n;");
    let calls = tree.root().descendants().filter_map(Node::cast::<Call>);
    let text = tree.rewrite(calls.map(|it| (it.function().span(), it.function().text().repeat(2))));
    assert_eq!(text.unwrap(), "let a = ff( ff() ) # f\n;");
}

#[test]
fn edits_come_in_any_order_and_insertions_keep_theirs() {
    assert_eq!(rewritten(&[]).unwrap(), "let é = 1;");
    let edits = [(11..11, "!"), (9..10, "2"), (9..9, "b"), (10..10, ")"), (9..9, "("), (0..4, "")];
    assert_eq!(rewritten(&edits).unwrap(), "é = b(2);!");
}

#[test]
fn overlaps_and_spans_outside_the_text_are_errors() {
    assert_eq!(
        rewritten(&[(2..4, ""), (0..3, "")]).unwrap_err(),
        "the edit of 2..4 overlaps that of 0..3"
    );
    assert_eq!(
        rewritten(&[(0..3, ""), (1..1, "")]).unwrap_err(),
        "the edit of 1..1 overlaps that of 0..3"
    );
    for (start, end) in [(4, 5), (5, 6), (11, 12), (3, 2), (usize::MAX, usize::MAX)] {
        let expected = format!("the edit of {start}..{end} is not a range of the source");
        assert_eq!(rewritten(&[(start..end, "")]), Err(expected));
    }
}
