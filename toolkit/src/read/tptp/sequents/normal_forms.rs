//! `rightNnf` and `rightPrenex`: proofs that a formula gives its negation or prenex normal form.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Error, Head, Leaf, Rule, Sort, Term};

use super::equivalence::Equivalences;
use super::sets::{cut, iff_sides};
use super::step::StepChecker;
use crate::error::{Failure, Result, too_deep};
use crate::proof::{Derived, Lift, Signed, connective_rule, opposite, quantifier_rule};
use crate::read::common::copy;
use crate::terms::Bindings;
use crate::try_deeper;

#[derive(Default)]
struct Nnf {
    /// For A on the right its normal form, and on the left that of ¬A, with operands in one order.
    forms: HashMap<Signed, Term>,
    proved: HashMap<[Signed; 2], Derived>,
}

/// A quantifier that a prenex form has taken out.
struct Opened {
    variable: Term,
    /// Whether the prefix has ∃ for it.
    is_existential: bool,
    /// What the proof assumes of the variable: that it is a witness, or a counter-example.
    choice: Option<Term>,
}

impl StepChecker<'_, '_> {
    pub(super) fn prove_same_nnf(&mut self, old: Term, new: Term) -> Result<Option<Derived>> {
        if let Some(line) = self.prove_by_duals([old, new], 0)? {
            return Ok(Some(line));
        }
        let terms = &self.proof.terms;
        if !terms.subterms([old, new]).into_iter().any(|part| iff_sides(terms, part).is_some()) {
            return Ok(None);
        }
        let both = self.prove_equivalent(&mut Equivalences::default(), [old, new], 0)?;
        Ok(both.map(|[there, _]| there))
    }

    /// A ⊢ B, if they have one normal form. They may hold so many local variables.
    pub(super) fn prove_by_duals(
        &mut self,
        [a, b]: [Term; 2],
        locals: usize,
    ) -> Result<Option<Derived>> {
        let mut nnf = Nnf::default();
        if self.nnf(&mut nnf, (Right, a), 0)? != self.nnf(&mut nnf, (Right, b), 0)? {
            return Ok(None);
        }
        self.close_duals(&mut nnf, [(Left, a), (Right, b)], locals as u64).map(Some)
    }

    fn allow(&mut self, depth: u64) -> Result<()> {
        self.proof.terms.spend(16)?;
        if depth > self.options.max_depth { Err(too_deep(self.options.max_depth)) } else { Ok(()) }
    }

    fn nnf(&mut self, nnf: &mut Nnf, (side, formula): Signed, depth: u64) -> Result<Term> {
        if let Some(&known) = nnf.forms.get(&(side, formula)) {
            return Ok(known);
        }
        self.allow(depth)?;
        let (head, mut parts) = (self.proof.terms.head(formula), Vec::new());
        for part in self.signed_parts((side, formula)) {
            parts.push(try_deeper(|| self.nnf(nnf, part, depth + 1))?);
        }
        parts.sort();
        let terms = &mut self.proof.terms;
        let form = match (side, head) {
            (_, Head::Not) => parts[0],
            (Right, Head::Apply(_)) => formula,
            (Left, Head::Apply(_)) => terms.make(Head::Not, &[formula])?,
            (Right, Head::Implies) | (Left, Head::And) => terms.make(Head::Or, &parts)?,
            (Right, _) => terms.make(head, &parts)?,
            (Left, Head::True) => terms.make(Head::False, &[])?,
            (Left, Head::False) => terms.make(Head::True, &[])?,
            (Left, Head::Forall(sort)) => terms.make(Head::Exists(sort), &parts)?,
            (Left, Head::Exists(sort)) => terms.make(Head::Forall(sort), &parts)?,
            (Left, _) => terms.make(Head::And, &parts)?,
        };
        nnf.forms.insert((side, formula), form);
        Ok(form)
    }

    /// The operands of a formula, each on the side where its rule wants it.
    fn signed_parts(&self, (side, formula): Signed) -> Vec<Signed> {
        let (head, children) = self.proof.terms.view(formula);
        let is_flipped = |at| at == 0 && matches!(head, Head::Not | Head::Implies);
        let signed = |(at, &part)| (if is_flipped(at) { opposite(side) } else { side }, part);
        if matches!(head, Head::Apply(_)) {
            Vec::new()
        } else {
            children.iter().enumerate().map(signed).collect()
        }
    }

    /// Proves the sequent of two formulas, of which each has the normal form of the other's negation.
    fn close_duals(&mut self, nnf: &mut Nnf, pair: [Signed; 2], depth: u64) -> Result<Derived> {
        if !nnf.proved.contains_key(&pair) {
            self.allow(depth / 2)?;
            let line = try_deeper(|| self.take_duals_apart(nnf, pair, depth + 1))?;
            nnf.proved.insert(pair, line);
        }
        copy(&nnf.proved[&pair], &mut self.proof.terms)
    }

