//! The declarations and rules of a yacc file.

use std::ops::Range;
use std::rc::Rc;

use tablature_automata::grammar::Associativity;

use super::scan::{Kind, Token};
use super::syntax::{Alternative, Declared, Definition, File, Mention, Name, Part, Piece};
use crate::console::message::Message;
use crate::console::text::Text;

/// Directives that concern only the C code or Bison's own output.
const WITHOUT_BEARING: &str = "code debug defines destructor error-verbose expect expect-rr \
    file-prefix fixed-output-files header ident initial-action language lex-param locations \
    name-prefix no-lines output param parse-param printer pure-parser raw require skeleton \
    token-table union verbose yacc";

/// Adds to `losses` an error for each directive that cannot be carried over.
pub fn read(text: &Rc<Text>, tokens: &[Token], losses: &mut Vec<Message>) -> Result<File, Message> {
    let mut reader = Reader { text, tokens, next: 0, file: File::default(), losses };
    while !reader.eat(&Kind::Section) {
        match reader.peek(0) {
            Kind::Prologue | Kind::Punctuation(';') => reader.next += 1,
            Kind::Directive(name) => reader.declaration(name)?,
            _ => return Err(reader.expected("a declaration, or the `%%` that opens the rules")),
        }
    }
    loop {
        match reader.peek(0) {
            Kind::End if !reader.file.definitions.is_empty() => return Ok(reader.file),
            Kind::Prologue | Kind::Punctuation(';') => reader.next += 1,
            Kind::Directive(name) => reader.declaration(name)?,
            _ if reader.is_at_head() => reader.definition()?,
            _ => return Err(reader.expected("a rule, such as `name: symbols ;`")),
        }
    }
}

struct Reader<'r> {
    text: &'r Rc<Text>,
    tokens: &'r [Token],
    next: usize,
    file: File,
    losses: &'r mut Vec<Message>,
}

impl<'r> Reader<'r> {
    fn token(&self, ahead: usize) -> &'r Token {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self, ahead: usize) -> &'r Kind {
        &self.token(ahead).kind
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        self.take(|found| (found == kind).then_some(())).is_some()
    }

    fn take<T>(&mut self, value_of: impl FnOnce(&Kind) -> Option<T>) -> Option<T> {
        value_of(self.peek(0)).inspect(|_| self.next += 1)
    }

    /// From the token at `first` to the last one passed.
    fn since(&self, first: usize) -> Range<usize> {
        self.tokens[first].at.start..self.tokens[self.next - 1].at.end
    }

    fn expected(&self, what: &str) -> Message {
        Message::error(format!("expected {what}")).at(self.text.at(self.token(0).at.clone()))
    }

    fn lose(&mut self, first: usize, what: &str, consequence: &str) {
        let message = Message::error(format!("{what} cannot be carried over"));
        self.losses.push(message.at(self.text.at(self.since(first))).note(consequence));
    }

    /// `%dprec` and `%merge` act where two readings end, and the winner of a fork where they part.
    fn lose_choice(&mut self, first: usize, directive: &str) {
        let help = match directive {
            "dprec" => {
                "where the readings part, put #[fork(reduce)] on the alternative that the higher `%dprec` needs, or #[fork(shift)] on its rival"
            }
            _ => {
                "only one reading's actions run: name it with #[fork(shift)] or #[fork(reduce)], or read the text with one rule that builds both values"
            }
        };
        let loss = Message::error(format!("`%{directive}` cannot be carried over"))
            .at(self.text.at(self.since(first)))
            .note("a text with two readings is an error until a fork names the winner");
        self.losses.push(loss.help(help));
    }

    /// Semicolons are optional, so only the colon tells that a name begins the next rule.
    fn is_at_head(&self) -> bool {
        let colon = if matches!(self.peek(1), Kind::Reference(_)) { 2 } else { 1 };
        matches!(self.peek(0), Kind::Identifier(_)) && *self.peek(colon) == Kind::Punctuation(':')
    }

    fn mention(&mut self) -> Option<Mention> {
        let (at, is_at_head) = (self.token(0).at.clone(), self.is_at_head());
        let name = self.take(|kind| match kind {
            Kind::Identifier(name) if !is_at_head => Some(Name::Identifier(name.clone())),
            Kind::Character(character) => Some(Name::Character(*character)),
            Kind::String { text, .. } => Some(Name::String(text.clone())),
            _ => None,
        })?;
        Some(Mention { name, at })
    }

    fn reference(&mut self) -> Option<String> {
        self.take(|kind| if let Kind::Reference(name) = kind { Some(name.clone()) } else { None })
    }

