//! Turns a goal, and what its proof may use, into clauses.
//!
//! Each clause keeps the quantifier rules, unfoldings and links that lead to it. For any ground
//! instance of the clause, these are all that is needed besides propositional logic.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side};

use super::bank::{Bank, BankHead, Id, Index, Meaning};
use super::clause::{Clause, ClausePremise, Draft, Literal, Workspace};
use super::law::IdentityLaw;
use crate::proof::{Parts, opposite, parts};

/// A subformula gets a name where it would make more clauses, or longer ones, than these.
const MOST_IN_PRODUCT: usize = 6;
const MOST_LITERALS: usize = 200;
/// Unfolding at the start may take this fraction of the budget. Any more waits for the search.
const UNFOLDING_DIVISOR: u64 = 4;
const SMALLEST_FAR_NUMERAL: u64 = 3;
const MOST_MATCHING_CALLS: usize = 8;
/// A larger formula is never matched as a whole.
const LARGEST_SKELETON: u32 = 400;

/// A formula on a side of a clause. What the goal has on the left is a clause on the right.
pub(super) type Part = (Side, Id);

#[derive(Clone, Copy)]
pub(super) enum ClauseReason {
    /// The quantified formula gave way to its instance at the term.
    Instance(Part, Id),
    /// The atom gave way to a formula with the same normal form.
    Unfolding(Part, Id),
    /// It is the sequent of a source, by its number.
    Source(u32),
    Law(IdentityLaw),
}

/// A clause of the problem, before its atoms are normalised.
#[derive(Clone, Default)]
pub(super) struct InputClause {
    pub(super) literals: Vec<Literal>,
    pub(super) reasons: Vec<ClauseReason>,
}

/// A sequent that is known to hold, in every instance of its unknowns.
pub(super) struct KnownFormula {
    pub(super) formulas: Vec<Part>,
    pub(super) source: Option<u32>,
    pub(super) is_from_goal: bool,
    /// Whether other sequents say the same, so that it serves only to be matched as a whole.
    pub(super) is_redundant: bool,
}

pub(super) struct Clausifier<'a> {
    space: &'a mut Workspace,
    /// Whether an argument may turn into any pattern, as equals are put for it.
    uses_identity: bool,
    unknowns: u32,
    done: HashMap<Part, Vec<InputClause>>,
    names: HashMap<Part, InputClause>,
    /// Defined atoms that have been met, and are yet to be unfolded.
    atoms: VecDeque<(Literal, bool)>,
    atoms_met: HashSet<Literal>,
    unfolded_everywhere: HashSet<(Side, Id)>,
    /// The atoms that an axiom defines, as in ∀x.(A(x) ↔ …).
    heads: HashSet<Id>,
    is_from_goal: bool,
    seen: HashSet<Box<[Literal]>>,
    inputs: Vec<InputClause>,
    clauses: Vec<Clause>,
}

fn unit((side, atom): Part) -> InputClause {
    InputClause { literals: vec![Literal { side, atom }], reasons: Vec::new() }
}

fn length(inputs: &[InputClause]) -> usize {
    inputs.iter().map(|input| 1 + input.literals.len() + input.reasons.len()).sum()
}

fn product(first: &[InputClause], second: &[InputClause]) -> Vec<InputClause> {
    let joined = |a: &InputClause, b: &InputClause| InputClause {
        literals: [&a.literals[..], &b.literals].concat(),
        reasons: [&a.reasons[..], &b.reasons].concat(),
    };
    first.iter().flat_map(|a| second.iter().map(move |b| joined(a, b))).collect()
}

fn because(reason: ClauseReason, mut inputs: Vec<InputClause>) -> Vec<InputClause> {
    inputs.iter_mut().for_each(|input| input.reasons.push(reason));
    inputs
}

/// Whether the root is a defined function.
fn is_call(bank: &Bank, term: Id) -> bool {
    bank[term].kind != BankHead::Prop
        && bank.function(term).is_some_and(|function| function.is_defined)
}

