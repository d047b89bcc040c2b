//! Unrolling, through the public API.

use std::fs;
use std::sync::{Arc, Mutex};

use silk_certs::{Claim, Kind, Verified, Version, verify};
use silk_kernel::{Extension, Head, Limits, Statement, Substitution, Term};
use silk_toolkit::{Diagnostic, Document, Options, Status, read};

fn unrolled(document: &Document, at: &[u64], options: &Options) -> Result<Verified, Diagnostic> {
    let mut bytes = Vec::new();
    let address = document.unroll(at, &mut bytes, options)?;
    let verified = verify(&bytes[..], Limits::default()).expect("an instance verifies");
    let keeps_links = verified.extensions().contains(&Extension::OpenLink);
    assert_eq!((verified.kind != Kind::Lk, verified.address), (keeps_links, address));
    let has_identity = verified.extensions().contains(&Extension::Equality);
    assert_eq!(verified.version == Version::Two, keeps_links || has_identity);
    Ok(verified)
}

/// Checks that the instance verifies, and proves the normal form of the statement's instance.
fn assert_unrolls(document: &Document, at: &[u64]) -> Verified {
    let instance = unrolled(document, at, &Options::default()).unwrap();
    let schema = document.verified();
    let mut store = schema.theorem.store().clone();
    let zero = store.make(Head::Zero, &[]).unwrap();
    let indices = at.iter().map(|&value| store.make(Head::Plus(value), &[zero]).unwrap()).collect();
    let by = Substitution { indices, ..Substitution::default() };
    let plain = store.substitute(schema.theorem.statement(), &by).unwrap();
    let mut normal =
        |side: Vec<Term>| side.into_iter().map(|f| store.normalize(f).unwrap()).collect();
    let expected = Statement { left: normal(plain.left), right: normal(plain.right) };
    let expected = Claim::new(&store, &schema.names, &expected).unwrap();
    assert_eq!(instance.statement_hash, expected.hash(), "{}", instance.text.sequent);
    instance
}

#[test]
fn generated_proofs_unroll_to_their_instances() {
    for seed in 0..150 {
        let document =
            read(&silk_fuzz_harness::valid_certificate(seed), None, &Options::default()).unwrap();
        let count = document.verified().label.as_ref().map_or(0, |label| label.parameters.len());
        for n in 0..3 {
            let at = &[n, 1, 2][..if count == 0 { 3 } else { count }];
            assert_unrolls(&document, at);
        }
    }
}

fn document(text: &str) -> Document {
    read(text.as_bytes(), None, &Options::default()).unwrap()
}

fn example(name: &str) -> Document {
    document(
        &fs::read_to_string(format!("{}/../examples/{name}.silk", env!("CARGO_MANIFEST_DIR")))
            .unwrap(),
    )
}

#[test]
fn small_instances_of_the_examples_verify() {
    let names = "de_morgan doubling drinker eigenvariable_capture exponential iterate predecessor schematic_variable shift";
    for document in names.split(' ').map(example) {
        (0..6).for_each(|n| drop(assert_unrolls(&document, &[n])));
    }
    for document in ["accumulator", "ackermann"].map(example) {
        (0..9).for_each(|n| drop(assert_unrolls(&document, &[n / 3, n % 3])));
    }
}

#[test]
fn the_chain_has_four_inferences_a_step_and_no_rewriting() {
    let instance = assert_unrolls(&example("iterate"), &[1000]);
    assert_eq!(instance.inferences, 4002);
    assert_eq!(instance.names, ["P", "a", "f"]);
}

#[test]
fn an_eigenvariable_is_renamed_only_where_it_could_clash() {
    let variables = |name, n| {
        let mut names = assert_unrolls(&example(name), &[n]).names;
        names.retain(|name| name.starts_with(['y', 'z']));
        names.sort();
        names
    };
    assert_eq!(variables("eigenvariable_capture", 3), ["y", "y_1", "y_2"]);
    assert_eq!(variables("schematic_variable", 3), ["z"]);
}

#[test]
fn a_variable_of_the_statement_may_be_an_eigenvariable_too() {
    let document = document(
        "var x : ind  const c : ind  pred P(ind)
         lemma both : forall y. P(y) |- (forall y. P(y)) & P(x) {
           1: P(x) |- P(x) by ax
           2: forall y. P(y) |- P(x) by allL(1)
           3: forall y. P(y) |- forall y. P(y) by allR(2)
           4: forall y. P(y) |- (forall y. P(y)) & P(x) by andR(3, 2) }
         lemma at_c : forall y. P(y) |- (forall y. P(y)) & P(c) {
           1: forall y. P(y) |- (forall y. P(y)) & P(c) by link both }",
    );
    assert_unrolls(&document, &[]);
}

