//! Which files of a folder are checked.

use crate::Desk;

const WRONG_TPTP: &str = "% A comment\nfof(c, conjecture, [p] --> [q]).
fof(s, plain, [p] --> [q], inference(hyp, [status(thm), 0], [])).\n";
const WRONG_SILK: &str = "pred P\npred Q\nlemma l : P |- Q by auto\n";
const WRONG_LKS: &str = "proof \\p proves A |- B\nbase {\n";

fn desk_with_a_folder() -> Desk {
    let desk = Desk::new();
    desk.expect(0, "mkdir all && cp proof.bin all");
    desk
}

#[test]
fn every_extension_is_checked_in_any_case() {
    let desk = desk_with_a_folder();
    let known = ["silk", "lks", "p", "s", "ax", "tptp", "tstp", "sctptp", "sc-tptp", "bin", "cert"];
    for extension in known {
        desk.write(&format!("all/lower.{extension}"), "?");
        desk.write(&format!("all/sub/upper.{}", extension.to_uppercase()), "?");
    }
    assert_eq!(desk.expect(1, "silk check all").0.matches(": rejected").count(), 2 * known.len());
    let (out, _) = desk.expect(1, "silk archive add all");
    assert_eq!(out.matches(": not added").count(), 2 * known.len());
}

#[test]
fn a_proof_is_known_by_its_start_under_any_name() {
    let desk = desk_with_a_folder();
    for text in [WRONG_TPTP, WRONG_SILK, WRONG_LKS] {
        desk.write("all/prover.out", text);
        assert!(desk.expect(1, "silk check all").0.contains("prover.out: rejected"));
    }
    desk.expect(0, "silk-verify all");
}

#[test]
fn prose_programs_and_backups_are_no_proofs() {
    let desk = desk_with_a_folder();
    for (name, text) in [
        ("README.md", "# Proofs\nproof of the main theorem\n\n|---|\n"),
        ("run.py", "import os\n"),
        ("CMakeLists.txt", "include(CTest)\n"),
        ("empty", ""),
        ("old.p~", WRONG_TPTP),
        ("old.silk.bak", WRONG_SILK),
    ] {
        desk.write(&format!("all/{name}"), text);
    }
    assert_eq!(desk.expect(0, "mkfifo all/pipe; silk check --json all").0.lines().count(), 1);
}

#[test]
fn declarations_alone_fail_no_folder_and_verify_none() {
    let desk = desk_with_a_folder();
    for (name, text) in [
        ("all/lib/a.silk", "pred P\naxiom p : |- P\n"),
        ("all/lib/b.silk", "import \"a.silk\"\n"),
        ("all/lib/c.ax", "fof(a, axiom, p).\n"),
        ("all/lib/d.lks", "g(0, x) -> x\ng(k+1, x) -> f(g(k, x))\n"),
    ] {
        desk.write(name, text);
        desk.expect(1, &format!("silk check {name}"));
        let (out, err) = desk.expect(0, "silk check --json all");
        assert!(out.lines().count() == 1 && err.contains(&format!("{name} has no theorem")));
        assert!(desk.expect(3, "silk check proof.bin all/lib").1.contains("holds no file"));
    }
    assert_eq!(desk.expect(0, "silk check -q all && silk archive add -q all"), Default::default());
}

#[test]
fn wrong_declarations_and_missing_proofs_fail_a_folder() {
    let desk = desk_with_a_folder();
    desk.write("wrong.silk", WRONG_SILK);
    for text in [
        "pred P\naxiom p : |- Q(\n",
        "import \"../wrong.silk\"\n",
        "pred P\nlemma l : P |- P\n",
        "fof(a, axiom, p).\nfof(c, conjecture, p).\n",
        "cnf(a, axiom, p).\ncnf(c, negated_conjecture, ~p).\n",
        "% SZS status Timeout\n",
    ] {
        desk.write("all/file.tstp", text);
        desk.expect(1, "silk check all");
    }
}

#[test]
fn a_link_to_nowhere_counts_only_under_the_name_of_a_proof() {
    let desk = desk_with_a_folder();
    desk.expect(0, "cd all; ln -s no notes; ln -s no .#a.silk; ln -s self self; ln -s . here");
    for program in ["silk-verify", "silk check", "silk archive add"] {
        assert_eq!(desk.expect(0, &format!("{program} --json all")).0.lines().count(), 1);
    }
    desk.expect(0, "ln -s no all/lost.silk && silk-verify all");
    assert!(desk.expect(3, "silk check all").1.contains("lost.silk"));
    assert!(desk.expect(3, "ln -s no all/lost.bin; silk-verify all").1.contains("lost.bin"));
}
