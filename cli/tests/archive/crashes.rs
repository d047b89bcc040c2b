//! Many writers, kills and a full disk lose nothing that was reported, and leave no half file.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::thread;
use std::time::{Duration, SystemTime};

use crate::samples::Sample;
use crate::{Desk, SILK};

fn start_adding(desk: &Desk, arguments: &[&str]) -> Child {
    let mut command = desk.command(SILK);
    command.args(["archive", "add", "--json"]).args(arguments).stdout(Stdio::piped());
    command.spawn().unwrap()
}

/// The address in a whole line of `add --json`.
fn reported(line: &str) -> Option<String> {
    let object: serde_json::Value = serde_json::from_str(line).ok()?;
    Some(object["certificate"].as_str()?.to_owned())
}

/// The addresses in an archive that has no flaw.
#[track_caller]
fn verified(desk: &Desk) -> Vec<String> {
    desk.expect(0, "silk archive verify --json").column("certificate")
}

#[test]
fn many_writers_at_once_lose_nothing() {
    let desk = Desk::new();
    let samples = desk.inputs(24);
    let names: Vec<String> = (0..samples.len()).map(|number| format!("in/{number}")).collect();
    let mut names: Vec<&str> = names.iter().map(String::as_str).collect();
    // First they race to make the archive, and then to repair it.
    for round in ["add", "repair"] {
        let mut writers = Vec::new();
        for number in 0..8 {
            writers.push(start_adding(&desk, &names));
            names.rotate_left(number % 2 * 5);
        }
        for writer in writers {
            let output = writer.wait_with_output().unwrap();
            let lines = String::from_utf8(output.stdout).unwrap();
            assert!(output.status.success(), "{round}: {lines}");
            assert_eq!(lines.lines().filter_map(reported).count(), samples.len());
        }
        assert_eq!([verified(&desk).len(), desk.files("store").len()], [samples.len(); 2]);
        samples.iter().for_each(|sample| desk.write(sample.path_in(&desk.store()), "damaged"));
    }
}

#[test]
fn a_reader_never_sees_half_a_file() {
    let desk = Desk::new();
    desk.inputs(60);
    fs::create_dir(desk.store()).unwrap();
    let mut command = desk.command(SILK);
    let mut writer = command.args(["archive", "add", "--quiet", "in"]).spawn().unwrap();
    while writer.try_wait().unwrap().is_none() {
        verified(&desk);
    }
    assert_eq!(verified(&desk).len(), 60);
}

