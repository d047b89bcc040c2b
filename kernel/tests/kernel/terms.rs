//! Signatures, the term formers, and hash-consing.

use std::collections::HashSet;

use silk_kernel::Sort::{Ind, Nat, Prop};
use silk_kernel::{Error, Head, Limit, Role, Sort, Symbol};

use crate::{after, refuses};

/// Every list of at most so many sorts.
fn sort_lists(longest: usize) -> Vec<Vec<Sort>> {
    let Some(shorter) = longest.checked_sub(1) else { return vec![vec![]] };
    let longer = |list: Vec<Sort>| [Nat, Ind, Prop].map(|sort| [&list[..], &[sort]].concat());
    sort_lists(shorter).into_iter().flat_map(longer).chain([vec![]]).collect()
}

#[test]
fn signatures() {
    let variables: [(&[Sort], Sort); 3] = [(&[], Nat), (&[], Ind), (&[Nat], Ind)];
    let store = after("term A").checker.store().clone();
    for role in [Role::Uninterpreted, Role::Variable, Role::Defined] {
        for arguments in sort_lists(2) {
            for sort in [Nat, Ind, Prop] {
                let fits = match role {
                    Role::Variable => variables.contains(&(&arguments, sort)),
                    _ => !arguments.contains(&Prop),
                };
                let expected = if fits { Ok(Symbol(1)) } else { Err(Error::BadSignature) };
                let found = store.clone().declare(role, &arguments, sort);
                assert_eq!(found, expected, "{role:?} {arguments:?} {sort:?}");
            }
        }
    }
}

#[test]
fn each_former_takes_one_list_of_sorts() {
    let mut script = after("term S(k, z(0))");
    let samples = ["0", "a", "A"].map(|text| script.term(text));
    let apply = |name| Head::Apply(script.symbol(name));
    let table: &[(Head, &[Sort], Sort)] = &[
        (Head::Zero, &[], Nat),
        (Head::Plus(2), &[Nat], Nat),
        (Head::Parameter(7), &[], Nat),
        (Head::Bound(Nat, 3), &[], Nat),
        (Head::Bound(Ind, 0), &[], Ind),
        (Head::Slot(Nat, 0), &[], Nat),
        (Head::Slot(Ind, 3), &[], Ind),
        (apply("S"), &[Nat, Ind], Prop),
        (apply("k"), &[], Nat),
        (apply("z"), &[Nat], Ind),
        (Head::True, &[], Prop),
        (Head::False, &[], Prop),
        (Head::Not, &[Prop], Prop),
        (Head::And, &[Prop, Prop], Prop),
        (Head::Or, &[Prop, Prop], Prop),
        (Head::Implies, &[Prop, Prop], Prop),
        (Head::Forall(Nat), &[Prop], Prop),
        (Head::Forall(Ind), &[Prop], Prop),
        (Head::Exists(Nat), &[Prop], Prop),
        (Head::Exists(Ind), &[Prop], Prop),
    ];
    let never = [Head::Bound(Prop, 0), Head::Slot(Prop, 0), Head::Forall(Prop), Head::Exists(Prop)];
    let mut store = script.checker.store().clone();
    for sorts in sort_lists(3) {
        let children: Vec<_> = sorts.iter().map(|&sort| samples[sort as usize]).collect();
        for &(head, arguments, sort) in table {
            let made = store.make(head, &children);
            if sorts == arguments {
                assert_eq!(store.view(made.unwrap()), Ok((head, &children[..])));
                assert_eq!(store.sort(made.unwrap()), Ok(sort));
            } else {
                assert_eq!(made, Err(Error::IllSorted), "{head:?} {sorts:?}");
            }
        }
        for head in never {
            assert_eq!(store.make(head, &children), Err(Error::IllSorted), "{head:?}");
        }
    }
}

#[test]
fn successors_are_one_node() {
    let mut script = after("");
    let (n, far) = (script.term("n"), script.term("n + 999999999 + 1"));
    assert_eq!(script.checker.store().view(far), Ok((Head::Plus(1_000_000_000), &[n][..])));
    assert_eq!(script.term("n + 0"), n);
    assert_eq!(script.term("n + 1000000000 + 0"), far);
    assert_eq!(script.term("2 + 3"), script.term("5"));
}

