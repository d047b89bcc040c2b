//! What no output may change: an input, a read-only file, or an archive.

use std::collections::BTreeSet;
use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use silk_toolkit::{Options, archive};

use super::place::Place;
use crate::common::report::{Status, Trouble};

static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// From now on, no output changes this file.
pub(crate) fn note_input(path: &Path) {
    INPUTS.lock().expect("no worker panics").insert(path.to_owned());
}

pub(super) fn check(path: &Path, place: &Place, options: &Options) -> Result<(), Trouble> {
    let Some(objection) = as_input(path, place).or_else(|| as_kept(place, options)) else {
        return Ok(());
    };
    let name = if *place == Place::Standard { Path::new("standard output") } else { path };
    let message = format!("{} {objection}; give the output another name", name.display());
    Err(Trouble::new(Status::Usage, message))
}

fn as_input(path: &Path, place: &Place) -> Option<String> {
    let output = match place {
        Place::Standard => identity::of_stream(io::stdout()),
        _ => identity::of_path(path),
    }?;
    let inputs = INPUTS.lock().expect("no worker panics");
    match inputs.iter().find(|input| identity::of_path(input).as_ref() == Some(&output)) {
        Some(input) if input == path => Some("is the input".to_owned()),
        Some(input) => Some(format!("is the input {}", input.display())),
        None => (identity::of_stream(io::stdin()) == Some(output))
            .then(|| "is the file on standard input".to_owned()),
    }
}

fn as_kept(place: &Place, options: &Options) -> Option<String> {
    let objection = match place {
        Place::File(path) if archive::owns(path, options) => "lies in an archive",
        Place::File(path) if is_read_only(path) => "is read-only",
        // The link to a descriptor has the permissions that it was opened with.
        Place::Descriptor(link)
            if fs::symlink_metadata(link).is_ok_and(|link| link.permissions().readonly()) =>
        {
            "is open for reading only"
        }
        _ => return None,
    };
    Some(objection.to_owned())
}

/// A rename asks only for the right to change the folder, and root may open any file.
fn is_read_only(path: &Path) -> bool {
    let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
    fs::metadata(path).is_ok_and(|metadata| {
        metadata.permissions().readonly()
            || OpenOptions::new().write(true).open(path).is_err_and(is_denied)
    })
}

/// What all the names of a plain file have in common. A terminal, a pipe or a socket has no
/// identity here, since writing to it takes nothing from a reader.
#[cfg(unix)]
mod identity {
    use std::fs::{self, File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    pub(super) fn of_path(path: &Path) -> Option<(u64, u64)> {
        of(&fs::metadata(path).ok()?)
    }

    pub(super) fn of_stream(stream: impl AsFd) -> Option<(u64, u64)> {
        of(&File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    fn of(metadata: &Metadata) -> Option<(u64, u64)> {
        metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
    }
}

#[cfg(windows)]
mod identity {
    use std::fs::File;
    use std::os::windows::io::AsHandle;
    use std::path::Path;

    use same_file::Handle;

    pub(super) fn of_path(path: &Path) -> Option<Handle> {
        path.is_file().then(|| Handle::from_path(path).ok())?
    }

    pub(super) fn of_stream(stream: impl AsHandle) -> Option<Handle> {
        let file = File::from(stream.as_handle().try_clone_to_owned().ok()?);
        file.metadata().ok()?.is_file().then(|| Handle::from_file(file).ok())?
    }
}
