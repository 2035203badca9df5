//! What `grammar!` says of a grammar's trees.

/// Set in an operation's code if the rest is a kind of node. If not, that is a label, or 0 for a gap.
const NODE: u16 = 1 << 15;

/// A grammar that has a blueprint.
pub trait Drawn {
    const BLUEPRINT: &'static Blueprint<'static>;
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

    /// Gaps come first, and inner operations before outer ones.
    #[inline(always)]
    pub fn operations(&self, production: usize) -> impl Iterator<Item = Operation> + use<'b> {
        let start = |it: usize| u32::from_le_bytes(self.starts.as_chunks().0[it]) as usize;
        let operations =
            &self.operations.as_chunks::<8>().0[start(production)..start(production + 1)];
        operations.iter().map(
            #[inline(always)]
            |bytes| {
                let word = |it: usize| u16::from_le_bytes([bytes[2 * it], bytes[2 * it + 1]]);
                let places = [word(1).into(), word(2).into()];
                match word(0) {
                    code @ NODE.. => Operation::Node { places, kind: code - NODE },
                    0 => Operation::Gap(places[0]),
                    label => Operation::Label { places, label, omitted: word(3).into() },
                }
            },
        )
    }
}
