//! The protocol's life cycle, the open documents, and who answers which request.

use std::collections::HashMap;

use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{
    self, DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, LogMessage,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    self, CodeActionRequest, DocumentSymbolRequest, FoldingRangeRequest, Initialize, Request as _,
    SelectionRangeRequest, Shutdown,
};
use lsp_types::{
    InitializeResult, LogMessageParams, MessageType, PublishDiagnosticsParams, ServerCapabilities,
    ServerInfo, TextDocumentIdentifier, TextDocumentSyncKind,
};
use serde_json::Value;

use crate::document::Document;
use crate::{diagnostics, ranges, symbols};

struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorCode::InvalidParams, error.to_string())
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    New,
    Running,
    ShutDown,
}

#[derive(Default)]
pub struct Server {
    stage: Stage,
    /// By URI.
    documents: HashMap<String, Document>,
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        match self.result(&method, params) {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn result(&mut self, method: &str, params: Value) -> Result<Value, Refusal> {
        let refuse = |code, why: &str| Err(Refusal(code, format!("`{method}` {why}")));
        match (self.stage, method) {
            (Stage::New, Initialize::METHOD) => {
                self.stage = Stage::Running;
                Ok(serde_json::to_value(introduction())?)
            }
            (Stage::New, _) => refuse(ErrorCode::ServerNotInitialized, "came before `initialize`"),
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "came after `shutdown`"),
            (_, Initialize::METHOD) => refuse(ErrorCode::InvalidRequest, "came twice"),
            (_, Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, CodeActionRequest::METHOD) => typed::<CodeActionRequest>(params, |it| {
                Ok(Some(diagnostics::quick_fixes(self.document(&it.text_document)?, it.range)))
            }),
            (_, DocumentSymbolRequest::METHOD) => typed::<DocumentSymbolRequest>(params, |it| {
                Ok(Some(symbols::outline(self.document(&it.text_document)?).into()))
            }),
            (_, FoldingRangeRequest::METHOD) => typed::<FoldingRangeRequest>(params, |it| {
                Ok(Some(ranges::folds(self.document(&it.text_document)?)))
            }),
            (_, SelectionRangeRequest::METHOD) => typed::<SelectionRangeRequest>(params, |it| {
                let document = self.document(&it.text_document)?;
                Ok(Some(it.positions.iter().map(|&at| ranges::selection(document, at)).collect()))
            }),
            _ => refuse(ErrorCode::MethodNotFound, "is not supported"),
        }
    }

    fn document(&self, name: &TextDocumentIdentifier) -> Result<&Document, Refusal> {
        let uri = name.uri.as_str();
        let refusal = || Refusal(ErrorCode::InvalidParams, format!("{uri} is not open"));
        self.documents.get(uri).ok_or_else(refusal)
    }

    /// A notification can have no response, so what is wrong with one goes to the client's log.
    pub fn notice(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Option<Notification> {
        if self.stage != Stage::Running {
            return None;
        }
        match self.update(&method, params) {
            Ok(diagnostics) => diagnostics.map(notification::<PublishDiagnostics>),
            Err(Refusal(_, why)) => Some(notification::<LogMessage>(LogMessageParams {
                typ: MessageType::ERROR,
                message: format!("`{method}`: {why}"),
            })),
        }
    }

    fn update(
        &mut self,
        method: &str,
        params: Value,
    ) -> Result<Option<PublishDiagnosticsParams>, Refusal> {
        let (document, version) = match method {
            DidOpenTextDocument::METHOD => {
                let it = read::<DidOpenTextDocument>(params)?.text_document;
                (Document::new(it.uri, it.text.as_bytes()), it.version)
            }
            DidChangeTextDocument::METHOD => {
                let it = read::<DidChangeTextDocument>(params)?;
                let old = self.document(&TextDocumentIdentifier::new(it.text_document.uri))?;
                (old.changed(&it.content_changes), it.text_document.version)
            }
            DidCloseTextDocument::METHOD => {
                let uri = read::<DidCloseTextDocument>(params)?.text_document.uri;
                self.documents.remove(uri.as_str());
                return Ok(Some(PublishDiagnosticsParams::new(uri, Vec::new(), None)));
            }
            _ => return Ok(None),
        };
        let (uri, found) = (document.uri.clone(), diagnostics::all(&document));
        self.documents.insert(uri.as_str().into(), document);
        Ok(Some(PublishDiagnosticsParams::new(uri, found, Some(version))))
    }
}

fn introduction() -> InitializeResult {
    InitializeResult {
        capabilities: ServerCapabilities {
            text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
            code_action_provider: Some(true.into()),
            document_symbol_provider: Some(lsp_types::OneOf::Left(true)),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            ..ServerCapabilities::default()
        },
        server_info: Some(ServerInfo { name: "lua_server".into(), version: None }),
    }
}

fn typed<R: request::Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> Result<R::Result, Refusal>,
) -> Result<Value, Refusal> {
    Ok(serde_json::to_value(answer(serde_json::from_value(params)?)?)?)
}

fn read<N: notification::Notification>(params: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(params)
}

fn notification<N: notification::Notification>(params: N::Params) -> Notification {
    Notification::new(N::METHOD.into(), params)
}
