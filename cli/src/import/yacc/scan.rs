//! The tokens of a yacc file, up to its second `%%`.

use std::ops::Range;
use std::rc::Rc;

use crate::console::message::Message;
use crate::console::text::Text;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier(String),
    Character(char),
    /// `"text"`, or `_("text")` if it is to be translated.
    String {
        text: String,
        translated: bool,
    },
    Number(u64),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    /// `<type>`
    Tag,
    /// `{ code }`, braces included.
    Code(String),
    /// `%?{ code }`
    Predicate,
    /// `%{ code %}`
    Prologue,
    /// `[name]`
    Reference(String),
    /// `%%`
    Section,
    Punctuation(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub at: Range<usize>,
    /// The comments just before it that begin their lines.
    pub comments: Option<Range<usize>>,
}

/// The last token is always [`Kind::End`].
pub fn scan(text: &Rc<Text>) -> Result<Vec<Token>, Message> {
    let mut scanner = Scanner { text, at: 0 };
    let (mut tokens, mut sections) = (Vec::new(), 0);
    loop {
        let comments = scanner.skip_blanks()?;
        let start = scanner.at;
        let mut kind = scanner.token()?;
        sections += usize::from(kind == Kind::Section);
        if sections == 2 {
            kind = Kind::End;
        }
        let is_last = kind == Kind::End;
        tokens.push(Token { kind, at: start..scanner.at, comments });
        if is_last {
            return Ok(tokens);
        }
    }
}

