//! The rules of SiLK that have no link, and the moves.

use silk_kernel::Error;
use silk_kernel::Extension::{BaseLink, Copy, FurtherParameters, LemmaLink, TruthAxioms};

use crate::{after, derives, proves, refuses, refuses_after};

const CLAIM: &str = "N(n) |- N(n)";
/// The three states of a pair, in a proof of [`CLAIM`].
const OPEN: &str = "ax1 N(0)";
const CLOSED: &str = "ax1 N(0); invariant N(n) |- N(n)";
const STEP: &str = "ax1 N(0); invariant N(n) |- N(n); axl N(n + 1)";
/// Further pairs in those states.
const AND_OPEN: &str = "ax2 N(0)";
const AND_CLOSED: &str = "ax2 N(0); invariant N(n) |- N(n)";
const AND_STEP: &str = "ax2 N(0); invariant N(n) |- N(n); axl N(n + 1)";
const LEMMA: &str = "ax1 A; plain A |- A; cl_lke";

const RULES_ON_A_PAIR: &[&str] = &[
    "axl A",
    "weaken_l A",
    "cut A",
    "cc_r",
    "cc_l",
    "br",
    "plain A |- A",
    "invariant A |- A",
    "cl_lke",
    "cl_sc",
    "shelve",
    "copy 1",
    "unshelve 1",
];

#[test]
fn every_rule_but_ax1_r_needs_an_open_group() {
    for rule in RULES_ON_A_PAIR.iter().chain(&["ax2 A", "focus 0"]) {
        refuses(rule, "NoOpenGroup");
        refuses(&format!("{LEMMA}; {rule}"), "NoOpenGroup");
        // Closing a group does not bring another into focus.
        if *rule != "focus 0" {
            refuses(&format!("ax1 A; {LEMMA}; {rule}"), "NoOpenGroup");
        }
    }
}

#[test]
fn every_rule_needs_its_pairs() {
    for rule in RULES_ON_A_PAIR {
        refuses(&format!("ax1 A; shelve; {rule}"), "NoSuchPair");
    }
    for rule in ["cut A", "cc_r", "cc_l"] {
        refuses(&format!("ax1 A; {rule}"), "NoSuchPair");
        refuses(&format!("ax1 A; ax1 A; {rule}"), "NoSuchPair");
    }
}

#[test]
fn each_rule_takes_a_pair_in_certain_states_only() {
    // For an open base case, a closed base case and a step case.
    let table = [
        ("axl A", [false, true, false]),
        ("axl self(n)", [false, true, false]),
        ("weaken_l A", [true, false, true]),
        ("br", [false, true, true]),
        ("plain N(0) |- N(0)", [true, false, false]),
        ("invariant N(n) |- N(n)", [true, false, false]),
        ("cl_lke", [false, true, false]),
        ("cl_sc", [false, false, true]),
        ("ax2 A", [true, true, true]),
        ("shelve; copy 0; unshelve 0", [true, true, true]),
    ];
    for (rule, fits) in table {
        for (state, fits) in [OPEN, CLOSED, STEP].into_iter().zip(fits) {
            let commands = format!("{state}; {rule}");
            if fits { drop(after(&commands)) } else { refuses(&commands, "WrongCase") }
        }
    }
}

#[test]
fn each_rule_takes_two_pairs_in_certain_states_only() {
    let table = [
        ("cut N(0)", &[(OPEN, AND_OPEN)][..]),
        ("cut N(n + 1)", &[(STEP, AND_STEP)]),
        ("cc_r", &[(OPEN, AND_OPEN), (CLOSED, AND_CLOSED)]),
        ("cc_l", &[(STEP, AND_STEP)]),
    ];
    for first in [OPEN, CLOSED, STEP] {
        for second in [AND_OPEN, AND_CLOSED, AND_STEP] {
            let can_be_cut = [(OPEN, AND_OPEN), (STEP, AND_STEP)].contains(&(first, second));
            for (rule, fitting) in table {
                let commands = format!("{first}; {second}; {rule}");
                if fitting.contains(&(first, second)) {
                    after(&commands);
                } else if !(can_be_cut && rule.starts_with("cut")) {
                    refuses(&commands, "WrongCase");
                }
            }
        }
    }
}

