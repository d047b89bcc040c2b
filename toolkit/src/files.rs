//! Where imports come from.

use std::collections::BTreeMap;
use std::path::{self, Component, Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

/// The files that a text may import: those that the caller holds in memory, such as an editor's
/// unsaved ones, and after them those on the disk. A clone shares the contents.
///
/// ```
/// use silk_toolkit::{Files, Options, read};
///
/// let mut options = Options::default();
/// options.files = Files::without_disk();
/// options.files.insert("lib/p.silk", &b"pred P  lemma same : P |- P by auto"[..]);
/// let text = b"import \"../lib/p.silk\"  lemma again : |- P -> P by auto";
/// assert!(read(text, Some("src/main.silk".as_ref()), &options).is_ok());
/// assert!(read(text, Some("src/deeper/main.silk".as_ref()), &options).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Files {
    held: BTreeMap<PathBuf, Arc<[u8]>>,
    pub(crate) uses_disk: bool,
}

/// The disk alone.
impl Default for Files {
    fn default() -> Self {
        Files { held: BTreeMap::new(), uses_disk: true }
    }
}

impl Files {
    /// No files but those that are inserted. An import by address looks among them too, and not in
    /// an archive.
    pub fn without_disk() -> Self {
        Files { uses_disk: false, ..Files::default() }
    }

    /// From now on an import of this file gets these bytes, by whichever path it names the file.
    /// It need not exist on the disk.
    pub fn insert(&mut self, path: impl AsRef<Path>, bytes: impl Into<Arc<[u8]>>) {
        self.held.insert(self.resolve(path.as_ref()), bytes.into());
    }

    /// The one name of a file, if there is such a file.
    pub(crate) fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        match self.find(path) {
            Some((name, _)) => Ok(name.clone()),
            None if self.uses_disk => self.on_disk(path).canonicalize(),
            None => Err(absent()),
        }
    }

    /// The file that the path is a symbolic link to, if it is one.
    pub(crate) fn link_target(&self, path: &Path) -> Option<PathBuf> {
        let target = (self.uses_disk && path.is_symlink()).then(|| path.canonicalize().ok())?;
        target.filter(|target| target.is_file())
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.find(path) {
            Some((_, bytes)) => Ok(bytes.to_vec()),
            None if !self.uses_disk => Err(absent()),
            None if fs::metadata(self.on_disk(path))?.is_file() => fs::read(self.on_disk(path)),
            // A device or a pipe might never end.
            None => Err(io::Error::other("it is not a regular file")),
        }
    }

    pub(crate) fn in_memory(&self) -> impl Iterator<Item = &[u8]> {
        self.held.values().map(|bytes| &bytes[..])
    }

    /// A file in memory may lie in a folder that the disk lacks, and import one from beside that.
    fn on_disk(&self, path: &Path) -> PathBuf {
        if self.held.is_empty() || path.exists() { path.to_owned() } else { self.resolve(path) }
    }

    fn find(&self, path: &Path) -> Option<(&PathBuf, &Arc<[u8]>)> {
        if self.held.is_empty() { None } else { self.held.get_key_value(&self.resolve(path)) }
    }

    /// The path without `.` and `..`, and without links as far as it exists on the disk.
    fn resolve(&self, path: &Path) -> PathBuf {
        let absolute = self.uses_disk.then(|| path::absolute(path).ok()).flatten();
        let existing = absolute.iter().flat_map(|whole| whole.ancestors()).find_map(|start| {
            Some((start.canonicalize().ok()?, absolute.as_ref()?.strip_prefix(start).ok()?))
        });
        let (mut resolved, rest) = existing.unwrap_or((PathBuf::new(), path));
        for component in rest.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if resolved.file_name().is_some() => _ = resolved.pop(),
                _ => resolved.push(component),
            }
        }
        resolved
    }
}

fn absent() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such file")
}
