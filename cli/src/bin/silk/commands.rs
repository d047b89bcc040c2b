//! The commands that read a proof.

use std::io::Read;
use std::path::Path;

use serde::Serialize;
use silk_certs::{Kind, MAGIC, Verified};
use silk_toolkit::{Document, Format, Options, Target, Unrolled, is_proof_text};

use crate::Outcome;
use crate::arguments::{Build, Check, Export, Form, Prove, Show, Subject, TargetName, Unroll};
use crate::common::json::json_line;
use crate::common::report::{Report, Status, Trouble, claim_text, notes_text, shown};
use crate::common::{batch, console};
use crate::files::{finish, origin, read_bytes, read_document, read_rest};
use crate::output::{Content, Output, report_on};

pub(crate) fn check(Check { batch: arguments, szs }: &Check, options: &Options) -> Status {
    let mut options = options.clone();
    options.paper = arguments.paper;
    let options = &options;
    let last_line = if *szs { szs_line } else { |_| "" };
    batch::check_all(arguments, is_proof_text, |path| check_one(path, options), last_line)
}

/// The verdict in the words of the ProoVer competition.
fn szs_line(status: Status) -> &'static str {
    match status {
        Status::Verified => "% SZS status VerifiedGood\n",
        Status::Rejected => "% SZS status VerifiedBad\n",
        Status::Declined | Status::Usage => "% SZS status Unknown\n",
    }
}

/// A certificate is checked as it streams by, with no proof built in memory.
fn check_one(path: &Path, options: &Options) -> Result<(Verified, Vec<String>), Trouble> {
    let (mut input, mut start) = (batch::open(path)?, Vec::new());
    let peek = input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start);
    peek.map_err(|error| Trouble::io("read", path, &error))?;
    let input = start.chain(input);
    let is_certificate =
        options.format.map_or(start == MAGIC, |format| format == Format::Certificate);
    if is_certificate && options.problem.is_none() {
        return silk_certs::verify(input, options.limits)
            .map(|proof| (proof, Vec::new()))
            .map_err(|failure| Trouble::of_certificate(path, failure));
    }
    let bytes = read_rest(path, input, options)?;
    let document = finish(path, silk_toolkit::read(&bytes, origin(path), options))?;
    let notes = document.notes().to_vec();
    Ok((document.into_verified(), notes))
}

pub(crate) fn build(Build { file, output, json }: &Build, options: &Options) -> Outcome {
    let built = Output::made_from(file, output, Content::Certificate, options).and_then(|output| {
        let document = read_document(file, options)?;
        output.write(document.certificate()).map(|()| document)
    });
    report_built(file, output, built, *json)
}

pub(crate) fn prove(Prove { file, output, to, json }: &Prove, options: &Options) -> Outcome {
    let path = output.as_deref().or(to.map(|_| Path::new("-")));
    let content = if to.is_some() { Content::Text } else { Content::Certificate };
    let output = path.map(|path| Output::made_from(file, path, content, options)).transpose();
    let built = output.and_then(|output| {
        let bytes = read_bytes(file, options)?;
        let document = finish(file, silk_toolkit::prove(&bytes, origin(file), options))?;
        let text = to.map(|to| finish(file, document.export(to.into(), options))).transpose()?;
        let bytes = text.as_ref().map_or(document.certificate(), String::as_bytes);
        output.map(|output| output.write(bytes)).transpose()?;
        Ok(document)
    });
    report_built(file, path.unwrap_or(Path::new("")), built, *json)
}

fn report_built(
    file: &Path,
    output: &Path,
    built: Result<Document, Trouble>,
    json: bool,
) -> Outcome {
    let report = match built {
        Ok(document) => Report::noted(file, document.verified(), document.notes(), None, json),
        Err(trouble) if json => Report::new(file, None, Some(trouble), true),
        Err(trouble) => return Err(trouble),
    };
    report_on(output, &report.out);
    Ok(report.status)
}

/// What `silk unroll` wrote. It is not checked, so this is no verdict.
#[derive(Serialize)]
struct JsonInstance<'a> {
    certificate: String,
    file: &'a str,
    kind: &'static str,
    open_links: u64,
    version: u64,
}

pub(crate) fn unroll(Unroll { file, at, output, json }: &Unroll, options: &Options) -> Outcome {
    let written =
        Output::made_from(file, output, Content::Certificate, options).and_then(|certificate| {
            let (document, at) = (read_document(file, options)?, indices(at)?);
            certificate
                .write_whole(|bytes| finish(file, document.write_instance(&at, bytes, options)))
        });
    let (status, report) = match written {
        Ok(instance) if *json => {
            let report = JsonInstance {
                certificate: instance.address.to_string(),
                file: &file.to_string_lossy(),
                kind: instance.kind.name(),
                open_links: instance.open_links,
                version: instance.version as u64,
            };
            (Status::Verified, json_line(&report))
        }
        Ok(instance) => (Status::Verified, instance_text(output, &instance)),
        Err(trouble) if *json => (trouble.status, Report::new(file, None, Some(trouble), true).out),
        Err(trouble) => return Err(trouble),
    };
    report_on(output, &report);
    Ok(status)
}