#[test]
fn ax2_r() {
    derives("ax1 A; ax2 B; and_r A & B", "A, B |- A & B");
    derives("ax1 A; shelve; ax2 top; unshelve 0; and_r true & A", "A |- true & A");
    refuses_after("ax1 A", &[("ax2 a", "IllSorted"), ("ax2 P(^0)", "NotClosed({P(^0)})")]);
}

#[test]
fn ax_l() {
    proves(&format!("{STEP}; cl_sc"), CLAIM);
    proves("ax1 top; invariant |- true; axl top; cl_sc", "|- true");
    proves("ax1 bottom; invariant false |-; axl bottom; cl_sc", "false |-");
    refuses_after(CLOSED, &[("axl n", "IllSorted"), ("axl N(K0)", "NotClosed({N(K0)})")]);
    refuses("ax1 A; plain A |- A; axl A", "NoInvariant");
    refuses("ax1 A; plain A |- A; br; axl self(n)", "NoInvariant");
}

#[test]
fn c_c_r() {
    derives("ax1 A; ax2 A; cc_r", "A |- A");
    derives("ax1 A; weaken_l B; weaken_r B; ax2 B; weaken_r A; weaken_l A; cc_r", "A, B |- A, B");
    proves(&format!("{CLOSED}; {AND_CLOSED}; cc_r; axl N(n + 1); cl_sc"), CLAIM);
    proves("ax1 A; plain A |- A; ax2 A; plain A |- A; cc_r; cl_lke", "A |- A");
    refuses_after(
        "ax1 A",
        &[
            ("ax2 B; cc_r", "DifferentSequents"),
            ("ax2 A; weaken_l A; cc_r", "DifferentSequents"),
            ("weaken_r A; ax2 A; cc_r", "DifferentSequents"),
            ("weaken_l B; ax2 A; weaken_r B; cc_r", "DifferentSequents"),
            ("plain A |- A; ax2 B; plain B |- B; cc_r", "DifferentBases"),
            ("plain A |- A; ax2 A; invariant A |- A; cc_r", "DifferentBases"),
            ("invariant A |- A; ax2 A; plain A |- A; cc_r", "DifferentBases"),
        ],
    );
}

#[test]
fn c_c_l() {
    proves(&format!("{STEP}; br; axl N(n + 1); cc_l; cl_sc"), CLAIM);
    proves(&format!("{STEP}; {AND_STEP}; cc_l; cl_sc"), CLAIM);
    refuses_after(
        STEP,
        &[
            ("br; axl N(n); cc_l", "DifferentSequents"),
            ("br; axl N(n + 1); weaken_l A; cc_l", "DifferentSequents"),
            ("ax2 N(0); invariant N(0) |- N(n); axl N(n + 1); cc_l", "DifferentBases"),
        ],
    );
}

#[test]
fn br() {
    proves(&format!("{CLOSED}; br; cc_r; axl N(n + 1); cl_sc"), CLAIM);
    proves(&format!("{STEP}; br; axl N(n + 1); cut N(n + 1); cl_sc"), CLAIM);
    proves("ax1 A; plain A |- A; br; cc_r; cl_lke", "A |- A");
    // The new pair has no step case, whatever the old one has.
    refuses(&format!("{STEP}; br; weaken_l A"), "WrongCase");
}

