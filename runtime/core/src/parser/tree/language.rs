//! What a tree needs to know of its grammar.

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::hash::Hash;

use crate::parser::shape::Drawn;
use crate::{Grammar, Source};

/// A [`Grammar`] with `#[tree]`. Name this trait in generic bounds.
///
/// Only `grammar!` implements it.
#[diagnostic::on_unimplemented(
    message = "the parser `{Self}` builds no trees",
    note = "add `#[tree(Kind)]` to the header of its grammar"
)]
pub trait Language: Grammar + Drawn {
    /// The enum that `#[tree(Kind)]` names: the lexer's variants, and then the nodes.
    type Kind: Copy + Debug + Ord + Hash + Send + Sync + 'static;
    /// `str`, or `[u8]` under `#[lexer(bytes)]`.
    type Source: ?Sized + Text;

    #[doc(hidden)]
    const KINDS: &'static [Self::Kind];
}

/// A source that can be owned. Users cannot name this trait.
pub trait Text: Source + ToOwned + AsRef<[u8]> + Send + Sync {
    fn boxed(&self) -> Box<Self>;
    fn joined(pieces: &[&Self]) -> Self::Owned;
}

impl Text for str {
    fn boxed(&self) -> Box<Self> {
        self.into()
    }

    fn joined(pieces: &[&Self]) -> String {
        pieces.concat()
    }
}

impl Text for [u8] {
    fn boxed(&self) -> Box<Self> {
        self.into()
    }

    fn joined(pieces: &[&Self]) -> Vec<u8> {
        pieces.concat()
    }
}
