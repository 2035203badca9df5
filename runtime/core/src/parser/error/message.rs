//! The wording of syntax errors.

#![allow(missing_docs)]

use core::fmt::{self, Display, Formatter};

use crate::parser::automaton::{MOST_STEPS, Names, Terminal, has_bit};

/// A longer list of expected things is cut.
const LONGEST_LIST: usize = 10;
/// How much of such a list is kept.
const CUT_LIST: usize = 7;

/// "expected this or that, found the other".
#[derive(Clone, Copy)]
pub struct Mismatch<'a> {
    pub names: &'a Names<'a>,
    /// As `States::expected` gives it.
    pub expected: &'a [u8],
    pub found: Terminal,
}

impl Mismatch<'_> {
    /// Whether the rule can start here with any of its first tokens.
    fn allows(&self, rule: usize) -> bool {
        let mut first = self.names.rules[rule].first.iter().zip(self.expected);
        has_bit(self.expected, self.names.terminals.len() + rule)
            && first.all(|(first, expected)| first & !expected == 0)
    }

    /// The first allowed rule that stands in for the terminal.
    pub(crate) fn stand_in(&self, terminal: usize) -> Option<usize> {
        (0..self.names.rules.len())
            .find(|&rule| has_bit(self.names.rules[rule].first, terminal) && self.allows(rule))
    }

    /// Visits what is expected, each with whether it should stay in a list that is cut.
    fn for_each(&self, visit: &mut dyn FnMut(&str, bool) -> fmt::Result) -> fmt::Result {
        let Names { terminals, closers, rules, .. } = self.names;
        for (index, rule) in rules.iter().enumerate() {
            let is_shown = |index: usize| {
                (0..terminals.len()).any(|terminal| self.stand_in(terminal) == Some(index))
            };
            if self.allows(index)
                && is_shown(index)
                && !(0..index).any(|other| rules[other].name == rule.name && is_shown(other))
            {
                visit(rule.name, true)?;
            }
        }
        let is_listed =
            |terminal: usize| has_bit(self.expected, terminal) && self.stand_in(terminal).is_none();
        for (terminal, name) in terminals.iter().enumerate() {
            // Variants may share a `#[name]`.
            if is_listed(terminal)
                && !(0..terminal).any(|other| terminals[other] == *name && is_listed(other))
            {
                visit(name, has_bit(closers, terminal))?;
            }
        }
        Ok(())
    }
}

impl Display for Mismatch<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let found = self.names.terminals[self.found.index()];
        let mut total = 0;
        self.for_each(&mut |_, _| {
            total += 1;
            Ok(())
        })?;
        if total == 0 {
            return Unexpected(found).fmt(f);
        }
        let is_cut = total > LONGEST_LIST;
        let (room, mut written) = (if is_cut { CUT_LIST } else { total }, 0);
        for wants_closers in [true, false] {
            self.for_each(&mut |name, is_closer| {
                if written == room || (is_cut && is_closer != wants_closers) {
                    return Ok(());
                }
                written += 1;
                f.write_str(if written == 1 {
                    "expected "
                } else if written == total {
                    " or "
                } else {
                    ", "
                })?;
                f.write_str(name)
            })?;
        }
        if is_cut {
            write!(f, " or {} more", total - room)?;
        }
        write!(f, ", found {found}")
    }
}

/// The label under a token, given by its name.
pub struct Unexpected<'a>(pub &'a str);

impl Display for Unexpected<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let noun = self.0.strip_prefix("a ").or(self.0.strip_prefix("an ")).unwrap_or(self.0);
        write!(f, "unexpected {noun}")
    }
}

/// The label under an opener, given by its name.
pub struct Unclosed<'a>(pub &'a str);

impl Display for Unclosed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "this {} is not closed", self.0)
    }
}

/// What two readings do where they part: a line of `Grammar::PRODUCTIONS`, or nothing for a shift.
pub struct Tie<'a>(pub [Option<&'a str>; 2]);

impl Display for Tie<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (lead, deed) in ["ambiguous: one reading ", ", and another "].into_iter().zip(self.0) {
            f.write_str(lead)?;
            match deed.map(|line| line.split_once('\t')) {
                None => f.write_str("goes on with this token")?,
                Some(Some((rule, symbols))) => write!(f, "ends `{rule} = {symbols}` before it")?,
                Some(None) => f.write_str("ends a part of an alternative before it")?,
            }
        }
        Ok(())
    }
}

pub struct TooForked;

impl Display for TooForked {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("too many readings from here on: ")?;
        match cfg!(feature = "alloc") {
            true => write!(f, "a fork's limit is {MOST_STEPS} steps, and 1000 for each token"),
            false => f.write_str(
                "without `alloc`, a fork's limit is its inline room of 16 tokens and 192 symbols",
            ),
        }
    }
}
