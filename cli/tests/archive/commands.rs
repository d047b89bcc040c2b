//! `add`, `get`, `list` and `verify` on an archive that is in order.

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::samples::Sample;
use crate::{Desk, sample, vector};

const SOURCE: &str = "pred A\nlemma same : A |- A { 1: A |- A by ax }\n";

#[test]
fn add_keeps_one_plain_file_for_each_certificate() {
    let desk = Desk::new();
    let samples = desk.inputs(3);
    desk.expect(0, "silk archive add in/0").says(&samples[0].address).says("archive      added");
    let kept = samples[0].path_in(&desk.store());
    let before = fs::metadata(&kept).unwrap();
    assert_eq!(before.mode(), fs::metadata(desk.path("in/0")).unwrap().mode());

    let run = desk.expect(0, "silk archive add --json --jobs 1 in - < in/2");
    assert_eq!(run.column("archive"), ["present", "added", "added", "present"]);
    assert_eq!(run.column("certificate")[1], samples[1].address);
    assert_eq!(fs::metadata(&kept).unwrap().ino(), before.ino(), "it was written again");
    assert_eq!(desk.expect(0, "silk archive add --quiet in").out, "");

    assert_eq!(desk.files("store").len(), 3);
    for sample in samples {
        assert_eq!(fs::read(sample.path_in(&desk.store())).unwrap(), sample.bytes);
    }
}

#[test]
fn add_takes_text_and_keeps_what_build_makes() {
    let desk = Desk::new();
    desk.write("same.silk", SOURCE);
    desk.expect(0, "silk build same.silk -o same.cert");
    let run = desk.expect(0, "silk archive add --json -j1 same.silk same.cert - < same.silk");
    assert_eq!(run.column("archive"), ["added", "present", "present"]);
}

#[test]
fn add_keeps_nothing_that_does_not_verify() {
    let desk = Desk::new();
    desk.write("wrong.silk", SOURCE.replace("same : A |-", "same : |-"));
    desk.expect(1, "silk archive add wrong.silk")
        .says("wrong.silk: not added")
        .says("wrong.silk:2:");
    let table =
        [("reject_surplus", 1), ("reject_changed", 1), ("reject_empty", 1), ("decline_numeral", 2)];
    for (name, status) in table {
        desk.write(name, vector(&format!("{name}.bin")));
        assert_eq!(
            desk.expect(status, &format!("silk archive add --json {name}")).column("archive"),
            ["-"]
        );
    }
    desk.expect(3, "silk archive add absent").says("cannot read absent");
    assert!(!desk.store().exists());

    desk.inputs(1);
    desk.expect(1, "silk archive add decline_numeral wrong.silk in/0");
    assert_eq!(desk.files("store").len(), 1);
}

#[test]
fn the_folder_comes_from_the_flag_the_variable_or_the_default() {
    let table = [
        ("silk archive --dir flag add in", "flag"),
        ("silk archive add in --dir a/b/flag", "a/b/flag"),
        ("silk --archive global archive add in", "global"),
        ("silk archive add in", "store"),
        ("SILK_ARCHIVE= XDG_DATA_HOME=$PWD/data silk archive add in", "data/silk/archive"),
        ("unset SILK_ARCHIVE; silk archive add in", ".local/share/silk/archive"),
    ];
    for (line, folder) in table {
        let desk = Desk::new();
        let kept = desk.inputs(1)[0].path_in(&desk.path(folder));
        desk.expect(0, line);
        assert!(kept.is_file() && desk.files("").len() == 2, "{line}");
    }
}

#[test]
fn a_folder_that_is_no_archive_is_an_error() {
    let desk = Desk::new();
    desk.inputs(1);
    for folder in ["absent", "in/0"] {
        for command in ["list", "verify", "get 12 -o out"] {
            desk.expect(3, &format!("silk archive --dir {folder} {command}")).says(folder);
        }
    }
    desk.expect(3, "silk archive --dir in/0 add in/0").says("cannot write in/0");
    desk.expect(0, "mkdir store && silk archive list && silk archive verify").says("0 verified");
}

#[test]
fn get_takes_a_unique_prefix() {
    let desk = Desk::new();
    let first = Sample::numbered(0);
    let near = |sample: &Sample| sample.address[..2] == first.address[..2];
    let second = (1..).map(Sample::numbered).find(near).unwrap();
    first.copy_into(&desk.store());
    let get = |prefix: &str| format!("silk archive get '{prefix}' -o out");
    for prefix in [&first.address[..1], &first.address[..2], &first.address.to_uppercase()] {
        desk.expect(0, &get(prefix)).says(&first.address);
        assert_eq!(fs::read(desk.path("out")).unwrap(), first.bytes);
        fs::remove_file(desk.path("out")).unwrap();
    }
    desk.expect(3, &get(&second.address)).says("has no certificate whose address is");

    second.copy_into(&desk.store());
    for shared in [&first.address[..1], &first.address[..2]] {
        desk.expect(3, &get(shared)).says("2 addresses").says(&first.address).says(&second.address);
    }
    for bad in ["", "xyz", "../in", "é", &"0".repeat(65)] {
        desk.expect(3, &get(bad)).says("hexadecimal digits");
    }
    assert!(!desk.path("out").exists());
    let piped = format!("silk archive get {} -o - | silk-verify -", &second.address[..9]);
    desk.expect(0, &piped).says(&second.address);
}

