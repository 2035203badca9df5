//! Reads the file: here its header and its tokens, and in `rule` its rules.

mod cursor;
mod rule;

use std::rc::Rc;

use super::syntax::{Conversion, Entry, File, Side, Snippet, Terminal};
use crate::console::message::Message;
use crate::console::text::Text;
use cursor::Cursor;

type Read<T> = Result<T, Message>;

/// These choose how LALRPOP builds its parser, and change no meaning.
const BUILD_OPTIONS: [&str; 4] = ["LALR", "table_driven", "recursive_ascent", "test_all"];

pub fn read(text: &Rc<Text>) -> Read<File> {
    let (cursor, mut file) = (&mut Cursor::new(text), File::default());
    while cursor.eat("#![") {
        let attribute = cursor.code()?;
        cursor.check::<syn::Meta>("attribute", &attribute.text, &attribute.at)?;
        file.attributes.push(attribute.text);
        cursor.expect("]")?;
    }
    while cursor.eat("use") {
        use_line(cursor, &mut file)?;
    }
    header(cursor, &mut file)?;
    while !cursor.rest().is_empty() {
        let start = cursor.start();
        if cursor.eat("use") {
            use_line(cursor, &mut file)?;
        } else if cursor.eat("match") {
            match_block(cursor, &mut file)?;
        } else if cursor.eat("extern") {
            extern_block(cursor, &mut file)?;
        } else {
            file.rules.push(rule::rule(cursor)?);
        }
        if file.entries.is_some() && file.foreign_token.is_some() {
            let title = "a grammar has either a `match` or an `enum` of tokens";
            return Err(cursor.error_at(start..start + 1, title));
        }
    }
    file.last_comments = cursor.comments();
    Ok(file)
}

fn use_line(cursor: &mut Cursor<'_>, file: &mut File) -> Read<()> {
    let path = cursor.code()?;
    cursor.expect(";")?;
    let line = format!("use {};", path.text);
    cursor.check::<syn::ItemUse>("path", &line, &path.at)?;
    file.uses.push((cursor.comments(), line));
    Ok(())
}

fn header(cursor: &mut Cursor<'_>, file: &mut File) -> Read<()> {
    attributes(cursor, &BUILD_OPTIONS)?;
    cursor.expect("grammar")?;
    if cursor.eat("<") {
        file.generics = cursor.list(">", |cursor| {
            cursor.rust::<syn::GenericParam>("parameter", &[",", ":", "="]).map(|it| it.text)
        })?;
    }
    if cursor.eat("(") {
        file.parameters = cursor.list(")", |cursor| {
            let name = cursor.identifier()?;
            cursor.expect(":")?;
            Ok((name, cursor.ty(&[","])?.text))
        })?;
    }
    if cursor.eat("where") && !cursor.sees(";") {
        let Snippet { text, at } = cursor.line(&[";"], |_| Ok(None))?;
        cursor.check::<syn::WhereClause>("bound", &format!("where {text}"), &at)?;
        file.bounds = text.trim_end_matches(',').to_owned();
    }
    cursor.expect(";")?;
    file.comments = cursor.comments();
    Ok(())
}

#[derive(Default)]
struct Attributes {
    cfgs: Vec<String>,
    is_inline: bool,
    level: Option<u32>,
    side: Option<Side>,
}

fn attributes(cursor: &mut Cursor<'_>, known: &[&str]) -> Read<Attributes> {
    let mut found = Attributes::default();
    while cursor.eat("#") {
        cursor.expect("[")?;
        let (start, name) = (cursor.start(), cursor.name()?);
        match name.as_str() {
            name if !known.contains(&name) => {
                let title = format!("LALRPOP has no attribute `{name}` here");
                return Err(cursor.error_at(start..cursor.end, title));
            }
            "cfg" => {
                cursor.expect("(")?;
                found.cfgs.push(cursor.rust::<syn::Meta>("predicate", &[")"])?.text);
                cursor.expect(")")?;
            }
            "inline" => found.is_inline = true,
            "precedence" => {
                let level = argument(cursor, "level", "a number", |text| text.parse().ok());
                found.level = Some(level?);
            }
            "assoc" => {
                let side = |text: &str| match text {
                    "left" => Some(Side::Left),
                    "right" => Some(Side::Right),
                    "none" => Some(Side::None),
                    "all" => Some(Side::All),
                    _ => None,
                };
                found.side = Some(argument(cursor, "side", "left, right, none or all", side)?);
            }
            _ => {}
        }
        cursor.expect("]")?;
    }
    Ok(found)
}

