//! Identity and open links.

use silk_certs::{Kind, Version};
use silk_kernel::Extension;

use crate::*;

const THEORY: &str = "use equality  use induction
    const a : ind  const b : ind  const c : nat  var k : nat  var j : nat
    fun f(ind) : ind  fun size(ind) : nat  pred P(ind)  pred N(nat)  pred M(nat, nat)
    def pre(nat) : nat { pre(0) := 0  pre(n + 1) := n }
    def iter(nat, ind) : ind { iter(0, x) := x  iter(n + 1, x) := f(iter(n, x)) }
    let Up := forall i : nat. N(i) -> N(i + 1)
    schema up(n) : N(0), Up |- N(n)
    base { 1: N(0) |- N(0) by ax }
    step {
      1: N(0), Up |- N(n) by link up(n)
      2: N(n + 1) |- N(n + 1) by ax
      3: N(0), Up, N(n) -> N(n + 1) |- N(n + 1) by impL(1, 2)
      4: N(0), Up |- N(n + 1) by allL(3)
    }";

/// Checks the translations too, of the proof and of its instance.
fn instance(text: &str, at: &[u64]) -> Document {
    let document = load(format!("{THEORY}\n{text}"));
    assert_keeps_its_statement(&document);
    assert_keeps_its_statement(&load(document.certificate()));
    let instance = document.instance(at, &Options::default()).unwrap();
    assert_keeps_its_statement(&instance);
    instance
}

fn form(document: &Document) -> (Kind, Version, bool) {
    let verified = document.verified();
    (verified.kind, verified.version, verified.extensions().contains(&Extension::OpenLink))
}

#[test]
fn the_vectors_keep_their_statements() {
    let table = fs::read_to_string("../spec/vectors/v2/expected.tsv").unwrap();
    let names: Vec<_> = table.lines().filter_map(|row| row.split_once("\tverified\t")).collect();
    assert!(names.len() > 10);
    for (name, _) in names {
        let document = load(fs::read(Path::new("../spec/vectors/v2").join(name)).unwrap());
        assert_keeps_its_statement(&document);
        let has_identity = document.verified().text.declarations.contains(&"use equality".into());
        assert_eq!(show(&document, View::Formula).starts_with("use equality\n"), has_identity);
        let count = document.verified().label.as_ref().map_or(0, |label| label.parameters.len());
        let at = &[2, 1][..if count == 0 { 2 } else { count }];
        assert_keeps_its_statement(&document.instance(at, &Options::default()).unwrap());
    }
}

#[test]
fn a_replacement_may_make_and_unmake_redexes() {
    for (identity, from, to) in [
        ("n = c", "n", "c"),
        ("n = c", "c", "n"),
        ("n = pre(n + 1)", "pre(n + 1)", "n"),
        ("pre(n) = c + 1", "c + 1", "pre(n)"),
    ] {
        let [old, new] = [from, to].map(|t| format!("(forall x. P(iter({t}, x)))"));
        let text = format!(
            "lemma both(n) : {identity}, {new} |- {new} {{
               1: {old} |- {old} by ax
               2: {identity}, {old} |- {new} by subst(1)
               3: {identity}, {new} |- {new} by subst(2) }}"
        );
        for n in 0..3 {
            assert_eq!(form(&instance(&text, &[n])), (Kind::Lk, Version::Two, false));
        }
    }
}

#[test]
fn an_instance_without_identity_has_version_1() {
    let text = "schema late(n) : P(a) |- P(a)
        base { 1: P(a) |- P(a) by ax }
        step {
          1: |- iter(n, a) = iter(n, a) by refl
          3: iter(n, a) = iter(n, a), P(a) |- P(a) by ax
          4: P(a) |- P(a) by cut(1, 3) }";
    for (n, version) in [(0, Version::One), (2, Version::Two)] {
        let document = load(format!("{THEORY}\n{text}"));
        let instance = document.instance(&[n], &Options::default()).unwrap();
        assert_eq!(form(&instance), (Kind::Lk, version, false));
    }
    let text = "def Same(nat) : prop { Same(0) := P(a)  Same(n + 1) := a = b }
        lemma same(n) : Same(n) |- Same(n) { 1: Same(n) |- Same(n) by ax }";
    assert_eq!(instance(text, &[0]).verified().version, Version::One);
    assert_eq!(instance(text, &[1]).verified().version, Version::Two);
}

#[test]
fn an_open_index_that_evaluates_in_the_instance_is_unrolled() {
    let text = |index| {
        format!(
        "lemma any : N(0), Up |- N(pre(k)) {{ 1: N(0), Up |- N(pre(k)) by link up(pre(k)) }}
         lemma one(n) : N(0), Up |- N(pre({index})) {{ 1: N(0), Up |- N(pre({index})) by link any }}"
    )
    };
    assert_eq!(form(&instance(&text("n"), &[3])), (Kind::Lk, Version::One, false));
    let kept = instance(&text("size(iter(n, a)) + 1"), &[1]);
    assert_eq!(form(&kept), (Kind::Silk, Version::Two, true));
    assert!(kept.verified().text.sequent.ends_with("|- N(size(f(a)))"));
    let schema = show(&kept, View::Schema);
    assert!(schema.starts_with("use induction\n\n") && !schema.contains("lemma any"), "{schema}");
}

