//! `silk lsp`: the protocol. The answers come from `silk_toolkit::editor`.

mod actions;
mod convert;
mod documents;
mod lane;
mod transport;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{self as lsp, Uri};
use serde::Serialize;
use serde_json::{Value, from_value, json};
use silk_toolkit::Options;
use silk_toolkit::editor::ColumnUnit;

use crate::common::console;
use crate::common::report::Status;
use documents::{Documents, Snapshot};
use lane::Lane;
use transport::{Refusal, receive, respond};

const ENCODINGS: [(&str, ColumnUnit); 3] =
    [("utf-16", ColumnUnit::Utf16), ("utf-8", ColumnUnit::Utf8), ("utf-32", ColumnUnit::Utf32)];

struct Server {
    documents: Documents,
    /// For what needs no search.
    questions: Lane,
    searches: Lane,
    can_resolve_edits: bool,
    has_outlines: bool,
}

/// Serves until `exit` or the end of the input. The protocol asks for status 1 unless `shutdown`
/// came first.
pub(crate) fn serve(options: &Options) -> Status {
    let (mut input, mut server, mut is_shut_down) =
        (std::io::stdin().lock(), None::<Server>, false);
    while let Some(message) = receive(&mut input) {
        let refuse = |id, code, why: &str| respond(id, Err::<(), _>((code, why.to_owned())));
        match (message, &mut server) {
            (Message::Notification(note), _) if note.method == told::Exit::METHOD => break,
            (Message::Request(request), _) if is_shut_down => {
                refuse(request.id, ErrorCode::InvalidRequest, "the server is shut down");
            }
            (Message::Request(request), None) if request.method == asked::Initialize::METHOD => {
                server = Some(Server::start(request, options));
            }
            (Message::Request(request), None) => {
                refuse(request.id, ErrorCode::ServerNotInitialized, "initialize comes first");
            }
            (Message::Request(request), Some(server))
                if request.method == asked::Shutdown::METHOD =>
            {
                server.finish();
                is_shut_down = true;
                respond(request.id, Ok(()));
            }
            (Message::Request(Request { id, method, params }), Some(server)) => {
                match server.take_request(id.clone(), &method, params) {
                    Ok(true) => {}
                    Ok(false) => {
                        refuse(id, ErrorCode::MethodNotFound, &format!("there is no {method}"))
                    }
                    Err(error) => refuse(id, ErrorCode::InvalidParams, &error.to_string()),
                }
            }
            (Message::Notification(Notification { method, params }), Some(server))
                if !is_shut_down =>
            {
                if let Err(error) = server.take_notification(&method, params) {
                    console::err(format!("silk lsp: passed over {method}: {error}"));
                }
            }
            _ => {}
        }
    }
    server.iter().for_each(Server::finish);
    if is_shut_down { Status::Verified } else { Status::Rejected }
}

