//! What an editor is told of a text.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use silk_toolkit::Options;
use silk_toolkit::editor::{Buffer, ColumnUnit, Memory, Position};

use crate::{SIGNATURE, check, verified};

const RECURSIVE: &str = "use arithmetic
pred Q(nat)
def Even(nat) : prop {
  Even(0) := true
  Even(m + 1) := Odd(m)
}
and def Odd(nat) : prop {
  Odd(0) := false
  Odd(m + 1) := Even(m)
}
schema one(n) : Even(n), Odd(n) |-
case 0 by auto
case i + 1 by auto
and schema two(n) : Odd(n), Even(n) |-
case 0 by auto
case i + 1 by auto
schema all(n) : forall k : nat. (forall j : nat. j < k -> Q(j)) -> Q(k) |- Q(n)
strong by auto
lemma last(n) : n >= 1 |- n >= 1 by ax
";

fn buffer(text: &str) -> Buffer {
    Buffer::new(text, None, ColumnUnit::Utf8, &Options::default())
}

fn position(text: &str, offset: usize) -> Position {
    let line = text[..offset].matches('\n').count() as u32;
    Position { line, column: text[..offset].rsplit('\n').next().unwrap().len() as u32 }
}

/// Writes out each search in turn. The result must prove the same.
#[track_caller]
fn written_out(text: &str) -> String {
    let (before, memory, mut text) = (verified(check(text)), Memory::default(), text.to_owned());
    let whole = Position::default()..Position { line: u32::MAX, column: 0 };
    while let Some(reason) = buffer(&text).search_in(whole.clone()) {
        let edits = buffer(&text).write_out_search(reason, &memory);
        for edit in edits.unwrap_or_else(|error| panic!("{error}\n{text}")).into_iter().rev() {
            let [start, end] =
                [edit.range.start, edit.range.end].map(|at| ColumnUnit::Utf8.offset(&text, at));
            text.replace_range(start..end, &edit.text);
        }
    }
    assert!(!text.contains("by auto"), "{text}");
    assert_eq!(verified(check(&text)).verified().statement_hash, before.verified().statement_hash);
    text
}

#[test]
fn a_proof_that_is_written_out_checks() {
    for text in [
        "lemma l : |- exists v. P(v) -> forall y. P(y) by auto
         lemma m(v) : Q(v), exists v. forall u. R(v, u) |- forall u. exists v. R(v, u) by auto",
        "axiom up : Q(k) |- Q(k + 1)
         schema l(n) : Q(0) |- Q(n) base by auto step by auto
         lemma m : Q(0) |- Q(70) & Q(3) {
           1: Q(0) |- Q(70) by link l(70)
           same: Q(0) |- Q(70) by auto(1)
           2: Q(0) |- Q(70) & Q(3) by auto(same)
         }",
    ] {
        written_out(&format!("{SIGNATURE}{text}"));
    }
    written_out(
        "use equality\r\nlemma a(n) : n + 1 = 0 |- by auto\r\nlemma b(n) : n + 2 = 1 |- by auto",
    );
    written_out("use equality\nlemma c(n) : n != 0 |- exists k : nat. n = k + 1 by auto");
    written_out(RECURSIVE);
    written_out(include_str!("../../../tests/cases/valid/link_changes_variables.silk"));
}

#[test]
fn names_are_found_in_their_scopes() {
    let hover = |after: &str| {
        let offset = RECURSIVE.find(after).unwrap() + after.len();
        buffer(RECURSIVE).hover(position(RECURSIVE, offset)).unwrap().1
    };
    for (after, shown) in [
        ("Even(m + 1) := ", "def Odd(nat) : prop {\n  Odd(0) := false"),
        (":= Odd(", "a variable of this equation"),
        ("j < k -> Q(", "forall j : nat"),
        ("|- Q(", "n : nat  # a parameter of all"),
        ("last(n) : n ", "def `<=`(nat, nat)"),
        ("case i + 1 ", "Even(i + 1), Odd(i + 1) |-"),
        ("|- Q(n)\n", "`strong`"),
    ] {
        assert!(hover(after).contains(shown), "{after}: {}", hover(after));
    }
    let outline = Vec::from_iter(buffer(RECURSIVE).outline().into_iter().map(|entry| entry.detail));
    assert_eq!(
        outline[2..5],
        [
            "def Odd(nat) : prop",
            "schema one(n) : Even(n), Odd(n) |-",
            "schema two(n) : Odd(n), Even(n) |-"
        ]
    );
    let unfinished = format!("{RECURSIVE}lemma more : |- by link ");
    let names = buffer(&unfinished).completions(position(&unfinished, unfinished.len()));
    assert!(["two", "add_comm"].iter().all(|name| names.iter().any(|one| one.text == *name)));
}