#[test]
fn a_repeated_instance_is_shared() {
    let document = document(
        "pred A
         schema twice(n) : A |- A
         base { 1: A |- A by ax }
         step { 1: A |- A by link twice(n)  2: A |- A by link twice(n)  3: A |- A by cut(1, 2) }",
    );
    let instance = assert_unrolls(&document, &[200]);
    assert_eq!((instance.inferences, instance.extensions()), (401, &[Extension::Copy][..]));
}

#[test]
fn the_size_limit_is_exact_and_progress_is_reported() {
    let (document, mut options) = (example("iterate"), Options::default());
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    options.progress =
        Some(Arc::new(move |p| sink.lock().unwrap().push((p.task, p.done, p.total))));
    options.max_inferences = 20_002;
    assert_eq!(unrolled(&document, &[5000], &options).unwrap().inferences, 20_002);
    assert_eq!(*reports.lock().unwrap(), [("unrolling", 16_384, 20_002)]);

    let mut output = Vec::new();
    let declined = document.unroll(&[5001], &mut output, &options).unwrap_err();
    assert_eq!((declined.status, output.len()), (Status::Declined, 0));
}

#[test]
fn an_index_that_takes_too_long_to_compute_is_declined() {
    let mut options = Options::default();
    options.limits.work = 100_000;
    let declined = unrolled(&example("ackermann"), &[4, 2], &options).unwrap_err();
    assert_eq!(declined.status, Status::Declined);
    assert!(declined.message.contains("too large"), "{declined}");
}

/// The unroller applies some equations itself, and must agree with the kernel on all.
#[test]
fn each_kind_of_definition_unrolls_to_its_normal_form() {
    const THEORY: &str = "
        const a : ind   const c : nat   fun f(ind) : ind   pred P(ind)   pred R(ind, ind)   pred N(nat)
        def half(nat) : nat { half(0) := 0   half(1) := 0   half(n + 2) := half(n) + 1 }
        def add(nat, nat) : nat { add(0, m) := m   add(n + 1, m) := add(n, m + 1) }
        def fib(nat) : nat { fib(0) := 0   fib(1) := 1   fib(n + 2) := add(fib(n), fib(n + 1)) }
        def iter(nat, ind) : ind { iter(0, x) := x   iter(n + 1, x) := f(iter(n, x)) }
        def peel(ind, nat) : nat { peel(f(x), n) := peel(x, n + 1)   peel(a, n) := n }
        def last(nat, nat, nat, nat, nat) : nat { last(i, j, k, l, m) := m + 1 }
        def Walk(nat, ind) : prop { Walk(0, x) := P(x)   Walk(n + 1, x) := exists y. R(x, y) & Walk(n, y) }
        def lazy(nat) : nat { lazy(0) := fib(90)   lazy(n + 1) := n }
        fun g(ind, ind, ind) : ind
        def tree(nat) : ind { tree(0) := a   tree(n + 1) := g(tree(n), a, f(tree(n))) }
        def Flag : prop { Flag := P(iter(2, a)) }";
    let formulas = [
        "N(half(n))",
        "N(half(c + 5)) & N(half(add(n, c)))",
        "N(fib(n))",
        "N(peel(iter(n, a), n))",
        "N(last(0, 1, n, 2, n))",
        // The first equation is never used, and its right side is past the work limit.
        "N(lazy(add(n, 1)))",
        "~P(tree(n))",
        "Walk(n, iter(n, a))",
        "forall x. Walk(n, iter(n, x)) -> Flag",
    ];
    for formula in formulas {
        let next = formula.replace("n,", "n + 1,").replace("n)", "n + 1)");
        let first = formula.replace("n,", "0,").replace("n)", "0)");
        let schema = document(&format!(
            "{THEORY}
            schema same(n) : {formula} |- {formula}
            base {{ 1: {first} |- {first} by ax }}
            step {{
              1: {formula} |- {formula} by link same(n)
              2: |- ({formula}) -> ({formula}) by impR(1)
              3: ({formula}) -> ({formula}), {next} |- {next} by ax
              4: {next} |- {next} by cut(2, 3)
            }}"
        ));
        for n in [0, 1, 2, 3, 12] {
            assert_unrolls(&schema, &[n]);
        }
    }
}

#[test]
fn a_long_chain_with_eigenvariables_keeps_them_apart() {
    // The planner forgets what it has passed only every 2¹⁴ instances.
    assert_unrolls(&example("eigenvariable_capture"), &[(1 << 14) + 10]);
}
