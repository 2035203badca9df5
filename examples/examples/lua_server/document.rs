//! An open file: its tree, and its offsets as the protocol's positions.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, Uri};
use tablature::tree::Tree;
use tablature::{Lines, Span};
use tablature_examples::lua::tree::LuaTree;

/// The most levels in an answer. JSON is written and read by recursion, so deeper ones are left out.
pub const DEEPEST: usize = 50;

pub struct Document {
    pub uri: Uri,
    pub tree: Tree<LuaTree>,
    lines: Lines,
}

impl Document {
    pub fn new(uri: Uri, text: &[u8]) -> Self {
        Self { uri, tree: LuaTree::chunk().tree(text), lines: Lines::new(text) }
    }

    /// Each change speaks of the text that those before it have left.
    pub fn changed(&self, changes: &[TextDocumentContentChangeEvent]) -> Self {
        let mut text = self.tree.source().to_vec();
        for change in changes {
            let whole = Span::new(0, text.len());
            let old = change.range.map_or(whole, |range| span(&Lines::new(&text), range));
            text.splice(old.start..old.end, change.text.bytes());
        }
        Self::new(self.uri.clone(), &text)
    }

    pub fn position(&self, offset: usize) -> Position {
        let (line, character) = self.lines.utf16(offset);
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn span(&self, range: Range) -> Span {
        span(&self.lines, range)
    }
}

/// A range that is given backwards is turned round.
fn span(lines: &Lines, Range { start, end }: Range) -> Span {
    let [start, end] =
        [start, end].map(|it| lines.offset_of_utf16(it.line as usize, it.character as usize));
    Span::new(start.min(end), start.max(end))
}
