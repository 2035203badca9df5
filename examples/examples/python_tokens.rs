//! Prints the tokens of a Python file, one a line, as `TYPE START END` with byte offsets.

use std::process::ExitCode;

use tablature_examples::python::Token;
use tablature_examples::shell::{self, Failure};

fn main() -> ExitCode {
    shell::for_each_file("python_tokens FILE", |input| {
        let source = input.text()?;
        let (mut output, mut errors) = (String::new(), Vec::new());
        for (token, span) in Token::lexer(source).spanned() {
            match token {
                Ok(token) => {
                    output += &format!("{} {} {}\n", token.type_name(), span.start, span.end)
                }
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() {
            return Ok(output);
        }
        shell::show(Ok(output));
        Err(Failure::of(errors.iter().map(|error| error.render(&input.name, source))))
    })
}
