use crate::support::script::Script;
use crate::support::shows;

#[test]
fn the_alternate_form_is_indented() {
    let expected = "\
(File
  stats: (Binding
    'let'
    name: 'a'
    '='
    (SKIPPED '$')
    value: (Atom
      value: '1')
    (MISSING ';')))";
    shows(format!("{:#}", Script::file().tree("let a = $ 1")), expected);
}

#[test]
fn debug_adds_spans() {
    shows(
        format!("{:?}", Script::file().tree("let a = $ 1")),
        "(File@0..11 stats: (Binding@0..11 'let'@0..3 name: 'a'@4..5 '='@6..7 (SKIPPED '$')@8..9 \
         value: (Atom@10..11 value: '1'@10..11) (MISSING ';')@11..11))",
    );
}

#[test]
fn a_node_shows_only_what_lies_in_it() {
    let tree = Script::file().tree("$ let a = 1 $ + 2 $; $");
    let sum = tree.covering(10..17);
    shows(sum, "(Binary left: (Atom value: '1') (SKIPPED '$') op: '+' right: (Atom value: '2'))");
    shows(tree.covering(2..5), "'let'");
    let whole = tree.to_string();
    assert!(
        whole.starts_with(r#"(File (SKIPPED "$") stats:"#)
            && whole.ends_with(r#"";") (SKIPPED "$"))"#),
        "{whole}"
    );
}

#[test]
fn text_is_escaped_as_in_rust() {
    let tree = Script::file().tree("let a = 'é\"\\\t\x1b';");
    assert_eq!(tree.covering(8..9).to_string(), r#""'é\"\\\t\u{1b}'""#);
}
