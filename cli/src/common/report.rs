//! The verdict on one file, for a person or for a script.

use std::io;
use std::path::Path;

use serde_json::{Value, json};
use silk_certs::{Cause, ClaimText, Failure, Hash, Label, Place, Verified};
use silk_certs::{extension_name, printable, spell_name};

use super::console;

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
    /// For a script: `message`, `place` and `notes`.
    pub(crate) json: Value,
    /// Nothing is wrong with the file but that it has no theorem.
    pub(crate) only_declares: bool,
}

impl Trouble {
    pub(crate) fn new(status: Status, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        let json = json!({ "message": message, "place": null, "notes": [] });
        Trouble { status, text: format!("error: {message}"), json, only_declares: false }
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
        trouble.json["place"] = failure.place.map_or(Value::Null, place_json);
        trouble
    }
}

pub(crate) fn place_json(place: Place) -> Value {
    json!({ "record": place.record, "byte": place.byte })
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
        let status = trouble.as_ref().map_or(Status::Verified, |trouble| trouble.status);
        if as_json {
            let mut object =
                claim_json(path, proof.map(|p| (&p.text, p.label.as_ref(), p.statement_hash)));
            object["verdict"] = status.verdict().into();
            object["status"] = status.code().into();
            object["kind"] = json!(proof.map(|proof| proof.kind.name()));
            object["certificate"] = json!(proof.map(|proof| proof.address.to_string()));
            object["inferences"] = json!(proof.map(|proof| proof.inferences));
            object["extensions"] = json!(proof.map(extensions));
            object["error"] = trouble.map_or(Value::Null, |trouble| trouble.json);
            return Report { status, out: json_line(&object), err: None };
        }
        let verdict = if status == Status::Usage { "not checked" } else { status.verdict() };
        let out =
            format!("{}: {verdict}\n{}", shown(path), proof.map(proof_text).unwrap_or_default());
        Report { status, out, err: trouble.map(|trouble| trouble.text) }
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
    let mut result = format!("  theorem{name}{parameters} : {}\n", text.sequent);
    let mut lines = text
        .declarations
        .iter()
        .chain(&text.abbreviations)
        .flat_map(|item| item.lines())
        .peekable();
    if lines.peek().is_some() {
        result += "  where\n";
    }
    result.extend(lines.flat_map(|line| ["    ", line, "\n"]));
    result + &format!("  statement    {hash}\n")
}

pub(crate) fn claim_json(path: &Path, claim: Option<(&ClaimText, Option<&Label>, Hash)>) -> Value {
    let text = claim.map(|claim| claim.0);
    json!({
        "file": path.to_string_lossy(),
        "statement": claim.map(|claim| claim.2.to_string()),
        "name": claim.and_then(|claim| claim.1).map(|label| &label.name),
        "theorem": text.map(|text| &text.sequent),
        "parameters": text.map(|text| &text.parameters),
        "declarations": text.map(|text| &text.declarations),
        "abbreviations": text.map(|text| &text.abbreviations),
    })
}

/// JSON may go to a terminal too, so what could mislead there is escaped.
pub(crate) fn json_line(value: &Value) -> String {
    let mut line = String::new();
    for c in value.to_string().chars() {
        if matches!(c, ' '..='~') || printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
            line.push(c);
        } else {
            line += &format!("\\u{:04x}", u32::from(c));
        }
    }
    line + "\n"
}
