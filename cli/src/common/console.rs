//! Standard output and standard error, without the panics of `println!`.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::sync::OnceLock;

use super::report::Status;

static LOST_OUTPUT: OnceLock<io::Error> = OnceLock::new();

/// Writes to standard output. A reader that has gone away has all that it wants, so a closed
/// pipe changes no verdict. Any other failure makes the exit status 3.
pub(crate) fn out(bytes: impl AsRef<[u8]>) {
    let mut stdout = io::stdout().lock();
    if let Err(error) = stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush())
        && error.kind() != ErrorKind::BrokenPipe
    {
        let _ = LOST_OUTPUT.set(error);
    }
}

/// Writes a line to standard error.
pub(crate) fn err(line: impl AsRef<str>) {
    let _ = io::stderr().write_all(format!("{}\n", line.as_ref()).as_bytes());
}

pub(crate) fn exit(status: Status) -> ExitCode {
    let Some(error) = LOST_OUTPUT.get() else { return status.code().into() };
    err(format!("error: cannot write to standard output: {error}"));
    Status::Usage.code().into()
}
