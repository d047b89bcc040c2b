//! The fuzzers' properties on fixed seeds, and the findings of the past.

use std::collections::BTreeMap;
use std::fs;

use silk_certs::{Op, verify};
use silk_fuzz_harness::planted::{bugs, project_root};
use silk_fuzz_harness::{Tally, Target, enumerate, seeded_input, valid_certificate};

fn run(target: Target, seeds: u64) -> Tally {
    let mut tally = Tally::counting();
    for seed in 0..seeds {
        if let Err(finding) = target.run(&seeded_input(seed), &mut tally) {
            panic!("seed {seed}: {finding}");
        }
    }
    tally
}

fn share(counts: &BTreeMap<String, u64>, thing: &str) -> f64 {
    counts.get(thing).map_or(0.0, |&count| count as f64 / counts.values().sum::<u64>() as f64)
}

#[test]
fn differential_finds_nothing_and_is_not_vacuous() {
    let tally = run(Target::Differential, 1200);
    let verdicts = tally.topic("verdict");
    assert!(share(&verdicts, "accepted") > 0.3 && share(&verdicts, "rejected") > 0.3, "{tally}");
    assert!(
        share(&tally.topic("verdicts that the reference can confirm"), "yes") > 0.97,
        "{tally}"
    );
    assert!(share(&tally.topic("evaluations"), "true") > 0.8, "{tally}");
    assert!(share(&tally.topic("instances of accepted proofs"), "checked") > 0.9, "{tally}");
    if cfg!(feature = "toolkit") {
        for topic in ["unrolled instances", "cut-free proofs", "Herbrand sequents", "clause sets"] {
            assert!(share(&tally.topic(topic), "checked") > 0.9, "{tally}");
        }
        assert!(share(&tally.topic("Herbrand systems"), "checked") > 0.3, "{tally}");
        assert!(share(&tally.topic("clause sets that search refutes"), "yes") > 0.95, "{tally}");
    }
    let extensions = tally.topic("extensions of accepted proofs");
    assert!(extensions["equality"] > 30 && extensions["open-link"] > 10, "{tally}");
    let records = tally.topic("records in accepted proofs");
    for op in Op::ALL.iter().filter(|&&op| op != Op::End && !op.makes_term()) {
        assert!(records.contains_key(op.name()), "no accepted proof uses {}", op.name());
    }
}

#[test]
fn certificate_finds_nothing() {
    assert!(share(&run(Target::Certificate, 300).topic("verdict"), "accepted") > 0.05);
}

#[test]
fn kernel_api_finds_nothing() {
    let tally = run(Target::KernelApi, 300);
    for answer in ["a theorem", "Limit", "UnknownTerm", "DefinitionPending", "NotFresh"] {
        assert!(tally.topic("calls").contains_key(answer), "no call gives {answer}: {tally}");
    }
    assert!((0.2..0.8).contains(&share(&tally.topic("steps of walks"), "taken")), "{tally}");
}

#[test]
fn the_smallest_proofs_are_all_listed_and_true() {
    let census = enumerate(4).unwrap();
    // A leaf, cl_bc and cl_LKE. Each of 18 leaves closes plainly or as its own invariant, and
    // P(0) |- P(0) has three more invariants. With n in it, a sequent is no instance at 0.
    assert_eq!(census.proofs[..4], [0, 0, 0, 18 + 16 + 3]);
    assert!(
        census.proofs[4] > 1000 && census.inductions > 10 && census.refused > 1000,
        "{census:?}"
    );
    assert_eq!(census.undecided, 0);
}

#[test]
#[cfg(feature = "toolkit")]
fn text_finds_nothing() {
    let tally = run(Target::Text, 200);
    assert!(tally.topic("as .silk").contains_key("Accepted"), "{tally}");
    assert!(tally.topic("as a dump").contains_key("Assembled"), "{tally}");
}

/// Replays the findings that were saved for a target, and the project's own files of its kind.
fn replay(target: Target, findings: &str, samples: &str, extension: &str) {
    let files = |folder| {
        let entries = fs::read_dir(project_root().join(folder)).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path())
    };
    let samples: Vec<_> =
        files(samples).filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    assert!(!samples.is_empty());
    for path in files(findings).chain(samples) {
        if let Err(finding) = target.run(&fs::read(&path).unwrap(), &mut Tally::default()) {
            panic!("{}: {finding}", path.display());
        }
    }
}

#[test]
fn saved_certificates_break_nothing() {
    replay(Target::Certificate, "fuzz/findings/certificate", "spec/vectors/v1", "bin");
    replay(Target::Certificate, "fuzz/findings/certificate", "spec/vectors/v2", "bin");
}

#[test]
#[cfg(feature = "toolkit")]
fn saved_texts_break_nothing() {
    replay(Target::Text, "fuzz/findings/text", "examples", "silk");
}

#[test]
fn valid_certificates_verify() {
    for seed in 0..50 {
        let verdict = verify(&valid_certificate(seed)[..], Default::default());
        assert!(verdict.is_ok(), "seed {seed}: {verdict:?}");
    }
}

#[test]
fn every_planted_bug_still_applies() {
    let bugs = bugs().unwrap();
    assert!(bugs.len() >= 20);
    for bug in bugs {
        assert!(!bug.patched_files().unwrap().is_empty(), "{} changes nothing", bug.name);
    }
}
