//! Certifying E's proofs, against the time that E takes to find them.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::rig::{Rig, job, project, table_head};

/// A problem that E does not prove in so many seconds is left out.
const E_SECONDS: &str = "--cpu-limit=10";

pub fn run(rig: &Rig, problems: Option<&Path>) -> Result<()> {
    let folder = problems.map_or(project().join("tests/cases/tstp"), Path::to_owned);
    let entries =
        fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut problems: Vec<PathBuf> =
        entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    problems.retain(|path| path.extension().is_some_and(|extension| extension == "p"));
    problems.sort();

    let (mut rows, certificate) = (Vec::new(), rig.path("proof.bin"));
    for problem in &problems {
        let problem = &*problem.to_string_lossy();
        let prove =
            job(Path::new("eprover"), &["--auto", "--proof-object", "-s", E_SECONDS, problem]);
        let (_, text) = rig.output(&prove)?;
        if !text.contains("SZS output end CNFRefutation") {
            continue;
        }
        let proof = rig.write("proof.s", &text)?;
        let build = rig.silk(&["build", &proof, "--problem", problem, "-o", &certificate]);
        rig.succeed(&build)?;
        let [by_e, building, verifying] =
            [rig.once(&prove)?, rig.once(&build)?, rig.once(&rig.verify(&[&certificate]))?];
        ensure!(verifying.status == 0, "the certificate for {problem} does not verify");
        let [proof, certificate] = [text.len() as f64, fs::metadata(&certificate)?.len() as f64];
        rows.push([by_e.seconds, building.seconds, verifying.seconds, proof, certificate]);
    }
    ensure!(!rows.is_empty(), "E proves no problem in {}", folder.display());

    table_head(&["", "E", "`silk build`", "`silk-verify`", "E's output", "Certificate"]);
    let columns = [0, 1, 2, 3, 4].map(|column| {
        let mut values: Vec<f64> = rows.iter().map(|row| row[column]).collect();
        values.sort_by(f64::total_cmp);
        [values.iter().sum(), values[values.len() / 2], values[values.len() - 1]]
    });
    for (row, name) in ["In all", "Median", "Most"].into_iter().enumerate() {
        let [by_e, building, verifying, proof, certificate] = columns.map(|column| column[row]);
        println!(
            "| {name} | {:.1} ms | {:.1} ms | {:.1} ms | {:.1} kB | {:.1} kB |",
            by_e * 1e3,
            building * 1e3,
            verifying * 1e3,
            proof / 1e3,
            certificate / 1e3
        );
    }
    println!(
        "\nE proves {} of {} problems. Building takes {:.2} times as long in all, and less than E on {}.",
        rows.len(),
        problems.len(),
        columns[1][0] / columns[0][0],
        rows.iter().filter(|row| row[1] < row[0]).count()
    );
    Ok(())
}
