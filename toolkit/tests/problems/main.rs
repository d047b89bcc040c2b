//! Problems without proofs: how SMT-LIB and TPTP are read, and that what is found proves them.

mod evaluate;

use std::fs;

use evaluate::Program;
use silk_kernel::Head;
use silk_toolkit::{Options, Status, prove, read, statement};

const NAT: &str = "(declare-datatype Nat ((Z) (S (p Nat))))";
const LARGEST_ARGUMENT: u64 = 3;

/// Holds each function's definition to its text, and returns how many there are.
fn compare_functions(source: &str) -> usize {
    let definitions = &source[..source.find("(prove").unwrap()];
    let program = Program::new(definitions);
    for function in &program.functions {
        let (names, sorts): (Vec<_>, Vec<_>) = function.variables.iter().cloned().unzip();
        let bound: String =
            names.iter().zip(&sorts).map(|(x, sort)| format!("({x} {sort})")).collect();
        let call = format!("(|{}| {})", function.name, names.join(" "));
        let text = format!("{definitions} (prove (forall ({bound}) (= {call} {call})))");
        let document = read(text.as_bytes(), None, &Options::default()).unwrap();
        let mut store = document.verified().theorem.store().clone();
        let symbol = document.verified().names.iter().position(|name| *name == function.name);
        let head = Head::Apply(silk_kernel::Symbol(symbol.unwrap() as u32));
        let zero = store.make(Head::Zero, &[]).unwrap();
        let mut tuples = vec![vec![]];
        for sort in &sorts {
            let values = 0..=if sort == "Bool" { 1 } else { LARGEST_ARGUMENT };
            let longer = |tuple: Vec<u64>| values.clone().map(move |v| [&tuple[..], &[v]].concat());
            tuples = tuples.into_iter().flat_map(longer).collect();
        }
        for tuple in tuples {
            let numerals = tuple.iter().map(|&n| store.make(Head::Plus(n), &[zero]).unwrap());
            let numerals: Vec<_> = numerals.collect();
            let call = store.make(head, &numerals).unwrap();
            let normal = store.normalize(call).unwrap();
            let expected = program.call(&function.name, &tuple);
            assert_eq!(value(&store, normal), expected, "{} at {tuple:?}", function.name);
        }
    }
    program.functions.len()
}

/// Of a numeral, or of a formula about numerals.
fn value(store: &silk_kernel::Store, term: silk_kernel::Term) -> u64 {
    let (head, children) = store.view(term).unwrap();
    let at = |place: usize| value(store, children[place]);
    match head {
        Head::Zero | Head::False => 0,
        Head::True => 1,
        Head::Plus(count) => at(0) + count,
        Head::Not => 1 - at(0),
        Head::And => at(0) & at(1),
        Head::Or => at(0) | at(1),
        Head::Implies => u64::from(at(0) <= at(1)),
        Head::Equals(_) => u64::from(at(0) == at(1)),
        _ => panic!("{head:?} has no value"),
    }
}

#[test]
fn each_function_computes_what_its_text_says() {
    assert_eq!(compare_functions(include_str!("functions.smt2")), 19);
}

#[test]
#[ignore = "needs the corpus"]
fn each_function_of_the_corpus_computes_what_its_text_says() {
    let folders =
        fs::read_dir("../../shared/corpus/tip").unwrap().map(|entry| entry.unwrap().path());
    let files = folders.filter_map(|folder| fs::read_dir(folder).ok()).flatten();
    let counts =
        files.map(|file| compare_functions(&fs::read_to_string(file.unwrap().path()).unwrap()));
    assert!(counts.sum::<usize>() > 100);
}

fn claim(commands: &str) -> String {
    let text = format!("{NAT} {commands}");
    statement(text.as_bytes(), None, &Options::default()).unwrap().text.sequent
}

#[test]
fn the_claim_is_the_assertions_and_the_conjecture() {
    let table = [
        ("(prove (forall ((x Nat)) (distinct (S x) Z))) (assert false) (((", "|- x + 1 != 0"),
        ("(declare-const c Nat) (assert (not (= c c))) (check-sat) (assert", "|- c = c"),
        ("(declare-fun Q (Nat) Bool) (assert (not (Q Z))) (assert (Q (S Z)))", "Q(1) |- Q(0)"),
        ("(declare-const A Bool) (assert A)", "A |-"),
        ("(prove (forall ((b Bool)) (or b (not b))))", "|- b != 0 | b = 0"),
        ("(prove (exists ((y Nat)) (is-S (p y))))", "|- exists k : nat. p(k) != 0"),
        (
            "(prove (par (a) (forall ((x a) (y a)) (= (ite (= x y) x y) y))))",
            "|- (x = y -> x = y) & (x != y -> y = y)",
        ),
        ("(declare-datatypes () ((N (O) (T (q N))))) (prove (= (T O) O))", "|- 1 = 0"),
        ("(declare-datatypes ((N 0)) (((T (q N)) (O)))) (prove (! (= O O) :named g))", "|- 0 = 0"),
    ];
    for (commands, expected) in table {
        assert_eq!(claim(commands), expected, "{commands}");
    }
}

