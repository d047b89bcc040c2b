//! What a step is charged. Too little and the limits bound nothing; too much and they decline
//! ordinary proofs.

use silk_kernel::{Declaration, Equation, Error, Head, Limit, Limits, Sequent, Statement, Term};

use crate::after;
use crate::script::Script;

fn remaining(script: &Script) -> Limits {
    *script.checker.store().clone().remaining()
}

/// The work of the last step, apart from making its terms.
fn work(commands: &str) -> u64 {
    let (start, last) = commands.rsplit_once(';').unwrap();
    let mut script = after(start);
    let step = script.parse(last, Script::step).unwrap();
    let before = remaining(&script).work;
    script.checker.step(&step).unwrap();
    before - remaining(&script).work
}

fn memory(start: &str, commands: &str) -> usize {
    let mut script = after(start);
    let before = remaining(&script).memory;
    script.run(commands).unwrap();
    (before - remaining(&script).memory) as usize
}

fn tower(height: usize, foot: &str) -> String {
    format!("{}{foot}{}", "f(".repeat(height), ")".repeat(height))
}

fn weakenings(count: usize) -> String {
    (0..count).map(|number| format!("weaken_l N({number});")).collect()
}

/// The formulas that [`weakenings`] adds, each with a comma.
fn weakened(count: usize) -> String {
    (0..count).map(|number| format!("N({number}), ")).collect()
}

#[test]
fn what_a_step_leaves_alone_costs_nothing() {
    let variables: String = (0..10).map(|number| format!("var y{number}() ind;")).collect();
    let generalise = |name| format!("{variables} ax1 Q(#); weaken_r A; forall_r all x. A, {name}");
    let table = [
        ("a", "ax1 R(b, #); forall_l all x. R(x, #), b"),
        ("u", "ax1 P(#); plain P(#) |- P(#); cl_lke; ax1 link 0(1)"),
        ("a", "ax1 P(#); plain P(#) |- P(#); cl_lke; term u; ax1 link 0[u := b]"),
        ("a", "def h(ind) prop; define h(X0) := R(X0, #); ax1 h(b); rewrite_l h(b), h(b)"),
        ("a", "ax1 Below(#); rewrite_l Below(#), Below(#)"),
        ("x", "ax1 all x. P(#); rewrite_l all x. P(iter(0, #)), all x. P(#)"),
        ("y1", &generalise("y9")),
        ("y2", &generalise("y1")),
        ("g(y1, y8)", &generalise("y9")),
    ];
    for (foot, commands) in table {
        let [low, high] = [30, 40].map(|height| work(&commands.replace('#', &tower(height, foot))));
        assert_eq!(low, high, "{commands}");
    }
}

#[test]
fn a_binary_rule_costs_its_narrower_premise_and_not_a_shared_invariant() {
    let cut = |first, second| {
        work(&format!("ax1 A; {} ax2 A; {} cut A", weakenings(first), weakenings(second)))
    };
    assert_eq!([cut(10, 40), cut(40, 10)], [cut(10, 30), cut(30, 10)]);
    assert!(cut(20, 20) >= cut(10, 10) + 10);

    let in_a_step_case = |width| {
        let base = format!("ax1 A; {} invariant {} A |- A", weakenings(width), weakened(width));
        work(&format!("{base}; axl A; br; axl A; cut A"))
    };
    assert_eq!(in_a_step_case(20), in_a_step_case(0));
}

