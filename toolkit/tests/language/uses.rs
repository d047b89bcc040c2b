//! `use` lines: where they stand, what a file lacks without them, and how they pass through imports.

use std::fs;

use tempfile::TempDir;

use super::*;

const ADD_EQUALITY: &str = "'use equality' at the top of the file";

#[test]
fn use_lines_come_first_and_may_repeat() {
    let text = "# A comment.\nuse induction use equality use equality lemma l : |- 2 = 2 by refl";
    verified(read(text.as_bytes(), None, &Options::default()));
    verified(read(text.as_bytes(), Some(Path::new("misnamed.p")), &Options::default()));
    rejects("use equality", "'use' lines come before all else");
    for (text, words) in [
        (
            "use equality\nuse algebra",
            "there is no 'use algebra'\na file can use equality, induction or",
        ),
        ("use", "after 'use', but the file ends here"),
    ] {
        assert_rejected(text, &refused(check(text)), words);
    }
}

#[test]
fn no_new_word_is_reserved() {
    let text = "pred use  pred equality  const refl : ind  pred subst(ind)
                lemma use : equality, use, subst(refl) |- use { use: use |- use by ax }";
    verified(check(text));
    verified(check(&format!("use equality {text}")));
}

#[test]
fn an_error_suggests_the_line_that_is_missing() {
    for proof in ["|- 2 = 2 by auto", "|- 2 = 2 by ax", "|- 2 = 2 by refl", "|- 1 != 2 by auto"] {
        rejects(&format!("lemma l : {proof}"), ADD_EQUALITY);
    }
    rejects("lemma l : A |- A { 1: A |- A by ax  2: A |- A by subst(1) }", ADD_EQUALITY);
    let notes = |text: &str| refused(check(text)).notes.join("\n");
    let case = fs::read_to_string(project("tests/cases/valid/all_numbers.silk")).unwrap();
    assert!(notes(&case.replace("use induction", "")).contains("'use induction' at the top"));
    assert!(!notes("pred A  lemma l : |- A by auto").contains("'use "));
    assert!(!notes("use equality  lemma l : |- 1 = 2 by ax").contains("'use "));
}

/// Files with each meaning of `=`, with none, and with a pattern on individuals. Each has a
/// certificate too.
fn library() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        (
            "identity",
            "use equality var x, y : ind  lemma flip : x = y |- y = x { 1: |- x = x by refl  2: x = y |- y = x by subst(1) }",
        ),
        ("ordinary", "const a : ind  lemma same : a = a |- a = a by ax"),
        ("neutral", "pred A  let Not(p : prop) := ~p  lemma plain : Not(A) |- ~A by ax"),
        (
            "open",
            "use induction var k : nat  pred Q(nat)  lemma at(n) : Q(n) |- Q(n) by ax  lemma any : Q(k) |- Q(k) by link at(k)",
        ),
        (
            "pattern",
            "const a : ind\ndef D(ind) : prop { D(a) := true }  # fails here\nlemma d : D(a) |- D(a) by ax",
        ),
    ] {
        let path = folder.path().join(name);
        fs::write(path.with_extension("silk"), text).unwrap();
        fs::write(path.with_extension("bin"), verified(check(text)).certificate()).unwrap();
    }
    fs::write(
        folder.path().join("ordinary.p"),
        "fof(s, plain, [a = a] --> [a = a], inference(hyp, [status(thm), 0], [])).",
    )
    .unwrap();
    fs::write(
        folder.path().join("neutral.p"),
        "fof(s, plain, [p] --> [p], inference(hyp, [status(thm), 0], [])).",
    )
    .unwrap();
    folder
}

fn check_beside(folder: &TempDir, text: &str) -> Result<Document, Diagnostic> {
    read(text.as_bytes(), Some(&folder.path().join("main.silk")), &Options::default())
}

#[test]
fn a_file_has_the_lines_of_its_imports() {
    let folder = library();
    for kind in ["silk", "bin"] {
        let text = format!(
            "import \"neutral.{kind}\" import \"identity.{kind}\" import \"open.{kind}\" import \"neutral.p\"
             const b, c : ind   fun size(ind) : nat
             lemma open : Q(size(b)) |- Q(size(b)) by link at(size(b))
             lemma same : |- b = b by refl
             lemma l : b = c, Q(2) |- c = b & Q(2) {{
               1: b = c |- c = b by link flip   2: Q(2) |- Q(2) by link any
               3: b = c, Q(2) |- c = b & Q(2) by andR(1, 2) }}"
        );
        let document = verified(check_beside(&folder, &text));
        assert!(extensions(&document).ends_with(&["equality", "open-link"]));
        let text = format!(
            "import \"neutral.{kind}\" import \"ordinary.{kind}\" lemma l : a = a |- a = a by link same"
        );
        assert_eq!(
            extensions(&verified(check_beside(&folder, &text))),
            ["base-link", "lemma-link"]
        );
    }
}

#[test]
fn mixing_the_meanings_says_which_file_has_which() {
    let folder = library();
    let mixes = |text: &str, identity: &str, ordinary: &str| {
        let error = refused(check_beside(&folder, text));
        let [identity, ordinary] = [identity, ordinary].map(|name| folder.path().join(name));
        let (identity, ordinary) = (identity.display(), ordinary.display());
        let words = format!("identity in {identity}, and an ordinary predicate in {ordinary}");
        assert_rejected(text, &error, &words);
    };
    for ordinary in ["ordinary.silk", "ordinary.bin", "ordinary.p"] {
        mixes(&format!("use equality\nimport \"{ordinary}\""), "main.silk", ordinary);
        for identity in ["identity.silk", "identity.bin"] {
            mixes(&format!("import \"{identity}\"\nimport \"{ordinary}\""), identity, ordinary);
            mixes(&format!("import \"{ordinary}\"\nimport \"{identity}\""), identity, ordinary);
        }
    }
    for own in ["axiom early : |- 1 = 1", "pred `=`(nat)"] {
        mixes(&format!("{own}\nimport \"identity.silk\""), "identity.silk", "main.silk");
    }
}

#[test]
fn an_import_is_checked_under_its_own_lines() {
    let folder = library();
    for (import, words) in [
        ("lemma l : |- 2 = 2 by refl", ADD_EQUALITY),
        (
            "var k : nat  lemma t(n) : |- true by ax  lemma l : |- true by link t(k)",
            "k is a free variable",
        ),
    ] {
        fs::write(folder.path().join("needy.silk"), import).unwrap();
        let text = "use equality use induction\nimport \"needy.silk\" lemma m : |- true by ax";
        assert_rejected(import, &refused(check_beside(&folder, text)), words);
    }
}

#[test]
fn a_pattern_on_individuals_is_refused_at_its_line_whichever_comes_first() {
    let (folder, words) = (library(), "state its equations as axioms");
    let pattern = fs::read_to_string(folder.path().join("pattern.silk")).unwrap();
    for text in [
        "use equality import \"pattern.silk\"",
        "import \"pattern.silk\" import \"identity.bin\"",
        &format!("{pattern} import \"identity.silk\""),
    ] {
        assert_rejected(&pattern, &refused(check_beside(&folder, text)), words);
    }
    let text = "import \"pattern.bin\"  # fails here\nimport \"identity.silk\"";
    assert_rejected(text, &refused(check_beside(&folder, text)), words);
}
