//! `silk view`, and the folder that holds its latest pages.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use silk_certs::printable;
use silk_toolkit::{Options, Target};

use crate::arguments::{Subject, View};
use crate::common::console;
use crate::common::report::{Status, Trouble, shown};
use crate::files::finish;
use crate::output::{Content, Output, is_standard_output};
use crate::{Outcome, browser};

/// A browser reads its page after silk has ended, so a page can only be deleted by a later run.
const MOST_PAGES: usize = 8;
const PAGE_PREFIX: &str = "silk-page-";

pub(crate) fn view(View { subject, output, no_open }: &View, options: &Options) -> Outcome {
    let html = finish(&subject.file, subject.read(options)?.export(Target::Html, options))?;
    let path = &match output {
        Some(path) => path.clone(),
        None => own_folder()?.join(page_name(subject)),
    };
    let page = Output::made_from(&subject.file, path, Content::Text, options)?;
    page.write(html.as_bytes())?;
    if output.is_none() {
        remove_old_pages(path);
    }
    if !is_standard_output(path) {
        console::out(format!("{}\n", shown(path)));
    }
    if page.is_file()
        && !no_open
        && let Err(error) = browser::open(path)
    {
        let error = printable(&error.to_string());
        console::err(format!(
            "note: no browser could be started ({error}); open the page yourself"
        ));
    }
    Ok(Status::Verified)
}

/// The same for each look at one proof, so that a browser can reload it.
fn page_name(Subject { file, at }: &Subject) -> String {
    let mut hasher = DefaultHasher::new();
    (file.canonicalize().as_ref().unwrap_or(file), at).hash(&mut hasher);
    format!("{PAGE_PREFIX}{:016x}.html", hasher.finish())
}

/// Others can write to the folder for temporary files, so they must not have made this one.
#[cfg(unix)]
fn own_folder() -> Result<PathBuf, Trouble> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    const OWNER_ONLY: u32 = 0o700;
    const OTHERS_WRITE: u32 = 0o022;

    let user = nix::unistd::geteuid().as_raw();
    let folder = env::temp_dir().join(format!("silk-{user}"));
    let made = fs::DirBuilder::new().mode(OWNER_ONLY).create(&folder);
    let error = match fs::symlink_metadata(&folder) {
        Ok(found) if found.is_dir() && found.uid() == user && found.mode() & OTHERS_WRITE == 0 => {
            return Ok(folder);
        }
        Ok(_) => io::Error::other("it is not a folder of yours alone; name the page with -o"),
        Err(error) => made.err().unwrap_or(error),
    };
    Err(Trouble::io("write", &folder, &error))
}

#[cfg(not(unix))]
fn own_folder() -> Result<PathBuf, Trouble> {
    let folder = env::temp_dir().join("silk");
    crate::output::make_folder(&folder).map(|()| folder)
}

/// What cannot be removed does no harm, so errors don't count.
fn remove_old_pages(newest: &Path) {
    let entries = newest.parent().and_then(|folder| fs::read_dir(folder).ok());
    let mut pages: Vec<_> = entries.into_iter().flatten().flatten().collect();
    pages.retain(|page| {
        page.file_name().to_string_lossy().starts_with(PAGE_PREFIX) && page.path() != newest
    });
    pages.sort_by_cached_key(|page| Reverse(page.metadata().and_then(|data| data.modified()).ok()));
    for page in pages.iter().skip(MOST_PAGES - 1) {
        let _: io::Result<()> = fs::remove_file(page.path());
    }
}
