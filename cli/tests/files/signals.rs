//! A signal leaves the old file or the new one, and nothing else.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::{fs, thread};

use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGTERM};
use nix::unistd::Pid;

use crate::Desk;

fn send(signal: Signal, child: &Child) {
    nix::sys::signal::kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_in_the_middle_of_a_write_leaves_nothing() {
    let desk = Desk::new();
    desk.write("out/instance", "old");
    let (before, folder) = (desk.contents(), desk.path("out").canonicalize().unwrap());
    let is_writing = |child: &Child| {
        let open = fs::read_dir(format!("/proc/{}/fd", child.id())).into_iter().flatten().flatten();
        let mut targets = open.filter_map(|link| fs::read_link(link.path()).ok());
        targets.any(|target| target.starts_with(&folder) && !target.ends_with("instance"))
    };
    for signal in [SIGINT, SIGTERM, SIGHUP, Signal::SIGKILL] {
        let line = "exec silk unroll proof.silk --at 1000000 -o out/instance";
        let mut child = desk.shell(line).spawn().unwrap();
        while !is_writing(&child) {
            assert_eq!(child.try_wait().unwrap(), None);
            thread::yield_now();
        }
        send(signal, &child);
        // The tests may have been started with the first one ignored.
        send(SIGTERM, &child);
        assert!(child.wait().unwrap().signal().is_some());
        assert!(desk.contents() == before, "{signal}");
    }
}

/// Starts adding many proofs and then standard input, so that it can't end by itself.
fn start_adding(desk: &Desk, preamble: &str) -> Child {
    for number in 0..40 {
        let proof = format!("pred P{number}\nlemma l : P{number} |- P{number} by auto\n");
        desk.write(&format!("many/{number}.silk"), proof);
    }
    let mut command = desk.shell(&format!("{preamble}; exec silk archive add --jobs 4 many -"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    child
}

#[test]
fn a_signal_leaves_no_unfinished_file_in_an_archive() {
    let desk = Desk::new();
    for signal in [SIGINT, SIGTERM, SIGHUP].repeat(4) {
        let mut child = start_adding(&desk, "rm -rf store");
        let _still_open = child.stdin.take();
        send(signal, &child);
        send(SIGTERM, &child);
        assert!(child.wait().unwrap().signal().is_some());
        assert_eq!(fs::read_dir(desk.path("store/.incoming")).unwrap().count(), 0);
        desk.expect(0, "silk archive verify");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let desk = Desk::new();
    let mut child = start_adding(&desk, "trap '' HUP");
    send(SIGHUP, &child);
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), &desk.read("proof.bin")).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert!(desk.expect(0, "silk archive verify").0.contains("41 verified"));
}