#[test]
fn what_is_wrong_is_rejected_and_what_is_beyond_silk_is_declined_by_name() {
    use Status::{Declined, Rejected};
    let table = [
        ("(prove (= Z true))", Rejected, "the sort Bool, and Nat is needed"),
        ("(prove (= Z zero))", Rejected, "zero is not declared"),
        ("(prove (= Z (S Z Z)))", Rejected, "S takes 1 arguments, not 2"),
        ("(prove (match Z ((Z true))))", Rejected, "lacks a case"),
        ("(prove (= Z Z)", Rejected, "never closed"),
        ("(declare-const Z Nat) (prove true)", Rejected, "Z is declared twice"),
        ("(define-fun f ((x Nat)) Nat (f x)) (prove true)", Rejected, "f is not declared"),
        ("(check-sat)", Rejected, "no goal"),
        ("(declare-datatype L ((nil) (cons (h Nat) (t L))))", Declined, "the datatype L"),
        ("(prove (forall ((x Int)) (= x x)))", Declined, "the sort Int"),
        ("(push 1)", Declined, "the command `push`"),
        (
            "(define-fun-rec f ((x Nat)) Nat (S (f x))) (prove (= (f Z) Z))",
            Declined,
            "recursion of f",
        ),
        (
            "(define-funs-rec ((f ((x Nat)) Nat) (g ((x Nat)) Nat)) ((g x) (S (f x)))) (prove (= (f Z) Z))",
            Declined,
            "recursion of f",
        ),
        (
            "(declare-sort A 0) (declare-sort B 0) (assert (forall ((x A) (y A)) (= x y)))
             (prove (forall ((x B) (y B)) (= x y)))",
            Declined,
            "several uninterpreted sorts",
        ),
    ];
    for (commands, status, words) in table {
        let error = statement(format!("{NAT} {commands}").as_bytes(), None, &Options::default())
            .unwrap_err();
        assert_eq!(error.status, status, "{commands}: {}", error.message);
        assert!(error.message.contains(words), "{commands}: {}", error.message);
    }
}

#[test]
fn a_recursion_that_may_not_end_has_no_measure() {
    let theory = include_str!("theory.smt2");
    for body in [
        "(ite (lt x y) x (f (minus x y) y))",
        "(match x ((Z y) ((S a) (f (p a) y))))",
        "(match x ((Z y) ((S a) (f (max a y) y))))",
        "(match x ((Z y) ((S a) (f (double a) y))))",
        "(match x ((Z y) ((S a) (f (S y) a))))",
        "(match x ((Z y) ((S a) (f y y))))",
        "(match x ((Z y) ((S a) (f (f a y) y))))",
        "(S (f (half x) y))",
    ] {
        let text = format!(
            "{theory} (define-fun-rec f ((x Nat) (y Nat)) Nat {body}) (prove (= (f Z Z) Z))"
        );
        let error = statement(text.as_bytes(), None, &Options::default()).unwrap_err();
        assert_eq!(error.status, Status::Declined, "{body}");
        assert!(error.message.contains("recursion of f"), "{body}: {}", error.message);
    }
}

#[test]
fn the_written_proof_leaves_the_library_out_even_where_its_names_are_taken() {
    let text = format!(
        "{} (prove (forall ((x Nat) (y Nat)) (= (max x y) (max y x))))",
        include_str!("theory.smt2")
    );
    let options = Options::default();
    let found = prove(text.as_bytes(), None, &options).unwrap();
    let written = found.export(silk_toolkit::Target::Silk, &options).unwrap();
    assert!(written.starts_with("use arithmetic\n") && written.contains("link max_cases("));
    assert!(!written.contains("lemma max_cases(") && !written.contains("schema add_comm("));
    assert!(written.contains("#   max_closed_form(n, m) : |- max(n, m) = max_1(n, m)\n"));
}

#[test]
fn the_certificate_has_the_hash_of_the_claim_whatever_names_the_library_has() {
    let text = format!(
        "{NAT} (define-fun-rec max ((x Nat) (y Nat)) Nat (match x ((Z y) ((S z) (max z y)))))
         (define-fun + ((x Nat) (y Nat)) Nat (max x y))
         (prove (forall ((n Nat)) (= (+ (S Z) n) n)))"
    );
    let options = Options::default();
    let found = prove(text.as_bytes(), None, &options).unwrap();
    assert_eq!(
        found.verified().statement_hash,
        statement(text.as_bytes(), None, &options).unwrap().hash
    );
}

#[test]
fn a_false_conjecture_is_rejected() {
    let text = format!("{NAT} (prove (forall ((n Nat)) (= (S n) (S Z))))");
    let error = prove(text.as_bytes(), None, &Options::default()).err().unwrap();
    assert_eq!(error.status, Status::Rejected);
}

#[test]
fn a_tptp_problem_is_proved_with_identity() {
    let text = b"fof(unit, axiom, ![X]: op(e, X) = X). fof(goal, conjecture, op(e, op(e, a)) = a).";
    let mut options = Options::default();
    let found = prove(text, None, &options).unwrap();
    options.format = Some(silk_toolkit::Format::Tstp);
    assert_eq!(found.verified().statement_hash, statement(text, None, &options).unwrap().hash);
}

#[test]
fn a_deep_term_gets_its_answer() {
    let deep = format!("{}Z{}", "(S ".repeat(20_000), ")".repeat(20_000));
    assert_eq!(claim(&format!("(prove (= {deep} Z))")), "|- 20000 = 0");
}
