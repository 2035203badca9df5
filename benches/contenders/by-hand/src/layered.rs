//! The layered language's lexer: one `match` on a token's first byte.

use crate::bytes::{BLANK, DIGIT, WORD};

crate::parser!("layered");

#[derive(Clone, Copy)]
#[rustfmt::skip]
enum Token<'s> {
    Let, If, Else, While, Return, Or, And, Bar, Caret, Ampersand, Equal, NotEqual, Less, Greater,
    ShiftLeft, ShiftRight, Plus, Minus, Star, Slash, Bang, Assign, OpenParen, CloseParen, OpenBrace,
    CloseBrace, Comma, Semicolon, Number, Name(std::marker::PhantomData<&'s str>),
}

impl<'s> Lexer<'s, Token<'s>> {
    fn scan(&mut self) -> Option<Token<'s>> {
        use Token::*;
        self.pass(BLANK);
        self.start = self.end;
        self.end += 1;
        Some(match *self.bytes.get(self.start)? {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                self.pass(WORD);
                match &self.bytes[self.span()] {
                    b"let" => Let,
                    b"if" => If,
                    b"else" => Else,
                    b"while" => While,
                    b"return" => Return,
                    _ => Name(std::marker::PhantomData),
                }
            }
            b'0'..=b'9' => {
                self.pass(DIGIT);
                Number
            }
            b'|' => self.either(b'|', Or, Bar),
            b'&' => self.either(b'&', And, Ampersand),
            b'=' => self.either(b'=', Equal, Assign),
            b'!' => self.either(b'=', NotEqual, Bang),
            b'<' => self.either(b'<', ShiftLeft, Less),
            b'>' => self.either(b'>', ShiftRight, Greater),
            b'^' => Caret,
            b'+' => Plus,
            b'-' => Minus,
            b'*' => Star,
            b'/' => Slash,
            b'(' => OpenParen,
            b')' => CloseParen,
            b'{' => OpenBrace,
            b'}' => CloseBrace,
            b',' => Comma,
            b';' => Semicolon,
            _ => return None,
        })
    }
}
