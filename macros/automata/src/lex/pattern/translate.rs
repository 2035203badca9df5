//! From `regex-syntax`'s syntax tree to a [`Pattern`].

use std::ops::Range;

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind, RepetitionRange};

use super::{Case, Error, Fault, MAX_DEPTH, Node, Pattern, Patterns, references};
use crate::lex::Look;
use crate::ordered::Map;

/// The flags in force at a point of a pattern.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Flags {
    pub case: Case,
    pub is_unicode: bool,
    pub dot_takes_line_feed: bool,
    pub return_ends_line: bool,
    anchors_lines: bool,
    swaps_greed: bool,
}

impl Flags {
    pub fn new(reads_bytes: bool, case: Case) -> Self {
        Self {
            case,
            is_unicode: !reads_bytes,
            dot_takes_line_feed: false,
            return_ends_line: false,
            anchors_lines: true,
            swaps_greed: false,
        }
    }

    fn set(&mut self, flags: &ast::Flags) {
        if let Some(ignores) = flags.flag_state(Flag::CaseInsensitive) {
            self.case = if ignores { Case::Ignore } else { Case::Exact };
        }
        for (flag, value) in [
            (Flag::Unicode, &mut self.is_unicode),
            (Flag::DotMatchesNewLine, &mut self.dot_takes_line_feed),
            (Flag::CRLF, &mut self.return_ends_line),
            (Flag::MultiLine, &mut self.anchors_lines),
            (Flag::SwapGreed, &mut self.swaps_greed),
        ] {
            *value = flags.flag_state(flag).unwrap_or(*value);
        }
    }
}

/// Translates a whole pattern that stands `depth` deep in others.
pub fn regex(
    patterns: &mut Patterns,
    text: &str,
    flags: Flags,
    depth: usize,
) -> Result<Pattern, Error> {
    let (masked, references) = references::mask(text);
    let ast = ParserBuilder::new().nest_limit(MAX_DEPTH as u32).build().parse(&masked)?;
    Translator { patterns, references, flags }.translate(&ast, depth)
}

/// Translates the named pattern that the text at `range` uses, once for each set of flags.
pub fn named(
    patterns: &mut Patterns,
    name: &str,
    range: Range<usize>,
    flags: Flags,
    depth: usize,
) -> Result<Pattern, Error> {
    let fail = |fault| Err(Error { fault, range, definition: None });
    let key = (name.to_owned(), flags);
    let text = match (patterns.named.get(&key), patterns.definitions.get(name)) {
        (Some(pattern), _) => return Ok(pattern.clone()),
        _ if patterns.unfinished.contains(&key) => return fail(Fault::Recursion(key.0)),
        (None, None) => return fail(Fault::UnknownName(key.0)),
        (None, Some(text)) => text.clone(),
    };
    patterns.unfinished.push(key.clone());
    let result = regex(patterns, &text, flags, depth);
    patterns.unfinished.pop();
    if let Ok(pattern) = &result {
        patterns.named.insert(key, pattern.clone());
    }
    result.map_err(|error| Error { definition: error.definition.or(Some(name.into())), ..error })
}

struct Translator<'a> {
    patterns: &'a mut Patterns,
    references: Map<usize, &'a str>,
    flags: Flags,
}

