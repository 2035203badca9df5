//! Evaluates its argument, or with no argument each line that is typed.

use std::io::{self, BufRead, IsTerminal};
use std::process::ExitCode;

use tablature_examples::calc::Calculator;
use tablature_examples::shell::{self, Failure, Input};

fn main() -> ExitCode {
    if std::env::args_os().len() == 1 {
        return repl();
    }
    shell::for_argument(|input| evaluate(&mut Calculator::default(), input))
}

fn evaluate(calculator: &mut Calculator, input: &Input) -> Result<String, Failure> {
    let value = calculator.evaluate(input.text()?).map_err(|error| input.failure(&[error]))?;
    Ok(format!("{value}\n"))
}

fn repl() -> ExitCode {
    let mut calculator = Calculator::default();
    let mut input = Input::new("<stdin>", []);
    loop {
        if io::stdin().is_terminal() {
            shell::tell(if input.bytes.is_empty() { "> " } else { "... " });
        }
        let at_end = match io::stdin().lock().read_until(b'\n', &mut input.bytes) {
            Ok(count) => count == 0,
            Err(error) => return shell::finish(Err(Failure::plain(error))),
        };
        if input.bytes.trim_ascii().is_empty() {
            if at_end {
                return ExitCode::SUCCESS;
            }
        } else if at_end {
            return shell::finish(evaluate(&mut calculator, &input));
        } else if input.text().is_ok_and(|text| calculator.wants_more(text)) {
            continue;
        } else {
            shell::show(evaluate(&mut calculator, &input));
        }
        input.bytes.clear();
    }
}
