// JSON needs no lookahead, so each function is handed its first token.

use support::mix;

pub fn run(document: &mut support::Document) -> Option<u64> {
    let mut lexer = Token::lexer(document.text().as_ref());
    let sum = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(sum)
}

#[inline(always)]
fn next<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<Token<'s>> {
    lexer.next()?.ok()
}

#[inline(always)]
fn value<'s>(first: Token<'s>, lexer: &mut Lexer<'s, Token<'s>>) -> Option<u64> {
    match first {
        Token::Null => Some(1),
        Token::True => Some(2),
        Token::False => Some(3),
        Token::Number { .. } | Token::String { .. } => Some(first.text(lexer).len() as u64),
        Token::OpenBracket => array(lexer),
        Token::OpenBrace => object(lexer),
        _ => None,
    }
}

fn array<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<u64> {
    let mut sum = match next(lexer)? {
        Token::CloseBracket => return Some(4),
        first => value(first, lexer)?,
    };
    loop {
        match next(lexer)? {
            Token::Comma => sum = mix(sum, value(next(lexer)?, lexer)?),
            Token::CloseBracket => return Some(mix(sum, 5)),
            _ => return None,
        }
    }
}

fn object<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<u64> {
    let mut sum = match next(lexer)? {
        Token::CloseBrace => return Some(6),
        first => member(first, lexer)?,
    };
    loop {
        match next(lexer)? {
            Token::Comma => sum = mix(sum, member(next(lexer)?, lexer)?),
            Token::CloseBrace => return Some(mix(sum, 7)),
            _ => return None,
        }
    }
}

#[inline(always)]
fn member<'s>(first: Token<'s>, lexer: &mut Lexer<'s, Token<'s>>) -> Option<u64> {
    let Token::String { .. } = first else { return None };
    let key = first.text(lexer);
    let Token::Colon = next(lexer)? else { return None };
    Some(mix(key.len() as u64, value(next(lexer)?, lexer)?))
}
