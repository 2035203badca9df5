//! Lexing a token once more in another mode, for a grammar's `relex`.

use super::advance::Scanner;
use super::cursor::Room;
use super::error::LexError;
use super::rematch::Match;
use super::tables::Change;
use super::{Lex, Lexer};
use crate::Span;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Takes the match in `mode` in place of the last token, which was of the kind `old`. Returns as
    /// `Lex::advance` does. Without a match it goes on to the next token.
    #[inline(never)]
    pub(crate) fn lex_again(
        &mut self,
        scanner: &mut impl Scanner,
        (mode, old): (u8, usize),
        built: &mut Option<T>,
        error: &mut Option<LexError<T::Error>>,
    ) -> usize {
        let (tables, start, before) =
            (T::tables(&self.extras), self.own_span().start, self.cursor.modes);
        let Some(Match { kind: Some(kind), length, outcome }) = scanner.match_again(self, mode)
        else {
            return self.advance_past_trivia(scanner, built, error);
        };
        if self.cursor.failures_at.is_some() {
            self.cursor.rewind(start);
            self.cursor.choose_path();
        }
        self.cursor.span = Span::new(start, start + length);
        if let Some(flaw) = scanner.vet(self.cursor.span) {
            return self.deliver(Some(Err(flaw)), built, error);
        }
        if let Some(layout) = &tables.layout {
            let nesting = |kind: usize| layout.nesting.get(kind).copied().unwrap_or(0);
            let brackets = &mut self.cursor.lines.brackets;
            *brackets = brackets.saturating_add_signed((nesting(kind) - nesting(old)).into());
        }
        let Some(action) = outcome.checked_sub(tables.kinds) else { return kind };
        self.cursor.modes.current = mode;
        let item = scanner.act(action, self).transpose();
        // The action saw `mode` as the current one, but that is not to last.
        let (modes, room) = (&mut self.cursor.modes, self.cursor.room.modes());
        let switches = matches!(tables.effects[action].change, Change::Switch(_));
        if let Some(saved) =
            room.get_mut(usize::from(before.pushes)).filter(|_| modes.pushes > before.pushes)
        {
            *saved = before.current;
        } else if (modes.pushes, modes.current) == (before.pushes, mode) && !switches {
            modes.current = before.current;
        }
        match item {
            Some(item) => self.deliver(Some(item), built, error),
            None => self.advance_past_trivia(scanner, built, error),
        }
    }
}