#[test]
fn a_visit_to_a_term_is_a_unit_of_work() {
    let instantiate = |height| {
        work(&format!(
            "ax1 P({}); forall_l all x. P({}), a",
            tower(height, "a"),
            tower(height, "x")
        ))
    };
    assert_eq!(instantiate(6), instantiate(3) + 3);
    assert!(instantiate(60) >= instantiate(40) + 20);

    // A small one that is made costs each node that changes.
    let mut script = after("");
    let [formula, witness] = ["all x. R(f(x), b)", "a"].map(|text| script.term(text));
    let mut store = script.checker.store().clone();
    store.instantiate(formula, witness).unwrap();
    assert_eq!(remaining(&script).work - store.remaining().work, 3);

    // An instance that is recognised costs its inner nodes, whatever the quantifiers in it.
    for (instance, body, inner) in [
        ("R(a, f(a))", "R(x, f(x))", 2),
        ("ex y. R(a, y)", "ex y. R(x, y)", 2),
        ("ex j. ex y. R(y, a) & S(j, a)", "ex j. ex y. R(y, x) & S(j, x)", 5),
    ] {
        assert_eq!(work(&format!("ax1 {instance}; forall_l all x. {body}, a")), 1 + inner);
    }

    // An equation that does not apply has had its root and its argument compared.
    let unfold = |cases: usize| {
        let constants: String = (0..cases).map(|case| format!("fun e{case}() ind;")).collect();
        let equations: Vec<_> = (0..cases).map(|case| format!("h(e{case}) := true")).collect();
        let definition = format!("{constants} def h(ind) prop; define {}", equations.join(", "));
        work(&format!("{definition}; ax1 h(a); rewrite_l h(a), h(a)"))
    };
    assert!(unfold(8) >= unfold(3) + 2 * 5);
}

/// A list that grows may hold twice the room that it uses, so much counts twice.
#[test]
fn what_is_kept_is_charged_at_least_its_size() {
    let declare = |arity| memory("", &format!("fun h({}) ind", vec!["ind"; arity].join(", ")));
    assert!(declare(0) >= 2 * size_of::<Declaration>());
    assert!(declare(50) >= declare(0) + 50);

    let apply = |arity| {
        let start = format!("term a; fun h({}) ind", vec!["ind"; arity].join(", "));
        memory(&start, &format!("term h({})", vec!["a"; arity].join(", ")))
    };
    assert_eq!(apply(30), apply(20) + 2 * 10 * size_of::<Term>());

    assert!(apply(3) >= apply(2) + 2 * (size_of::<Head>() + 2 * size_of::<usize>()));

    // A numeral far from the others makes their list longer.
    let numeral = |value| memory("term 1", &format!("term {value}"));
    assert!(numeral(1000) >= numeral(2) + 256 * size_of::<Term>());

    let start = "def h(nat) nat; term h(0); term h(1)";
    let define = |order| memory(start, &format!("define h(0) := 0, h(1) := 0 by {order}"));
    assert!(define("") >= 2 * size_of::<Equation>());
    assert!(define("0 0 0") >= define("") + 3 * size_of::<u32>());

    assert!(memory("ax1 top", "plain |- true") >= 2 * 2 * size_of::<Statement>());
    assert!(memory("ax1 A", "shelve") >= 2 * size_of::<Sequent>());

    let copy = |width| memory(&format!("ax1 A; {} shelve", weakenings(width)), "copy 0");
    let link = |width| {
        let lemma =
            format!("ax1 A; {} plain {} A |- A; cl_lke", weakenings(width), weakened(width));
        memory(&lemma, "ax1 link 0")
    };
    let ten_formulas = 10 * size_of::<(Term, usize)>();
    assert!(copy(20) >= copy(10) + ten_formulas && link(20) >= link(10) + ten_formulas);
}

#[test]
fn a_stack_of_pairs_is_charged_in_proportion_to_its_height() {
    let size = 200 * size_of::<Sequent>();
    assert!((size..8 * size).contains(&memory("ax1 A", &"ax2 A;".repeat(200))));
}

#[test]
fn a_traversal_needs_room_for_its_stack_and_gives_it_back() {
    let mut script = after("");
    let formula = script.term(&format!("P({})", tower(100, "at(previous(n))")));
    let statement = Statement { left: vec![formula], right: vec![] };
    // Neither changes the formula, so neither makes a term.
    let outcomes = |memory| {
        let mut store = script.checker.store().clone();
        store.remaining().memory = memory;
        let substituted = store.clone().substitute(&statement, &Default::default());
        let outcomes = [substituted.map(|instance| instance.left[0]), store.normalize(formula)];
        assert_eq!(store.remaining().memory, memory);
        outcomes
    };
    assert_eq!(outcomes(100 * 16), [Err(Error::Limit(Limit::Memory)); 2]);
    assert_eq!(outcomes(100 * 256), [Ok(formula); 2]);
}