#[test]
fn pairs_merge_only_if_their_invariants_agree() {
    let first = "ax1 N(0); weaken_l A; invariant A, N(n) |- N(n); axl N(n + 1); ax2 N(0)";
    let merge = "axl N(n + 1); cut N(n + 1)";
    let in_another_order = format!("{first}; weaken_l A; invariant N(n), A |- N(n); {merge}");
    proves(&format!("{in_another_order}; weaken_l A; cl_sc"), "A, N(n) |- N(n)");
    for other in [
        "weaken_l A; invariant A, N(0) |- N(n)",
        "weaken_l A; invariant A, N(n) |- N(0)",
        "invariant N(n) |- N(n)",
        "weaken_r A; invariant N(n) |- N(n), A",
        "weaken_l A; weaken_l A; invariant A, A, N(n) |- N(n)",
    ] {
        refuses(&format!("{first}; {other}; {merge}"), "DifferentBases");
    }
}

#[test]
fn cl_bc() {
    after("ax1 M(2, m); invariant M(n + 2, m) |- M(2, m)");
    after("ax1 all j. S(j, z(0)); invariant all j. S(j, z(n)) |- all j. S(j, z(0))");
    refuses_after(
        OPEN,
        &[
            ("plain N(n) |- N(n)", "Missing(Left, {N(n)})"),
            ("plain |- N(0)", "Surplus(Left, {N(0)})"),
            ("plain N(0) |-", "Surplus(Right, {N(0)})"),
            ("plain N(0) |- N(0), A", "Missing(Right, {A})"),
            ("plain N(0), N(0) |- N(0)", "Missing(Left, {N(0)})"),
            ("weaken_r N(0); plain N(0) |- N(0)", "Surplus(Right, {N(0)})"),
            ("invariant N(n) |- N(n + 1)", "Missing(Right, {N(1)})"),
            ("invariant N(n) |- N(m)", "Missing(Right, {N(m)})"),
            ("invariant N(n) |- N(double(n))", "Missing(Right, {N(double(0))})"),
            ("invariant |- N(n)", "Surplus(Left, {N(0)})"),
            ("invariant n |- N(n)", "IllSorted"),
            ("invariant N(n) |- N(K0)", "NotClosed({N(K0)})"),
            ("plain P(^0) |- N(0)", "NotClosed({P(^0)})"),
        ],
    );
    refuses("ax1 N(n); invariant N(n) |- N(n)", "Missing(Left, {N(0)})");
}

#[test]
fn cl_lke() {
    proves("ax1 N(n); plain N(n) |- N(n); cl_lke", CLAIM);
    proves(&format!("{CLOSED}; cl_lke"), "N(0) |- N(0)");
    refuses_after(
        "ax1 A",
        &[
            ("ax2 A; plain A |- A; cl_lke", "PairsLeft"),
            ("plain A |- A; br; cl_lke", "PairsLeft"),
            ("shelve; ax2 A; plain A |- A; cl_lke", "PairsLeft"),
        ],
    );
}

#[test]
fn cl_sc() {
    proves("ax1 N(2); invariant N(n + 2) |- N(n + 2); axl N(n + 3); cl_sc", "N(n + 2) |- N(n + 2)");
    proves("ax1 A; invariant A |- A; axl self(n); cl_sc", "A |- A");
    refuses_after(
        CLOSED,
        &[
            ("axl N(n); cl_sc", "Missing(Left, {N(n + 1)})"),
            ("axl N(n + 2); cl_sc", "Missing(Left, {N(n + 1)})"),
            ("axl N(m + 1); cl_sc", "Missing(Left, {N(n + 1)})"),
            ("axl N(1); cl_sc", "Missing(Left, {N(n + 1)})"),
            ("axl N(n + 1); weaken_r A; cl_sc", "Surplus(Right, {A})"),
            ("axl N(n + 1); weaken_l N(n + 1); cl_sc", "Surplus(Left, {N(n + 1)})"),
            ("br; axl N(n + 1); cl_sc", "PairsLeft"),
            ("br; shelve; axl N(n + 1); cl_sc", "PairsLeft"),
        ],
    );
}

