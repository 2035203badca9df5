//! The language server, in scripted exchanges over its standard input and output.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

use crate::LONG;
use crate::programs::program;

const URI: &str = "file:///queue.lua";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Client {
    fn start() -> Self {
        let mut command = program("lua_server");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        Self { output: BufReader::new(server.stdout.take().unwrap()), server }
    }

    /// Also gives the diagnostics.
    fn with(text: &str) -> (Self, Value) {
        let mut client = Self::start();
        client.request("initialize", json!({ "capabilities": {} }));
        client.send(json!({ "method": "initialized", "params": {} }));
        let diagnostics = client.open(text);
        (client, diagnostics)
    }

    fn send(&mut self, message: Value) {
        let (text, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())
            .unwrap();
    }

    fn exchange(&mut self, message: Value) -> Value {
        self.send(message);
        json!(Message::read(&mut self.output).unwrap().expect("a reply"))
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.exchange(json!({ "id": 1, "method": method, "params": params }))
    }

    fn notify(&mut self, method: &str, params: Value) -> Value {
        let method = format!("textDocument/{method}");
        self.exchange(json!({ "method": method, "params": params }))["params"].take()
    }

    fn open(&mut self, text: &str) -> Value {
        let document = json!({ "uri": URI, "languageId": "lua", "version": 1, "text": text });
        self.notify("didOpen", json!({ "textDocument": document }))["diagnostics"].take()
    }

    fn change(&mut self, changes: Value) -> Value {
        let params =
            json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": changes });
        self.notify("didChange", params)["diagnostics"].take()
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Vec<Value> {
        params["textDocument"] = json!({ "uri": URI });
        let response = self.request(&format!("textDocument/{method}"), params);
        response["result"].as_array().unwrap_or_else(|| panic!("{response}")).clone()
    }

    fn fixes(&mut self, line: u32) -> Vec<Value> {
        let params =
            json!({ "range": range([line, 0, line, 0]), "context": { "diagnostics": [] } });
        self.ask("codeAction", params)
    }

    /// From the innermost out.
    fn selection(&mut self, line: u32, character: u32) -> Vec<Value> {
        let positions = json!({ "positions": [{ "line": line, "character": character }] });
        let found = self.ask("selectionRange", positions);
        let chain = std::iter::successors(found.first(), |it| it.get("parent"));
        chain.map(|it| it["range"].clone()).collect()
    }

    fn folds(&mut self) -> Vec<String> {
        let folds = self.ask("foldingRange", json!({}));
        folds.iter().map(|it| format!("{}-{}", it["startLine"], it["endLine"])).collect()
    }

    fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // This closes the server's input first.
        _ = self.server.wait();
    }
}

fn range([line, character, end_line, end_character]: [u32; 4]) -> Value {
    json!({
        "start": { "line": line, "character": character },
        "end": { "line": end_line, "character": end_character },
    })
}

fn outline(symbols: &[Value]) -> String {
    let show = |it: &Value| {
        let children = it["children"].as_array().map(|it| format!("({})", outline(it)));
        format!("{}/{}{}", it["name"].as_str().unwrap(), it["kind"], children.unwrap_or_default())
    };
    symbols.iter().map(show).collect::<Vec<_>>().join(" ")
}

const MODULE: &str = "\
-- A queue,
-- in two lines.
local Queue, limit <const>, spare = {
  size = 0, -- trailing
  clear = function() end, -- comments
}, 10

function Queue.items:push(item)
  local function grow() end
  if item then
    grow()
  else
    -- nothing
  end
end
Queue.pop = function() local item end
";

#[test]
fn a_quick_fix_mends_the_text_in_utf16() {
    let (mut client, diagnostics) = Client::with("x = 1\r\nprint('🦀é', f(1)\r\ny = 2\r\n");
    assert_eq!(diagnostics.as_array().unwrap().len(), 1);
    assert!(client.fixes(0).is_empty());
    let fixes = client.fixes(1);
    assert_eq!(fixes[0]["diagnostics"], diagnostics);
    let edits = &fixes[0]["edit"]["changes"][URI];
    assert_eq!(*edits, json!([{ "range": range([1, 17, 1, 17]), "newText": ")" }]));
    assert_eq!(client.change(json!([{ "range": edits[0]["range"], "text": ")" }])), json!([]));
}

