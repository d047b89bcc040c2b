//! What the name of an output stands for.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(PartialEq)]
pub(super) enum Place {
    Standard,
    StandardError,
    /// Another file that this process was given open, such as `/dev/fd/3`.
    Descriptor(PathBuf),
    /// A named pipe or a device, which can't be replaced.
    Special,
    /// A plain file, which need not exist. The path is absolute and has no link in it.
    File(PathBuf),
}

impl Place {
    pub(super) fn of(path: &Path) -> io::Result<Place> {
        if path.as_os_str() == "-" {
            return Ok(Place::Standard);
        }
        let end = follow_links(path)?;
        if is_descriptor(&end) {
            return Ok(match end.file_name().and_then(|number| number.to_str()) {
                Some("1") => Place::Standard,
                Some("2") => Place::StandardError,
                _ => Place::Descriptor(end),
            });
        }
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(metadata) if !metadata.is_file() => return Ok(Place::Special),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let spelling = end.to_string_lossy();
        let last_part = spelling.rsplit(path::is_separator).next();
        match end.file_name().filter(|_| !matches!(last_part, Some("" | "."))) {
            Some(name) => Ok(Place::File(folder_of(&end)?.join(name))),
            None => Err(io::Error::other("this is not the name of a file")),
        }
    }
}

/// Where a chain of links ends, though nothing may be there. A descriptor ends it too.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = folder_of(&path)?.join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links form a loop"))
}

fn folder_of(path: &Path) -> io::Result<PathBuf> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    folder.unwrap_or(Path::new(".")).canonicalize()
}

fn is_descriptor(path: &Path) -> bool {
    let Ok(folder) = folder_of(path) else { return false };
    let tables = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    tables.iter().any(|table| fs::canonicalize(table).is_ok_and(|table| table == folder))
}
