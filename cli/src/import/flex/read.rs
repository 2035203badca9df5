//! Reads the sections of a flex file.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::pattern::{Dialect, Patterns, name_length};
use super::regex::{Pattern, Regex};
use crate::console::message::Message;
use crate::console::text::Text;
use crate::import::c;

type Result<T> = std::result::Result<T, Message>;

const MAX_CONDITIONS: usize = 256;

#[derive(Debug, Default)]
pub struct File {
    /// `INITIAL` is the first.
    pub conditions: Vec<Condition>,
    pub rules: Vec<Rule>,
    /// Those that the rules use, each after any that it uses.
    pub definitions: Vec<Regex>,
    pub dialect: Dialect,
    pub lacks_default_rule: bool,
    pub names_wide_bytes: bool,
    /// The C code outside actions that runs while scanning.
    pub hooks: Vec<(Range<usize>, &'static str)>,
    /// The C macros that always return.
    pub returning_macros: Vec<String>,
}

impl File {
    /// By condition: whether it is inclusive and has every rule of `INITIAL`.
    pub fn extends(&self) -> Vec<bool> {
        let initial = self.rules.iter().filter(|it| it.pattern.is_some() && it.conditions[0] == 0);
        let has_all = |index| initial.clone().all(|rule| rule.conditions.contains(&index));
        let conditions = self.conditions.iter().enumerate();
        conditions.map(|(index, it)| index > 0 && !it.is_exclusive && has_all(index)).collect()
    }
}

#[derive(Debug)]
pub struct Condition {
    pub name: String,
    pub is_exclusive: bool,
}

#[derive(Debug)]
pub struct Rule {
    /// Its start conditions and its pattern.
    pub at: Range<usize>,
    /// In order.
    pub conditions: Vec<usize>,
    /// `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    /// For `|`, that of the next rule.
    pub action: Range<usize>,
}

pub fn read(text: &Rc<Text>, is_latin1: bool) -> Result<File> {
    let initial = Condition { name: "INITIAL".into(), is_exclusive: false };
    let dialect = Dialect { is_latin1, ..Dialect::default() };
    let file = File { conditions: vec![initial], dialect, ..File::default() };
    let mut reader = Reader { text, position: 0, file };
    let definitions = reader.declarations()?;
    let mut patterns = Patterns::new(text, reader.file.dialect, definitions);
    reader.prologue()?;
    reader.rules(&mut patterns)?;
    Ok(File {
        definitions: patterns.used,
        names_wide_bytes: patterns.names_wide_bytes,
        ..reader.file
    })
}

struct Reader<'t> {
    text: &'t Rc<Text>,
    position: usize,
    file: File,
}

