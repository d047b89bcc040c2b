//! Builds theories and proofs from choices, valid by construction and without the kernel.
//!
//! Most damage is done while building: the generator takes one wrong step as if it were right, and
//! goes on from its conclusion. So a kernel that lets that step through accepts the whole proof.

mod blind;
mod damage;
mod definitions;
mod derivation;
mod groups;
mod identity;
mod layout;
mod rules;
mod scale;
mod terms;

use silk_certs::Version;
use silk_kernel::Symbol;

pub(crate) use blind::odd_name;
pub(crate) use damage::Damage;
use scale::Scale;

use crate::dice::Dice;
use crate::expr::Sequent;
use crate::script::Script;
use crate::theory::Theory;

const MOST_GROUPS: usize = 4;

pub(crate) struct Case {
    pub(crate) script: Script,
    /// Damage may do no harm, but without it the proof is valid.
    pub(crate) damage: Option<Damage>,
}

/// What a case may use of version 2.
#[derive(Clone, Copy)]
struct Features {
    identity: bool,
    open_links: bool,
}

impl Features {
    /// None for half of the cases.
    fn any(dice: &mut Dice) -> Self {
        let (identity, open_links) = match dice.below(8) {
            0..4 => (false, false),
            4 => (true, false),
            5 => (false, true),
            _ => (true, true),
        };
        Features { identity, open_links }
    }
}

pub(crate) struct Generator<'a, 'b> {
    features: Features,
    scale: Scale,
    pub(crate) dice: &'a mut Dice<'b>,
    theory: Theory,
    /// Functions that may stand in an index.
    total: Vec<Symbol>,
    /// How many parameters terms draw on.
    parameters: usize,
    /// The statements of the groups so far.
    claims: Vec<Sequent>,
    /// The damage that is still to be done.
    pending: Option<Damage>,
}

/// A valid case of the plainest scale.
pub(crate) fn valid(dice: &mut Dice) -> Script {
    Generator::new(dice, None, Scale::default()).build().script
}

/// A case of the plainest scale that is more often damaged than not.
pub(crate) fn any(dice: &mut Dice) -> Case {
    let damage = Damage::any(dice);
    Generator::new(dice, damage, Scale::default()).build()
}

/// A case of any scale, with no damage but what its numbers do.
pub(crate) fn undamaged(dice: &mut Dice) -> Script {
    let scale = Scale::any(dice);
    Generator::new(dice, None, scale).build().script
}

/// A case of any scale that is more often damaged than not.
pub(crate) fn case(dice: &mut Dice) -> Case {
    with_generator(dice, true).0
}

/// A case of any scale, and its generator, which can make near misses of its parts.
pub(crate) fn with_generator<'a, 'b>(
    dice: &'a mut Dice<'b>,
    may_damage: bool,
) -> (Case, Generator<'a, 'b>) {
    let damage = if may_damage { Damage::any(dice) } else { None };
    let scale = Scale::any(dice);
    let mut generator = Generator::new(dice, damage, scale);
    (generator.build(), generator)
}

impl<'a, 'b> Generator<'a, 'b> {
    fn new(dice: &'a mut Dice<'b>, damage: Option<Damage>, scale: Scale) -> Self {
        let mut features = Features::any(dice);
        features.identity |= damage.is_some_and(Damage::needs_identity);
        features.open_links |= damage == Some(Damage::OpenSelfLink)
            || (damage == Some(Damage::Version) && !features.identity);
        let parameters = dice.among([1, 1, 2, 3]);
        let (theory, total, claims) = Default::default();
        Generator { features, scale, dice, theory, total, parameters, claims, pending: damage }
    }

    fn build(&mut self) -> Case {
        let damage = self.pending;
        self.declare_symbols();
        let mut groups = Vec::new();
        for _ in 0..=self.dice.below(self.scale.bound(MOST_GROUPS)) {
            let was_pending = self.pending.is_some();
            groups.push(self.group());
            // A false claim shows best as the theorem itself.
            if was_pending && self.pending.is_none() && !self.dice.one_in(3) {
                break;
            }
        }
        while groups.len() <= MOST_GROUPS && self.pending.is_some_and(Damage::is_in_a_proof) {
            groups.push(self.group());
        }
        let steps = self.interleave(&groups);
        let Features { identity, open_links } = self.features;
        let version = if identity || open_links { Version::Two } else { Version::One };
        let mut script = Script::new(version, self.theory.clone(), steps);
        self.damage_blindly(&mut script);
        let damage = damage.filter(|_| self.pending.is_none());
        let damage = self.stretch(&mut script).or(damage);
        Case { script, damage }
    }

    /// Whether to do this damage here and now.
    fn strikes(&mut self, damage: Damage) -> bool {
        let strikes = self.pending == Some(damage) && !self.dice.one_in(3);
        self.pending.take_if(|_| strikes).is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use silk_certs::Op;
    use silk_kernel::{Head, Role};

    use super::*;
    use crate::expr::Expr;
    use crate::script::{Leaf, Step};

    /// Which of the shapes of version 2 a step has.
    fn shapes(step: &Step, theory: &Theory) -> Option<String> {
        let is_variable = |term: &Expr| theory.role(term) == Some(Role::Variable);
        match step {
            Step::Rule(op @ (Op::SubstituteLeft | Op::SubstituteRight), terms) => {
                let Head::Forall(sort) = terms[2].head() else { return None };
                let body = &terms[2].children()[0];
                let [s, t] = [0, 1].map(|at| body.instantiate(sort, &terms[1].children()[at]));
                let mut is_under_a_binder = false;
                body.replace(&mut |part, depth| {
                    let inner = depth[sort as usize];
                    is_under_a_binder |= inner > 0 && part.head() == Head::Bound(sort, inner);
                    None
                });
                (s != t && is_under_a_binder).then(|| format!("{op:?} {sort:?} {}", terms[0] == t))
            }
            Step::Leaf(_, Leaf::Link(_, by)) if by.indices.iter().any(is_variable) => {
                Some("link".into())
            }
            Step::Leaf(_, Leaf::SelfLink(by)) if by.indices.iter().any(is_variable) => {
                Some("self link".into())
            }
            _ => None,
        }
    }

    #[test]
    fn valid_cases_substitute_under_binders_in_every_way_and_link_at_variables() {
        let (mut seen, mut defined) = (BTreeSet::new(), BTreeSet::new());
        for seed in 0..600 {
            let Script { theory, steps, .. } = valid(&mut Dice::new(&crate::seeded_input(seed)));
            seen.extend(steps.iter().filter_map(|step| shapes(step, &theory)));
            let rights = theory.symbols.iter().flat_map(|it| &it.equations).map(|it| &it[1]);
            defined.extend(rights.flat_map(Expr::parts).filter_map(|part| match part.head() {
                Head::Equals(sort) => Some(sort as u8),
                _ => None,
            }));
        }
        // Two rules, two sorts and two directions, and two kinds of link.
        assert_eq!((seen.len(), defined.len()), (10, 2), "{seen:?}");
    }
}