#[test]
fn a_search_is_repeated_only_if_what_it_depends_on_has_changed() {
    let (reports, memory, mut options) =
        (Arc::new(AtomicUsize::new(0)), Memory::default(), Options::default());
    let counter = Arc::clone(&reports);
    options.progress = Some(Arc::new(move |_| _ = counter.fetch_add(1, Relaxed)));
    options.search_budget = 40_000;
    let searches = |text: String| {
        let problems = Buffer::new(&text, None, ColumnUnit::Utf8, &options).problems(&memory);
        assert_eq!(problems.len(), 1);
        reports.swap(0, Relaxed) > 0
    };
    let endless = include_str!("../search/open/infinite_model.silk");
    assert!(searches(format!("pred Z lemma z : Z |- Z by ax\n{endless}")));
    assert!(!searches(format!(
        "pred Y pred Z lemma z : Z |- Z by auto\n{endless} lemma y : Y |- Y by ax"
    )));
    assert!(searches(format!("pred Z lemma z : Z, Z |- Z by ax\n{endless}")));
}

#[test]
fn what_is_recalled_is_what_a_fresh_check_finds() {
    let memory = Memory::default();
    let text = "pred Q(nat) pred B let C := Q(0)
        def D : prop { D := C }
        axiom h : |- B
        schema up(n) : Q(0), forall k : nat. Q(k) -> Q(k + 1) |- Q(n) base by auto step by auto
        lemma linked : Q(0), forall k : nat. Q(k) -> Q(k + 1) |- Q(2) by link up(2)
        lemma unfolded : Q(0) |- D & B by auto";
    for (old, new, errors) in [
        ("", "", 0),
        ("C := Q(0)", "C := Q(1)", 1),
        ("|- B", "|- ~B", 1),
        ("|- Q(n)", "|- Q(0)", 1),
        ("base by auto", "base by refl", 1),
        ("", "", 0),
    ] {
        let buffer = buffer(&text.replace(old, new));
        let (recalled, fresh) =
            (buffer.problems(&memory), buffer.problems_afresh(&Memory::default()));
        assert_eq!(format!("{recalled:?}"), format!("{fresh:?}"));
        assert_eq!(fresh.len(), errors, "{new}");
    }
}

#[test]
fn every_start_of_a_text_gets_its_answers() {
    let text = "use equality\r\n# é\npred `e\u{301}`(nat) var x, y : nat def f(nat) : nat { let c := 0\n f(x) := c }
        schema l(n) : forall k : nat. é(k) ⊢ é(n) base { 1: é(0) ⊢ é(0) by ax 2: ⊢ by auto(1) } step by link l(n)";
    for (end, _) in text.char_indices() {
        let (start, here) = (buffer(&text[..end]), position(text, end));
        for buffer in [&start, &buffer(text)] {
            let ranges = [
                buffer.hover(here).map(|hover| hover.0),
                buffer.definition(here).map(|site| site.range),
            ];
            assert!(ranges.into_iter().flatten().all(|range| range.start <= range.end));
            assert!(buffer.completions(here).iter().all(|word| !word.text.is_empty()));
        }
        assert!(start.outline().iter().all(|entry| entry.range.end <= here));
        assert!(start.problems(&Memory::default()).iter().all(|problem| problem.range.end <= here));
    }
}
