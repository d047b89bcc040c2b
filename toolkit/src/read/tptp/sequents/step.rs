//! One step: what its premises have beyond its conclusion must be what its rule takes away.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Sequent, Side, Sort, Statement, Symbol, Term};

use super::chains::records_with_chains;
use super::formulas::{FormulaReader, Key};
use super::laws::EqualityAxioms;
use super::records::{CitedInference, ReadParameter};
use super::rule::{RuleShape, StepRule};
use super::sets::{contract_all, cut, iff_sides, negated, opposites};
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Closure, Derived, Proof, Signed, opposite, side_name};
use crate::read::tptp::syntax::TptpOp;

pub(super) struct StepChecker<'f, 'a> {
    pub(super) formulas: FormulaReader<'f, 'a>,
    pub(super) proof: &'f mut Proof,
    pub(super) options: &'f Options,
    pub(super) equality: EqualityAxioms,
    /// All that the theorem may assume: axioms, their instances, and laws of equality.
    pub(super) granted: HashSet<Term>,
    /// For each record, whether it may have `&` or `|` twice with no brackets.
    pub(super) has_chain: Vec<bool>,
}

pub(super) struct StepPremise<'s> {
    pub(super) name: &'s str,
    pub(super) stated: &'s Statement,
    pub(super) line: Derived,
}

pub(super) struct SequentStep<'s, 'a> {
    pub(super) rule: &'a str,
    pub(super) parameters: &'s [ReadParameter<'a>],
    pub(super) stated: &'s Statement,
    pub(super) conclusion: Sequent,
    pub(super) premises: Vec<StepPremise<'s>>,
    /// For each premise, what it states and the conclusion does not.
    pub(super) extras: Vec<Vec<Signed>>,
}

impl SequentStep<'_, '_> {
    pub(super) fn has(&self, (side, formula): Signed) -> bool {
        self.conclusion.contains(side, formula)
    }

    /// The formulas of a side of the conclusion, from the one that the first index points at.
    pub(super) fn candidates(&self, side: Side) -> Vec<Term> {
        let mut formulas =
            if side == Left { &self.stated.left } else { &self.stated.right }.clone();
        let index = |parameter: &ReadParameter| {
            if let ReadParameter::Index(at) = *parameter { Some(at) } else { None }
        };
        if let Some(hint) = self.parameters.iter().find_map(index).filter(|&at| at < formulas.len())
        {
            formulas[..=hint].rotate_right(1);
        }
        formulas
    }

    pub(super) fn lines(self) -> Vec<Derived> {
        self.premises.into_iter().map(|premise| premise.line).collect()
    }

    pub(super) fn only_line(mut self) -> Derived {
        self.premises.swap_remove(0).line
    }

    pub(super) fn swap_premises(&mut self) {
        self.premises.reverse();
        self.extras.reverse();
    }

    pub(super) fn needs(&self, what: &str) -> Failure {
        Failure::rejected(format!("`{}` needs {what}", self.rule))
    }
}

impl<'f, 'a> StepChecker<'f, 'a> {
    pub(super) fn new(
        formulas: FormulaReader<'f, 'a>,
        proof: &'f mut Proof,
        options: &'f Options,
    ) -> Self {
        let (equality, granted) = Default::default();
        let has_chain = records_with_chains(formulas.file);
        StepChecker { formulas, proof, options, equality, granted, has_chain }
    }

    /// The sequent for all values of its free variables.
    pub(super) fn close(&mut self, sequent: &Statement) -> Result<Closure> {
        let variables = self.variables_in(sequent.formulas().map(|(_, formula)| formula))?;
        Closure::new(&mut self.proof.terms, sequent, variables)
    }

    pub(super) fn variables_in(
        &mut self,
        roots: impl IntoIterator<Item = Term>,
    ) -> Result<Vec<Term>> {
        let terms = &mut self.proof.terms;
        let mut parts = terms.subterms(roots);
        terms.spend(4 * parts.len())?;
        parts.retain(|&part| terms.as_variable(part).is_some());
        Ok(parts)
    }

