use std::fs;
use std::process::Command;

use silk_toolkit::{Document, Target};

use crate::proofs::{self, Named};

fn coq(document: &Document) -> String {
    proofs::export(document, Target::Coq)
}

/// What `coqc` prints, or its complaint.
fn coqc(source: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Exported.v"), source).unwrap();
    let mut command = Command::new("coqc");
    command.args(["-noglob", "-w", "-require-in-module", "Exported.v"]).current_dir(&folder);
    let output = command.output().expect("coqc is installed");
    let [printed, complaint] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if output.status.success() && complaint.is_empty() { Ok(printed) } else { Err(complaint) }
}

/// Checks all the exports in one run, each in a module, and what each theorem assumes.
fn assert_accepted(documents: Named) {
    let module = |(at, (_, document)): (usize, &(String, Document))| {
        let text = coq(document);
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("Check ")).collect();
        format!("Module Export{at}.\n{}\nEnd Export{at}.\n", lines.join("\n"))
    };
    let printed = coqc(&documents.iter().enumerate().map(module).collect::<String>());
    let printed = printed.unwrap_or_else(|complaint| {
        for (name, document) in &documents {
            coqc(&coq(document)).unwrap_or_else(|complaint| panic!("{name}: {complaint}"));
        }
        panic!("{complaint}")
    });
    let mut reports =
        printed.replace("Axioms:\nClassical_Prop.classic : forall P : Prop, P \\/ ~ P\n", ".");
    reports = reports.replace("Closed under the global context\n", ".");
    assert_eq!(reports, ".".repeat(documents.len()));
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_the_valid_cases_and_the_examples() {
    let folders = ["tests/cases/search", "tests/cases/valid", "examples"];
    assert_accepted(folders.into_iter().flat_map(proofs::folder).collect());
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_identity_and_open_links() {
    assert_accepted(
        [proofs::vectors(), proofs::files_with_use_lines()].into_iter().flatten().collect(),
    );
}

#[test]
#[ignore = "needs coqc"]
fn a_helper_with_a_missing_case_leaves_no_hypothesis() {
    let stated = "Goal forall n m : nat, S n = S m -> n = m. Proof. exact injective. Qed.";
    let text = coq(&proofs::from_source(
        "use equality\nvar a, b : nat\ndef previous(nat) : nat { previous(n + 1) := n }\n\
         lemma injective : a + 1 = b + 1 |- a = b {\n\
           1: |- previous(a + 1) = previous(a + 1) by refl\n\
           2: a + 1 = b + 1 |- previous(a + 1) = previous(b + 1) by subst(1)\n\
           3: a + 1 = b + 1 |- a = b by rewrite(2) }",
    ));
    coqc(&(text + stated)).unwrap();
}

#[test]
fn arithmetic_is_computed_and_identity_is_that_of_coq() {
    let text = coq(&proofs::case("identity"));
    for expected in ["Fixpoint ifeq ", "Fixpoint euclid ", "Fixpoint mod_ ", " <> ", "<: Nat.eqb"] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
    // The theorem speaks of `previous`, so it must hold whatever that is at 0.
    assert!(text.contains("Hypothesis previous_equation_1 ") && !text.contains("equals"));
    assert!(coq(&proofs::vector("same_statement_ordinary")).contains("Variable equals"));
}

#[test]
#[ignore = "needs coqc and ../shared/corpus"]
fn coqc_accepts_the_corpus() {
    assert_accepted(proofs::corpus());
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_generated_proofs() {
    assert_accepted(proofs::generated(0..200));
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_hostile_names() {
    assert_accepted(proofs::hostile(100));
}

#[test]
#[ignore = "needs coqc"]
fn coqc_accepts_extreme_proofs() {
    assert_accepted(proofs::extreme());
}

#[test]
#[ignore = "needs coqc"]
fn coqc_refuses_a_tampered_statement() {
    let text = coq(&proofs::example("iterate"));
    assert!(coqc(&text).is_ok());
    for (honest, tampered) in [
        ("-> P (iter n a).", "-> P (iter (S n) a)."),
        ("  P a -> ", "  P (f a) -> "),
        ("=> f (iter k' x)", "=> iter k' x"),
    ] {
        assert_eq!(text.matches(honest).count(), 1, "{honest}");
        let complaint = coqc(&text.replace(honest, tampered)).unwrap_err();
        assert!(complaint.contains("has type"), "{complaint}");
    }
}

#[test]
#[ignore = "needs coqc"]
fn the_theorem_is_what_a_coq_user_would_state() {
    let stated = "
        Goal forall (T : Type) (Q : T -> Prop) (g : T -> T) (c : T) (n : nat),
          Q c -> (forall x, Q x -> Q (g x)) -> Q (Nat.iter n g c).
        Proof.
          intros T Q g c n. replace (Nat.iter n g c) with (iter T g n c).
          - apply iterate.
          - induction n; simpl; congruence.
        Qed.";
    coqc(&(coq(&proofs::example("iterate")) + stated)).unwrap();
}

#[test]
fn a_schema_is_proved_by_induction_over_section_variables() {
    let text = coq(&proofs::example("iterate"));
    for expected in [
        "Variable f : ind -> ind.\n",
        "Fixpoint iter (k : nat) (x : ind) {struct k} : ind :=\n",
        "Theorem iterate : forall (n : nat),\n  P a -> (forall x : ind, P x -> P (f x)) -> P (iter n a).\n",
        "induction n as [| n IH].",
    ] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
}

#[test]
fn a_definition_is_a_function_where_coq_can_compute_its_equations() {
    let text = coq(&proofs::case("definitions"));
    let starts = |start: String| text.lines().any(|line| line.starts_with(&start));
    for name in ["add", "fib", "triple"] {
        assert!(starts(format!("Fixpoint {name} ")), "{name}");
    }
    for name in ["second", "constant", "previous"] {
        assert!(starts(format!("Definition {name} ")), "{name}");
    }
    for name in ["berry", "swap", "Reach"] {
        assert!(starts(format!("Hypothesis {name}_equation_1 ")), "{name}");
    }
    assert!(starts("Variable nothing ".to_owned()));
    assert!(coq(&proofs::example("ackermann")).contains("Fixpoint ack "));
}

#[test]
fn a_renamed_symbol_says_what_it_was() {
    let names = ["fun", "\"*", "φ", "a_b'"].map(str::to_owned);
    let text = coq(&proofs::renamed(proofs::example("iterate").certificate(), &names));
    for expected in ["Variable fun_ : ", "(* \"fun\" *)", "(* \"\"\"*\" *)", " φ ", " a_b' "] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
}
