//! The rules of LK with premises, and the rewrite rule ℰ.
//!
//! A principal formula is closed if its operands are, and those stand in a premise.

use crate::Side::{Left, Right};
use crate::limits::require;
use crate::{Error, Head, Result, Role, Sequent, Side, Sort, Store, Term};

/// One formula of a sequent, at its dearest.
pub(crate) const BYTES_PER_FORMULA: usize = 32;

/// An inference. Its first field is its principal formula, as it stands in the conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// w:l
    WeakenLeft(Term),
    /// w:r
    WeakenRight(Term),
    /// c:l
    ContractLeft(Term),
    /// c:r
    ContractRight(Term),
    /// cut, on this formula.
    Cut(Term),
    /// ¬:l
    NotLeft(Term),
    /// ¬:r
    NotRight(Term),
    /// ∧:l
    AndLeft(Term),
    /// ∧:r
    AndRight(Term),
    /// ∨:l
    OrLeft(Term),
    /// ∨:r
    OrRight(Term),
    /// →:l
    ImpliesLeft(Term),
    /// →:r
    ImpliesRight(Term),
    /// ∀:l, with its witness.
    ForallLeft(Term, Term),
    /// ∀:r, with its eigenvariable.
    ForallRight(Term, Term),
    /// ∃:l, with its eigenvariable.
    ExistsLeft(Term, Term),
    /// ∃:r, with its witness.
    ExistsRight(Term, Term),
    /// ℰ on the left, with the formula that it replaces.
    RewriteLeft(Term, Term),
    /// ℰ on the right, with the formula that it replaces.
    RewriteRight(Term, Term),
    /// =:l, with its identity s = t and the formula ∀x.A(x) that marks the places.
    SubstituteLeft(Term, Term, Term),
    /// =:r, with its identity s = t and the formula ∀x.A(x) that marks the places.
    SubstituteRight(Term, Term, Term),
}

impl Rule {
    /// Whether the rule has two premises.
    pub fn is_binary(self) -> bool {
        matches!(self, Rule::Cut(_) | Rule::AndRight(_) | Rule::OrLeft(_) | Rule::ImpliesLeft(_))
    }
}

impl Store {
    /// Turns the first premise into the conclusion. After an error it holds nothing of use.
    pub fn infer(
        &mut self,
        rule: Rule,
        first: &mut Sequent,
        second: Option<Sequent>,
    ) -> Result<()> {
        match second {
            None => self.unary(rule, first),
            Some(mut second) => self.binary(rule, first, &mut second),
        }
    }