/// Reads `(name = "value")`.
fn argument<T>(
    cursor: &mut Cursor<'_>,
    name: &str,
    usage: &str,
    meaning: impl Fn(&str) -> Option<T>,
) -> Read<T> {
    ["(", name, "="].iter().try_for_each(|piece| cursor.expect(piece))?;
    let (start, value) = (cursor.start(), meaning(&cursor.string()?));
    let value =
        value.ok_or_else(|| cursor.error_at(start..cursor.end, format!("expected {usage}")))?;
    cursor.eat(",");
    cursor.expect(")").map(|()| value)
}

fn terminal(cursor: &mut Cursor<'_>) -> Read<Terminal> {
    cursor.literal()?.map_or_else(|| cursor.name().map(Terminal::Bare), Ok)
}

fn match_block(cursor: &mut Cursor<'_>, file: &mut File) -> Read<()> {
    if file.entries.is_some() {
        return Err(cursor.error_at(cursor.end - "match".len()..cursor.end, "a second `match`"));
    }
    let entries = file.entries.insert(Vec::new());
    file.token_comments += &cursor.comments();
    for tier in 0.. {
        cursor.expect("{")?;
        while !cursor.eat("}") {
            entries.push(entry(cursor, tier)?);
        }
        if !cursor.eat("else") {
            break;
        }
    }
    Ok(())
}

fn entry(cursor: &mut Cursor<'_>, tier: usize) -> Read<Entry> {
    let (start, pattern) = (cursor.start(), cursor.literal()?);
    if pattern.is_none() && !cursor.eat("_") {
        return Err(cursor.expected("a string, a pattern or `_`"));
    }
    let at = start..cursor.end;
    let name = if pattern.is_none() || !cursor.eat("=>") {
        pattern.clone()
    } else if cursor.eat("{") {
        cursor.expect("}").map(|()| None)?
    } else {
        Some(terminal(cursor)?)
    };
    cursor.separator("}")?;
    Ok(Entry { at, comments: cursor.comments(), tier, pattern, name })
}

fn extern_block(cursor: &mut Cursor<'_>, file: &mut File) -> Read<()> {
    cursor.expect("{")?;
    while !cursor.eat("}") {
        if file.foreign_token.is_none() && cursor.eat("enum") {
            file.foreign_token = Some(cursor.ty(&["{"])?);
            file.token_comments += &cursor.comments();
            cursor.expect("{")?;
            while !cursor.eat("}") {
                file.conversions.push(conversion(cursor)?);
            }
            continue;
        }
        cursor.expect("type")?;
        let declared = if file.location.is_none() && cursor.eat("Location") {
            &mut file.location
        } else if file.error.is_none() && cursor.eat("Error") {
            &mut file.error
        } else {
            return Err(cursor.expected("`Location` or `Error`, each once"));
        };
        cursor.expect("=")?;
        *declared = Some(cursor.ty(&[";"])?);
        cursor.expect(";")?;
        file.token_comments += &cursor.comments();
    }
    Ok(())
}

fn conversion(cursor: &mut Cursor<'_>) -> Read<Conversion> {
    const HOLE: &str = "\0";
    let cfgs = attributes(cursor, &["cfg"])?.cfgs;
    let (start, name) = (cursor.start(), terminal(cursor)?);
    let at = start..cursor.end;
    cursor.expect("=>")?;
    let mut types = Vec::new();
    let pattern = cursor.line(&[","], |cursor| {
        if !cursor.eat("<") {
            return Ok(None);
        }
        types.push(cursor.ty(&[">"])?.text);
        cursor.expect(">").map(|()| Some(HOLE))
    })?;
    if pattern.text.matches(HOLE).count() != types.len() {
        return Err(cursor.error_at(pattern.at, "this pattern holds a NUL character"));
    }
    let arm = format!("{} => ()", pattern.text.replace(HOLE, "value"));
    cursor.check::<syn::Arm>("pattern", &arm, &pattern.at)?;
    let pattern = pattern.text.split(HOLE).map(str::to_owned).collect();
    cursor.separator("}")?;
    Ok(Conversion { at, comments: cursor.comments(), cfgs, name, pattern, types })
}
