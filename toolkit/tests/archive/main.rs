//! Certificates as text, and the archive as a library. `cli/tests/archive` has its commands.

mod dump;
mod library;

use std::fs;
use std::path::{Path, PathBuf};

fn vectors() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../spec/vectors/v1")
}

fn vector(name: &str) -> Vec<u8> {
    fs::read(vectors().join(name).with_extension("bin")).unwrap()
}