struct Scanner<'t> {
    text: &'t Rc<Text>,
    at: usize,
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text.content[self.at..]
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !belongs(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn error(&self, start: usize, title: impl Into<String>) -> Message {
        Message::error(title).at(self.text.at(start..self.at))
    }

    fn unclosed(&self, start: usize, opener: &str) -> Message {
        Message::error(format!("this `{opener}` is never closed"))
            .at(self.text.at(start..start + opener.len()))
    }

    fn skip_blanks(&mut self) -> Result<Option<Range<usize>>, Message> {
        let mut comments: Option<Range<usize>> = None;
        loop {
            // Bison takes a stray comma for white space, as old token lists have them.
            let begins_line = self.take_while(|c| c.is_whitespace() || c == ',').contains('\n');
            let start = self.at;
            if self.eat("#line ") {
                self.take_while(|c| c != '\n');
            } else if !self.skip_comment()? {
                return Ok(comments);
            } else if begins_line || comments.is_some() {
                comments = Some(comments.map_or(start, |earlier| earlier.start)..self.at);
            }
        }
    }

    fn skip_comment(&mut self) -> Result<bool, Message> {
        let start = self.at;
        if self.eat("//") {
            self.take_while(|c| c != '\n');
        } else if self.eat("/*") {
            self.at += self.rest().find("*/").ok_or_else(|| self.unclosed(start, "/*"))? + 2;
        }
        Ok(self.at > start)
    }

    fn token(&mut self) -> Result<Kind, Message> {
        let start = self.at;
        if self.eat("_(\"") {
            let text = self.quoted(start + 2, "\"")?;
            let closed = self.eat(")").then_some(Kind::String { text, translated: true });
            return closed.ok_or_else(|| self.unclosed(start, "_("));
        }
        let Some(first) = self.bump() else { return Ok(Kind::End) };
        Ok(match first {
            '%' => self.after_percent(start)?,
            '{' => Kind::Code(self.braced(start)?.to_owned()),
            '<' => self.tag(start)?,
            '[' => self.reference(start)?,
            '"' => Kind::String { text: self.quoted(start, "\"")?, translated: false },
            '\'' => {
                // The original yacc takes either quote for a string.
                let text = self.quoted(start, "'")?;
                text.parse().map_or(Kind::String { text, translated: false }, Kind::Character)
            }
            ':' | '|' | ';' | '=' => Kind::Punctuation(first),
            '0'..='9' => self.number(start)?,
            _ if first != '-' && is_in_name(first) => {
                self.at = start;
                Kind::Identifier(self.take_while(is_in_name).to_owned())
            }
            _ => {
                let error =
                    self.error(start, format!("`{first}` has no meaning in a yacc grammar"));
                return Err(error.help(match first {
                    '#' => "comments are written as in C, and no preprocessor is run".to_owned(),
                    '‘' | '’' | '“' | '”' => "write a straight quote".to_owned(),
                    _ if first.is_control() => "remove it".to_owned(),
                    _ => format!("if it is a token, write it as {first:?}"),
                }));
            }
        })
    }

    fn after_percent(&mut self, start: usize) -> Result<Kind, Message> {
        const OLD_SPELLINGS: [(&str, &str); 5] =
            [("<", "left"), (">", "right"), ("=", "prec"), ("0", "token"), ("2", "nonassoc")];
        if self.eat("%") {
            Ok(Kind::Section)
        } else if self.eat("{") {
            while !self.eat("%}") {
                self.step_in_code()?.ok_or_else(|| self.unclosed(start, "%{"))?;
            }
            Ok(Kind::Prologue)
        } else if self.eat("?") {
            self.take_while(char::is_whitespace);
            if !self.eat("{") {
                return Err(self.error(start, "expected `{` after `%?`"));
            }
            self.braced(self.at - 1).map(|_| Kind::Predicate)
        } else if let Some((_, name)) = OLD_SPELLINGS.iter().find(|(old, _)| self.eat(old)) {
            Ok(Kind::Directive((*name).to_owned()))
        } else {
            Ok(Kind::Directive(self.take_while(is_in_name).replace('_', "-")))
        }
    }

    fn braced(&mut self, start: usize) -> Result<&'t str, Message> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.step_in_code()?.ok_or_else(|| self.unclosed(start, "{"))? {
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
        }
        Ok(&self.text.content[start..self.at])
    }

    /// Passes one character, comment or literal of C, and gives its first character.
    fn step_in_code(&mut self) -> Result<Option<char>, Message> {
        let is_line_comment = self.rest().starts_with("//");
        if self.skip_comment()? {
            // In C, a backslash joins the next line to this one.
            while is_line_comment && self.text.content[..self.at].ends_with('\\') && self.eat("\n")
            {
                self.take_while(|c| c != '\n');
            }
            return Ok(Some('/'));
        }
        // `<<` is taken whole, so that `<<%` holds no digraph.
        let digraphs = [("<<", '<'), ("<%", '{'), ("%>", '}')];
        if let Some(&(_, meaning)) = digraphs.iter().find(|(digraph, _)| self.eat(digraph)) {
            return Ok(Some(meaning));
        }
        let first = self.bump();
        if let Some(quote @ ('"' | '\'')) = first {
            // A quote with no partner on its line is an apostrophe, or C++'s digit separator.
            let after_quote = self.at;
            loop {
                match self.bump() {
                    Some('\\') => _ = self.bump(),
                    Some('\n') | None => break self.at = after_quote,
                    Some(other) if other == quote => break,
                    Some(_) => {}
                }
            }
        }
        Ok(first)
    }

    fn tag(&mut self, start: usize) -> Result<Kind, Message> {
        let mut depth = 1_usize;
        while depth > 0 {
            if !self.eat("->") {
                match self.bump().ok_or_else(|| self.unclosed(start, "<"))? {
                    '<' => depth += 1,
                    '>' => depth -= 1,
                    _ => {}
                }
            }
        }
        Ok(Kind::Tag)
    }

    fn reference(&mut self, start: usize) -> Result<Kind, Message> {
        self.skip_blanks()?;
        let name = self.take_while(is_in_name);
        self.skip_blanks()?;
        if name.is_empty() || !self.eat("]") {
            return Err(self.error(start, "expected a name and `]` after `[`"));
        }
        Ok(Kind::Reference(name.to_owned()))
    }

    fn number(&mut self, start: usize) -> Result<Kind, Message> {
        self.at = start;
        let radix = if self.eat("0x") || self.eat("0X") { 16 } else { 10 };
        let number = u64::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix);
        number.map(Kind::Number).map_err(|_| self.error(start, "this number is not valid"))
    }

    /// The value of a literal whose opening quote, at `start`, has been passed.
    fn quoted(&mut self, start: usize, quote: &str) -> Result<String, Message> {
        let mut value = String::new();
        while !self.eat(quote) {
            value.push(match self.bump() {
                None | Some('\n') => return Err(self.unclosed(start, quote)),
                Some('\\') => {
                    let backslash = self.at - 1;
                    self.escape()
                        .ok_or_else(|| self.error(backslash, "this escape is not valid"))?
                }
                Some(character) => character,
            });
        }
        Ok(value)
    }

    fn escape(&mut self) -> Option<char> {
        let (radix, most_digits) = match self.bump()? {
            'x' => (16, 8),
            'u' => (16, 4),
            'U' => (16, 8),
            '0'..='7' => {
                self.at -= 1;
                (8, 3)
            }
            own @ ('\\' | '\'' | '"' | '?') => return Some(own),
            letter => return "abtnvfr".find(letter).map(|index| char::from(7 + index as u8)),
        };
        let rest = self.rest();
        let digits = rest.chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        self.at += digits;
        char::from_u32(u32::from_str_radix(&rest[..digits], radix).ok()?)
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '-')
}
