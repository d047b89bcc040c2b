//! Bugs to plant in a copy of the kernel, to show that a check would find them.
//!
//! Each is a file `fuzz/planted/NAME.txt`. Its first line says what the bug is. Then come edits: a
//! line `@ PATH`, lines that start with `-` and hold a text that occurs once in that file, and lines
//! that start with `+` and hold what replaces it.

use std::path::{Path, PathBuf};
use std::{fs, io};

const FOLDER: &str = "fuzz/planted";

/// A planted bug.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bug {
    /// The stem of its file.
    pub name: String,
    /// What it does, in a line.
    pub summary: String,
    edits: Vec<Edit>,
}

#[derive(Clone, Debug)]
struct Edit {
    path: PathBuf,
    old: String,
    new: String,
}

/// The root of the project that this crate was built in.
pub fn project_root() -> &'static Path {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    folder.ancestors().nth(2).unwrap_or(folder)
}

/// All the bugs of the project, by name.
pub fn bugs() -> io::Result<Vec<Bug>> {
    let mut bugs = Vec::new();
    for entry in fs::read_dir(project_root().join(FOLDER))? {
        bugs.push(Bug::named(&entry?.path().file_stem().unwrap_or_default().to_string_lossy())?);
    }
    bugs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(bugs)
}

impl Edit {
    fn parse(text: &str) -> Edit {
        let marked =
            |mark| text.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>();
        let path = text.lines().next().unwrap_or_default().into();
        Edit { path, old: marked('-').join("\n"), new: marked('+').join("\n") }
    }
}

impl Bug {
    /// The bug in `fuzz/planted/NAME.txt`.
    pub fn named(name: &str) -> io::Result<Bug> {
        let path = format!("{FOLDER}/{name}.txt");
        let text = fs::read_to_string(project_root().join(&path))
            .map_err(|error| io::Error::other(format!("{path}: {error}")))?;
        let mut parts = text.split("\n@ ");
        let summary = parts.next().unwrap_or_default().trim().to_owned();
        Ok(Bug { name: name.to_owned(), summary, edits: parts.map(Edit::parse).collect() })
    }

    /// The bug that turns one whole text of a file into another.
    pub fn of_whole_file(
        name: String,
        summary: String,
        path: PathBuf,
        [old, new]: [String; 2],
    ) -> Bug {
        Bug { name, summary, edits: vec![Edit { path, old, new }] }
    }

    /// The path within the project, and the new text, of each file that the bug changes.
    pub fn patched_files(&self) -> io::Result<Vec<(PathBuf, String)>> {
        let mut files: Vec<(PathBuf, String)> = Vec::new();
        for Edit { path, old, new } in &self.edits {
            let text = match files.iter().position(|file| file.0 == *path) {
                Some(place) => files.remove(place).1,
                None => fs::read_to_string(project_root().join(path))?,
            };
            let count = text.matches(old).count();
            if count != 1 {
                let (name, path) = (&self.name, path.display());
                let why =
                    format!("{FOLDER}/{name}.txt: {path} holds `{old}` {count} times, not once");
                return Err(io::Error::other(why));
            }
            files.push((path.clone(), text.replace(old, new)));
        }
        Ok(files)
    }

    /// Makes `copy` hold these files and folders of the project, with the bug in them and with no
    /// other. Only files that differ are written, so that Cargo rebuilds little.
    pub fn plant(&self, copy: &Path, parts: &[&str]) -> io::Result<()> {
        let patched = self.patched_files()?;
        if copy.canonicalize().ok() == Some(project_root().canonicalize()?) {
            return Err(io::Error::other(
                "a bug is planted in a copy, never in the project itself",
            ));
        }
        let mut paths: Vec<PathBuf> = parts.iter().map(PathBuf::from).collect();
        while let Some(path) = paths.pop() {
            let (from, to) = (project_root().join(&path), copy.join(&path));
            if from.is_dir() {
                for entry in fs::read_dir(from)? {
                    paths.push(path.join(entry?.file_name()));
                }
                continue;
            }
            let bytes = match patched.iter().find(|file| file.0 == path) {
                Some((_, text)) => text.clone().into_bytes(),
                None => fs::read(from)?,
            };
            if fs::read(&to).ok().as_ref() != Some(&bytes) {
                fs::create_dir_all(to.parent().unwrap_or(copy))?;
                fs::write(to, bytes)?;
            }
        }
        Ok(())
    }
}
