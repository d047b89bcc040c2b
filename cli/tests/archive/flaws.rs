//! Archives with something wrong in them, and names that are out to mislead.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;

use crate::samples::Sample;
use crate::{Desk, sample};

#[test]
fn damage_is_named_never_handed_over_and_repaired_by_a_good_copy() {
    let desk = Desk::new();
    let samples = desk.inputs(2);
    let Sample { address, bytes } = &samples[0];
    let kept = samples[0].path_in(&desk.store());
    desk.expect(0, "silk archive add in");
    let mut changed = bytes.clone();
    changed[40] ^= 1;
    let table = [
        (changed, "changed or damaged"),
        (bytes[..100].to_vec(), "cut short"),
        ([&bytes[..], b"\n"].concat(), "trailing bytes"),
        (vec![], "empty"),
        (vec![0; bytes.len()], "not a silk certificate"),
    ];
    for (content, words) in table {
        fs::write(&kept, content).unwrap();
        let run = desk.expect(1, "silk archive verify");
        run.says(&format!("{address}: damaged\n")).says(words).says("1 verified, 1 damaged\n");
        assert_eq!(desk.expect(1, "silk archive list").says(address).out.lines().count(), 1);
        desk.expect(1, &format!("silk archive get {address} -o out")).says("is damaged");
        assert_eq!(desk.expect(1, &format!("silk archive get {address} -o -")).out, "");
        assert!(!desk.path("out").exists());

        desk.expect(0, "silk archive add in/0").says("archive      repaired");
        assert_eq!(&fs::read(&kept).unwrap(), bytes);
    }
    desk.expect(0, "silk archive verify");
}

#[test]
fn verify_says_what_is_wrong_with_each_file() {
    let desk = Desk::new();
    let [good, lost, usurped] = [0, 1, 2].map(Sample::numbered);
    let [wrong, newer] = ["reject_surplus", "decline_newer_format"].map(sample);
    let place = |sample: &Sample| format!("store/{}/{}", &sample.address[..2], sample.address);
    let zeros = format!("store/00/{}", "0".repeat(64));
    let mut table = [
        (place(&good), &good.bytes[..], "-"),
        (place(&wrong), &wrong.bytes, "rejected"),
        (place(&newer), &newer.bytes, "declined"),
        (place(&usurped), &lost.bytes, "misnamed"),
        (zeros, &newer.bytes, "misnamed"),
        (place(&lost) + ".cert", &lost.bytes, "misnamed"),
        (format!("store/{}", lost.address), &lost.bytes, "misnamed"),
        (format!("store/ff/{}", lost.address), &lost.bytes, "misnamed"),
        (place(&good) + ".part", &good.bytes[..50], "stray"),
        ("store/README".to_owned(), b"proofs", "stray"),
    ];
    table.sort();
    table.iter().for_each(|(path, bytes, _)| desk.write(path, bytes));
    ["store/.git/HEAD", "store/00/.DS_Store"].iter().for_each(|name| desk.write(name, "hidden"));

    let run = desk.expect(1, "silk archive verify --json");
    let mut found: Vec<_> = run.column("file").into_iter().zip(run.column("flaw")).collect();
    found.sort();
    assert_eq!(found, table.map(|(path, _, flaw)| (path, flaw.to_owned())));
    let summary = "store: 1 verified, 5 misnamed, 2 stray, 1 rejected, 1 declined\n";
    let run = desk.expect(1, "silk archive verify --jobs 4");
    run.says(summary).says(&format!("belongs at {}", place(&lost)));
    assert_eq!(desk.expect(1, "silk archive verify --jobs 1").out, run.out);

    desk.expect(2, &format!("silk archive verify {}", newer.address));
    desk.expect(1, &format!("silk archive get {} -o out", usurped.address)).says(&lost.address);
    assert_eq!(desk.expect(1, "silk archive list --json").column("certificate"), [good.address]);
}