    #[inline(always)]
    pub(crate) fn unary(&mut self, rule: Rule, sequent: &mut Sequent) -> Result<()> {
        match rule {
            Rule::WeakenLeft(formula) => self.weaken(sequent, Left, formula),
            Rule::WeakenRight(formula) => self.weaken(sequent, Right, formula),

            //  A, A, Γ ⊢ Δ      Γ ⊢ Δ, A, A
            // ─────────────    ─────────────
            //   A, Γ ⊢ Δ         Γ ⊢ Δ, A
            Rule::ContractLeft(a) => replace(sequent, [(Left, a), (Left, a)], (Left, a)),
            Rule::ContractRight(a) => replace(sequent, [(Right, a), (Right, a)], (Right, a)),

            //  Γ ⊢ Δ, A         A, Γ ⊢ Δ
            // ───────────      ───────────
            //  ¬A, Γ ⊢ Δ        Γ ⊢ Δ, ¬A
            Rule::NotLeft(not) => {
                let [a] = self.operands(not, Head::Not)?;
                replace(sequent, [(Right, a)], (Left, not))
            }
            Rule::NotRight(not) => {
                let [a] = self.operands(not, Head::Not)?;
                replace(sequent, [(Left, a)], (Right, not))
            }

            //  A, B, Γ ⊢ Δ       Γ ⊢ Δ, A, B       A, Γ ⊢ Δ, B
            // ──────────────    ──────────────    ──────────────
            //  A ∧ B, Γ ⊢ Δ      Γ ⊢ Δ, A ∨ B      Γ ⊢ Δ, A → B
            Rule::AndLeft(and) => {
                let [a, b] = self.operands(and, Head::And)?;
                replace(sequent, [(Left, a), (Left, b)], (Left, and))
            }
            Rule::OrRight(or) => {
                let [a, b] = self.operands(or, Head::Or)?;
                replace(sequent, [(Right, a), (Right, b)], (Right, or))
            }
            Rule::ImpliesRight(implies) => {
                let [a, b] = self.operands(implies, Head::Implies)?;
                replace(sequent, [(Left, a), (Right, b)], (Right, implies))
            }

            Rule::ForallLeft(all, t) => self.quantify(sequent, Left, Head::Forall, all, t),
            Rule::ExistsRight(some, t) => self.quantify(sequent, Right, Head::Exists, some, t),
            Rule::ForallRight(all, v) => {
                self.quantify(sequent, Right, Head::Forall, all, v)?;
                self.require_fresh(v, sequent)
            }
            Rule::ExistsLeft(some, v) => {
                self.quantify(sequent, Left, Head::Exists, some, v)?;
                self.require_fresh(v, sequent)
            }

            Rule::RewriteLeft(new, old) => self.rewrite(sequent, Left, new, old),
            Rule::RewriteRight(new, old) => self.rewrite(sequent, Right, new, old),

            Rule::SubstituteLeft(new, by, at) => self.replace_equals(sequent, Left, new, by, at),
            Rule::SubstituteRight(new, by, at) => self.replace_equals(sequent, Right, new, by, at),
            _ => Err(Error::NoSuchPair),
        }
    }

    /// ```text
    ///  Γ ⊢ Δ, A    A, Π ⊢ Λ         Γ ⊢ Δ, A    Π ⊢ Λ, B
    /// ────────────────────── cut   ────────────────────── ∧:r
    ///      Γ, Π ⊢ Δ, Λ               Γ, Π ⊢ Δ, Λ, A ∧ B
    ///
    ///  A, Γ ⊢ Δ    B, Π ⊢ Λ         Γ ⊢ Δ, A    B, Π ⊢ Λ
    /// ────────────────────── ∨:l   ────────────────────── →:l
    ///   A ∨ B, Γ, Π ⊢ Δ, Λ           A → B, Γ, Π ⊢ Δ, Λ
    /// ```
    #[inline(always)]
    pub(crate) fn binary(
        &mut self,
        rule: Rule,
        first: &mut Sequent,
        second: &mut Sequent,
    ) -> Result<()> {
        let (sides, [a, b], principal) = match rule {
            Rule::Cut(a) => ([Right, Left], [a, a], None),
            Rule::AndRight(f) => ([Right, Right], self.operands(f, Head::And)?, Some((Right, f))),
            Rule::OrLeft(f) => ([Left, Left], self.operands(f, Head::Or)?, Some((Left, f))),
            Rule::ImpliesLeft(f) => {
                ([Right, Left], self.operands(f, Head::Implies)?, Some((Left, f)))
            }
            _ => return Err(Error::PairsLeft),
        };
        first.remove(sides[0], a)?;
        second.remove(sides[1], b)?;
        if let Some((side, formula)) = principal {
            first.add(side, formula);
        }
        self.budget.work(first.join(second))
    }

    /// ```text
    ///   Γ ⊢ Δ          Γ ⊢ Δ
    /// ──────────     ──────────
    ///  A, Γ ⊢ Δ       Γ ⊢ Δ, A
    /// ```
    fn weaken(&mut self, sequent: &mut Sequent, side: Side, formula: Term) -> Result<()> {
        self.require_closed(formula, Sort::Prop)?;
        self.budget.keep(BYTES_PER_FORMULA)?;
        sequent.add(side, formula);
        Ok(())
    }

