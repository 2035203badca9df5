//! What holds for every tree. Each query is held to a plain search through `children`.

use std::fmt::Debug;

use tablature::tree::{Enter, Event, Language, Leave, Node, Tree, Trivia};
use tablature::{ParseError, Span};

/// `errors` are what `Parse::errors` gave for the same text. It takes quadratic time.
pub fn check<G: Language>(tree: &Tree<G>, errors: &[ParseError<G>]) {
    let describe = |errors: &[ParseError<G>]| -> Vec<_> {
        errors.iter().map(|it| (it.kind(), it.render("", tree.source()).to_string())).collect()
    };
    assert_eq!(describe(tree.errors()), describe(errors), "{}", context(tree));
    assert_eq!(tree.root().has_error(), !errors.is_empty(), "{}", context(tree));
    let is_flawed =
        tree.root().tokens().any(Node::is_missing) || tree.trivia().any(Trivia::is_skipped);
    assert!(!is_flawed || !errors.is_empty(), "{}", context(tree));
    is_lossless(tree);
    is_linked(tree);
    has_spans(tree);
    finds_places(tree);
    attaches_trivia(tree);
    let shown = tree.to_string().matches("(SKIPPED \"").count();
    assert_eq!(shown, tree.trivia().filter(|it| it.is_skipped()).count(), "{}", context(tree));
}

/// `given` is what the method for a label gave: a view, an option or an iterator.
pub fn check_method<G: Language>(node: Node<'_, G>, label: &str, given: &dyn Debug) {
    let labelled = Vec::from_iter(node.children().filter(|it| it.label() == Some(label)));
    let mut forms = vec![format!("{labelled:?}")];
    forms.extend((labelled.len() < 2).then(|| format!("{:?}", labelled.first())));
    forms.extend((labelled.len() == 1).then(|| format!("{:?}", labelled[0])));
    assert!(forms.contains(&format!("{given:?}")), "`{label}` gives {given:?} in {node:?}");
}

fn bytes<G: Language>(text: &G::Source) -> &[u8] {
    text.as_ref()
}

fn context<G: Language>(tree: &Tree<G>) -> String {
    format!("in {:?}:\n{tree:?}", String::from_utf8_lossy(bytes::<G>(tree.source())))
}

