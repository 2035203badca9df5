//! Parsing what a reader gives.

use std::io::{self, Read};

use super::parse::Parse;
use super::switch::{Extras, Handler, Off};
use crate::parser::engine::actions::Actions;
use crate::parser::engine::actions::Parsed;
use crate::parser::engine::compiled::Textless;
use crate::parser::engine::driver::Tracer;
use crate::parser::engine::stream;
use crate::{Lex, Streamable};

#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "a stream cannot be traced, since each step borrows the source",
    label = "a stream does not keep its text",
    note = "trace `parse` on a part of the input"
)]
pub trait Untraced {}

impl Untraced for Off {}

impl<'s, A: Actions<'s>, O, X, R: Handler<A::Grammar>, W: Tracer<'s>> Parse<'s, A, O, X, R, W> {
    /// Sets the most bytes that a token or a skip may have in [`parse_reader`](Self::parse_reader),
    /// which is 256 MiB by default. A longer one is a lexical error that ends the parse, even under
    /// [`recover`](Self::recover).
    #[inline]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.max_token = Some(bytes);
        self
    }

    /// Lexes and parses all that `reader` gives, and keeps only the text that is still needed. The
    /// reader needs no buffer of its own.
    ///
    /// The inner result is what [`parse`](Self::parse) gives for the whole text, and its errors
    /// know their [`position`](crate::ParseError::position).
    ///
    /// # Errors
    /// The reader's first, but for `Interrupted`, after which it is asked again.
    #[inline]
    pub fn parse_reader(self, mut reader: impl Read) -> io::Result<Parsed<'s, A, O>>
    where
        X: Extras<<A::Token as Lex<'s>>::Extras>,
        A::Token: Streamable,
        A::Grammar: Textless,
        W: Untraced,
    {
        let Self { setup, extras, mut handler, max_token, .. } = self;
        let input = (&mut reader as &mut dyn Read, extras.supply(), max_token);
        if const { R::IS_ON } {
            stream::recover(setup.with_tracer(()), input, &mut |error| handler.handle(error))
        } else {
            stream::parse(setup.with_tracer(()), input)
        }
    }
}
