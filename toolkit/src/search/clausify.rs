//! Turns a goal, and what its proof may use, into clauses.
//!
//! Each clause keeps the quantifier rules, unfoldings and links that lead to it. For any ground
//! instance of the clause, these are all that is needed besides propositional logic.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Side};

use super::bank::{Bank, Id, Kind, Meaning};
use super::clause::{Clause, Draft, Literal, Premise, Workspace};
use super::lines::{Parts, opposite, parts};

/// A subformula gets a name where it would make more clauses, or longer ones, than these.
const MOST_IN_PRODUCT: usize = 6;
const MOST_LITERALS: usize = 200;
/// So many atoms are unfolded at the start. Any more wait until the search asks for them.
const MOST_UNFOLDED: usize = 20_000;
/// A larger formula is never matched as a whole.
const LARGEST_SKELETON: u32 = 400;

/// A formula on a side of a clause. What the goal has on the left is a clause on the right.
pub(super) type Part = (Side, Id);

#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// The quantified formula gave way to its instance at the term.
    Instance(Part, Id),
    /// The atom gave way to a formula with the same normal form.
    Unfolding(Part, Id),
    /// It is the sequent of a source, by its number.
    Source(u32),
}

/// A clause of the problem, before its atoms are normalised.
#[derive(Clone, Default)]
pub(super) struct Input {
    pub(super) literals: Vec<Literal>,
    pub(super) reasons: Vec<Reason>,
}

/// A sequent that is known to hold, in every instance of its unknowns.
pub(super) struct Known {
    pub(super) formulas: Vec<Part>,
    pub(super) source: Option<u32>,
    pub(super) is_from_goal: bool,
    /// Whether other sequents say the same, so that it serves only to be matched as a whole.
    pub(super) is_redundant: bool,
}

pub(super) struct Clausifier<'a> {
    space: &'a mut Workspace,
    unknowns: u32,
    done: HashMap<Part, Vec<Input>>,
    names: HashMap<Part, Input>,
    /// Defined atoms that have been met, and are yet to be unfolded.
    atoms: VecDeque<(Literal, bool)>,
    atoms_met: HashSet<Literal>,
    unfolded_everywhere: HashSet<(Side, Id)>,
    is_from_goal: bool,
    seen: HashSet<Box<[Literal]>>,
    inputs: Vec<Input>,
    clauses: Vec<Clause>,
}

fn unit((side, atom): Part) -> Input {
    Input { literals: vec![Literal { side, atom }], reasons: Vec::new() }
}

fn length(inputs: &[Input]) -> usize {
    inputs.iter().map(|input| 1 + input.literals.len() + input.reasons.len()).sum()
}

fn product(first: &[Input], second: &[Input]) -> Vec<Input> {
    let joined = |a: &Input, b: &Input| Input {
        literals: [&a.literals[..], &b.literals].concat(),
        reasons: [&a.reasons[..], &b.reasons].concat(),
    };
    first.iter().flat_map(|a| second.iter().map(move |b| joined(a, b))).collect()
}

fn because(reason: Reason, mut inputs: Vec<Input>) -> Vec<Input> {
    inputs.iter_mut().for_each(|input| input.reasons.push(reason));
    inputs
}

/// The formula as an atom that unifies with the formulas of its shape.
fn as_atom(bank: &mut Bank, formula: Id) -> Option<Id> {
    (bank[formula].has_bound && bank[formula].size <= LARGEST_SKELETON).then(|| {
        let mut values = Vec::new();
        let skeleton = bank.skeleton(formula, &mut values);
        bank.apply(Meaning::Name(skeleton), Kind::Prop, &values)
    })
}

impl<'a> Clausifier<'a> {
    pub(super) fn new(space: &'a mut Workspace) -> Self {
        let (done, names, atoms, atoms_met, unfolded_everywhere) = Default::default();
        let (unknowns, is_from_goal, seen, inputs, clauses) = Default::default();
        Clausifier {
            space,
            unknowns,
            done,
            names,
            atoms,
            atoms_met,
            unfolded_everywhere,
            is_from_goal,
            seen,
            inputs,
            clauses,
        }
    }

    pub(super) fn bank(&mut self) -> &mut Bank {
        &mut self.space.bank
    }

    pub(super) fn unknown(&mut self, kind: Kind) -> Id {
        self.unknowns += 1;
        self.space.bank.variable(self.unknowns - 1, kind)
    }

