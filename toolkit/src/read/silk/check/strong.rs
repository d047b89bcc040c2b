//! `strong`: one proof of Γ(n) ⊢ Δ(n), which may link to itself below n.
//!
//! It becomes a schema for j < n, Γ(j) ⊢ Δ(j), where j is one more parameter. In the step case
//! j < n + 1, so either j < n and the self link does it, or j = n and the user's proof does.

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Statement, Term};

use super::induction::at;
use super::{BlockSetting, LineChecker, RecursiveLinks};
use crate::error::Result;
use crate::proof::Derived;
use crate::read::silk::script::{Axioms, Fact, ScriptClaim, assuming};

impl LineChecker<'_> {
    pub(super) fn strong(&mut self, claim: &ScriptClaim, axioms: &Axioms) -> Result<()> {
        let (label, stated) = (&claim.fact.label, &claim.fact.stated);
        let (terms, count) = (&mut self.proof.terms, label.parameters.len());
        let parameters = (0..=count as u32).map(|number| terms.make(Head::Parameter(number), &[]));
        let mut parameters = parameters.collect::<Result<Vec<_>>>()?;
        let (n, j) = (parameters[0], parameters[count]);
        let (zero, next) = (terms.numeral(0)?, terms.make(Head::Plus(1), &[n])?);
        let less = terms.library.symbol("<").expect("the parser has asked for the library");
        let below = terms.apply(less, &[j, n])?;
        let bounded = assuming(&[below], &terms.substitute(stated, &at(vec![j]))?);
        let invariant = assuming(axioms.all(), &bounded);

        let target = Fact::result(label.clone(), bounded);
        let setting = BlockSetting {
            axioms,
            invariant: Some(&invariant),
            recursion: Some(RecursiveLinks::Strong(&target)),
            parameters: count as u32,
            is_under_induction: false,
        };
        let end = self.whole_case(&claim.cases[0], setting, stated, "proof", &label.name)?;
        let Some(end) = end else { return Ok(()) };

        let (same, at_j) = self.moved_to(end, stated, [n, j])?;
        let earlier = self.proof.leaf(Leaf::SelfLink(at(vec![n])), Some(&invariant))?;
        let split = self.order_lemma("below_or_same", vec![j, n])?;
        let step = self.proof.cut(split, (Right, below), earlier)?;
        let step = self.proof.cut(step, (Right, same), at_j)?;
        let terms = &mut self.proof.terms;
        let (falsum, negative) = (terms.make(Head::False, &[])?, terms.apply(less, &[j, zero])?);
        let base = self.proof.leaf(Leaf::False, None)?;
        let base = self.proof.rewrite(base, Left, falsum, negative)?;
        let schema = self.proof.add_schema(Label::default(), invariant, base, step)?;
        self.proof.groups[schema as usize].is_optional = true;

        (parameters[0], parameters[count]) = (next, n);
        let link = self.proof.leaf(Leaf::Link(schema, at(parameters)), None)?;
        let bound = self.proof.terms.apply(less, &[n, next])?;
        let is_bound = self.order_lemma("below_next", vec![n])?;
        let line = self.proof.cut(is_bound, (Right, bound), link)?;
        let statement = assuming(axioms.all(), stated);
        claim.fact.set_group(self.proof.add_lemma(label.clone(), statement, line)?);
        Ok(())
    }

    /// From Γ(n) ⊢ Δ(n) to j = n, Γ(j) ⊢ Δ(j). Also returns that identity.
    fn moved_to(
        &mut self,
        mut line: Derived,
        stated: &Statement,
        [n, j]: [Term; 2],
    ) -> Result<(Term, Derived)> {
        let same = self.proof.terms.identity(j, n)?;
        for (side, old) in stated.formulas() {
            let places = self.proof.terms.quantify(Head::Forall, n, old)?;
            let new = self.proof.terms.store.instantiate(places, j)?;
            if new != old && line.sequent.contains(side, old) {
                line = self.proof.substitute(line, (side, new), same, places)?;
            }
        }
        Ok((same, line))
    }

    fn order_lemma(&mut self, name: &str, indices: Vec<Term>) -> Result<Derived> {
        let group = self.proof.terms.library.lemma(name).expect("the library starts with it");
        self.proof.leaf(Leaf::Link(group, at(indices)), None)
    }
}
