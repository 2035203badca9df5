//! A lexer as a LALRPOP project would write its own.

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'s> {
    Name(&'s str),
    Number { digits: &'s str, radix: u32 },
    Op(Op),
    Mark(char),
    Pair(u8, bool),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Plus,
    Minus,
}

/// It is not `Clone`.
#[derive(Debug)]
pub struct Fault(pub usize);

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a fault at {}", self.0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Offset(pub usize);

pub fn scan(text: &str) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), Fault>> {
    text.char_indices().filter(|(_, it)| !it.is_whitespace()).map(|(at, character)| {
        let token = match character {
            'a'..='z' => Token::Name(&text[at..=at]),
            '0'..='9' => Token::Number { digits: &text[at..=at], radix: 10 },
            '+' => Token::Op(Op::Plus),
            '-' => Token::Op(Op::Minus),
            '(' | ')' | ',' => Token::Mark(character),
            'A'..='Z' => Token::Pair(character as u8, character > 'M'),
            _ => return Err(Fault(at)),
        };
        Ok((at, token, at + 1))
    })
}
