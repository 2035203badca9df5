use tablature::tree::{Enter, Leave, Node, Tree};

use crate::support::script::{Call, Kind, Script};
use crate::support::texts;

const TEXT: &str = "let a = f(1, g()) + 2;";

#[test]
fn a_node_knows_its_relatives() {
    let tree = checked!(Script::file(), TEXT);
    let one = tree.covering(10..11);
    assert_eq!(
        (one.kind(), one.label(), one.text(), one.is_token()),
        (Kind::Number, Some("value"), "1", true)
    );
    let kinds = [Kind::Number, Kind::Atom, Kind::Call, Kind::Binary, Kind::Binding, Kind::File];
    assert_eq!(Vec::from_iter(one.ancestors().map(Node::kind)), kinds);
    let atom = one.parent().unwrap();
    assert_eq!(
        texts([atom.previous_sibling(), atom.next_sibling()].into_iter().flatten()),
        ["(", ","]
    );
    let call = atom.parent().unwrap();
    assert_eq!(texts(call.children()), ["f", "(", "1", ",", "g()", ")"]);
    assert_eq!(texts(call.tokens()).concat(), "f(1,g())");
    assert_eq!((call.descendants().next(), call.tree().source()), (Some(call), TEXT));
}

#[test]
fn a_linter_is_a_filter() {
    let tree = Script::file().tree(TEXT);
    let calls = tree.root().descendants().filter_map(Node::cast::<Call>);
    assert_eq!(texts(calls.map(Call::function)), ["f", "g"]);
}

#[test]
fn a_place_gives_its_node() {
    let tree = Script::file().tree(TEXT);
    let covering = [9..9, 12..13, 10..16, 3..4, 40..50].map(|span| tree.covering(span).kind());
    assert_eq!(covering, [Kind::Open, Kind::Call, Kind::Call, Kind::Binding, Kind::File]);
    let before = [0, 1, 4, 5, usize::MAX].map(|offset| tree.token_before(offset).map(Node::text));
    assert_eq!(before, [None, Some("let"), Some("let"), Some("a"), Some(";")]);
}

#[test]
fn a_walk_can_skip_children() {
    let tree = Script::file().tree(TEXT);
    let (mut walk, mut left) = (tree.covering(8..21).walk(), Vec::new());
    while let Some(event) = walk.next() {
        match event {
            Enter(node) if node.kind() != Kind::Call => continue,
            Enter(_) => {}
            Leave(node) => left.push(node.text()),
        }
        walk.skip_children();
    }
    assert_eq!(left, ["f(1, g())", "+", "2", "2", "f(1, g()) + 2"]);
    assert_eq!(walk.next(), None);
}

#[test]
fn a_tree_outlives_its_text_and_crosses_threads() {
    fn keep<T: 'static + Send + Sync + Clone>(value: &T) -> T {
        value.clone()
    }
    let tree: Tree<Script> = Script::file().tree(&String::from("let a = ;"));
    let (copy, index) = (keep(&tree), tree.covering(4..5).index());
    assert_ne!(copy.node(index), tree.node(index));
    let seen =
        std::thread::spawn(move || (copy.node(index).text().to_owned(), copy.errors().len()));
    assert_eq!(seen.join().unwrap(), ("a".to_owned(), 1));
}

#[test]
#[should_panic(expected = "the tree has 1 nodes, so none is number 1")]
fn an_index_past_the_end_panics() {
    Script::file().tree("").node(1);
}
