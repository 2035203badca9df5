use std::io::Write;

use proc_macro2::TokenStream;
use tablature_codegen::lexer;

use crate::args::Expand;
use crate::console::message::Message;
use crate::console::{Console, Outcome};
use crate::session::Session;

pub fn run(call: &Expand, console: &mut Console) -> Outcome {
    let mut session = Session::open(&call.code, console)?;
    let (lexers, grammars) = session.everything(call.lexer.as_ref())?;
    let mut blocks = Vec::new();
    for index in lexers {
        let lexer = session.lexer(index);
        if lexer.built.is_some() {
            blocks.push((format!("#[lexer] {}", lexer.declaration.name), lexer::expand(&lexer)));
        }
    }
    for grammar in grammars {
        let title = format!("grammar! {}", grammar.name());
        blocks.extend(session.expand(grammar).map(|code| (title, code)));
    }
    for (index, (title, code)) in blocks.into_iter().enumerate() {
        let (gap, code) = (if index > 0 { "\n" } else { "" }, formatted(code, console));
        write!(console.out, "{gap}// {title}\n{code}")?;
    }
    Ok(())
}

fn formatted(code: TokenStream, console: &mut Console) -> String {
    syn::parse2(code.clone()).map(|file| prettyplease::unparse(&file)).unwrap_or_else(|error| {
        console.report(&Message::error(format!(
            "the code cannot be formatted, as some Rust in the declaration is not valid: {error}"
        )));
        format!("{code}\n")
    })
}
