//! Reading inputs, and putting the toolkit's errors into words.

use std::io::Read;
use std::path::Path;

use silk_toolkit::{Diagnostic, Document, Location, Options};

use crate::common::batch;
use crate::common::json::{JsonError, JsonPlace};
use crate::common::report::{Status, Trouble, shown};
use crate::progress;

/// All that is left of an input, unless that is more than the memory limit.
pub(crate) fn read_rest(
    path: &Path,
    input: impl Read,
    options: &Options,
) -> Result<Vec<u8>, Trouble> {
    let (mut bytes, most) = (Vec::new(), options.limits.memory / 2);
    input.take(most).read_to_end(&mut bytes).map_err(|error| Trouble::io("read", path, &error))?;
    if bytes.len() as u64 == most {
        let message =
            format!("{} is too large for the memory limit; --max-memory raises it", path.display());
        return Err(Trouble::new(Status::Declined, message));
    }
    Ok(bytes)
}

pub(crate) fn read_bytes(path: &Path, options: &Options) -> Result<Vec<u8>, Trouble> {
    read_rest(path, batch::open(path)?, options)
}

/// The path as the toolkit takes it: none for standard input.
pub(crate) fn origin(path: &Path) -> Option<&Path> {
    Some(path).filter(|path| *path != Path::new("-"))
}

pub(crate) fn read_document(path: &Path, options: &Options) -> Result<Document, Trouble> {
    finish(path, silk_toolkit::read(&read_bytes(path, options)?, origin(path), options))
}

/// Ends a job of the toolkit on a file.
pub(crate) fn finish<T>(path: &Path, result: Result<T, Diagnostic>) -> Result<T, Trouble> {
    progress::clear();
    result.map_err(|diagnostic| {
        let text = |error: &Diagnostic| {
            error.report.clone().unwrap_or_else(|| format!("error: {}: {error}", shown(path)))
        };
        Trouble {
            status: status_of(&diagnostic),
            text: Vec::from_iter(diagnostic.errors().iter().map(text)).join("\n\n"),
            json: diagnostic.errors().iter().cloned().map(json_error).collect(),
            only_declares: diagnostic.only_declares,
        }
    })
}

fn status_of(diagnostic: &Diagnostic) -> Status {
    match diagnostic.status {
        silk_toolkit::Status::Rejected => Status::Rejected,
        silk_toolkit::Status::Usage => Status::Usage,
        _ => Status::Declined,
    }
}

fn json_error(error: Diagnostic) -> JsonError {
    let status = status_of(&error).code();
    let place = match error.location {
        Some(Location::Text { file, line, column, .. }) => {
            Some(JsonPlace::Text { column, file, line })
        }
        Some(Location::Certificate(place)) => Some(place.into()),
        _ => None,
    };
    JsonError { message: error.message, notes: error.notes, place, status }
}