impl Server {
    /// Only the capabilities that matter are read, so that no other can be misread.
    fn start(Request { id, params, .. }: Request, options: &Options) -> Self {
        let (client, none) = (&params["capabilities"], Vec::new());
        let list = |path| client.pointer(path).and_then(Value::as_array).unwrap_or(&none);
        let known = |name: &Value| ENCODINGS.into_iter().find(|encoding| name == encoding.0);
        let (encoding, unit) =
            list("/general/positionEncodings").iter().find_map(known).unwrap_or(ENCODINGS[0]);
        let capabilities = json!({
            "positionEncoding": encoding,
            "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::FULL, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": {},
            "codeActionProvider": { "codeActionKinds": [actions::KIND], "resolveProvider": true },
        });
        let about = json!({ "name": "silk", "version": env!("CARGO_PKG_VERSION") });
        respond(id, Ok(json!({ "capabilities": capabilities, "serverInfo": about })));
        Server {
            documents: Documents::new(options, unit),
            questions: Lane::new(1),
            searches: Lane::new(1),
            can_resolve_edits: list("/textDocument/codeAction/resolveSupport/properties")
                .contains(&json!("edit")),
            has_outlines: client["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
        }
    }

    /// Stops the checks, and answers what was asked.
    fn finish(&self) {
        self.questions.drain();
        self.documents.cancel_all();
        self.searches.drain();
    }

    fn take_notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            told::DidOpenTextDocument::METHOD => {
                let opened = from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                self.documents.open(opened.uri, opened.version, &opened.text);
            }
            told::DidChangeTextDocument::METHOD => {
                let lsp::DidChangeTextDocumentParams { text_document, content_changes } =
                    from_value(params)?;
                self.documents.change(&text_document.uri, text_document.version, content_changes);
            }
            told::DidSaveTextDocument::METHOD => {
                let saved = from_value::<lsp::DidSaveTextDocumentParams>(params)?.text_document;
                self.documents.check(&saved.uri, true);
            }
            told::DidCloseTextDocument::METHOD => {
                let closed = from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document;
                self.documents.close(&closed.uri);
            }
            told::DidChangeWatchedFiles::METHOD => self.documents.check_importers(None),
            _ => {}
        }
        Ok(())
    }

    /// Says whether there is such a method.
    fn take_request(&self, id: RequestId, method: &str, params: Value) -> serde_json::Result<bool> {
        let place = |params| {
            let place: lsp::TextDocumentPositionParams = from_value(params)?;
            serde_json::Result::Ok((place.text_document.uri, convert::position(place.position)))
        };
        match method {
            asked::HoverRequest::METHOD => {
                let (uri, position) = place(params)?;
                self.answer(&self.questions, id, &uri, move |now| {
                    Ok(now.buffer().hover(position).map(|(range, value)| lsp::Hover {
                        contents: lsp::HoverContents::Markup(lsp::MarkupContent {
                            kind: lsp::MarkupKind::Markdown,
                            value,
                        }),
                        range: Some(convert::range(range)),
                    }))
                });
            }
            asked::GotoDefinition::METHOD => {
                let (uri, position) = place(params)?;
                self.answer(&self.questions, id, &uri, move |now| {
                    Ok(now
                        .buffer()
                        .definition(position)
                        .and_then(|site| convert::location(site, &now.uri)))
                });
            }
            asked::Completion::METHOD => {
                let (uri, position) = place(params)?;
                self.answer(&self.questions, id, &uri, move |now| {
                    let words = now.buffer().completions(position).into_iter();
                    Ok(Vec::from_iter(words.enumerate().map(convert::completion)))
                });
            }
            asked::DocumentSymbolRequest::METHOD => {
                let uri = from_value::<lsp::DocumentSymbolParams>(params)?.text_document.uri;
                let has_outlines = self.has_outlines;
                self.answer(&self.questions, id, &uri, move |now| {
                    let all = now.buffer().outline().into_iter().map(convert::symbol);
                    Ok(match has_outlines {
                        true => lsp::DocumentSymbolResponse::Nested(all.collect()),
                        false => lsp::DocumentSymbolResponse::Flat(
                            all.map(|one| convert::flat_symbol(one, &now.uri)).collect(),
                        ),
                    })
                });
            }
            asked::CodeActionRequest::METHOD => {
                let (params, is_lazy) =
                    (from_value::<lsp::CodeActionParams>(params)?, self.can_resolve_edits);
                let (lane, uri) = (
                    if is_lazy { &self.questions } else { &self.searches },
                    params.text_document.uri.clone(),
                );
                self.answer(lane, id, &uri, move |now| Ok(actions::offer(now, params, is_lazy)));
            }
            asked::CodeActionResolveRequest::METHOD => {
                let action: lsp::CodeAction = from_value(params)?;
                let ticket: actions::Ticket = from_value(action.data.clone().unwrap_or_default())?;
                let uri = ticket.uri.clone();
                self.answer(&self.searches, id, &uri, move |now| {
                    actions::resolve(now, action, &ticket)
                });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Of a document that is not open, nothing is known.
    fn answer<T: Serialize>(
        &self,
        lane: &Lane,
        id: RequestId,
        uri: &Uri,
        work: impl FnOnce(&Snapshot) -> Result<T, Refusal> + Send + 'static,
    ) {
        let snapshot = self.documents.snapshot(uri);
        lane.run(move || respond(id, snapshot.as_ref().map(work).transpose()));
    }
}
