//! What a Herbrand sequent costs, and how a proof grows when its cuts go.

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::rig::{MIB, Rig, example, table_head};

const LENGTHS: [&str; 2] = ["100000", "1000000"];
/// The longer chain needs more than the default.
const ROOM: [&str; 4] = ["--max-memory", "8G", "--max-work", "1000000000"];
const DECLINED: i32 = 2;

pub fn run(rig: &Rig) -> Result<()> {
    chain(rig)?;
    println!();
    orevkov(rig)
}

fn chain(rig: &Rig) -> Result<()> {
    let (source, files) = (example("iterate.silk"), [rig.path("small.bin"), rig.path("large.bin")]);
    for (n, file) in LENGTHS.iter().zip(&files) {
        rig.succeed(&rig.silk(&["unroll", &source, "--at", n, "-o", file]))?;
    }
    let verify = |size: usize| rig.verify(&[&files[size]]);
    let herbrand = |size: usize| {
        rig.silk(&[&["herbrand", &source, "--at", LENGTHS[size]], &ROOM[..]].concat())
    };
    let [v0, v1, h0, h1] = rig.in_turn([verify(0), verify(1), herbrand(0), herbrand(1)])?;
    table_head(&[
        "`iterate` at",
        "`silk-verify`",
        "`silk herbrand`",
        "Its memory",
        "Herbrand ÷ verify",
    ]);
    for (n, verify, herbrand) in [(LENGTHS[0], v0, h0), (LENGTHS[1], v1, h1)] {
        println!(
            "| {n} | {:.0} ms | {:.0} ms | {:.0} MiB | {:.1} |",
            verify.seconds * 1e3,
            herbrand.seconds * 1e3,
            herbrand.peak_bytes / MIB,
            herbrand.seconds / verify.seconds,
        );
    }
    println!(
        "\nAt ten times the size, `silk herbrand` takes {:.1} times as long.",
        h1.seconds / h0.seconds
    );
    Ok(())
}

fn orevkov(rig: &Rig) -> Result<()> {
    let (source, file) = (example("orevkov.silk"), rig.path("orevkov.bin"));
    table_head(&[
        "`orevkov` at",
        "Inferences with cuts",
        "Without",
        "Instances",
        "`silk eliminate`",
    ]);
    for n in ["0", "1", "2", "3", "4", "5"] {
        rig.succeed(&rig.silk(&["unroll", &source, "--at", n, "-o", &file]))?;
        let with_cuts = rig.inferences(&file)?;
        let eliminate = rig.silk(&["eliminate", &source, "--at", n, "-o", &file]);
        let usage = rig.once(&eliminate)?;
        ensure!([0, DECLINED].contains(&usage.status), "`eliminate` ended with {}", usage.status);
        let (without, instances) = if usage.status == DECLINED {
            ("declined".to_owned(), String::new())
        } else {
            let report = rig.succeed(&rig.silk(&["herbrand", &source, "--at", n, "--json"]))?;
            let instances = serde_json::from_str::<Value>(&report)?["instances"].to_string();
            (rig.inferences(&file)?.to_string(), instances)
        };
        println!("| {n} | {with_cuts} | {without} | {instances} | {:.2} s |", usage.seconds);
    }
    Ok(())
}