    fn declaration(&mut self, directive: &str) -> Result<(), Message> {
        let first = self.next;
        self.next += 1;
        match directive {
            "token" | "term" => self.list(true, |file, list| file.tokens.extend(list))?,
            "left" => self.level(Associativity::Left)?,
            "right" => self.level(Associativity::Right)?,
            "nonassoc" | "binary" => self.level(Associativity::Nonassoc)?,
            "precedence" => self.level(Associativity::Unspecified)?,
            "start" => self.mentions(|file| &mut file.starts)?,
            "nterm" => self.mentions(|file| &mut file.nonterminals)?,
            "type" => self.mentions(|file| &mut file.typed)?,
            "default-prec" => self.file.settings.only_explicit_levels = false,
            "no-default-prec" => self.file.settings.only_explicit_levels = true,
            "glr-parser" | "nondeterministic-parser" => self.file.settings.is_generalized = true,
            "define" => self.define(),
            _ => {
                if !WITHOUT_BEARING.split(' ').any(|known| known == directive) {
                    let consequence = "Bison has no such declaration, so its effect is unknown";
                    self.lose(first, &format!("`%{directive}`"), consequence);
                }
                self.skip_arguments();
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        use Kind::{Directive, End, Prologue, Punctuation, Section};
        while !matches!(self.peek(0), Directive(_) | Prologue | Section | End | Punctuation(';'))
            && !self.is_at_head()
        {
            self.next += 1;
        }
    }

    fn define(&mut self) {
        if self.eat(&Kind::Identifier("lr.type".to_owned())) {
            let value = &self.text.content[self.token(0).at.clone()];
            self.file.settings.splits_states = !value.contains("lalr");
        }
        self.skip_arguments();
    }

    fn level(&mut self, associativity: Associativity) -> Result<(), Message> {
        self.list(false, |file, list| file.levels.push((associativity, list)))
    }

    fn mentions(&mut self, field: fn(&mut File) -> &mut Vec<Mention>) -> Result<(), Message> {
        self.list(false, |file, list| field(file).extend(list.into_iter().map(|d| d.mention)))
    }

    fn list(
        &mut self,
        takes_aliases: bool,
        keep: impl FnOnce(&mut File, Vec<Declared>),
    ) -> Result<(), Message> {
        let (mut list, mut is_typed) = (Vec::new(), false);
        loop {
            is_typed |= self.eat(&Kind::Tag);
            let Some(mention) = self.mention() else { break };
            let number = self.take(|kind| if let Kind::Number(n) = kind { Some(*n) } else { None });
            let may_have_alias = takes_aliases && !matches!(mention.name, Name::String(_));
            let alias = self.take(|kind| match kind {
                Kind::String { text, translated } if may_have_alias => {
                    Some((text.clone(), *translated))
                }
                _ => None,
            });
            let is_described = is_typed || matches!(alias, Some((_, true)));
            list.push(Declared {
                mention,
                number,
                alias: alias.map(|(text, _)| text),
                is_described,
            });
        }
        if list.is_empty() && !is_typed {
            return Err(self.expected("a symbol"));
        }
        keep(&mut self.file, list);
        Ok(())
    }

    fn definition(&mut self) -> Result<(), Message> {
        let Token { at, comments, .. } = self.token(0).clone();
        let head = Mention { name: Name::Identifier(self.text.content[at.clone()].to_owned()), at };
        self.next += 1;
        self.reference();
        let mut alternatives = Vec::new();
        // POSIX lets a `|` carry on after a `;`.
        while alternatives.is_empty() || *self.peek(0) == Kind::Punctuation('|') {
            alternatives.push(self.alternative()?);
            while self.eat(&Kind::Punctuation(';')) {}
        }
        self.file.definitions.push(Definition { head, comments, alternatives });
        Ok(())
    }

    /// Reads from the `:` or `|` that opens it.
    fn alternative(&mut self) -> Result<Alternative<Mention>, Message> {
        let opener = self.next;
        self.next += 1;
        let (mut parts, mut prec, mut empty) = (Vec::new(), None, None);
        loop {
            let first = self.next;
            if let Some(piece) = self.piece() {
                parts.push(Part { piece, reference: self.reference() });
                continue;
            }
            self.next += 1;
            match &self.tokens[first].kind {
                Kind::Predicate => self.lose(first, "a predicate", "the grammar takes it as true"),
                Kind::Directive(name) if name == "empty" => empty = Some(self.since(first)),
                Kind::Directive(name) if name == "prec" && prec.is_none() => {
                    prec =
                        Some(self.mention().ok_or_else(|| self.expected("a token after `%prec`"))?);
                }
                Kind::Directive(name) if name == "dprec" || name == "merge" => {
                    self.take(|kind| matches!(kind, Kind::Number(_) | Kind::Tag).then_some(()));
                    self.lose_choice(first, name);
                }
                Kind::Directive(name) if name == "expect" || name == "expect-rr" => {
                    self.take(|kind| matches!(kind, Kind::Number(_)).then_some(()));
                }
                Kind::Directive(name) if name == "prec" => {
                    let error = Message::error("an alternative has only one `%prec`");
                    return Err(error.at(self.text.at(self.since(first))));
                }
                _ => break self.next = first,
            }
        }
        let last = parts.pop_if(|part| matches!(part.piece, Piece::Code(_)));
        let action =
            if let Some(Part { piece: Piece::Code(code), .. }) = last { Some(code) } else { None };
        if let Some(at) = empty.filter(|_| !parts.is_empty()) {
            return Err(Message::error("this alternative is not empty").at(self.text.at(at)));
        }
        let at = self.since((opener + 1).min(self.next - 1));
        Ok(Alternative { at, parts, prec, action })
    }

    fn piece(&mut self) -> Option<Piece<Mention>> {
        // An action may follow its type or, in old grammars, a `=`.
        let has_prefix = matches!(self.peek(0), Kind::Tag | Kind::Punctuation('='));
        if let Kind::Code(code) = self.peek(has_prefix.into()) {
            self.next += 1 + usize::from(has_prefix);
            return Some(Piece::Code(code.clone()));
        }
        self.mention().map(Piece::Symbol)
    }
}
