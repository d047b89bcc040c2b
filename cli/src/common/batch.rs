//! Many files at once: on all cores, and reported in the order given.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use silk_certs::Verified;

use super::arguments::BatchArguments;
use super::inputs::{IsText, inputs};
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

/// Checks and reports each file. `check` may give notes on a proof, and `last_line` ends a report.
pub(crate) fn check_all(
    arguments: &BatchArguments,
    is_text: IsText,
    check: impl Fn(&Path) -> Result<(Verified, Vec<String>), Trouble> + Sync,
    last_line: fn(Status) -> &'static str,
) -> Status {
    let report = |path: &Path, outcome: Result<(Verified, Vec<String>), Trouble>| {
        let mut report = match outcome {
            Ok((proof, notes)) => {
                Report::noted(path, &proof, &notes, objection(&proof, arguments), arguments.json)
            }
            Err(trouble) => Report::new(path, None, Some(trouble), arguments.json),
        };
        if arguments.quiet && report.status == Status::Verified {
            report.out.clear();
        }
        report.out += last_line(report.status);
        report
    };
    let inputs = inputs(&arguments.files, is_text);
    in_order(&inputs, arguments.jobs, |input| input.process(arguments.quiet, &check, report))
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
