//! Checks certificates with the kernel and the certificate reader, and nothing else.

#[path = "../common/mod.rs"]
mod common;

use std::process::ExitCode;

use common::arguments::{VerifyArguments, parse};
use common::report::Trouble;
use common::{batch, console};

fn main() -> ExitCode {
    let status = parse().map(|VerifyArguments { batch, limits }| {
        batch::check_all(
            &batch,
            |_| false,
            |path| {
                let outcome = silk_certs::verify(batch::open(path)?, limits.limits());
                let proof = outcome.map_err(|failure| Trouble::of_certificate(path, failure))?;
                Ok((proof, Vec::new()))
            },
            |_| "",
        )
    });
    console::exit(status.unwrap_or_else(|status| status))
}
