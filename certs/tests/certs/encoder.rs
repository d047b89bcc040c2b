//! Kernel steps to bytes.

use std::io::ErrorKind;

use silk_certs::{Encoder, Kind, Label, Op};
use silk_kernel::{Head, Leaf, Step};

use crate::script::Script;
use crate::vectors::records;
use crate::{IDENTITY, certificate, check, encode};

#[test]
fn a_certificate_holds_only_what_its_steps_need_and_that_once() {
    let proof = "ax1 P(g(a, a)); plain P(g(a, a)) |- P(g(a, a)); cl_lke";
    let bytes = certificate(Kind::Lk, proof);
    assert_eq!(certificate(Kind::Lk, &format!("term N(ack(1, 2)); term f(a); {proof}")), bytes);
    assert_eq!(records(&bytes).iter().filter(|record| record.op == Op::Apply).count(), 3);
}

#[test]
fn a_definition_comes_after_those_that_it_uses() {
    let bytes = certificate(Kind::Lk, "ax1 N(pow2(1)); plain N(pow2(1)) |- N(pow2(1)); cl_lke");
    assert_eq!(check(&bytes).unwrap().names, ["N", "double", "pow2"]);
}

#[test]
fn a_long_chain_of_definitions_needs_no_stack() {
    let run = || {
        let mut script = Script::within(1 << 30, 1 << 30);
        script.run("def h0() prop; define h0 := true").unwrap();
        for number in 1..4000 {
            script
                .run(&format!("def h{number}() prop; define h{number} := ~h{}", number - 1))
                .unwrap();
        }
        script.run("ax1 h3999; plain h3999 |- h3999; cl_lke").unwrap();
        assert_eq!(check(&encode(Kind::Lk, &script)).unwrap().text.declarations.len(), 4000);
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn the_address_is_the_hash_that_the_file_ends_in() {
    let mut script = Script::new();
    script.run(IDENTITY).unwrap();
    let mut encoder = Encoder::new(Vec::new(), Kind::Silk);
    for step in &script.steps {
        encoder.step(script.checker.store(), &script.names, step).unwrap();
    }
    let label = Label { name: "same".into(), parameters: vec!["n".into(), "m".into()] };
    encoder.label(&label).unwrap();
    let (bytes, address) = encoder.finish().unwrap();
    assert_eq!(bytes, crate::sealed(&bytes[..bytes.len() - 32]));
    assert_eq!(address.0, bytes[bytes.len() - 32..]);
    let proof = check(&bytes).unwrap();
    assert_eq!((proof.address, proof.label), (address, Some(label)));
}

#[test]
fn what_the_store_lacks_is_an_error() {
    let (mut script, mut other) = (Script::new(), Script::new());
    let a = script.term("A");
    other.term("A");
    let stranger = other.checker.make(Head::Not, &[a]).unwrap();
    for (formula, names) in [(stranger, &script.names[..]), (a, &[])] {
        let step = Step::Ax1R(Leaf::Axiom(formula));
        let outcome = Encoder::new(Vec::new(), Kind::Lk).step(script.checker.store(), names, &step);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn a_failed_write_is_an_error() {
    let (script, mut room) = (Script::new(), [0; 20]);
    let small = Encoder::new(&mut room[..], Kind::Lk).finish();
    assert_eq!(small.unwrap_err().kind(), ErrorKind::WriteZero);

    // A long certificate is written as it is made.
    let mut encoder = Encoder::new(&mut room[..], Kind::Lk);
    let long = (0..1 << 20).try_for_each(|_| encoder.step(script.checker.store(), &[], &Step::Br));
    assert_eq!(long.unwrap_err().kind(), ErrorKind::WriteZero);
}
