//! What no output replaces, and what stays of a file that one does.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::{Desk, WRITERS};

#[test]
fn no_command_replaces_its_input_by_any_name() {
    let desk = Desk::new();
    for (command, input) in WRITERS {
        desk.expect(0, &format!("ln -f {input} hard && ln -sf {input} soft"));
        for output in [input, "hard", "soft", &format!("tmp/../{input}")] {
            desk.refuses(&format!("silk {command} {input} -o {output}"), "input");
        }
        desk.refuses(&format!("silk {command} soft -o {input}"), "is the input soft");
        desk.refuses(&format!("silk {command} - -o hard < {input}"), "on standard input");
        desk.refuses(&format!("silk {command} /dev/stdin -o {input} < {input}"), "input");
        desk.refuses(&format!("silk {command} {input} -o - >> {input}"), "standard output is");
        desk.refuses(&format!("silk {command} {input} -o /dev/fd/3 3>> {input}"), "input");
        desk.expect(0, "rm hard");
    }
}

#[test]
fn no_command_replaces_an_import_at_any_depth() {
    let desk = Desk::new();
    desk.write("lib/deep.silk", "import \"../proof.bin\"\n");
    desk.write("lib/near.silk", "import \"deep.silk\"\n");
    desk.write(
        "main.silk",
        "import \"lib/near.silk\"\nlemma l(n) : P(iter(n, a)) |- P(iter(n, a)) by auto\n",
    );
    desk.expect(0, "silk check main.silk && ln lib/deep.silk hard");
    for (command, _) in WRITERS.iter().filter(|(_, input)| *input == "proof.silk") {
        for output in ["lib/near.silk", "lib/deep.silk", "proof.bin", "hard"] {
            desk.refuses(&format!("silk {command} main.silk -o {output}"), "input");
        }
    }
    desk.refuses("silk build - -o lib/deep.silk < main.silk", "input");
}

#[test]
fn no_command_writes_into_an_archive() {
    let desk = Desk::new();
    let (address, entry) = desk.archive();
    desk.expect(0, &format!("cp -R store other && ln -s {entry} soft && ln {entry} hard"));
    let elsewhere = entry.replace("store", "other");
    for output in [&entry, &elsewhere, "soft", "store/new.bin", &format!("{entry}.bin")] {
        desk.refuses(&format!("silk archive get {address} -o {output}"), "lies in an archive");
        desk.refuses(&format!("silk unroll proof.silk --at 1 -o {output}"), "lies in an archive");
    }
    desk.refuses(&format!("silk archive get {address} -o hard"), "is the input");
    desk.refuses(&format!("silk archive --dir other get {address} -o other/new"), "an archive");
    desk.refuses("silk init store", "lies in an archive");
    desk.write("main.silk", format!("import {address}\nlemma l : P(a) |- P(a) by auto\n"));
    desk.refuses("silk build main.silk -o hard", "is the input");
    desk.expect(0, "silk archive verify");
}

#[test]
fn no_command_replaces_a_read_only_file() {
    let desk = Desk::new();
    let (address, _) = desk.archive();
    desk.expect(0, "mkdir man && echo mine > man/silk.1 && chmod 444 man/silk.1");
    for (command, input) in WRITERS.into_iter().chain([("archive get", &address[..])]) {
        desk.refuses(&format!("silk {command} {input} -o man/silk.1"), "is read-only");
    }
    desk.refuses("silk man man", "is read-only");
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_new_one_follows_the_umask() {
    let desk = Desk::new();
    let mode = |name| fs::metadata(desk.path(name)).unwrap().permissions().mode() & 0o777;
    desk.expect(0, "echo old > old && chmod 604 old && ln -s old link");
    desk.expect(0, "umask 027; silk build proof.silk -o link && silk build proof.silk -o new");
    assert_eq!([mode("old"), mode("new")], [0o604, 0o640]);
    assert!(desk.path("link").is_symlink() && desk.read("old") == desk.read("proof.bin"));
}

#[test]
fn a_dangling_link_is_written_through() {
    let desk = Desk::new();
    desk.expect(0, "mkdir sub && ln -s sub/second first && ln -s end sub/second");
    let lines = WRITERS.map(|(command, input)| format!("silk {command} {input} -o first"));
    for line in lines.iter().map(String::as_str).chain(["silk init first", "silk man first"]) {
        desk.expect(0, &format!("{line} && test -L first -a -L sub/second -a -e sub/end"));
        desk.expect(0, "rm -r sub/end");
    }
}

#[test]
fn a_name_that_can_be_no_file_is_an_error() {
    let desk = Desk::new();
    desk.expect(0, "ln -s loop loop && ln -s no/such/folder lost");
    for output in ["loop", "lost", "tmp", "new/", "new/.", "proof.dump/", "proof.dump/x"] {
        desk.refuses(&format!("silk build proof.silk -o {output}"), "cannot write");
    }
}
