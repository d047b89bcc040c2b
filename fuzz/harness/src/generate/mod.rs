//! Builds theories and proofs from choices, valid by construction and without the kernel.
//!
//! Most damage is done while building: the generator takes one wrong step as if it were right, and
//! goes on from its conclusion. So a kernel that lets that step through accepts the whole proof.

mod damage;
mod definitions;
mod derivation;
mod groups;
mod layout;
mod rules;
mod terms;

use silk_kernel::Symbol;

pub(crate) use damage::Damage;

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

struct Generator<'a, 'b> {
    dice: &'a mut Dice<'b>,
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

/// A valid case.
pub(crate) fn valid(dice: &mut Dice) -> Script {
    build(dice, None).script
}

/// A case that is more often damaged than not.
pub(crate) fn any(dice: &mut Dice) -> Case {
    let damage = if dice.below(3) == 0 { None } else { dice.pick(Damage::ALL) };
    build(dice, damage)
}

fn build(dice: &mut Dice, damage: Option<Damage>) -> Case {
    let parameters = dice.among([1, 1, 2, 3]);
    let (theory, total, claims) = Default::default();
    let mut generator = Generator { dice, theory, total, parameters, claims, pending: damage };
    generator.declare_symbols();
    let mut groups = Vec::new();
    for _ in 0..=generator.dice.below(MOST_GROUPS) {
        let was_pending = generator.pending.is_some();
        groups.push(generator.group());
        // A false claim shows best as the theorem itself.
        if was_pending && generator.pending.is_none() && !generator.dice.one_in(3) {
            break;
        }
    }
    while groups.len() <= MOST_GROUPS && generator.pending.is_some_and(|it| !it.is_blind()) {
        groups.push(generator.group());
    }
    let mut steps = generator.interleave(&groups);
    generator.damage_blindly(&mut steps);
    let damage = damage.filter(|_| generator.pending.is_none());
    Case { script: Script { theory: generator.theory, steps }, damage }
}

impl Generator<'_, '_> {
    /// Whether to do this damage here and now.
    fn strikes(&mut self, damage: Damage) -> bool {
        let strikes = self.pending == Some(damage) && !self.dice.one_in(3);
        self.pending.take_if(|_| strikes).is_some()
    }
}
