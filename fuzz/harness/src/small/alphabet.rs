//! The tiny signature, and the steps that can be written over it.

use silk_certs::Op;
use silk_kernel::{Head, Role, Sort, Symbol};

use crate::expr::{Expr, Images, Sequent};
use crate::script::{Leaf, PLACES, Step, rule};
use crate::theory::Declaration;

pub(super) struct Alphabet {
    /// P(nat), the variable x, and D(0) := P(0), D(k + 1) := P(k + 1).
    pub(super) symbols: [Declaration; 3],
    /// 0, n, n + 1 and x.
    pub(super) terms: [Expr; 4],
    /// The first four are P of each term.
    pub(super) formulas: [Expr; 15],
}

impl Alphabet {
    pub(super) fn new() -> Self {
        let [p, d] =
            [0, 2].map(|symbol| move |term: &Expr| term.under(Head::Apply(Symbol(symbol))));
        let (zero, n, x) =
            (Expr::numeral(0), Expr::parameter(0), Expr::leaf(Head::Apply(Symbol(1))));
        let [k, slot] = [Head::Bound, Head::Slot].map(|head| Expr::leaf(head(Sort::Nat, 0)));
        let equations = [&zero, &slot.plus(1)].map(|term| [d(term), p(term)]).into();
        let symbols = [
            Declaration::new(Role::Uninterpreted, &[Sort::Nat], Sort::Prop),
            Declaration::new(Role::Variable, &[], Sort::Nat),
            Declaration { equations, ..Declaration::new(Role::Defined, &[Sort::Nat], Sort::Prop) },
        ];
        let formulas = [
            p(&zero),
            p(&n),
            p(&n.plus(1)),
            p(&x),
            p(&k).under(Head::Forall(Sort::Nat)),
            p(&k).under(Head::Exists(Sort::Nat)),
            p(&x).under(Head::Not),
            p(&zero).join(Head::And, &p(&x)),
            p(&zero).join(Head::Or, &p(&x)),
            p(&zero).join(Head::Implies, &p(&x)),
            d(&zero),
            x.join(Head::Equals(Sort::Nat), &zero),
            zero.join(Head::Equals(Sort::Nat), &zero),
            Expr::leaf(Head::True),
            Expr::leaf(Head::False),
        ];
        Alphabet { symbols, terms: [zero, n.clone(), n.plus(1), x], formulas }
    }

    /// Every step but cl_bc, whose statement depends on the proof.
    pub(super) fn steps(&self) -> Vec<Step> {
        use Op::*;
        let leaves = self.leaves();
        let mut steps: Vec<Step> = PLACES
            .iter()
            .flat_map(|&place| leaves.iter().map(move |it| Step::Leaf(place, it.clone())))
            .collect();
        let formulas = &self.formulas;
        let mut add = |ops: &[Op], terms: &[&Expr]| {
            let terms: Vec<Expr> = terms.iter().copied().cloned().collect();
            steps.extend(ops.iter().map(|&op| rule(op, &terms)));
        };
        for formula in formulas {
            add(&[WeakenLeft, WeakenRight, ContractLeft, ContractRight, Cut], &[formula]);
        }
        for formula in &formulas[6..10] {
            add(
                &[NotLeft, NotRight, AndLeft, AndRight, OrLeft, OrRight, ImpliesLeft, ImpliesRight],
                &[formula],
            );
        }
        for (term, atom) in self.terms.iter().zip(formulas) {
            for formula in &formulas[4..6] {
                add(&[ForallLeft, ForallRight, ExistsLeft, ExistsRight], &[formula, term]);
            }
            add(&[RewriteLeft, RewriteRight], &[&formulas[10], atom]);
            add(&[RewriteLeft, RewriteRight], &[atom, &formulas[10]]);
            add(&[SubstituteLeft, SubstituteRight], &[atom, &formulas[11], &formulas[4]]);
        }
        steps.extend([CcR, CcL, Br, ClLke, ClSc, Shelve].map(Step::Bare));
        steps.extend(
            [Copy, Unshelve, Focus].iter().flat_map(|&op| [0, 1].map(|it| Step::Numbered(op, it))),
        );
        steps
    }

    fn leaves(&self) -> Vec<Leaf> {
        let mut leaves: Vec<Leaf> = self.formulas.iter().cloned().map(Leaf::Axiom).collect();
        leaves.extend([Leaf::True, Leaf::False]);
        leaves.extend(self.formulas[11..13].iter().cloned().map(Leaf::Reflexivity));
        let moves_x = Images {
            terms: vec![(Symbol(1), self.terms[0].clone())],
            ..Images::at(&self.terms[1])
        };
        let has_n_second =
            Images { indices: [2, 1].map(|at| self.terms[at].clone()).into(), ..Images::default() };
        for by in
            self.terms.iter().map(Images::at).chain([moves_x, has_n_second, Images::default()])
        {
            leaves.extend([
                Leaf::Link(0, by.clone()),
                Leaf::Link(1, by.clone()),
                Leaf::SelfLink(by),
            ]);
        }
        leaves
    }

    /// The ways to close a base case that ends in this sequent, and some that miss it: as it is, with
    /// P(n) for any of its P(0), and without one formula.
    pub(super) fn closings(&self, sequent: &Sequent) -> Vec<Step> {
        let [at_zero, at_n, ..] = &self.formulas;
        let mut statements = vec![sequent.clone()];
        for place in (0..sequent.len()).filter(|&place| sequent[place].1 == *at_zero).take(6) {
            for mut statement in statements.clone() {
                statement[place].1 = at_n.clone();
                statements.push(statement);
            }
        }
        statements.extend(sequent.split_first().map(|(_, rest)| rest.to_vec()));
        statements.retain(|it| it.iter().all(|(_, formula)| self.formulas.contains(formula)));
        let plain = statements.first().into_iter().chain(statements.iter().skip(1).last());
        let mut steps: Vec<Step> = plain.map(|it| Step::Base(Op::ClBcPlain, it.clone())).collect();
        steps.extend(statements.into_iter().map(|it| Step::Base(Op::ClBc, it)));
        steps
    }
}
