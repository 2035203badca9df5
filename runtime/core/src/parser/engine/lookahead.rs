//! The next token, held as kind and span so that the lexer's enum is rarely built or copied.

use super::effect::{Done, Effect};
use crate::lexer::advance::Whole;
use crate::lexer::token::Payload;
use crate::parser::automaton::Terminal;
use crate::parser::input::Token;
use crate::source::{Slicing, Window};
use crate::{Lex, LexError, Lexer, Span};
#[cfg(feature = "alloc")]
use crate::{
    lexer::replay::Shelf,
    parser::input::{Item, Nature},
};

/// The shape of a variant whose payload can be the source's text.
const TEXT: u8 = 1;

/// Invariant: `built`, if any, is of that `terminal`. If there is none, then that is the end of input
/// or else a token that `Lex::build` can make, whose `span` is a valid range of `source`.
pub struct Lookahead<'s, T: Lex<'s>> {
    pub(super) terminal: Terminal,
    pub(super) span: Span,
    pub(super) built: Option<T>,
    pub(super) source: Window<'s, T::Source>,
}

impl<'s, T: Lex<'s>> Lookahead<'s, T> {
    #[inline(always)]
    pub(super) fn end(source: Window<'s, T::Source>) -> Self {
        let length = source.end();
        Self {
            terminal: Terminal::new(T::SHAPES.len()),
            span: Span::new(length, length),
            built: None,
            source,
        }
    }

    /// The end of tokens from outside, of which the last ended at `last_end`, maybe past the source.
    #[inline(always)]
    pub(super) fn end_after(last_end: usize, source: Window<'s, T::Source>) -> Self {
        Self::end_at(last_end.max(source.end()), source)
    }

    #[inline(always)]
    pub(super) fn end_at(end: usize, source: Window<'s, T::Source>) -> Self {
        Self { span: Span::new(end, end), ..Self::end(source) }
    }

    /// A token from outside, whose span may be anything.
    #[inline(always)]
    pub(super) fn given(token: T, span: Span, source: Window<'s, T::Source>) -> Self {
        Self { terminal: Terminal::new(token.__kind()), span, built: Some(token), source }
    }

    #[inline(always)]
    pub(super) fn is_trivia(token: &T) -> bool {
        !T::TRIVIA.is_empty() && T::TRIVIA[token.__kind()]
    }

    /// A token that the parser makes up. Without a placeholder, its payload must never be asked for.
    pub(super) fn made_up(Token { terminal, span }: Token, source: Window<'s, T::Source>) -> Self {
        // The user's expression could `return` a token of another kind.
        let built =
            T::placeholder(terminal.index()).filter(|token| token.__kind() == terminal.index());
        Self { terminal, span, built, source }
    }

    /// Takes a token's payload from the shelf, and copies an error.
    #[cfg(feature = "alloc")]
    pub(super) fn of_item(
        item: Item,
        shelf: &mut Shelf<'s, T>,
        source: Window<'s, T::Source>,
    ) -> Result<Self, LexError<T::Error>> {
        let Token { terminal, span } = item.token;
        let slot = item.slot.map(|slot| &mut shelf[slot]);
        if let Some(Some(Err(flaw))) = slot {
            return Err(flaw.clone());
        }
        Ok(match (slot.and_then(Option::take), T::SHAPES.get(terminal.index())) {
            (Some(Ok(token)), _) => Self::given(token, span, source),
            (_, None) => Self::end_after(span.end, source),
            (_, Some(&TEXT)) if item.nature == Nature::Lexed && item.slot.is_none() => {
                Self::given(T::build(terminal.index(), source.cut(span)), span, source)
            }
            _ => Self::made_up(item.token, source),
        })
    }

    /// For a token that has not come straight from the lexer: whether no action may have it.
    pub(super) fn lacks_payload(&self) -> bool {
        self.built.is_none()
            && T::SHAPES.get(self.terminal.index()).is_some_and(|&shape| shape != 0)
    }

    /// Builds a token that the lexer has left as its text.
    #[cfg(not(feature = "alloc"))]
    pub(super) fn built(mut self) -> Self {
        if self.lacks_payload() {
            self.built = Some(T::build(self.terminal.index(), self.source.cut(self.span)));
        }
        self
    }

    #[inline(always)]
    pub(super) fn lex(lexer: &mut Lexer<'s, T>) -> Result<Self, LexError<T::Error>> {
        let (mut built, mut error) = (None, None);
        let kind = lexer.advance_past_trivia(&mut Whole, &mut built, &mut error);
        Self::lexed(lexer, kind, built, error)
    }

    /// The token that `mode` gives in place of the lexer's last, which was an `old`.
    pub(super) fn lex_again(
        lexer: &mut Lexer<'s, T>,
        mode: u8,
        old: Terminal,
    ) -> Result<Self, LexError<T::Error>> {
        let (mut built, mut error) = (None, None);
        let kind = lexer.lex_again(&mut Whole, (mode, old.index()), &mut built, &mut error);
        Self::lexed(lexer, kind, built, error)
    }

    #[inline(always)]
    pub(super) fn lexed(
        lexer: &Lexer<'s, T>,
        kind: usize,
        built: Option<T>,
        error: Option<LexError<T::Error>>,
    ) -> Result<Self, LexError<T::Error>> {
        let terminal = Terminal::new(kind);
        match error {
            None => Ok(Self {
                terminal,
                span: lexer.own_span(),
                built,
                source: lexer.own_source().into(),
            }),
            Some(error) => Err(error),
        }
    }

    /// Moves the token out, field by field. What is left must not be consumed.
    #[inline(always)]
    pub(super) fn moved(&mut self) -> Self {
        Self { built: self.built.take(), ..*self }
    }

    #[inline(always)]
    pub(super) fn is_end(&self) -> bool {
        self.terminal.index() == T::SHAPES.len()
    }

    #[inline(always)]
    pub(super) fn token(&self) -> Token {
        Token { terminal: self.terminal, span: self.span }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        self.span
    }

    /// `text!()`.
    #[inline(always)]
    pub fn text(&self, span: Span) -> &'s T::Source {
        self.source.cut(span)
    }

    /// `remainder!()`.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.source.cut(Span::new(self.span.end, self.source.end()))
    }

    /// # Safety
    /// The token must have come unbuilt from the lexer.
    #[inline(always)]
    pub(super) unsafe fn lexeme(&self) -> &'s T::Source {
        // SAFETY: the lexer's spans are valid ranges of its source.
        unsafe { self.source.text.cut_unchecked(self.span.backward(self.source.start)) }
    }

    /// # Safety
    /// The lookahead must be of this kind, and its payload not yet taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub unsafe fn take<const KIND: usize>(&mut self) -> <T as Payload<KIND>>::Type
    where
        T: Payload<KIND>,
    {
        // SAFETY: by the invariant, only a token whose payload is its text can be unbuilt.
        unsafe {
            match self.built.take() {
                None if T::SHAPES[KIND] == TEXT => {
                    T::build(KIND, self.lexeme()).take().unwrap_unchecked()
                }
                built => built.unwrap_unchecked().take().unwrap_unchecked(),
            }
        }
    }

    /// Lends the payload to a guard.
    ///
    /// # Safety
    /// As for [`take`](Self::take).
    #[inline]
    pub(super) unsafe fn lend<const KIND: usize>(&mut self) -> &<T as Payload<KIND>>::Type
    where
        T: Payload<KIND>,
    {
        // SAFETY: the caller's promise is passed on, and the token is then of this kind again.
        unsafe {
            let token = T::wrap(self.take::<KIND>());
            self.built.insert(token).get().unwrap_unchecked()
        }
    }

    /// Ends the operation of a token's guards.
    ///
    /// # Safety
    /// `held` must be the index of one of those guards, if any.
    #[inline(always)]
    pub unsafe fn guarded(&self, held: Option<usize>) -> Done {
        Done(Effect::Guarded(held))
    }

    /// Ends a conversion to a token of `kind`, which failed if there is none.
    ///
    /// # Safety
    /// The operation must be a conversion to that kind.
    #[inline]
    pub unsafe fn converted(&mut self, kind: usize, token: Option<T>) -> Done {
        if token.is_none() {
            return Done(Effect::Inconvertible(Terminal::new(kind)));
        }
        (self.terminal, self.built) = (Terminal::new(kind), token);
        Done(Effect::Converted)
    }
}
