//! Takes the empty string out of a pattern, as `#[lexer]` refuses one that matches it.

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{Ast, RepetitionKind, RepetitionRange};

/// `None` if it matches nothing else, or changes flags on the way.
pub fn nonempty(pattern: &str) -> Option<String> {
    let flags_end = pattern.strip_prefix("(?").and_then(|rest| rest.find([')', ':']));
    let flags_end =
        flags_end.filter(|&at| pattern[at + 2..].starts_with(')')).map_or(0, |at| at + 3);
    let (flags, rest) = pattern.split_at(flags_end);
    let ast = Parser::new().parse(rest).ok().filter(|_| !flags.contains('x'))?;
    let choices = Pattern(rest).choices(&ast)?;
    (!choices.is_empty()).then(|| format!("{flags}{}", choices.join("|")))
}

struct Pattern<'p>(&'p str);

impl Pattern<'_> {
    /// Patterns that together match all that `ast` does, but for the empty string.
    fn choices(&self, ast: &Ast) -> Option<Vec<String>> {
        let (start, end) = (ast.span().start.offset, ast.span().end.offset);
        let mut choices = Vec::new();
        match ast {
            _ if !may_be_empty(ast) => choices.push(self.0[start..end].to_owned()),
            Ast::Empty(_) => {}
            Ast::Alternation(all) => {
                for choice in &all.asts {
                    choices.extend(self.choices(choice)?);
                }
            }
            // One of the parts is the first that is not empty.
            Ast::Concat(all) => {
                for part in &all.asts {
                    let rest = &self.0[part.span().end.offset..end];
                    choices.extend(self.choices(part)?.into_iter().map(|first| first + rest));
                }
            }
            Ast::Group(group) => {
                let (opener, inner) =
                    (&self.0[start..group.ast.span().start.offset], self.choices(&group.ast)?);
                choices
                    .extend((!inner.is_empty()).then(|| format!("{opener}{})", inner.join("|"))));
            }
            Ast::Repetition(repeat) => {
                let operator = match counts(&repeat.op.kind).1 {
                    Some(0) => return Some(choices),
                    Some(1) => String::new(),
                    Some(most) => format!("{{1,{most}}}"),
                    None => "+".to_owned(),
                };
                let is_stacked = matches!(*repeat.ast, Ast::Repetition(_));
                let repeated = |it| {
                    if is_stacked {
                        format!("(?:{it}){operator}")
                    } else {
                        format!("{it}{operator}")
                    }
                };
                choices.extend(self.choices(&repeat.ast)?.into_iter().map(repeated));
            }
            _ => return None,
        }
        Some(choices)
    }
}

fn may_be_empty(ast: &Ast) -> bool {
    match ast {
        Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => true,
        Ast::Alternation(all) => all.asts.iter().any(may_be_empty),
        Ast::Concat(all) => all.asts.iter().all(may_be_empty),
        Ast::Group(group) => may_be_empty(&group.ast),
        Ast::Repetition(repeat) => counts(&repeat.op.kind).0 == 0 || may_be_empty(&repeat.ast),
        _ => false,
    }
}

fn counts(kind: &RepetitionKind) -> (u32, Option<u32>) {
    match *kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
        RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => (least, Some(most)),
    }
}
