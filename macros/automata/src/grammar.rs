//! A plain context-free grammar: numbered symbols, with no names, actions or shorthand.

crate::id!(
    /// A token, the end of input, or `error`.
    pub TerminalId
);
crate::id!(
    /// A rule.
    pub NonterminalId
);
crate::id!(
    /// One form of one alternative. Lower IDs stand earlier in the source.
    pub ProductionId
);
crate::id!(
    /// A line of the precedence declaration. Higher IDs bind tighter.
    pub LevelId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }
}

/// What happens when a token meets a production of its own level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// The token is a syntax error there.
    Nonassoc,
    /// The conflict stays.
    Unspecified,
}

/// `#[prefer]`: settles conflicts of one production that precedence leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preference {
    /// Whether reducing the production wins.
    pub reduce: bool,
    /// The one lookahead that it is limited to.
    pub on: Option<TerminalId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// Final: the default from the last token is already applied.
    pub level: Option<LevelId>,
    pub preferences: Vec<Preference>,
}

impl Production {
    /// The position of the preference that applies before `terminal`. One with `on` comes first.
    pub fn preference_on(&self, terminal: TerminalId) -> Option<usize> {
        let limited_to = |on| self.preferences.iter().position(|preference| preference.on == on);
        limited_to(Some(terminal)).or_else(|| limited_to(None))
    }
}

/// Every nonterminal derives some text and can be reached from a start. Terminals may be unused.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The level of each terminal, and so their number.
    pub terminal_levels: Vec<Option<LevelId>>,
    /// The end of input, which no production holds.
    pub end: TerminalId,
    /// The `error` symbol, if a production holds it.
    pub error: Option<TerminalId>,
    pub nonterminal_count: usize,
    pub productions: Vec<Production>,
    /// The associativity of each level.
    pub levels: Vec<Associativity>,
    /// The entry points. The augmenting productions `start end` are left implicit.
    pub starts: Vec<NonterminalId>,
}

impl Grammar {
    pub fn terminal_count(&self) -> usize {
        self.terminal_levels.len()
    }

    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    /// The productions of each nonterminal, in order.
    pub fn productions_by_lhs(&self) -> Vec<Vec<ProductionId>> {
        let mut by_lhs = vec![Vec::new(); self.nonterminal_count];
        for (index, production) in self.productions.iter().enumerate() {
            by_lhs[production.lhs.index()].push(ProductionId::new(index));
        }
        by_lhs
    }
}

impl From<NonterminalId> for Symbol {
    fn from(nonterminal: NonterminalId) -> Self {
        Self::Nonterminal(nonterminal)
    }
}
