//! The commands that take a proof apart.

use std::path::Path;

use serde::Serialize;
use serde_json::value::RawValue;
use silk_certs::Verified;
use silk_toolkit::{Document, Options};

use crate::Outcome;
use crate::arguments::{Ceres, Eliminate, Herbrand, Subject};
use crate::commands::indices;
use crate::common::console;
use crate::common::json::json_line;
use crate::common::report::{Report, Status, Trouble, shown};
use crate::files::{finish, read_document};
use crate::output::{Content, Output, is_standard_output, report_on};

/// An instance that is larger, and ten times the result, is not unrolled just to report its size.
const MOST_COUNTED: u64 = 1_000_000;

#[derive(Serialize)]
struct JsonSize {
    cuts: u64,
    inferences: u64,
}

#[derive(Serialize)]
struct JsonElimination<'a> {
    after: JsonSize,
    /// Missing if the instance with its cuts is too large to count.
    before: Option<JsonSize>,
    certificate: String,
    file: &'a str,
    statement: String,
}

#[derive(Serialize)]
struct JsonHerbrand<'a> {
    abbreviations: &'a [String],
    certificate: String,
    expansion: Option<&'a RawValue>,
    file: &'a str,
    instances: Option<u64>,
    minimal: bool,
    statement: String,
    system: Option<&'a RawValue>,
    theorem: &'a str,
}

#[derive(Serialize)]
struct JsonClauses<'a> {
    abbreviations: Vec<&'a str>,
    clauses: Vec<&'a str>,
    file: &'a str,
    refutation: Option<String>,
}

impl JsonSize {
    fn of(proof: &Document) -> Self {
        JsonSize { cuts: proof.cuts(), inferences: proof.verified().inferences }
    }

    fn text(&self) -> String {
        format!("{}, {}", counted(self.inferences, "inference"), counted(self.cuts, "cut"))
    }
}

fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The whole proof, and the values for its parameters.
fn read(subject: &Subject, options: &Options) -> Result<(Document, Vec<u64>), Trouble> {
    Ok((
        read_document(&subject.file, options)?,
        indices(subject.at.as_deref().unwrap_or_default())?,
    ))
}

fn certificate_output<'a>(
    subject: &Subject,
    path: Option<&'a Path>,
    options: &'a Options,
) -> Result<Option<Output<'a>>, Trouble> {
    path.map(|path| Output::made_from(&subject.file, path, Content::Certificate, options))
        .transpose()
}

/// Prints a report apart from the output. For a script, an error is a report too.
fn conclude(
    file: &Path,
    output: Option<&Path>,
    json: bool,
    report: Result<String, Trouble>,
) -> Outcome {
    let (status, report) = match report {
        Ok(report) => (Status::Verified, report),
        Err(trouble) if json => (trouble.status, Report::new(file, None, Some(trouble), true).out),
        Err(trouble) => return Err(trouble),
    };
    match output {
        Some(output) if !report.is_empty() => report_on(output, &report),
        _ => console::out(report),
    }
    Ok(status)
}

pub(crate) fn eliminate(
    Eliminate { subject, output, json }: &Eliminate,
    options: &Options,
) -> Outcome {
    let file = &subject.file;
    let report = || {
        let certificate = Output::made_from(file, output, Content::Certificate, options)?;
        let (document, at) = read(subject, options)?;
        let result = finish(file, document.eliminate_cuts(&at, options))?;
        let mut briefly = options.clone();
        let most = MOST_COUNTED.max(10 * result.verified().inferences);
        briefly.max_inferences = options.max_inferences.min(most);
        let before = finish(file, document.instance(&at, &briefly)).ok().as_ref().map(JsonSize::of);
        certificate.write(result.certificate())?;
        let (after, verified) = (JsonSize::of(&result), result.verified());
        let (certificate, statement) =
            (verified.address.to_string(), verified.statement_hash.to_string());
        if *json {
            let file = &file.to_string_lossy();
            return Ok(json_line(&JsonElimination { after, before, certificate, file, statement }));
        }
        Ok(format!(
            "{}  before       {}\n  after        {}{}\n",
            written(output, verified),
            before.map_or("too large to count".to_owned(), |size| size.text()),
            after.text(),
            if after.cuts > 0 { " on atoms, for identity" } else { "" },
        ))
    };
    conclude(file, Some(output), *json, report())
}

