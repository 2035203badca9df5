//! Nothing recurses, and nothing takes quadratic time.

use tablature::ErrorKind;

use crate::support::script::Script;

const LEVELS: usize = 100_000;

fn on_a_small_stack(text: String, errors: usize) {
    let work = move || {
        let tree = Script::file().max_depth(4 * LEVELS).tree(&text);
        assert_eq!(tree.errors().len(), errors);
        assert!(tree.errors().iter().all(|it| it.kind() == ErrorKind::Syntax));
        assert_eq!(tree.root().walk().count(), 2 * tree.len());
        assert!(
            tree.root().tokens().step_by(LEVELS / 2).any(|it| it.ancestors().count() > LEVELS / 2)
        );
        assert!(
            tree.root().descendants().filter(|it| it.is_missing()).count() <= errors * (LEVELS + 3)
        );
        assert!(format!("{tree}").len() < format!("{:?}", tree.clone()).len());
        assert!(format!("{tree:#}").len() < 200 * tree.len());
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn nested_brackets() {
    on_a_small_stack(format!("let a = {}1{};", "(".repeat(LEVELS), ")".repeat(LEVELS)), 0);
}

#[test]
fn brackets_that_are_never_closed() {
    on_a_small_stack(format!("let a = {}", "(".repeat(LEVELS)), 1);
}

#[test]
fn a_chain_of_operators() {
    on_a_small_stack(format!("let a = 1{};", "+1".repeat(LEVELS)), 0);
}
