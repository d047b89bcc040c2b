//! Deep, wide and exponential inputs get a verdict or are declined.

use super::*;

const DEPTH: usize = 50_000;

fn joined(count: usize, separator: &str, one: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(one)).join(separator)
}

fn identity(items: &str, formula: &str) -> String {
    format!("{items} let F := {formula} lemma l : F |- F by ax")
}

#[test]
fn nesting_takes_no_stack() {
    let nested = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(DEPTH), close.repeat(DEPTH))
    };
    for formula in [
        nested("(", "A", ")"),
        nested("~", "A", ""),
        nested("A -> ", "A", ""),
        nested("forall u. ", "P(u)", ""),
        format!("P({})", nested("f(", "a", ")")),
    ] {
        accepts(&identity("", &formula));
    }
}

#[test]
fn limits_decline() {
    let mut options = Options::default();
    (options.max_depth, options.limits.work) = (10, 100_000);
    let ackermann = "def ack(nat, nat) : nat {
        ack(0, m) := m + 1   ack(n + 1, 0) := ack(n, 1)   ack(n + 1, m + 1) := ack(n, ack(n + 1, m)) }
        lemma l : Q(0) |- Q(ack(5, 5)) { 1: Q(0) |- Q(0) by ax  2: Q(0) |- Q(ack(5, 5)) by rewrite(1) }";
    let doubling = joined(200, " ", |i| format!("let g{}(u) := g{i}(g{i}(u))", i + 1));
    for (text, words) in [
        (identity("", "~~~~~~~~~~~A"), "--max-depth"),
        (identity("", "Q(18446744073709551616)"), "too large"),
        (identity("", "Q(18446744073709551615 + 1)"), "too large"),
        (identity("", "P(f^1000000000(a))"), "work limit"),
        (identity(&format!("let g0(u) := f(u) {doubling}"), "P(g200(a))"), "work limit"),
        (ackermann.to_owned(), "work limit"),
    ] {
        let error = refused(read(format!("{SIGNATURE}{text}").as_bytes(), None, &options));
        assert_eq!(error.status, Status::Declined, "{error}");
        assert!(error.message.contains(words) && error.location.is_some(), "{error}");
    }
}

#[test]
fn shared_formulas_and_numerals_cost_their_size_in_the_store() {
    let lets = joined(200, " ", |i| format!("let F{}(u) := F{i}(u) & F{i}(u)", i + 1));
    let start = format!("let F0(u) := P(u) {lets} axiom h : |- F200(x)\n");
    accepts(&format!(
        "{start} lemma l : |- forall v. F200(f(v)) {{ 1: |- F200(f(y)) by link h  2: |- forall v. F200(f(v)) by allR(1) }}"
    ));
    rejects(&format!("{start} lemma l : F200(a) |- F200(b) by ax"), "ax needs");
    accepts("lemma l : Q(1000000000) |- exists i : nat. Q(i + 1) {
        1: Q(1000000000) |- Q(999999999 + 1) by ax  2: Q(1000000000) |- exists i : nat. Q(i + 1) by exR(1) }");
}

#[test]
fn a_wide_link_takes_work_in_proportion_to_its_width() {
    const WIDTH: usize = 3000;
    let [names, constants] = ["v", "c"].map(|stem| joined(WIDTH, ", ", |i| format!("{stem}{i}")));
    let [free, ground] = ["v", "c"]
        .map(|stem| joined(WIDTH - 1, ", ", |i| format!("R({stem}{i}, {stem}{})", i + 1)));
    let text = format!(
        "{SIGNATURE} var {names} : ind  const {constants} : ind
         lemma l : {free}, A |- A by ax   lemma m : {ground}, A |- A by link l"
    );
    let mut options = Options::default();
    options.limits.work = 200 * WIDTH as u64;
    verified(read(text.as_bytes(), None, &options));
}

#[test]
fn a_line_does_not_pay_for_the_axioms_above_it() {
    const LENGTH: usize = 2000;
    let axioms = joined(LENGTH, "\n", |i| format!("axiom h{i} : Q({i}) |- Q({})", i + 1));
    let lines = joined(LENGTH, "\n", |i| {
        let j = i + 1;
        format!("a{i}: Q({i}) |- Q({j}) by link h{i}  c{j}: Q(0) |- Q({j}) by cut(c{i}, a{i})")
    });
    let text = format!(
        "{SIGNATURE}{axioms} lemma l : Q(0) |- Q({LENGTH}) {{ c0: Q(0) |- Q(0) by ax {lines} }}"
    );
    let mut options = Options::default();
    options.limits.work = 200 * LENGTH as u64;
    verified(read(text.as_bytes(), None, &options));
}
