use proptest::prelude::*;
use silk_kernel::{Head, Limits, Role, Sort, Statement, Term};

use crate::proof::Proof;
use crate::search::{from_lines, tautology};
use crate::{Options, Status};

fn atoms(proof: &mut Proof, count: usize) -> Vec<Term> {
    let atom = |number| {
        let symbol =
            proof.terms.declare(&format!("p{number}"), Role::Uninterpreted, &[], Sort::Prop);
        proof.terms.apply(symbol.unwrap(), &[]).unwrap()
    };
    (0..count).map(atom).collect()
}

proptest! {
    #[test]
    fn agrees_with_truth_tables(
        shapes in prop::collection::vec((0..4usize, 0..99usize, 0..99usize), 1..40),
        chosen in prop::collection::vec((any::<bool>(), 0..12usize), 0..6),
    ) {
        let mut proof = Proof::new(Limits::default());
        let tables = [0xaaaa_u16, 0xcccc, 0xf0f0, 0xff00];
        let mut formulas: Vec<_> = atoms(&mut proof, 4).into_iter().zip(tables).collect();
        formulas.push((proof.terms.make(Head::True, &[]).unwrap(), !0));
        formulas.push((proof.terms.make(Head::False, &[]).unwrap(), 0));
        for (connective, a, b) in shapes {
            let [(a, x), (b, y)] = [a, b].map(|place| formulas[place % formulas.len()]);
            let (head, table) =
                [(Head::Not, !x), (Head::And, x & y), (Head::Or, x | y), (Head::Implies, !x | y)]
                    [connective];
            let children = &[a, b][..if head == Head::Not { 1 } else { 2 }];
            formulas.push((proof.terms.make(head, children).unwrap(), table));
        }
        let (mut goal, mut table) = (Statement::default(), 0);
        for (is_left, place) in chosen {
            let (formula, values) = formulas[formulas.len() - 1 - place % formulas.len()];
            if is_left { &mut goal.left } else { &mut goal.right }.push(formula);
            table |= if is_left { !values } else { values };
        }
        let status = tautology(&mut proof, &goal, &Options::default()).err().map(|p| p.status());
        prop_assert_eq!(status, (table != !0).then_some(Status::Rejected));
        let line = from_lines(&mut proof, &goal, Vec::new(), &Options::default());
        prop_assert_eq!(line.is_ok(), table == !0);
        if let Ok(line) = line {
            proof.add_lemma(Default::default(), goal, line).unwrap();
            prop_assert!(proof.check(Limits::default()).is_ok());
        }
    }
}

#[test]
fn proves_that_pigeons_outnumber_holes() {
    for holes in 1..7 {
        let mut proof = Proof::new(Limits::default());
        let sits = atoms(&mut proof, holes * (holes + 1));
        let mut make = |head, a, b| proof.terms.make(head, &[a, b]).unwrap();
        let mut goal = Statement::default();
        for (number, pigeon) in sits.chunks(holes).enumerate() {
            goal.left.extend(pigeon.iter().copied().reduce(|a, b| make(Head::Or, a, b)));
            for other in sits.chunks(holes).take(number) {
                goal.right.extend(pigeon.iter().zip(other).map(|(&a, &b)| make(Head::And, a, b)));
            }
        }
        let line = tautology(&mut proof, &goal, &Options::default()).unwrap();
        assert_eq!(line.sequent.formulas().count(), goal.formulas().count());
    }
}
