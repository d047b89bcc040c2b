//! Everything that lies in an archive, and what is wrong with it.

use std::fs::{DirEntry, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use silk_certs::{Cause, Failure, Hash, Verified, verify};

use super::prefix::is_lower_hex;
use super::{Archive, Prefix, SHARD_DIGITS};
use super::{address_in, address_of_file, cannot, visible_entries};
use crate::{Diagnostic, Options, Status};

/// The files of an archive at one moment, sorted by path. They may be checked on many threads.
#[derive(Debug)]
pub struct Scan<'a> {
    archive: &'a Archive,
    entries: Vec<Entry>,
    checked: AtomicU64,
}

/// Something that lies in an archive.
#[derive(Debug)]
pub struct Entry {
    path: PathBuf,
    shape: FileRole,
}

#[derive(Debug)]
enum FileRole {
    /// A plain file, with the address that its path spells, if any.
    File(Option<Hash>),
    /// A link, a device, or a folder that is no shard.
    Other,
    Unreadable(io::Error),
}

/// What is wrong with an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flaw {
    /// It is named by an address, and is no whole certificate.
    Damaged,
    /// It is a whole certificate, and is not where its address says.
    Misnamed,
    /// It is no certificate, and is not named like one.
    Stray,
    /// It is whole and in its place, and its proof is wrong.
    Rejected,
    /// It is whole and in its place, and meets a limit or has a newer format.
    Declined,
    /// It could not be read.
    Unreadable,
}

impl Archive {
    /// The entries whose addresses start with one of the prefixes, or all if there is none.
    ///
    /// What has no address counts as the lowest of its shard, or of all. So prefixes that share out
    /// the addresses share out the entries too.
    pub fn scan(&self, prefixes: &[Prefix]) -> Result<Scan<'_>, Diagnostic> {
        let any = |test: &dyn Fn(&Prefix) -> bool| prefixes.is_empty() || prefixes.iter().any(test);
        let top = sorted_entries(&self.folder);
        let mut entries = Vec::new();
        for item in top.map_err(|error| cannot("read the archive", &self.folder, &error))? {
            let name = item.file_name().to_string_lossy().into_owned();
            let is_folder = item.file_type().is_ok_and(|kind| kind.is_dir());
            if !(is_folder && name.len() == SHARD_DIGITS && is_lower_hex(&name)) {
                entries.extend(any(&|prefix| prefix.covers("")).then(|| Entry::new(&item, None)));
            } else if any(&|prefix| prefix.meets(&name)) {
                entries.extend(entries_of_shard(&item.path(), &name).into_iter().filter(|entry| {
                    any(&|prefix| match entry.address() {
                        Some(address) => prefix.starts(address),
                        None => prefix.covers(&name),
                    })
                }));
            }
        }
        Ok(Scan { archive: self, entries, checked: AtomicU64::new(0) })
    }
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    let mut entries = visible_entries(folder)?;
    entries.sort_by_cached_key(DirEntry::file_name);
    Ok(entries)
}

fn entries_of_shard(folder: &Path, shard: &str) -> Vec<Entry> {
    let entry = |item: &DirEntry| {
        Entry::new(item, item.file_name().to_str().and_then(|name| address_in(shard, name)))
    };
    match sorted_entries(folder) {
        Ok(items) => items.iter().map(entry).collect(),
        Err(error) => vec![Entry { path: folder.to_owned(), shape: FileRole::Unreadable(error) }],
    }
}

impl Entry {
    fn new(item: &DirEntry, address: Option<Hash>) -> Self {
        let shape = match item.file_type() {
            Ok(kind) if kind.is_file() => FileRole::File(address),
            Ok(_) => FileRole::Other,
            Err(error) => FileRole::Unreadable(error),
        };
        Entry { path: item.path(), shape }
    }

    /// Its path, which starts with that of the archive.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn address(&self) -> Option<Hash> {
        if let FileRole::File(address) = self.shape { address } else { None }
    }
}

impl Scan<'_> {
    /// The entries.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Verifies the proof in an entry, and reports the progress of the scan.
    pub fn check(
        &self,
        entry: &Entry,
        options: &Options,
    ) -> Result<Verified, (Flaw, Box<Diagnostic>)> {
        let outcome = self.judge(entry, options);
        let done = self.checked.fetch_add(1, Ordering::Relaxed) + 1;
        options.report("verifying", done, self.entries.len() as u64);
        outcome
    }

    fn judge(&self, entry: &Entry, options: &Options) -> Result<Verified, (Flaw, Box<Diagnostic>)> {
        let unreadable = |error| (Flaw::Unreadable, cannot("read", &entry.path, error).into());
        let rejected =
            |flaw, message: &str| (flaw, Diagnostic::new(Status::Rejected, message, &[]).into());
        let misnamed = |address| {
            let place = self.archive.path_of(address);
            let message = format!("this certificate belongs at {}", place.display());
            rejected(Flaw::Misnamed, &message)
        };
        let address = match &entry.shape {
            FileRole::File(address) => *address,
            FileRole::Other => {
                return Err(rejected(Flaw::Stray, "an archive holds plain files only"));
            }
            FileRole::Unreadable(error) => return Err(unreadable(error)),
        };
        let mut refusal = None;
        if let Some(address) = address {
            let file = File::open(&entry.path).map_err(|error| Failure::from(Cause::Io(error)));
            match file.and_then(|file| verify(file, options.limits)) {
                Ok(proof) if proof.address == address => return Ok(proof),
                Ok(proof) => return Err(misnamed(proof.address)),
                Err(failure) => refusal = Some(failure),
            }
        }
        // Whether the file is whole and in its place comes before what the kernel made of it.
        let hashed = address_of_file(&entry.path);
        Err(match (&hashed, refusal) {
            (Err(Failure { cause: Cause::Io(error), .. }), _) => unreadable(error),
            (Err(_), Some(damage)) => rejected(Flaw::Damaged, &damage.to_string()),
            (Err(_), None) => {
                rejected(Flaw::Stray, "this is no whole certificate, and is not named like one")
            }
            (&Ok(found), Some(failure)) if Some(found) == address => {
                let diagnostic = Box::new(Diagnostic::from(failure));
                match diagnostic.status {
                    Status::Rejected => (Flaw::Rejected, diagnostic),
                    Status::Declined => (Flaw::Declined, diagnostic),
                    Status::Usage => (Flaw::Unreadable, diagnostic),
                }
            }
            (&Ok(found), _) => misnamed(found),
        })
    }
}
