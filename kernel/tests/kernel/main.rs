//! The kernel, through its public API: a table of good and bad uses for each rule.

mod api;
mod costs;
mod definitions;
mod departures;
mod identity;
mod interning;
mod limits;
mod links;
mod lk;
mod script;
mod silk;
mod terms;

use script::Script;
use silk_kernel::{Side, Term, Theorem};

/// A script that has run without an error.
#[track_caller]
fn after(commands: &str) -> Script {
    let mut script = Script::new();
    assert_eq!(script.run(commands), Ok(()), "{commands}");
    script
}

fn sorted(formulas: impl Iterator<Item = (Side, Term)>) -> Vec<(Side, Term)> {
    let mut formulas: Vec<_> = formulas.collect();
    formulas.sort();
    formulas
}

/// The commands are a whole proof of the claim.
#[track_caller]
fn proves(commands: &str, claim: &str) -> Theorem {
    let mut script = after(commands);
    let claim = script.statement(claim);
    let theorem = script.checker.finish().unwrap_or_else(|error| panic!("{error:?}: {commands}"));
    assert_eq!(sorted(theorem.statement().formulas()), sorted(claim.formulas()), "{commands}");
    theorem
}

/// The commands leave one open base case, which holds the sequent.
#[track_caller]
fn derives(commands: &str, sequent: &str) -> Theorem {
    proves(&format!("{commands}; plain {sequent}; cl_lke"), sequent)
}

/// An error as `Debug` prints it, from a text with `{term}` and `<symbol>` for its handles.
fn with_handles(script: &mut Script, error: &str) -> String {
    let mut pieces = error.split(['{', '}', '<']);
    let mut text = String::from(pieces.next().unwrap());
    while let Some(piece) = pieces.next() {
        text += &match piece.strip_suffix(">)") {
            Some(name) => format!("{:?})", script.symbol(name)),
            None => format!("{:?}{}", script.term(piece), pieces.next().unwrap()),
        };
    }
    text
}

/// The last command fails with exactly this error, and no earlier one does.
#[track_caller]
fn refuses(commands: &str, error: &str) {
    let (good, bad) = commands.rsplit_once(';').unwrap_or(("", commands));
    let mut script = Script::new();
    script.declare_library(commands).unwrap();
    assert_eq!(script.run(good), Ok(()), "{good}");
    let expected = with_handles(&mut script, error);
    assert_eq!(format!("{:?}", script.run(bad)), format!("Err({expected})"), "{commands}: {error}");
}

/// [`refuses`], for each row after the same start.
#[track_caller]
fn refuses_after(start: &str, rows: &[(&str, &str)]) {
    for (commands, error) in rows {
        refuses(&format!("{start}; {commands}"), error);
    }
}
