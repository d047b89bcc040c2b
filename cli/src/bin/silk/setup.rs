//! What a new installation needs: a first proof, completions and manual pages.

use std::fs;
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::Outcome;
use crate::arguments::Arguments;
use crate::common::arguments::VerifyArguments;
use crate::common::console;
use crate::common::report::{Status, Trouble, shown};
use crate::files::{is_standard, write_bytes};

const STARTER: &str = include_str!("starter.silk");

pub(crate) fn init(file: &Path) -> Outcome {
    let file = &if file.is_dir() { file.join("proof.silk") } else { file.to_owned() };
    if !is_standard(file) && file.symlink_metadata().is_ok() {
        let message = format!("{} exists already; name another file", file.display());
        return Err(Trouble::new(Status::Usage, message));
    }
    write_bytes(file, STARTER.as_bytes())?;
    if !is_standard(file) {
        let file = shown(file);
        console::out(format!(
            "{file}: written. Next, try\n  silk check {file}\n  silk build {file} -o proof.bin\n  silk-verify proof.bin\n"
        ));
    }
    Ok(Status::Verified)
}

pub(crate) fn completions(shell: Shell) -> Status {
    let mut script = Vec::new();
    for mut command in [Arguments::command(), VerifyArguments::command()] {
        let name = command.get_name().to_owned();
        clap_complete::generate(shell, &mut command, name, &mut script);
    }
    console::out(script);
    Status::Verified
}

pub(crate) fn man(folder: Option<&Path>) -> Outcome {
    let Some(folder) = folder else {
        let mut page = Vec::new();
        Man::new(Arguments::command()).render(&mut page).expect("a vector takes all bytes");
        console::out(page);
        return Ok(Status::Verified);
    };
    fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .and_then(|()| clap_mangen::generate_to(VerifyArguments::command(), folder))
        .map_err(|error| Trouble::io("write", folder, &error))?;
    Ok(Status::Verified)
}
