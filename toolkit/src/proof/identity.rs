//! Inferences with identity.

use silk_kernel::{Head, Leaf, Rule, Side, Term};

use super::{Derived, Proof};
use crate::error::Result;
use crate::terms::Terms;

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

    /// ∀x.A(x) for =:l and =:r, where `build` makes A from x, without a quantifier around x. The
    /// variable has the sort of `sample`.
    pub(crate) fn places(
        &mut self,
        sample: Term,
        build: impl FnOnce(&mut Terms, Term) -> Result<Term>,
    ) -> Result<Term> {
        let sort = self.terms.sort(sample);
        let hole = self.terms.make(Head::Bound(sort, 0), &[])?;
        let body = build(&mut self.terms, hole)?;
        self.terms.make(Head::Forall(sort), &[body])
    }

    /// From Γ ⊢ Δ, A(s) to s = t, Γ ⊢ Δ, A(t), where t is `to`. The identity may also be t = s.
    pub(crate) fn carry_to(
        &mut self,
        line: Derived,
        identity: Term,
        places: Term,
        to: Term,
    ) -> Result<Derived> {
        let new = self.terms.store.instantiate(places, to)?;
        self.substitute(line, (Side::Right, new), identity, places)
    }

    /// s = t, A(s) ⊢ A(t). The identity may also be t = s.
    pub(crate) fn leibniz(
        &mut self,
        identity: Term,
        places: Term,
        [s, t]: [Term; 2],
    ) -> Result<Derived> {
        let old = self.terms.store.instantiate(places, s)?;
        let axiom = self.axiom(old)?;
        self.carry_to(axiom, identity, places, t)
    }

    /// s = t ⊢ t = s.
    pub(crate) fn symmetry(&mut self, s: Term, t: Term) -> Result<Derived> {
        let (line, identity) = (self.reflexivity(s)?, self.terms.identity(s, t)?);
        let places = self.places(s, |terms, x| terms.identity(x, s))?;
        self.carry_to(line, identity, places, t)
    }

    /// The formula that `new` replaces in =:l or =:r: A at the other side of the identity.
    pub(crate) fn replaced(&mut self, new: Term, identity: Term, places: Term) -> Result<Term> {
        let [old, _] = self.terms.replacement(new, identity, places)?;
        Ok(self.terms.store.instantiate(places, old)?)
    }
}
