//! `silk archive`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use clap::{Args, Subcommand};
use silk_certs::{Verified, spell_name};
use silk_toolkit::archive::{Addition, Archive, Entry, Flaw, Prefix};
use silk_toolkit::{Diagnostic, Options, is_proof_text};

use crate::common::inputs::inputs;
use crate::common::json::JsonVerdict;
use crate::common::report::{Report, Status, Trouble, shown};
use crate::common::{batch, console};
use crate::files::{finish, origin, read_bytes};
use crate::output::{Content, Output, report_on};
use crate::{Outcome, progress, signals};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The archive [default: $SILK_ARCHIVE, or else ~/.local/share/silk/archive]
    #[arg(long, global = true, value_name = "DIR")]
    dir: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check proofs, and keep their certificates
    Add {
        /// Proofs in any format, folders to look through, or - for standard input
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Print nothing for a file that is kept
        #[arg(long, short, conflicts_with = "json")]
        quiet: bool,
        #[command(flatten)]
        manner: Manner,
    },
    /// Write out a certificate, if its bytes still match its address
    Get {
        /// Its address, or a start that no other address has
        #[arg(value_name = "HASH")]
        prefix: Prefix,
        /// The certificate to write, or - for standard output
        #[arg(long, short, value_name = "CERT")]
        output: PathBuf,
    },
    /// Print the address, the statement hash and the theorem of each proof
    List {
        /// Only the proofs of the statement with this hash, or with one that starts so
        #[arg(long, value_name = "STATEMENT_HASH")]
        statement: Option<Prefix>,
        #[command(flatten)]
        part: Part,
    },
    /// Check every proof again, and name each file that is damaged, misnamed or stray
    Verify(Part),
}

#[derive(Args)]
struct Part {
    /// Only the certificates whose addresses start with one of these
    #[arg(value_name = "PREFIX")]
    prefixes: Vec<Prefix>,
    #[command(flatten)]
    manner: Manner,
}

