//! Proof search, through the public API.

mod arithmetic;
mod identity;
mod induction;
mod paper;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use silk_toolkit::{Diagnostic, Document, Options, Status, Target, read};

/// Enough for a goal to be given up in a moment, even in a debug build.
const SMALL_BUDGET: u64 = 10_000;

const COUNTING: &str = "pred Q(nat)
    lemma count(n) : Q(0), forall k : nat. Q(k) -> Q(k + 1) |- Q(n) by auto";

/// The `.silk` files of a folder beside this file, with their texts.
fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/search").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn with_budget(steps: u64) -> Options {
    let mut options = Options::default();
    options.search_budget = steps;
    options
}

fn check(text: &str, options: &Options) -> Result<Document, Diagnostic> {
    read(text.as_bytes(), Some(Path::new("test.silk")), options)
}

#[track_caller]
fn verified(text: &str) -> Document {
    check(text, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refused(text: &str, options: &Options) -> Diagnostic {
    check(text, options).err().unwrap_or_else(|| panic!("verified:\n{text}"))
}

#[test]
fn proves_the_problems_and_writes_out_what_it_found() {
    for (path, text) in files("proved") {
        let document = verified(&text);
        let written = document.export(Target::Silk, &Options::default()).unwrap();
        assert!(!written.contains("by auto"), "{path:?}");
        let hash = verified(&written).verified().statement_hash;
        assert_eq!(hash, document.verified().statement_hash, "{path:?}");
    }
}

#[test]
fn rejects_a_false_goal_with_its_counter_example() {
    for (path, text) in files("false") {
        let expected = text.lines().next().unwrap().strip_prefix("# expect: ").unwrap();
        let error = refused(&text, &Options::default());
        assert_eq!(error.status, Status::Rejected, "{path:?}: {error}");
        assert!(error.message.ends_with("is false"), "{path:?}: {error}");
        assert!(error.notes[0].contains(expected), "{path:?}: {error}");
    }
}

#[test]
fn a_counter_example_says_which_individuals_differ() {
    let note = |text: &str| refused(text, &Options::default()).notes.remove(0);
    let two = note(include_str!("../../../tests/cases/files/two_individuals.silk"));
    let is_apart = two.contains("u is e0, v is e1") || two.contains("u is e1, v is e0");
    assert!(is_apart && two.ends_with("the individuals are e0, e1; = is the identity"), "{two}");

    let names = ["a", "b", "c", "d", "e", "g"];
    let pairs = (0..6).flat_map(|i| (0..i).map(move |j| format!("{} = {}", names[i], names[j])));
    let six = note(&format!(
        "const {} : ind  lemma l : forall x. x = x |- {} by auto",
        names.join(", "),
        Vec::from_iter(pairs).join(", ")
    ));
    assert!(six.contains("are all different") && !six.contains("any model"), "{six}");
    assert_eq!(note("lemma l : |- false by auto"), "counter-example: any model");
}

#[test]
fn gives_up_where_it_has_neither_proof_nor_counter_example() {
    for (path, text) in files("open") {
        let error = refused(&text, &with_budget(SMALL_BUDGET));
        assert_eq!(error.status, Status::Declined, "{path:?}: {error}");
        assert!(error.notes[0].starts_with("the open goal is "), "{path:?}: {error}");
    }
}

#[test]
fn shows_the_open_part_of_a_goal_without_the_axioms() {
    let text = "pred Q(nat)   var k : nat   axiom up : Q(k) |- Q(k + 1)
        lemma both(n) : Q(0) |- Q(2) & Q(n) by auto";
    let error = refused(text, &with_budget(SMALL_BUDGET));
    assert_eq!(error.notes[0], "the open goal is Q(0) |- Q(2) & Q(n)");
    assert_eq!(error.notes[1], "of that, it could not prove Q(0) |- Q(n)");
}

#[test]
fn a_larger_budget_finds_more() {
    let text = COUNTING.replace("Q(n) by", "Q(300) by");
    assert_eq!(refused(&text, &with_budget(100)).message, "the search gave up after 100 steps");
    verified(&text);
    assert!(check(&text, &with_budget(u64::MAX)).is_ok());
    assert_eq!(refused(&text, &with_budget(0)).status, Status::Declined);
}

#[test]
fn stops_at_the_limit_on_memory() {
    let mut options = Options::default();
    options.limits.memory = 400_000;
    assert_eq!(refused(COUNTING, &options).message, "the search gave up at the limit on memory");
}

#[test]
fn finds_the_same_proof_each_time() {
    for (path, text) in files("proved").into_iter().step_by(3) {
        assert!(verified(&text).certificate() == verified(&text).certificate(), "{path:?}");
    }
}

#[test]
fn a_long_search_reports_its_progress() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let (mut options, sink) = (with_budget(60_000), reports.clone());
    options.progress = Some(Arc::new(move |progress| sink.lock().unwrap().push(progress)));
    refused(COUNTING, &options);
    let reports = reports.lock().unwrap();
    assert!(reports.len() >= 2 && reports.is_sorted_by_key(|report| report.done));
    assert!(reports.iter().all(|report| report.done <= report.total && report.total == 60_000));
}

#[test]
fn scratch_terms_leave_the_kernels_limits_alone() {
    let (_, text) =
        files("proved").into_iter().find(|f| f.0.ends_with("steamroller.silk")).unwrap();
    let mut options = Options::default();
    options.limits.work = 50_000;
    assert!(check(&text, &options).is_ok());
}

#[test]
fn a_self_link_is_at_n_only() {
    let text = "pred Q(nat)
        schema gap(n) : Q(0), forall k : nat. Q(k + 2) -> Q(k + 1) |- Q(n) base by auto step by auto";
    assert!(refused(text, &Options::default()).message.ends_with("|- Q(n + 1) is false"));
}

#[test]
fn copes_with_huge_terms_and_formulas() {
    let mut text = "const a : ind   fun g(ind, ind) : ind   pred P(ind)   pred A   pred B
        let t0(x) := g(x, x)   let F0(p : prop) := (p | A) & (B | p)\n"
        .to_owned();
    for level in 1..8 {
        let below = level - 1;
        text += &format!("let t{level}(x) := t{below}(t{below}(x))\n");
        text += &format!("let F{level}(p : prop) := F{below}(F{below}(p))\n");
    }
    verified(&format!("{text} lemma term : forall x. P(x) |- P(t7(a)) by auto"));
    verified(&format!("{text} lemma formula : forall x. P(x) |- F7(P(a)) by auto"));
    let open =
        format!("{text} lemma open : P(a), forall x. P(x) -> P(t7(x)) |- P(g(a, a)) by auto");
    assert!(check(&open, &with_budget(SMALL_BUDGET)).is_err());
}