    pub(super) fn assume(&mut self, closure: &Closure, instance: &Statement) -> Result<Derived> {
        let line = closure.assume(self.proof, instance)?;
        contract_all(self.proof, line)
    }

    pub(super) fn step(
        &mut self,
        kind: StepRule,
        inference: &CitedInference<'a>,
        stated: &Statement,
        premises: Vec<StepPremise>,
    ) -> Result<Derived> {
        let conclusion: Sequent = stated.formulas().collect();
        let mut extras: Vec<Vec<Signed>> = Vec::new();
        for premise in &premises {
            self.proof.terms.spend(premise.stated.left.len() + premise.stated.right.len())?;
            extras.push(
                premise.stated.formulas().filter(|f| !conclusion.contains(f.0, f.1)).collect(),
            );
        }
        let (rule, parameters) = (inference.rule.text, &inference.parameters[..]);
        let step = SequentStep { rule, parameters, stated, conclusion, premises, extras };
        match kind {
            StepRule::Hyp => {
                let shared = step.candidates(Left).into_iter().find(|&a| step.has((Right, a)));
                self.proof
                    .axiom(shared.ok_or_else(|| step.needs("a formula that stands on both sides"))?)
            }
            StepRule::LeftHyp => self.left_hypothesis(step),
            StepRule::Weaken => self.require_only(&step, 0, &[]).map(|()| step.only_line()),
            StepRule::Cut => self.cut(step),
            StepRule::Logical(side, shape) => self.logical(step, side, shape, false),
            StepRule::Negated(shape) => self.logical(step, Right, shape, true),
            StepRule::Reflexivity(sort) => {
                let mut reflexive =
                    step.candidates(Right).into_iter().filter_map(|f| self.reflexive(f, sort));
                let example = if sort == Sort::Ind {
                    "`t = t` on the right"
                } else {
                    "`A <=> A` on the right"
                };
                let term = reflexive.next().ok_or_else(|| step.needs(example))?;
                self.prove_reflexive(term)
            }
            StepRule::DropReflexivity(sort) => self.drop_reflexivity(step, sort),
            StepRule::Substitute(side, sort, equations) => {
                self.substitute(step, side, sort, equations)
            }
            StepRule::SubstituteSchematic(side, sort) => {
                self.substitute_schematic(step, side, sort)
            }
            StepRule::Congruence => self.congruence(&step),
            StepRule::Instantiate => self.instantiate(step),
            StepRule::InstantiateForall => self.instantiate_forall(step),
            StepRule::Resolve => self.resolve(step),
            StepRule::Clausify => self.clausify(&step),
            StepRule::Nnf => self.change_form(step, Self::prove_same_nnf),
            StepRule::Prenex => self.change_form(step, Self::prove_prenex),
        }
    }

    /// Checks that a premise has no more than the conclusion and these formulas.
    pub(super) fn require_only(
        &self,
        step: &SequentStep,
        premise: usize,
        taken: &[Signed],
    ) -> Result<()> {
        match step.extras[premise].iter().find(|extra| !taken.contains(extra)) {
            Some(&lost) => Err(self.lost(step, premise, lost)),
            None => Ok(()),
        }
    }

    pub(super) fn lost(
        &self,
        step: &SequentStep,
        premise: usize,
        (side, formula): Signed,
    ) -> Failure {
        let (terms, StepPremise { name, stated, .. }) =
            (&self.proof.terms, &step.premises[premise]);
        let (formula, side, rule) = (terms.show(formula), side_name(side), step.rule);
        Failure::rejected(format!(
            "premise {name} has {formula} on the {side}, which `{rule}` neither keeps nor accounts for"
        ))
        .note(format!("premise {name} states {}", terms.show_sequent(stated)))
    }

    /// The one formula that a premise may lose on that side, if it loses one.
    pub(super) fn sole_extra(
        &self,
        step: &SequentStep,
        premise: usize,
        side: Side,
    ) -> Result<Option<Term>> {
        let extra = step.extras[premise].iter().copied().find(|extra| extra.0 == side);
        self.require_only(step, premise, extra.as_slice())?;
        Ok(extra.map(|(_, formula)| formula))
    }