    fn take_duals_apart(
        &mut self,
        nnf: &mut Nnf,
        mut pair: [Signed; 2],
        depth: u64,
    ) -> Result<Derived> {
        if pair[0].1 == pair[1].1 && pair[0].0 != pair[1].0 {
            return self.proof.axiom(pair[0].1);
        }
        // The first is the one whose rule comes last.
        pair.sort_by_key(|&(side, formula)| match (side, self.proof.terms.head(formula)) {
            (_, Head::Not) => 0,
            (Left, Head::And | Head::Exists(_) | Head::False) => 1,
            (Right, Head::Or | Head::Implies | Head::Forall(_) | Head::True) => 1,
            _ => 2,
        });
        let [(side, formula), (other_side, other)] = pair;
        let (head, other_head) = (self.proof.terms.head(formula), self.proof.terms.head(other));
        let (mut parts, others) = (self.signed_parts(pair[0]), self.signed_parts(pair[1]));
        let line = match head {
            Head::True => return self.proof.leaf(Leaf::True, None),
            Head::False => return self.proof.leaf(Leaf::False, None),
            Head::Not => self.close_duals(nnf, [parts[0], pair[1]], depth)?,
            Head::Forall(_) | Head::Exists(_) => {
                let (variable, store) =
                    (self.local_variable(depth as usize)?, &mut self.proof.terms.store);
                let instances = [
                    (side, store.instantiate(formula, variable)?),
                    (other_side, store.instantiate(other, variable)?),
                ];
                let line = self.close_duals(nnf, instances, depth)?;
                let line = self.proof.apply(
                    quantifier_rule(other_side, other_head)(other, variable),
                    line,
                    None,
                )?;
                return self.proof.apply(
                    quantifier_rule(side, head)(formula, variable),
                    line,
                    None,
                );
            }
            _ => {
                if self.nnf(nnf, parts[0], 0)?
                    != self.nnf(nnf, (opposite(others[0].0), others[0].1), 0)?
                {
                    parts.reverse();
                }
                let first = self.close_duals(nnf, [parts[0], others[0]], depth)?;
                let second = self.close_duals(nnf, [parts[1], others[1]], depth)?;
                self.proof.join(connective_rule(other_side, other_head)(other), first, second)?
            }
        };
        self.proof.apply(connective_rule(side, head)(formula), line, None)
    }