const BLANKS: [char; 3] = [' ', '\t', '\x0C'];
const SPACE: [char; 4] = [' ', '\t', '\x0C', '\n'];

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        &self.text.content[self.position..]
    }

    fn line(&self) -> &'t str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    fn next_line(&mut self) {
        self.position = self.text.content.len().min(self.position + self.line().len() + 1);
    }

    fn skip(&mut self, blanks: &[char]) {
        self.position = self.text.content.len() - self.rest().trim_start_matches(blanks).len();
    }

    fn eat(&mut self, word: &str) -> bool {
        let is_next = self.rest().starts_with(word);
        self.position += if is_next { word.len() } else { 0 };
        is_next
    }

    /// An error at the word that comes next.
    fn fault(&self, title: impl Into<String>) -> Message {
        let length = self.line().split(BLANKS).next().unwrap_or_default().len();
        Message::error(title).at(self.text.at(self.position..self.position + length))
    }

    /// Passes what opens here with two characters and ends with `closer`, and gives its inside.
    fn block(&mut self, closer: &str) -> Result<Range<usize>> {
        let inside = self.rest()[2..].find(closer);
        let inside =
            inside.ok_or_else(|| self.fault(format!("this has no closing `{}`", closer.trim())))?;
        let start = self.position + 2;
        self.position = start + inside + closer.len();
        Ok(start..start + inside)
    }

    fn code(&mut self) -> Result<Range<usize>> {
        let length = c::line_length(self.rest());
        let length = length
            .ok_or_else(|| self.fault("a brace or a comment in this code is never closed"))?;
        self.position += length;
        Ok(self.position - length..self.position)
    }

    /// Reads the first section, and gives its definitions.
    fn declarations(&mut self) -> Result<HashMap<&'t str, Range<usize>>> {
        let mut definitions = HashMap::new();
        while !self.rest().starts_with("%%") {
            let (start, line) = (self.position, self.line());
            match line.as_bytes() {
                _ if self.rest().is_empty() => {
                    return Err(self.fault("expected the `%%` that opens the rules"));
                }
                [] | [b' ' | b'\t' | b'\x0C' | b'#', ..] => {}
                [b'/', b'*', ..] => _ = self.block("*/")?,
                [b'%', b'{', ..] => _ = self.block("\n%}")?,
                [b'%', ..] => self.directive()?,
                _ => {
                    let name = &line[..name_length(line)];
                    let body = line[name.len()..].trim_start_matches(BLANKS);
                    let (at, body) =
                        (start + line.len() - body.len(), body.trim_end_matches(BLANKS));
                    if name.is_empty() || body.is_empty() {
                        return Err(self.fault("expected a definition: a name and its pattern"));
                    }
                    if definitions.insert(name, at..at + body.len()).is_some() {
                        return Err(self.fault(format!("`{name}` is defined twice")));
                    }
                }
            }
            self.next_line();
            let passed = &self.text.content[start..self.position];
            self.file.returning_macros.extend(c::returning_macros(passed));
            if let Some((at, word)) = c::words(passed).find(|word| word.1 == "YY_USER_ACTION") {
                self.file.hooks.push((start + at..start + at + word.len(), "`YY_USER_ACTION`"));
            }
        }
        self.next_line();
        Ok(definitions)
    }

    fn directive(&mut self) -> Result<()> {
        let line = &self.line()[1..];
        let (name, rest) = line.split_at(name_length(line));
        match name.to_ascii_lowercase().as_str() {
            "top" => _ = self.code()?,
            // Outside quotes, which hold the values of options that do not matter here.
            "option" => rest
                .split('"')
                .step_by(2)
                .flat_map(|it| it.split([' ', '\t', '=']))
                .for_each(|it| self.option(it)),
            kind if kind.starts_with(['s', 'x']) => {
                for name in rest.split("/*").next().unwrap_or_default().split_whitespace() {
                    if self.file.conditions.iter().any(|known| known.name == name) {
                        return Err(self.fault(format!("`{name}` is declared twice")));
                    }
                    if self.file.conditions.len() == MAX_CONDITIONS {
                        return Err(self.fault(format!(
                            "too many start conditions: the limit is {MAX_CONDITIONS}"
                        )));
                    }
                    let is_exclusive = kind.starts_with('x');
                    self.file.conditions.push(Condition { name: name.into(), is_exclusive });
                }
            }
            // The single letters are the sizes of lex's tables.
            "pointer" | "array" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {}
            _ => return Err(self.fault(format!("flex has no directive `%{name}`"))),
        }
        Ok(())
    }

    fn option(&mut self, word: &str) {
        let word = word.to_ascii_lowercase();
        let name = word.trim_start_matches("no");
        let is_on = (word.len() - name.len()).is_multiple_of(4);
        let dialect = &mut self.file.dialect;
        match name {
            "caseless" | "case-insensitive" => dialect.ignores_case = is_on,
            "caseful" | "case-sensitive" => dialect.ignores_case = !is_on,
            "lex-compat" => dialect.is_lex = is_on,
            "posix" | "posix-compat" => dialect.is_posix = is_on,
            "default" => self.file.lacks_default_rule = !is_on,
            _ => {}
        }
    }

    /// Before the first rule, indented lines are code. After it they are rules.
    fn prologue(&mut self) -> Result<()> {
        let (start, mut code) = (self.position, String::new());
        loop {
            match self.rest().as_bytes() {
                [b'%', b'{', ..] => code += &self.text.content[self.block("%}")?],
                [b' ' | b'\t' | b'\x0C' | b'\n', ..] => code += self.line(),
                _ => break,
            }
            code.push('\n');
            self.next_line();
        }
        if c::words(&code).any(|(_, word)| word != "\n") {
            let passed = &self.text.content[start..self.position];
            let start = self.position - passed.trim_start().len();
            let length = passed.trim_start().lines().next().unwrap_or_default().len();
            self.file.hooks.push((start..start + length, "the code before the first rule"));
        }
        Ok(())
    }

    fn rules(&mut self, patterns: &mut Patterns<'t>) -> Result<()> {
        // Each with its start, and with the conditions of the scopes around it too.
        let mut scopes: Vec<(usize, Vec<usize>)> = Vec::new();
        // The first rule that has no action yet.
        let mut waiting = 0;
        loop {
            self.skip(&SPACE);
            let start = self.position;
            match self.rest().as_bytes() {
                [] | [b'%', b'%', ..] => break,
                [b'%', b'{', ..] => _ = self.block("%}")?,
                [b'/', b'*', ..] => _ = self.code()?,
                [b'}', ..] if scopes.pop().is_some() => self.position += 1,
                _ => {
                    let mut conditions = self.conditions()?;
                    let has_own = !conditions.is_empty();
                    conditions.extend(scopes.last().iter().flat_map(|scope| &scope.1));
                    conditions.sort_unstable();
                    conditions.dedup();
                    if has_own && self.opens_scope() {
                        scopes.push((start, conditions));
                    } else if let Some(action) = self.rule(start, conditions, patterns)? {
                        self.file.rules[waiting..]
                            .iter_mut()
                            .for_each(|it| it.action = action.clone());
                        waiting = self.file.rules.len();
                    }
                }
            }
        }
        let (start, title) = match (scopes.last(), self.file.rules.get(waiting)) {
            (Some(scope), _) => (scope.0, "this scope is never closed"),
            (_, Some(rule)) => (rule.at.start, "the action `|` needs a rule after it"),
            _ => return Ok(()),
        };
        self.position = start;
        Err(self.fault(title))
    }

    /// Those of a list such as `<a,b>`, if one comes next.
    fn conditions(&mut self) -> Result<Vec<usize>> {
        if self.rest().starts_with("<<EOF>>") || !self.eat("<") {
            return Ok(Vec::new());
        }
        let mut conditions = Vec::new();
        loop {
            self.skip(&SPACE);
            let name = &self.rest()[..name_length(self.rest())];
            match self.file.conditions.iter().position(|known| known.name == name) {
                Some(condition) => conditions.push(condition),
                None if self.eat("*") => conditions.extend(0..self.file.conditions.len()),
                None if name.is_empty() => {
                    let help = "a pattern that starts with `<` needs quotes";
                    return Err(self.fault("expected a start condition").help(help));
                }
                None => {
                    return Err(self.fault(format!("the start condition `{name}` is not declared")));
                }
            }
            self.position += name.len();
            self.skip(&SPACE);
            if self.eat(">") {
                self.skip(&SPACE);
                return Ok(conditions);
            }
            if !self.eat(",") {
                return Err(self.fault("expected `,` or `>`"));
            }
        }
    }

    fn opens_scope(&mut self) -> bool {
        let after = self.rest().get(1..).unwrap_or_default();
        let name = name_length(after);
        let is_reference = name > 0 && after[name..].starts_with('}');
        !is_reference && self.eat("{")
    }

    /// Adds a rule, and gives its action unless that is `|`.
    fn rule(
        &mut self,
        start: usize,
        mut conditions: Vec<usize>,
        patterns: &mut Patterns<'t>,
    ) -> Result<Option<Range<usize>>> {
        let mut pattern = None;
        if !self.eat("<<EOF>>") {
            let (read, end) = patterns.rule(self.position)?;
            (pattern, self.position) = (Some(read), end);
        }
        if conditions.is_empty() {
            let all = &self.file.conditions;
            conditions.extend((0..all.len()).filter(|&index| !all[index].is_exclusive));
        }
        self.file.rules.push(Rule { at: start..self.position, conditions, pattern, action: 0..0 });
        self.skip(&BLANKS);
        match self.rest().as_bytes() {
            [b'|', ..] => {
                self.next_line();
                Ok(None)
            }
            [b'%', b'{', ..] => self.block("%}").map(Some),
            _ => self.code().map(Some),
        }
    }
}
