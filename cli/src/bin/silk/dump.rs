//! `silk dump` and `silk assemble`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use silk_toolkit::Options;

use crate::Outcome;
use crate::common::console;
use crate::common::report::{Status, Trouble, shown};
use crate::files::{check_output, finish, is_standard, origin, read_bytes};
use crate::files::{write_bytes, write_with};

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

/// Standard output, where a closed pipe changes no verdict.
struct Console;

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        console::out(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn dump(Dump { file, output }: &Dump, options: &Options) -> Outcome {
    check_output(file, output, false)?;
    let bytes = read_bytes(file, options)?;
    let write = |text: &mut dyn Write| {
        silk_toolkit::dump(&bytes, BufWriter::new(text), options)
            .map_err(|error| Trouble::io("write", output, &error))
    };
    let fault = if is_standard(output) { write(&mut Console) } else { write_with(output, write) }?;
    finish(file, fault.map_or(Ok(Status::Verified), Err))
}

pub(crate) fn assemble(Assemble { file, output }: &Assemble, options: &Options) -> Outcome {
    check_output(file, output, true)?;
    let text = read_bytes(file, options)?;
    let (bytes, address) = finish(file, silk_toolkit::assemble(&text, origin(file)))?;
    write_bytes(output, &bytes)?;
    if !is_standard(output) {
        console::out(format!(
            "{}: written, not checked\n  certificate  {address}\n",
            shown(output)
        ));
    }
    Ok(Status::Verified)
}
