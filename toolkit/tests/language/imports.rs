//! Imports of texts and of certificates.

use std::fs;

use tempfile::TempDir;

use super::*;

const BASE: &str = "
    var x : ind   const a : ind   fun f(ind) : ind   pred P(ind)
    def g(nat) : ind { g(0) := a   g(i + 1) := f(g(i)) }
    let Start := P(a)
    axiom up : P(x) |- P(f(x))
    lemma once : Start |- P(f(a)) by link up
    lemma unused : P(g(7)) |- P(g(7)) by ax
";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    fs::write(folder.path().join("lib/base.silk"), BASE).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn check_in(folder: &TempDir, text: &str) -> Result<Document, Diagnostic> {
    let path = folder.path().join("main.silk");
    fs::write(&path, text).unwrap();
    check_file(&path)
}

#[test]
fn a_certificate_holds_what_it_uses_and_shows_the_imported_axioms() {
    let theorem = "lemma l : Start |- P(f(a)) by link once";
    let imported = verified(check_in(&folder(&[]), &format!("import \"lib/base.silk\" {theorem}")));
    let (used, _) = BASE.split_once("lemma unused").unwrap();
    assert_eq!(imported.certificate(), verified(check(&format!("{used} {theorem}"))).certificate());
    assert_eq!(imported.verified().text.sequent, "forall x. P(x) -> P(f(x)), P(a) |- P(f(a))");
}

#[test]
fn a_file_may_come_twice_or_along_two_paths_and_copies_merge() {
    let folder = folder(&[
        ("lib/left.silk", "import \"base.silk\" lemma left : Start |- P(f(a)) by link once"),
        ("right.silk", "import \"./lib/../lib/base.silk\""),
        ("copy.silk", BASE),
    ]);
    let text = "const a : ind  import \"lib/left.silk\" import \"right.silk\" import \"right.silk\" import \"copy.silk\"
        def g(nat) : ind { g(n + 1) := f(g(n))  g(0) := a }  axiom up : P(x) |- P(f(x))
        lemma l : Start |- P(f(a)) by link left";
    let document = verified(check_in(&folder, text));
    assert_eq!(document.verified().theorem.statement().left.len(), 2);
}

#[test]
fn the_theorem_is_the_last_of_the_file_itself() {
    let folder = folder(&[]);
    let document =
        verified(check_in(&folder, "pred A lemma l : A |- A by ax import \"lib/base.silk\""));
    assert_eq!(document.verified().text.sequent, "A |- A");
    assert!(refused(check_in(&folder, "import \"lib/base.silk\"")).message.contains("no theorem"));
}

#[test]
fn clashes_are_errors() {
    let folder = folder(&[]);
    for (item, words) in [
        (
            "const a : nat",
            "one file has it as a const of sort ind, and another as a const of sort nat",
        ),
        ("var a : ind", "the symbol a clashes"),
        ("def g(nat) : ind { g(0) := a }", "two files define it by different equations"),
        ("let Start := P(f(a))", "the name Start clashes"),
        ("pred Start", "the name Start clashes"),
        ("axiom once : |- Start", "a different axiom, lemma or schema"),
    ] {
        let text = format!("import \"lib/base.silk\"\n{item}");
        assert_rejected(&text, &refused(check_in(&folder, &text)), words);
    }
    let error = refused(check_in(&folder, "let Start := true import \"lib/base.silk\""));
    assert!(error.message.contains("the name Start clashes"), "{error}");
}

#[test]
fn an_import_stands_alone_and_its_errors_are_placed_in_it() {
    let folder = folder(&[
        ("needy.silk", "\nlemma l : A |- A by ax"),
        ("wrong.silk", "pred A\nlemma l : |- A by ax"),
        ("cycle.silk", "\nimport \"main.silk\""),
    ]);
    for (name, words) in
        [("needy", "A is not declared"), ("wrong", "ax needs"), ("cycle", "form a cycle")]
    {
        let text = format!("pred A axiom h : |- A import \"{name}.silk\" lemma m : |- A by ax");
        let error = refused(check_in(&folder, &text));
        assert_rejected("\nthe second line", &error, words);
        assert!(error.to_string().contains(&format!("{name}.silk:2")), "{error}");
    }
    for path in ["absent.silk", "lib"] {
        let error = refused(check_in(&folder, &format!("import \"{path}\"")));
        assert_eq!(error.status, Status::Usage);
        assert!(error.message.contains("cannot read") && error.location.is_some(), "{error}");
    }
}

