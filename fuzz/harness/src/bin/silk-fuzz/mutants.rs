//! A sample of the changes that cargo-mutants would make, as bugs to plant.

use std::process::Command;
use std::{fs, io};

use serde::Deserialize;
use silk_fuzz_harness::planted::{Bug, project_root};
use silk_fuzz_harness::seeded_input;

#[derive(Deserialize)]
struct Mutant {
    name: String,
    file: String,
    span: Span,
    replacement: String,
}

#[derive(Deserialize)]
struct Span {
    start: Position,
    end: Position,
}

/// Both count from 1, and a column is a character.
#[derive(Deserialize)]
struct Position {
    line: usize,
    column: usize,
}

impl Position {
    fn offset(&self, text: &str) -> usize {
        let start: usize = text.split_inclusive('\n').take(self.line - 1).map(str::len).sum();
        start + text[start..].chars().take(self.column - 1).map(char::len_utf8).sum::<usize>()
    }
}

/// The kernel's mutants, in an order that the seed picks.
pub(crate) fn shuffled(seed: u32) -> io::Result<Vec<Bug>> {
    let mut command = Command::new("cargo");
    command.args(["mutants", "--list", "--json", "--package", "silk-kernel"]);
    let listing = command.current_dir(project_root()).output()?;
    if !listing.status.success() {
        let why = String::from_utf8_lossy(&listing.stderr);
        return Err(io::Error::other(format!("`cargo mutants --list` fails: {why}")));
    }
    let mutants: Vec<Mutant> = serde_json::from_slice(&listing.stdout)?;
    let mut numbered: Vec<(u64, Mutant)> = (0..).zip(mutants).collect();
    numbered.sort_by_key(|(number, _)| seeded_input(u64::from(seed) << 32 | number));
    numbered.into_iter().map(|(number, mutant)| mutant.into_bug(number)).collect()
}

impl Mutant {
    fn into_bug(self, number: u64) -> io::Result<Bug> {
        let old = fs::read_to_string(project_root().join(&self.file))?;
        let mut new = old.clone();
        new.replace_range(
            self.span.start.offset(&old)..self.span.end.offset(&old),
            &self.replacement,
        );
        let summary = self.name.replace('|', "\\|");
        Ok(Bug::of_whole_file(format!("mutant-{number}"), summary, self.file.into(), [old, new]))
    }
}
