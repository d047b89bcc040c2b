//! `silk prove` and cvc5 on problems that need induction, under one time limit.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::rig::{Job, Rig, table_head};

/// cvc5's makers publish it on PyPI as a library. This exits with 0 if it refutes the file.
const CVC5: &str = "
import sys, cvc5
solver = cvc5.Solver(cvc5.TermManager())
solver.setOption('quant-ind', 'true')
solver.setOption('conjecture-gen', 'true')
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.argv[1])
while not (command := parser.nextCommand()).isNull():
    command.invoke(solver, parser.getSymbolManager())
sys.exit(0 if solver.checkSat().isUnsat() else 2)
";

pub fn run(rig: &Rig, folder: Option<&Path>, seconds: u32) -> Result<()> {
    let Some(folder) = folder else {
        println!("Without --tip, the problems that need induction are left out.");
        return Ok(());
    };
    let words = |words: &[&str]| -> Job { words.iter().map(|word| word.to_string()).collect() };
    rig.succeed(&words(&["python3", "-c", "import cvc5"])).context("try `pip install cvc5`")?;
    let (problems, certificate) = (problems_in(folder)?, rig.path("found.bin"));
    let limited = |job: Job| rig.once(&[words(&["timeout", &seconds.to_string()]), job].concat());
    let (mut times, mut refuted) = ([Vec::new(), Vec::new()], Vec::new());
    for path in &problems {
        let problem = &*path.to_string_lossy();
        let ours = limited(rig.silk(&["prove", problem, "-o", &certificate]))?;
        refuted.extend(
            (ours.status == 1).then(|| path.file_stem().unwrap_or_default().to_string_lossy()),
        );
        if ours.status == 0 {
            let claim = rig.succeed(&rig.silk(&["statement", "--json", problem]))?;
            let claim: serde_json::Value = serde_json::from_str(&claim)?;
            let hash = claim["statement"].as_str().context("no statement hash")?;
            rig.succeed(&rig.verify(&["--expect", hash, &certificate]))?;
            times[0].push(ours.seconds);
        }
        let plain = rig.write("plain.smt2", without_prove(&fs::read_to_string(path)?)?)?;
        let theirs = limited(words(&["python3", "-c", CVC5, &plain]))?;
        times[1].extend((theirs.status == 0).then_some(theirs.seconds));
    }
    let proved = format!("Proved in {seconds} s, of {}", problems.len());
    table_head(&["Prover", &proved, "Median time of those", "Longest"]);
    for (name, mut times) in ["silk prove", "cvc5"].into_iter().zip(times) {
        times.sort_by(f64::total_cmp);
        let [median, longest] =
            [times.get(times.len() / 2), times.last()].map(|t| t.unwrap_or(&0.0));
        println!("| {name} | {} | {median:.2} s | {longest:.2} s |", times.len());
    }
    println!("\nsilk has counter-examples to: {}", refuted.join(", "));
    Ok(())
}

fn problems_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(problems_in(&path)?);
        } else if path.extension().is_some_and(|ending| ending == "smt2") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// The problem in plain SMT-LIB, without the hints that follow its goal.
fn without_prove(text: &str) -> Result<String> {
    let (definitions, rest) = text.split_once("(prove").context("a problem has no `prove`")?;
    let mut depth = 1;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    };
    let goal = &rest[..rest.find(closes).context("`prove` is never closed")?];
    Ok(format!("(set-logic UFDT)\n{definitions}(assert (not {goal}))"))
}
