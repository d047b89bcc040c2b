//! The two programs, as a script sees them.
#![cfg(feature = "toolkit")]

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn objects(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// A folder with the starter proof, as `proof.silk` and `proof.bin`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Folder(TempDir::new().unwrap());
        folder.expect(0, "silk init");
        folder.expect(0, "silk build proof.silk -o proof.bin");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn copy_in(&self, from: &str, name: &str) {
        fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(from), self.path(name))
            .unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command = Command::new(match words.next() {
            Some("silk") => env!("CARGO_BIN_EXE_silk"),
            _ => env!("CARGO_BIN_EXE_silk-verify"),
        });
        command.args(words).current_dir(self.0.path());
        command
    }

    fn feed(&self, status: i32, line: &str, input: &[u8]) -> Run {
        let mut command = self.command(line);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        let run = Run { status: output.status.code().unwrap(), out, err };
        assert_eq!(run.status, status, "{line}\n{}{}", run.out, run.err);
        run
    }

    fn expect(&self, status: i32, line: &str) -> Run {
        self.feed(status, line, b"")
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

const THEOREM: &str = "P(a), forall x. P(x) -> P(f(x)) |- P(iter(n, a))";

#[test]
fn a_success_prints_the_theorem_its_definitions_and_both_hashes() {
    let folder = Folder::new();
    let object = folder.expect(0, "silk-verify --json --paper proof.bin").objects().remove(0);
    for (field, value) in [
        ("file", json!("proof.bin")),
        ("verdict", json!("verified")),
        ("version", json!(1)),
        ("kind", json!("silk")),
        ("theorem", json!(THEOREM)),
        ("parameters", json!(["n"])),
        ("extensions", json!([])),
        ("error", json!(null)),
        ("errors", json!([])),
    ] {
        assert_eq!(object[field], value, "{field}");
    }
    let text = folder.expect(0, "silk-verify proof.bin").out;
    let hashes = ["statement", "certificate"].map(|field| object[field].as_str().unwrap());
    for part in [THEOREM, "iter(n + 1, x) := f(iter(n, x))", hashes[0], hashes[1]] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert_eq!(
        folder.expect(0, "silk check --json proof.silk").objects()[0]["certificate"],
        hashes[1]
    );
}

#[test]
fn the_starter_proves_the_statement_of_the_first_vector() {
    let folder = Folder::new();
    folder.copy_in("spec/vectors/v1/iterate.bin", "vector.bin");
    let pinned = folder.expect(0, "silk statement proof.silk --json").objects().remove(0);
    let hash = pinned["statement"].as_str().unwrap();
    folder.expect(0, &format!("silk-verify vector.bin --expect {}", hash.to_uppercase()));
    let other =
        folder.expect(1, &format!("silk-verify vector.bin --json --expect {}", "0".repeat(64)));
    assert_eq!(other.objects()[0]["verdict"], "rejected");
    assert_eq!(other.objects()[0]["statement"], hash);
}

#[test]
fn paper_rejects_an_extension_by_name() {
    let folder = Folder::new();
    folder.copy_in("examples/accumulator.silk", "two.silk");
    folder.expect(0, "silk check two.silk");
    assert!(folder.expect(1, "silk check two.silk --paper").err.contains("further-parameters"));
}

#[test]
fn each_kind_of_damage_is_named() {
    let folder = Folder::new();
    let whole = fs::read(folder.path("proof.bin")).unwrap();
    let mut changed = whole.clone();
    changed[40] ^= 1;
    for (bytes, words) in [
        (&b""[..], "empty"),
        (&whole[..whole.len() - 1], "cut short"),
        (&changed, "changed"),
        (&[&whole[..], b"\n"].concat(), "trailing"),
    ] {
        fs::write(folder.path("bad.bin"), bytes).unwrap();
        for program in ["silk-verify", "silk check"] {
            let run = folder.expect(1, &format!("{program} bad.bin"));
            assert!(run.err.contains(words), "{program} said {}", run.err);
        }
    }
    let foreign = b"\x00\x01 no proof at all";
    assert!(folder.feed(1, "silk-verify -", foreign).err.contains("not a silk certificate"));
    assert!(folder.feed(1, "silk check -", foreign).err.contains("neither a certificate nor"));
}

#[test]
fn the_status_is_the_first_of_3_1_2_0() {
    let folder = Folder::new();
    folder.copy_in("spec/vectors/v1/decline_ackermann.bin", "long.bin");
    let verify = |status, files| {
        folder.expect(status, &format!("silk-verify --max-work 10K --json {files}"))
    };
    verify(2, "proof.bin long.bin");
    verify(1, "long.bin proof.silk proof.bin");
    let all = verify(3, "long.bin missing.bin proof.silk proof.bin").objects();
    assert_eq!(all.iter().map(|object| &object["status"]).collect::<Vec<_>>(), [2, 3, 1, 0]);
}

#[test]
fn wrong_usage_is_3_and_help_is_0() {
    let folder = Folder::new();
    for line in [
        "silk",
        "silk-verify",
        "silk-verify --frobnicate proof.bin",
        "silk-verify --expect abc proof.bin",
        "silk-verify --max-work lots proof.bin",
        "silk unroll proof.silk -o out.bin",
        "silk unroll proof.silk --at 1,2 -o out.bin",
        "silk unroll proof.silk --at=-1 -o out.bin",
        "silk build proof.silk -o no/such/folder.bin",
        "silk build proof.silk -o proof.silk",
        "silk export proof.silk --to coq --fragment",
        "silk init",
    ] {
        assert!(!folder.expect(3, line).err.is_empty(), "{line}");
    }
    assert_eq!(folder.names(), ["proof.bin", "proof.silk"]);
    folder.expect(0, "silk check proof.silk");
    for line in ["silk --help", "silk unroll --help", "silk-verify --version"] {
        assert!(folder.expect(0, line).out.contains("silk"));
    }
}

#[test]
fn a_folder_is_reported_in_order_of_name() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("many/sub")).unwrap();
    folder.expect(3, "silk-verify many");
    let mut names: Vec<String> = (10..60).map(|number| format!("many/{number}.bin")).collect();
    names.push("many/sub/no-extension".to_owned());
    for name in names.iter().rev() {
        fs::copy(folder.path("proof.bin"), folder.path(name)).unwrap();
    }
    fs::write(folder.path("many/notes.txt"), "not a proof").unwrap();
    let objects = folder.expect(0, "silk-verify many --json --jobs 4").objects();
    let files = objects.iter().map(|object| Path::new(object["file"].as_str().unwrap()));
    assert!(files.eq(names.iter().map(Path::new)));
    assert_eq!(folder.expect(0, "silk-verify many --quiet").out, "");
}

