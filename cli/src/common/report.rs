//! The verdict on one file, for a person or for a script.

use std::io;
use std::path::Path;

use silk_certs::{Cause, ClaimText, Failure, Hash, Label, Verified};
use silk_certs::{extension_name, printable, spell_name};

use super::json::{JsonError, JsonPlace, JsonVerdict, json_line};
use super::{console, layout};

/// In order of precedence: the status of a run is the greatest that occurred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Verified,
    Declined,
    Rejected,
    Usage,
}

impl Status {
    pub(crate) fn code(self) -> u8 {
        match self {
            Status::Verified => 0,
            Status::Rejected => 1,
            Status::Declined => 2,
            Status::Usage => 3,
        }
    }

    fn verdict(self) -> &'static str {
        match self {
            Status::Verified => "verified",
            Status::Rejected => "rejected",
            Status::Declined | Status::Usage => "declined",
        }
    }
}

/// Why a file did not verify, or a command did not finish.
#[derive(Debug)]
pub(crate) struct Trouble {
    pub(crate) status: Status,
    /// For a person: whole lines, safe for a terminal.
    pub(crate) text: String,
    /// For a script: one error or more.
    pub(crate) json: Vec<JsonError>,
    /// Nothing is wrong with the file but that it has no theorem.
    pub(crate) only_declares: bool,
}

impl Trouble {
    pub(crate) fn new(status: Status, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        let text = format!("error: {message}");
        let json =
            vec![JsonError { message, notes: Vec::new(), place: None, status: status.code() }];
        Trouble { status, text, json, only_declares: false }
    }

    /// `verb` is `read` or `write`.
    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Trouble::new(Status::Usage, format!("cannot {verb} {}: {error}", path.display()))
    }

    pub(crate) fn of_certificate(path: &Path, failure: Failure) -> Self {
        let status = match &failure.cause {
            Cause::Io(error) => return Trouble::io("read", path, error),
            _ if failure.is_declined() => Status::Declined,
            _ => Status::Rejected,
        };
        let mut trouble = Trouble::new(status, failure.cause.to_string());
        trouble.text = format!("error: {}: {failure}", shown(path));
        trouble.json[0].place = failure.place.map(JsonPlace::from);
        trouble
    }
}

/// A path that is safe for a terminal.
pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// What there is to print of one file. It holds no store, so many can wait their turn.
pub(crate) struct Report {
    pub(crate) status: Status,
    pub(crate) out: String,
    pub(crate) err: Option<String>,
}

impl Report {
    /// A proof can be right and still be in trouble: it may prove another statement than expected.
    pub(crate) fn new(
        path: &Path,
        proof: Option<&Verified>,
        trouble: Option<Trouble>,
        as_json: bool,
    ) -> Self {
        if as_json {
            return Report::json(path, proof, trouble, |verdict| verdict);
        }
        let status = trouble.as_ref().map_or(Status::Verified, |trouble| trouble.status);
        let verdict = if status == Status::Usage { "not checked" } else { status.verdict() };
        let out =
            format!("{}: {verdict}\n{}", shown(path), proof.map(proof_text).unwrap_or_default());
        Report { status, out, err: trouble.map(|trouble| trouble.text) }
    }

    /// The report on a proof, with notes on how its file was read.
    pub(crate) fn noted(
        path: &Path,
        proof: &Verified,
        notes: &[String],
        trouble: Option<Trouble>,
        as_json: bool,
    ) -> Self {
        if as_json {
            let notes = notes.to_vec();
            return Report::json(path, Some(proof), trouble, |verdict| JsonVerdict {
                notes,
                ..verdict
            });
        }
        let mut report = Report::new(path, Some(proof), trouble, false);
        report.out += &notes_text(notes);
        report
    }

    /// A JSON report, in which a command may fill in fields of its own.
    pub(crate) fn json(
        path: &Path,
        proof: Option<&Verified>,
        trouble: Option<Trouble>,
        complete: impl FnOnce(JsonVerdict) -> JsonVerdict,
    ) -> Self {
        let status = trouble.as_ref().map_or(Status::Verified, |trouble| trouble.status);
        let verdict = JsonVerdict {
            abbreviations: proof.map(|proof| &proof.text.abbreviations[..]),
            archive: None,
            certificate: proof.map(|proof| proof.address.to_string()),
            declarations: proof.map(|proof| &proof.text.declarations[..]),
            error: trouble.as_ref().and_then(|trouble| trouble.json.first()),
            errors: trouble.as_ref().map_or(&[], |trouble| &trouble.json),
            extensions: proof.map(extensions),
            file: path.to_string_lossy(),
            flaw: None,
            inferences: proof.map(|proof| proof.inferences),
            kind: proof.map(|proof| proof.kind.name()),
            name: proof.and_then(|proof| proof.label.as_ref()).map(|label| &label.name[..]),
            notes: Vec::new(),
            parameters: proof.map(|proof| &proof.text.parameters[..]),
            statement: proof.map(|proof| proof.statement_hash.to_string()),
            status: status.code(),
            theorem: proof.map(|proof| &proof.text.sequent[..]),
            verdict: status.verdict(),
            version: proof.map(|proof| proof.version as u64),
        };
        Report { status, out: json_line(&complete(verdict)), err: None }
    }

    pub(crate) fn print(self) -> Status {
        console::out(self.out);
        self.err.into_iter().for_each(console::err);
        self.status
    }
}

pub(crate) fn extensions(proof: &Verified) -> Vec<&'static str> {
    proof.extensions().iter().map(|&extension| extension_name(extension)).collect()
}

pub(crate) fn notes_text(notes: &[String]) -> String {
    notes.iter().flat_map(|note| ["  note         ", note, "\n"]).collect()
}

fn proof_text(proof: &Verified) -> String {
    let used = extensions(proof);
    format!(
        "{}  certificate  {}\n  proof        {}, {} inference{}, {}\n",
        claim_text(&proof.text, proof.label.as_ref(), proof.statement_hash),
        proof.address,
        proof.kind.name(),
        proof.inferences,
        if proof.inferences == 1 { "" } else { "s" },
        if used.is_empty() {
            "no extensions".to_owned()
        } else {
            format!("extensions: {}", used.join(", "))
        },
    )
}

pub(crate) fn claim_text(text: &ClaimText, label: Option<&Label>, hash: Hash) -> String {
    let name = label.map_or(String::new(), |label| format!(" {}", spell_name(&label.name)));
    let parameters = match &text.parameters[..] {
        [] => String::new(),
        names => format!("{}({})", if name.is_empty() { " " } else { "" }, names.join(", ")),
    };
    let mut result =
        layout::theorem(&format!("  theorem{name}{parameters} :"), &text.sequent) + "\n";
    let mut lines = text
        .declarations
        .iter()
        .chain(&text.abbreviations)
        .flat_map(|item| item.lines())
        .peekable();
    if lines.peek().is_some() {
        result += "  where\n";
    }
    // Only a huge claim has abbreviations, and breaking thousands of lines would slow the check.
    let laid_out =
        |line: String| if text.abbreviations.is_empty() { layout::equation(&line) } else { line };
    result.extend(lines.map(|line| laid_out(format!("    {line}")) + "\n"));
    result + &format!("  statement    {hash}\n")
}
