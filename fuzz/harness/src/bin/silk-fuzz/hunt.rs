//! Fuzzes a copy of the project with one planted bug after another.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

use silk_fuzz_harness::ONLY_TRUTH;
use silk_fuzz_harness::planted::{Bug, bugs, project_root};

/// What the fuzz package needs in order to build.
const PARTS: &[&str] = &[
    "Cargo.toml",
    "kernel",
    "certs",
    "toolkit/Cargo.toml",
    "toolkit/src",
    "fuzz/Cargo.toml",
    "fuzz/Cargo.lock",
    "fuzz/harness",
    "fuzz/targets",
    "fuzz/weak-hash",
];
const TARGET: &str = "differential";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Stems of files in fuzz/planted [default: all]
    names: Vec<String>,
    /// How long to look for each
    #[arg(long, default_value_t = 300, value_parser = clap::value_parser!(u64).range(1..))]
    seconds: u64,
    /// Also look so long for a false theorem, with the model evaluator as the only judge
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..))]
    truth: Option<u64>,
    /// Plant so many of the kernel's mutants instead, picked by the seed. Needs cargo-mutants
    #[arg(long, value_name = "COUNT", conflicts_with = "names")]
    mutants: Option<usize>,
    /// libFuzzer's seed
    #[arg(long, default_value_t = 1)]
    seed: u32,
}

struct Catch {
    property: String,
    seconds: f64,
    inputs: String,
}

/// Prints a table in Markdown. Returns whether every bug was found.
pub(crate) fn run(arguments: &Arguments) -> io::Result<bool> {
    let named = arguments.names.iter().map(|name| Bug::named(name));
    let bugs = match arguments.mutants {
        Some(_) => crate::mutants::shuffled(arguments.seed),
        None if arguments.names.is_empty() => bugs(),
        None => named.collect(),
    }?;

    let copy = project_root().join("target/planted");
    let (title, rule) = arguments.truth.map_or(("", ""), |_| (" False theorem after |", "--:|"));
    writeln!(
        io::stdout(),
        "| Bug | What it does | Found by | Seconds | Inputs |{title}\n|---|---|---|--:|--:|{rule}"
    )?;
    let (mut planted, mut missed) = (0, 0);
    for bug in &bugs {
        if Some(planted) == arguments.mutants {
            break;
        }
        let fuzzer = match build(&copy, bug)? {
            Ok(fuzzer) => fuzzer,
            // Many a mutant does not compile. A fault of the build itself would stop them all.
            Err(log) if arguments.mutants.is_some() && log.contains("could not compile `silk-") => {
                continue;
            }
            Err(log) => {
                return Err(io::Error::other(format!(
                    "{}: the copy does not build\n{log}",
                    bug.name
                )));
            }
        };
        planted += 1;
        let catch = hunt((&copy, &fuzzer), bug, arguments.seconds, arguments.seed, false)?;
        let mut row = match &catch {
            Some(it) => format!("{} | {:.1} | {} |", it.property, it.seconds, it.inputs),
            None => "**missed** | | |".to_owned(),
        };
        if let Some(seconds) = arguments.truth {
            let lie = hunt((&copy, &fuzzer), bug, seconds, arguments.seed, true)?;
            let lie = lie.filter(|it| it.property == "Truth");
            row += &lie.map_or(" – |".to_owned(), |it| format!(" {:.1} s |", it.seconds));
        }
        writeln!(io::stdout(), "| `{}` | {} | {row}", bug.name, bug.summary)?;
        missed += usize::from(catch.is_none());
    }
    writeln!(
        io::stdout(),
        "\nFound {} of {}. The inputs are in {}.",
        planted - missed,
        planted,
        copy.join("found").display()
    )?;
    Ok(missed == 0)
}

/// Builds the fuzzer without the toolkit, and with a profile that rebuilds quickly. Gives its path,
/// or what the compiler has said.
fn build(copy: &Path, bug: &Bug) -> io::Result<Result<PathBuf, String>> {
    bug.plant(copy, PARTS)?;
    let (mut command, target) = (Command::new("cargo"), copy.join("target"));
    command.args(["fuzz", "build", "-s", "none", "--no-default-features", "--no-trace-compares"]);
    command
        .args(["--codegen-units", "64", TARGET])
        .current_dir(copy)
        .env("CARGO_TARGET_DIR", &target);
    let profile = [("INCREMENTAL", "true"), ("LTO", "off")];
    command.envs(profile.map(|(key, value)| (format!("CARGO_PROFILE_RELEASE_{key}"), value)));
    let output = command.env("RUSTFLAGS", "-Cdebuginfo=0 --cap-lints=allow").output()?;
    if !output.status.success() {
        return Ok(Err(String::from_utf8_lossy(&output.stderr).into()));
    }
    // cargo-fuzz builds in a folder that is named for the host.
    let mut paths =
        fs::read_dir(&target)?.flatten().map(|it| it.path().join("release").join(TARGET));
    Ok(paths
        .find(|path| path.is_file())
        .ok_or_else(|| format!("{} has no {TARGET}", target.display())))
}

fn hunt(
    (copy, fuzzer): (&Path, &Path),
    bug: &Bug,
    seconds: u64,
    seed: u32,
    only_truth: bool,
) -> io::Result<Option<Catch>> {
    let (corpus, found) = (copy.join("corpus"), copy.join("found"));
    if corpus.exists() {
        fs::remove_dir_all(&corpus)?;
    }
    [&corpus, &found].into_iter().try_for_each(fs::create_dir_all)?;

    let artifact = found.join(format!("{}{}", bug.name, if only_truth { "-false" } else { "" }));
    let mut command = Command::new(fuzzer);
    command.arg(corpus).args(["-print_final_stats=1", "-timeout=20", "-entropic=0"]);
    command.args([format!("-seed={seed}"), format!("-max_total_time={seconds}")]);
    command.arg(format!("-exact_artifact_path={}", artifact.display()));
    command
        .env("RUST_BACKTRACE", "0")
        .env_remove(ONLY_TRUTH)
        .envs(only_truth.then_some((ONLY_TRUTH, "1")));
    let start = Instant::now();
    let output = command.output()?;
    let (seconds, log) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    if output.status.success() {
        return Ok(None);
    }
    let between = |start, end| Some(log.split_once(start)?.1.split_once(end)?.0.trim().to_owned());
    let crashes = [
        ("panicked at", "Panic"),
        ("libFuzzer: timeout", "Timeout"),
        ("memory allocation of", "Memory"),
    ];
    let crash = crashes.iter().find(|(words, _)| log.contains(words)).map(|it| it.1.to_owned());
    let property = between("finding [", "]").or(crash);
    let no_finding =
        || io::Error::other(format!("{}: the fuzzer stopped without a finding\n{log}", bug.name));
    let (property, inputs) =
        property.zip(between("stat::number_of_executed_units:", "\n")).ok_or_else(no_finding)?;
    Ok(Some(Catch { property, seconds, inputs }))
}
