//! `silk dump` and `silk assemble`.

use std::io::BufWriter;
use std::path::PathBuf;

use clap::Args;
use silk_toolkit::Options;

use crate::Outcome;
use crate::common::report::{Status, shown};
use crate::files::{finish, origin, read_bytes};
use crate::output::{Content, Output, report_on};

#[derive(Args)]
pub(crate) struct Dump {
    /// The certificate, or - for standard input. It may be rejected or damaged
    #[arg(value_name = "CERT")]
    file: PathBuf,
    /// The text to write, or - for standard output
    #[arg(long, short, value_name = "OUT", default_value = "-")]
    output: PathBuf,
}

#[derive(Args)]
pub(crate) struct Assemble {
    /// Text as `silk dump` prints it, or - for standard input
    file: PathBuf,
    /// The certificate to write, or - for standard output
    #[arg(long, short, value_name = "CERT")]
    output: PathBuf,
}

pub(crate) fn dump(Dump { file, output }: &Dump, options: &Options) -> Outcome {
    let output = Output::made_from(file, output, Content::Text, options)?;
    let bytes = read_bytes(file, options)?;
    let fault = output
        .write_as_it_comes(|text| silk_toolkit::dump(&bytes, BufWriter::new(text), options))?;
    finish(file, fault.map_or(Ok(Status::Verified), Err))
}

pub(crate) fn assemble(Assemble { file, output }: &Assemble, options: &Options) -> Outcome {
    let certificate = Output::made_from(file, output, Content::Certificate, options)?;
    let text = read_bytes(file, options)?;
    let (bytes, address) = finish(file, silk_toolkit::assemble(&text, origin(file)))?;
    certificate.write(&bytes)?;
    let report = format!("{}: written, not checked\n  certificate  {address}\n", shown(output));
    report_on(output, &report);
    Ok(Status::Verified)
}