impl Translator<'_> {
    fn translate(&mut self, ast: &Ast, depth: usize) -> Result<Pattern, Error> {
        if depth > MAX_DEPTH {
            return Err(Fault::TooDeep.at(ast.span()));
        }
        let node = match ast {
            Ast::Empty(_) => Node::Sequence(Vec::new()),
            Ast::Flags(set) => {
                self.flags.set(&set.flags);
                Node::Sequence(Vec::new())
            }
            Ast::Assertion(assertion) => Node::Look(self.look(&assertion.kind)),
            Ast::Concat(concat) => Node::Sequence(self.all(&concat.asts, depth)?),
            Ast::Alternation(choice) => Node::Choice(self.all(&choice.asts, depth)?),
            Ast::Repetition(repeat) => self.repeat(repeat, depth)?,
            Ast::Group(group) => return self.group(group, depth),
            Ast::Literal(literal) => return self.patterns.written_literal(literal, self.flags),
            Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => {
                return self.class(ast);
            }
        };
        let pattern = Pattern::new(node);
        // A named pattern that was translated before adds its depth without any recursion here.
        if pattern.0.depth > MAX_DEPTH + 1 {
            return Err(Fault::TooDeep.at(ast.span()));
        }
        Ok(pattern)
    }

    fn all(&mut self, asts: &[Ast], depth: usize) -> Result<Vec<Pattern>, Error> {
        let mut parts = Vec::with_capacity(asts.len());
        for ast in asts {
            parts.push(self.translate(ast, depth + 1)?);
        }
        Ok(parts)
    }

    fn repeat(&mut self, repeat: &ast::Repetition, depth: usize) -> Result<Node, Error> {
        let (min, max) = match repeat.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        Ok(Node::Repeat {
            body: self.translate(&repeat.ast, depth + 1)?,
            min: min as usize,
            max: max.map(|max| max as usize),
            is_lazy: repeat.greedy == self.flags.swaps_greed,
        })
    }

    fn group(&mut self, group: &ast::Group, depth: usize) -> Result<Pattern, Error> {
        let range = group.span.start.offset..group.span.end.offset;
        if let Some(name) = self.references.get(&range.start) {
            return named(self.patterns, name, range, self.flags, depth + 1);
        }
        let outer = self.flags;
        if let Some(flags) = group.flags() {
            self.flags.set(flags);
        }
        let inner = self.translate(&group.ast, depth + 1);
        self.flags = outer;
        let ast::GroupKind::CaptureName { name, .. } = &group.kind else { return inner };
        Ok(Pattern::new(Node::Group { name: name.name.clone(), body: inner? }))
    }

    fn class(&mut self, ast: &Ast) -> Result<Pattern, Error> {
        let range = ast.span().start.offset..ast.span().end.offset;
        if let Some((start, name)) =
            range.into_iter().find_map(|at| Some((at, self.references.get(&at)?)))
        {
            let range = start..start + name.len() + "(?&)".len();
            return Err(Error { fault: Fault::NameInClass, range, definition: None });
        }
        // Printing drops the blanks that `(?x)` ignores, which the written text would keep.
        let key = (ast.to_string(), self.flags);
        if let Some(pattern) = self.patterns.classes.get(&key) {
            return Ok(pattern.clone());
        }
        let pattern = self.patterns.written_class(ast, self.flags)?;
        self.patterns.classes.insert(key, pattern.clone());
        Ok(pattern)
    }

    fn look(&self, kind: &AssertionKind) -> Look {
        let word = |allowed| Look::Word { allowed };
        let [start, end] = match self.flags.return_ends_line {
            true => [Look::AnyLineStart, Look::AnyLineEnd],
            false => [Look::LineStart, Look::LineEnd],
        };
        match kind {
            AssertionKind::StartLine if self.flags.anchors_lines => start,
            AssertionKind::EndLine if self.flags.anchors_lines => end,
            AssertionKind::StartLine | AssertionKind::StartText => Look::TextStart,
            AssertionKind::EndLine | AssertionKind::EndText => Look::TextEnd,
            AssertionKind::WordBoundary => word([[false, true], [true, false]]),
            AssertionKind::NotWordBoundary => word([[true, false], [false, true]]),
            AssertionKind::WordBoundaryStart | AssertionKind::WordBoundaryStartAngle => {
                word([[false, true], [false, false]])
            }
            AssertionKind::WordBoundaryEnd | AssertionKind::WordBoundaryEndAngle => {
                word([[false, false], [true, false]])
            }
            AssertionKind::WordBoundaryStartHalf => word([[true, true], [false, false]]),
            AssertionKind::WordBoundaryEndHalf => word([[true, false], [true, false]]),
        }
    }
}
