//! What `use arithmetic` costs.

use anyhow::Result;

use crate::rig::{Rig, example, project, table_head};

const TRIVIAL: &str = "pred A\nlemma same : A |- A by ax\n";

pub fn run(rig: &Rig) -> Result<()> {
    let check = |file: &str| rig.silk(&["check", file]);
    let files = [
        rig.write("plain.silk", TRIVIAL)?,
        rig.write("unused.silk", format!("use arithmetic\n{TRIVIAL}"))?,
        project().join("tests/cases/valid/gauss.silk").display().to_string(),
        example("euclid.silk"),
        example("root_two.silk"),
        example("bezout.silk"),
    ];
    let names = [
        "A trivial lemma",
        "The same, with `use arithmetic`",
        "`gauss`",
        "`euclid`",
        "`root_two`",
        "`bezout`",
    ];
    let usages = rig.in_turn(files.each_ref().map(|file| check(file)))?;
    table_head(&["`silk check` on", "Time", "÷ the trivial lemma"]);
    for (name, usage) in names.iter().zip(usages) {
        let ratio = usage.seconds / usages[0].seconds;
        println!("| {name} | {:.1} ms | {ratio:.1} |", 1e3 * usage.seconds);
    }
    Ok(())
}
