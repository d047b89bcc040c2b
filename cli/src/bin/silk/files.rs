//! Reading inputs, and writing outputs that appear whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Read, Seek, Write};
use std::path::Path;

use serde_json::{Value, json};
use silk_toolkit::{Diagnostic, Document, Location, Options};

use crate::common::report::{Status, Trouble, place_json, shown};
use crate::common::{batch, console};
use crate::progress;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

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
    Some(path).filter(|path| !is_standard(path))
}

pub(crate) fn read_document(path: &Path, options: &Options) -> Result<Document, Trouble> {
    finish(path, silk_toolkit::read(&read_bytes(path, options)?, origin(path), options))
}

/// Ends a job of the toolkit on a file.
pub(crate) fn finish<T>(path: &Path, result: Result<T, Diagnostic>) -> Result<T, Trouble> {
    progress::clear();
    result.map_err(|diagnostic| {
        let status = match diagnostic.status {
            silk_toolkit::Status::Rejected => Status::Rejected,
            silk_toolkit::Status::Usage => Status::Usage,
            _ => Status::Declined,
        };
        let place = match &diagnostic.location {
            Some(Location::Text { file, line, column, .. }) => {
                json!({ "file": file, "line": line, "column": column })
            }
            Some(Location::Certificate(place)) => place_json(*place),
            _ => Value::Null,
        };
        let json =
            json!({ "message": diagnostic.message, "place": place, "notes": diagnostic.notes });
        let text = diagnostic
            .report
            .clone()
            .unwrap_or_else(|| format!("error: {}: {diagnostic}", shown(path)));
        Trouble { status, text, json }
    })
}

/// Refuses to write over the input, or to put binary on a terminal.
pub(crate) fn check_output(input: &Path, output: &Path, is_binary: bool) -> Result<(), Trouble> {
    let message = if is_standard(output) {
        (is_binary && io::stdout().is_terminal())
            .then(|| "a certificate is binary: send it to a file or a pipe".to_owned())
    } else {
        let is_input = fs::canonicalize(output).is_ok_and(|output| {
            output.is_file() && fs::canonicalize(input).is_ok_and(|input| input == output)
        });
        is_input.then(|| format!("{} is the input; give the output another name", output.display()))
    };
    message.map_or(Ok(()), |message| Err(Trouble::new(Status::Usage, message)))
}

pub(crate) fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Trouble> {
    if is_standard(path) {
        console::out(bytes);
        return Ok(());
    }
    write_with(path, |output| {
        output.write_all(bytes).map_err(|error| Trouble::io("write", path, &error))
    })
}

/// Writes to a temporary file, which takes the place of the output once all has gone well.
pub(crate) fn write_with<T>(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Trouble>,
) -> Result<T, Trouble> {
    let trouble = |error: io::Error| Trouble::io("write", path, &error);
    // A pipe or a device can't be replaced, so it gets a copy of the finished file.
    let existing = fs::metadata(path).ok().filter(|_| !is_standard(path));
    if is_standard(path) || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        let mut stream: Box<dyn Write> = match existing {
            Some(_) => Box::new(OpenOptions::new().write(true).open(path).map_err(trouble)?),
            None => Box::new(io::stdout()),
        };
        let mut spool = tempfile::tempfile().map_err(trouble)?;
        let value = write(&mut spool)?;
        return match spool
            .rewind()
            .and_then(|()| io::copy(&mut spool, &mut stream))
            .and_then(|_| stream.flush())
        {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(trouble(error)),
            _ => Ok(value),
        };
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made so, it has the permissions of any new file.
    let create = |temporary: &Path| OpenOptions::new().write(true).create_new(true).open(temporary);
    let mut file =
        tempfile::Builder::new().prefix(".silk-").make_in(folder, create).map_err(trouble)?;
    let value = write(file.as_file_mut())?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions()).map_err(trouble)?;
    }
    file.persist(&target).map_err(|failure| trouble(failure.error))?;
    Ok(value)
}
