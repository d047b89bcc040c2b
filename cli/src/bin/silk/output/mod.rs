//! The one writer of outputs. A file appears whole or not at all, and replaces nothing precious.

mod place;
mod protect;
mod replace;

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Seek, Write};
use std::path::Path;

use silk_toolkit::Options;

use crate::common::console;
use crate::common::report::{Status, Trouble};
use place::Place;
pub(crate) use protect::note_input;
use replace::Replacement;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    Text,
    Certificate,
}

/// Somewhere that a command may write to.
pub(crate) struct Output<'a> {
    /// As the user gave it.
    path: &'a Path,
    place: Place,
    options: &'a Options,
}

/// Whether the path is `-`, or another name for standard output.
pub(crate) fn is_standard_output(path: &Path) -> bool {
    matches!(Place::of(path), Ok(Place::Standard))
}

/// Makes a folder for outputs, with those above it.
pub(crate) fn make_folder(path: &Path) -> Result<(), Trouble> {
    place::follow_links(path.components().as_path())
        .and_then(fs::create_dir_all)
        .map_err(|error| Trouble::io("write", path, &error))
}

/// Prints what a command has to say of an output, apart from that output.
pub(crate) fn report_on(path: &Path, lines: &str) {
    if is_standard_output(path) { console::err(lines.trim_end()) } else { console::out(lines) }
}

impl<'a> Output<'a> {
    /// Refuses what is known to be wrong before any work is done.
    pub(crate) fn new(
        path: &'a Path,
        content: Content,
        options: &'a Options,
    ) -> Result<Self, Trouble> {
        let place = Place::of(path).map_err(|error| Trouble::io("write", path, &error))?;
        if place == Place::Standard && content == Content::Certificate && io::stdout().is_terminal()
        {
            let message = "a certificate is binary: send it to a file or a pipe";
            return Err(Trouble::new(Status::Usage, message));
        }
        protect::check(path, &place, options)?;
        Ok(Output { path, place, options })
    }

    /// The same, for a command that has yet to read its input.
    pub(crate) fn made_from(
        input: &Path,
        path: &'a Path,
        content: Content,
        options: &'a Options,
    ) -> Result<Self, Trouble> {
        crate::files::origin(input).into_iter().for_each(note_input);
        Output::new(path, content, options)
    }

    /// Whether it is a plain file, or will be one.
    pub(crate) fn is_file(&self) -> bool {
        matches!(self.place, Place::File(_))
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Result<(), Trouble> {
        self.write_as_it_comes(|output| output.write_all(bytes))
    }

    /// For content of which every start is of use, so that a stream need not wait for the end.
    pub(crate) fn write_as_it_comes<T>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, Trouble> {
        if self.is_file() {
            return self.write_whole(|output| write(output).map_err(|error| self.trouble(error)));
        }
        protect::check(self.path, &self.place, self.options)?;
        self.stream().and_then(|mut stream| write(&mut stream)).map_err(|error| self.trouble(error))
    }

    /// For content that may fail half way. Nothing arrives unless all has gone well.
    pub(crate) fn write_whole<T>(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<T, Trouble>,
    ) -> Result<T, Trouble> {
        // By now the imports are known too.
        protect::check(self.path, &self.place, self.options)?;
        let trouble = |error| self.trouble(error);
        if let Place::File(target) = &self.place {
            let mut replacement = Replacement::of(target).map_err(trouble)?;
            let value = write(replacement.file())?;
            return replacement.finish().map(|()| value).map_err(trouble);
        }
        let mut stream = self.stream().map_err(trouble)?;
        let mut spool = replace::nameless_file(&std::env::temp_dir()).map_err(trouble)?;
        let value = write(&mut spool)?;
        spool.rewind().and_then(|()| io::copy(&mut spool, &mut stream)).map_err(trouble)?;
        Ok(value)
    }

    fn stream(&self) -> io::Result<Stream> {
        Ok(match self.place {
            Place::Standard => Stream::Console,
            Place::StandardError => Stream::Other(Box::new(io::stderr())),
            _ => {
                let (mut how, is_file) = (OpenOptions::new(), self.path.is_file());
                Stream::Other(Box::new(how.write(true).append(is_file).open(self.path)?))
            }
        })
    }

    fn trouble(&self, error: io::Error) -> Trouble {
        Trouble::io("write", self.path, &error)
    }
}

/// A reader that has gone away has all that it wants, so a closed pipe is no error here.
enum Stream {
    Console,
    Other(Box<dyn Write>),
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Stream::Console => console::out(bytes),
            Stream::Other(stream) => match stream.write(bytes) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
                outcome => return outcome,
            },
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