#[test]
fn changes_apply_in_order_wherever_they_point() {
    let (mut client, _) = Client::with("(");
    let changes = json!([
        { "text": "local a" },
        { "range": range([9, 9, 9, 9]), "text": "\nlocal b" },
        { "range": range([1, 99, 1, 6]), "text": "c" },
    ]);
    assert_eq!(client.change(changes), json!([]));
    assert_eq!(outline(&client.ask("documentSymbol", json!({}))), "a/13 c/13");
}

#[test]
fn symbols_nest_and_survive_an_unfinished_line() {
    let expected = "Queue/13(size/8 clear/12) limit/14 spare/13 \
        Queue.items:push/6(grow/12) Queue.pop/12(item/13)";
    for text in [MODULE, &MODULE.replace("    grow()", "    grow(item,")] {
        assert_eq!(outline(&Client::with(text).0.ask("documentSymbol", json!({}))), expected);
    }
}

#[test]
fn folds_leave_closers_in_sight() {
    assert_eq!(Client::with(MODULE).0.folds(), ["0-1", "2-4", "7-13", "9-10", "11-12"]);
    assert_eq!(Client::with("do\n  f[[\n]]\n  g()").0.folds(), ["0-3", "1-2"]);
}

#[test]
fn a_selection_grows_through_the_tree() {
    let (mut client, _) = Client::with("-- c\nx = f(a + 1)\n");
    let line =
        [(6, 7), (6, 11), (5, 12), (4, 12), (0, 12)].map(|(from, to)| range([1, from, 1, to]));
    let whole = [range([0, 0, 2, 0])];
    assert_eq!(client.selection(1, 6), [&line[..], &whole].concat());
    assert_eq!(client.selection(0, 1), whole);
    assert_eq!(client.selection(u32::MAX, u32::MAX), whole);
}

#[test]
fn every_beginning_of_a_file_and_deep_nests_get_answers() {
    let (mut client, _) = Client::with("");
    let cuts = (0..MODULE.len()).map(|end| MODULE[..end].to_owned());
    let deep = ["local function f()\n".repeat(LONG), format!("x = 1{}", " + 1".repeat(LONG))];
    for text in cuts.chain(deep) {
        client.open(&text);
        let symbols = client.ask("documentSymbol", json!({}));
        assert!(symbols.iter().all(|it| it["name"] != ""), "{text}");
        client.folds();
        client.fixes(text.matches('\n').count() as u32);
        assert!(!client.selection(0, 4).is_empty());
    }
}

#[test]
fn bad_requests_get_errors_and_the_server_goes_on() {
    let mut client = Client::start();
    let named = json!({ "textDocument": { "uri": URI } });
    let code = |client: &mut Client, method: &str, params: &Value| {
        client.request(method, params.clone())["error"]["code"].as_i64()
    };
    let folding = "textDocument/foldingRange";
    assert_eq!(code(&mut client, folding, &named), Some(-32002));
    assert_eq!(code(&mut client, "initialize", &json!({ "capabilities": {} })), None);
    assert_eq!(code(&mut client, "initialize", &json!({ "capabilities": {} })), Some(-32600));
    assert_eq!(code(&mut client, "textDocument/hover", &named), Some(-32601));
    assert_eq!(code(&mut client, folding, &json!([1])), Some(-32602));
    assert_eq!(code(&mut client, folding, &named), Some(-32602));
    assert_eq!(client.notify("didOpen", json!(7))["type"], 1);
    client.open("x = ");
    assert_eq!(code(&mut client, folding, &named), None);
    assert_eq!(client.notify("didClose", named.clone())["diagnostics"], json!([]));
    assert_eq!(code(&mut client, folding, &named), Some(-32602));
    assert_eq!(code(&mut client, "shutdown", &Value::Null), None);
    assert_eq!(code(&mut client, folding, &named), Some(-32600));
    client.send(json!({ "method": "exit" }));
    assert_eq!(client.status(), Some(0));
}

#[test]
fn an_early_exit_or_what_is_no_message_fails_without_a_panic() {
    for message in [json!({ "method": "exit" }), json!("hello")] {
        let mut client = Client::start();
        client.send(message);
        assert_eq!(client.status(), Some(1));
    }
}
