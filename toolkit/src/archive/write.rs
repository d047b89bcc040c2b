//! Writes that are atomic and durable, and take no lock.
//!
//! A certificate is written and synced under a name of its own in `.incoming`, and then renamed.
//! Writers that race for an address write the same bytes, so it does not matter who wins.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek};
use std::path::Path;
use std::sync::RwLock;
use std::time::Duration;

use silk_certs::{Cause, Failure, Hash};

use super::{Archive, address_of, cannot, is_absent};
use crate::Diagnostic;

const INCOMING: &str = ".incoming";
const UNFINISHED: &str = "unfinished-";
/// A write that has not moved for so long is that of a writer who was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// Each write of this process holds it for reading.
static WRITES: RwLock<()> = RwLock::new(());

/// Does a job at a moment when this process has no unfinished file in any archive. A job that ends
/// the process so leaves nothing behind. It must not add to an archive.
pub fn between_writes<T>(job: impl FnOnce() -> T) -> T {
    let _alone = WRITES.write();
    job()
}

/// What adding a certificate did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Addition {
    /// The archive lacked it.
    Added,
    /// The archive had it already.
    Present,
    /// The archive had something else under its address.
    Repaired,
}

impl Archive {
    pub(crate) fn store(&self, address: Hash, bytes: &[u8]) -> Result<Addition, Diagnostic> {
        let path = self.path_of(address);
        self.store_at(&path, address, bytes).map_err(|error| cannot("write", &path, &error))
    }

    fn store_at(&self, path: &Path, address: Hash, bytes: &[u8]) -> io::Result<Addition> {
        let shard = path.parent().expect("a certificate lies in a shard");
        self.make_root()?;
        make_folder(shard)?;
        let addition = match fs::symlink_metadata(path) {
            Ok(metadata) if metadata.is_file() => self.examine(path, address)?,
            Ok(_) => Addition::Repaired,
            Err(error) if is_absent(&error) => Addition::Added,
            Err(error) => return Err(error),
        };
        if addition != Addition::Present {
            self.replace(path, bytes)?;
        }
        // Whoever put a present file there may not have got so far.
        sync(shard)?;
        sync(&self.folder)?;
        Ok(addition)
    }

    /// Decides whether a file stays. If it is some other certificate, a copy of it does.
    fn examine(&self, path: &Path, address: Hash) -> io::Result<Addition> {
        let mut file = File::open(path)?;
        match address_of(&mut file) {
            Ok(found) if found == address => return sync(path).map(|()| Addition::Present),
            Ok(other) => {
                file.rewind()?;
                let aside = path.with_file_name(format!("{other}.misnamed"));
                self.replace(&aside, file)?;
            }
            Err(Failure { cause: Cause::Io(error), .. }) => return Err(error),
            Err(_) => {}
        }
        Ok(Addition::Repaired)
    }

    fn replace(&self, path: &Path, mut content: impl Read) -> io::Result<()> {
        let _under_way = WRITES.read();
        let incoming = self.folder.join(INCOMING);
        make_folder(&incoming)?;
        remove_abandoned(&incoming);
        // Made so, it has the permissions of any new file.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let mut file = tempfile::Builder::new().prefix(UNFINISHED).make_in(&incoming, create)?;
        io::copy(&mut content, file.as_file_mut())?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    }

    /// `.incoming` is made later, so where it exists, the way to the archive is on the disk.
    fn make_root(&self) -> io::Result<()> {
        if self.folder.join(INCOMING).exists() {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        for ancestor in fs::canonicalize(&self.folder)?.ancestors().skip(1) {
            match sync(ancestor) {
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
                outcome => outcome?,
            }
        }
        Ok(())
    }
}

/// An archive may come from anywhere, so a link in it must not lead a write outside.
fn make_folder(path: &Path) -> io::Result<()> {
    match fs::create_dir(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            let message = || format!("{} is a link or a file, and not a folder", path.display());
            let is_folder = fs::symlink_metadata(path)?.is_dir();
            if is_folder { Ok(()) } else { Err(io::Error::other(message())) }
        }
        outcome => outcome,
    }
}

/// Syncs a file that was only read, or a folder, where the system has a way to.
fn sync(path: &Path) -> io::Result<()> {
    use ErrorKind::{InvalidInput, ReadOnlyFilesystem, Unsupported};
    if !cfg!(unix) {
        return Ok(());
    }
    match File::open(path)?.sync_all() {
        Err(error) if matches!(error.kind(), InvalidInput | ReadOnlyFilesystem | Unsupported) => {
            Ok(())
        }
        outcome => outcome,
    }
}

/// What cannot be removed does no harm, so errors don't count.
fn remove_abandoned(incoming: &Path) {
    for entry in fs::read_dir(incoming).into_iter().flatten().flatten() {
        let age = entry.metadata().and_then(|data| data.modified()).map(|time| time.elapsed());
        let is_ours = entry.file_name().as_encoded_bytes().starts_with(UNFINISHED.as_bytes());
        if is_ours && matches!(age, Ok(Ok(age)) if age > ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
    }
}
