//! The whole toolkit on the command line.

mod analysis;
mod archive;
mod arguments;
mod browser;
mod commands;
#[path = "../../common/mod.rs"]
mod common;
mod dump;
mod files;
mod lsp;
mod output;
mod progress;
mod setup;
mod signals;
mod view;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use common::console;
use common::report::{Status, Trouble};

/// What a command ends in. One that has reported its own errors returns their status.
type Outcome = Result<Status, Trouble>;

fn main() -> ExitCode {
    let status = common::arguments::parse().map(|arguments| {
        run(arguments).unwrap_or_else(|trouble| {
            console::err(trouble.text);
            trouble.status
        })
    });
    console::exit(status.unwrap_or_else(|status| status))
}

fn run(arguments: Arguments) -> Outcome {
    let options = &arguments.options();
    match arguments.command {
        Command::Init { file } => setup::init(&file, options),
        Command::Check(batch) => Ok(commands::check(&batch, options)),
        Command::Build(build) => commands::build(&build, options),
        Command::Prove(prove) => commands::prove(&prove, options),
        Command::Unroll(unroll) => commands::unroll(&unroll, options),
        Command::Eliminate(eliminate) => analysis::eliminate(&eliminate, options),
        Command::Herbrand(herbrand) => analysis::herbrand(&herbrand, options),
        Command::Ceres(ceres) => analysis::ceres(&ceres, options),
        Command::Statement { file, json } => commands::statement(&file, json, options),
        Command::Show(show) => commands::show(&show, options),
        Command::Export(export) => commands::export(&export, options),
        Command::View(view) => view::view(&view, options),
        Command::Dump(dump) => dump::dump(&dump, options),
        Command::Assemble(assemble) => dump::assemble(&assemble, options),
        Command::Archive(archive) => archive::run(&archive, options),
        Command::Lsp { .. } => Ok(lsp::serve(options)),
        Command::Completions { shell } => setup::completions(shell, options),
        Command::Man { folder } => setup::man(folder.as_deref(), options),
    }
}
