//! The rules that put equals for equals at the holes of a formula.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Side, Sort, Term};

use super::equality::Replacement;
use super::laws::equate;
use super::records::ReadParameter;
use super::rule::Equations;
use super::sets::cut;
use super::step::{SequentStep, StepChecker};
use crate::Status;
use crate::error::Result;
use crate::proof::{Derived, side_name};
use crate::terms::Bindings;

struct HoledFormula {
    formula: Term,
    holes: Vec<Term>,
    heads: HashSet<Head>,
}

/// An equation that a step uses, and the universal formula that it is an instance of.
pub(super) struct Use {
    pub(super) equation: Term,
    /// From the outside in.
    instantiations: Vec<Rule>,
}

impl<'a> StepChecker<'_, 'a> {
    pub(super) fn substitute(
        &mut self,
        mut step: SequentStep<'_, 'a>,
        side: Side,
        sort: Sort,
        equations: Equations,
    ) -> Result<Derived> {
        let template = self.template(&step, sort)?;
        let mut failure = None;
        // The format's table has the lemma second, and egg has it first.
        for _ in 0..step.premises.len() {
            match self.replacing_lemma(&step, side, &template, equations) {
                Ok(None) => return Ok(step.only_line()),
                Ok(Some((old, source, lemma))) => {
                    let mut lines = step.lines();
                    let lemma = match (source, lines.drain(1..).next()) {
                        (Some(source), Some(proved)) => {
                            cut(self.proof, lemma, (Left, source), proved)?
                        }
                        _ => lemma,
                    };
                    return cut(self.proof, lines.remove(0), (side, old), lemma);
                }
                Err(failure) if failure.status() != Status::Rejected => return Err(failure),
                Err(refusal) => failure = Some(refusal),
            }
            step.swap_premises();
        }
        Err(failure.expect("there is a premise"))
    }

    /// The formula with the holes, and their names, which stand after it or else before it.
    pub(super) fn shape_and_holes(
        &mut self,
        step: &SequentStep<'_, 'a>,
        sort: Sort,
    ) -> Result<(Term, Vec<ReadParameter<'a>>)> {
        let malformed = || step.needs("a formula, as `$fof(…)`, and the name of its hole");
        let given = || step.parameters.iter().copied().enumerate();
        // The format's table calls the formula a term.
        let (at, expr) = given()
            .find_map(
                |(at, p)| if let ReadParameter::Formula(f) = p { Some((at, f)) } else { None },
            )
            .or_else(|| {
                given().find_map(
                    |(at, p)| if let ReadParameter::Term(t) = p { Some((at, t)) } else { None },
                )
            })
            .ok_or_else(malformed)?;
        let names = |parameters: &[ReadParameter<'a>]| -> Vec<_> {
            parameters.iter().copied().filter(|&p| self.key(p, 0, sort).is_some()).collect()
        };
        let places = [&step.parameters[at + 1..], &step.parameters[..at]];
        let holes = places.into_iter().map(names).find(|holes| !holes.is_empty());
        let holes = holes.ok_or_else(malformed)?;
        Ok((self.formulas.term(&mut self.proof.terms, expr, Sort::Prop)?, holes))
    }

    fn template(&mut self, step: &SequentStep<'_, 'a>, sort: Sort) -> Result<HoledFormula> {
        let ((formula, names), mut holes) = (self.shape_and_holes(step, sort)?, Vec::new());
        for name in names {
            let (hole, _) = self.named_symbol(name, 0, sort)?.expect("it is a name");
            holes.push(self.proof.terms.apply(hole, &[])?);
        }
        let heads = holes.iter().map(|&hole| self.proof.terms.head(hole)).collect();
        Ok(HoledFormula { formula, holes, heads })
    }

    /// What a formula has at the holes, if it has the template's shape.
    fn fill(&mut self, template: &HoledFormula, formula: Term) -> Result<Option<Vec<Term>>> {
        let (mut bindings, is_hole) = (Bindings::default(), |head| template.heads.contains(&head));
        let fits = self.proof.terms.matches(template.formula, formula, &is_hole, &mut bindings)?;
        self.proof.terms.spend(template.holes.len())?;
        let value = |hole: &Term| *bindings.terms.get(hole).unwrap_or(hole);
        Ok(fits.then(|| template.holes.iter().map(value).collect()))
    }

    /// The formula that the first premise loses, what the second premise must supply, and the proof
    /// that puts the new formula in its place. Nothing, if the first premise loses nothing.
    fn replacing_lemma(
        &mut self,
        step: &SequentStep,
        side: Side,
        template: &HoledFormula,
        equations: Equations,
    ) -> Result<Option<(Term, Option<Term>, Derived)>> {
        let sources = match equations {
            Equations::OnTheLeft => Vec::new(),
            Equations::Local => step.candidates(Left),
            Equations::Lemma => match self.sole_extra(step, 1, Right)? {
                Some(lemma) => vec![lemma],
                None => step.premises[1].stated.right.clone(),
            },
        };
        let Some(old) = self.sole_extra(step, 0, side)? else { return Ok(None) };
        let shape = |checker: &Self| checker.proof.terms.show(template.formula);
        let Some(before) = self.fill(template, old)? else {
            return Err(self
                .lost(step, 0, (side, old))
                .note(format!("it lacks the shape {}", shape(self))));
        };
        let mut unjustified = None;
        'formulas: for new in step.candidates(side) {
            let Some(after) = self.fill(template, new)? else { continue };
            let mut uses = Vec::new();
            for pair in before.iter().zip(&after).map(|(&t, &u)| [t, u]).filter(|[t, u]| t != u) {
                let Some(found) = self.find_equation(step, equations, &sources, pair)? else {
                    unjustified.get_or_insert(pair);
                    continue 'formulas;
                };
                uses.push(found);
            }
            let mut by =
                Replacement::new(uses.iter().map(|(_, used)| used.equation).collect(), None);
            let mut lemma =
                self.replace(&mut by, if side == Right { [old, new] } else { [new, old] })?;
            let source = uses.first().map(|(source, _)| *source);
            for (_, used) in &uses {
                lemma = self.generalize_use(lemma, used)?;
            }
            return Ok(Some((old, source, lemma)));
        }
        Err(step.needs(&match unjustified {
            None => format!("a formula of the shape {} on the {}", shape(self), side_name(side)),
            Some(pair) => {
                let [t, u] = pair.map(|term| self.proof.terms.show(term));
                let place = if equations == Equations::Lemma {
                    "in its other premise"
                } else {
                    "on the left"
                };
                format!("a formula {place} that lets {u} replace {t}")
            }
        }))
    }

    /// A formula that equates the two, in either direction, and how.
    fn find_equation(
        &mut self,
        step: &SequentStep,
        equations: Equations,
        sources: &[Term],
        [t, u]: [Term; 2],
    ) -> Result<Option<(Term, Use)>> {
        let wanted = [equate(&mut self.proof.terms, t, u)?, equate(&mut self.proof.terms, u, t)?];
        if equations == Equations::OnTheLeft {
            let equation = wanted.into_iter().find(|&equation| step.has((Left, equation)));
            return Ok(
                equation.map(|equation| (equation, Use { equation, instantiations: Vec::new() }))
            );
        }
        for &source in sources {
            if let Some(used) = self.instance_among(source, wanted)? {
                return Ok(Some((source, used)));
            }
        }
        Ok(None)
    }

    /// The variables and the body of ∀x̄.A.
    pub(super) fn open_universal(&mut self, formula: Term) -> Result<(Vec<Term>, Term)> {
        let (mut body, mut variables) = (formula, Vec::new());
        while let Head::Forall(_) = self.proof.terms.head(body) {
            variables.push(self.local_variable(variables.len())?);
            body = self.proof.terms.store.instantiate(body, variables[variables.len() - 1])?;
        }
        Ok((variables, body))
    }

    /// The first of the equations that is an instance of the source.
    pub(super) fn instance_among(
        &mut self,
        source: Term,
        equations: [Term; 2],
    ) -> Result<Option<Use>> {
        let (variables, body) = self.open_universal(source)?;
        let terms = &mut self.proof.terms;
        let unknowns: HashSet<Head> =
            variables.iter().map(|&variable| terms.head(variable)).collect();
        for equation in equations {
            let mut bindings = Bindings::default();
            if terms.matches(body, equation, &|head| unknowns.contains(&head), &mut bindings)? {
                let (mut formula, mut instantiations) = (source, Vec::new());
                for variable in &variables {
                    let witness = *bindings.terms.get(variable).unwrap_or(variable);
                    instantiations.push(Rule::ForallLeft(formula, witness));
                    formula = terms.store.instantiate(formula, witness)?;
                }
                return Ok(Some(Use { equation, instantiations }));
            }
        }
        Ok(None)
    }

    /// Puts the universal formula on the left for its instance.
    pub(super) fn generalize_use(&mut self, line: Derived, used: &Use) -> Result<Derived> {
        if used.instantiations.is_empty() {
            return Ok(line);
        }
        let axiom = self.proof.axiom(used.equation)?;
        let mut rules = used.instantiations.iter().rev();
        let instance = rules.try_fold(axiom, |line, &rule| self.proof.unary(rule, line))?;
        cut(self.proof, line, (Left, used.equation), instance)
    }
}