#[derive(Args)]
struct Manner {
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    /// Check so many files at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

pub(crate) fn run(Arguments { dir, command }: &Arguments, options: &Options) -> Outcome {
    let mut options = options.clone();
    options.archive = dir.clone().or(options.archive);
    let archive = &of_archive(Archive::locate(&options))?;
    match command {
        Command::Add { files, quiet, manner } => Ok(add(archive, files, *quiet, manner, &options)),
        Command::Get { prefix, output } => get(archive, prefix, output, &options),
        Command::List { statement, part } => {
            // On a terminal, the lines themselves show the progress.
            options.progress.take_if(|_| statement.is_none() && io::stdout().is_terminal());
            list(archive, statement.as_ref(), part, &options)
        }
        Command::Verify(part) => verify(archive, part, &options),
    }
}

/// Such an error names its own file.
fn of_archive<T>(result: Result<T, Diagnostic>) -> Result<T, Trouble> {
    let text = result.as_ref().err().map(|diagnostic| format!("error: {diagnostic}"));
    finish(Path::new(""), result)
        .map_err(|trouble| Trouble { text: text.unwrap_or_default(), ..trouble })
}

fn add(
    archive: &Archive,
    files: &[PathBuf],
    quiet: bool,
    manner: &Manner,
    options: &Options,
) -> Status {
    signals::postpone_during_archive_writes();
    let keep =
        |path: &Path| finish(path, archive.add(&read_bytes(path, options)?, origin(path), options));
    let report = |path: &Path, added| {
        let (proof, addition) = match added {
            Ok(added) => added,
            Err(trouble) if manner.json => {
                return Report::json(path, None, Some(trouble), with_addition(None));
            }
            Err(Trouble { status, text, .. }) => {
                return Report {
                    status,
                    out: format!("{}: not added\n", shown(path)),
                    err: Some(text),
                };
            }
        };
        let word = match addition {
            Addition::Present => "present",
            Addition::Repaired => "repaired",
            _ => "added",
        };
        match (manner.json, quiet) {
            (true, _) => Report::json(path, Some(&proof), None, with_addition(Some(word))),
            (_, true) => passed(String::new()),
            _ => {
                let report = Report::new(path, Some(&proof), None, false);
                passed(format!("{}  archive      {word}\n", report.out))
            }
        }
    };
    let inputs = inputs(files, is_proof_text);
    batch::in_order(&inputs, manner.jobs, |input| input.process(quiet, keep, report))
}

fn get(archive: &Archive, prefix: &Prefix, output: &Path, options: &Options) -> Outcome {
    let certificate = Output::new(output, Content::Certificate, options)?;
    let address = of_archive(archive.resolve(prefix))?;
    certificate.write(&of_archive(archive.get(address, options))?)?;
    report_on(output, &format!("{}: written\n  certificate  {address}\n", shown(output)));
    Ok(Status::Verified)
}

fn list(archive: &Archive, statement: Option<&Prefix>, part: &Part, options: &Options) -> Outcome {
    let scan = of_archive(archive.scan(&part.prefixes))?;
    let status = batch::in_order(scan.entries(), part.manner.jobs, |entry| {
        match scan.check(entry, options) {
            Ok(proof) if statement.is_none_or(|wanted| wanted.starts(proof.statement_hash)) => {
                if statement.is_some() {
                    progress::clear();
                }
                match part.manner.json {
                    true => Report::new(entry.path(), Some(&proof), None, true),
                    false => passed(listed(&proof)),
                }
            }
            Ok(_) | Err((Flaw::Stray, _)) => passed(String::new()),
            // It may be a proof that should be on the list, so the list is not known to be whole.
            Err((flaw, diagnostic)) => {
                Report { out: String::new(), ..flawed(entry, flaw, *diagnostic, false) }
            }
        }
    });
    progress::clear();
    Ok(status)
}

fn listed(proof: &Verified) -> String {
    let name = proof.label.as_ref().map_or("theorem".into(), |label| spell_name(&label.name));
    let parameters = match proof.text.parameters.join(", ") {
        names if names.is_empty() => names,
        names => format!("({names})"),
    };
    let Verified { address, statement_hash, text, .. } = proof;
    // Of the declarations, only the one that changes what a sign means is shown.
    let identity = text.declarations.first().filter(|line| *line == "use equality");
    let mark = identity.map_or(String::new(), |line| format!("  [{line}]"));
    format!("{address}  {statement_hash}  {name}{parameters} : {}{mark}\n", text.sequent)
}

fn verify(archive: &Archive, part: &Part, options: &Options) -> Outcome {
    let (scan, as_json) = (of_archive(archive.scan(&part.prefixes))?, part.manner.json);
    let flaws = Mutex::new(BTreeMap::<Flaw, usize>::new());
    let status = batch::in_order(scan.entries(), part.manner.jobs, |entry| {
        match scan.check(entry, options) {
            Ok(proof) if as_json => Report::json(entry.path(), Some(&proof), None, with_flaw(None)),
            Ok(_) => passed(String::new()),
            Err((flaw, diagnostic)) => {
                *flaws.lock().expect("no worker panics").entry(flaw).or_default() += 1;
                flawed(entry, flaw, *diagnostic, as_json)
            }
        }
    });
    progress::clear();
    if !as_json {
        let flaws = flaws.into_inner().expect("no worker panics");
        let good = scan.entries().len() - flaws.values().sum::<usize>();
        let rest = flaws.iter().map(|(&flaw, count)| format!(", {count} {}", flaw_name(flaw)));
        let rest: String = rest.collect();
        console::out(format!("{}: {good} verified{rest}\n", shown(archive.folder())));
    }
    Ok(status)
}

fn flawed(entry: &Entry, flaw: Flaw, diagnostic: Diagnostic, as_json: bool) -> Report {
    let (path, name) = (entry.path(), flaw_name(flaw));
    let trouble = finish::<()>(path, Err(diagnostic)).err();
    match as_json {
        true => Report::json(path, None, trouble, with_flaw(Some(name))),
        false => Report {
            out: format!("{}: {name}\n", shown(path)),
            ..Report::new(path, None, trouble, false)
        },
    }
}

fn flaw_name(flaw: Flaw) -> &'static str {
    match flaw {
        Flaw::Damaged => "damaged",
        Flaw::Misnamed => "misnamed",
        Flaw::Stray => "stray",
        Flaw::Rejected => "rejected",
        Flaw::Declined => "declined",
        _ => "unreadable",
    }
}

fn passed(out: String) -> Report {
    Report { status: Status::Verified, out, err: None }
}

fn with_addition(word: Option<&'static str>) -> impl FnOnce(JsonVerdict) -> JsonVerdict {
    move |verdict| JsonVerdict { archive: Some(word), ..verdict }
}

fn with_flaw(word: Option<&'static str>) -> impl FnOnce(JsonVerdict) -> JsonVerdict {
    move |verdict| JsonVerdict { flaw: Some(word), ..verdict }
}
