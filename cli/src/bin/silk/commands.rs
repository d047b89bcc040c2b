//! The commands that read a proof.

use std::io::Read;
use std::path::Path;
use std::{env, process};

use silk_certs::{MAGIC, Verified};
use silk_toolkit::{Document, Format, Options, Target};

use crate::Outcome;
use crate::arguments::{Build, Export, Form, Show, Subject, TargetName, Unroll, View};
use crate::common::arguments::BatchArguments;
use crate::common::report::{Report, Status, Trouble, claim_json, claim_text, json_line, shown};
use crate::common::{batch, console};
use crate::files::{
    check_output, finish, is_standard, origin, read_bytes, read_document, read_rest, write_bytes,
    write_with,
};

/// In a folder, the files with these extensions are proofs in text.
pub(crate) const TEXT_EXTENSIONS: &[&str] = &["silk", "lks", "p", "tptp"];

pub(crate) fn check(arguments: &BatchArguments, options: &Options) -> Status {
    batch::check_all(arguments, TEXT_EXTENSIONS, |path| check_one(path, options))
}

/// A certificate is checked as it streams by, with no proof built in memory.
fn check_one(path: &Path, options: &Options) -> Result<Verified, Trouble> {
    let (mut input, mut start) = (batch::open(path)?, Vec::new());
    let peek = input.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start);
    peek.map_err(|error| Trouble::io("read", path, &error))?;
    let input = start.chain(input);
    if options.format.map_or(start == MAGIC, |format| format == Format::Certificate) {
        return silk_certs::verify(input, options.limits)
            .map_err(|failure| Trouble::of_certificate(path, failure));
    }
    let bytes = read_rest(path, input, options)?;
    finish(path, silk_toolkit::read(&bytes, origin(path), options)).map(Document::into_verified)
}

pub(crate) fn build(Build { file, output, json }: &Build, options: &Options) -> Outcome {
    let built = check_output(file, output, true).and_then(|()| {
        let document = read_document(file, options)?;
        write_bytes(output, document.certificate()).map(|()| document)
    });
    let report = match built {
        Ok(document) => Report::new(file, Some(document.verified()), None, *json),
        Err(trouble) if *json => Report::new(file, None, Some(trouble), true),
        Err(trouble) => return Err(trouble),
    };
    if is_standard(output) {
        console::err(report.out.trim_end());
        return Ok(report.status);
    }
    Ok(report.print())
}

pub(crate) fn unroll(Unroll { file, at, output }: &Unroll, options: &Options) -> Outcome {
    check_output(file, output, true)?;
    let (document, at) = (read_document(file, options)?, indices(at)?);
    let address = write_with(output, |output| finish(file, document.unroll(&at, output, options)))?;
    if !is_standard(output) {
        console::out(format!("{}: written\n  certificate  {address}\n", shown(output)));
    }
    Ok(Status::Verified)
}

pub(crate) fn statement(file: &Path, as_json: bool, options: &Options) -> Outcome {
    let pinned = read_bytes(file, options)
        .and_then(|bytes| finish(file, silk_toolkit::statement(&bytes, origin(file), options)));
    match pinned {
        Ok(pinned) if as_json => {
            console::out(json_line(&claim_json(
                file,
                Some((&pinned.text, pinned.label.as_ref(), pinned.hash)),
            )));
        }
        Ok(pinned) => console::out(format!(
            "{}: claims\n{}",
            shown(file),
            claim_text(&pinned.text, pinned.label.as_ref(), pinned.hash)
        )),
        Err(trouble) if as_json => return Ok(Report::new(file, None, Some(trouble), true).print()),
        Err(trouble) => return Err(trouble),
    }
    Ok(Status::Verified)
}

pub(crate) fn show(Show { subject, form, output }: &Show, options: &Options) -> Outcome {
    let as_certificate = *form == Form::Normal && output.is_some();
    let output = output.as_deref().unwrap_or(Path::new("-"));
    check_output(&subject.file, output, as_certificate)?;
    let document = subject.read(options)?;
    let view = match form {
        Form::Derivation => silk_toolkit::View::Derivation,
        Form::Normal => silk_toolkit::View::Normal,
        Form::Schema => silk_toolkit::View::Schema,
        Form::Lkie => silk_toolkit::View::Lkie,
        Form::Formula => silk_toolkit::View::Formula,
    };
    if as_certificate {
        write_bytes(output, finish(&subject.file, document.normal_form(options))?.certificate())?;
    } else {
        write_bytes(output, finish(&subject.file, document.show(view, options))?.as_bytes())?;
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
        (TargetName::Silk, _) => Target::Silk,
        (TargetName::Lkie, _) => Target::Lkie,
        (TargetName::Coq, _) => Target::Coq,
        (TargetName::Latex, _) => Target::Latex,
        (TargetName::Html, _) => Target::Html,
        (TargetName::ScTptp, _) => Target::ScTptp,
    };
    check_output(&subject.file, output, false)?;
    let text = finish(&subject.file, subject.read(options)?.export(target, options))?;
    write_bytes(output, text.as_bytes())?;
    Ok(Status::Verified)
}

pub(crate) fn view(View { subject, output, no_open }: &View, options: &Options) -> Outcome {
    let html = finish(&subject.file, subject.read(options)?.export(Target::Html, options))?;
    let page = match output {
        Some(output) => check_output(&subject.file, output, false).map(|()| output.clone())?,
        None => {
            let file = tempfile::Builder::new().prefix("silk-").suffix(".html").tempfile();
            let kept = file.and_then(|file| Ok(file.keep()?.1));
            kept.map_err(|error| Trouble::io("write", &env::temp_dir(), &error))?
        }
    };
    write_bytes(&page, html.as_bytes())?;
    if is_standard(&page) {
        return Ok(Status::Verified);
    }
    console::out(format!("{}\n", shown(&page)));
    let opened = match env::var_os("BROWSER").filter(|browser| !browser.is_empty()) {
        _ if *no_open => Ok(()),
        Some(browser) => process::Command::new(browser).arg(&page).spawn().map(drop),
        None => open::that_detached(&page),
    };
    if let Err(error) = opened {
        console::err(format!(
            "note: no browser could be started ({error}); open the page yourself"
        ));
    }
    Ok(Status::Verified)
}

impl Subject {
    fn read(&self, options: &Options) -> Result<Document, Trouble> {
        let document = read_document(&self.file, options)?;
        match &self.at {
            Some(at) => finish(&self.file, document.instance(&indices(at)?, options)),
            None => Ok(document),
        }
    }
}

fn indices(values: &[u128]) -> Result<Vec<u64>, Trouble> {
    let indices: Result<_, _> = values.iter().map(|&value| value.try_into()).collect();
    indices.map_err(|_| {
        Trouble::new(Status::Declined, "the index is too large: numerals have 64 bits")
    })
}
