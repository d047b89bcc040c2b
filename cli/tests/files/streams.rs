//! Outputs that are no plain file.

use crate::{Desk, WRITERS};

#[test]
fn every_name_of_standard_output_appends_the_output_and_nothing_else() {
    let desk = Desk::new();
    let (address, _) = desk.archive();
    desk.expect(0, "ln -s /dev/stdout link");
    let mut names = vec!["-", "/dev/stdout", "/dev/fd/1", "link"];
    names.extend(cfg!(target_os = "linux").then_some("/proc/self/fd/1"));
    for (command, input) in WRITERS.into_iter().chain([("archive get", &address[..])]) {
        let (report, _) = desk.expect(0, &format!("silk {command} {input} -o file"));
        for name in &names {
            let line = format!("echo old > log; silk {command} {input} -o {name} >> log");
            let (_, err) = desk.expect(0, &line);
            assert!(desk.read("log") == [b"old\n", &desk.read("file")[..]].concat(), "{line}");
            assert_eq!(err.contains("  certificate  "), report.contains("  certificate  "));
        }
    }
}

#[test]
fn standard_output_pipes_into_the_verifier() {
    let desk = Desk::new();
    let (_, err) = desk.expect(0, "silk build proof.silk --json -o /dev/stdout | silk-verify -");
    assert!(err.contains(r#""verdict":"verified""#));
    desk.expect(0, "silk unroll proof.silk --at 3 -o /dev/stdout | silk-verify -");
    desk.expect(0, "silk init /dev/stdout | silk check -");
}

#[test]
fn a_dash_is_never_a_folder() {
    let desk = Desk::new();
    let page = desk.expect(0, "silk man");
    assert_eq!(desk.expect(0, "silk man -"), page);
    assert_eq!(desk.expect(0, "silk man /dev/stdout"), page);
    assert!(!desk.path("-").exists());
    desk.expect(0, "mkdir ./- && silk init - | cmp - proof.silk && rmdir ./-");
}

#[test]
fn another_descriptor_is_appended_to() {
    let desk = Desk::new();
    for redirection in ["/dev/fd/3 3>> log", "/dev/stderr 2>> log"] {
        desk.expect(0, &format!("echo old > log; silk build proof.silk -o {redirection}"));
        assert_eq!(desk.read("log"), [b"old\n", &desk.read("proof.bin")[..]].concat());
    }
    desk.refuses("silk build proof.silk -o /dev/fd/3 3< log", "/dev/fd/3");
}

#[test]
fn a_named_pipe_gets_the_bytes_and_stays_a_pipe() {
    let desk = Desk::new();
    desk.expect(0, "mkfifo pipe");
    for command in ["build", "unroll --at 2"] {
        let line = format!("silk {command} proof.silk -o pipe & silk-verify pipe && wait $!");
        desk.expect(0, &format!("{line} && test -p pipe"));
    }
}

#[test]
fn a_device_takes_the_output_and_not_the_report() {
    let (out, err) = Desk::new().expect(0, "silk build proof.silk -o /dev/null");
    assert!(out.starts_with("proof.silk: verified") && err.is_empty());
}
