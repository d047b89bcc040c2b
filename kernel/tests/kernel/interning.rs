//! Wherever the store files a term, it finds it again, and takes it for no other.

use std::collections::HashMap;

use silk_kernel::Sort::{Ind, Nat, Prop};
use silk_kernel::{Head, Limits, Role, Sort, Store, Term};

use crate::after;

/// Around the ends of the small numerals, of a narrow node's number, and of a word.
const NUMBERS: [u32; 9] = [
    1,
    2,
    (1 << 20) - 1,
    1 << 20,
    (1 << 20) + 1,
    (1 << 24) - 1,
    1 << 24,
    (1 << 24) + 1,
    u32::MAX - 1,
];

fn formers(store: &mut Store) -> Vec<(Head, Vec<Sort>)> {
    let mut formers = vec![(Head::Zero, vec![]), (Head::True, vec![]), (Head::False, vec![])];
    for number in NUMBERS {
        let leaves = [Nat, Ind].map(|sort| [Head::Bound(sort, number), Head::Slot(sort, number)]);
        formers.extend(leaves.concat().into_iter().map(|head| (head, vec![])));
        formers.push((Head::Parameter(number), vec![]));
        formers.extend([0, 1 << 32].map(|high| (Head::Plus(high + u64::from(number)), vec![Nat])));
    }
    let unary =
        [Head::Not, Head::Forall(Nat), Head::Forall(Ind), Head::Exists(Nat), Head::Exists(Ind)];
    formers.extend(unary.map(|head| (head, vec![Prop])));
    formers.extend([Head::And, Head::Or, Head::Implies].map(|head| (head, vec![Prop; 2])));
    for (arity, from, to) in
        (0..48).map(|i| (i % 4, [Nat, Ind][i / 4 % 2], [Nat, Ind, Prop][i % 3]))
    {
        let symbol = store.declare(Role::Uninterpreted, &vec![from; arity], to).unwrap();
        formers.push((Head::Apply(symbol), vec![from; arity]));
    }
    formers
}

#[test]
fn the_store_agrees_with_a_plain_map() {
    for seed in 1..=20u64 {
        let mut state = seed;
        let mut below = |bound: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) as usize % bound
        };
        let mut store = Store::new(Limits::default());
        let formers = formers(&mut store);
        let mut map: HashMap<(Head, Vec<Term>), Term> = HashMap::new();
        let mut by_sort: [Vec<Term>; 3] = Default::default();
        for _ in 0..3000 {
            let (head, sorts) = &formers[below(formers.len())];
            // Old terms gather many parents, and new ones few.
            let mut pick = |&sort: &Sort| {
                let (terms, place) = (&by_sort[sort as usize], below(4));
                if below(2) == 0 { terms.get(place) } else { terms.iter().nth_back(place) }.copied()
            };
            let Some(children) = sorts.iter().map(&mut pick).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let term = store.make(*head, &children).unwrap();
            let key = match (*head, children.first().map(|&child| store.view(child).unwrap())) {
                (Head::Plus(j), Some((Head::Plus(k), base))) => (Head::Plus(j + k), base.to_vec()),
                _ => (*head, children),
            };
            if term.index() == map.len() {
                assert_eq!(map.insert(key, term), None, "it was made twice");
                by_sort[store.sort(term).unwrap() as usize].push(term);
            } else {
                assert_eq!(map.get(&key), Some(&term));
            }
        }
        for ((head, children), &term) in &map {
            assert_eq!(store.view(term), Ok((*head, &children[..])));
            assert_eq!(store.make(*head, children), Ok(term));
            assert_eq!(store.term(term.index()), Some(term));
        }
        assert_eq!([map.len(), usize::MAX].map(|index| store.term(index)), [None; 2]);
    }
}

#[test]
fn numerals_and_constants_with_one_number_differ() {
    let mut store = Store::new(Limits::default());
    let zero = store.make(Head::Zero, &[]).unwrap();
    let mut made = Vec::new();
    for number in 1..=600 {
        let constant = Head::Apply(store.declare(Role::Uninterpreted, &[], Nat).unwrap());
        made.extend([(constant, vec![]), (Head::Plus(601 - number), vec![zero])]);
    }
    for _ in 0..2 {
        for (place, (head, children)) in made.iter().enumerate() {
            assert_eq!(store.make(*head, children).unwrap().index(), place + 1);
        }
    }
}

#[test]
fn a_substitution_may_carry_a_number_across_24_bits() {
    let mut script = after("");
    let rows = [
        ("all j. N(j + 16777215)", "1", "N(16777216)"),
        ("all j. N(j + 16777216)", "k", "N(k + 16777216)"),
        ("all j. N(j + 16777216)", "3", "N(16777219)"),
        ("all j. N(j + 2)", "3", "N(5)"),
    ];
    for (quantified, witness, instance) in rows {
        let [quantified, witness, instance] =
            [quantified, witness, instance].map(|t| script.term(t));
        assert_eq!(script.checker.store().clone().instantiate(quantified, witness), Ok(instance));
    }
    let rows = [("previous(16777216)", "16777215"), ("Below(^16777215)", "ex y. R(^16777216, y)")];
    for (term, normal) in rows {
        let [term, normal] = [term, normal].map(|text| script.term(text));
        assert_eq!(script.checker.store().clone().normalize(term), Ok(normal));
    }
}

#[test]
fn a_store_that_runs_out_of_memory_makes_no_term_twice() {
    for memory in (0..1200).step_by(8) {
        let mut store = Store::new(Limits::default());
        let zero = store.make(Head::Zero, &[]).unwrap();
        store.remaining().memory = memory;
        let first = store.make(Head::Plus(7), &[zero]);
        *store.remaining() = Limits::default();
        let second = store.make(Head::Plus(7), &[zero]).unwrap();
        assert_eq!((first.unwrap_or(second), second.index()), (second, 1));
    }
}

/// The table keeps 32 bits of each hash, so of this many terms about eighteen pairs share theirs.
#[test]
fn terms_with_the_same_hash_differ() {
    let mut store = Store::new(Limits::default());
    let (narrow, wide) = (0..200_000, 1 << 24..(1 << 24) + 200_000);
    for (index, number) in narrow.chain(wide).enumerate() {
        assert_eq!(store.make(Head::Parameter(number), &[]).unwrap().index(), index);
    }
}
