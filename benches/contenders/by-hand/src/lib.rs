//! Lexers and parsers written by hand, for speed. They keep no spans and do not limit their depth.

mod bytes;
pub mod json;
pub mod layered;
pub mod lua;

/// Gives a module's `Token`, which has a `scan`, the parser that also runs on logos.
macro_rules! parser {
    ($language:literal) => {
        include!("../../../languages/cursor.rs");
        include!(concat!("../../../languages/", $language, "/handwritten.rs"));

        struct Lexer<'s, T> {
            bytes: &'s [u8],
            start: usize,
            end: usize,
            tokens: std::marker::PhantomData<T>,
        }

        impl<'s> Lexer<'s, Token<'s>> {
            #[inline(always)]
            fn next(&mut self) -> Option<Result<Token<'s>, ()>> {
                self.scan().map(Ok)
            }

            fn span(&self) -> std::ops::Range<usize> {
                self.start..self.end
            }

            /// The next byte, or NUL at the end.
            #[inline(always)]
            fn peek(&self) -> u8 {
                self.bytes.get(self.end).copied().unwrap_or(0)
            }

            #[inline(always)]
            fn eat(&mut self, byte: u8) -> bool {
                let found = self.peek() == byte;
                self.end += usize::from(found);
                found
            }

            #[inline(always)]
            fn either(&mut self, byte: u8, with: Token<'s>, without: Token<'s>) -> Token<'s> {
                if self.eat(byte) { with } else { without }
            }

            #[inline(always)]
            fn pass(&mut self, class: u8) {
                self.end = crate::bytes::pass(self.bytes, self.end, class);
            }
        }

        impl<'s> Token<'s> {
            fn lexer(bytes: &'s [u8]) -> Lexer<'s, Self> {
                Lexer { bytes, start: 0, end: 0, tokens: std::marker::PhantomData }
            }

            #[inline(always)]
            fn text(self, lexer: &Lexer<'s, Self>) -> std::ops::Range<usize> {
                lexer.span()
            }
        }
    };
}
use parser;