fn instance_text(output: &Path, instance: &Unrolled) -> String {
    let written = format!("{}: written\n  certificate  {}\n", shown(output), instance.address);
    match instance.open_links {
        0 => written,
        count => format!(
            "{written}  proof        {}: the instance keeps {count} open link{}\n",
            instance.kind.name(),
            if count == 1 { "" } else { "s" },
        ),
    }
}

/// The fields of a verdict that need no proof.
#[derive(Serialize)]
struct JsonClaim<'a> {
    abbreviations: &'a [String],
    declarations: &'a [String],
    file: &'a str,
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    notes: &'a [String],
    parameters: &'a [String],
    statement: String,
    theorem: &'a str,
}

pub(crate) fn statement(file: &Path, as_json: bool, options: &Options) -> Outcome {
    let pinned = read_bytes(file, options)
        .and_then(|bytes| finish(file, silk_toolkit::statement(&bytes, origin(file), options)));
    match pinned {
        Ok(pinned) if as_json => {
            console::out(json_line(&JsonClaim {
                abbreviations: &pinned.text.abbreviations,
                declarations: &pinned.text.declarations,
                file: &file.to_string_lossy(),
                name: pinned.label.as_ref().map(|label| &label.name[..]),
                notes: &pinned.notes,
                parameters: &pinned.text.parameters,
                statement: pinned.hash.to_string(),
                theorem: &pinned.text.sequent,
            }));
        }
        Ok(pinned) => console::out(format!(
            "{}: claims\n{}{}",
            shown(file),
            claim_text(&pinned.text, pinned.label.as_ref(), pinned.hash),
            notes_text(&pinned.notes)
        )),
        Err(trouble) if as_json => return Ok(Report::new(file, None, Some(trouble), true).print()),
        Err(trouble) => return Err(trouble),
    }
    Ok(Status::Verified)
}

pub(crate) fn show(Show { subject, form, output }: &Show, options: &Options) -> Outcome {
    let as_certificate = *form == Form::Normal && output.is_some();
    let output = output.as_deref().unwrap_or(Path::new("-"));
    let content = if as_certificate { Content::Certificate } else { Content::Text };
    let output = Output::made_from(&subject.file, output, content, options)?;
    let document = subject.read(options)?;
    let view = match form {
        Form::Derivation => silk_toolkit::View::Derivation,
        Form::Normal => silk_toolkit::View::Normal,
        Form::Schema => silk_toolkit::View::Schema,
        Form::Lkie => silk_toolkit::View::Lkie,
        Form::Formula => silk_toolkit::View::Formula,
    };
    if as_certificate {
        output.write(finish(&subject.file, document.normal_form(options))?.certificate())?;
    } else {
        output.write(finish(&subject.file, document.show(view, options))?.as_bytes())?;
    }
    Ok(Status::Verified)
}

pub(crate) fn export(
    Export { subject, to, fragment, output }: &Export,
    options: &Options,
) -> Outcome {
    let target = match (to, fragment) {
        (TargetName::Latex, true) => Target::LatexFragment,
        (_, true) => return Err(Trouble::new(Status::Usage, "--fragment goes with --to latex")),
        (&name, false) => name.into(),
    };
    let output = Output::made_from(&subject.file, output, Content::Text, options)?;
    let text = finish(&subject.file, subject.read(options)?.export(target, options))?;
    output.write(text.as_bytes())?;
    Ok(Status::Verified)
}

impl From<TargetName> for Target {
    fn from(name: TargetName) -> Self {
        match name {
            TargetName::Silk => Target::Silk,
            TargetName::Lkie => Target::Lkie,
            TargetName::Coq => Target::Coq,
            TargetName::Latex => Target::Latex,
            TargetName::Html => Target::Html,
            TargetName::ScTptp => Target::ScTptp,
        }
    }
}

impl Subject {
    pub(crate) fn read(&self, options: &Options) -> Result<Document, Trouble> {
        let document = read_document(&self.file, options)?;
        let Some(at) = &self.at else { return Ok(document) };
        let instance = finish(&self.file, document.instance(&indices(at)?, options))?;
        if instance.verified().kind != Kind::Lk {
            console::err("note: the instance keeps open links, and the groups that they need");
        }
        Ok(instance)
    }
}

pub(crate) fn indices(values: &[u128]) -> Result<Vec<u64>, Trouble> {
    let indices: Result<_, _> = values.iter().map(|&value| value.try_into()).collect();
    indices.map_err(|_| {
        Trouble::new(Status::Declined, "the index is too large: numerals have 64 bits")
    })
}