#[test]
fn standard_input_and_output_carry_proofs() {
    let folder = Folder::new();
    let [text, certificate] =
        ["proof.silk", "proof.bin"].map(|name| fs::read(folder.path(name)).unwrap());
    assert!(folder.feed(0, "silk check -", &text).out.contains(THEOREM));
    assert!(folder.feed(0, "silk-verify -", &certificate).out.contains(THEOREM));
    assert_eq!(folder.command("silk build proof.silk -o -").output().unwrap().stdout, certificate);
    let instance = folder.command("silk unroll proof.bin --at 2 -o -").output().unwrap().stdout;
    assert!(folder.feed(0, "silk-verify -", &instance).out.contains("|- P(f(f(a)))"));
}

#[test]
fn a_closed_pipe_changes_no_status() {
    let folder = Folder::new();
    for (status, line) in [
        (0, "silk-verify proof.bin proof.bin"),
        (1, "silk-verify proof.silk"),
        (0, "silk dump proof.bin"),
        (0, "silk unroll proof.bin --at 9 -o -"),
        (0, "silk completions bash"),
        (0, "silk --help"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = folder
            .command(line)
            .stderr(writer.try_clone().unwrap())
            .stdout(writer)
            .status()
            .unwrap();
        assert_eq!(ended.code(), Some(status), "{line}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_and_no_other_file() {
    let folder = Folder::new();
    let before = fs::read(folder.path("proof.bin")).unwrap();
    folder.copy_in("tests/cases/invalid/step_skips_one.silk", "wrong.silk");
    folder.expect(1, "silk build wrong.silk -o proof.bin");
    for at in ["1000000000", "99999999999999999999999"] {
        assert!(
            folder
                .expect(2, &format!("silk unroll proof.silk --at {at} -o proof.bin"))
                .err
                .contains("too large")
        );
    }
    assert_eq!(fs::read(folder.path("proof.bin")).unwrap(), before);
    assert_eq!(folder.names(), ["proof.bin", "proof.silk", "wrong.silk"]);
}

#[test]
fn an_error_in_a_text_has_its_place() {
    let folder = Folder::new();
    folder.copy_in("tests/cases/invalid/forall_right_on_a_term.silk", "wrong.silk");
    assert!(folder.expect(1, "silk check wrong.silk").err.contains("by allR(1)"));
    let object = folder.expect(1, "silk check wrong.silk --json").objects().remove(0);
    assert_eq!(object["error"]["place"]["line"], 7);
}

#[test]
fn all_errors_are_reported_and_a_rejection_sets_the_status() {
    let folder = Folder::new();
    let text = "pred Q(nat)\nlemma a : |- Q(99999999999999999999) by ax\nlemma b : |- Q(0) by ax";
    fs::write(folder.path("two.silk"), text).unwrap();
    let err = folder.expect(1, "silk build two.silk -o two.bin").err;
    assert!(err.contains("two.silk:2:") && err.contains("two.silk:3:"), "{err}");
    assert!(!folder.path("two.bin").exists());
    let object = folder.expect(1, "silk check two.silk --json").objects().remove(0);
    assert_eq!(object["error"], object["errors"][0]);
    let errors = object["errors"].as_array().unwrap().iter();
    let found = Vec::from_iter(errors.map(|e| json!([e["place"]["line"], e["status"]])));
    assert_eq!(found, [json!([2, 2]), json!([3, 1])]);
}

#[cfg(unix)]
#[test]
fn a_path_puts_no_control_character_on_the_terminal() {
    let folder = Folder::new();
    let name = "a\u{1b}[2J\u{9b}\u{202e}.bin";
    fs::copy(folder.path("proof.bin"), folder.path(name)).unwrap();
    for (status, line) in [
        (0, format!("silk-verify {name}")),
        (0, format!("silk-verify --json {name}")),
        (3, format!("silk check x{name}")),
    ] {
        let run = folder.expect(status, &line);
        assert!(!(run.out + &run.err).contains(['\u{1b}', '\u{9b}', '\u{202e}']));
    }
    assert_eq!(folder.expect(0, &format!("silk-verify --json {name}")).objects()[0]["file"], name);
}

#[test]
fn translations_and_pages_reach_their_files() {
    let folder = Folder::new();
    folder.expect(0, "silk show proof.bin --as normal -o normal.bin");
    folder.expect(0, "silk export normal.bin --to silk -o again.silk");
    assert!(folder.expect(0, "silk check again.silk").out.contains(THEOREM));
    folder.expect(0, "silk export proof.silk --to sc-tptp --at 2 -o two.p");
    folder.expect(0, "silk check two.p");
    folder.expect(0, "silk view proof.silk --no-open -o page.html");
    assert!(fs::read_to_string(folder.path("page.html")).unwrap().contains("iterate"));
}

#[test]
fn completions_and_manual_pages_cover_both_programs() {
    let folder = Folder::new();
    let script = folder.expect(0, "silk completions bash").out;
    assert!(script.contains("unroll") && script.contains("silk-verify"));
    folder.expect(0, "silk man man1");
    for page in ["silk.1", "silk-unroll.1", "silk-verify.1"] {
        assert!(fs::read_to_string(folder.path("man1").join(page)).unwrap().contains(".TH"));
    }
}

#[test]
fn version_2_is_reported_and_archived_beside_version_1() {
    let folder = Folder::new();
    for (name, extension) in [("symmetry", "equality"), ("open_link", "open-link")] {
        folder.copy_in(&format!("spec/vectors/v2/{name}.bin"), name);
        for program in ["silk check", "silk-verify"] {
            let report = &folder.expect(0, &format!("{program} {name} --json")).objects()[0];
            assert_eq!(report["version"], 2);
            assert!(report["extensions"].as_array().unwrap().contains(&json!(extension)));
            assert!(folder.expect(1, &format!("{program} {name} --paper")).err.contains(extension));
        }
    }
    folder.copy_in("spec/vectors/v2/same_statement_ordinary.bin", "ordinary");
    folder.expect(0, "silk archive add --dir store symmetry open_link ordinary proof.bin");
    assert!(folder.expect(0, "silk archive verify --dir store").out.contains("4 verified"));
    let list = folder.expect(0, "silk archive list --dir store").out;
    let marked: Vec<_> = list.lines().filter(|line| line.ends_with("  [use equality]")).collect();
    assert_eq!(marked.len(), 1, "{list}");
    folder.expect(0, &format!("silk archive get --dir store {} -o again", &marked[0][..64]));
    assert_eq!(fs::read(folder.path("again")).unwrap(), fs::read(folder.path("symmetry")).unwrap());
}

#[test]
fn an_instance_that_keeps_open_links_says_so() {
    let folder = Folder::new();
    folder.copy_in("spec/vectors/v2/open_link_at_eigenvariable.bin", "open");
    assert!(folder.expect(0, "silk unroll open -o out").out.contains("keeps 1 open link\n"));
    assert!(folder.expect(0, "silk show open --at 0").err.contains("keeps open links"));
    for (subject, open_links) in [("open", 1), ("proof.bin --at 2", 0)] {
        let report =
            &folder.expect(0, &format!("silk unroll {subject} -o out --json")).objects()[0];
        let verdict = &folder.expect(0, "silk-verify out --json").objects()[0];
        assert_eq!(report["open_links"], open_links);
        for field in ["certificate", "kind", "version"] {
            assert_eq!(report[field], verdict[field]);
        }
    }
    assert_eq!(folder.expect(3, "silk unroll proof.bin -o out --json").objects()[0]["status"], 3);
}

#[test]
fn a_proof_is_taken_apart() {
    let folder = Folder::new();
    folder.copy_in("examples/schematic_variable.silk", "jump.silk");
    let report = &folder.expect(0, "silk eliminate jump.silk --at 3 -o out --json").objects()[0];
    assert_eq!((&report["before"]["cuts"], &report["after"]["cuts"]), (&json!(3), &json!(0)));
    folder
        .expect(0, &format!("silk-verify out --expect {}", report["statement"].as_str().unwrap()));

    assert!(
        folder.expect(0, "silk herbrand proof.silk --at 2").out.contains("x := f(a)\n2 instances")
    );
    let report = &folder.expect(0, "silk herbrand proof.silk --at 2 --json").objects()[0];
    assert_eq!(report["expansion"]["trees"][1]["children"][1]["term"], "f(a)");
    folder.expect(0, "silk herbrand proof.bin -o out");
    let system = &folder.expect(0, "silk-verify out --json").objects()[0];
    assert_eq!(system["parameters"], json!(["n"]));
    assert!(!system["theorem"].as_str().unwrap().contains("forall"));

    let report = &folder.expect(0, "silk ceres jump.silk --at 2 --refute out --json").objects()[0];
    assert_eq!(report["clauses"][2], "P(X1) |- P(f(X1))");
    assert_eq!(
        folder.expect(0, "silk-verify out --json").objects()[0]["certificate"],
        report["refutation"]
    );

    let before = folder.names();
    assert!(
        folder.expect(2, "silk herbrand jump.silk -o new").err.contains("the cut on forall x.")
    );
    folder.expect(2, "silk eliminate jump.silk --at 99 --max-inferences 200 -o new");
    assert_eq!(
        folder.expect(3, "silk eliminate jump.silk -o new --json").objects()[0]["status"],
        3
    );
    assert_eq!(folder.names(), before);
}

/// Checks the sequent with both programs, and returns how they show it. That must state the same.
fn shown_theorem(sequent: &str) -> String {
    let folder = Folder(TempDir::new().unwrap());
    let state = |sequent: &str| {
        let symbols = "pred Divides(ind, ind) pred Prime(ind) pred `|`(ind) const a, b : ind";
        let source = format!("{symbols}\nlemma long : {sequent} by auto");
        fs::write(folder.path("long.silk"), source).unwrap();
        folder.expect(0, "silk build long.silk -o long.bin --json").objects().remove(0)
    };
    let stated = state(sequent);
    assert!(!stated["theorem"].as_str().unwrap().contains('\n'));
    let out = folder.expect(0, "silk-verify long.bin").out;
    assert_eq!(out, folder.expect(0, "silk check long.bin").out);
    let shown = out.split_once("long :").unwrap().1.split_once("\n  where").unwrap().0;
    assert!(shown.lines().all(|line| line.chars().count() <= 80), "{shown}");
    assert_eq!(state(shown)["statement"], stated["statement"]);
    shown.to_owned()
}

#[test]
fn a_long_theorem_breaks_between_formulas_and_then_at_the_loosest_connective() {
    assert_eq!(shown_theorem("Prime(a) |- Prime(a)"), " Prime(a) |- Prime(a)");
    let sequent = "
       Prime(a),
       forall x. forall y.
         Prime(x) & Divides(x, y) & `|`(y)
           -> Divides(y, x) | Divides(x, a) | Divides(y, b)
    |- Prime(a),
       Prime(b)";
    assert_eq!(shown_theorem(sequent), sequent);
    let wide = ["~(Prime(a) & Divides(a, b))"; 6].join(" | ");
    for sequent in [format!("|- true | ~({wide})"), format!("false & ({wide}) |-")] {
        assert!(shown_theorem(&sequent).lines().count() > 6);
    }
}
