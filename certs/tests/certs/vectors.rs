//! The frozen vectors of `spec/vectors` keep their verdicts and hashes.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;

use silk_certs::{Cause, Op, Record, RecordReader, extension_name, verify};
use silk_kernel::Limits;

fn folders() -> [PathBuf; 2] {
    ["v1", "v2"].map(|v| PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../spec/vectors").join(v))
}

pub(crate) fn vector(name: &str) -> Vec<u8> {
    let read = |folder: &PathBuf| fs::read(folder.join(name).with_extension("bin")).ok();
    folders().iter().find_map(read).unwrap()
}

/// The limits that the table is made for.
pub(crate) fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.work = 1_000_000;
    limits
}

fn rows() -> Vec<Vec<String>> {
    let tables = folders().map(|folder| fs::read_to_string(folder.join("expected.tsv")).unwrap());
    let rows = tables.iter().flat_map(|table| table.lines().skip(1));
    rows.map(|row| row.split('\t').map(str::to_owned).collect()).collect()
}

pub(crate) fn verified_vectors() -> Vec<Vec<u8>> {
    rows().iter().filter(|row| row[1] == "verified").map(|row| vector(&row[0])).collect()
}

/// Each with its reason.
pub(crate) fn failing_vectors() -> Vec<(String, Vec<u8>)> {
    let failing = rows().into_iter().filter(|row| row[1] != "verified");
    failing.map(|row| (row[2].clone(), vector(&row[0]))).collect()
}

pub(crate) fn records(bytes: &[u8]) -> Vec<Record> {
    let mut reader = RecordReader::new(bytes).unwrap();
    std::iter::from_fn(|| reader.read().unwrap()).collect()
}

/// `Kernel(Equation(0, NotLinear), …)` becomes `equation-not-linear`.
fn reason(cause: &Cause) -> String {
    let text = match cause {
        Cause::Kernel(error, _) => format!("{error:?}"),
        _ => format!("{cause:?}"),
    };
    let mut words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let mut name = words.next().unwrap().to_owned();
    if name == "Equation" || name == "Limit" {
        name += words.next().unwrap();
    }
    let lower = |c: char| if c.is_uppercase() { format!("-{c}").to_lowercase() } else { c.into() };
    name.chars().map(lower).collect::<String>()[1..].to_owned()
}

/// The columns from `verdict` to `extensions`.
fn observe(bytes: &[u8]) -> [String; 7] {
    let columns = match verify(bytes, limits()) {
        Ok(proof) => {
            let names: Vec<_> = proof.extensions().iter().map(|&e| extension_name(e)).collect();
            [
                "verified".to_owned(),
                String::new(),
                String::new(),
                proof.address.to_string(),
                proof.statement_hash.to_string(),
                proof.inferences.to_string(),
                names.join(","),
            ]
        }
        Err(failure) => {
            let (body, end) = bytes.split_at(bytes.len().saturating_sub(32));
            let hash = blake3::hash(body);
            [
                if failure.is_declined() { "declined" } else { "rejected" }.to_owned(),
                reason(&failure.cause),
                failure.place.map(|place| place.record.to_string()).unwrap_or_default(),
                if hash.as_bytes() == end { hash.to_string() } else { String::new() },
                String::new(),
                String::new(),
                String::new(),
            ]
        }
    };
    columns.map(|column| if column.is_empty() { "-".to_owned() } else { column })
}

#[test]
fn each_vector_gives_its_row() {
    for row in rows() {
        assert_eq!(observe(&vector(&row[0])), row[1..8], "{}", row[0]);
    }
}

#[test]
fn the_table_lists_every_vector() {
    let names = folders()
        .into_iter()
        .flat_map(|folder| fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap());
    let files: BTreeSet<String> = names.filter(|name| name.ends_with(".bin")).collect();
    assert_eq!(files, rows().into_iter().map(|row| row[0].clone()).collect());
}

#[test]
fn every_kind_of_record_is_in_a_vector_that_verifies() {
    let records = verified_vectors().into_iter().flat_map(|bytes| records(&bytes));
    let used: HashSet<Op> = records.map(|record| record.op).collect();
    let unused: Vec<_> = Op::ALL.iter().filter(|op| !used.contains(op)).collect();
    assert_eq!(unused, [&Op::End], "a reader does not return the end record");
}

/// No small file reaches the limit on memory. `a_list_that_is_there_may_be_declined` lowers it.
#[test]
fn every_error_that_a_certificate_can_cause_has_a_vector() {
    let expected =
        "- empty not-a-certificate cut-short changed trailing-bytes newer-format malformed
        limit-work limit-word unknown-symbol bad-signature ill-sorted not-closed
        definition-pending nothing-to-define equation-wrong-symbol equation-not-a-pattern
        equation-not-linear equation-ill-sorted equation-hidden-variable equation-overlaps
        equation-not-decreasing missing wrong-connective not-an-eigenvariable not-fresh
        not-convertible no-open-group no-such-pair wrong-case different-bases different-sequents
        surplus no-invariant pairs-left not-a-closed-group self-link-in-base self-link-not-at-n
        not-an-index bad-substitution unfinished not-an-identity not-reflexive not-a-replacement
        pattern-beside-identity";
    let rows = rows();
    let found: BTreeSet<&str> = rows.iter().map(|row| &row[2][..]).collect();
    assert_eq!(found, expected.split_whitespace().collect());
}

#[test]
fn identity_and_the_ordinary_predicate_neither_print_nor_hash_alike() {
    let [identity, ordinary] = ["same_statement_with_identity", "same_statement_ordinary"]
        .map(|name| verify(&vector(name)[..], limits()).unwrap());
    assert_ne!(identity.statement_hash, ordinary.statement_hash);
    assert_eq!(identity.text.declarations[0], "use equality");
    assert_eq!(identity.text.declarations[1..], ordinary.text.declarations);
}

#[test]
fn no_proof_with_a_new_extension_passes_as_version_1() {
    let is_new = |row: &&Vec<String>| row[7].contains("equality") || row[7].contains("open-link");
    for row in rows().iter().filter(is_new) {
        let mut bytes = vector(&row[0]);
        bytes.truncate(bytes.len() - 32);
        bytes[8] = 1;
        bytes.extend(*blake3::hash(&bytes).as_bytes());
        assert_eq!(observe(&bytes)[0], "rejected", "{}", row[0]);
    }
}

#[test]
fn iterate_is_the_theorem_of_the_paper() {
    let proof = verify(&vector("iterate")[..], limits()).unwrap();
    assert_eq!(proof.text.sequent, "P(a), forall x. P(x) -> P(f(x)) |- P(iter(n, a))");
    let label = proof.label.unwrap();
    assert_eq!((&label.name[..], &label.parameters[..]), ("iterate", &["n".to_owned()][..]));
}

#[test]
fn example_4_is_replayed_rule_for_rule() {
    let bytes = vector("example4");
    let is_rule =
        |op: &Op| *op as u8 >= Op::Axiom as u8 && ![Op::Shelve, Op::Unshelve].contains(op);
    let rules: Vec<_> =
        records(&bytes).iter().map(|r| r.op).filter(is_rule).map(Op::name).collect();
    assert_eq!(
        rules.join(" "),
        "ax rewrite_r weaken_l cl_bc ax br self_link implies_l forall_l rewrite_r contract_l cl_sc"
    );
    assert_eq!(verify(&bytes[..], limits()).unwrap().extensions(), []);
}
