//! Unrolling, through the public API.

use silk_certs::{Claim, Kind, Verified, verify};
use silk_kernel::{Head, Limits, Statement, Substitution, Term};
use silk_toolkit::{Diagnostic, Document, Options, read};

fn unrolled(document: &Document, at: &[u64], options: &Options) -> Result<Verified, Diagnostic> {
    let mut bytes = Vec::new();
    let address = document.unroll(at, &mut bytes, options)?;
    let verified = verify(&bytes[..], Limits::default()).expect("an instance verifies");
    assert_eq!((verified.kind, verified.address), (Kind::Lk, address));
    Ok(verified)
}

/// Checks that the instance verifies, and proves the normal form of the statement's instance.
fn assert_unrolls(document: &Document, at: &[u64]) -> Verified {
    let instance = unrolled(document, at, &Options::default()).unwrap();
    let schema = document.verified();
    let mut store = schema.theorem.store().clone();
    let zero = store.make(Head::Zero, &[]).unwrap();
    let indices = at.iter().map(|&value| store.make(Head::Plus(value), &[zero]).unwrap()).collect();
    let by = Substitution { indices, ..Substitution::default() };
    let plain = store.substitute(schema.theorem.statement(), &by).unwrap();
    let mut normal =
        |side: Vec<Term>| side.into_iter().map(|f| store.normalize(f).unwrap()).collect();
    let expected = Statement { left: normal(plain.left), right: normal(plain.right) };
    let expected = Claim::new(&store, &schema.names, &expected).unwrap();
    assert_eq!(instance.statement_hash, expected.hash(), "{}", instance.text.sequent);
    instance
}

#[test]
fn generated_proofs_unroll_to_their_instances() {
    for seed in 0..150 {
        let document =
            read(&silk_fuzz_harness::valid_certificate(seed), None, &Options::default()).unwrap();
        let count = document.verified().label.as_ref().map_or(0, |label| label.parameters.len());
        for n in 0..3 {
            let at = &[n, 1, 2][..if count == 0 { 3 } else { count }];
            assert_unrolls(&document, at);
        }
    }
}