#[test]
fn a_kept_link_follows_its_eigenvariable_when_that_is_renamed() {
    let text = "lemma both : N(0), Up |- (forall i : nat. N(i)) & N(k) {
          1: N(0), Up |- N(k) by link up(k)
          2: N(0), Up |- forall i : nat. N(i) by allR(1)
          3: N(0), Up |- (forall i : nat. N(i)) & N(k) by andR(2, 1) }
        lemma two : N(0), Up |- (forall i : nat. N(i)) & N(2) {
          1: N(0), Up |- (forall i : nat. N(i)) & N(2) by link both }";
    let document = load(format!("{THEORY}\n{text}"));
    let unrolled = document.write_instance(&[], Vec::new(), &Options::default()).unwrap();
    assert_eq!((unrolled.kind, unrolled.open_links), (Kind::Silk, 1));
    assert_eq!(instance(text, &[]).verified().statement_hash, document.verified().statement_hash);
}

#[test]
fn a_self_link_may_put_an_eigenvariable_for_the_index_of_another_link() {
    let text = "let Next := forall i : nat. forall l : nat. (forall h : nat. M(i, h)) -> M(i + 1, l)
        let First := forall l : nat. N(l) -> M(0, l)
        schema rows(n, m) : N(0), Up, First, Next |- M(n, m)
        base {
          1: N(0), Up |- N(m) by link up(m)
          2: M(0, m) |- M(0, m) by ax
          3: N(0), Up, N(m) -> M(0, m) |- M(0, m) by impL(1, 2)
          4: N(0), Up, First |- M(0, m) by allL(3) }
        step {
          1: N(0), Up, First, Next |- M(n, j) by link rows(n, j)
          2: N(0), Up, First, Next |- forall h : nat. M(n, h) by allR(1)
          3: M(n + 1, m) |- M(n + 1, m) by ax
          4: N(0), Up, First, Next, (forall h : nat. M(n, h)) -> M(n + 1, m) |- M(n + 1, m) by impL(2, 3)
          5: N(0), Up, First, Next, (forall l : nat. (forall h : nat. M(n, h)) -> M(n + 1, l)) |- M(n + 1, m) by allL(4)
          6: N(0), Up, First, Next |- M(n + 1, m) by allL(5) }";
    assert_eq!(form(&instance(text, &[0, 2])), (Kind::Lk, Version::One, false));
    assert_eq!(form(&instance(text, &[1 << 60, 2])), (Kind::Silk, Version::Two, true));
}

/// Our language makes none of these.
#[test]
fn a_replacement_may_touch_its_own_identity() {
    let start = "certificate 2 lk
        declare a uninterpreted [] ind\ndeclare b uninterpreted [] ind
        a = apply a []\nb = apply b []\nx = bound ind 0
        ab = equals ind a b\nbb = equals ind b b\nxb = equals ind x b
        at = forall ind xb\nnowhere = forall ind bb";
    for steps in [
        "ax ax1_r ab\nweaken_l ab\nsubst_l bb ab at\ncl_bc_plain [ab, bb] [ab]",
        "ax ax1_r bb\nweaken_l ab\nsubst_l ab ab at\ncl_bc_plain [ab, ab] [bb]",
        "ax ax1_r bb\nweaken_l ab\nsubst_r bb ab nowhere\ncl_bc_plain [ab, bb] [bb]",
        "ax ax1_r bb\nweaken_l ab\nweaken_l bb\nsubst_l ab ab at\ncl_bc_plain [ab, ab, bb] [bb]",
        "ax ax1_r ab\nsubst_r bb ab at\ncl_bc_plain [ab] [bb]",
    ] {
        let text = format!("{start}\n{steps}\ncl_lke\nend");
        let document = load(silk_toolkit::assemble(text.as_bytes(), None).unwrap().0);
        assert_keeps_its_statement(&document);
        assert_keeps_its_statement(&document.instance(&[], &Options::default()).unwrap());
    }
}

#[test]
fn a_kept_link_renames_schematic_variables_and_skips_unused_parameters() {
    let text = "var y : nat -> ind  var z : nat -> ind
        lemma same(n, m) : P(y(m)), M(j, m) |- P(y(m)) { 1: P(y(m)) |- P(y(m)) by ax }
        lemma open(n) : P(z(c)), M(n, c) |- P(z(c)) {
          1: P(z(c)), M(n, c) |- P(z(c)) by link same(n, c) }";
    assert_eq!(form(&instance(text, &[4])), (Kind::Silk, Version::Two, true));
}
