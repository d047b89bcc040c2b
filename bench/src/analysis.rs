//! What a Herbrand sequent costs, and how a proof grows when its cuts go.

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::rig::{MIB, Rig, example, table_head};

const LENGTHS: [&str; 2] = ["100000", "1000000"];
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
    let certificate = rig.path("herbrand.bin");
    let herbrand = |size: usize, more: &[&str]| {
        rig.silk(&[&["herbrand", &source, "--at", LENGTHS[size]], more].concat())
    };
    let (listed, written) =
        (|size| herbrand(size, &[]), |size| herbrand(size, &["-o", &certificate]));
    let [v0, v1, h0, h1, w0] =
        rig.in_turn([verify(0), verify(1), listed(0), listed(1), written(0)])?;
    // It takes as long as a round of all the others, so it runs once.
    let w1 = rig.once(&written(1))?;
    ensure!(w1.status == 0, "`herbrand -o` ended with {}", w1.status);
    table_head(&[
        "`iterate` at",
        "`silk-verify`",
        "`silk herbrand`",
        "÷ verify",
        "Its memory",
        "With `-o`",
        "÷ verify",
    ]);
    for (n, verify, listed, written) in [(LENGTHS[0], v0, h0, w0), (LENGTHS[1], v1, h1, w1)] {
        println!(
            "| {n} | {:.0} ms | {:.0} ms | {:.1} | {:.0} MiB | {:.0} ms | {:.1} |",
            verify.seconds * 1e3,
            listed.seconds * 1e3,
            listed.seconds / verify.seconds,
            listed.peak_bytes / MIB,
            written.seconds * 1e3,
            written.seconds / verify.seconds,
        );
    }
    println!(
        "\nAt ten times the size, `silk herbrand` takes {:.1} times as long, and with `-o` {:.1} times.",
        h1.seconds / h0.seconds,
        w1.seconds / w0.seconds,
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
