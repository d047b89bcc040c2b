//! Cut elimination, Herbrand sequents and systems, and clause sets, through the public API.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use silk_certs::Kind;
use silk_kernel::Extension;
use silk_toolkit::{Diagnostic, Document, Options, Status, Target, read};

fn examples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")
}

fn example(name: &str) -> Document {
    proof(&fs::read_to_string(examples().join(name).with_extension("silk")).unwrap())
}

fn proof(text: &str) -> Document {
    read(text.as_bytes(), None, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn instances(document: &Document, at: &[u64]) -> String {
    let options = &Options::default();
    let (herbrand, list) = (document.herbrand(at, options), document.list_instances(at, options));
    let (herbrand, list) = (herbrand.unwrap(), list.unwrap());
    assert_eq!(list.text, herbrand.text(options).unwrap());
    assert_eq!((list.count, list.is_minimal), (herbrand.instances(), herbrand.is_minimal()));
    list.text
}

fn declined<T>(result: Result<T, Diagnostic>) -> String {
    let error = result.err().expect("it is declined");
    assert_eq!(error.status, Status::Declined, "{error}");
    error.message
}

fn assert_eliminates(document: &Document, at: &[u64]) -> Document {
    let options = &Options::default();
    let result = document.eliminate_cuts(at, options).unwrap();
    let (verified, instance) = (result.verified(), document.instance(at, options).unwrap());
    assert_eq!(
        (verified.kind, verified.statement_hash),
        (Kind::Lk, instance.verified().statement_hash)
    );
    assert!(result.cuts() == 0 || verified.extensions().contains(&Extension::Equality));
    result
}

const WITH_CUTS: [&str; 7] =
    ["addition", "adder", "doubling", "orevkov", "pigeonhole", "robinson", "schematic_variable"];

#[test]
fn examples_lose_their_cuts_and_their_quantifiers() {
    for name in WITH_CUTS {
        let document = example(name);
        assert!(document.cuts() > 0, "{name}");
        for n in 0..2 {
            let at = vec![n; document.verified().text.parameters.len()];
            assert_eliminates(&document, &at);
            let herbrand = document.herbrand(&at, &Options::default()).unwrap();
            let sequent = &herbrand.verified().text.sequent;
            assert!(
                herbrand.is_minimal() && !sequent.contains("forall") && !sequent.contains("exists")
            );
        }
    }
}

#[test]
fn each_step_of_an_iteration_is_one_instance() {
    let options = &Options::default();
    for (name, n, count) in
        [("iterate", 7, 7), ("exponential", 5, 32), ("schematic_variable", 9, 9)]
    {
        assert_eq!(
            example(name).herbrand(&[n], options).unwrap().instances(),
            Some(count),
            "{name}"
        );
    }
    let iterate = example("iterate");
    assert_eq!(
        iterate.herbrand(&[2], options).unwrap().verified().text.sequent,
        "P(a), (P(a) -> P(f(a))) & (P(f(a)) -> P(f(f(a)))) |- P(f(f(a)))"
    );
    assert_eq!(instances(&iterate, &[0]), "forall x. P(x) -> P(f(x)) |-\n  no instances\n");
}

#[test]
fn a_long_chain_needs_no_deep_stack_and_reports_progress() {
    let (mut options, tasks) = (Options::default(), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&tasks);
    options.progress = Some(Arc::new(move |progress| seen.lock().unwrap().push(progress.task)));
    let document = example("schematic_variable");
    let job = move || {
        assert_eq!(example("iterate").eliminate_cuts(&[5000], &options).unwrap().cuts(), 0);
        let herbrand = example("iterate").herbrand(&[5000], &options).unwrap();
        assert!(
            herbrand.is_minimal() && herbrand.text(&options).unwrap().ends_with("x := f^4999(a)\n")
        );
        assert_eq!(document.herbrand(&[300], &options).unwrap().instances(), Some(300));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(job).unwrap().join().unwrap();
    assert!(tasks.lock().unwrap().contains(&"eliminating cuts"));
}

#[test]
fn instances_that_the_proof_uses_but_does_not_need_are_dropped() {
    let detour = proof(
        "const a, b : ind  pred P(ind)  pred Q
        let All := forall x. P(x) & Q
        lemma detour : All |- Q & P(b) {
          1: P(a) & Q |- Q by auto
          2: All |- Q by allL(1)
          3: P(b) & Q |- P(b) by auto
          4: All |- P(b) by allL(3)
          5: All |- Q & P(b) by andR(2, 4)
        }",
    );
    assert_eq!(instances(&detour, &[]), "forall x. P(x) & Q |-\n  x := b\n");
    let mut options = Options::default();
    options.search_budget = 0;
    let hasty = detour.herbrand(&[], &options).unwrap();
    assert_eq!((hasty.instances(), hasty.is_minimal()), (Some(2), false));
}

#[test]
fn a_strong_quantifier_has_its_own_eigenvariable_in_each_instance() {
    let (options, drinker) = (&Options::default(), example("drinker"));
    let herbrand = drinker.herbrand(&[], options).unwrap();
    assert_eq!(herbrand.verified().text.sequent, "|- (D(v) -> D(y0)) | (D(u) -> D(v))");
    let tree =
        &serde_json::from_str::<Value>(&herbrand.json(options).unwrap()).unwrap()["trees"][0];
    assert_eq!((&tree["kind"], &tree["variable"]), (&json!("weak"), &json!("x")));
    let strong = &tree["children"][1]["children"][1];
    assert_eq!((&tree["children"][1]["term"], &strong["kind"]), (&json!("u"), &json!("strong")));
    assert_eq!(strong["children"][0]["term"], "v");
}

const HALF: &str = "
    use equality
    def double(nat) : nat { double(0) := 0   double(n + 1) := double(n) + 2 }
    let Half(m : nat) := exists k : nat. m = double(k) | m = double(k) + 1
    schema half(n) : |- Half(n)  base by auto  step by auto";

#[test]
fn a_witness_is_computed_through_identity() {
    let half = proof(HALF);
    assert!(instances(&half, &[13]).ends_with("\n  k := 6\n"));
    assert_eq!(half.herbrand(&[13], &Options::default()).unwrap().instances(), Some(1));
    assert_eq!(assert_eliminates(&half, &[13]).cuts(), 0);
}

#[test]
fn guesses_do_not_double_the_work_at_each_level() {
    let mut options = Options::default();
    options.max_inferences = 100_000;
    for (claim, witness) in [
        ("exists k : nat. n = k + k | n = k + k + 1", "k := 20"),
        ("exists q, r : nat. n = 3 * q + r & r < 3", "q := 13, r := 2"),
    ] {
        let text =
            format!("use arithmetic  schema all(n) : |- {claim}  base by auto  step by auto");
        let list = proof(&text).list_instances(&[41], &options).unwrap();
        assert_eq!(list.text.lines().skip(1).map(str::trim).collect::<Vec<_>>(), [witness]);
    }
}

#[test]
fn operators_are_infix_where_no_identity_is_in_sight() {
    let above = proof("use arithmetic  lemma above(n) : |- exists m : nat. n < m by auto");
    assert!(instances(&above, &[4]).starts_with("|- exists m : nat. 4 < m\n"));
    assert!(instances(&above, &[]).contains("|- exists k : nat. n < k, "));
}

#[test]
fn the_manual_has_the_points_of_the_pigeonhole_example() {
    let (pigeonhole, manual) = (example("pigeonhole"), include_str!("../../docs/analysis.md"));
    let mut text = instances(&pigeonhole, &[1]);
    for (name, term) in [
        ("A", "max(a_1, a)"),
        ("B", "max(a_1, after(A))"),
        ("C", "max(after(B), after(A))"),
        ("D", "max(after(A), a)"),
        ("E", "max(after(A), after(D))"),
    ] {
        assert!(manual.contains(&format!("{name} = {term}")), "{name}");
        text = text.replace(term, name);
    }
    let below = |formula: &str| {
        let lines = text.lines().skip_while(|line| !line.contains(formula)).skip(1);
        let mut lines: Vec<&str> = lines.map_while(|line| line.strip_prefix("  ")).collect();
        lines.sort_unstable();
        lines
    };
    assert_eq!(
        below("forall x. colour(x)"),
        ["A", "B", "C", "D", "E"].map(|x| format!("x := {x}"))
    );
    assert_eq!(below("|- exists x.").len(), 6);
    for colour in [0, 1] {
        let middle = format!(", c := {colour}, q := ");
        let pairs = below("colour(p) = c").into_iter().filter(|line| line.contains(&middle));
        let pairs: Vec<_> =
            pairs.map(|line| line["p := ".len()..].replace(&middle, " < ")).collect();
        assert!(manual.contains(&format!("| {colour} | {} |", pairs.join(", "))), "{pairs:?}");
    }
    let count = |n| pigeonhole.list_instances(&[n], &Options::default()).unwrap().count;
    assert_eq!([0, 1, 2].map(count), [6, 33, 177].map(Some));
    assert!(manual.contains("takes 6 instances, two take 33, three 177"));
    let inferences = assert_eliminates(&pigeonhole, &[1]).verified().inferences;
    assert!(manual.contains(&format!("after        {inferences} inferences, 0 cuts")));
}

#[test]
fn an_open_link_unrolls_once_a_reduction_gives_its_index_a_value() {
    let text = "
        use induction
        pred Q(nat)
        var j : nat
        let Up := forall k : nat. Q(k) -> Q(k + 1)
        schema up(n) : Q(0), Up |- Q(n)  base by auto  step by auto
        lemma all : Q(0), Up |- forall k : nat. Q(k) {
          1: Q(0), Up |- Q(j) by link up(j)
          2: Q(0), Up |- forall k : nat. Q(k) by allR(1)
        }";
    let options = &Options::default();
    for message in [
        declined(proof(text).eliminate_cuts(&[], options)),
        declined(proof(text).herbrand(&[], options)),
    ] {
        assert_eq!(message, "up is needed at the index j, which never evaluates");
    }
    let applied = proof(&format!(
        "{text}
        lemma three : Q(0), Up |- Q(3) {{
          1: Q(0), Up |- forall k : nat. Q(k) by link all
          2: Q(3) |- Q(3) by ax
          3: forall k : nat. Q(k) |- Q(3) by allL(2)
          4: Q(0), Up |- Q(3) by cut(1, 3)
        }}"
    ));
    assert_eliminates(&applied, &[]);
    assert_eq!(applied.herbrand(&[], options).unwrap().instances(), Some(3));
}

#[test]
fn a_system_defines_the_instances_for_every_index() {
    assert_eq!(
        instances(&example("iterate"), &[]),
        "def Instances_iterate(nat) : prop {
  Instances_iterate(0) := true
  Instances_iterate(n + 1) := Instances_iterate(n) & (P(iter(n, a)) -> P(f(iter(n, a))))
}
iterate_instances(n) : forall x. P(x) -> P(f(x)) |- Instances_iterate(n)
iterate_herbrand(n) : P(a), Instances_iterate(n) |- P(iter(n, a))
"
    );
    let options = &Options::default();
    let system = example("ackermann").herbrand(&[], options).unwrap();
    let document = read(system.certificate(), None, options).unwrap();
    assert!(
        document
            .export(Target::Silk, options)
            .unwrap()
            .contains("schema ackermann_instances(n, m)")
    );
    let instance = document.instance(&[0, 1], options).unwrap();
    assert_eq!(
        instance.verified().text.sequent,
        "D(0), true & (D(0) -> D(1)) & (D(1) -> D(2)) |- D(2)"
    );
}

#[test]
fn outside_the_class_the_cut_is_named() {
    let message = declined(example("schematic_variable").herbrand(&[], &Options::default()));
    assert!(
        message.contains("in jump, the cut on forall x. P(x) -> P(iter(n, x)) has"),
        "{message}"
    );
}

#[test]
fn a_blow_up_is_declined_at_the_limit() {
    let (mut options, orevkov) = (Options::default(), example("orevkov"));
    assert!(
        declined(example("iterate").herbrand(&[1 << 40], &options)).contains("--max-inferences")
    );
    options.max_inferences = 20_000;
    assert!(declined(orevkov.eliminate_cuts(&[5], &options)).contains("--max-inferences"));
    options.limits.work = 100_000;
    assert!(declined(orevkov.list_instances(&[5], &options)).contains("--max-work"));
    options.limits = Default::default();
    options.limits.memory = 1 << 18;
    assert!(declined(orevkov.herbrand(&[5], &options)).contains("--max-memory"));
}

#[test]
fn clause_sets_are_refuted() {
    let options = &Options::default();
    let set = example("schematic_variable").clause_set(&[2], options).unwrap();
    assert_eq!(set.text(options).unwrap(), "P(f(sk)) |-\n|- P(sk)\nP(X1) |- P(f(X1))\n");
    assert!(set.tptp(options).unwrap().contains("cnf(clause_3, axiom, ~ 'P'(X1) | 'P'(f(X1)))."));
    assert!(
        set.refute(options)
            .unwrap()
            .verified()
            .text
            .sequent
            .ends_with("forall x. P(x) -> P(f(x)) |-")
    );
    assert_eq!(
        example("iterate").clause_set(&[2], options).unwrap().text(options).unwrap(),
        "|-\n"
    );
}

#[test]
#[ignore = "needs eprover"]
fn another_prover_refutes_the_clause_sets() {
    let (options, file) = (&Options::default(), tempfile::NamedTempFile::new().unwrap());
    let generated = (0..100)
        .map(|seed| read(&silk_fuzz_harness::valid_certificate(seed), None, options).unwrap());
    for document in WITH_CUTS.map(example).into_iter().chain([proof(HALF)]).chain(generated) {
        let set = (0..4).find_map(|count| document.clause_set(&vec![1; count], options).ok());
        let problem = set.unwrap().tptp(options).unwrap();
        fs::write(&file, &problem).unwrap();
        let run = Command::new("eprover")
            .args(["--auto", "-s", "--cpu-limit=20"])
            .arg(file.path())
            .output();
        let answer = String::from_utf8(run.expect("eprover is installed").stdout).unwrap();
        assert!(answer.contains("SZS status Unsatisfiable"), "{problem}{answer}");
    }
}

#[test]
fn the_page_and_latex_show_the_instances() {
    let (options, schema) = (&Options::default(), example("iterate"));
    let instance = schema.instance(&[2], options).unwrap();
    let page = instance.export(Target::Html, options).unwrap();
    assert!(page.contains("<i>x</i> := <i>f</i>(<i>a</i>)</li>"));
    assert!(instance.export(Target::Latex, options).unwrap().contains("$x := f(a)$"));
    for target in [Target::Html, Target::Latex] {
        let has_section = |document: &Document| {
            document.export(target, options).unwrap().contains("Instances of the quantifiers")
        };
        assert!(has_section(&schema) && !has_section(&example("de_morgan")));
    }
}
