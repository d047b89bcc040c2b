//! Extreme inputs, under a memory cap. Each must get its verdict, or be declined.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::rig::{Job, MIB, Rig, example, job, table_head};
use crate::{extreme_certificates as certificates, extreme_texts as texts};

const CAP_KIB: u64 = 2 << 20;
const MILLION: usize = 1_000_000;
const MANY: usize = 100_000;

/// Where the certificate of a row comes from.
enum Certificate {
    Built,
    Assembled(Result<Vec<u8>>),
    None,
}

pub fn run(rig: &Rig) -> Result<()> {
    use Certificate::{Assembled, Built};
    let past_64_bits = (u128::from(u64::MAX) + 1).to_string();
    // The last field is the verdict of a checker without limits.
    let rows = [
        ("A term a million deep", Some(texts::deep_term(MILLION)), Built, 0),
        ("A million negations", Some(texts::nested("~", "A", "", MILLION)), Built, 0),
        ("A million brackets", Some(texts::nested("(", "A", ")", MILLION)), Certificate::None, 0),
        (
            "A million quantifiers",
            Some(texts::nested("forall x. ", "P(x)", "", MILLION)),
            Assembled(certificates::quantifiers(MILLION as u64)),
            0,
        ),
        ("The numeral 10⁹", Some(texts::numeral("1000000000")), Built, 0),
        (
            "Recursion from 10⁹",
            Some(texts::counting_down(1_000_000_000)),
            Assembled(certificates::counting_down(1_000_000_000)),
            0,
        ),
        (
            "The numeral 2⁶⁴",
            Some(texts::numeral(&past_64_bits)),
            Assembled(certificates::past_64_bits()),
            0,
        ),
        ("2²⁰⁰ leaves", Some(texts::doubled(200)), Built, 0),
        ("ack(5, 5) = 0", Some(texts::ackermann()), Assembled(certificates::ackermann()), 1),
        ("100,000 variables", Some(texts::many("var", MANY)), Built, 0),
        ("100,000 symbols", Some(texts::many("const", MANY)), Built, 0),
        ("100,000 groups", Some(texts::groups(MANY)), Built, 0),
        (
            "100,000 equations",
            Some(texts::equations(MANY)),
            Assembled(certificates::equations(MANY as u64)),
            0,
        ),
        ("100,000 formulas", Some(texts::wide(MANY)), Built, 0),
        ("A length of 2⁶³", None, Assembled(certificates::length_field(1 << 63)), 1),
        (
            "Copies of a wide sequent",
            Some(texts::copies(MANY, 20)),
            Assembled(certificates::copies(MANY as u64, MANY as u64)),
            0,
        ),
    ];
    table_head(&["Input", "As text", "As a certificate"]);
    for (name, text, certificate, verdict) in rows {
        let (source, file) = (
            rig.write("extreme.silk", text.as_deref().unwrap_or_default())?,
            rig.path("extreme.bin"),
        );
        let as_text = match text {
            Some(_) => capped(rig, rig.silk(&["check", &source]), verdict)?,
            None => String::new(),
        };
        let as_certificate = match certificate {
            Built => rig
                .succeed(&rig.silk(&["build", &source, "-o", &file, "--max-depth", "10M"]))
                .map(Some)?,
            Assembled(bytes) => Some(rig.write("extreme.bin", bytes?)?),
            Certificate::None => None,
        };
        let as_certificate =
            as_certificate.map(|_| capped(rig, rig.verify(&[&file]), verdict)).transpose()?;
        println!("| {name} | {as_text} | {} |", as_certificate.unwrap_or_default());
    }
    println!();
    too_large_to_unroll(rig)
}

fn too_large_to_unroll(rig: &Rig) -> Result<()> {
    table_head(&["Instance", "`silk unroll`"]);
    for (name, at) in
        [("iterate", "1000000000"), ("exponential", "64"), ("doubling", "64"), ("ackermann", "4,2")]
    {
        let output = rig.path("never.bin");
        let outcome = capped(
            rig,
            rig.silk(&["unroll", &example(&format!("{name}.silk")), "--at", at, "-o", &output]),
            2,
        )?;
        ensure!(!Path::new(&output).exists(), "unrolling {name} left a file");
        println!("| `{name}` at {at} | {outcome} |");
    }
    Ok(())
}

fn capped(rig: &Rig, command: Job, verdict: i32) -> Result<String> {
    let shell = job(Path::new("sh"), &["-c", &format!("ulimit -v {CAP_KIB} && exec \"$@\""), "sh"]);
    let usage = rig.once(&[shell, command.clone()].concat())?;
    ensure!(
        [verdict, 2].contains(&usage.status),
        "`{}` ended with {}",
        command.join(" "),
        usage.status
    );
    Ok(format!("exit {}, {:.2} s, {:.0} MiB", usage.status, usage.seconds, usage.peak_bytes / MIB))
}
