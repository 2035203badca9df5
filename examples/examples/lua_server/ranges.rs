//! What can be folded, and how a selection grows.

use lsp_types::{FoldingRange, FoldingRangeKind, Position, Range, SelectionRange};
use tablature::Span;
use tablature::tree::Node;
use tablature_examples::lua::tree::{Kind, LuaTree};

use crate::document::{DEEPEST, Document};

pub fn folds(document: &Document) -> Vec<FoldingRange> {
    let code = document.tree.root().descendants().filter_map(|node| code_fold(document, node));
    let mut folds: Vec<_> = code.chain(comment_folds(document)).collect();
    folds.retain(|it| it.start_line < it.end_line);
    folds.sort_by_key(|it| (it.start_line, std::cmp::Reverse(it.end_line)));
    folds.dedup();
    folds
}

/// From the line of an opener to that before its closer, which stays in sight.
fn code_fold(document: &Document, node: Node<LuaTree>) -> Option<FoldingRange> {
    let (opener, closer) = match node.kind() {
        // A block is empty or starts with a statement, so its opener and closer lie outside it.
        Kind::Block => {
            let mut around = node.ancestors().take(2);
            (node.previous_sibling()?, around.find_map(Node::next_sibling)?)
        }
        Kind::Table | Kind::Arguments => (node.children().next()?, node.children().last()?),
        Kind::String => return Some(fold(document.range(node.span()), None)),
        _ => return None,
    };
    if !opener.is_token() || opener == closer {
        return None;
    }
    let mut range = document.range(Span::new(opener.span().start, closer.span().start));
    range.end.line = range.end.line.saturating_sub(u32::from(!closer.is_missing()));
    Some(fold(range, None))
}

/// Comments on lines that follow each other, with no token between them, are one fold.
fn comment_folds(document: &Document) -> impl Iterator<Item = FoldingRange> {
    let (tree, mut runs) = (&document.tree, Vec::<(_, Range)>::new());
    for comment in tree.trivia().filter(|it| it.kind() == Some(Kind::Comment)) {
        let (token, range) =
            (tree.token_before(comment.span().start), document.range(comment.span()));
        let trails =
            token.is_some_and(|it| document.position(it.span().end).line == range.start.line);
        match runs.last_mut() {
            _ if trails && range.start.line == range.end.line => {}
            Some((same, run)) if *same == token && range.start.line <= run.end.line + 1 => {
                run.end = range.end
            }
            _ => runs.push((token, range)),
        }
    }
    runs.into_iter().map(|(_, run)| fold(run, Some(FoldingRangeKind::Comment)))
}

fn fold(Range { start, end }: Range, kind: Option<FoldingRangeKind>) -> FoldingRange {
    FoldingRange { start_line: start.line, end_line: end.line, kind, ..FoldingRange::default() }
}

/// The node at a position, in ever larger ones, and last in the whole text.
pub fn selection(document: &Document, position: Position) -> SelectionRange {
    let (tree, at) = (&document.tree, document.span(Range::new(position, position)));
    let whole = Span::new(0, tree.source().len());
    // Before the first token or after the last, not even the root holds the position.
    let holds = |it: &Span| it.start <= at.start && at.end <= it.end && *it != whole;
    let mut spans: Vec<_> = tree.covering(at).ancestors().map(Node::span).filter(holds).collect();
    spans.dedup();
    let outermost = SelectionRange { range: document.range(whole), parent: None };
    spans.truncate(DEEPEST);
    spans.into_iter().rfold(outermost, |parent, span| SelectionRange {
        range: document.range(span),
        parent: Some(Box::new(parent)),
    })
}
