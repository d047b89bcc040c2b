//! Putting a new file in the place of an old one, with nothing left over however the process ends.
//!
//! The new file has no name while it is written. Only a file with a name can be renamed, so it gets
//! one for a moment, during which signals wait.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

use crate::signals;

const TEMPORARY_PREFIX: &str = ".silk-";

pub(super) struct Replacement<'a> {
    target: &'a Path,
    folder: &'a Path,
    file: File,
}

pub(super) fn nameless_file(folder: &Path) -> io::Result<File> {
    // Some systems can only make a file with a name, and then take that away.
    signals::postponed(|| tempfile::tempfile_in(folder))
}

impl<'a> Replacement<'a> {
    pub(super) fn of(target: &'a Path) -> io::Result<Self> {
        let folder = target.parent().expect("the path is absolute, and that of a file");
        Ok(Replacement { target, folder, file: nameless_file(folder)? })
    }

    pub(super) fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        signals::postponed(|| {
            let named = self.link().or_else(|_| self.copy())?;
            named.into_temp_path().persist(self.target).map_err(|failure| failure.error)
        })
    }

    #[cfg(target_os = "linux")]
    fn link(&self) -> io::Result<NamedTempFile> {
        use nix::fcntl::{AT_FDCWD, AtFlags};
        use std::os::fd::AsRawFd;

        self.pass_on_rights(&self.file)?;
        let (source, follow) =
            (format!("/proc/self/fd/{}", self.file.as_raw_fd()), AtFlags::AT_SYMLINK_FOLLOW);
        Builder::new().prefix(TEMPORARY_PREFIX).make_in(self.folder, |name| {
            let file = self.file.try_clone()?;
            nix::unistd::linkat(AT_FDCWD, source.as_str(), AT_FDCWD, name, follow)?;
            Ok(file)
        })
    }

    #[cfg(not(target_os = "linux"))]
    fn link(&self) -> io::Result<NamedTempFile> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn copy(&mut self) -> io::Result<NamedTempFile> {
        // Made so, it has the permissions of any new file.
        let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
        let mut named = Builder::new().prefix(TEMPORARY_PREFIX).make_in(self.folder, create)?;
        self.pass_on_rights(named.as_file())?;
        self.file.rewind()?;
        io::copy(&mut self.file, named.as_file_mut())?;
        Ok(named)
    }

    /// Gives a file the permissions of the target, and its group and owner where that is allowed.
    fn pass_on_rights(&self, file: &File) -> io::Result<()> {
        let Ok(old) = fs::metadata(self.target) else { return Ok(()) };
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(file, None, Some(old.gid()));
            let _ = fchown(file, Some(old.uid()), None);
        }
        file.set_permissions(old.permissions())
    }
}
