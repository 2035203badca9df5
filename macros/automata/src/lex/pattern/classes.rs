//! The leaves of a pattern: characters and classes, with their case folding.
//!
//! Without Unicode, a class holds bytes, which are kept as the characters up to U+00FF.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, HirKind};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::translate::Flags;
use super::{Case, Error, Fault, Node, Pattern, Patterns};

/// Bounds the time spent on classes. `\p{L}` has about 700 ranges.
const MAX_CLASS_WORK: usize = 500_000;

impl Patterns {
    pub(super) fn character(&mut self, character: char, case: Case) -> Pattern {
        if let Some(pattern) = self.characters.get(&(character, case)) {
            return pattern.clone();
        }
        let mut class = range(character, character);
        match case {
            Case::Exact => {}
            Case::IgnoreAscii => fold_ascii(&mut class),
            Case::Ignore => class.case_fold_simple(),
        }
        let pattern = self.characters_of(&class);
        self.characters.insert((character, case), pattern.clone());
        pattern
    }

    pub(super) fn written_literal(
        &mut self,
        literal: &ast::Literal,
        flags: Flags,
    ) -> Result<Pattern, Error> {
        match literal.byte() {
            Some(0x80..) if !flags.is_unicode => {
                self.finish(range(literal.c, literal.c), &literal.span, flags)
            }
            _ if literal.c.is_ascii() => Ok(self.character(literal.c, case_of_classes(flags))),
            // Under `bytes`, Unicode is off unless asked for, and wide letters fold all the same.
            _ if self.reads_bytes => Ok(self.character(literal.c, flags.case)),
            _ => Ok(self.character(literal.c, case_of_classes(flags))),
        }
    }

    pub(super) fn written_class(&mut self, ast: &Ast, flags: Flags) -> Result<Pattern, Error> {
        let class = match ast {
            Ast::ClassPerl(perl) => self.item(&ClassSetItem::Perl((**perl).clone()), flags)?,
            Ast::ClassUnicode(named) => {
                self.item(&ClassSetItem::Unicode((**named).clone()), flags)?
            }
            Ast::ClassBracketed(bracketed) => self.bracketed(bracketed, flags)?,
            _ => dot(flags),
        };
        self.finish(class, ast.span(), flags)
    }

    fn finish(
        &mut self,
        class: ClassUnicode,
        span: &ast::Span,
        flags: Flags,
    ) -> Result<Pattern, Error> {
        if class.ranges().is_empty() {
            Err(Fault::EmptyClass.at(span))
        } else if flags.is_unicode {
            Ok(self.characters_of(&class))
        } else if self.reads_bytes || class.is_ascii() {
            Ok(self.symbols_of(&class))
        } else {
            Err(Fault::PartOfCharacter.at(span))
        }
    }

    fn bracketed(
        &mut self,
        class: &ast::ClassBracketed,
        flags: Flags,
    ) -> Result<ClassUnicode, Error> {
        Ok(negated_if(class.negated, self.class_set(&class.kind, flags)?, flags))
    }

    fn class_set(&mut self, set: &ClassSet, flags: Flags) -> Result<ClassUnicode, Error> {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item, flags),
            ClassSet::BinaryOp(operation) => operation,
        };
        let mut left = self.class_set(&operation.lhs, flags)?;
        let right = self.class_set(&operation.rhs, flags)?;
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    /// The item's symbols. They are folded at the leaves, and set operations keep them so.
    fn item(&mut self, item: &ClassSetItem, flags: Flags) -> Result<ClassUnicode, Error> {
        let symbol = |literal: &ast::Literal| {
            let fits = flags.is_unicode || literal.c.is_ascii() || literal.byte().is_some();
            if fits { Ok(literal.c) } else { Err(Fault::UnicodeInBytes.at(&literal.span)) }
        };
        let (mut class, is_negated) = match item {
            ClassSetItem::Empty(_) => return Ok(ClassUnicode::empty()),
            ClassSetItem::Bracketed(inner) => return self.bracketed(inner, flags),
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.item(item, flags)?.ranges());
                }
                return Ok(ClassUnicode::new(ranges));
            }
            ClassSetItem::Literal(literal) => (range(symbol(literal)?, literal.c), false),
            ClassSetItem::Range(ends) => (range(symbol(&ends.start)?, symbol(&ends.end)?), false),
            ClassSetItem::Perl(perl) => (looked_up(item, perl.negated, flags)?, perl.negated),
            ClassSetItem::Ascii(ascii) => (looked_up(item, ascii.negated, flags)?, ascii.negated),
            ClassSetItem::Unicode(named) => {
                (looked_up(item, named.is_negated(), flags)?, named.is_negated())
            }
        };
        self.class_work += class.ranges().len();
        self.fold(&mut class, case_of_classes(flags));
        if self.class_work > MAX_CLASS_WORK {
            return Err(Fault::TooManyClasses(MAX_CLASS_WORK).at(item.span()));
        }
        Ok(negated_if(is_negated, class, flags))
    }

    fn fold(&mut self, class: &mut ClassUnicode, case: Case) {
        match case {
            Case::Exact => {}
            Case::IgnoreAscii => fold_ascii(class),
            Case::Ignore if class.is_ascii() => class.case_fold_simple(),
            // Folding visits every character, so it is shown only those that it could affect.
            Case::Ignore => {
                let mut letters = self.cased.get_or_insert_with(cased).clone();
                self.class_work += letters.ranges().len();
                letters.intersect(class);
                self.class_work += letters.iter().map(ClassUnicodeRange::len).sum::<usize>();
                letters.case_fold_simple();
                class.union(&letters);
            }
        }
    }

    /// A pattern for one character of `class`, whatever the lexer's symbols are.
    fn characters_of(&mut self, class: &ClassUnicode) -> Pattern {
        if !self.reads_bytes || class.is_ascii() {
            return self.symbols_of(class);
        }
        let encode = |range: &ClassUnicodeRange| Utf8Sequences::new(range.start(), range.end());
        let sequences: Vec<_> = class.iter().flat_map(encode).collect();
        self.class_work += 10 * sequences.len();
        self.encodings(&sequences, 0)
    }

    /// Sorted UTF-8 sequences that agree in their first `depth` bytes, as a trie of the rest.
    fn encodings(&mut self, sequences: &[Utf8Sequence], depth: usize) -> Pattern {
        let branch = |same: &[Utf8Sequence]| {
            let bytes = same[0].as_slice()[depth];
            let mut parts = vec![self.set(vec![(bytes.start.into(), bytes.end.into())])];
            if depth + 1 < same[0].len() {
                parts.push(self.encodings(same, depth + 1));
            }
            Pattern::new(Node::Sequence(parts))
        };
        let branches = sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]);
        Pattern::new(Node::Choice(branches.map(branch).collect()))
    }

    fn symbols_of(&mut self, class: &ClassUnicode) -> Pattern {
        // Surrogates go with the character before them, so that they make no class of their own.
        let end = |end: char| if end == '\u{D7FF}' { 0xDFFF } else { end.into() };
        self.set(class.iter().map(|range| (range.start().into(), end(range.end()))).collect())
    }
}

