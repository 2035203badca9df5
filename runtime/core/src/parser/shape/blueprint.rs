//! What `grammar!` says of a grammar's trees.

/// Set in an operation's code if the rest is a kind of node. If not, that is a label, or 0 for a gap.
const NODE: u16 = 1 << 15;

/// A grammar that has a blueprint.
pub trait Drawn {
    const BLUEPRINT: &'static Blueprint<'static>;
    /// Whether the grammar is small enough to have a `specialize`.
    const IS_SPECIALIZED: bool = false;

    /// Runs the job for a production, with its number as a constant. `None` if there is no such.
    fn specialize<J: Specialized>(_production: usize, _job: J) -> Option<J::Output> {
        None
    }
}

/// Work that is compiled once for each production, so that what the tables say of it folds away.
pub trait Specialized {
    type Output;

    fn run<const PRODUCTION: usize>(self) -> Self::Output;
}

#[derive(Clone, Copy)]
pub struct Blueprint<'b> {
    /// The kinds below this are the lexer's.
    pub tokens: u16,
    /// By kind: a token's literal in quotes, or else the name.
    pub kinds: &'b [&'b str],
    /// Label 0 stands for none.
    pub labels: &'b [&'b str],
    /// For each production and one more, in 32 bits: where its operations start.
    pub starts: &'b [u8],
    /// Four 16-bit words each: a code, two places, and an index into `omitted`.
    pub operations: &'b [u8],
    /// Sets of kinds that a label passes over. The first is empty.
    pub omitted: &'b [&'b [u16]],
}

/// A production has a *place* for each of its symbols, and for each empty `#[inline]` node.
#[derive(Clone, Copy)]
pub enum Operation {
    /// Adds a place for such a node.
    Gap(usize),
    Label {
        places: [usize; 2],
        label: u16,
        omitted: usize,
    },
    Node {
        places: [usize; 2],
        kind: u16,
    },
}

impl<'b> Blueprint<'b> {
    /// That of a grammar that has compile errors, and so never runs.
    pub const EMPTY: Self =
        Self { tokens: 0, kinds: &[], labels: &[], starts: &[], operations: &[], omitted: &[] };

    /// Whether a production of `length` symbols makes no node, but perhaps one around them all.
    pub const fn is_simple(&self, production: usize, length: usize) -> bool {
        let (mut index, end) = (self.start(production), self.start(production + 1));
        while index < end {
            match self.operation(index) {
                Operation::Label { .. } => {}
                Operation::Node { places: [0, last], .. } if last == length && index + 1 == end => {
                }
                Operation::Node { .. } | Operation::Gap(_) => return false,
            }
            index += 1;
        }
        true
    }

    /// Gaps come first, and inner operations before outer ones.
    #[inline(always)]
    pub fn operations(&self, production: usize) -> impl Iterator<Item = Operation> {
        (self.start(production)..self.start(production + 1)).map(
            #[inline(always)]
            |index| self.operation(index),
        )
    }

    #[inline(always)]
    const fn start(&self, production: usize) -> usize {
        u32::from_le_bytes(self.starts.as_chunks().0[production]) as usize
    }

    #[inline(always)]
    const fn operation(&self, index: usize) -> Operation {
        let [a, b, c, d, e, f, g, h] = self.operations.as_chunks().0[index];
        let places = [u16::from_le_bytes([c, d]) as usize, u16::from_le_bytes([e, f]) as usize];
        match u16::from_le_bytes([a, b]) {
            code @ NODE.. => Operation::Node { places, kind: code - NODE },
            0 => Operation::Gap(places[0]),
            label => {
                Operation::Label { places, label, omitted: u16::from_le_bytes([g, h]) as usize }
            }
        }
    }
}