/// Whether a ground call changes, and has a numeral that narrowing would be slow to reach.
fn is_far_from_normal(bank: &mut Bank, call: Id) -> bool {
    let parts = bank.subterms(&[call], |_| true);
    parts.iter().any(|&part| bank.split_plus(part).1 >= SMALLEST_FAR_NUMERAL)
        && bank.normalize(call) != call
}

/// The formula as an atom that unifies with the formulas of its shape.
fn as_atom(bank: &mut Bank, formula: Id) -> Option<Id> {
    (bank[formula].has_bound && bank[formula].size <= LARGEST_SKELETON).then(|| {
        let mut values = Vec::new();
        let skeleton = bank.skeleton(formula, &mut values);
        bank.apply(Meaning::Name(skeleton), BankHead::Prop, &values)
    })
}

impl<'a> Clausifier<'a> {
    pub(super) fn new(space: &'a mut Workspace, uses_identity: bool) -> Self {
        let (done, names, atoms, atoms_met, unfolded_everywhere) = Default::default();
        let (unknowns, heads, is_from_goal, seen, inputs, clauses) = Default::default();
        Clausifier {
            space,
            uses_identity,
            unknowns,
            done,
            names,
            atoms,
            atoms_met,
            unfolded_everywhere,
            heads,
            is_from_goal,
            seen,
            inputs,
            clauses,
        }
    }

    pub(super) fn bank(&mut self) -> &mut Bank {
        &mut self.space.bank
    }

    pub(super) fn unknown(&mut self, kind: BankHead) -> Id {
        self.unknowns += 1;
        self.space.bank.variable(self.unknowns - 1, kind)
    }

    pub(super) fn run(mut self, sequents: &[KnownFormula]) -> (Vec<InputClause>, Vec<Clause>) {
        let mut shapes = HashSet::new();
        for &(side, formula) in sequents.iter().flat_map(|known| &known.formulas) {
            let bank = self.bank();
            shapes.extend(as_atom(bank, formula).map(|atom| (side, bank[atom].root)));
        }
        for known in sequents {
            if self.bank().budget.is_spent() {
                break;
            }
            self.is_from_goal = known.is_from_goal;
            let mut factors = Vec::new();
            for &part @ (side, formula) in &known.formulas {
                let bank = self.bank();
                let has_partner =
                    |&atom: &Id, bank: &Bank| shapes.contains(&(opposite(side), bank[atom].root));
                let name = as_atom(bank, formula).filter(|atom| has_partner(atom, bank));
                if known.formulas.len() > 1 {
                    factors.push((part, name));
                } else if let Some(name) = name {
                    self.emit_known(known, vec![unit((side, name))]);
                }
            }
            let inputs = match known.formulas[..] {
                _ if known.is_redundant => continue,
                [only] => {
                    let inputs = self.clauses_of(only);
                    self.note_head(only, &inputs);
                    inputs
                }
                _ => self.disjunction(&factors),
            };
            self.emit_known(known, inputs);
        }
        self.unfold_atoms();
        self.add_matching_calls();
        (self.inputs, self.clauses)
    }

    /// An axiom that defines an atom is best used as a definition is, from left to right.
    fn note_head(&mut self, (side, mut formula): Part, inputs: &[InputClause]) {
        let (bank, Some(first)) = (&mut self.space.bank, inputs.first()) else { return };
        for reason in first.reasons.iter().rev() {
            if let &ClauseReason::Instance((Right, quantified), value) = reason
                && quantified == formula
                && bank.as_variable(value).is_some()
            {
                formula = bank.instantiate(formula, value);
            }
        }
        let operands = |formula, head| match bank.arguments(formula) {
            &[a, b] if bank.head(formula) == Some(head) => Some([a, b]),
            _ => None,
        };
        if let (Right, Some([forth, back])) = (side, operands(formula, Head::And))
            && let Some([atom, body]) = operands(forth, Head::Implies)
            && operands(back, Head::Implies) == Some([body, atom])
            && matches!(bank.head(atom), Some(Head::Apply(_)))
            && bank[atom].root != bank[body].root
            && !bank[atom].is_ground
            && bank.template(atom).1.len() == bank.template(formula).1.len()
        {
            self.heads.insert(atom);
        }
    }

