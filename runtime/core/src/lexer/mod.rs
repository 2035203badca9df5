//! The lexer that `#[lexer]` gives users.
//!
//! Generated code supplies constant [`Tables`](tables::Tables) and the user's callbacks, through
//! [`Lex`]. `scan` finds one match, `advance` acts on it, and `layout` adds indentation tokens.

pub(crate) mod advance;
mod again;
pub(crate) mod callback;
pub(crate) mod capture;
pub(crate) mod cursor;
pub(crate) mod error;
pub(crate) mod foreign;
mod indentation;
mod layout;
mod lines;
mod modes;
pub(crate) mod payload;
mod peek;
pub(crate) mod rematch;
#[cfg(feature = "alloc")]
pub(crate) mod replay;
mod scan;
#[cfg(feature = "alloc")]
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod token;
mod watch;

use core::fmt::{self, Debug, Formatter};

use crate::Span;
use crate::source::Slicing;
use cursor::Cursor;
use error::LexError;
use peek::Peeked;
use token::Lex;
use watch::{Reach, Watch};

/// A token, or the lexical error that stands in its place.
type Lexed<'s, T> = Result<T, LexError<<T as Lex<'s>>::Error>>;

/// An iterator over the tokens of a source text. `Token::lexer(source)` makes one.
///
/// It never allocates, and after a lexical error it goes on with the text that follows.
pub struct Lexer<'s, T: Lex<'s>> {
    /// The user's own state, of the type that `#[lexer(extras = Type)]` names.
    pub extras: T::Extras,
    cursor: Cursor<'s, T::Source, T::Room>,
    peeked: Option<Peeked<'s, T>>,
    /// The first token of a line, while the indentation tokens before it are handed out. It counts
    /// only while the cursor holds one, as a peek may leave it behind.
    held: Option<Lexed<'s, T>>,
    watch: Watch,
    matched: capture::MatchedOf<'s, T>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A lexer at the start of `source`, with default extras.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, T::Extras::default())
    }

    /// A lexer at the start of `source`.
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        let cursor = Cursor::new(source, T::tables(&extras).drops_bom);
        Self {
            extras,
            cursor,
            peeked: None,
            held: None,
            matched: <T::Room as cursor::Room>::UNMATCHED,
            watch: Watch::whole_text(),
        }
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.refuses(Reach::Source);
        self.cursor.source
    }

    /// The whole input, or a stream's window.
    #[inline(always)]
    pub(crate) fn own_source(&self) -> &'s T::Source {
        self.cursor.source
    }

    /// Where the token or error just returned lies. In a callback, where the match lies.
    #[inline]
    pub fn span(&self) -> Span {
        self.own_span().forward(if T::IS_WATCHED { self.watch.start } else { 0 })
    }

    /// As [`span`](Self::span), but in [`own_source`](Self::own_source).
    #[inline(always)]
    pub(crate) fn own_span(&self) -> Span {
        Span::new(self.cursor.span.start, self.cursor.span.end)
    }

    /// The text of [`span`](Self::span).
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        // SAFETY: a cursor's span is always a valid range of the cursor's own source.
        unsafe { self.cursor.source.cut_unchecked(self.own_span()) }
    }

    /// The text after the token just returned.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        let (source, end) = (self.own_source(), self.own_source().raw_bytes().len());
        let start = if self.refuses(Reach::Remainder) { end } else { self.cursor.position() };
        source.cut(Span::new(start, end))
    }

    /// Extends the current token by `bytes` bytes of the [`remainder`](Self::remainder).
    ///
    /// # Panics
    /// If that would pass the end of the input or split a character. The lexer is then unchanged.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, bytes: usize) {
        if self.refuses(Reach::Bump) {
            return;
        }
        let remainder = self.remainder();
        let fits = remainder.cut(Span::new(0, bytes)).raw_bytes().len() == bytes;
        assert!(fits, "`bump` would pass the end of the input or split a character");
        self.forget_ahead();
        self.cursor.span.end += bytes;
        self.cursor.has_met_end = bytes == remainder.raw_bytes().len();
    }

    /// Shortens the current token to its first `bytes` bytes, as flex's `yyless` does. The rest
    /// is lexed again.
    ///
    /// # Panics
    /// If that would keep nothing, or more than the token, or split a character. The lexer is
    /// then unchanged.
    #[inline]
    #[track_caller]
    pub fn keep(&mut self, bytes: usize) {
        let kept = self.slice().cut(Span::new(0, bytes)).raw_bytes();
        assert!(
            !kept.is_empty(),
            "`keep` needs from one byte to the whole token, in whole characters"
        );
        self.forget_ahead();
        self.cursor.settle_on(Span::new(self.own_span().start, self.own_span().start + bytes));
    }

    /// The item that `next` will return. The span, slice, remainder and mode do not change.
    ///
    /// Callbacks run now, and not again in `next`, unless `bump`, `keep` or a change of mode
    /// comes between the two: then the text is lexed afresh.
    ///
    /// Inside a callback, this and `next` give tokens as the rules match them, without layout.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, LexError<T::Error>>> {
        if self.peeked.is_none() && !self.refuses(Reach::Peek) {
            self.look_ahead();
        }
        self.peeked.as_ref()?.item()
    }

    /// The mode in which the next token will be lexed.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        T::MODES[usize::from(self.cursor.modes.current)]
    }

    /// Enters `mode` until the matching [`pop_mode`](Self::pop_mode).
    ///
    /// With 255 modes already pushed, the mode stays as it is and the next item is a lexical error.
    #[inline]
    pub fn push_mode(&mut self, mode: T::Mode) {
        self.forget_ahead();
        if !self.cursor.push(T::mode_index(mode)) {
            self.cursor.modes.has_overflowed = true;
            self.cursor.leave_fast_path();
        }
    }

    /// Goes back to the mode that the last push left. With nothing pushed, does nothing.
    #[inline]
    pub fn pop_mode(&mut self) {
        self.forget_ahead();
        self.cursor.pop();
    }

    /// Replaces the current mode, and pushes nothing.
    #[inline]
    pub fn switch_mode(&mut self, mode: T::Mode) {
        self.forget_ahead();
        self.cursor.modes.current = T::mode_index(mode);
    }

    /// An iterator that pairs each item with its span.
    #[inline]
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned(self)
    }

    /// What `Lex::advance` returned, as an item of the iterator.
    #[inline(always)]
    fn item(
        &self,
        kind: usize,
        built: Option<T>,
        error: Option<LexError<T::Error>>,
    ) -> Option<Lexed<'s, T>> {
        match built {
            Some(token) => Some(Ok(token)),
            None if kind < T::tables(&self.extras).kinds => Some(Ok(T::build(kind, self.slice()))),
            None => error.map(Err),
        }
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, LexError<T::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // The scanner begins with the same test, so it is free to those who do not peek.
        if self.cursor.span.end >= self.cursor.fast_input.len()
            && let Some(kind) = self.take_plain()
        {
            return Some(Ok(T::build(kind, self.slice())));
        }
        let (mut built, mut error) = (None, None);
        let kind = T::advance(self, &mut built, &mut error);
        self.item(kind, built, error)
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        self.refuses(Reach::Clone);
        let (extras, peeked, held) = (self.extras.clone(), self.peeked.clone(), self.held.clone());
        Self {
            extras,
            cursor: self.cursor,
            peeked,
            held,
            matched: self.matched,
            watch: self.watch.copy(),
        }
    }
}

impl<'s, T: Lex<'s>> Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("span", &self.span())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
pub struct Spanned<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for Spanned<'s, T> {
    type Item = (Result<T, LexError<T::Error>>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next()?;
        Some((item, self.0.own_span()))
    }
}

impl<'s, T: Lex<'s>> core::ops::Deref for Spanned<'s, T> {
    type Target = Lexer<'s, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T: Lex<'s>> core::ops::DerefMut for Spanned<'s, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone> Clone for Spanned<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lex<'s>> Debug for Spanned<'s, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spanned").field(&self.0).finish()
    }
}
