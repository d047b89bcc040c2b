//! The open documents, and their checks.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use lsp_types::notification::{Notification, PublishDiagnostics};
use lsp_types::{Diagnostic, PublishDiagnosticsParams, TextDocumentContentChangeEvent, Uri};
use silk_toolkit::Options;
use silk_toolkit::editor::{Buffer, ColumnUnit, Memory, Problem};

use super::convert::{self, path_of};
use super::lane::Lane;
use super::transport::notify;

/// A cancelled check may take a while to end, if it is not searching. The next need not wait for it.
const CHECKS_AT_ONCE: usize = 2;

struct OpenDocument {
    uri: Uri,
    version: i32,
    text: Arc<str>,
    /// Cancels what is being done with this text and its imports as they were.
    is_stale: Arc<AtomicBool>,
}

pub(super) struct Documents {
    open: BTreeMap<String, OpenDocument>,
    options: Options,
    unit: ColumnUnit,
    memory: Memory,
    checks: Lane,
    /// Held while diagnostics are sent, so that stale ones never come after newer ones.
    publishing: Arc<Mutex<()>>,
}

/// A document as it is now, for another thread.
pub(super) struct Snapshot {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) memory: Memory,
    text: Arc<str>,
    options: Options,
    unit: ColumnUnit,
    is_stale: Arc<AtomicBool>,
}

impl Snapshot {
    pub(super) fn buffer(&self) -> Buffer {
        Buffer::new(&self.text, path_of(&self.uri).as_deref(), self.unit, &self.options)
    }

    pub(super) fn is_stale(&self) -> bool {
        self.is_stale.load(Relaxed)
    }
}

impl Documents {
    pub(super) fn new(options: &Options, unit: ColumnUnit) -> Self {
        let mut options = options.clone();
        (options.progress, options.on_read) = (None, None);
        let (open, memory, publishing) = Default::default();
        Documents { open, options, unit, memory, checks: Lane::new(CHECKS_AT_ONCE), publishing }
    }

    pub(super) fn snapshot(&self, uri: &Uri) -> Option<Snapshot> {
        let OpenDocument { uri, version, text, is_stale } = self.open.get(uri.as_str())?;
        let mut options = self.options.clone();
        options.cancelled = Some(Arc::clone(is_stale));
        for other in self.open.values() {
            if let Some(path) = path_of(&other.uri) {
                options.files.insert(path, Arc::<[u8]>::from(Arc::clone(&other.text)));
            }
        }
        Some(Snapshot {
            uri: uri.clone(),
            version: *version,
            memory: self.memory.clone(),
            text: Arc::clone(text),
            options,
            unit: self.unit,
            is_stale: Arc::clone(is_stale),
        })
    }

    pub(super) fn open(&mut self, uri: Uri, version: i32, text: &str) {
        let document =
            OpenDocument { uri: uri.clone(), version, text: text.into(), is_stale: Arc::default() };
        if let Some(old) = self.open.insert(uri.to_string(), document) {
            old.is_stale.store(true, Relaxed);
        }
        self.check(&uri, false);
        self.check_importers(Some(&uri));
    }

    pub(super) fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.open.get_mut(uri.as_str()) else { return };
        let mut text = document.text.to_string();
        for change in changes {
            let offset = |position| self.unit.offset(&text, position);
            let stretch = change.range.map(convert::stretch);
            let span = stretch.map_or(0..text.len(), |at| offset(at.start)..offset(at.end));
            text.replace_range(span, &change.text);
        }
        (document.text, document.version) = (text.into(), version);
        self.check(uri, false);
        self.check_importers(Some(uri));
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        let Some(document) = self.open.remove(uri.as_str()) else { return };
        document.is_stale.store(true, Relaxed);
        let turn = self.publishing.lock();
        publish(uri, None, Vec::new());
        drop(turn);
        self.check_importers(None);
    }

    /// Some file has changed, so each other document that may import it is checked again.
    pub(super) fn check_importers(&mut self, changed: Option<&Uri>) {
        let imports = |document: &&OpenDocument| {
            Some(&document.uri) != changed && document.text.contains("import")
        };
        let importers =
            Vec::from_iter(self.open.values().filter(imports).map(|document| document.uri.clone()));
        importers.iter().for_each(|uri| self.check(uri, false));
    }

    /// Cancels the document's check, and starts another. For a saved text, a check that recalls
    /// nothing follows, so that what is shown in the end is the verdict of `silk check`.
    pub(super) fn check(&mut self, uri: &Uri, is_saved: bool) {
        let Some(document) = self.open.get_mut(uri.as_str()) else { return };
        std::mem::take(&mut document.is_stale).store(true, Relaxed);
        let Some(snapshot) = self.snapshot(uri) else { return };
        let publishing = Arc::clone(&self.publishing);
        self.checks.run(move || {
            if snapshot.is_stale() {
                return;
            }
            let (buffer, Snapshot { uri, version, memory, .. }) = (snapshot.buffer(), &snapshot);
            let mut shown = None;
            let mut show = |problems: Vec<Problem>| {
                let all =
                    Vec::from_iter(problems.into_iter().map(|one| convert::diagnostic(one, uri)));
                let _turn = publishing.lock();
                if !snapshot.is_stale() && shown.replace(all.clone()).as_ref() != Some(&all) {
                    publish(uri, Some(*version), all);
                }
            };
            show(buffer.problems(memory));
            if is_saved && !snapshot.is_stale() {
                show(buffer.problems_afresh(memory));
            }
        });
    }

    pub(super) fn cancel_all(&self) {
        self.open.values().for_each(|document| document.is_stale.store(true, Relaxed));
    }
}

fn publish(uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    notify(
        PublishDiagnostics::METHOD,
        PublishDiagnosticsParams::new(uri.clone(), diagnostics, version),
    );
}
