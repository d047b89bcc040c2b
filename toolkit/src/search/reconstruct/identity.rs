//! The lines for the laws of identity that a refutation has cited.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Term};

use super::Reconstruction;
use crate::error::Result;
use crate::proof::Derived;
use crate::search::bank::Id;
use crate::search::law::IdentityLaw;
use crate::search::propositional::Lemma;

#[derive(Default)]
pub(super) struct CitedIdentities {
    laws: HashSet<IdentityLaw>,
    equations: HashSet<[Term; 2]>,
    /// The variable that stands for the gap of each sort.
    gaps: HashMap<Id, Term>,
}

impl Reconstruction<'_> {
    /// A refutation drops t = t, and turns identities round, without a word.
    pub(super) fn note_formula(&mut self, formula: Term) -> Result<()> {
        let sides = self.proof.terms.as_identity(formula);
        let Some([s, t]) = sides.filter(|&sides| self.cited.equations.insert(sides)) else {
            return Ok(());
        };
        if s == t {
            self.lemmas.push(Lemma::Line(self.proof.reflexivity(s)?));
        } else if self.cited.equations.contains(&[t, s]) {
            self.lemmas.push(Lemma::Line(self.proof.symmetry(s, t)?));
            self.lemmas.push(Lemma::Line(self.proof.symmetry(t, s)?));
        }
        Ok(())
    }

    /// The terms of the law are ground, and in normal form.
    pub(super) fn law(&mut self, law: IdentityLaw) -> Result<()> {
        if !self.cited.laws.insert(law) {
            return Ok(());
        }
        let line = match law {
            IdentityLaw::Leibniz(sides, context) => return self.leibniz(sides, context),
            IdentityLaw::Injective([s, t], k) => {
                let sides = [self.term(s)?, self.term(t)?];
                self.proof.successor_is_injective(sides, k)?
            }
            IdentityLaw::NotZero(s) => {
                let s = self.term(s)?;
                self.proof.successor_is_not_zero(s)?
            }
            IdentityLaw::NoCycle(s, k) => {
                let s = self.term(s)?;
                self.proof.successor_has_no_cycle(s, k)?
            }
            IdentityLaw::Cases(t) => {
                let t = self.term(t)?;
                self.proof.zero_or_successor(t)?
            }
        };
        self.cite(line)
    }

    fn cite(&mut self, line: Derived) -> Result<()> {
        line.sequent.formulas().try_for_each(|(_, formula)| self.note_formula(formula))?;
        self.lemmas.push(Lemma::Line(line));
        Ok(())
    }

    fn leibniz(&mut self, [s, t]: [Id; 2], context: Id) -> Result<()> {
        let gap = self.bank.gap(self.bank[s].kind);
        let [before, after] = [s, t]
            .map(|side| self.bank.replace(context, &mut |_, part| (part == gap).then_some(side)));
        for (side, atom) in [(Left, before), (Right, before), (Left, after), (Right, after)] {
            self.literal(side, atom)?;
        }
        if before == after {
            return Ok(());
        }
        let (s, t) = (self.term(s)?, self.term(t)?);
        let variable = match self.cited.gaps.get(&gap) {
            Some(&variable) => variable,
            None => self.proof.terms.fresh_variable("x", self.proof.terms.sort(s))?,
        };
        self.cited.gaps.insert(gap, variable);
        self.exporter.identify(gap, variable);
        let (body, identity) = (self.term(context)?, self.proof.terms.identity(s, t)?);
        let places = self.proof.terms.quantify(Head::Forall, variable, body)?;
        self.note_formula(identity)?;
        for ends in [[s, t], [t, s]] {
            self.lemmas.push(Lemma::Line(self.proof.leibniz(identity, places, ends)?));
        }
        Ok(())
    }
}