#[test]
fn a_repair_keeps_another_certificate_that_lay_in_its_place() {
    let desk = Desk::new();
    let (kept, other) = (desk.inputs(1)[0].path_in(&desk.store()), Sample::numbered(7));
    desk.write(&kept, &other.bytes);
    desk.expect(0, "silk archive add in/0").says("repaired");
    desk.expect(1, "silk archive verify").says("1 verified, 1 misnamed");
    desk.expect(0, "silk archive add store/*/*.misnamed && rm store/*/*.misnamed");
    desk.expect(0, "silk archive verify").says("2 verified");
    assert_eq!(fs::read(other.path_in(&desk.store())).unwrap(), other.bytes);
}

#[test]
fn what_is_no_plain_file_is_stray_and_is_never_opened() {
    let desk = Desk::new();
    let samples = desk.inputs(2);
    let [pipe, folder] = [0, 1].map(|number| samples[number].path_in(&desk.store()));
    fs::create_dir_all(pipe.parent().unwrap()).unwrap();
    desk.expect(0, &format!("mkfifo '{}' && mkdir store/old", pipe.display()));
    desk.write(folder.join("precious"), "mine");
    desk.expect(1, "silk archive verify").says("0 verified, 3 stray");
    assert_eq!(desk.expect(0, "silk archive list").out, "");
    desk.expect(1, &format!("silk archive get {} -o out", samples[0].address)).says("plain file");

    desk.expect(0, "silk archive add in/0").says("repaired");
    desk.expect(3, "silk archive add in/1").says("in/1: not added");
    assert!(folder.join("precious").exists());
}

#[test]
fn a_link_in_an_archive_leads_no_write_outside() {
    let kept = Sample::numbered(0).path_in("store".as_ref());
    let table = [
        (kept.parent().unwrap(), "outside", 3),
        ("store/.incoming".as_ref(), "outside", 3),
        (&kept, "outside/file", 0),
        (&kept, "outside/absent", 0),
    ];
    for (link, target, status) in table {
        let desk = Desk::new();
        desk.inputs(1);
        desk.write("outside/file", "mine");
        fs::create_dir_all(desk.path(link).parent().unwrap()).unwrap();
        symlink(desk.path(target), desk.path(link)).unwrap();
        desk.expect(status, "silk archive add in/0");
        assert_eq!(desk.files("outside"), [desk.path("outside/file")]);
        assert_eq!(fs::read(desk.path("outside/file")).unwrap(), b"mine");
    }
}

/// [`Desk::shell`] checks all that is printed.
#[test]
fn names_choose_no_path_and_print_no_control_character() {
    let desk = Desk::new();
    let (climber, escaper) = (Sample::new("../../x", 0), Sample::new("\u{1b}[2J", 0));
    desk.write("in/\u{1b}]0;a\u{7}", &climber.bytes);
    desk.write("in/\u{202e}b", &escaper.bytes);
    desk.write("in/c.silk", "import \"\u{1b}[2J\u{9b}\"\n");
    for flag in ["", "--json"] {
        assert_ne!(desk.shell(&format!("silk archive add {flag} in")).status, Some(0));
    }
    assert_eq!(desk.files("").len(), 4);
    assert_eq!(desk.files("store"), [climber.path_in(&desk.store())]);

    escaper.copy_into(&desk.store());
    desk.write("store/\u{1b}[31m\r", &climber.bytes);
    desk.write("store/00/\u{9b}\u{202e}\n", "?");
    if cfg!(target_os = "linux") {
        desk.write(OsStr::from_bytes(b"store/\x9b\xff"), "?");
    }
    for command in ["list", "list --json", "verify", "verify --json"] {
        desk.expect(1, &format!("silk archive {command}")).says("[31m");
    }
    desk.expect(1, "silk archive list").says("`../../x`(a)");
    desk.expect(1, &format!("silk dump {}", escaper.path_in(&desk.store()).display()));
    desk.expect(3, "silk archive --dir \"$(printf '\\033[2J')\" get 12 -o out");
}
