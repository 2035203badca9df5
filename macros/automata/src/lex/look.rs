//! Anchors. Each depends only on what kind of symbol stands on either side of a position.
//!
//! The runtime numbers [`Behind`] and [`Ahead`] in the same order.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    /// Under `(?R)`, where a lone carriage return ends a line too.
    AnyLineStart,
    AnyLineEnd,
    /// Holds where `allowed[word behind][word ahead]` does.
    Word {
        allowed: [[bool; 2]; 2],
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Behind {
    Start,
    LineFeed,
    Return,
    Word,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ahead {
    End,
    LineFeed,
    ReturnAndLineFeed,
    Word,
    Other,
    /// With no line feed after it.
    Return,
}

impl Behind {
    pub const ALL: [Self; 5] = [Self::Start, Self::LineFeed, Self::Return, Self::Word, Self::Other];
}

impl Ahead {
    pub const ALL: [Self; 6] =
        [Self::End, Self::LineFeed, Self::ReturnAndLineFeed, Self::Word, Self::Other, Self::Return];

    /// The bits of them all.
    pub const ANY: u8 = 0b111111;

    pub fn bit(self) -> u8 {
        1 << self as u8
    }
}

impl Look {
    pub(super) fn holds(self, behind: Behind, ahead: Ahead) -> bool {
        match self {
            Self::TextStart => behind == Behind::Start,
            Self::TextEnd => ahead == Ahead::End,
            Self::LineStart => matches!(behind, Behind::Start | Behind::LineFeed),
            Self::LineEnd => match ahead {
                Ahead::End | Ahead::ReturnAndLineFeed => true,
                Ahead::LineFeed => behind != Behind::Return,
                Ahead::Word | Ahead::Other | Ahead::Return => false,
            },
            Self::AnyLineStart if behind == Behind::Return => ahead != Ahead::LineFeed,
            Self::AnyLineStart => Self::LineStart.holds(behind, ahead),
            Self::AnyLineEnd => ahead == Ahead::Return || Self::LineEnd.holds(behind, ahead),
            Self::Word { allowed } => {
                allowed[usize::from(behind == Behind::Word)][usize::from(ahead == Ahead::Word)]
            }
        }
    }
}

impl std::fmt::Display for Look {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::TextStart => r"\A",
            Self::TextEnd => r"\z",
            Self::LineStart => "^",
            Self::LineEnd => "$",
            Self::AnyLineStart => "(?R:^)",
            Self::AnyLineEnd => "(?R:$)",
            Self::Word { allowed: [[false, true], [true, false]] } => r"\b",
            Self::Word { allowed: [[true, false], [false, true]] } => r"\B",
            Self::Word { allowed: [[false, true], _] } => r"\b{start}",
            Self::Word { allowed: [[false, false], _] } => r"\b{end}",
            Self::Word { allowed: [[true, true], _] } => r"\b{start-half}",
            Self::Word { .. } => r"\b{end-half}",
        })
    }
}
