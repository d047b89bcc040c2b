//! The rewrite rule ℰ in level 1 rules. The equations that it uses become axioms.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Equation, Head, Leaf, Rule, Sequent, Side, Sort, Statement, Term};

use super::{TptpLine, TptpWriter, WrittenParameter};
use crate::error::{Result, too_deep};
use crate::proof::{Closure, Lift};
use crate::try_deeper;

#[derive(Default)]
pub(super) struct Rewrites {
    /// Each equation's record, and its closure.
    axioms: HashMap<Equation, (TptpLine, Term)>,
    /// A ⊢ B for formulas, and ⊢ s = t for a term and its normal form.
    lemmas: HashMap<[Term; 2], TptpLine>,
}

/// One step towards a normal form: in the template, the hole goes from `old` to `new`.
struct TptpReduction {
    template: Term,
    old: Term,
    new: Term,
    /// The whole, before and after.
    wholes: [Term; 2],
    /// ⊢ old = new, or ⊢ old <=> new.
    lemma: TptpLine,
}

impl TptpWriter<'_> {
    /// Proves A ⊢ B for formulas with one normal form, and ⊢ s = t for a term and its normal form.
    pub(super) fn convert(&mut self, pair: [Term; 2], depth: u64) -> Result<TptpLine> {
        if depth > self.max_depth {
            return Err(too_deep(self.max_depth));
        } else if !self.rewrites.lemmas.contains_key(&pair) {
            let line = try_deeper(|| match self.terms.sort(pair[0]) {
                Sort::Prop => self.convert_formula(pair, depth + 1),
                _ => self.evaluate(pair[0], depth + 1),
            })?;
            self.rewrites.lemmas.insert(pair, line);
        }
        Ok(self.rewrites.lemmas[&pair].clone())
    }

    fn convert_formula(&mut self, [a, b]: [Term; 2], depth: u64) -> Result<TptpLine> {
        if a == b {
            return self.leaf(&Leaf::Axiom(a));
        }
        // The newer term is reduced first: often the other is what it unfolds to.
        for (side, whole, other) in
            if a > b { [(Left, a, b), (Right, b, a)] } else { [(Right, b, a), (Left, a, b)] }
        {
            if let Some(reduction) = self.reduce(whole, depth)? {
                let reduced = reduction.wholes[1];
                let line = self.convert(
                    if side == Left { [reduced, other] } else { [other, reduced] },
                    depth,
                )?;
                return self.substitute(line, side, reduction, true);
            }
        }
        let variable = match self.terms.head(a) {
            Head::Forall(sort) | Head::Exists(sort) => Some(self.terms.fresh_variable("Y", sort)?),
            _ => None,
        };
        let lift = Lift::new(self.terms, [a, b], variable)?;
        let parts =
            lift.parts.iter().map(|&pair| self.convert(pair, depth)).collect::<Result<_>>()?;
        let line = self.infer(lift.rules[0], parts)?;
        self.infer(lift.rules[1], vec![line])
    }

    fn evaluate(&mut self, term: Term, depth: u64) -> Result<TptpLine> {
        let reflexive = (Right, self.printer.equate(self.terms, term, term)?);
        let sequent = Sequent::from_iter([reflexive]);
        let mut line =
            self.step(sequent, "rightRefl", &[WrittenParameter::Position(reflexive)], &[])?;
        let mut reached = term;
        while let Some(mut reduction) = self.reduce(reached, depth)? {
            reached = reduction.wholes[1];
            for part in reduction.wholes.iter_mut().chain([&mut reduction.template]) {
                *part = self.printer.equate(self.terms, term, *part)?;
            }
            line = self.substitute(line, Right, reduction, false)?;
        }
        Ok(line)
    }

    /// Evaluates the first argument that is not normal or, if there is none, unfolds the root.
    fn reduce(&mut self, whole: Term, depth: u64) -> Result<Option<TptpReduction>> {
        let (head, mut arguments) = (self.terms.head(whole), self.terms.children(whole).to_vec());
        if !matches!(head, Head::Apply(_) | Head::Plus(_) | Head::Equals(_)) {
            return Ok(None);
        }
        for position in 0..arguments.len() {
            let old = arguments[position];
            let new = self.terms.store.normalize(old)?;
            if old != new {
                let hole = self.printer.hole(self.terms, old);
                let [template, after] = [hole, new].map(|part| {
                    arguments[position] = part;
                    self.terms.make(head, &arguments)
                });
                let lemma = self.convert([old, new], depth)?;
                return Ok(Some(TptpReduction {
                    template: template?,
                    old,
                    new,
                    wholes: [whole, after?],
                    lemma,
                }));
            }
        }
        let Head::Apply(symbol) = head else { return Ok(None) };
        for equation in self.terms.declaration(symbol).equations.clone() {
            if let Some(values) = self.terms.match_equation(equation.left, whole)? {
                let new = self.terms.fill_slots(equation.right, &values)?;
                let (template, lemma) =
                    (self.printer.hole(self.terms, whole), self.instance(equation, &values)?);
                return Ok(Some(TptpReduction {
                    template,
                    old: whole,
                    new,
                    wholes: [whole, new],
                    lemma,
                }));
            }
        }
        Ok(None)
    }

    /// ⊢ l = r, for these values of the equation's variables.
    fn instance(&mut self, equation: Equation, values: &[Term]) -> Result<TptpLine> {
        if !self.rewrites.axioms.contains_key(&equation) {
            let axiom = self.axiom(equation)?;
            self.rewrites.axioms.insert(equation, axiom);
        }
        let (axiom, closure) = self.rewrites.axioms[&equation].clone();
        let (mut formula, mut rules) = (closure, Vec::new());
        for &value in values {
            rules.push(Rule::ForallLeft(formula, value));
            formula = self.terms.store.instantiate(formula, value)?;
        }
        if rules.is_empty() {
            return Ok(axiom);
        }
        let line = self.leaf(&Leaf::Axiom(formula))?;
        let line =
            rules.into_iter().rev().try_fold(line, |line, rule| self.infer(rule, vec![line]))?;
        self.infer(Rule::Cut(closure), vec![axiom, line])
    }

    fn axiom(&mut self, Equation { left, right }: Equation) -> Result<(TptpLine, Term)> {
        let mut slots = self.terms.subterms([left]);
        slots.retain(|&part| matches!(self.terms.head(part), Head::Slot(..)));
        let variables =
            slots.iter().map(|&slot| self.terms.fresh_variable("Y", self.terms.sort(slot)));
        let variables = variables.collect::<Result<Vec<_>>>()?;
        let body = self.printer.equate(self.terms, left, right)?;
        let body = self.terms.fill_slots(body, &variables)?;
        let stated = Statement { left: Vec::new(), right: vec![body] };
        let closure = Closure::new(self.terms, &stated, variables)?.formula;
        self.records += 1;
        self.printer.axiom(self.terms, self.records, closure)?;
        let line =
            TptpLine { record: self.records, sequent: Sequent::from_iter([(Right, closure)]) };
        Ok((line, closure))
    }

    /// Makes the reduction in a formula of the line, or undoes it.
    fn substitute(
        &mut self,
        mut line: TptpLine,
        side: Side,
        reduction: TptpReduction,
        is_backward: bool,
    ) -> Result<TptpLine> {
        let TptpReduction { template, old, new, mut wholes, lemma } = reduction;
        if is_backward {
            wholes.reverse();
        }
        let equation = self.printer.equate(self.terms, old, new)?;
        line.sequent.remove(side, wholes[0])?;
        line.sequent.add(side, wholes[1]);
        line.sequent.add(Left, equation);
        let rule = match (side, self.terms.sort(old)) {
            (Left, Sort::Prop) => "leftSubstIff",
            (Right, Sort::Prop) => "rightSubstIff",
            (Left, _) => "leftSubst",
            (Right, _) => "rightSubst",
        };
        let parameters = [
            WrittenParameter::Position((Left, equation)),
            WrittenParameter::Number(usize::from(is_backward)),
            WrittenParameter::Term(template),
            WrittenParameter::Name(self.printer.hole(self.terms, old)),
        ];
        let line = self.step(line.sequent, rule, &parameters, &[line.record])?;
        self.infer(Rule::Cut(equation), vec![lemma, line])
    }
}
