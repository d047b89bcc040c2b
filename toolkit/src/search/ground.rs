//! From a refutation to the ground instances of the problem's clauses that it rests on.

use hashbrown::{HashMap, HashSet};

use super::bank::{Bank, Id};
use super::clause::{ClausePremise, StepId, Workspace};
use super::clausify::InputClause;
use super::equality::EqualityLaws;
use super::law::IdentityLaw;

/// Ground terms in normal form, for the unknowns with these numbers.
#[derive(Clone)]
pub(super) struct GroundValues(HashMap<u32, Id>);

impl GroundValues {
    pub(super) fn instance(&self, bank: &mut Bank, term: Id) -> Id {
        bank.substitute(term, &|number| self.0.get(&number).copied())
    }

    pub(super) fn normal_instance(&self, bank: &mut Bank, term: Id) -> Id {
        let instance = self.instance(bank, term);
        bank.normalize(instance)
    }
}

type GroundInstance = (StepId, Vec<Id>);

#[derive(Default)]
pub(super) struct Grounder {
    seen: HashSet<GroundInstance>,
    /// The instances of steps at which a walk was told to stop.
    pub(super) stops: Vec<GroundInstance>,
    found: Instances,
}

/// They contradict each other propositionally once their atoms are in normal form, given that
/// identity is reflexive and symmetric.
#[derive(Default)]
pub(super) struct Instances {
    /// Instances of the inputs, by their numbers.
    pub(super) inputs: Vec<(u32, GroundValues)>,
    /// Their terms are ground, and in normal form.
    pub(super) laws: Vec<IdentityLaw>,
}

pub(super) fn instances(
    space: &mut Workspace,
    equality: &EqualityLaws,
    inputs: &[InputClause],
    refutation: StepId,
) -> Instances {
    let mut grounder = Grounder::default();
    grounder.walk(space, equality, vec![(refutation, Vec::new())], &HashSet::new());
    // A refutation turns equations round, and drops t = t, without a word.
    let mut laws = Vec::new();
    for (input, values) in &grounder.found.inputs {
        for literal in &inputs[*input as usize].literals {
            let atom = values.normal_instance(&mut space.bank, literal.atom);
            laws.extend(equality.laws_for_atom(&space.bank, atom));
        }
    }
    grounder.walk(space, equality, laws, &HashSet::new());
    grounder.found
}

impl Grounder {
    pub(super) fn walk(
        &mut self,
        space: &mut Workspace,
        equality: &EqualityLaws,
        mut pending: Vec<GroundInstance>,
        stop_at: &HashSet<StepId>,
    ) {
        while let Some(instance) = pending.pop() {
            if space.bank.budget.is_spent() {
                return;
            } else if !self.seen.insert(instance.clone()) {
                continue;
            } else if stop_at.contains(&instance.0) {
                self.stops.push(instance);
                continue;
            }
            space.bank.budget.keep(256 + 32 * instance.1.len());
            let step = space.step(instance.0);
            let values = GroundValues(step.numbers.iter().copied().zip(instance.1).collect());
            for premise in step.premises.clone() {
                let bank = &mut space.bank;
                match premise {
                    ClausePremise::Input(input) => self.found.inputs.push((input, values.clone())),
                    ClausePremise::Instance(step, terms) => {
                        let terms = terms.iter().map(|&term| values.normal_instance(bank, term));
                        pending.push((step, terms.collect()));
                    }
                    ClausePremise::Law(law) => {
                        self.found.laws.push(law.map(|term| values.normal_instance(bank, term)));
                    }
                    ClausePremise::Replacement(atom, path, new) if equality.is_identity() => {
                        let law = IdentityLaw::replacement(bank, atom, &path, new);
                        self.found.laws.push(law.map(|term| values.normal_instance(bank, term)));
                    }
                    ClausePremise::Replacement(atom, path, mut new) => {
                        let ground = |bank: &mut Bank, term| values.normal_instance(bank, term);
                        for (term, place) in bank.along(atom, &path).into_iter().rev() {
                            pending.extend(equality.laws_for_argument(
                                bank,
                                (term, place, new),
                                &ground,
                            ));
                            new = bank.with_argument(term, place, new);
                        }
                    }
                }
            }
        }
    }
}