#[test]
fn numbers_stay_within_a_word() {
    after("term 18446744073709551614 + 1; term ^4294967294");
    refuses("term 18446744073709551615 + 1", "Limit(Word)");
    refuses("term ^4294967295", "Limit(Word)");
    refuses("ax1 A; forall_l all j. N(j + 18446744073709551615), 1", "Limit(Word)");
    refuses("ax1 N(0); rewrite_l N(add(1, 18446744073709551615)), N(0)", "Limit(Word)");

    let mut script = after("");
    let shifted = script.term("Below(^4294967294)");
    assert_eq!(script.checker.store().clone().normalize(shifted), Err(Error::Limit(Limit::Word)));
}

#[test]
fn equal_terms_have_equal_handles_and_others_do_not() {
    let mut script = after("term g(a, a)");
    let (g, zero) = (Head::Apply(script.symbol("g")), script.term("0"));
    let mut store = script.checker.store().clone();
    let mut make_all = || {
        let leaves: Vec<_> =
            (0..40).map(|i| store.make(Head::Bound(Ind, i), &[]).unwrap()).collect();
        let mut terms: Vec<_> =
            (1..40).map(|i| store.make(Head::Plus(i), &[zero]).unwrap()).collect();
        for &left in &leaves {
            terms.extend(leaves.iter().map(|&right| store.make(g, &[left, right]).unwrap()));
        }
        terms.extend(leaves);
        terms
    };
    let terms = make_all();
    assert_eq!(terms.iter().collect::<HashSet<_>>().len(), terms.len());
    assert_eq!(make_all(), terms);
}

#[test]
fn an_application_keeps_any_number_of_arguments() {
    let mut script = after("");
    let atoms = ["a", "b"].map(|name| script.term(name));
    let mut store = script.checker.store().clone();
    let mut made = Vec::new();
    for arity in [0, 1, 2, 3, 3, 4, 9] {
        let head = Head::Apply(store.declare(Role::Uninterpreted, &vec![Ind; arity], Ind).unwrap());
        for bits in 0..1 << arity {
            let children: Vec<_> = (0..arity).map(|place| atoms[bits >> place & 1]).collect();
            made.push((store.make(head, &children).unwrap(), head, children));
        }
    }
    for (term, head, children) in made {
        assert_eq!(store.view(term), Ok((head, &children[..])));
        assert_eq!(store.make(head, &children), Ok(term));
    }
}

#[test]
fn terms_are_numbered_as_they_are_made() {
    let mut script = after("");
    assert_eq!(["a", "f(a)", "a", "b"].map(|text| script.term(text).index()), [0, 1, 0, 2]);
}

#[test]
fn an_index_counts_quantifiers_of_its_own_sort() {
    let table = [
        ("all x. P(^0)", true),
        ("ex x. all j. P(^0)", true),
        ("all x. ex y. R(^1, ^0)", true),
        ("all x. all y. A", true),
        ("all j. P(^0)", false),
        ("all x. all j. P(^1)", false),
        ("(all x. P(^0)) & P(^0)", false),
        ("P(^0) & (all x. P(^0))", false),
        ("all x. R(^1, ^0)", false),
    ];
    for (text, is_closed) in table {
        let mut script = after("");
        let formula = script.term(text);
        let expected = if is_closed { Ok(()) } else { Err(Error::NotClosed(formula)) };
        assert_eq!(script.checker.store().require_closed(formula, Prop), expected, "{text}");
    }
    let mut script = after("term N(0)");
    let index = script.checker.make(Head::Bound(Nat, 0), &[]).unwrap();
    let body = script.checker.make(Head::Apply(script.symbol("N")), &[index]).unwrap();
    let formula = script.checker.make(Head::Forall(Ind), &[body]).unwrap();
    assert_eq!(
        script.checker.store().require_closed(formula, Prop),
        Err(Error::NotClosed(formula))
    );
}
