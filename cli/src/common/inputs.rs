//! The files that the arguments stand for: a folder stands for the proofs in it.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use silk_certs::{Hash, MAGIC};
use walkdir::WalkDir;

use super::report::{Report, Status, Trouble, shown};

/// Tells whether a file in a folder is a proof, though it is no certificate.
pub(crate) type IsText = fn(&Path) -> bool;

pub(crate) struct Input {
    path: PathBuf,
    /// Why it can't be read, if that is known.
    fault: Option<String>,
    found_in: Option<Arc<SearchedFolder>>,
}

struct SearchedFolder {
    path: PathBuf,
    /// How many of its files have not been passed over.
    candidates: AtomicUsize,
}

pub(crate) fn inputs(files: &[PathBuf], is_text: IsText) -> Vec<Input> {
    let (mut inputs, mut has_stdin) = (Vec::new(), false);
    for path in files {
        let is_stdin = path == Path::new("-");
        if !is_stdin && path.is_dir() {
            inputs.extend(files_in(path, is_text));
        } else {
            let is_again = is_stdin && std::mem::replace(&mut has_stdin, true);
            let fault = is_again.then(|| "standard input can be read only once".to_owned());
            inputs.push(Input { path: path.clone(), fault, found_in: None });
        }
    }
    inputs
}

impl Input {
    /// Does a job on the file, and reports on it. In a folder, a file of declarations alone is
    /// passed over, but a folder of nothing else must not count as verified.
    pub(crate) fn process<T>(
        &self,
        is_quiet: bool,
        job: impl FnOnce(&Path) -> Result<T, Trouble>,
        report: impl FnOnce(&Path, Result<T, Trouble>) -> Report,
    ) -> Report {
        let outcome = match &self.fault {
            Some(fault) => Err(Trouble::new(Status::Usage, fault)),
            None => job(&self.path),
        };
        match (outcome, &self.found_in) {
            (Err(trouble), Some(folder)) if trouble.only_declares => {
                let mut report = match folder.candidates.fetch_sub(1, Ordering::Relaxed) {
                    1 => {
                        let trouble = Trouble::new(Status::Usage, nothing_in(&folder.path));
                        report(&folder.path, Err(trouble))
                    }
                    _ => Report { status: Status::Verified, out: String::new(), err: None },
                };
                let note = format!("note: {} has no theorem to check", shown(&self.path));
                let lines = (!is_quiet).then_some(note).into_iter().chain(report.err);
                report.err = lines.reduce(|above, below| format!("{above}\n{below}"));
                report
            }
            (outcome, _) => report(&self.path, outcome),
        }
    }
}

/// The proofs under a folder, by name.
fn files_in(folder: &Path, is_text: IsText) -> Vec<Input> {
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let mut found = Vec::new();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.path())) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => {
                let path = entry.into_path();
                if is_named_as_certificate(&path) || is_text(&path) || may_be_certificate(&path) {
                    found.push((path, None));
                }
            }
            Err(error) if may_hide_a_proof(&error, is_text) => {
                found.push((error.path().unwrap_or(folder).to_owned(), Some(error.to_string())));
            }
            _ => {}
        }
    }
    if found.is_empty() {
        found.push((folder.to_owned(), Some(nothing_in(folder))));
    }
    let folder = Arc::new(SearchedFolder { path: folder.into(), candidates: found.len().into() });
    let input = |(path, fault)| Input { path, fault, found_in: Some(Arc::clone(&folder)) };
    found.into_iter().map(input).collect()
}

fn nothing_in(folder: &Path) -> String {
    format!("{} holds no file to check", folder.display())
}

/// A link back to a folder that is being searched hides nothing. One that leads nowhere is a lost
/// proof only if it has the name of one.
fn may_hide_a_proof(error: &walkdir::Error, is_text: IsText) -> bool {
    let Some(path) = error.path().filter(|_| error.depth() > 0) else { return true };
    let leads_nowhere = path.is_symlink()
        && path.metadata().is_err_and(|error| error.kind() != ErrorKind::PermissionDenied);
    !is_hidden(path)
        && error.loop_ancestor().is_none()
        && (!leads_nowhere || is_named_as_certificate(path) || is_text(path))
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// A damaged certificate is still known by its name.
fn is_named_as_certificate(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["bin", "cert"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        || path.file_name().and_then(OsStr::to_str).is_some_and(|name| name.parse::<Hash>().is_ok())
}

/// A file that can't be read might be one.
fn may_be_certificate(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(MAGIC.len() as u64).read_to_end(&mut start);
    File::open(path).and_then(read).is_err() || start == MAGIC
}