    /// Opens every quantifier of the old formula with a new variable, and then closes them in the
    /// order of the new one's prefix. The kernel's eigenvariable condition judges that order.
    pub(super) fn prove_prenex(&mut self, old: Term, new: Term) -> Result<Option<Derived>> {
        let mut opened = Vec::new();
        let (matrix, mut line) = self.open(&mut opened, (Left, old), 0)?;
        let Some(prefix) = self.prefix(new, matrix, &opened)? else { return Ok(None) };

        let by_variable: HashMap<Term, usize> =
            opened.iter().map(|o| o.variable).zip(0..).collect();
        let in_prefix: HashSet<Term> = prefix.iter().map(|&(_, variable)| variable).collect();
        let mut pending: Vec<usize> =
            (0..opened.len()).filter(|&at| !in_prefix.contains(&opened[at].variable)).collect();
        let finish = || -> Result<Derived> {
            for &(formula, variable) in prefix.iter().rev() {
                let head = self.proof.terms.head(formula);
                if head == Head::Forall(Sort::Ind) {
                    line = self.discharge_choices(line, &opened, &mut pending)?;
                }
                line = self.proof.apply(
                    quantifier_rule(Right, head)(formula, variable),
                    line,
                    None,
                )?;
                pending.extend(by_variable.get(&variable));
            }
            self.discharge_choices(line, &opened, &mut pending)
        };
        match finish() {
            Err(failure) if matches!(failure.kernel_error(), Some(Error::NotFresh(_))) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The formula with no quantifier left, and the proof of A ⊢ that for A on the left, or the
    /// converse for A on the right.
    fn open(
        &mut self,
        opened: &mut Vec<Opened>,
        (side, formula): Signed,
        depth: u64,
    ) -> Result<(Term, Derived)> {
        self.allow(depth)?;
        let head = self.proof.terms.head(formula);
        if let Head::Forall(sort) | Head::Exists(sort) = head {
            let variable = self.local_variable(opened.len())?;
            let is_existential = (side == Left) == (head == Head::Exists(sort));
            let instance = self.proof.terms.store.instantiate(formula, variable)?;
            let [from, to] = if side == Left { [formula, instance] } else { [instance, formula] };
            let choice = self.proof.terms.make(Head::Implies, &[from, to])?;
            opened.push(Opened {
                variable,
                is_existential,
                choice: is_existential.then_some(choice),
            });
            let (matrix, line) = try_deeper(|| self.open(opened, (side, instance), depth + 1))?;
            if !is_existential {
                return Ok((
                    matrix,
                    self.proof.apply(quantifier_rule(side, head)(formula, variable), line, None)?,
                ));
            }
            let axiom = self.proof.axiom(formula)?;
            let (first, second) = if side == Left { (axiom, line) } else { (line, axiom) };
            return Ok((matrix, self.proof.join(Rule::ImpliesLeft(choice), first, second)?));
        }
        let (mut operands, mut lines) = (Vec::new(), Vec::new());
        for part in self.signed_parts((side, formula)) {
            let (operand, line) = try_deeper(|| self.open(opened, part, depth + 1))?;
            operands.push(operand);
            lines.push(line);
        }
        let matrix =
            if operands.is_empty() { formula } else { self.proof.terms.make(head, &operands)? };
        if matrix == formula {
            return Ok((matrix, self.proof.axiom(formula)?));
        }
        let pair = if side == Left { [formula, matrix] } else { [matrix, formula] };
        Ok((matrix, Lift::new(&mut self.proof.terms, pair, None)?.conclude(self.proof, lines)?))
    }

    /// The quantified formulas of a prenex form from the outside in, with the opened variables.
    fn prefix(
        &mut self,
        prenex: Term,
        matrix: Term,
        opened: &[Opened],
    ) -> Result<Option<Vec<(Term, Term)>>> {
        let (mut body, mut unknowns) = (prenex, Vec::new());
        while let Head::Forall(_) | Head::Exists(_) = self.proof.terms.head(body) {
            unknowns.push(self.local_variable(opened.len() + unknowns.len())?);
            body = self.proof.terms.store.instantiate(body, unknowns[unknowns.len() - 1])?;
        }
        let terms = &mut self.proof.terms;
        let is_quantified = |part| matches!(terms.head(part), Head::Forall(_) | Head::Exists(_));
        if terms.subterms([body]).into_iter().any(is_quantified) {
            return Err(Failure::declined(
                "`rightPrenex` is supported only where it ends in a prenex form",
            ));
        }
        let heads: HashSet<Head> = unknowns.iter().map(|&unknown| terms.head(unknown)).collect();
        let mut bindings = Bindings::default();
        if !terms.matches(body, matrix, &|head| heads.contains(&head), &mut bindings)? {
            return Ok(None);
        }
        let mut kinds: HashMap<Term, bool> =
            opened.iter().map(|o| (o.variable, o.is_existential)).collect();
        let (mut formula, mut prefix) = (prenex, Vec::new());
        for unknown in unknowns {
            let variable = *bindings.terms.get(&unknown).unwrap_or(&unknown);
            let is_existential = terms.head(formula) == Head::Exists(Sort::Ind);
            if variable != unknown && kinds.remove(&variable) != Some(is_existential) {
                return Ok(None);
            }
            prefix.push((formula, variable));
            formula = terms.store.instantiate(formula, variable)?;
        }
        Ok(Some(prefix))
    }

    /// Something is a witness if anything is: ⊢ ∃y.(∃x.A(x) → A(y)), and ⊢ ∃y.(A(y) → ∀x.A(x)).
    fn discharge_choices(
        &mut self,
        mut line: Derived,
        opened: &[Opened],
        pending: &mut Vec<usize>,
    ) -> Result<Derived> {
        pending.sort_unstable();
        while let Some(Opened { variable, choice, .. }) = pending.pop().map(|at| &opened[at]) {
            let (proof, variable) = (&mut *self.proof, *variable);
            let Some(choice) = choice.filter(|&choice| line.sequent.contains(Left, choice)) else {
                continue;
            };
            let some = proof.terms.quantify(Head::Exists, variable, choice)?;
            let [from, to] = [0, 1].map(|at| proof.terms.children(choice)[at]);
            let is_witness = matches!(proof.terms.head(from), Head::Exists(_))
                && proof.terms.store.instantiate(from, variable)? == to;
            let (instance, generalize) = match is_witness {
                true => (to, Rule::ExistsLeft(from, variable)),
                false => (from, Rule::ForallRight(to, variable)),
            };
            let choose = [Rule::ImpliesRight(choice), Rule::ExistsRight(some, variable)];
            let mut lemma = proof.axiom(instance)?;
            for rule in [&choose[..], &[generalize], &choose].concat() {
                lemma = proof.apply(rule, lemma, None)?;
            }
            line = proof.apply(Rule::ExistsLeft(some, variable), line, None)?;
            line = cut(proof, line, (Left, some), lemma)?;
        }
        Ok(line)
    }
}