#[test]
fn a_kill_at_any_moment_loses_nothing_that_was_reported() {
    let desk = Desk::new();
    desk.inputs(200);
    let mut interrupted = 0;
    for round in 0..16 {
        let _ = fs::remove_dir_all(desk.store());
        let mut writer = start_adding(&desk, &["in"]);
        let mut lines = BufReader::new(writer.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut seen: Vec<String> = lines.by_ref().take(1 + round % 3).collect();
        thread::sleep(Duration::from_micros(137 * round as u64));
        writer.kill().unwrap();
        interrupted += usize::from(writer.wait().unwrap().code().is_none());
        seen.extend(lines);

        let (kept, promised) = (verified(&desk), seen.iter().filter_map(|line| reported(line)));
        assert!(promised.clone().count() > 0 && promised.into_iter().all(|a| kept.contains(&a)));
    }
    assert!(interrupted > 0, "every writer had finished before it was killed");
    desk.expect(0, "silk archive add --quiet in");
    assert_eq!(verified(&desk).len(), 200);
}

/// A small certificate is in the archive, and `large` is too long for `ulimit -f 4`.
fn desk_with_a_large_input() -> (Desk, Sample) {
    let (desk, large) = (Desk::new(), Sample::new("P", 10_000));
    desk.inputs(1);
    desk.write("large", &large.bytes);
    desk.expect(0, "silk archive add in/0");
    (desk, large)
}

/// A limit on the size of files makes the system kill the writer in the middle of its write.
#[test]
fn a_kill_in_the_middle_of_a_write_leaves_nothing_that_counts() {
    let (desk, large) = desk_with_a_large_input();
    let run = desk.shell("ulimit -c 0; ulimit -f 4; exec silk archive add large");
    assert_eq!((run.status, &run.out[..]), (None, ""));
    let [half] = &desk.files("store/.incoming")[..] else { panic!("no write was under way") };
    assert!((1..10_000).contains(&fs::metadata(half).unwrap().len()));
    assert_eq!(verified(&desk).len(), 1);
    desk.expect(3, &format!("silk archive get {} -o out", large.address));

    // A later writer cannot know that it was given up, until it is old.
    desk.expect(0, "silk archive add large").says("archive      added");
    desk.write("store/.incoming/mine", "not a write");
    for path in [half, &desk.path("store/.incoming/mine")] {
        let long_ago = SystemTime::now() - Duration::from_secs(2 * 24 * 60 * 60);
        File::open(path).unwrap().set_modified(long_ago).unwrap();
    }
    desk.inputs(2);
    desk.expect(0, "silk archive add in/1");
    assert_eq!(desk.files("store/.incoming"), [desk.path("store/.incoming/mine")]);
}

#[test]
fn a_write_that_fails_is_reported_and_leaves_nothing() {
    let (desk, large) = desk_with_a_large_input();
    let line = "trap '' XFSZ; ulimit -f 4; silk archive add large";
    desk.expect(3, line).says("large: not added").says("cannot write");
    assert_eq!([verified(&desk).len(), desk.files("store").len()], [1, 1]);

    // A repair that fails leaves what there was.
    desk.write(large.path_in(&desk.store()), "damaged");
    desk.expect(3, line);
    assert_eq!(fs::read(large.path_in(&desk.store())).unwrap(), b"damaged");
}

#[test]
#[ignore = "needs unshare and the right to mount a tmpfs in a new namespace"]
fn a_full_disk_loses_nothing_that_was_reported() {
    let desk = Desk::new();
    desk.inputs(40);
    desk.write(
        "fill.sh",
        "mount -t tmpfs -o size=64k none store || exit 9
         silk archive add --json in > added; echo $? > status
         cp -R store copy
         mount -o remount,size=4m none store && silk archive add --quiet in && silk archive verify",
    );
    desk.expect(0, "mkdir store && unshare --map-root-user --mount sh fill.sh").says("40 verified");
    assert_eq!(fs::read_to_string(desk.path("status")).unwrap(), "3\n");

    let run = desk.expect(0, "rmdir store && mv copy store && cat added");
    let mut promised: Vec<String> = run.out.lines().filter_map(reported).collect();
    promised.sort();
    assert!(!promised.is_empty());
    let refusals = run.out.lines().filter(|line| line.contains("No space left on device"));
    assert_eq!(refusals.count(), 40 - promised.len());
    assert_eq!((verified(&desk), desk.files("store").len()), (promised.clone(), promised.len()));
}

/// No test can cut the power, so this one watches the calls that make a write durable.
#[test]
#[ignore = "needs strace"]
fn a_certificate_is_on_the_disk_before_it_is_reported() {
    let desk = Desk::new();
    let shard = format!("/store/{}>", &desk.inputs(1)[0].address[..2]);
    let home = format!("{}>", desk.0.path().file_name().unwrap().display());
    let line = "strace -f -y -o trace -e trace=fsync,write,/^rename silk archive add in/0";
    desk.expect(0, line);
    let trace = fs::read_to_string(desk.path("trace")).unwrap();
    let mut calls = trace.lines();
    for (call, subject) in [
        ("fsync(", &home[..]),
        ("write(", "unfinished-"),
        ("fsync(", "unfinished-"),
        ("rename", "unfinished-"),
        ("fsync(", &shard),
        ("fsync(", "/store>"),
        ("write(1", "in/0"),
    ] {
        let is_made = calls.any(|line| line.contains(call) && line.contains(subject));
        assert!(is_made, "no {call} on {subject} in its turn:\n{trace}");
    }
}
