//! What the page may ask for.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use silk_toolkit::{Diagnostic, Files, Options, Target, read, statement};

use crate::reply::Reply;

/// A browser gets slow on a longer page.
const LONGEST_DRAWING: u64 = 16 << 20;
/// An instance is held in memory, where the command would write it to the disk.
const LARGEST_INSTANCE: u64 = 2_000_000;

/// The input is a file of any format. After a check, the page passes the certificate.
#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "lowercase")]
pub(crate) enum Job {
    /// `files` names the parts after the input, which it may import. One may be its `problem`.
    Check {
        name: String,
        files: Vec<String>,
        problem: Option<PathBuf>,
    },
    Statement,
    Instance {
        at: Vec<u64>,
    },
    Draw,
    Herbrand {
        at: Vec<u64>,
    },
}

pub(crate) fn run(job: Job, input: &[u8], files: &[Vec<u8>], mut options: Options) -> Reply {
    options.files = Files::without_disk();
    options.max_output = LONGEST_DRAWING;
    options.max_inferences = LARGEST_INSTANCE;
    attempt(job, input, files, options).unwrap_or_else(|error| Reply::of_error(&error))
}

fn attempt(
    job: Job,
    input: &[u8],
    contents: &[Vec<u8>],
    mut options: Options,
) -> Result<Reply, Diagnostic> {
    Ok(match job {
        Job::Check { name, files, problem } => {
            options.problem = problem;
            for (name, bytes) in files.iter().zip(contents) {
                options.files.insert(name, &bytes[..]);
                // A browser tells no folders, and TPTP's problems include their axioms from this one.
                if name.ends_with(".ax") {
                    options.files.insert(Path::new("Axioms").join(name), &bytes[..]);
                }
            }
            Reply::of_proof(&read(input, Some(Path::new(&name)), &options)?)
        }
        Job::Statement => {
            let pinned = statement(input, None, &options)?;
            Reply::of_text(pinned.hash.to_string()).with_notes(&pinned.notes)
        }
        Job::Instance { at } => {
            Reply::of_proof(&read(input, None, &options)?.instance(&at, &options)?)
        }
        Job::Herbrand { at } => {
            let herbrand = read(input, None, &options)?.herbrand(&at, &options)?;
            let note = match herbrand.instances() {
                None => "These definitions give the instances for all values of the parameters.",
                Some(0) => "No quantifier needs an instance.",
                Some(_) if herbrand.is_minimal() => "These instances suffice, and each is needed.",
                Some(_) => "These instances suffice.",
            };
            Reply::of_text(herbrand.text(&options)?).with_notes(&[note.to_owned()])
        }
        Job::Draw => Reply::of_text(read(input, None, &options)?.export(Target::Html, &options)?),
    })
}