#[test]
fn the_shelf() {
    let both = "ax1 A; shelve; ax2 B; shelve";
    derives(&format!("{both}; unshelve 1; unshelve 0; and_r B & A"), "A, B |- B & A");
    derives("ax1 A; shelve; unshelve 0; shelve; unshelve 1", "A |- A");
    proves(&format!("{STEP}; shelve; copy 0; unshelve 0; cut N(n + 1); cl_sc"), CLAIM);
    // A copy is edited apart from its original.
    derives("ax1 A; shelve; copy 0; weaken_l B; unshelve 0; and_r A & A", "A, A, B |- A & A");
    refuses_after(
        both,
        &[
            ("unshelve 2", "NoSuchPair"),
            ("copy 2", "NoSuchPair"),
            ("unshelve 0; unshelve 0", "NoSuchPair"),
            ("unshelve 0; copy 0", "NoSuchPair"),
            ("unshelve 1; shelve; unshelve 1", "NoSuchPair"),
            ("ax1 A; unshelve 0", "NoSuchPair"),
            ("ax1 A; copy 0", "NoSuchPair"),
            ("unshelve 0; copy 1; and_r A & B; plain A, B |- A & B; cl_lke", "PairsLeft"),
        ],
    );
    // A copy of a step case is still a step case.
    refuses(&format!("{STEP}; shelve; ax2 N(n + 1); copy 0; cut N(n + 1)"), "WrongCase");
}

#[test]
fn groups_may_be_interleaved() {
    let both = "ax1 A; ax1 N(0); focus 0; shelve; focus 1; invariant N(n) |- N(n); focus 1";
    let (close_0, close_1) =
        ("focus 0; unshelve 0; plain A |- A; cl_lke", "focus 1; axl N(n + 1); cl_sc");
    assert_eq!(proves(&format!("{both}; {close_0}; {close_1}"), CLAIM).group(), 1);
    assert_eq!(proves(&format!("{both}; {close_1}; {close_0}"), "A |- A").group(), 0);
    assert_eq!(derives(&format!("{LEMMA}; {LEMMA}; ax1 B"), "B |- B").group(), 2);
    refuses(&format!("{both}; focus 2"), "NoOpenGroup");
    refuses(&format!("{both}; {close_1}; focus 1"), "NoOpenGroup");
}

#[test]
fn a_proof_ends_with_a_group_and_none_open() {
    let (hidden, later) = (format!("ax1 B; {LEMMA}"), format!("{LEMMA}; ax1 B"));
    for commands in ["", "term A", OPEN, CLOSED, STEP, "ax1 A; shelve", &hidden, &later] {
        assert_eq!(after(commands).checker.finish().unwrap_err(), Error::Unfinished, "{commands}");
    }
}

#[test]
fn extensions_are_reported() {
    let schema = format!("{STEP}; cl_sc");
    let table = [
        (schema.clone(), &[][..]),
        (format!("{schema}; {CLOSED}; axl link 0(n + 1); cl_sc"), &[]),
        ("ax1 A; shelve; unshelve 0; focus 0; plain A |- A; cl_lke".to_owned(), &[]),
        (format!("{schema}; ax1 link 0(0); plain N(0) |- N(0); cl_lke"), &[BaseLink]),
        (format!("{schema}; {OPEN}; ax2 link 0(0); cc_r; plain N(0) |- N(0); cl_lke"), &[BaseLink]),
        (format!("{LEMMA}; ax1 A; invariant A |- A; axl link 0; cl_sc"), &[LemmaLink]),
        (format!("{LEMMA}; ax1 link 0; plain A |- A; cl_lke"), &[BaseLink, LemmaLink]),
        (format!("term m; {LEMMA}"), &[FurtherParameters]),
        ("ax1 A; shelve; copy 0; unshelve 0; cc_r; plain A |- A; cl_lke".to_owned(), &[Copy]),
        ("ax1 top; plain |- true; cl_lke".to_owned(), &[TruthAxioms]),
        (format!("ax1 bottom; plain false |-; cl_lke; {LEMMA}"), &[TruthAxioms]),
        ("ax1 true; plain true |- true; cl_lke".to_owned(), &[]),
    ];
    for (commands, expected) in table {
        assert_eq!(after(&commands).checker.finish().unwrap().extensions(), expected, "{commands}");
    }
}
