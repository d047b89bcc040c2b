//! The arguments of `silk-verify`, most of which `silk` takes too.

use std::path::PathBuf;

use clap::{Args, Parser};
use silk_certs::Hash;
use silk_kernel::Limits;

use super::report::Status;

pub(crate) const AFTER_HELP: &str = "\
Certificates have format version 1, or 2 if they use the extension equality or open-link.
Both versions are read.

Exit status:
  0  verified
  1  rejected: wrong, damaged, or not the expected statement
  2  declined: a limit, an unsupported feature, a newer format, a search that gave up
  3  wrong usage, or a file that can't be read or written
With several files, the first of 3, 1, 2, 0 that occurred.";

/// Check proof certificates with the trusted kernel alone
#[derive(Parser)]
#[command(name = "silk-verify", version, after_help = AFTER_HELP)]
pub(crate) struct VerifyArguments {
    #[command(flatten)]
    pub(crate) batch: BatchArguments,
    #[command(flatten)]
    pub(crate) limits: LimitArguments,
}

#[derive(Args)]
pub(crate) struct BatchArguments {
    /// Files, folders to look through, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub(crate) files: Vec<PathBuf>,
    /// Print one JSON object for each file
    #[arg(long)]
    pub(crate) json: bool,
    /// Reject a proof of any other statement than this
    #[arg(long, value_name = "STATEMENT_HASH")]
    pub(crate) expect: Option<Hash>,
    /// Reject a proof that uses an extension of the paper's calculus
    #[arg(long)]
    pub(crate) paper: bool,
    /// Print nothing for a file that verifies
    #[arg(long, short, conflicts_with = "json")]
    pub(crate) quiet: bool,
    /// Check so many files at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub(crate) jobs: Option<std::num::NonZeroUsize>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits (a value may end in K, M or G)")]
pub(crate) struct LimitArguments {
    /// The steps and visits to terms that one check may take
    #[arg(long, global = true, value_name = "UNITS", value_parser = count, default_value_t = Limits::default().work)]
    max_work: u64,
    /// The memory that the kernel may take for one check
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes, default_value_t = Limits::default().memory)]
    max_memory: u64,
}

impl LimitArguments {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.work, limits.memory) = (self.max_work, self.max_memory);
        limits
    }
}

pub(crate) fn count(text: &str) -> Result<u64, &'static str> {
    scaled(text, 1000)
}

pub(crate) fn bytes(text: &str) -> Result<u64, &'static str> {
    scaled(text, 1024)
}

fn scaled(text: &str, kilo: u64) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let mut suffixes = ['K', 'M', 'G'].into_iter().zip(1..);
    let suffixed = suffixes.find_map(|(suffix, power)| Some((text.strip_suffix(suffix)?, power)));
    let (digits, power) = suffixed.unwrap_or((&text, 0));
    let value = digits.parse::<u64>().ok().and_then(|value| value.checked_mul(kilo.pow(power)));
    value.ok_or("expected a whole number below 2^64, such as 500000, 20M or 4G")
}

/// Parses the command line. Clap's own status for wrong usage is 2, which here means "declined".
pub(crate) fn parse<T: Parser>() -> Result<T, Status> {
    T::try_parse().map_err(|error| {
        let _ = error.print();
        if error.use_stderr() { Status::Usage } else { Status::Verified }
    })
}
