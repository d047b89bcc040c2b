//! Simplifies identities between numbers by Peano's axioms.

use silk_kernel::Head;
use silk_kernel::Side::{Left, Right};

use crate::search::bank::Bank;
use crate::search::clause::{ClausePremise, Draft, Literal};
use crate::search::law::IdentityLaw;

pub(super) enum Cancelled {
    /// The literal holds, and so does its clause.
    True,
    False,
    Open(Literal),
}

/// Takes the successors that both sides have off an identity, and decides s + k = 0 and s + k = s.
/// It spares the axioms themselves, which inferences need.
pub(super) fn cancel(bank: &mut Bank, literal: Literal, draft: &mut Draft) -> Cancelled {
    if !bank.is_identity(literal.atom) {
        return Cancelled::Open(literal);
    }
    let mut sides = [0, 1].map(|place| bank.split_plus(bank.argument(literal.atom, place)));
    sides.sort_by_key(|side| side.1);
    let [(small, common), (large, count)] = sides;
    let is_unknown = |term| bank.as_variable(term).is_some();
    let is_absurd = count > common && (small == large || bank.head(small) == Some(Head::Zero));
    let may_be_axiom = count == 1 && is_unknown(large) && (is_absurd || is_unknown(small));
    if literal.side == Left && may_be_axiom || sides[0] == sides[1] {
        return Cancelled::Open(literal);
    } else if literal.side == Left && is_absurd {
        return Cancelled::True;
    }
    let (excess, mut atom) = (count - common, literal.atom);
    if common > 0 {
        let rest = [bank.plus(large, excess), small];
        draft.premises.push(ClausePremise::Law(match literal.side {
            Left => IdentityLaw::successors(bank, rest, common),
            Right => IdentityLaw::Injective(rest, common),
        }));
        atom = bank.identity(rest);
    }
    if !is_absurd {
        return Cancelled::Open(literal.with_atom(atom));
    }
    draft.premises.push(ClausePremise::Law(match bank.head(small) {
        Some(Head::Zero) => IdentityLaw::NotZero(bank.plus(large, excess - 1)),
        _ => IdentityLaw::NoCycle(small, excess),
    }));
    Cancelled::False
}
