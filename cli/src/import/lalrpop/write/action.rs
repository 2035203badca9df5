//! An action: its author's text, with names for `<>`, after the values that no symbol gives.

use super::Writer;
use super::alternative::Bindings;
use crate::import::lalrpop::instances::Origin;
use crate::import::lalrpop::rust::{indented, uses};
use crate::import::lalrpop::syntax::{Action, Mark, Shape};
use crate::import::output;

impl Writer<'_> {
    pub(super) fn action(
        &mut self,
        origin: Origin,
        action: &Action,
        bindings: &mut Bindings,
    ) -> output::Action {
        let alternative = &self.file.rules[origin.0].alternatives[origin.1];
        let symbols = &alternative.symbols;
        let (mut names, mut definitions) = (Vec::new(), Vec::new());
        for index in alternative.read_positions() {
            let (pattern, value) =
                (self.bind(symbols, index, bindings), self.value(origin, index, bindings));
            let name = pattern.replace("mut ", "");
            if name != value {
                definitions.push((pattern, value));
            }
            names.push(name);
        }
        if self.file.foreign_token.is_none() && alternative.reads_parameter("input") {
            self.needs.input.push(action.at.clone());
        }

        let is_named = symbols.iter().any(|symbol| matches!(symbol.mark, Mark::Named(_)));
        // Each `<>` is one symbol if they pair off. Older LALRPOPs take any other count too.
        let code = if is_named || action.code.matches("<>").count() != names.len() {
            action.code.replace("<>", &names.join(", "))
        } else {
            names.iter().fold(action.code.clone(), |code, name| code.replacen("<>", name, 1))
        };
        let (code, shape) = self.enclosed(code, action, &self.plan.types[origin.0]);
        if definitions.is_empty() && shape == Shape::Expression {
            return output::Action::Expression(indented(&code, 8));
        }
        let body = match shape {
            Shape::Block => indented(&code[1..code.len() - 1], 12),
            _ => indented(&code, 12),
        };
        let lines =
            statements(definitions).into_iter().chain([body]).filter(|line| !line.is_empty());
        output::Action::Block(lines.map(|line| format!("            {line}\n")).collect())
    }

    /// In `grammar!`, `?` and `return` fail the parse. A closure gives them back their meaning.
    fn enclosed(&self, code: String, action: &Action, ty: &str) -> (String, Shape) {
        let code = match action.shape {
            shape if !action.is_fallible && !action.leaves_early => return (code, shape),
            Shape::Block => code,
            Shape::Expression if action.is_fallible => code,
            _ => format!("{{\n    {}\n}}", indented(&code, 4)),
        };
        // Only a type that is written down lets a value be coerced to it.
        let may_coerce = uses(ty, "dyn") || ty.contains('[');
        let code = match action.is_fallible {
            true if may_coerce => format!("{}::<{ty}>(|| {code})?", self.attempt),
            true => format!("{}(|| {code})?", self.attempt),
            false => format!("(|| -> {ty} {code})()"),
        };
        (code, Shape::Expression)
    }
}

/// Two short definitions share a line.
fn statements(definitions: Vec<(String, String)>) -> Vec<String> {
    if let [(a, first), (b, second)] = &definitions[..] {
        let line = format!("let ({a}, {b}) = ({first}, {second});");
        if line.len() <= 88 {
            return vec![line];
        }
    }
    definitions.iter().map(|(pattern, value)| format!("let {pattern} = {value};")).collect()
}
