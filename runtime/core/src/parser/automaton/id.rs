//! The numbers in the tables, each kind with a type of its own. All fit in 16 bits.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0
            }
        }
    )*};
}

ids! {
    /// Numbered from the tables' `first_state`.
    State;
    /// One of the lexer's kinds, the end of input, or `error`.
    Terminal;
    Nonterminal;
    /// What a state does with a terminal: an operation or, from `first_state` up, a shift.
    Entry;
}

impl Entry {
    pub const ERROR: Self = Self(0);
    pub const ACCEPT: Self = Self(1);

    #[inline(always)]
    pub const fn of_production(production: usize) -> Self {
        Self(production + 2)
    }

    /// The number of the production, if this is a reduction. Guards and conversions come after those.
    #[inline(always)]
    pub const fn production(self) -> usize {
        self.index().wrapping_sub(2)
    }
}