    /// The first `$fot(…)`, or else the first name, which then is a variable.
    pub(super) fn term_parameter(&mut self, step: &SequentStep<'_, 'a>) -> Result<Option<Term>> {
        let terms = &mut self.proof.terms;
        for &parameter in step.parameters {
            match parameter {
                ReadParameter::Term(expr) => {
                    return self.formulas.term(terms, expr, Sort::Ind).map(Some);
                }
                ReadParameter::Name(_) => {
                    let symbol =
                        self.named_symbol(parameter, 0, Sort::Ind)?.expect("it is a name").0;
                    return self.proof.terms.apply(symbol, &[]).map(Some);
                }
                ReadParameter::Index(_) | ReadParameter::Formula(_) => {}
            }
        }
        Ok(None)
    }

    /// The symbol that `'X'` or the older `$fot(X)` names, and whether it starts with a capital.
    pub(super) fn named_symbol(
        &mut self,
        parameter: ReadParameter<'a>,
        arity: usize,
        sort: Sort,
    ) -> Result<Option<(Symbol, bool)>> {
        let Some(key) = self.key(parameter, arity, sort) else { return Ok(None) };
        let is_schematic = key.is_schematic;
        Ok(Some((self.formulas.symbol(&mut self.proof.terms, key)?, is_schematic)))
    }

