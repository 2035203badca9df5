//! Prints the tokens of a Python file, one a line, as `TYPE START END` with byte offsets.

use std::process::ExitCode;

use tablature::Report;
use tablature_examples::python::Token;
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    shell::for_each_file("python_tokens FILE", |input| {
        let source = input.text()?;
        let (mut output, mut errors, mut brackets) = (String::new(), Vec::new(), Vec::new());
        for (token, span) in Token::lexer(source).spanned() {
            match token {
                Ok(Token::Open) => brackets.push(span),
                Ok(Token::Close) => _ = brackets.pop(),
                _ => {}
            }
            match token {
                Ok(token) => {
                    output += &format!("{} {} {}\n", token.type_name(), span.start, span.end)
                }
                Err(error) => errors.push(error),
            }
        }
        shell::print(&output)?;
        if !errors.is_empty() {
            return Err(Failure::of(errors.iter().map(|error| error.render(&input.name, source))));
        }
        // Layout ends at an open bracket, so the tokens after one that is never closed are wrong.
        let Some(&span) = brackets.first() else { return Ok(String::new()) };
        Err(Failure::of([Report::new(&input.name, source, span, &"this bracket is never closed")]))
    })
}
