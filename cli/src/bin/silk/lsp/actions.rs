//! The action that writes out the proof which a search has found.

use lsp_server::ErrorCode;
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, Range, TextEdit, Uri, WorkspaceEdit,
};
use serde::{Deserialize, Serialize};

use super::convert;
use super::documents::Snapshot;
use super::transport::Refusal;

pub(super) const KIND: CodeActionKind = CodeActionKind::REFACTOR_REWRITE;

/// What an action carries until the editor asks for its edit.
#[derive(Deserialize, Serialize)]
pub(super) struct Ticket {
    pub(super) uri: Uri,
    version: i32,
    range: Range,
}

/// An editor that can ask for the edit later gets the action at once, with no search.
pub(super) fn offer(
    snapshot: &Snapshot,
    asked: CodeActionParams,
    is_lazy: bool,
) -> Vec<CodeAction> {
    let is_kind = |kind: &CodeActionKind| KIND.as_str().starts_with(kind.as_str());
    let is_wanted = asked.context.only.is_none_or(|kinds| kinds.iter().any(is_kind));
    let Some(reason) =
        is_wanted.then(|| snapshot.buffer().search_in(convert::stretch(asked.range))).flatten()
    else {
        return Vec::new();
    };
    let ticket = Ticket {
        uri: snapshot.uri.clone(),
        version: snapshot.version,
        range: convert::range(reason),
    };
    let action = CodeAction {
        title: "Replace the search with the proof that it finds".to_owned(),
        kind: Some(KIND),
        data: serde_json::to_value(&ticket).ok(),
        ..CodeAction::default()
    };
    // The search of a line that is marked has failed.
    let is_marked = |marked: &lsp_types::Diagnostic| marked.range.end == ticket.range.end;
    match is_lazy {
        _ if asked.context.diagnostics.iter().any(is_marked) => Vec::new(),
        true => vec![action],
        false => resolve(snapshot, action, &ticket).into_iter().collect(),
    }
}

pub(super) fn resolve(
    snapshot: &Snapshot,
    action: CodeAction,
    ticket: &Ticket,
) -> Result<CodeAction, Refusal> {
    let modified = || (ErrorCode::ContentModified, "the text has changed".to_owned());
    if snapshot.version != ticket.version {
        return Err(modified());
    }
    let edits =
        snapshot.buffer().write_out_search(convert::stretch(ticket.range), &snapshot.memory);
    if snapshot.is_stale() {
        return Err(modified());
    }
    let edits = edits.map_err(|error| (ErrorCode::RequestFailed, error.to_string()))?;
    let edits = edits.into_iter().map(|edit| TextEdit::new(convert::range(edit.range), edit.text));
    let edit = WorkspaceEdit::new([(snapshot.uri.clone(), edits.collect())].into());
    Ok(CodeAction { edit: Some(edit), ..action })
}
