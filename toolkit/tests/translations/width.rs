//! Work grows with the text that is written, however wide the sequents that are not.

use silk_toolkit::{Options, View};

use crate::{load, round_trip};

const ZERO: &str = "def d(nat) : nat {\n d(0) := 0\n d(n + 1) := d(n)\n}\n";

fn each(width: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..width).map(item).collect::<Vec<_>>().join(separator)
}

/// Both views need at most so many units of work for a byte of their text.
fn assert_work_follows_the_text(source: &str, work_per_byte: u64) {
    let document = load(source);
    for view in [View::Schema, View::Lkie] {
        let text = round_trip(&document, view);
        let mut options = Options::default();
        options.limits.work = work_per_byte * text.len() as u64;
        assert!(document.show(view, &options).unwrap() == text);
    }
}

/// A lemma `wide` that needs each of its formulas.
fn wide(width: usize, index: &str) -> String {
    let atoms = each(width, ", ", |i| format!("P{i}({index})"));
    let declarations = each(width, "", |i| format!("pred P{i}(nat)\n"));
    format!("{declarations}pred q\n{ZERO}lemma wide : {atoms}, q |- q {{\n 1: q |- q by ax\n}}\n")
}

#[test]
fn rewrites_in_a_row_cost_one_line() {
    let [old, new] = ["d(0)", "0"].map(|index| each(1000, ", ", |i| format!("P{i}({index})")));
    let lines = format!("1: {old}, q |- q by link wide\n2: {new}, q |- q by rewrite(1)");
    let source = format!("{}lemma t : {new}, q |- q {{\n{lines}\n}}", wide(1000, "d(0)"));
    assert_work_follows_the_text(&source, 2);
}

#[test]
fn rewrites_under_a_self_link_cost_one_line() {
    let [old, new] = ["d(0)", "0"].map(|index| each(1000, ", ", |i| format!("P{i}({index})")));
    let source = format!(
        "{}pred R(nat)\nschema t(n) : {old}, {new}, q |- q, R(d(n))\nbase {{\n1: q |- q by ax\n}}\n\
         step {{\n1: {old}, {new}, q |- q, R(d(n)) by link t(n)\n\
         2: {new}, q |- q, R(d(n + 1)) by rewrite(1)\n}}",
        wide(1000, "0")
    );
    assert_work_follows_the_text(&source, 4);
}

#[test]
fn a_formula_that_many_lemmas_share_is_paid_for_once() {
    let link = |i| format!("lemma l{} : F |- F {{\n1: F |- F by link l{i}\n}}\n", i + 1);
    let source = format!(
        "{}let F := {}\nlemma l0 : F |- F {{\n1: F |- F by ax\n}}\n{}",
        each(500, "", |i| format!("pred P{i}\n")),
        each(500, " & ", |i| format!("P{i}")),
        each(500, "", link)
    );
    assert_work_follows_the_text(&source, 2);
}

#[test]
fn a_self_link_that_changes_many_variables_costs_its_text() {
    let [plain, changed] = [["", ""], ["f(", ")"]]
        .map(|[before, after]| each(60, ", ", |i| format!("{before}x{i}{after}")));
    let source = format!(
        "{}fun f(ind) : ind\n\
         def Q(nat{}) : prop {{\nQ(0, {plain}) := true\nQ(n + 1, {plain}) := Q(n, {changed})\n}}\n\
         schema s(n) : |- Q(n, {plain})\n\
         base {{\n1: |- true by ax\n2: |- Q(0, {plain}) by rewrite(1)\n}}\n\
         step {{\n1: |- Q(n, {changed}) by link s(n)\n2: |- Q(n + 1, {plain}) by rewrite(1)\n}}",
        each(60, "", |i| format!("var x{i} : ind\n")),
        ", ind".repeat(60)
    );
    assert_work_follows_the_text(&source, 8);
}