#[test]
fn get_hands_over_what_only_a_later_version_can_check() {
    let (desk, newer) = (Desk::new(), sample("decline_newer_format"));
    newer.copy_into(&desk.store());
    desk.expect(0, &format!("silk archive get {} -o out", newer.address));
    assert_eq!(fs::read(desk.path("out")).unwrap(), newer.bytes);
    let line = format!("silk archive get {} -o out --max-memory 64", newer.address);
    desk.expect(2, &line).says("--max-memory");
}

#[test]
fn list_finds_every_proof_of_a_statement() {
    let desk = Desk::new();
    let mut proofs = [Sample::new("P", 0), Sample::new("P", 1)];
    proofs.sort_by_key(|proof| proof.address.clone());
    for sample in proofs.iter().chain(&[Sample::new("Q", 0), sample("identity")]) {
        sample.copy_into(&desk.store());
    }
    let all = desk.expect(0, "silk archive list --json");
    assert!(all.column("certificate").is_sorted() && all.json().len() == 4);
    let is_it = |object: &serde_json::Value| object["certificate"] == proofs[0].address[..];
    let hash =
        all.json().into_iter().find(is_it).unwrap()["statement"].as_str().unwrap().to_owned();

    let theorem = "iterate(n) : P(a), forall x. P(x) -> P(f(x)) |- P(iter(n, a))";
    let lines = proofs.map(|proof| format!("{}  {hash}  {theorem}\n", proof.address)).concat();
    for wanted in [&hash[..], &hash[..8]] {
        assert_eq!(desk.expect(0, &format!("silk archive list --statement {wanted}")).out, lines);
    }
    assert_eq!(desk.expect(0, "silk archive list --statement 00000000").out, "");
    desk.expect(0, "silk archive list").says("  theorem : A |- A\n");
}

#[test]
fn copying_two_archives_together_merges_them() {
    let desk = Desk::new();
    desk.inputs(3);
    desk.expect(0, "silk archive add in/0 in/1 && silk archive --dir other add in/1 in/2");
    let run = desk.expect(0, "cp -R other/. store && silk archive verify");
    assert_eq!(run.out, "store: 3 verified\n");
    assert_eq!(desk.expect(0, "silk-verify --json store").json().len(), 3);
}

#[test]
fn prefixes_share_out_every_file_once() {
    let desk = Desk::new();
    (0..40).for_each(|number| Sample::numbered(number).copy_into(&desk.store()));
    ["store/zebra", "store/f0/notes", "store/abc/x"].iter().for_each(|name| desk.write(name, "?"));
    let files = |status, line: &str| {
        let mut files = desk.expect(status, line).column("file");
        files.sort();
        files
    };
    let whole = files(1, "silk archive verify --json --jobs 3");
    assert_eq!(whole.len(), 43);
    let digits = "0 1 2 3 4 5 6 7 8 9 a b c d e f";
    let by_one = format!("for p in {digits}; do silk archive verify --json $p; done");
    assert_eq!(files(1, &by_one), whole);
    let by_three = format!(
        "for p in {digits}; do silk archive verify --json \
         $(for q in {digits}; do for r in {digits}; do echo $q$r$p; done; done); done"
    );
    assert_eq!(files(0, &by_three), whole);
}

#[test]
fn a_proof_imports_from_the_archive_by_address() {
    let (desk, iterate) = (Desk::new(), sample("iterate"));
    let sequent = "P(a), forall x. P(x) -> P(f(x)) |- P(iter(2, a))";
    let text = format!(
        "import {}\nlemma two : {sequent} {{ 1: {sequent} by link iterate(2) }}",
        iterate.address
    );
    desk.write("two.silk", text);
    desk.expect(3, "silk check two.silk").says("two.silk:1:").says("has no certificate");

    iterate.copy_into(&desk.store());
    desk.expect(0, "silk archive add two.silk").says(sequent);
    desk.expect(0, "SILK_ARCHIVE=elsewhere silk archive --dir store add two.silk");

    // Another certificate under the address must not be taken for it.
    fs::write(iterate.path_in(&desk.store()), Sample::new("P", 1).bytes).unwrap();
    desk.expect(1, "silk check two.silk").says("is damaged");
}
