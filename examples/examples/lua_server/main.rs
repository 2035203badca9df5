//! A language server for Lua, over standard input and output. Every answer comes from one lossless tree.

mod diagnostics;
mod document;
mod ranges;
mod server;
mod symbols;

use std::io;
use std::process::ExitCode;

use lsp_server::{Message, Notification};

use server::Server;

/// Serves until `exit` or the end of input, and tells whether `shutdown` came first.
fn serve() -> io::Result<bool> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    while let Some(message) = Message::read(&mut input)? {
        let reply = match message {
            Message::Request(request) => Some(Message::from(server.answer(request))),
            Message::Notification(Notification { method, .. }) if method == "exit" => break,
            Message::Notification(notification) => server.notice(notification).map(Message::from),
            Message::Response(_) => None,
        };
        reply.map_or(Ok(()), |reply| reply.write(&mut output))?;
    }
    Ok(server.is_shut_down())
}

fn main() -> ExitCode {
    match serve() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