/// Classes of bytes can fold only ASCII.
fn case_of_classes(flags: Flags) -> Case {
    if flags.is_unicode { flags.case } else { flags.case.min(Case::IgnoreAscii) }
}

fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

fn dot(flags: Flags) -> ClassUnicode {
    let mut left_out = ClassUnicode::empty();
    if !flags.dot_takes_line_feed {
        left_out.union(&range('\n', '\n'));
        if flags.return_ends_line {
            left_out.union(&range('\r', '\r'));
        }
    }
    negated_if(true, left_out, flags)
}

fn negated_if(is_negated: bool, class: ClassUnicode, flags: Flags) -> ClassUnicode {
    if !is_negated {
        return class;
    }
    let mut rest = range('\0', if flags.is_unicode { char::MAX } else { '\u{FF}' });
    rest.difference(&class);
    rest
}

fn fold_ascii(class: &mut ClassUnicode) {
    let mut letters = range('A', 'Z');
    letters.union(&range('a', 'z'));
    letters.intersect(class);
    let other = |letter: char| char::from(letter as u8 ^ 0x20);
    let swap = |range: &ClassUnicodeRange| {
        ClassUnicodeRange::new(other(range.start()), other(range.end()))
    };
    class.union(&ClassUnicode::new(letters.iter().map(swap)));
}

/// A class from the tables of `regex-syntax`, before any negation that the item asks for.
fn looked_up(item: &ClassSetItem, is_negated: bool, flags: Flags) -> Result<ClassUnicode, Error> {
    let (span, kind) = (*item.span(), ClassSet::Item(item.clone()));
    let ast = Ast::class_bracketed(ast::ClassBracketed { span, negated: is_negated, kind });
    let mut translator = TranslatorBuilder::new().unicode(flags.is_unicode).utf8(false).build();
    match translator.translate("", &ast) {
        Ok(hir) => Ok(class_of(hir)),
        Err(error) if *error.kind() == hir::ErrorKind::UnicodeNotAllowed => {
            Err(Fault::UnicodeInBytes.at(&span))
        }
        Err(error) => Err(Fault::Syntax(error.kind().to_string()).at(&span)),
    }
}

fn class_of(hir: hir::Hir) -> ClassUnicode {
    let widen = |first: char, last: char| ClassUnicodeRange::new(first, last);
    match hir.into_kind() {
        HirKind::Class(Class::Unicode(class)) => class,
        HirKind::Class(Class::Bytes(class)) => ClassUnicode::new(
            class.iter().map(|bytes| widen(bytes.start().into(), bytes.end().into())),
        ),
        // A class of one character, such as `\p{Zl}`, arrives as a literal.
        HirKind::Literal(text) => {
            ClassUnicode::new(String::from_utf8_lossy(&text.0).chars().map(|c| widen(c, c)))
        }
        _ => ClassUnicode::empty(),
    }
}

fn cased() -> ClassUnicode {
    class_of(regex_syntax::parse(r"\p{Changes_When_Casemapped}").expect("a known property"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_affects_only_cased_characters() {
        let mut others = cased();
        others.negate();
        let mut folded = ClassUnicode::new(others.iter().copied());
        folded.case_fold_simple();
        assert_eq!(folded, others);

        let mut all = ClassUnicode::new(cased().iter().copied());
        all.case_fold_simple();
        assert_eq!(all, cased());
    }
}
