//! Verifies a Metamath database with the `metamath-rs` library, on one thread.

use std::process::ExitCode;

use metamath_rs::database::{Database, DbOptions};

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else { return ExitCode::from(3) };
    let mut database = Database::new(DbOptions { jobs: 1, ..DbOptions::default() });
    database.parse(path, Vec::new());
    database.verify_pass();
    let is_valid = database.diag_notations().is_empty();
    // Freeing the database is no part of checking it.
    std::mem::forget(database);
    if is_valid { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
