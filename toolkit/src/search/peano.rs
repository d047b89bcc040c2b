//! Clauses for what identity says of numbers. Most uses of Peano's axioms need none, as
//! saturation cancels successors when it simplifies.

use hashbrown::HashSet;
use silk_kernel::Side::{self, Left, Right};
use silk_kernel::{Head, Sort};

use super::bank::{BankHead, Id, Meaning};
use super::clause::{Clause, ClausePremise, Draft, Literal, Workspace};
use super::clausify::{ClauseReason, InputClause};
use super::law::IdentityLaw;

/// So many ground terms get a clause of their own that says they are 0 or a successor.
const MOST_SPLIT_TERMS: usize = 8;

#[derive(Default)]
pub(super) struct PeanoClauses {
    /// The successor is injective and has no cycles, and definitions apply to what equals one.
    pub(super) successor: Vec<Clause>,
    /// The numbers that the problem mentions are 0 or successors.
    pub(super) ground_cases: Vec<Clause>,
    /// So is every number that a link may take.
    pub(super) all_cases: Vec<Clause>,
}

struct PeanoWriter<'a> {
    space: &'a mut Workspace,
    inputs: &'a mut Vec<InputClause>,
}

/// `index` is the kind of term that a link may take. There are no clauses for a problem without numbers.
pub(super) fn clauses(
    space: &mut Workspace,
    inputs: &mut Vec<InputClause>,
    problem: &[Clause],
    index: BankHead,
) -> PeanoClauses {
    let bank = &mut space.bank;
    let (goal, others): (Vec<&Clause>, Vec<_>) = problem.iter().partition(|c| c.is_from_goal);
    let literals = goal.into_iter().chain(others).flat_map(|clause| &clause.literals);
    let mut numbers = bank.subterms(&Vec::from_iter(literals.map(|l| l.atom)), |_| true);
    numbers.retain(|&term| bank[term].kind.widened() == BankHead::Nat);
    if numbers.is_empty() {
        return PeanoClauses::default();
    }
    numbers.retain(|&term| {
        bank[term].is_ground
            && [bank[term].kind, BankHead::Nat].contains(&index)
            && bank.function(term).is_some()
            && bank.head(term) != Some(Head::Zero)
    });
    numbers.sort_by_key(|&term| bank[term].size);
    numbers.truncate(MOST_SPLIT_TERMS);

    let mut writer = PeanoWriter { space, inputs };
    let (mut ground_cases, mut next) = (Vec::new(), 0);
    while let Some(&term) = numbers.get(next).filter(|_| next < MOST_SPLIT_TERMS) {
        let (clause, predecessor) = writer.cases(term);
        ground_cases.extend(clause);
        numbers.extend((index == BankHead::Nat).then_some(predecessor));
        next += 1;
    }
    let any = writer.space.bank.variable(0, index);
    let all_cases = Vec::from_iter(writer.cases(any).0);
    let mut successor = writer.axioms();
    successor.extend(writer.unfoldings());
    PeanoClauses { successor, ground_cases, all_cases }
}

impl PeanoWriter<'_> {
    fn clause(
        &mut self,
        equations: &[(Side, [Id; 2])],
        reasons: Vec<ClauseReason>,
    ) -> Option<Clause> {
        let bank = &mut self.space.bank;
        let literal = |&(side, sides): &_| Literal { side, atom: bank.identity(sides) };
        let literals: Vec<Literal> = equations.iter().map(literal).collect();
        let premises = vec![ClausePremise::Input(self.inputs.len() as u32)];
        let mut draft = Draft { literals: literals.clone(), premises, is_from_goal: false };
        self.inputs.push(InputClause { literals, reasons });
        draft.normalize(bank);
        self.space.finish(draft, &mut HashSet::new())
    }

    fn axioms(&mut self) -> Vec<Clause> {
        let bank = &mut self.space.bank;
        let [x, y] = [0, 1].map(|number| bank.variable(number, BankHead::Nat));
        let (zero, after_x, after_y) = (bank.numeral(0), bank.plus(x, 1), bank.plus(y, 1));
        let axioms = [
            (vec![(Left, [after_x, zero])], IdentityLaw::NotZero(x)),
            (vec![(Left, [after_x, x])], IdentityLaw::NoCycle(x, 1)),
            (vec![(Left, [after_x, after_y]), (Right, [x, y])], IdentityLaw::Injective([x, y], 1)),
        ];
        let clause =
            |(equations, law): (Vec<_>, _)| self.clause(&equations, vec![ClauseReason::Law(law)]);
        axioms.into_iter().filter_map(clause).collect()
    }

    /// ⊢ t = 0, t = p + 1, and the Skolem term p.
    fn cases(&mut self, term: Id) -> (Option<Clause>, Id) {
        let bank = &mut self.space.bank;
        let y = bank.apply(Meaning::Kernel(Head::Bound(Sort::Nat, 0)), BankHead::Nat, &[]);
        let after_y = bank.plus(y, 1);
        let body = bank.identity([term, after_y]);
        let formula = bank.apply(Meaning::Kernel(Head::Exists(Sort::Nat)), BankHead::Prop, &[body]);
        let (template, unknowns) = bank.template(formula);
        let predecessor = bank.apply(Meaning::Witness(template), BankHead::Nat, &unknowns);
        if unknowns.is_empty() {
            bank.rank_as_predecessor(predecessor);
        }
        let cases = [bank.numeral(0), bank.plus(predecessor, 1)].map(|case| (Right, [term, case]));
        let law = ClauseReason::Law(IdentityLaw::Cases(term));
        let reasons = vec![law, ClauseReason::Instance((Right, formula), predecessor)];
        (self.clause(&cases, reasons), predecessor)
    }

    /// z = x + 1 ⊢ f(z) = r, for each equation f(x + 1) := r. The ordering may read n = m + 1 from
    /// right to left, and rewriting alone would then never unfold f(n).
    fn unfoldings(&mut self) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for (left, right) in self.space.bank.equations_of_functions() {
            for place in 0..self.space.bank.arity(left) {
                let bank = &mut self.space.bank;
                let pattern = bank.argument(left, place);
                if bank.split_plus(pattern).1 == 0 {
                    continue;
                }
                let slots = bank.template(left).1.len() as u32;
                let (z, gap) = (bank.variable(slots, BankHead::Nat), bank.gap(BankHead::Nat));
                let [call, context] = [z, gap].map(|term| bank.with_argument(left, place, term));
                let law = IdentityLaw::Leibniz([z, pattern], bank.identity([context, right]));
                let equations = [(Left, [z, pattern]), (Right, [call, right])];
                let clause = self.clause(&equations, vec![ClauseReason::Law(law)]);
                clauses.extend(clause.map(|clause| Clause { is_unfolding: true, ..clause }));
            }
        }
        clauses
    }
}
