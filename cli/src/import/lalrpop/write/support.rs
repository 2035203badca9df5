//! What stands before the declarations: `use` lines, and the few functions that kept actions need.

use super::{Writer, in_angles};
use crate::console::message::Message;
use crate::import::lalrpop::Log;
use crate::import::lalrpop::actions::Failure;
use crate::import::lalrpop::rust::{free_uses, mentions, uses};
use crate::import::print::{WIDTH, comment};

const INTEGERS: [&str; 9] = ["u16", "u32", "u64", "u128", "i16", "i32", "i64", "i128", "isize"];

fn is_lint(attribute: &str) -> bool {
    let name = attribute.split_once('(').map(|(name, _)| name.trim());
    matches!(name, Some("allow" | "expect" | "warn" | "deny"))
}

impl<'w> Writer<'w> {
    pub(super) fn items(&self) -> Vec<String> {
        let inner = self.file.attributes.iter().filter(|attribute| !is_lint(attribute));
        let inner: Vec<_> = inner.map(|attribute| format!("#![{attribute}]")).collect();
        let comments = comment(&self.file.comments, 0);
        let items =
            [inner.join("\n"), self.use_lines(), comments, self.attempt(), self.recovered()];
        items.into_iter().filter(|it| !it.is_empty()).map(|it| it.trim_end().to_owned()).collect()
    }

    fn use_lines(&self) -> String {
        let is_used = |name: &str| self.file.rust().any(|rust| uses(rust, name));
        let mut lines = String::new();
        for (comments, line) in &self.file.uses {
            lines += &comment(comments, 0);
            if line != "use lalrpop_util::ParseError;" || is_used("ParseError") {
                lines += &format!("{line}\n");
            }
        }
        // The generated module had these two in scope.
        let imports_token = self.file.uses.iter().any(|(_, line)| mentions(line, "Token"));
        if self.file.foreign_token.is_none() && is_used("Token") && !imports_token {
            lines += "pub use lalrpop_util::lexer::Token;\n";
        }
        let starts_path =
            |rust: &str| free_uses(rust, "alloc").any(|at| rust[at.end..].starts_with("::"));
        if starts_path(&lines) || self.file.rust().any(starts_path) {
            lines += "extern crate alloc;\n";
        }
        lines + "use tablature::{grammar, lexer};"
    }

    pub(super) fn attributes(&self, log: &mut Log<'_>) -> Vec<String> {
        let lints = self.file.attributes.iter().filter(|attribute| is_lint(attribute));
        let mut attributes: Vec<_> = lints.map(|attribute| format!("#[{attribute}]")).collect();
        attributes
            .extend(self.has_unused_variable().then(|| "#[allow(unused_variables)]".to_owned()));
        let is_kept = self.plan.failure != Failure::None || self.file.foreign_token.is_some();
        if let Some(error) = self.file.error.as_ref().filter(|_| is_kept)
            && let Some(generic) = self.generics_in(&error.text).first()
        {
            let title = format!("an error type that depends on `{generic}` cannot be carried over");
            let message = Message::error(title).note("a `ParseError` borrows nothing");
            log.add(&error.at, message.help("let the error own its text, or hold a span"));
        }
        attributes.extend(self.failure_type().map(|_| format!("#[error({})]", self.action_error)));
        attributes
    }

    /// LALRPOP allowed them. Other unused bindings are left out.
    fn has_unused_variable(&self) -> bool {
        let mut alternatives = self.file.rules.iter().flat_map(|rule| &rule.alternatives);
        let is_read = |name: &str| alternatives.clone().any(|it| it.reads_parameter(name));
        !self.file.parameters.iter().all(|(name, _)| is_read(name))
            || alternatives.any(|it| {
                let Some(action) = it.action.as_ref().filter(|action| !action.code.contains("<>"))
                else {
                    return false;
                };
                let mut variables =
                    it.read_positions().into_iter().flat_map(|index| it.symbols[index].variables());
                variables.any(|name| !name.starts_with('_') && !mentions(&action.code, name))
            })
    }

