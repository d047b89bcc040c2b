//! Inferences with identity.

use silk_kernel::{Leaf, Rule, Side, Term};

use super::{Derived, Proof};
use crate::error::Result;

impl Proof {
    /// ⊢ t = t.
    pub(crate) fn reflexivity(&mut self, term: Term) -> Result<Derived> {
        let identity = self.terms.identity(term, term)?;
        self.leaf(Leaf::Reflexivity(identity), None)
    }

    /// =:l or =:r, as if sequents were sets. `places` is ∀x.A(x), and `new` is A at one side of the
    /// identity, which joins the left side of the line.
    pub(crate) fn substitute(
        &mut self,
        line: Derived,
        (side, new): (Side, Term),
        identity: Term,
        places: Term,
    ) -> Result<Derived> {
        let rule = if side == Side::Left { Rule::SubstituteLeft } else { Rule::SubstituteRight };
        self.apply(rule(new, identity, places), line, None)
    }

    /// The formula that `new` replaces in =:l or =:r: A at the other side of the identity.
    pub(crate) fn replaced(&mut self, new: Term, identity: Term, places: Term) -> Result<Term> {
        let [old, _] = self.terms.replacement(new, identity, places)?;
        Ok(self.terms.store.instantiate(places, old)?)
    }
}
