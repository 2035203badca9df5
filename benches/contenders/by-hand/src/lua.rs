//! Lua's lexer: one `match` on a token's first byte.

use std::io::BufRead;

use crate::bytes::{BLANK, DIGIT, HEX, WORD, pass_text};

crate::parser!("lua");

#[derive(Clone, Copy)]
#[rustfmt::skip]
enum Token<'s> {
    And, Break, Do, Else, Elseif, End, False, For, Function, Goto, If, In, Local, Nil, Not, Or,
    Repeat, Return, Then, True, Until, While, Plus, Minus, Star, Slash, SlashSlash, Percent, Caret,
    Hash, Ampersand, Tilde, Bar, ShiftLeft, ShiftRight, Equal, NotEqual, LessEqual, GreaterEqual,
    Less, Greater, Assign, OpenParen, CloseParen, OpenBrace, CloseBrace, OpenBracket, CloseBracket,
    ColonColon, Semicolon, Colon, Comma, Dot, Concat, Ellipsis, Number, String,
    Name(std::marker::PhantomData<&'s str>),
}

impl<'s> Lexer<'s, Token<'s>> {
    fn scan(&mut self) -> Option<Token<'s>> {
        use Token::*;
        loop {
            self.pass(BLANK);
            self.start = self.end;
            self.end += 1;
            return Some(match *self.bytes.get(self.start)? {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(),
                first @ b'0'..=b'9' => self.number(first),
                quote @ (b'"' | b'\'') => self.string(quote)?,
                b'\x0C' => continue,
                b'-' if self.eat(b'-') => {
                    if !(self.eat(b'[') && self.long_bracket()?) {
                        self.end += (&self.bytes[self.end..]).skip_until(b'\n').ok()?;
                    }
                    continue;
                }
                b'[' if self.long_bracket()? => String,
                b'.' if self.peek().is_ascii_digit() => self.number(b'.'),
                b'.' if self.eat(b'.') => self.either(b'.', Ellipsis, Concat),
                b'<' if self.eat(b'<') => ShiftLeft,
                b'>' if self.eat(b'>') => ShiftRight,
                b'<' => self.either(b'=', LessEqual, Less),
                b'>' => self.either(b'=', GreaterEqual, Greater),
                b'=' => self.either(b'=', Equal, Assign),
                b'~' => self.either(b'=', NotEqual, Tilde),
                b'/' => self.either(b'/', SlashSlash, Slash),
                b':' => self.either(b':', ColonColon, Colon),
                b'.' => Dot,
                b'+' => Plus,
                b'-' => Minus,
                b'*' => Star,
                b'%' => Percent,
                b'^' => Caret,
                b'#' => Hash,
                b'&' => Ampersand,
                b'|' => Bar,
                b'(' => OpenParen,
                b')' => CloseParen,
                b'{' => OpenBrace,
                b'}' => CloseBrace,
                b'[' => OpenBracket,
                b']' => CloseBracket,
                b';' => Semicolon,
                b',' => Comma,
                _ => return None,
            });
        }
    }

    #[inline(always)]
    fn word(&mut self) -> Token<'s> {
        use Token::*;
        self.pass(WORD);
        match &self.bytes[self.span()] {
            b"and" => And,
            b"break" => Break,
            b"do" => Do,
            b"else" => Else,
            b"elseif" => Elseif,
            b"end" => End,
            b"false" => False,
            b"for" => For,
            b"function" => Function,
            b"goto" => Goto,
            b"if" => If,
            b"in" => In,
            b"local" => Local,
            b"nil" => Nil,
            b"not" => Not,
            b"or" => Or,
            b"repeat" => Repeat,
            b"return" => Return,
            b"then" => Then,
            b"true" => True,
            b"until" => Until,
            b"while" => While,
            _ => Name(std::marker::PhantomData),
        }
    }

    fn number(&mut self, first: u8) -> Token<'s> {
        let is_hex = first == b'0' && (self.eat(b'x') || self.eat(b'X'));
        let (digits, exponent) = if is_hex { (HEX, b'p') } else { (DIGIT, b'e') };
        self.pass(digits);
        if first != b'.' && self.eat(b'.') {
            self.pass(digits);
        }
        if self.peek() | 0x20 == exponent {
            self.end += 1;
            _ = self.eat(b'+') || self.eat(b'-');
            self.pass(DIGIT);
        }
        Token::Number
    }

    fn string(&mut self, quote: u8) -> Option<Token<'s>> {
        loop {
            self.end = pass_text(self.bytes, self.end, quote) + 1;
            match *self.bytes.get(self.end - 1)? {
                b'\n' => return None,
                b'\\' if self.eat(b'z') => self.pass(BLANK),
                b'\\' => self.end += 1,
                byte if byte == quote => return Some(Token::String),
                _ => {}
            }
        }
    }

    /// After a `[`: whether a long bracket opens here, which is then passed.
    #[inline]
    fn long_bracket(&mut self) -> Option<bool> {
        let rest = &self.bytes[self.end..];
        let level = rest.iter().take_while(|&&byte| byte == b'=').count();
        let opens = rest.get(level) == Some(&b'[');
        if opens {
            self.end += level + 1 + support::long_bracket_end(&rest[level + 1..], level)?;
        }
        Some(opens)
    }
}