    fn emit_known(&mut self, known: &KnownFormula, mut inputs: Vec<InputClause>) {
        if let Some(source) = known.source {
            inputs = because(ClauseReason::Source(source), inputs);
        }
        self.emit(inputs, false);
    }

    fn emit(&mut self, inputs: Vec<InputClause>, is_unfolding: bool) {
        for mut input in inputs {
            let head = input.literals.iter().position(|literal| self.heads.contains(&literal.atom));
            if let Some(place) = head {
                input.literals.swap(0, place);
            }
            let mut draft = Draft {
                literals: input.literals.clone(),
                premises: vec![ClausePremise::Input(self.inputs.len() as u32)],
                is_from_goal: self.is_from_goal,
            };
            draft.normalize(self.bank());
            if !draft.tidy() {
                continue;
            }
            for &literal in &draft.literals[usize::from(is_unfolding)..] {
                let is_defined =
                    self.space.bank.function(literal.atom).is_some_and(|f| f.is_defined);
                if is_defined && self.atoms_met.insert(literal) {
                    self.atoms.push_back((literal, self.is_from_goal));
                }
            }
            if let Some(clause) = self.space.finish(draft, &mut self.seen) {
                self.clauses
                    .push(Clause { is_unfolding: is_unfolding || head.is_some(), ..clause });
                self.inputs.push(input);
            }
        }
    }

    /// Ties each defined atom to its right side. Where that depends on the unknowns, it ties
    /// the left side of every equation that might apply.
    fn unfold_atoms(&mut self) {
        let budget = &self.space.bank.budget;
        let until = budget.ticks() + budget.ticks_left() / UNFOLDING_DIVISOR;
        while let Some((Literal { side, atom }, is_from_goal)) = self.atoms.pop_front() {
            if self.bank().budget.is_spent() {
                return;
            }
            self.is_from_goal = is_from_goal;
            if self.bank().budget.ticks() < until
                && let Some(body) = self.bank().unfold(atom)
            {
                self.tie((side, atom), body, false);
                continue;
            }
            self.is_from_goal = false;
            for (left, right) in self.bank().equations(atom) {
                let bank = &self.space.bank;
                let mut pairs = bank.arguments(left).iter().zip(bank.arguments(atom));
                if (self.uses_identity
                    || pairs.all(|(&pattern, &term)| bank.may_fit(pattern, term)))
                    && self.unfolded_everywhere.insert((side, left))
                {
                    let (_, slots) = self.bank().template(left);
                    let kinds: Vec<BankHead> =
                        slots.iter().map(|&s| self.space.bank[s].kind).collect();
                    let values: Vec<Id> = kinds.into_iter().map(|k| self.unknown(k)).collect();
                    let [left, right] = [left, right].map(|term| self.bank().fill(term, &values));
                    self.tie((side, left), right, true);
                }
            }
        }
    }

    /// A call such as `iter(1000, a)` is gone from its normal form, and narrowing would take a
    /// thousand steps to find it again. So each clause gets its instances with such calls.
    fn add_matching_calls(&mut self) {
        let bank = &mut self.space.bank;
        let literals = self.inputs.iter().flat_map(|input| &input.literals);
        let atoms: Vec<Id> = literals.map(|literal| literal.atom).collect();
        let mut calls = Index::default();
        for term in bank.subterms(&atoms, |node| node.has_defined) {
            if bank[term].is_ground && is_call(bank, term) && is_far_from_normal(bank, term) {
                calls.insert(bank, term, term);
            }
        }
        for number in 0..self.clauses.len() {
            let (Workspace { bank, unifier, .. }, clause) =
                (&mut *self.space, &self.clauses[number]);
            let atoms: Vec<Id> = clause.literals.iter().map(|literal| literal.atom).collect();
            let mut drafts = Vec::new();
            for term in bank.subterms(&atoms, |node| node.has_defined && !node.is_ground) {
                let matching =
                    if is_call(bank, term) { calls.unifiable(bank, term) } else { Vec::new() };
                for call in matching.into_iter().take(MOST_MATCHING_CALLS) {
                    if unifier.unify_anew(bank, (term, 0), (call, 1)) {
                        drafts.push(Draft::unified(bank, unifier, (clause, 0)));
                    }
                }
            }
            for mut draft in drafts {
                draft.normalize(self.bank());
                if draft.tidy() {
                    self.clauses.extend(self.space.finish(draft, &mut self.seen));
                }
            }
        }
    }

