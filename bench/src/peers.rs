//! About a million inferences of the `iterate` chain, in silk and in two Metamath verifiers.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use silk_certs::{Op, RecordReader, RecordWriter, Value};

use crate::metamath::database;
use crate::rig::{Job, MIB, Rig, example, job, table_head};

/// Chains, and steps in each. Metamath's strings make a long chain quadratic.
const SHAPES: [(usize, usize); 3] = [(25_000, 10), (2_500, 100), (250, 1_000)];

pub fn run(rig: &Rig) -> Result<()> {
    let (source, chain) = (example("iterate.silk"), rig.path("chain.bin"));
    let unroll = rig.silk(&["unroll", &source, "--at", "250000", "-o", &chain]);
    rig.succeed(&unroll)?;
    let mut files = Vec::new();
    for (chains, n) in SHAPES {
        files.push(rig.write(&format!("{n}.mm"), database(chains, n, false))?);
    }
    require_rejections(rig, &chain, &files[1])?;

    let library = |shape: usize| rig.own("metamath-rs", &[&files[shape]]);
    let jobs = [
        rig.verify(&[&chain]),
        library(0),
        library(1),
        library(2),
        metamath(&files[0]),
        metamath(&files[1]),
        unroll,
    ];
    let [ours, peers @ .., unrolling] = rig.in_turn(jobs)?;

    let inferences = rig.inferences(&chain)?;
    let mut rows = vec![("silk-verify", (1, 250_000), &chain, ours, inferences)];
    for (position, usage) in peers.into_iter().enumerate() {
        let (name, shape) =
            (["metamath-rs", "metamath"][position / SHAPES.len()], position % SHAPES.len());
        let (chains, n) = SHAPES[shape];
        rows.push((name, (chains, n), &files[shape], usage, (chains * (4 * n + 2)) as f64));
    }
    table_head(&[
        "Checker",
        "Chains × steps",
        "Time",
        "Per inference",
        "silk ÷ it",
        "Peak memory",
        "File, per inference",
    ]);
    for (name, (chains, n), file, usage, count) in rows {
        println!(
            "| {name} | {chains} × {n} | {:.1} ms | {:.0} ns | {:.3} | {:.0} MiB | {:.1} B |",
            usage.seconds * 1e3,
            usage.seconds * 1e9 / count,
            (ours.seconds / inferences) / (usage.seconds / count),
            usage.peak_bytes / MIB,
            fs::metadata(file)?.len() as f64 / count,
        );
    }
    println!(
        "\nUnrolling that chain: {:.1} ms, {:.2} times verifying it.",
        unrolling.seconds * 1e3,
        unrolling.seconds / ours.seconds
    );
    small_certificate(rig)
}

fn metamath(file: &str) -> Job {
    job(
        Path::new("metamath"),
        &["set scroll continuous", &format!("read \"{file}\""), "verify proof *", "exit"],
    )
}

/// A time means nothing unless the checker would have found a mistake.
fn require_rejections(rig: &Rig, chain: &str, good: &str) -> Result<()> {
    let corrupt = rig.write("corrupt.bin", with_wrong_witness(&fs::read(chain)?)?)?;
    let (status, message) = rig.output(&rig.verify(&[&corrupt]))?;
    ensure!(
        status == Some(1) && message.contains("premise"),
        "silk-verify missed the wrong witness"
    );

    let corrupt = rig.write("corrupt.mm", database(SHAPES[1].0, SHAPES[1].1, true))?;
    let (status, _) = rig.output(&rig.own("metamath-rs", &[&corrupt]))?;
    ensure!(status == Some(1), "metamath-rs missed the wrong witness");
    // metamath exits with 0 whatever it finds.
    ensure!(
        rig.succeed(&metamath(&corrupt))?.contains("?Error"),
        "metamath missed the wrong witness"
    );
    let report = rig.succeed(&metamath(good))?;
    ensure!(
        report.contains("were verified") && !report.contains("?Error"),
        "metamath said: {report}"
    );
    Ok(())
}

/// Gives the last ∀:l the next term of the chain, and makes the hash good again.
fn with_wrong_witness(certificate: &[u8]) -> Result<Vec<u8>> {
    let mut reader = RecordReader::new(certificate)?;
    let mut records = Vec::new();
    while let Some(record) = reader.read()? {
        records.push(record);
    }
    let last = records.iter_mut().rfind(|record| record.op == Op::ForallLeft).context("no ∀:l")?;
    // Back from the rule stand the implication, P(f(t)) and f(t).
    last.values[1] = Value::Number(2);
    let mut writer = RecordWriter::new(Vec::new(), reader.kind());
    records.iter().try_for_each(|record| writer.write(record))?;
    Ok(writer.finish()?.0)
}

fn small_certificate(rig: &Rig) -> Result<()> {
    let small = rig.path("small.bin");
    rig.succeed(&rig.silk(&["build", &example("exponential.silk"), "-o", &small]))?;
    let [ours, empty] = rig.in_turn([rig.verify(&[&small]), rig.own("empty", &[])])?;
    let bytes = fs::read(&small)?;
    let mut times = Vec::new();
    for _ in 0..1001 {
        let start = std::time::Instant::now();
        silk_certs::verify(&bytes[..], Default::default())?;
        times.push(start.elapsed());
    }
    times.sort();
    println!(
        "Verifying `exponential`: {:.2} ms, {:.2} times an empty process. The check itself takes {} µs.",
        ours.seconds * 1e3,
        ours.seconds / empty.seconds,
        times[times.len() / 2].as_micros(),
    );
    Ok(())
}