pub(crate) fn herbrand(
    Herbrand { subject, output, json }: &Herbrand,
    options: &Options,
) -> Outcome {
    let (file, output) = (&subject.file, output.as_deref());
    let report = || {
        let certificate = certificate_output(subject, output, options)?;
        let (document, at) = read(subject, options)?;
        if certificate.is_none() && !json {
            let list = finish(file, document.list_instances(&at, options))?;
            return Ok(list.text + &herbrand_summary(list.count, list.is_minimal));
        }
        let found = finish(file, document.herbrand(&at, options))?;
        let report = match json {
            true => herbrand_json(file, &found, finish(file, found.json(options))?),
            false => {
                finish(file, found.text(options))?
                    + &herbrand_summary(found.instances(), found.is_minimal())
                    + &output.map_or(String::new(), |output| written(output, found.verified()))
            }
        };
        certificate.map_or(Ok(()), |certificate| certificate.write(found.certificate()))?;
        Ok(report)
    };
    conclude(file, output, *json, report())
}

fn herbrand_summary(instances: Option<u64>, is_minimal: bool) -> String {
    let mut text = match instances {
        Some(count) => {
            format!("{}; the Herbrand sequent is verified\n", counted(count, "instance"))
        }
        None => "the Herbrand system is verified\n".to_owned(),
    };
    if instances.is_some() && !is_minimal {
        text += "note: some may not be needed; --budget lets the search for those go on\n";
    }
    text
}

fn written(output: &Path, verified: &Verified) -> String {
    let (statement, address) = (verified.statement_hash, verified.address);
    format!("{}: written\n  statement    {statement}\n  certificate  {address}\n", shown(output))
}

fn herbrand_json(file: &Path, found: &silk_toolkit::Herbrand, details: String) -> String {
    let details = RawValue::from_string(details).expect("the toolkit writes JSON");
    let (verified, instances) = (found.verified(), found.instances());
    json_line(&JsonHerbrand {
        abbreviations: &verified.text.abbreviations,
        certificate: verified.address.to_string(),
        expansion: instances.is_some().then_some(&details),
        file: &file.to_string_lossy(),
        instances,
        minimal: found.is_minimal(),
        statement: verified.statement_hash.to_string(),
        system: instances.is_none().then_some(&details),
        theorem: &verified.text.sequent,
    })
}

pub(crate) fn ceres(
    Ceres { subject, tptp, output, refute, json }: &Ceres,
    options: &Options,
) -> Outcome {
    let (file, refute) = (&subject.file, refute.as_deref());
    let report = || {
        if refute.is_some_and(|path| path == output || is_standard_output(path)) {
            return Err(Trouble::new(Status::Usage, "--refute needs a file of its own"));
        }
        let clauses = Output::made_from(file, output, Content::Text, options)?;
        let certificate = certificate_output(subject, refute, options)?;
        let (document, at) = read(subject, options)?;
        let set = finish(file, document.clause_set(&at, options))?;
        let mut text = finish(file, if *tptp { set.tptp(options) } else { set.text(options) })?;
        let mut refutation = None;
        if let Some(certificate) = certificate {
            let proof = finish(file, set.refute(options))?;
            certificate.write(proof.certificate())?;
            refutation = Some(proof.verified().address.to_string());
        }
        let written = refute.zip(refutation.as_ref()).filter(|_| !json);
        let report = written
            .map(|(path, address)| format!("{}: written\n  certificate  {address}\n", shown(path)));
        if *json {
            let mut lines = text.lines().map(str::trim);
            let clauses = lines.by_ref().take(set.count() as usize).collect();
            let (abbreviations, file) = (lines.skip(1).collect(), &file.to_string_lossy());
            text = json_line(&JsonClauses { abbreviations, clauses, file, refutation });
        }
        clauses.write(text.as_bytes())?;
        Ok(report.unwrap_or_default())
    };
    conclude(file, Some(output.as_path()).filter(|_| !json), *json, report())
}