    pub(super) fn key(
        &self,
        parameter: ReadParameter<'a>,
        arity: usize,
        sort: Sort,
    ) -> Option<Key<'a>> {
        match parameter {
            ReadParameter::Name(token) => Some(Key::of_parameter(token.text, arity, sort)),
            ReadParameter::Term(expr) | ReadParameter::Formula(expr) => {
                match self.formulas.file.forest.view(expr) {
                    (TptpOp::Apply(spelling), []) => Some(Key::new(spelling, arity, sort)),
                    _ => None,
                }
            }
            ReadParameter::Index(_) => None,
        }
    }

    /// Goéland closes a branch on `$false` or `~$true` by this rule too.
    fn left_hypothesis(&mut self, step: SequentStep<'_, 'a>) -> Result<Derived> {
        let terms = &self.proof.terms;
        let denied: Vec<Term> =
            step.stated.left.iter().filter_map(|&f| negated(terms, f)).collect();
        if let Some(&formula) = denied.iter().find(|&&formula| step.has((Left, formula))) {
            opposites(self.proof, Left, formula)
        } else if denied.iter().any(|&formula| terms.head(formula) == Head::True) {
            self.logical(step, Right, RuleShape::Plain(Head::True), true)
        } else if step.stated.left.iter().any(|&formula| terms.head(formula) == Head::False) {
            self.logical(step, Left, RuleShape::Plain(Head::False), false)
        } else {
            Err(step.needs("a formula and its negation on the left"))
        }
    }

    fn cut(&mut self, mut step: SequentStep) -> Result<Derived> {
        let is_on = |extras: &[Signed], side| extras.iter().all(|extra| extra.0 == side);
        if is_on(&step.extras[0], Left) && is_on(&step.extras[1], Right) {
            step.swap_premises();
        }
        let formula = self.sole_extra(&step, 0, Right)?.or(self.sole_extra(&step, 1, Left)?);
        let Some(formula) = formula else { return Ok(step.only_line()) };
        self.require_only(&step, 1, &[(Left, formula)])?;
        if !step.premises[0].stated.right.contains(&formula) {
            return Err(self.lost(&step, 1, (Left, formula)));
        } else if !step.premises[1].stated.left.contains(&formula) {
            return Err(self.lost(&step, 0, (Right, formula)));
        }
        let mut lines = step.lines();
        self.cut_if_needed(lines.remove(0), formula, lines.remove(0))
    }

    /// A premise that was proved without the cut formula is enough alone.
    fn cut_if_needed(&mut self, first: Derived, formula: Term, second: Derived) -> Result<Derived> {
        if second.sequent.contains(Left, formula) {
            cut(self.proof, first, (Right, formula), second)
        } else {
            Ok(second)
        }
    }

    /// The t of `t = t`, or the A of `A <=> A`.
    fn reflexive(&self, formula: Term, sort: Sort) -> Option<Term> {
        let terms = &self.proof.terms;
        let sides = if sort == Sort::Ind {
            self.equation_sides(formula)
        } else {
            iff_sides(terms, formula)
        };
        sides.filter(|[a, b]| a == b).map(|[a, _]| a)
    }

    fn prove_reflexive(&mut self, term: Term) -> Result<Derived> {
        if self.proof.terms.sort(term) == Sort::Ind {
            return self.reflexivity(term);
        }
        let (axiom, iff) = (self.proof.axiom(term)?, self.proof.terms.iff(term, term)?);
        let half =
            self.proof.unary(Rule::ImpliesRight(self.proof.terms.children(iff)[0]), axiom)?;
        self.proof.join(Rule::AndRight(iff), half.clone(), half)
    }

    fn drop_reflexivity(&mut self, step: SequentStep, sort: Sort) -> Result<Derived> {
        let Some(dropped) = self.sole_extra(&step, 0, Left)? else { return Ok(step.only_line()) };
        let (mut body, mut rules) = (dropped, Vec::new());
        while let Head::Forall(_) = self.proof.terms.head(body) {
            let variable = self.local_variable(rules.len())?;
            rules.push(Rule::ForallRight(body, variable));
            body = self.proof.terms.store.instantiate(body, variable)?;
        }
        let term =
            self.reflexive(body, sort).ok_or_else(|| self.lost(&step, 0, (Left, dropped)))?;
        let line = self.prove_reflexive(term)?;
        let lemma = rules
            .into_iter()
            .rev()
            .try_fold(line, |line, rule| self.proof.apply(rule, line, None))?;
        self.cut_if_needed(lemma, dropped, step.only_line())
    }

    fn instantiate_forall(&mut self, step: SequentStep<'_, 'a>) -> Result<Derived> {
        let Some(all) = self.sole_extra(&step, 0, Right)? else { return Ok(step.only_line()) };
        let term = self.term_parameter(&step)?.ok_or_else(|| step.needs("a term, as `$fot(…)`"))?;
        if self.proof.terms.head(all) != Head::Forall(Sort::Ind) {
            return Err(self.lost(&step, 0, (Right, all)));
        }
        let instance = self.proof.terms.store.instantiate(all, term)?;
        if !step.has((Right, instance)) {
            return Err(step.needs(&format!("{} on the right", self.proof.terms.show(instance))));
        }
        let axiom = self.proof.axiom(instance)?;
        let lemma = self.proof.unary(Rule::ForallLeft(all, term), axiom)?;
        cut(self.proof, step.only_line(), (Right, all), lemma)
    }

    /// From ⊢ A, Δ and ⊢ ¬A, Λ, in either order.
    fn resolve(&mut self, mut step: SequentStep) -> Result<Derived> {
        let lost = [self.sole_extra(&step, 0, Right)?, self.sole_extra(&step, 1, Right)?];
        let [Some(mut positive), Some(mut negative)] = lost else {
            return Ok(step.lines().swap_remove(usize::from(lost[0].is_some())));
        };
        if negated(&self.proof.terms, positive) == Some(negative) {
            step.swap_premises();
            (positive, negative) = (negative, positive);
        } else if negated(&self.proof.terms, negative) != Some(positive) {
            return Err(self.lost(&step, 1, (Right, negative)));
        }
        let mut lines = step.lines();
        let second = self.unnegate(lines.remove(1), (Right, negative))?;
        self.cut_if_needed(lines.remove(0), positive, second)
    }

    /// Puts A on the other side for ¬A.
    pub(super) fn unnegate(&mut self, line: Derived, (side, negation): Signed) -> Result<Derived> {
        if !line.sequent.contains(side, negation) {
            return Ok(line);
        }
        let both = opposites(self.proof, opposite(side), self.proof.terms.children(negation)[0])?;
        cut(self.proof, line, (side, negation), both)
    }
}