    /// ```text
    ///   A(t), Γ ⊢ Δ          Γ ⊢ Δ, A(t)
    /// ────────────────     ────────────────   Q is ∀ or ∃
    ///  Qx.A(x), Γ ⊢ Δ       Γ ⊢ Δ, Qx.A(x)
    /// ```
    #[inline(always)]
    fn quantify(
        &mut self,
        sequent: &mut Sequent,
        side: Side,
        quantifier: fn(Sort) -> Head,
        formula: Term,
        term: Term,
    ) -> Result<()> {
        let instance = self.instantiate_among(formula, term, sequent.first_few(side))?;
        let [_] = self.operands(formula, quantifier(self.sort(term)?))?;
        replace(sequent, [(side, instance)], (side, formula))
    }

    /// The side condition of ∀:r and ∃:l: the term is a variable v or z(t), and that symbol is
    /// free nowhere in the conclusion.
    fn require_fresh(&mut self, term: Term, conclusion: &Sequent) -> Result<()> {
        let head = self.head(term);
        let (Head::Apply(variable), Some(Role::Variable)) = (head, self.role(head)) else {
            return Err(Error::NotAnEigenvariable(term));
        };
        conclusion.formulas().try_for_each(|(_, formula)| self.view(formula).map(drop))?;
        let formulas = conclusion.formulas().map(|(_, formula)| formula);
        let suspects = self.subterms(formulas, |summary| summary.may_hold(variable))?;
        require(suspects.iter().all(|&t| self.head(t) != head), Error::NotFresh(variable))
    }

    /// ```text
    ///  A, Γ ⊢ Δ       Γ ⊢ Δ, A
    /// ──────────     ──────────   A and B have the same normal form
    ///  B, Γ ⊢ Δ       Γ ⊢ Δ, B
    /// ```
    fn rewrite(&mut self, sequent: &mut Sequent, side: Side, new: Term, old: Term) -> Result<()> {
        self.require_closed(new, Sort::Prop)?;
        replace(sequent, [(side, old)], (side, new))?;
        require(self.normalize(new)? == self.normalize(old)?, Error::NotConvertible(new, old))
    }

    /// ```text
    ///  s = t, A(s), Γ ⊢ Δ       s = t, Γ ⊢ Δ, A(s)
    /// ────────────────────     ────────────────────   and from t to s
    ///  s = t, A(t), Γ ⊢ Δ       s = t, Γ ⊢ Δ, A(t)
    /// ```
    fn replace_equals(
        &mut self,
        sequent: &mut Sequent,
        side: Side,
        new: Term,
        identity: Term,
        places: Term,
    ) -> Result<()> {
        let [s, t] = self.sides(identity)?;
        let [_] = self.operands(places, Head::Forall(self.sort(s)?))?;
        let (with_s, with_t) = (self.instantiate(places, s)?, self.instantiate(places, t)?);
        require(new == with_s || new == with_t, Error::NotAReplacement(new))?;
        let old = if new == with_t { with_s } else { with_t };
        replace(sequent, [(Left, identity), (side, old)], (side, new))?;
        sequent.add(Left, identity);
        Ok(())
    }

    /// The s and the t of the closed identity s = t.
    pub(crate) fn sides(&self, identity: Term) -> Result<[Term; 2]> {
        self.require_closed(identity, Sort::Prop)?;
        match self.view(identity)? {
            (Head::Equals(_), &[s, t]) => Ok([s, t]),
            _ => Err(Error::NotAnIdentity(identity)),
        }
    }
}

#[inline(always)]
fn replace<const N: usize>(
    sequent: &mut Sequent,
    auxiliary: [(Side, Term); N],
    principal: (Side, Term),
) -> Result<()> {
    for (side, formula) in auxiliary {
        sequent.remove(side, formula)?;
    }
    sequent.add(principal.0, principal.1);
    Ok(())
}
