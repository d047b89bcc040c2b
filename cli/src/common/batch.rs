//! Many files at once: on all cores, and reported in the order given.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use silk_certs::{Hash, MAGIC, Verified};
use walkdir::WalkDir;

use super::arguments::BatchArguments;
use super::report::{Report, Status, Trouble, extensions};

/// As much as the main thread has, so that a file's verdict doesn't depend on its company.
const STACK_BYTES: usize = 8 << 20;

/// A file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Trouble> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Trouble::io("read", path, &error))?))
}

/// Checks and reports each file. In a folder, those count that look like certificates or have
/// one of the further extensions.
pub(crate) fn check_all(
    arguments: &BatchArguments,
    further_extensions: &[&str],
    check: impl Fn(&Path) -> Result<Verified, Trouble> + Sync,
) -> Status {
    let inputs = inputs(&arguments.files, further_extensions);
    in_order(&inputs, arguments.jobs, |(path, fault)| {
        let outcome = fault
            .as_ref()
            .map_or_else(|| check(path), |fault| Err(Trouble::new(Status::Usage, fault)));
        let mut report = match outcome {
            Ok(proof) => {
                Report::new(path, Some(&proof), objection(&proof, arguments), arguments.json)
            }
            Err(trouble) => Report::new(path, None, Some(trouble), arguments.json),
        };
        if arguments.quiet && report.status == Status::Verified {
            report.out.clear();
        }
        report
    })
}

/// The files that the arguments stand for, each with the reason if it can't be read.
pub(crate) fn inputs(
    files: &[PathBuf],
    further_extensions: &[&str],
) -> Vec<(PathBuf, Option<String>)> {
    let (mut inputs, mut has_stdin) = (Vec::new(), false);
    for path in files {
        if path == Path::new("-") {
            let is_again = std::mem::replace(&mut has_stdin, true);
            inputs.push((
                path.clone(),
                is_again.then(|| "standard input can be read only once".to_owned()),
            ));
        } else if path.is_dir() {
            inputs.extend(files_in(path, further_extensions));
        } else {
            inputs.push((path.clone(), None));
        }
    }
    inputs
}

/// What `--expect` or `--paper` holds against a proof that the kernel accepts.
fn objection(proof: &Verified, arguments: &BatchArguments) -> Option<Trouble> {
    let message = if let Some(expected) =
        arguments.expect.filter(|&hash| hash != proof.statement_hash)
    {
        let hint =
            if expected == proof.address { ", which is the certificate's own address" } else { "" };
        format!(
            "it proves the statement {}, and not the expected {expected}{hint}",
            proof.statement_hash
        )
    } else if arguments.paper && !proof.extensions().is_empty() {
        format!(
            "it uses extensions that the paper's calculus lacks: {}",
            extensions(proof).join(", ")
        )
    } else {
        return None;
    };
    Some(Trouble::new(Status::Rejected, message))
}

/// The proofs under a folder, by name, each with the reason if it can't be reached.
fn files_in(folder: &Path, further_extensions: &[&str]) -> Vec<(PathBuf, Option<String>)> {
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    let visible = walk.filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    });
    let mut found = Vec::new();
    for entry in visible {
        match entry {
            Ok(entry)
                if entry.file_type().is_file() && is_proof(entry.path(), further_extensions) =>
            {
                found.push((entry.into_path(), None));
            }
            Ok(_) => {}
            Err(error) => {
                found.push((error.path().unwrap_or(folder).to_owned(), Some(error.to_string())))
            }
        }
    }
    if found.is_empty() {
        found.push((
            folder.to_owned(),
            Some(format!("{} holds no file to check", folder.display())),
        ));
    }
    found
}

/// A damaged certificate is still known by its name, and a file that can't be read might be one.
fn is_proof(path: &Path, further_extensions: &[&str]) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut start = Vec::new();
    ["bin", "cert"]
        .iter()
        .chain(further_extensions)
        .any(|known| extension.eq_ignore_ascii_case(known))
        || path.file_name().and_then(OsStr::to_str).is_some_and(|name| name.parse::<Hash>().is_ok())
        || File::open(path)
            .and_then(|file| file.take(MAGIC.len() as u64).read_to_end(&mut start))
            .is_err()
        || start == MAGIC
}

/// Prints the report on each item as soon as all those before it are printed.
pub(crate) fn in_order<T: Sync>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    report: impl Fn(&T) -> Report + Sync,
) -> Status {
    if let [only] = items {
        return report(only).print();
    }
    let jobs = jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    let next = AtomicUsize::new(0);
    let printer = Mutex::new((0, BTreeMap::new(), Status::Verified));
    let work = || loop {
        let number = next.fetch_add(1, Ordering::Relaxed);
        let Some(done) = items.get(number).map(&report) else { return };
        let (due, waiting, status) = &mut *printer.lock().expect("no worker panics");
        waiting.insert(number, done);
        while let Some(report) = waiting.remove(due) {
            (*due, *status) = (*due + 1, report.print().max(*status));
        }
    };
    thread::scope(|scope| {
        for _ in 1..jobs.min(items.len()) {
            // With fewer threads than asked for, the work still gets done.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    printer.into_inner().expect("no worker panics").2
}