    fn tie(&mut self, (side, atom): Part, body: Id, is_unfolding: bool) {
        let inputs =
            because(ClauseReason::Unfolding((side, atom), body), self.clauses_of((side, body)));
        self.emit(product(&[unit((opposite(side), atom))], &inputs), is_unfolding);
    }

    fn clauses_of(&mut self, part: Part) -> Vec<InputClause> {
        let inputs = match self.done.get(&part) {
            Some(inputs) => inputs.clone(),
            None if self.space.bank.budget.is_spent() => Vec::new(),
            None => {
                let mut inputs = crate::deeper(|| self.take_apart(part));
                if length(&inputs) > MOST_LITERALS {
                    inputs = vec![self.name(part, None, &inputs)];
                }
                self.done.insert(part, inputs.clone());
                inputs
            }
        };
        self.bank().budget.keep(64 + 32 * length(&inputs));
        inputs
    }

    fn take_apart(&mut self, part @ (side, formula): Part) -> Vec<InputClause> {
        let bank = self.bank();
        if let Some((is_universal, sort)) = bank.quantifier(formula) {
            let value = if is_universal == (side == Right) {
                self.unknown(sort.into())
            } else {
                let (template, unknowns) = bank.template(formula);
                bank.apply(Meaning::Witness(template), sort.into(), &unknowns)
            };
            let body = self.bank().instantiate(formula, value);
            return because(ClauseReason::Instance(part, value), self.clauses_of((side, body)));
        }
        match parts(side, (bank.head(formula).unwrap_or(Head::Zero), bank.arguments(formula))) {
            Parts::Together(_, parts) => {
                let factors: Vec<_> = parts.into_iter().map(|part| (part, None)).collect();
                self.disjunction(&factors)
            }
            Parts::Apart(_, parts) => parts.into_iter().flat_map(|p| self.clauses_of(p)).collect(),
            Parts::Axiom(_) if bank.budget.allows_truth_axioms() => Vec::new(),
            Parts::Useless if bank.budget.allows_truth_axioms() => vec![InputClause::default()],
            Parts::Axiom(_) | Parts::Useless | Parts::Opaque => vec![unit(part)],
        }
    }

    /// The clauses of a sequent. Some of its formulas come with a name to go by.
    fn disjunction(&mut self, factors: &[(Part, Option<Id>)]) -> Vec<InputClause> {
        let mut result = vec![InputClause::default()];
        for &(part, name) in factors {
            let mut inputs = self.clauses_of(part);
            let multiplies = result.len() > 1 && inputs.len() > 1;
            if name.is_some() || (multiplies && result.len() * inputs.len() > MOST_IN_PRODUCT) {
                inputs = vec![self.name(part, name, &inputs)];
            }
            result = product(&result, &inputs);
            self.bank().budget.spend(length(&result) as u64);
        }
        result
    }

    /// A clause with one atom that stands for the formula, whose own clauses are given.
    fn name(
        &mut self,
        part @ (side, formula): Part,
        name: Option<Id>,
        inputs: &[InputClause],
    ) -> InputClause {
        if let Some(input) = self.names.get(&part) {
            return input.clone();
        }
        let name = name.unwrap_or_else(|| {
            let (template, unknowns) = self.bank().template(formula);
            self.bank().apply(Meaning::Name(template), BankHead::Prop, &unknowns)
        });
        self.emit(product(&[unit((opposite(side), name))], inputs), false);
        self.names.entry(part).or_insert(unit((side, name))).clone()
    }
}

/// Whether a formula of a goal says what is to be shown, or is a fact about particular things.
pub(super) fn is_particular(bank: &Bank, side: Side, formula: Id) -> bool {
    side != Left || !bank[formula].has_bound
}