fn with_text<G: Language>(node: Node<'_, G>) -> Vec<Node<'_, G>> {
    node.tokens().filter(|it| !it.span().is_empty()).collect()
}

fn is_lossless<G: Language>(tree: &Tree<G>) {
    assert!(tree.trivia().all(|it| !it.span().is_empty()), "{}", context(tree));
    assert!(tree.trivia().is_sorted_by_key(Trivia::span), "{}", context(tree));
    let tokens = with_text(tree.root()).into_iter().map(|it| (it.span(), it.text()));
    let mut pieces: Vec<_> = tokens.chain(tree.trivia().map(|it| (it.span(), it.text()))).collect();
    pieces.sort_by_key(|it| it.0);
    let mut joined = Vec::<u8>::new();
    for (span, text) in pieces {
        assert_eq!(span.start, joined.len(), "{}", context(tree));
        joined.extend(bytes::<G>(text));
    }
    assert_eq!(joined, bytes::<G>(tree.source()), "{}", context(tree));
}

fn events<G: Language>(node: Node<'_, G>) -> Vec<Event<Node<'_, G>>> {
    [Enter(node)].into_iter().chain(node.children().flat_map(events)).chain([Leave(node)]).collect()
}

fn is_linked<G: Language>(tree: &Tree<G>) {
    let root = tree.root();
    assert!(!root.is_token() && root.label().is_none(), "{}", context(tree));
    assert_eq!([root.parent(), root.next_sibling(), root.previous_sibling()], [None; 3]);
    assert!(root.descendants().eq((0..tree.len()).map(|index| tree.node(index))));
    for node in root.descendants() {
        let (events, children) = (events(node), Vec::from_iter(node.children()));
        assert_eq!(Vec::from_iter(node.walk()), events, "{}", context(tree));
        let entered =
            events.iter().filter_map(|it| if let Enter(it) = *it { Some(it) } else { None });
        assert!(node.descendants().eq(entered), "{}", context(tree));
        for (place, child) in children.iter().enumerate() {
            assert!(child.ancestors().skip(1).eq(node.ancestors()), "{}", context(tree));
            assert_eq!(child.next_sibling(), children.get(place + 1).copied());
            assert_eq!(child.previous_sibling(), children[..place].last().copied());
            assert!(!child.has_error() || node.has_error(), "{}", context(tree));
        }
        let is_missing = node.tokens().count() > 0 && node.tokens().all(Node::is_missing);
        assert_eq!(node.is_missing(), is_missing, "{}", context(tree));
        assert!(!is_missing || (node.has_error() && node.span().is_empty()), "{}", context(tree));
    }
}

fn has_spans<G: Language>(tree: &Tree<G>) {
    assert!(tree.root().descendants().is_sorted_by_key(|it| it.span().start), "{}", context(tree));
    let mut end = 0;
    for node in tree.root().descendants() {
        let (span, tokens) = (node.span(), with_text(node));
        let expected = match tokens.first().zip(tokens.last()) {
            Some((first, last)) => Span::new(first.span().start, last.span().end),
            None => {
                let first = node.ancestors().find_map(|it| with_text(it).first().copied());
                let at = first.filter(|first| *first > node).map_or(end, |it| it.span().start);
                Span::new(at, at)
            }
        };
        assert_eq!(span, expected, "{node:?} {}", context(tree));
        assert!(node.parent().is_none_or(|it| holds(it.span(), span)), "{}", context(tree));
        end = if node.is_token() && !span.is_empty() { span.end } else { end };
    }
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn finds_places<G: Language>(tree: &Tree<G>) {
    let tokens = with_text(tree.root());
    for start in 0..bytes::<G>(tree.source()).len() + 2 {
        let before = tokens.iter().rfind(|it| it.span().start < start).copied();
        assert_eq!(tree.token_before(start), before, "{start} {}", context(tree));
        for span in [0, 1, 5].map(|length| Span::new(start, start + length)) {
            let fits = |it: &Node<'_, G>| !it.span().is_empty() && holds(it.span(), span);
            let descent =
                std::iter::successors(Some(tree.root()), |it| it.children().filter(fits).last());
            assert_eq!(Some(tree.covering(span)), descent.last(), "{span:?} {}", context(tree));
        }
    }
}

fn attaches_trivia<G: Language>(tree: &Tree<G>) {
    let (source, tokens) = (bytes::<G>(tree.source()), with_text(tree.root()));
    let mut end = 0;
    for (place, token) in tokens.iter().enumerate() {
        let (leading, trailing) =
            (token.leading().map(Trivia::span), token.trailing().map(Trivia::span));
        for span in leading.chain([token.span()]).chain(trailing) {
            assert!(span.start == end && !span.is_empty(), "{span:?} {}", context(tree));
            end = span.end;
        }
        if let Some(next) = tokens.get(place + 1) {
            let breaks = |span: Span| source[span].iter().any(|it| b"\r\n".contains(it));
            assert!(!source[token.span().end..end].contains(&b'\n'), "{}", context(tree));
            let is_cut = next.leading().next().is_none_or(|it| breaks(it.span()));
            assert!(is_cut || breaks(Span::new(end - 1, end)), "{}", context(tree));
        }
    }
    assert!(tokens.is_empty() || end == source.len(), "{}", context(tree));
    let stored = |it: &Trivia<'_, G>| it.kind().is_some() || it.is_skipped();
    let attached = tokens.iter().flat_map(|it| it.leading().chain(it.trailing())).filter(stored);
    assert!(tokens.is_empty() || attached.eq(tree.trivia().filter(stored)), "{}", context(tree));
    for node in tree.root().descendants() {
        let tokens = with_text(node);
        assert!(node.leading().eq(tokens.first().into_iter().flat_map(|it| it.leading())));
        assert!(node.trailing().eq(tokens.last().into_iter().flat_map(|it| it.trailing())));
    }
}
