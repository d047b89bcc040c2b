//! What a new installation needs: a first proof, completions and manual pages.

use std::path::Path;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use silk_toolkit::Options;

use crate::Outcome;
use crate::arguments::Arguments;
use crate::common::arguments::VerifyArguments;
use crate::common::console;
use crate::common::report::{Status, Trouble, shown};
use crate::output::{Content, Output, is_standard_output, make_folder};

const STARTER: &str = include_str!("starter.silk");

pub(crate) fn init(file: &Path, options: &Options) -> Outcome {
    let is_standard = is_standard_output(file);
    let file = &if !is_standard && file.is_dir() { file.join("proof.silk") } else { file.into() };
    if !is_standard && file.exists() {
        let message = format!("{} exists already; name another file", file.display());
        return Err(Trouble::new(Status::Usage, message));
    }
    Output::new(file, Content::Text, options)?.write(STARTER.as_bytes())?;
    if !is_standard {
        let file = shown(file);
        console::out(format!(
            "{file}: written. Next, try\n  silk check {file}\n  silk build {file} -o proof.bin\n  silk-verify proof.bin\n"
        ));
    }
    Ok(Status::Verified)
}

pub(crate) fn completions(shell: Shell, options: &Options) -> Outcome {
    let mut script = Vec::new();
    for mut command in [Arguments::command(), VerifyArguments::command()] {
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut script);
    }
    print(&script, options)
}

pub(crate) fn man(folder: Option<&Path>, options: &Options) -> Outcome {
    let Some(folder) = folder.filter(|folder| !is_standard_output(folder)) else {
        return print(&rendered(&Man::new(Arguments::command())), options);
    };
    let mut pages = Vec::new();
    for program in [Arguments::command(), VerifyArguments::command()] {
        let mut program = program.disable_help_subcommand(true);
        program.build();
        add_pages(&program, &mut pages);
    }
    make_folder(folder)?;
    let paths: Vec<_> = pages.iter().map(|page| folder.join(page.get_filename())).collect();
    // If one page is refused, none is written.
    let outputs = paths.iter().map(|path| Output::new(path, Content::Text, options));
    for (output, page) in outputs.collect::<Result<Vec<_>, _>>()?.iter().zip(&pages) {
        output.write(&rendered(page))?;
    }
    Ok(Status::Verified)
}

fn add_pages(command: &Command, pages: &mut Vec<Man>) {
    pages.push(Man::new(command.clone()));
    command.get_subcommands().for_each(|command| add_pages(command, pages));
}

fn rendered(page: &Man) -> Vec<u8> {
    let mut text = Vec::new();
    page.render(&mut text).expect("a vector takes all bytes");
    text
}

fn print(text: &[u8], options: &Options) -> Outcome {
    Output::new(Path::new("-"), Content::Text, options)?.write(text)?;
    Ok(Status::Verified)
}
