//! Lays out the Rust file.

use std::fmt::{self, Display, Formatter};

use tablature_codegen::diagnostic::printable;

use super::output::{Action, Alternative, Grammar, Lexer, Output, Rule, Variant};

pub const WIDTH: usize = 100;

impl Display for Output {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.preamble.iter().try_for_each(|line| writeln!(f, "// {}", printable(line)))?;
        self.items.iter().try_for_each(|item| writeln!(f, "\n{item}"))?;
        self.lexer.iter().try_for_each(|lexer| write!(f, "\n{lexer}"))?;
        self.grammar.iter().try_for_each(|grammar| write!(f, "\n{grammar}"))
    }
}

impl Display for Lexer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.attributes.iter().try_for_each(|attribute| writeln!(f, "{attribute}"))?;
        writeln!(f, "{} {{", self.head)?;
        self.variants.iter().try_for_each(|variant| variant.fmt(f))?;
        writeln!(f, "}}")
    }
}

impl Display for Variant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let payload = self.payload.as_ref().map(|ty| format!("({ty})")).unwrap_or_default();
        let mut words = self.attributes.clone();
        words.push(format!("{}{payload},", self.name));
        let fits = words.iter().map(|word| word.len() + 1).sum::<usize>() + 3 <= WIDTH;
        let joint = if fits { " " } else { "\n    " };
        write!(f, "{}    {}", comment(&self.comments, 4), words.join(joint))?;
        match &self.remark {
            Some(remark) => writeln!(f, " // {}", printable(remark)),
            None => writeln!(f),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "grammar! {{")?;
        self.attributes.iter().try_for_each(|attribute| writeln!(f, "    {attribute}"))?;
        writeln!(f, "    {};", self.head)?;
        self.declarations.iter().try_for_each(|declaration| writeln!(f, "\n    {declaration};"))?;
        if !self.levels.is_empty() {
            writeln!(f, "\n    precedence {{")?;
            self.levels.iter().try_for_each(|words| writeln!(f, "        {};", wrapped(words)))?;
            writeln!(f, "    }}")?;
        }
        self.rules.iter().try_for_each(|rule| write!(f, "\n{rule}"))?;
        if !self.last_comments.is_empty() {
            write!(f, "\n{}", comment(&self.last_comments, 4))?;
        }
        writeln!(f, "}}")
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", comment(&self.comments, 4))?;
        self.attributes.iter().try_for_each(|attribute| writeln!(f, "    {attribute}"))?;
        writeln!(f, "    {} {{", self.head)?;
        self.alternatives.iter().try_for_each(|alternative| alternative.fmt(f))?;
        writeln!(f, "    }}")
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let line = wrapped(&self.words);
        write!(f, "{}        {line}", comment(&self.comments, 8))?;
        match &self.action {
            Action::Block(lines) => writeln!(f, " => {{\n{lines}        }}"),
            Action::Expression(code) => {
                let column = line.rfind('\n').map_or(8 + line.len(), |at| line.len() - at);
                let is_too_long = column + code.len() + 5 > WIDTH && !code.contains('\n');
                writeln!(f, "{}=> {code},", if is_too_long { "\n            " } else { " " })
            }
            Action::Comment(text)
                if text.lines().count() == 1 && line.len() + text.len() + 13 <= WIDTH =>
            {
                write!(f, ",{}", comment(text, 1))
            }
            Action::Comment(text) => write!(f, ",\n{}", comment(text, 12)),
        }
    }
}

/// Joins the words of a line that stands eight columns in.
fn wrapped(words: &[String]) -> String {
    let (mut line, mut column) = (String::new(), 8);
    for word in words {
        let head = word.lines().next().unwrap_or_default();
        if !line.is_empty() && column + head.len() + 2 > WIDTH {
            line.push_str("\n            ");
            column = 12;
        } else if !line.is_empty() {
            line.push(' ');
            column += 1;
        }
        line.push_str(word);
        column = word.rfind('\n').map_or(column + word.len(), |at| word.len() - at);
    }
    line
}

/// Any text as line comments, which nothing in it can close.
pub fn comment(code: &str, indent: usize) -> String {
    let lines: Vec<String> = code.lines().map(|line| line.replace('\t', "    ")).collect();
    let margin_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let later_lines = lines.iter().skip(1).filter(|line| !line.trim().is_empty());
    let margin = later_lines.map(|line| margin_of(line)).min().unwrap_or(0);
    let mut comment = String::new();
    for line in &lines {
        let line = printable(&line[margin.min(margin_of(line))..]);
        let line = line.strip_prefix("// ").unwrap_or(&line);
        comment.push_str(format!("{:indent$}// {line}", "").trim_end());
        comment.push('\n');
    }
    comment
}
