//! Exports to Coq, LaTeX and HTML. The tests that need `coqc` or `pdflatex` are ignored here, and
//! `.ci/checks/export.sh` runs them.

#[path = "export/coq.rs"]
mod coq;
#[path = "export/html.rs"]
mod html;
#[path = "export/latex.rs"]
mod latex;
#[path = "export/proofs.rs"]
mod proofs;

use silk_toolkit::{Options, Status, Target};

const TARGETS: [Target; 4] = [Target::Coq, Target::Latex, Target::LatexFragment, Target::Html];

#[test]
fn output_is_declined_exactly_when_it_is_past_the_limit() {
    let document = proofs::example("exponential");
    for target in TARGETS {
        let text = proofs::export(&document, target);
        let mut options = Options::default();
        options.max_output = text.len() as u64;
        assert_eq!(document.export(target, &options).unwrap(), text);
        for limit in [0, text.len() / 2, text.len() - 1] {
            options.max_output = limit as u64;
            let refusal = document.export(target, &options).unwrap_err();
            assert_eq!(refusal.status, Status::Declined);
            assert!(refusal.notes[0].contains("--max-output"), "{refusal:?}");
        }
    }
}

#[test]
fn size_is_linear_in_the_certificate() {
    type Family = fn(usize) -> String;
    let families: [(&str, Family); 4] = [
        ("shared terms", proofs::shared_terms),
        ("shared lines", proofs::shared_lines),
        ("wide sequent", proofs::wide_sequent),
        ("deep term", proofs::deep_term),
    ];
    for (name, family) in families {
        let [small, large] = [100, 400].map(|size| proofs::from_source(&family(size)));
        let growth = large.certificate().len() as f64 / small.certificate().len() as f64;
        for target in TARGETS {
            let [small, large] = [&small, &large].map(|d| proofs::export(d, target).len() as f64);
            assert!(large / small < 1.25 * growth, "{name}, {target:?}: {small} to {large}");
        }
    }
}

#[test]
fn a_very_deep_term_needs_no_deep_stack() {
    let document = proofs::from_source(&proofs::deep_term(30_000));
    for target in TARGETS {
        assert!(proofs::export(&document, target).len() > 30_000);
    }
}

#[test]
fn every_export_of_a_generated_proof_names_its_hashes() {
    for (name, document) in proofs::generated(0..30).into_iter().chain(proofs::hostile(10)) {
        let verified = document.verified();
        for target in TARGETS {
            let text = proofs::export(&document, target);
            for hash in [verified.statement_hash, verified.address] {
                assert!(text.contains(&hash.to_string()), "{name}, {target:?}");
            }
        }
    }
}
