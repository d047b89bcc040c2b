//! Where the search may put equals for equals. Identity has all the laws. An ordinary `=` has only
//! those that the search can derive from the axioms.

use hashbrown::HashMap;

use super::bank::{Bank, BankHead, Id, Meaning, Root};
use super::clause::StepId;

/// A predicate that is reflexive, symmetric and transitive.
#[derive(Clone, Copy)]
pub(super) struct Equivalence {
    pub(super) root: Root,
    pub(super) kind: BankHead,
    /// Identity needs none.
    pub(super) steps: Option<EquivalenceSteps>,
}

/// Each law is a step whose unknowns are the x, y and z below.
#[derive(Clone, Copy)]
pub(super) struct EquivalenceSteps {
    /// ⊢ x = x
    pub(super) reflexivity: StepId,
    /// x = y ⊢ y = x
    pub(super) symmetry: StepId,
    /// x = y, y = z ⊢ x = z
    pub(super) transitivity: StepId,
}

#[derive(Clone, Default)]
pub(super) struct EqualityLaws {
    /// At most one for each sort.
    pub(super) equivalences: Vec<Equivalence>,
    /// For a symbol and a place, the law that puts an equal there. Its unknowns are the
    /// arguments, and then the new one.
    pub(super) congruences: HashMap<(Root, usize), StepId>,
}

/// `t + k` has the congruence of `t + 1`.
pub(super) fn symbol(bank: &Bank, term: Id) -> Root {
    if let Root::Plus(_) = bank[term].root { Root::Plus(1) } else { bank[term].root }
}

impl EqualityLaws {
    pub(super) fn of_identity(bank: &mut Bank) -> Self {
        let identity = |kind| Equivalence { root: bank.root_of_identity(kind), kind, steps: None };
        let equivalences = [BankHead::Nat, BankHead::Ind].map(identity).into();
        EqualityLaws { equivalences, congruences: HashMap::new() }
    }

    pub(super) fn is_identity(&self) -> bool {
        self.equivalences.first().is_some_and(|equivalence| equivalence.steps.is_none())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.equivalences.is_empty()
    }

    pub(super) fn of_atom(&self, bank: &Bank, atom: Id) -> Option<&Equivalence> {
        self.equivalences.iter().find(|equivalence| equivalence.root == bank[atom].root)
    }

    pub(super) fn of_term(&self, bank: &Bank, term: Id) -> Option<&Equivalence> {
        self.equivalences.iter().find(|equivalence| equivalence.kind == bank[term].kind.widened())
    }

    /// The two sides, if the atom is an equation.
    pub(super) fn sides(&self, bank: &Bank, atom: Id) -> Option<[Id; 2]> {
        self.of_atom(bank, atom).map(|_| [bank.argument(atom, 0), bank.argument(atom, 1)])
    }

    /// The atom and, if it is an equation, the same the other way round.
    pub(super) fn readings(&self, bank: &mut Bank, atom: Id) -> impl Iterator<Item = Id> + use<> {
        let sides = self.sides(bank, atom).filter(|[a, b]| a != b);
        [atom].into_iter().chain(sides.map(|[a, b]| bank.make(bank[atom].root, &[b, a])))
    }

    /// s = t, if their sort has an equivalence.
    pub(super) fn equation(&self, bank: &mut Bank, s: Id, t: Id) -> Option<Id> {
        let root = self.of_term(bank, s)?.root;
        Some(bank.make(root, &[s, t]))
    }

    /// Whether an equal may be put for this argument of the term or atom.
    pub(super) fn is_congruent(&self, bank: &Bank, term: Id, place: usize) -> bool {
        if self.is_identity() {
            // Skolem terms become eigenvariables, which differ even if their arguments are equal.
            // A name may stand for a formula that holds one.
            return match bank.function(term).map(|function| function.meaning) {
                Some(Meaning::Witness(_) | Meaning::Name(_)) => false,
                _ => bank[bank.argument(term, place)].kind != BankHead::Sequence,
            };
        }
        self.of_atom(bank, term).is_some()
            || self.congruences.contains_key(&(symbol(bank, term), place))
    }

    /// The instances of symmetry or reflexivity for a ground atom, if it is an equation.
    pub(super) fn laws_for_atom(&self, bank: &Bank, atom: Id) -> Vec<(StepId, Vec<Id>)> {
        match self.of_atom(bank, atom).and_then(|e| e.steps).zip(self.sides(bank, atom)) {
            None => Vec::new(),
            Some((laws, [a, b])) if a == b => vec![(laws.reflexivity, vec![a])],
            Some((laws, [a, b])) => vec![(laws.symmetry, vec![a, b]), (laws.symmetry, vec![b, a])],
        }
    }

    /// The instances that carry an equation between an argument and `new` up to the term or atom.
    /// `ground` gives the value of a term.
    pub(super) fn laws_for_argument(
        &self,
        bank: &mut Bank,
        (term, place, new): (Id, usize, Id),
        ground: &dyn Fn(&mut Bank, Id) -> Id,
    ) -> Vec<(StepId, Vec<Id>)> {
        let arguments = bank.arguments(term).to_vec();
        let arguments: Vec<Id> = arguments.into_iter().map(|a| ground(bank, a)).collect();
        let (old, new) = (arguments[place], ground(bank, new));
        if let Some(laws) = self.of_atom(bank, term).and_then(|e| e.steps) {
            let other = arguments[1 - place];
            let chains = [vec![old, new, other], vec![new, old, other]];
            return chains.map(|values| (laws.transitivity, values)).into();
        }
        let law = self.congruences[&(symbol(bank, term), place)];
        let mut laws = Vec::new();
        if let Root::Plus(count) = bank[term].root {
            for added in 0..count {
                laws.push((law, vec![bank.plus(old, added), bank.plus(new, added)]));
                if bank.budget.is_spent() {
                    break;
                }
            }
            return laws;
        }
        let directions = if bank[term].kind == BankHead::Prop { 2 } else { 1 };
        for (from, to) in [(old, new), (new, old)].into_iter().take(directions) {
            let mut values = [&arguments[..], &[to]].concat();
            values[place] = from;
            laws.push((law, values));
        }
        laws
    }
}