    pub(super) fn generics_in(&self, rust: &str) -> Vec<&'w str> {
        let implied = self.file.foreign_token.is_none().then_some("'input");
        let all = implied.into_iter().chain(self.file.generics.iter().map(String::as_str));
        all.filter(|generic| uses(rust, generic)).collect()
    }

    /// Whether a token in LALRPOP's `ParseError` would make it borrow.
    fn tokens_borrow(&self) -> bool {
        !self.generics_in(self.file.token_type()).is_empty()
    }

    fn failure_type(&self) -> Option<String> {
        let (location, error) = (self.file.location_type(), self.file.error_type());
        let token = if self.tokens_borrow() { "String" } else { self.file.token_type() };
        match self.plan.failure {
            Failure::None => None,
            Failure::Own => Some(error.to_owned()),
            Failure::Wrapped => {
                Some(format!("lalrpop_util::ParseError<{location}, {token}, {error}>"))
            }
        }
    }

    fn attempt(&self) -> String {
        let Some(kept) = self.failure_type() else { return String::new() };
        let alias = &self.action_error;
        let is_converted = self.plan.failure == Failure::Wrapped && self.tokens_borrow();
        let (given, note, conversion) = if is_converted {
            (
                format!("lalrpop_util::ParseError<{}>", self.file.error_arguments()),
                " An error cannot borrow, so a token in it becomes text.",
                ".map_err(|error| error.map_token(|token| format!(\"{token:?}\")))",
            )
        } else {
            (alias.clone(), "", "")
        };
        let value = if uses(&given, "T") { "T_" } else { "T" };
        let generics = in_angles(&[self.generics_in(&given), vec![value]].concat());
        // The grammar may have imported a `Result` of its own.
        let is_hidden =
            self.file.uses.iter().any(|(_, line)| mentions(line, "Result") || line.contains('*'));
        let result = if is_hidden { "core::result::Result" } else { "Result" };
        let (name, visibility) = (&self.attempt, self.visibility());
        let action = format!("action: impl FnOnce() -> {result}<{value}, {given}>");
        let signature = |parameter: &str| {
            format!("fn {name}{generics}({parameter}) -> {result}<{value}, {alias}>")
        };
        let fitting = Some(signature(&action)).filter(|line| line.len() + 2 <= WIDTH);
        let signature = fitting.unwrap_or_else(|| signature(&format!("\n    {action},\n")));
        format!(
            "{visibility} type {alias} = {kept};

/// Runs an action that can fail.{note}
{signature} {{
    action(){conversion}
}}"
        )
    }

    fn recovered(&self) -> String {
        if self.needs.recoveries.is_empty() {
            return String::new();
        }
        let (name, arguments) = (&self.recovered, self.file.error_arguments());
        let generics = in_angles(&self.generics_in(&arguments));
        let locate = self.locate_parameter().map(|it| format!("\n    {it},")).unwrap_or_default();
        let location = self.location("error.span().start");
        // A token of another lexer is gone by now, and cannot be made up.
        let unrecognized = match self.file.foreign_token {
            Some(_) => "",
            None => {
                "
        Some(found) => {
            let token = lalrpop_util::lexer::Token(0, found.literal().unwrap_or_default());
            let token = (location, token, error.span().end);
            lalrpop_util::ParseError::UnrecognizedToken { token, expected }
        }"
            }
        };
        format!(
            "/// What `!` gave in LALRPOP, as far as it is known here.
fn {name}{generics}(
    error: tablature::ParseError<impl tablature::Grammar>,{locate}
) -> lalrpop_util::ErrorRecovery<{arguments}> {{
    let location = {location};
    let expected = error.expected().map(|token| token.to_string()).collect();
    let error = match error.found() {{
        Some(found) if found.is_end() => {{
            lalrpop_util::ParseError::UnrecognizedEof {{ location, expected }}
        }}{unrecognized}
        _ => lalrpop_util::ParseError::InvalidToken {{ location }},
    }};
    lalrpop_util::ErrorRecovery {{ error, dropped_tokens: Vec::new() }}
}}"
        )
    }

    fn has_own_locations(&self) -> bool {
        !["usize", "()"].iter().chain(&INTEGERS).any(|it| *it == self.file.location_type())
    }

    /// Only the caller knows how to make a location of any other type than an integer.
    pub(super) fn locate_parameter(&self) -> Option<String> {
        let is_used = !self.needs.locations.is_empty() || !self.needs.recoveries.is_empty();
        let ty = self.file.location_type();
        (is_used && self.has_own_locations())
            .then(|| format!("{}: &dyn Fn(usize) -> {ty}", self.locate))
    }

    pub(super) fn location(&self, offset: &str) -> String {
        match self.file.location_type() {
            "usize" => offset.to_owned(),
            "()" => "()".to_owned(),
            _ if self.has_own_locations() => format!("{}({offset})", self.locate),
            integer if offset.starts_with("if ") => format!("({offset}) as {integer}"),
            integer => format!("{offset} as {integer}"),
        }
    }

    pub(super) fn recovery(&self, error: &str) -> String {
        let locate =
            if self.has_own_locations() { format!(", {}", self.locate) } else { String::new() };
        format!("{}({error}{locate})", self.recovered)
    }
}
