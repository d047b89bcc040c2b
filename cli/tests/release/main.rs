//! Holds today's programs to what each release wrote. See `tests/releases/README.md`.
#![cfg(feature = "toolkit")]

mod client;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

/// Fields that are words for a person.
const WORDING: [&str; 2] = ["message", "notes"];
/// Fields that depend on the certificate that a source builds to.
const OF_THE_BUILD: [&str; 2] = ["certificate", "inferences"];

fn releases() -> Vec<PathBuf> {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/releases");
    let entries = fs::read_dir(top).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    folders
}

fn copy_of(folder: &Path) -> TempDir {
    let copy = TempDir::new().unwrap();
    for entry in WalkDir::new(folder).min_depth(1).into_iter().map(Result::unwrap) {
        let target = copy.path().join(entry.path().strip_prefix(folder).unwrap());
        if entry.file_type().is_dir() {
            fs::create_dir(target).unwrap();
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
    copy
}

fn run(line: &str, folder: &Path) -> Output {
    let mut words = line.split(' ');
    let program = match words.next() {
        Some("silk") => env!("CARGO_BIN_EXE_silk"),
        _ => env!("CARGO_BIN_EXE_silk-verify"),
    };
    Command::new(program).args(words).current_dir(folder).output().unwrap()
}

/// The first field of the released value that today's lacks, or has with another value.
fn broken_field(released: &Value, today: &Value) -> Option<String> {
    let Value::Object(fields) = released else {
        return (released != today).then(|| format!(" was {released} and is {today}"));
    };
    let extension = released["file"].as_str().and_then(|file| Path::new(file).extension());
    let is_source = extension.is_some_and(|extension| extension != "bin");
    fields.iter().find_map(|(name, old)| {
        let may_change =
            WORDING.contains(&&name[..]) || (is_source && OF_THE_BUILD.contains(&&name[..]));
        let fault = match today.get(name) {
            None => Some(" is missing".to_owned()),
            Some(new) if may_change && same_type(old, new) => None,
            Some(new) if name == "declarations" => broken_field(&sorted(old), &sorted(new)),
            Some(new) => broken_field(old, new),
        };
        fault.map(|fault| format!(".{name}{fault}"))
    })
}

/// Declarations come in the order in which the proof needs them.
fn sorted(list: &Value) -> Value {
    let mut list = list.clone();
    list.as_array_mut().into_iter().for_each(|items| items.sort_by_key(Value::to_string));
    list
}

fn same_type(a: &Value, b: &Value) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

#[test]
fn released_commands_give_their_statuses_and_fields() {
    let mut faults = Vec::new();
    for release in releases() {
        let folder = copy_of(&release);
        for line in fs::read_to_string(release.join("commands.jsonl")).unwrap().lines() {
            let recorded: Value = serde_json::from_str(line).unwrap();
            let command = recorded["command"].as_str().unwrap();
            let output = run(command, folder.path());
            if recorded["status"] != output.status.code().unwrap() {
                faults.push(format!("{command}: {}, was {}", output.status, recorded["status"]));
            }
            let released = recorded["objects"].as_array().unwrap();
            if released.is_empty() {
                continue;
            }
            let text = String::from_utf8(output.stdout).unwrap();
            assert_eq!(text.lines().count(), released.len(), "{command}: {text}");
            for (old, new) in released.iter().zip(text.lines()) {
                let fault = broken_field(old, &serde_json::from_str(new).unwrap());
                faults.extend(fault.map(|fault| format!("{command}: {}: {fault}", old["file"])));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn released_flags_are_in_the_help() {
    for release in releases() {
        for line in fs::read_to_string(release.join("flags.tsv")).unwrap().lines() {
            let (command, flags) = line.split_once('\t').unwrap();
            let help = run(&format!("{command} --help"), &release);
            let help = String::from_utf8(help.stdout).unwrap();
            for flag in flags.split(' ') {
                let is_listed = help.split([' ', ',', '\n']).any(|word| word == flag);
                assert!(is_listed, "`{command}` has lost {flag}");
            }
        }
    }
}

#[test]
fn a_lost_or_changed_field_is_noticed() {
    let broken =
        |old: &str, new: &str| broken_field(&old.parse().unwrap(), &new.parse().unwrap()).is_some();
    assert!(broken(r#"{"name": null}"#, "{}"));
    assert!(broken(r#"{"error": {"place": {"line": 1}}}"#, r#"{"error": {"place": {"line": 2}}}"#));
    assert!(broken(r#"{"message": "a"}"#, r#"{"message": null}"#));
    let stored = r#"{"file": "a.bin", "certificate": "1"}"#;
    assert!(broken(stored, &stored.replace('1', "2")));
    let source = stored.replace(".bin", ".silk");
    assert!(!broken(&source, &source.replace('1', "2")));
    assert!(!broken(r#"{"message": "a"}"#, r#"{"message": "b", "new": 1}"#));
}
