//! Writes seeded certificates into a folder.

use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, io};

use clap::Parser;
use silk_fuzz_harness::{mixed_certificate, valid_certificate};

/// Writes random certificates, named SEED-valid.cert or SEED-damaged.cert.
///
/// The same seed always gives the same file. Damage may do no harm, so a damaged one may verify.
#[derive(Parser)]
struct Arguments {
    /// Where to write them. It is made if it is missing
    folder: PathBuf,
    /// How many to write
    #[arg(long, default_value_t = 100)]
    count: usize,
    /// The seed of the first one
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Damage about half of them in one place
    #[arg(long)]
    mixed: bool,
}

fn write(arguments: &Arguments) -> io::Result<()> {
    fs::create_dir_all(&arguments.folder)?;
    for seed in (arguments.seed..=u64::MAX).take(arguments.count) {
        let (bytes, is_damaged) = if arguments.mixed {
            mixed_certificate(seed)
        } else {
            (valid_certificate(seed), false)
        };
        let state = if is_damaged { "damaged" } else { "valid" };
        fs::write(arguments.folder.join(format!("{seed:06}-{state}.cert")), bytes)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    write(&arguments).map_or_else(
        |error| {
            eprintln!("cannot write to {}: {error}", arguments.folder.display());
            ExitCode::from(3)
        },
        |()| ExitCode::SUCCESS,
    )
}
