//! Certificates kept by their address, one plain file each. See `docs/publishing.md`.
//!
//! The certificate with the address `3fa9…` is the file `3f/3fa9…`. There is no index, and so
//! nothing that could go stale or say more than the kernel does.

mod prefix;
mod scan;
mod write;

use std::env;
use std::fs::{self, DirEntry, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use silk_certs::{Cause, Failure, Hash, RecordReader};

use crate::{Diagnostic, Options, Status, error};
pub use prefix::Prefix;
pub use scan::{Entry, Flaw, Scan};
pub use write::{Addition, between_writes};

/// So many digits of an address name its folder.
const SHARD_DIGITS: usize = 2;
/// An error about a prefix shows at most so many of the addresses that have it.
const MOST_CANDIDATES: usize = 8;

/// A folder of certificates. Any number of processes may use it at once.
#[derive(Clone, Debug)]
pub struct Archive {
    folder: PathBuf,
}

/// The bytes that an import by address refers to, from the archive that the options choose.
pub(crate) fn fetch(address: Hash, options: &Options) -> error::Result<Vec<u8>> {
    if options.files.uses_disk {
        return Ok(Archive::locate(options)?.get(address, options)?);
    }
    let is_it = |bytes: &&[u8]| address_of(io::Cursor::new(bytes)).is_ok_and(|it| it == address);
    let found = options.files.in_memory().find(is_it).map(<[u8]>::to_vec);
    found.ok_or_else(|| usage(&format!("none of the given files has the address {address}")).into())
}

/// Whether writing a file would harm an archive: it would replace a certificate in any archive, or
/// be a stray in that of the options. The path must be absolute, with no link in it.
pub fn owns(path: &Path, options: &Options) -> bool {
    let mut names = path.iter().rev().map(|name| name.to_str().unwrap_or_default());
    let (name, shard) = (names.next().unwrap_or_default(), names.next().unwrap_or_default());
    let is_in_shard = shard.len() == SHARD_DIGITS && prefix::is_lower_hex(shard);
    let root = path.ancestors().nth(if is_in_shard { 2 } else { 1 });
    let chosen = Archive::locate(options).ok().and_then(|it| it.folder.canonicalize().ok());
    let is_in_chosen = chosen.is_some_and(|it| [root, path.parent()].contains(&Some(&it)));
    (is_in_chosen && !name.starts_with('.'))
        || (is_in_shard && address_in(shard, name).is_some() && path.exists())
}

impl Archive {
    /// The archive of the options, or else of `SILK_ARCHIVE`, or else `silk/archive` in the
    /// user's folder for data. It need not exist yet.
    pub fn locate(options: &Options) -> Result<Self, Diagnostic> {
        let variable = |name| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
        let default = || {
            let data = variable("XDG_DATA_HOME").filter(|path| path.is_absolute());
            let home = || env::home_dir().map(|home| home.join(".local").join("share"));
            Some(data.or_else(home)?.join("silk").join("archive"))
        };
        let folder = options.archive.clone().or_else(|| variable("SILK_ARCHIVE")).or_else(default);
        let folder = folder.filter(|folder| !folder.as_os_str().is_empty());
        folder.map(|folder| Archive { folder }).ok_or_else(|| {
            usage("there is no folder for the archive: set SILK_ARCHIVE to the name of one")
        })
    }

    /// Where it lies.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The one address in the archive that starts with the prefix.
    pub fn resolve(&self, prefix: &Prefix) -> Result<Hash, Diagnostic> {
        let mut found = Vec::new();
        for shard in prefix.shards() {
            let folder = self.folder.join(&shard);
            let files = match visible_entries(&folder) {
                Err(error) if is_absent(&error) => continue,
                files => files.map_err(|error| cannot("read", &folder, &error))?,
            };
            let names = files.iter().filter_map(|file| file.file_name().into_string().ok());
            let matching = names.filter(|name| name.starts_with(prefix.digits()));
            found.extend(matching.filter_map(|name| address_in(&shard, &name)));
        }
        found.sort_unstable();
        match found[..] {
            [] => Err(self.lacks(prefix.digits())),
            [address] => Ok(address),
            _ => {
                let message = format!("{} addresses start with {}", found.len(), prefix.digits());
                let shown = found.iter().take(MOST_CANDIDATES).map(Hash::to_string);
                let notes: Vec<String> = shown.map(|address| format!("one is {address}")).collect();
                Err(Diagnostic::new(Status::Usage, &message, &notes))
            }
        }
    }

    /// The certificate with this address, if its bytes still have that hash. It is not verified.
    pub fn get(&self, address: Hash, options: &Options) -> Result<Vec<u8>, Diagnostic> {
        let path = self.path_of(address);
        let unreadable = |error: io::Error| match is_absent(&error) {
            true => self.lacks(&address.to_string()),
            false => cannot("read", &path, &error),
        };
        let damaged = |how: &str| {
            let message = format!("{} is damaged: {how}", path.display());
            let note = "`silk archive add` with a good copy repairs it".to_owned();
            Diagnostic::new(Status::Rejected, &message, &[note])
        };
        let metadata = fs::symlink_metadata(&path).map_err(unreadable)?;
        if !metadata.is_file() {
            return Err(damaged("it is not a plain file"));
        } else if metadata.len() >= options.limits.memory / 2 {
            let message = format!(
                "{} is too large for the memory limit; --max-memory raises it",
                path.display()
            );
            return Err(Diagnostic::new(Status::Declined, &message, &[]));
        }
        let bytes = options.read_file(&path).map_err(unreadable)?;
        match address_of(io::Cursor::new(&bytes)) {
            Ok(found) if found == address => Ok(bytes),
            Ok(other) => Err(damaged(&format!("it holds the certificate {other}"))),
            Err(_) => Err(damaged("its bytes do not match its address")),
        }
    }

    fn path_of(&self, address: Hash) -> PathBuf {
        let name = address.to_string();
        self.folder.join(&name[..SHARD_DIGITS]).join(name)
    }

    fn lacks(&self, digits: &str) -> Diagnostic {
        let folder = self.folder.display();
        let relation = if digits.parse::<Hash>().is_ok() { "is" } else { "starts with" };
        let message =
            format!("the archive {folder} has no certificate whose address {relation} {digits}");
        let note = if self.folder.exists() {
            "for a statement hash, `silk archive list --statement` finds the addresses"
        } else {
            "that folder does not exist; `silk archive add` makes it"
        };
        Diagnostic::new(Status::Usage, &message, &[note.to_owned()])
    }
}

/// The address that a file's name spells, if the file belongs in this shard.
fn address_in(shard: &str, name: &str) -> Option<Hash> {
    name.parse().ok().filter(|_| name.starts_with(shard) && prefix::is_lower_hex(name))
}

/// The address of a certificate that is whole, whatever its version and its proof.
fn address_of(mut input: impl Read + Seek) -> Result<Hash, Failure> {
    match RecordReader::new(&mut input).and_then(RecordReader::finish) {
        Err(Failure { cause: Cause::NewerFormat(_) | Cause::Malformed(_), .. }) => {
            let mut address = [0; size_of::<Hash>()];
            input.seek(SeekFrom::End(-(address.len() as i64))).map_err(Cause::Io)?;
            input.read_exact(&mut address).map_err(Cause::Io)?;
            Ok(Hash(address))
        }
        outcome => outcome,
    }
}

fn address_of_file(path: &Path) -> Result<Hash, Failure> {
    address_of(File::open(path).map_err(Cause::Io)?)
}

/// What starts with a dot is no part of an archive: `.git`, or a write that is under way.
fn visible_entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    Ok(entries)
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn usage(message: &str) -> Diagnostic {
    Diagnostic::new(Status::Usage, message, &[])
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    usage(&format!("cannot {verb} {}: {error}", path.display()))
}
