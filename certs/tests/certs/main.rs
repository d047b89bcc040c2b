//! Certificates, through the public API.

mod encoder;
mod envelope;
mod messages;
mod names;
mod numbers;
mod printing;
mod records;
#[path = "../../../kernel/tests/kernel/script.rs"]
mod script;
mod specification;
mod statement_hash;
mod vectors;

use script::Script;
use silk_certs::{Claim, ClaimText, Encoder, Failure, Hash, Kind, Record, RecordWriter, Verified};

const IDENTITY: &str = "ax1 A; plain A |- A; cl_lke";
/// The magic, the version and the kind.
const HEAD_BYTES: usize = 10;
const END: &[u8] = b"\0KLiS";

fn check(bytes: &[u8]) -> Result<Verified, Failure> {
    silk_certs::verify(bytes, vectors::limits())
}

/// What is wrong with a certificate, in words, or `verified`.
fn verdict(bytes: &[u8]) -> String {
    check(bytes).map_or_else(|failure| failure.cause.to_string(), |_| "verified".to_owned())
}

fn malformed(what: &str) -> String {
    format!("the certificate is malformed: {what}")
}

fn encode(kind: Kind, script: &Script) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new(), kind);
    for step in &script.steps {
        encoder.step(script.checker.store(), &script.names, step).unwrap();
    }
    encoder.finish().unwrap().0
}

/// The certificate of a script, up to and with the first step that fails.
fn certificate(kind: Kind, commands: &str) -> Vec<u8> {
    let mut script = Script::new();
    let _ = script.run(commands);
    encode(kind, &script)
}

fn assemble(kind: Kind, records: &[Record]) -> Vec<u8> {
    let mut writer = RecordWriter::new(Vec::new(), kind);
    records.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap().0
}

/// The bytes and then their hash.
fn sealed(bytes: &[u8]) -> Vec<u8> {
    [bytes, blake3::hash(bytes).as_bytes()].concat()
}

/// A whole certificate with these bytes for its records.
fn with_body(body: &[u8]) -> Vec<u8> {
    sealed(&[&silk_certs::MAGIC[..], &[1, 0], body, END].concat())
}

/// The hash and the text of a sequent.
fn claim_in(script: &mut Script, sequent: &str) -> (Hash, ClaimText) {
    let statement = script.statement(sequent);
    let claim = Claim::new(script.checker.store(), &script.names, &statement).unwrap();
    (claim.hash(), claim.text(&[]))
}

/// The same, after some declarations.
fn claim(declarations: &str, sequent: &str) -> (Hash, ClaimText) {
    let mut script = Script::new();
    script.run(declarations).unwrap();
    claim_in(&mut script, sequent)
}

/// Gives the symbol of that name another.
fn rename(script: &mut Script, old: &str, new: &str) {
    let symbol = script.symbol(old);
    script.names[symbol.0 as usize] = new.to_owned();
}