#[test]
fn a_certificate_keeps_the_symbols_of_its_proofs_to_itself() {
    let folder = folder(&[]);
    let library = "var x : ind  pred P(ind)  def D(ind) : prop { D(u) := P(u) }
        lemma all : |- forall u. P(u) -> P(u) {
          1: D(x) |- D(x) by ax   2: P(x) |- P(x) by rewrite(1)
          3: |- P(x) -> P(x) by impR(2)   4: |- forall u. P(u) -> P(u) by allR(3) }";
    let mut bytes = verified(check(library)).certificate().to_vec();
    fs::write(folder.path().join("all.cert"), &bytes).unwrap();
    let text = "import \"all.cert\"  const x : nat  pred D(nat)  lemma l : D(x) |- forall u. P(u) -> P(u) by link all";
    assert_unrolls(&verified(check_in(&folder, text)));
    let error = refused(check_in(&folder, "pred P(nat) import \"all.cert\""));
    assert!(error.message.contains("the symbol P clashes"), "{error}");

    bytes.pop();
    fs::write(folder.path().join("all.cert"), &bytes).unwrap();
    assert_rejected(text, &refused(check_in(&folder, text)), "cannot import this");
}

#[test]
fn generated_certificates_can_be_linked_to() {
    let folder = folder(&[]);
    for seed in 0..40 {
        let certificate = silk_fuzz_harness::valid_certificate(seed);
        fs::write(folder.path().join("seed.cert"), &certificate).unwrap();
        let original = silk_certs::verify(&certificate[..], Default::default()).unwrap();
        let store = original.theorem.store();
        let statement = original.theorem.statement();
        // This gives the statement all three parameters that a generated proof may have.
        let mut store = store.clone();
        let parameters =
            [0, 1, 2].map(|i| store.make(silk_kernel::Head::Parameter(i), &[]).unwrap());
        let terms = statement.formulas().map(|entry| entry.1).chain(parameters);
        let mut printer = silk_certs::Printer::new(&store, &original.names, terms).unwrap();
        let (names, sequent) = (printer.parameters().to_vec(), printer.sequent(statement));
        let target =
            original.label.as_ref().map_or("theorem".into(), |l| silk_certs::spell_name(&l.name));
        let link = |count| {
            let (all, indices) = (names.join(", "), names[..count].join(", "));
            check_in(
                &folder,
                &format!(
                    "import \"seed.cert\" lemma `new!`({all}) : {sequent} by link {target}({indices})"
                ),
            )
        };
        let document =
            verified((0..3).fold(link(3), |outcome, count| outcome.or_else(|_| link(count))));
        assert_eq!(document.verified().statement_hash, original.statement_hash, "seed {seed}");
    }
}

#[test]
fn an_address_is_looked_up_in_the_archive() {
    let folder = TempDir::new().unwrap();
    let mut options = Options::default();
    options.archive = Some(folder.path().to_owned());
    let address = verified(check(BASE)).verified().address;
    let import = |rest: &str| {
        read(format!("import {address} import {address} {rest}").as_bytes(), None, &options)
    };
    let theorem = "lemma l : P(a) |- P(f(a)) by link once";
    let error = refused(import(theorem));
    assert!(error.message.contains(&address.to_string()) && error.location.is_some(), "{error}");

    let archive = silk_toolkit::archive::Archive::locate(&options).unwrap();
    archive.add(BASE.as_bytes(), None, &options).unwrap();
    let error = refused(import(theorem));
    assert!(error.message.contains("lacks forall x. P(x) -> P(f(x)) on the left"), "{error}");
    let document = verified(import(&format!("var y : ind  axiom up : P(y) |- P(f(y))  {theorem}")));
    assert_eq!(document.verified().theorem.statement().left.len(), 2);
    assert_unrolls(&document);
}

