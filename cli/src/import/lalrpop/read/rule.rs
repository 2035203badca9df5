//! Reads a rule, its alternatives and their symbols.

use super::cursor::Cursor;
use super::{Attributes, Read, attributes};
use crate::import::lalrpop::rust::{MAX_NESTING, is_word_character};
use crate::import::lalrpop::syntax::{
    Action, Alternative, Condition, Kind, Mark, Rule, Symbol, Test, Type,
};

pub fn rule(cursor: &mut Cursor<'_>) -> Read<Rule> {
    let Attributes { cfgs, is_inline, .. } = attributes(cursor, &["cfg", "inline"])?;
    let visibility = visibility(cursor)?;
    let (start, name) = (cursor.start(), cursor.name()?);
    let at = start..cursor.end;
    let parameters = if cursor.eat("<") { cursor.list(">", Cursor::name)? } else { Vec::new() };
    let ty = cursor.eat(":").then(|| ty(cursor)).transpose()?;
    cursor.expect("=")?;
    let mut comments = cursor.comments();

    let mut alternatives = Vec::new();
    if cursor.eat("{") {
        while !cursor.sees("}") {
            let alternative = alternative(cursor)?;
            cursor.separator("}")?;
            alternatives.push(Alternative { comments: cursor.comments(), ..alternative });
        }
        comments += &cursor.comments();
        cursor.expect("}")?;
        cursor.eat(";");
    } else {
        let alternative = alternative(cursor)?;
        cursor.expect(";")?;
        alternatives.push(Alternative { comments: cursor.comments(), ..alternative });
    }
    let was_group = false;
    Ok(Rule {
        name,
        at,
        comments,
        cfgs,
        visibility,
        is_inline,
        was_group,
        parameters,
        ty,
        alternatives,
    })
}

fn visibility(cursor: &mut Cursor<'_>) -> Read<String> {
    if !cursor.eat("pub") {
        return Ok(String::new());
    }
    if !cursor.eat("(") {
        return Ok("pub".to_owned());
    }
    let path = cursor.line(&[")"], |_| Ok(None))?;
    let visibility = format!("pub({})", path.text);
    cursor.check::<syn::Visibility>("visibility", &visibility, &path.at)?;
    cursor.expect(")").map(|()| visibility)
}

fn ty(cursor: &mut Cursor<'_>) -> Read<Type> {
    let mut symbols = Vec::new();
    let line = cursor.line(&["="], |cursor| {
        if !cursor.eat("#") {
            return Ok(None);
        }
        symbols.push(symbol(cursor)?);
        cursor.expect("#").map(|()| Some("#"))
    })?;
    cursor.check::<syn::Type>("type", &line.text.replace('#', "()"), &line.at)?;
    Ok(Type { text: line.text, symbols })
}

fn alternative(cursor: &mut Cursor<'_>) -> Read<Alternative> {
    let Attributes { cfgs, level, side, .. } = attributes(cursor, &["cfg", "precedence", "assoc"])?;
    let start = cursor.start();
    let mut symbols = Vec::new();
    while !["if", "=>", ",", ";", "}"].iter().any(|end| cursor.sees(end)) {
        symbols.push(symbol(cursor)?);
    }
    let condition = cursor.eat("if").then(|| condition(cursor)).transpose()?;
    let mut action = None;
    if cursor.sees("=>@L") || cursor.sees("=>@R") {
        if !symbols.is_empty() {
            return Err(cursor.expected("no `=>@L` or `=>@R` after symbols"));
        }
        cursor.expect("=>")?;
        symbols.push(symbol(cursor)?);
    } else if cursor.eat("=>") {
        let is_fallible = cursor.eat_adjacent("?");
        let code = cursor.code()?;
        action = Some(Action { code: code.text, at: code.at, is_fallible, ..Action::default() });
    } else if symbols.is_empty() {
        return Err(cursor.expected("a symbol or `=>`"));
    }
    let (at, comments) = (start..cursor.end, String::new());
    Ok(Alternative { at, comments, cfgs, level, side, symbols, condition, action })
}

fn condition(cursor: &mut Cursor<'_>) -> Read<Condition> {
    let (start, parameter) = (cursor.start(), cursor.name()?);
    let Some(operator) = ["==", "!=", "~~", "!~"].into_iter().find(|it| cursor.eat(it)) else {
        return Err(cursor.expected("`==`, `!=`, `~~` or `!~`"));
    };
    let test = Test { text: cursor.string()?, is_regex: operator.ends_with('~') };
    Ok(Condition { parameter, test, is_negated: operator.starts_with('!'), at: start..cursor.end })
}

fn symbol(cursor: &mut Cursor<'_>) -> Read<Symbol> {
    if !cursor.eat("<") {
        return repeated(cursor);
    }
    // Only the colon tells `<(a, b):X>` from `<(A B)>`.
    let rest = cursor.rest();
    let may_bind = |it: char| is_word_character(it) || it.is_whitespace() || "(),#".contains(it);
    let is_named = rest.trim_start_matches(may_bind).starts_with(':');
    let mark = if is_named {
        let pattern = cursor.line(&[":"], |_| Ok(None))?;
        cursor.check::<syn::Arm>("binding", &format!("{} => ()", pattern.text), &pattern.at)?;
        cursor.expect(":").map(|()| Mark::Named(pattern.text))?
    } else {
        Mark::Chosen
    };
    let symbol = repeated(cursor)?;
    cursor.expect(">").map(|()| Symbol { mark, ..symbol })
}

fn repeated(cursor: &mut Cursor<'_>) -> Read<Symbol> {
    let (start, outside) = (cursor.start(), cursor.depth);
    let go_deeper = |cursor: &mut Cursor<'_>| {
        cursor.depth += 1;
        let title = format!("symbols nest deeper than the limit of {MAX_NESTING} levels");
        (cursor.depth <= MAX_NESTING).then_some(()).ok_or(cursor.error_at(start..start, title))
    };
    go_deeper(cursor)?;
    let mut symbol = Symbol::plain(primary(cursor)?, &(start..cursor.end));
    while let Some(operator) = ['?', '*', '+'].into_iter().find(|it| cursor.eat(&it.to_string())) {
        go_deeper(cursor)?;
        symbol = Symbol::plain(Kind::Repeat(Box::new(symbol), operator), &(start..cursor.end));
    }
    cursor.depth = outside;
    Ok(symbol)
}

fn primary(cursor: &mut Cursor<'_>) -> Read<Kind> {
    Ok(if let Some(terminal) = cursor.literal()? {
        Kind::Terminal(terminal)
    } else if cursor.eat("@L") {
        Kind::Left
    } else if cursor.eat("@R") {
        Kind::Right
    } else if cursor.eat("!") {
        Kind::Error
    } else if cursor.eat("(") {
        let mut parts = Vec::new();
        while !cursor.eat(")") {
            parts.push(symbol(cursor)?);
        }
        Kind::Group(parts)
    } else {
        let name = cursor.name().map_err(|_| cursor.expected("a symbol"))?;
        let is_macro = cursor.eat_adjacent("<");
        Kind::Rule(name, if is_macro { cursor.list(">", symbol)? } else { Vec::new() })
    })
}
