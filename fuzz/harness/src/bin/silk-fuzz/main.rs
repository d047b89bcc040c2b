//! Replays and shrinks findings, counts what the targets meet, and hunts for planted bugs.

mod hunt;
mod mutants;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use clap::Parser;
use silk_fuzz_harness::planted::Bug;
use silk_fuzz_harness::{Tally, Target, enumerate, seeded_input, shrink};

/// The tools around silk's fuzz targets. Exits with 1 if a property is broken or a planted bug is
/// missed, and with 3 for wrong usage or a file that can't be read or written.
#[derive(Parser)]
enum Command {
    /// Checks saved inputs
    Replay {
        target: Target,
        /// Files, or folders of them
        #[arg(required = true)]
        inputs: Vec<PathBuf>,
    },
    /// Makes a finding small, and writes it as a certificate or a text where it can
    Shrink {
        target: Target,
        input: PathBuf,
        #[arg(short, long)]
        output: PathBuf,
    },
    /// Checks seeded inputs, and prints how often each thing occurred
    Stats {
        target: Target,
        /// How many inputs
        #[arg(long, default_value_t = 10_000)]
        count: usize,
        /// The seed of the first one
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// A folder for the inputs that break a property
        #[arg(long)]
        save: Option<PathBuf>,
    },
    /// Checks every short proof over a tiny signature
    Enumerate {
        /// The most steps that a proof has. Each one more takes some forty times as long
        #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(3..=12))]
        size: u8,
    },
    /// Plants each bug in a copy of the kernel, fuzzes that, and prints the time to find it
    Planted(hunt::Arguments),
    /// Copies parts of the project to a folder, with one planted bug in them
    Plant {
        /// The stem of a file in fuzz/planted
        name: String,
        copy: PathBuf,
        /// Files and folders, from the project's root
        #[arg(required = true)]
        parts: Vec<String>,
    },
}

fn in_file<T>(path: &Path, result: io::Result<T>) -> io::Result<T> {
    result.map_err(|error| io::Error::other(format!("{}: {error}", path.display())))
}

fn replay(target: Target, mut paths: Vec<PathBuf>) -> io::Result<bool> {
    let (mut inputs, mut findings) = (0, 0);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            for entry in in_file(&path, fs::read_dir(&path))? {
                paths.push(entry?.path());
            }
            continue;
        }
        inputs += 1;
        if let Err(finding) = target.run(&in_file(&path, fs::read(&path))?, &mut Tally::default()) {
            writeln!(io::stdout(), "{}: {finding}", path.display())?;
            findings += 1;
        }
    }
    writeln!(io::stdout(), "inputs: {inputs}, findings: {findings}")?;
    Ok(findings == 0)
}

fn shrink_file(target: Target, input: &Path, output: &Path) -> io::Result<bool> {
    let bytes = in_file(input, fs::read(input))?;
    // Every attempt that still panics would print its message.
    std::panic::set_hook(Box::new(|_| {}));
    let Some((reader, smallest, finding)) = shrink(target, &bytes) else {
        return in_file(input, Err(io::Error::other("it breaks no property")));
    };
    in_file(output, fs::write(output, &smallest))?;
    let name = clap::ValueEnum::to_possible_value(&reader).unwrap_or_default();
    writeln!(io::stdout(), "{finding}\nwrote {} bytes", smallest.len())?;
    writeln!(
        io::stdout(),
        "replay with: silk-fuzz replay {} {}",
        name.get_name(),
        output.display()
    )?;
    if let Some(file) = reader.file(&smallest).filter(|file| *file != smallest) {
        let path = PathBuf::from(format!("{}.cert", output.display()));
        in_file(&path, fs::write(&path, file))?;
        writeln!(io::stdout(), "the certificate that it stands for: {}", path.display())?;
    }
    Ok(true)
}

fn stats(
    target: Target,
    seeds: impl Iterator<Item = u64>,
    save: Option<&Path>,
) -> io::Result<bool> {
    let (mut tally, mut is_clean) = (Tally::counting(), true);
    for seed in seeds {
        if let Err(finding) = target.run(&seeded_input(seed), &mut tally) {
            writeln!(io::stdout(), "seed {seed}: {finding}")?;
            is_clean = false;
            if let Some(folder) = save {
                let write = |()| fs::write(folder.join(format!("seed-{seed}")), seeded_input(seed));
                in_file(folder, fs::create_dir_all(folder).and_then(write))?;
            }
        }
    }
    write!(io::stdout(), "{tally}")?;
    Ok(is_clean)
}

fn small_proofs(size: usize) -> io::Result<bool> {
    let mut out = io::stdout();
    let census = match enumerate(size) {
        Ok(census) => census,
        Err(finding) => return writeln!(out, "{finding}").map(|()| false),
    };
    for (steps, proofs) in census.proofs.iter().enumerate().filter(|(_, proofs)| **proofs > 0) {
        writeln!(out, "proofs of {steps} steps: {proofs}")?;
    }
    writeln!(out, "with a step case: {}", census.inductions)?;
    writeln!(
        out,
        "theorems: {}, of which no model decides: {}",
        census.theorems, census.undecided
    )?;
    writeln!(out, "wrong steps refused: {}", census.refused).map(|()| true)
}

fn main() -> ExitCode {
    let outcome = match Command::try_parse() {
        Ok(Command::Replay { target, inputs }) => replay(target, inputs),
        Ok(Command::Shrink { target, input, output }) => shrink_file(target, &input, &output),
        Ok(Command::Stats { target, count, seed, save }) => {
            stats(target, (seed..=u64::MAX).take(count), save.as_deref())
        }
        Ok(Command::Enumerate { size }) => small_proofs(size.into()),
        Ok(Command::Planted(arguments)) => hunt::run(&arguments),
        Ok(Command::Plant { name, copy, parts }) => {
            let parts: Vec<&str> = parts.iter().map(String::as_str).collect();
            Bug::named(&name).and_then(|bug| bug.plant(&copy, &parts)).map(|()| true)
        }
        Err(help) if !help.use_stderr() => help.print().map(|()| true),
        Err(usage) => Err(io::Error::other(usage)),
    };
    match outcome {
        Ok(is_clean) => ExitCode::from(u8::from(!is_clean)),
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(3)
        }
    }
}
