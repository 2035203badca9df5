//! The traits that `#[lexer]` implements for the user's enum.

use core::fmt::Debug;
use core::mem::ManuallyDrop;

use super::Lexer;
use super::advance::{Scanner, Whole};
use super::capture::Search;
use super::cursor::Room;
use super::error::{Abilities, LexError};
use super::tables::Tables;
use crate::{Source, Span};

/// The tokens of a `#[lexer]`, over a source that lives for `'s`. Name it in generic bounds.
///
/// # Safety
/// Only `#[lexer]` may implement this trait. Its hidden items must agree with one another, and the
/// tables of a `str` lexer must match whole characters only.
pub unsafe trait Lex<'s>: Sized {
    /// `str`, or `[u8]` under `#[lexer(bytes)]`.
    type Source: ?Sized + Source;
    /// The type that `extras = Type` names, or `()`.
    type Extras;
    /// The type that `error = Type` names, or [`Infallible`](core::convert::Infallible). Under
    /// `from = Type`, an `Arc` of it if it is not `Clone`.
    type Error: Clone + 'static;
    /// The enum of the lexer's modes: `TokenMode` for `Token`.
    type Mode: Copy + Debug + Eq + 'static;

    #[doc(hidden)]
    type Room: Room;

    /// By kind, which is a variant's position: 0 for no field, 1 for a slice of the source, else 2.
    #[doc(hidden)]
    const SHAPES: &'static [u8];
    /// By kind: whether [`placeholder`](Self::placeholder) gives a token.
    #[doc(hidden)]
    const HAS_PLACEHOLDER: &'static [bool];
    /// By kind: whether it is `#[trivia]`. Empty if none is.
    #[doc(hidden)]
    const TRIVIA: &'static [bool] = &[];
    /// The kinds that layout may give with no text.
    #[doc(hidden)]
    const MADE_UP: &'static [usize] = &[];
    /// Whether what a group captures may depend on the text after its lexeme.
    #[doc(hidden)]
    const GROUPS_HAVE_ANCHORS: bool = false;
    /// Whether it has callbacks, and they may run on a stream.
    #[doc(hidden)]
    const IS_WATCHED: bool = false;
    #[doc(hidden)]
    const MODES: &'static [Self::Mode];

    /// The same tables on every call. Only a lexer that is made at run time needs the argument.
    #[doc(hidden)]
    fn tables(extras: &Self::Extras) -> &'static Tables;

    #[doc(hidden)]
    fn mode_index(mode: Self::Mode) -> u8;

    /// The `__` leaves `token.kind()` to users' own traits.
    #[doc(hidden)]
    fn __kind(&self) -> usize;

    /// The token of a kind that has no field, or whose payload is `text` as it stands.
    #[doc(hidden)]
    fn build(kind: usize, text: &'s Self::Source) -> Self;

    /// Changes mode and runs the callback or conversion of a rule. `None` skips the match.
    #[doc(hidden)]
    fn act(
        action: usize,
        lexer: &mut Lexer<'s, Self>,
    ) -> Result<Option<Self>, LexError<Self::Error>>;

    /// Where the group `name` lies in a match of `rule`, which counts among those with groups.
    #[doc(hidden)]
    #[inline(always)]
    fn find_group(_search: Search<'_>, _rule: usize, _name: &str) -> Option<Span> {
        None
    }

    /// The token that error repair inserts.
    #[doc(hidden)]
    fn placeholder(kind: usize) -> Option<Self>;

    #[doc(hidden)]
    fn error_abilities() -> Abilities<Self::Error>;

    /// Told of all the scanner's work, in steps of an automaton, so that tests can count it.
    #[doc(hidden)]
    #[inline(always)]
    fn count_steps(_extras: &mut Self::Extras, _steps: usize) {}

    /// Told of each `#[trivia]` token that a parser passes over.
    #[doc(hidden)]
    #[inline(always)]
    fn note_trivia(_extras: &mut Self::Extras, _kind: usize, _span: Span) {}

    /// Lexes one token and returns its kind. With `n` kinds, returns `n` at the end of the input,
    /// and `n + 1` after setting `error`. Both options must be `None` on entry. `built` stays so
    /// only if [`build`](Self::build) makes the token from the lexer's slice.
    #[doc(hidden)]
    #[inline(always)]
    fn advance(
        lexer: &mut Lexer<'s, Self>,
        built: &mut Option<Self>,
        error: &mut Option<LexError<Self::Error>>,
    ) -> usize {
        Whole.advance(lexer, built, error)
    }
}

/// [`Lex`], under a name whose error says no more than this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `#[lexer]` enum",
    label = "it lacks `#[tablature::lexer]`",
    note = "for the tokens of another lexer, declare an enum with `#[lexer(from = {Self})]` that says how each maps"
)]
pub trait IsLexer<'s> {}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s>> IsLexer<'s> for T {}

/// Compiles only for a `#[lexer]` enum.
pub const fn is_lexer<'s, T: IsLexer<'s>>() {}

/// The tokens of a `#[lexer]` whose payloads and extras do not borrow the source, as a stream needs.
///
/// # Safety
/// Only `#[lexer]` may implement this trait. The enum, its extras and its code must be the same
/// for every lifetime of the source, and `IS_WATCHED` be set if there are callbacks.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot lex a stream, since its payloads or its extras borrow the source",
    label = "a stream does not keep its text",
    note = "make them own their data, as `String` does in place of `&'s str`, and take the lifetime off the enum"
)]
pub unsafe trait Streamable {}

/// The field of the variant of kind `KIND`.
///
/// # Safety
/// `get` must give the token's only field for every token of that kind, and `None` for any other.
pub unsafe trait Payload<const KIND: usize>: Sized {
    /// The field's type.
    type Type;

    /// The token with this payload.
    fn wrap(payload: Self::Type) -> Self;

    /// The payload, if the token is of this kind.
    fn get(&self) -> Option<&Self::Type>;

    /// The payload, if the token is of this kind. A pattern could not move it out of an enum that
    /// implements `Drop`.
    #[inline]
    fn take(self) -> Option<Self::Type> {
        self.get()?;
        // SAFETY: the token is never dropped, so the copy is the only owner of its field.
        ManuallyDrop::new(self).get().map(|payload| unsafe { core::ptr::read(payload) })
    }
}