#[test]
fn a_path_is_opened_exactly_as_written() {
    let twins = [
        ("e\u{301}.silk", "\u{e9}.silk"),
        ("a\u{3000}b.silk", "a b.silk"),
        ("c\u{a0}d.silk", "c d.silk"),
        ("e\tf.silk", "e f.silk"),
    ];
    for (written, twin) in twins {
        let folder = folder(&[(twin, "pred A  axiom given : |- A")]);
        let text = format!("# \"e\u{301}\r\nimport \"{written}\"\r\nlemma l : |- A by link given");
        let error = refused(check_in(&folder, &text));
        assert!(error.status == Status::Usage && error.notes[0].contains("as written"), "{error}");

        fs::write(folder.path().join(written), "pred A  axiom given : |- A  axiom own : A |- A")
            .unwrap();
        let document = verified(check_in(&folder, &text));
        assert_eq!(document.verified().text.sequent, "A, A -> A |- A");
    }
}

#[test]
fn a_library_with_axioms_goes_with_a_certificate_built_from_it() {
    let folder = folder(&[]);
    let user = "import \"lib/base.silk\"  axiom start : |- P(a)
        lemma twice : |- P(f(a)) { 1: Start |- P(f(a)) by link once  2: |- P(f(a)) by weaken(1) }";
    for (name, text) in [("base.bin", BASE), ("user.bin", user)] {
        fs::write(folder.path().join(name), verified(check_in(&folder, text)).certificate())
            .unwrap();
    }
    for certificate in ["base.bin", "user.bin"] {
        for [first, second] in [[certificate, "lib/base.silk"], ["lib/base.silk", certificate]] {
            let text = format!(
                "import \"{first}\" import \"{second}\" lemma l : Start |- P(f(a)) by link once"
            );
            let document = verified(check_in(&folder, &text));
            let expected = "forall x. P(x) -> P(f(x)), P(a) |- P(f(a))";
            assert_eq!(document.verified().text.sequent, expected);
        }
    }
    // An assumption that is no axiom here still makes another statement.
    let other = BASE.replace("axiom up", "axiom more : |- P(g(1))  axiom up");
    let other = verified(check_in(&folder, &other));
    fs::write(folder.path().join("other.bin"), other.certificate()).unwrap();
    let text = "import \"lib/base.silk\" import \"other.bin\" lemma l : Start |- Start by ax";
    assert!(refused(check_in(&folder, text)).message.contains("once clashes"));
}

#[test]
fn a_file_in_memory_comes_before_the_one_on_the_disk_and_need_not_be_there() {
    let folder = folder(&[("old.silk", "this is not saved yet")]);
    let mut options = Options::default();
    options.files.insert(folder.path().join("lib/../old.silk"), &b"import \"new/new.silk\""[..]);
    options.files.insert(folder.path().join("new/new.silk"), &b"import \"../old.silk\""[..]);
    let text = b"import \"./old.silk\" lemma l : Start |- P(f(a)) by link once";
    let check = |options: &Options| {
        silk_toolkit::read(text, Some(&folder.path().join("main.silk")), options)
    };
    assert!(check(&options).err().unwrap().message.contains("cycle"));
    options.files.insert(folder.path().join("new/new.silk"), &b"import \"../lib/base.silk\""[..]);
    verified(check(&options));
}

#[test]
fn without_the_disk_imports_come_from_memory_alone() {
    let (folder, base) = (folder(&[]), verified(check(BASE)));
    let mut options = Options::default();
    options.files = silk_toolkit::Files::without_disk();
    let check = |import: &str, options: &Options| {
        let text = format!("import {import} lemma l : P(a) |- P(a) by ax");
        silk_toolkit::read(text.as_bytes(), Some(&folder.path().join("main.silk")), options)
    };
    let address = base.verified().address.to_string();
    for import in ["\"lib/base.silk\"", &address] {
        assert_eq!(check(import, &options).err().unwrap().status, Status::Usage);
    }
    options.files.insert("any name", base.certificate());
    verified(check(&address, &options));
}