    pub(super) fn run(mut self, sequents: &[Known]) -> (Vec<Input>, Vec<Clause>) {
        let mut shapes = HashSet::new();
        for &(side, formula) in sequents.iter().flat_map(|known| &known.formulas) {
            let bank = self.bank();
            shapes.extend(as_atom(bank, formula).map(|atom| (side, bank[atom].root)));
        }
        for known in sequents {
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
                [only] => self.clauses_of(only),
                _ => self.disjunction(&factors),
            };
            self.emit_known(known, inputs);
        }
        self.unfold_atoms();
        (self.inputs, self.clauses)
    }

    fn emit_known(&mut self, known: &Known, mut inputs: Vec<Input>) {
        if let Some(source) = known.source {
            inputs = because(Reason::Source(source), inputs);
        }
        self.emit(inputs, false);
    }

    fn emit(&mut self, inputs: Vec<Input>, is_unfolding: bool) {
        for input in inputs {
            let mut draft = Draft {
                literals: input.literals.clone(),
                premises: vec![Premise::Input(self.inputs.len() as u32)],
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
                self.clauses.push(Clause { is_unfolding, ..clause });
                self.inputs.push(input);
            }
        }
    }

    /// Ties each defined atom to its right side. Where that depends on the unknowns, it ties
    /// the left side of every equation that might apply.
    fn unfold_atoms(&mut self) {
        let mut unfolded = 0;
        while let Some((Literal { side, atom }, is_from_goal)) = self.atoms.pop_front() {
            if self.bank().budget.is_spent() {
                return;
            }
            self.is_from_goal = is_from_goal;
            if unfolded < MOST_UNFOLDED
                && let Some(body) = self.bank().unfold(atom)
            {
                unfolded += 1;
                self.tie((side, atom), body, false);
                continue;
            }
            self.is_from_goal = false;
            for (left, right) in self.bank().equations(atom) {
                let bank = &self.space.bank;
                let mut pairs = bank.arguments(left).iter().zip(bank.arguments(atom));
                if pairs.all(|(&pattern, &term)| bank.may_fit(pattern, term))
                    && self.unfolded_everywhere.insert((side, left))
                {
                    let (_, slots) = self.bank().template(left);
                    let kinds: Vec<Kind> = slots.iter().map(|&s| self.space.bank[s].kind).collect();
                    let values: Vec<Id> = kinds.into_iter().map(|k| self.unknown(k)).collect();
                    let [left, right] = [left, right].map(|term| self.bank().fill(term, &values));
                    self.tie((side, left), right, true);
                }
            }
        }
    }

    fn tie(&mut self, (side, atom): Part, body: Id, is_unfolding: bool) {
        let inputs = because(Reason::Unfolding((side, atom), body), self.clauses_of((side, body)));
        self.emit(product(&[unit((opposite(side), atom))], &inputs), is_unfolding);
    }

    fn clauses_of(&mut self, part: Part) -> Vec<Input> {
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

    fn take_apart(&mut self, part @ (side, formula): Part) -> Vec<Input> {
        let bank = self.bank();
        if let Some((is_universal, sort)) = bank.quantifier(formula) {
            let value = if is_universal == (side == Right) {
                self.unknown(sort.into())
            } else {
                let (template, unknowns) = bank.template(formula);
                bank.apply(Meaning::Witness(template), sort.into(), &unknowns)
            };
            let body = self.bank().instantiate(formula, value);
            return because(Reason::Instance(part, value), self.clauses_of((side, body)));
        }
        match parts(side, (bank.head(formula).unwrap_or(Head::Zero), bank.arguments(formula))) {
            Parts::Together(_, parts) => {
                let factors: Vec<_> = parts.into_iter().map(|part| (part, None)).collect();
                self.disjunction(&factors)
            }
            Parts::Apart(_, parts) => parts.into_iter().flat_map(|p| self.clauses_of(p)).collect(),
            Parts::Axiom(_) => Vec::new(),
            Parts::Useless => vec![Input::default()],
            Parts::Opaque => vec![unit(part)],
        }
    }

    /// The clauses of a sequent. Some of its formulas come with a name to go by.
    fn disjunction(&mut self, factors: &[(Part, Option<Id>)]) -> Vec<Input> {
        let mut result = vec![Input::default()];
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
    fn name(&mut self, part @ (side, formula): Part, name: Option<Id>, inputs: &[Input]) -> Input {
        if let Some(input) = self.names.get(&part) {
            return input.clone();
        }
        let name = name.unwrap_or_else(|| {
            let (template, unknowns) = self.bank().template(formula);
            self.bank().apply(Meaning::Name(template), Kind::Prop, &unknowns)
        });
        self.emit(product(&[unit((opposite(side), name))], inputs), false);
        self.names.entry(part).or_insert(unit((side, name))).clone()
    }
}

/// Whether a formula of a goal says what is to be shown, or is a fact about particular things.
pub(super) fn is_particular(bank: &Bank, side: Side, formula: Id) -> bool {
    side != Left || !bank[formula].has_bound
}
