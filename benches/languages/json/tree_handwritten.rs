use tree::{Member, Value};

pub fn run(text: &str) -> Option<Value<'_>> {
    let mut lexer = Token::lexer(text.as_ref());
    let value = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(value)
}

#[inline(always)]
fn next<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<Token<'s>> {
    lexer.next()?.ok()
}

#[inline(always)]
fn value<'s>(first: Token<'s>, lexer: &mut Lexer<'s, Token<'s>>) -> Option<Value<'s>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number { .. } => Value::Number(tree::number(as_str(first.text(lexer)))),
        Token::String { .. } => Value::String(tree::string(as_str(first.text(lexer)))),
        Token::OpenBracket => Value::Array(array(lexer)?),
        Token::OpenBrace => Value::Object(object(lexer)?),
        _ => return None,
    })
}

fn array<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<Vec<Value<'s>>> {
    let mut items = Vec::new();
    match next(lexer)? {
        Token::CloseBracket => return Some(items),
        first => items.push(value(first, lexer)?),
    }
    loop {
        match next(lexer)? {
            Token::Comma => items.push(value(next(lexer)?, lexer)?),
            Token::CloseBracket => return Some(items),
            _ => return None,
        }
    }
}

fn object<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<Vec<Member<'s>>> {
    let mut members = Vec::new();
    match next(lexer)? {
        Token::CloseBrace => return Some(members),
        first => members.push(member(first, lexer)?),
    }
    loop {
        match next(lexer)? {
            Token::Comma => members.push(member(next(lexer)?, lexer)?),
            Token::CloseBrace => return Some(members),
            _ => return None,
        }
    }
}

#[inline(always)]
fn member<'s>(first: Token<'s>, lexer: &mut Lexer<'s, Token<'s>>) -> Option<Member<'s>> {
    let Token::String { .. } = first else { return None };
    let key = tree::string(as_str(first.text(lexer)));
    let Token::Colon = next(lexer)? else { return None };
    Some((key, value(next(lexer)?, lexer)?))
}
