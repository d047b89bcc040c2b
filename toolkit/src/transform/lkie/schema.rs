//! The three lemmas of a schema.

use hashbrown::{HashMap, HashSet};
use silk_certs::{Label, spell_name};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Symbol, Term};

use super::invariant::{Invariant, bindings, eigenvariable};
use super::{Translator, substitute};
use crate::error::{Failure, Result};
use crate::terms::Bindings;
use crate::transform::lines::blocks::{Block, parameters_in};
use crate::transform::lines::build::{FormulaSet, LineReason, SetLine};

/// One induction proves at most so many instances of the induction formula together.
const MOST_INSTANCES: usize = 256;

/// A value for each thing that moves.
type CaseValues = Vec<Term>;

/// The lemma for a case, with its statement from before parameters became variables.
struct InductionCase {
    lemma: usize,
    statement: FormulaSet,
}

impl Translator<'_> {
    /// Adds the lemmas for both cases, and returns the lines that prove the schema from them.
    pub(super) fn induction(&mut self, schema: &Block) -> Result<Vec<SetLine>> {
        let invariant = Invariant::of(&mut self.builder.proof.terms, schema, self.has_open_links)?;
        let base = self.base_lemma(schema, &invariant)?;
        let formula = invariant.formula;
        let proved = if parameters_in(self.terms(), [formula])?.contains(&0) {
            self.prove_formula(schema, &invariant, &base)?
        } else {
            self.use_case(&base, &Bindings::default())?
        };
        let opened = self.unpack(&invariant, formula, &Bindings::default())?;
        let root = self.builder.infer(Rule::Cut(formula), proved, Some(opened))?;
        Ok(self.builder.finish(root))
    }

    /// Γ ⊢ Δ, F(n), by induction on the conjunction of the instances of F that the step needs.
    fn prove_formula(
        &mut self,
        schema: &Block,
        invariant: &Invariant,
        base: &InductionCase,
    ) -> Result<usize> {
        let (step, moves) = self.step_lemma(schema, invariant)?;
        let orbit = self.orbit(schema, invariant, &moves)?;
        let mut instances = Vec::new();
        for values in &orbit {
            instances.push(self.moved_formula(invariant, values)?);
        }
        let (n, zero) = (invariant.n, self.terms().numeral(0)?);
        let k = self.variable_for(0, &schema.label)?;
        let successor = self.terms().make(Head::Plus(1), &[k])?;
        let [at_zero, at_k, at_successor, at_n] = [zero, k, successor, n].map(|index| {
            let instances = substitute(self.terms(), &instances, &invariant.at(index))?;
            self.terms().chain(Head::And, &instances)
        });
        let (at_zero, at_k, at_successor, at_n) = (at_zero?, at_k?, at_successor?, at_n?);

        let start = self.use_for_all(base, invariant, &orbit, [zero, zero], &at_zero)?;
        let premise = self.use_for_all(&step, invariant, &orbit, [k, successor], &at_successor)?;
        let premise = self.join(Rule::AndLeft, &at_k, premise)?;
        let last = orbit.len() - 1;
        let mut formulas = invariant.context.clone();
        formulas.extend([(Left, at_zero[last]), (Right, at_n[last])]);
        let induction = self.builder.add(formulas, LineReason::Induction { premise, bound: n })?;
        let all = self.builder.infer(Rule::Cut(at_zero[last]), start, Some(induction))?;
        let first = self.builder.axiom(invariant.formula)?;
        let first = self.join(Rule::AndLeft, &at_n, first)?;
        self.builder.infer(Rule::Cut(at_n[last]), all, Some(first))
    }

    /// Γ ⊢ Δ, F(0).
    fn base_lemma(&mut self, schema: &Block, invariant: &Invariant) -> Result<InductionCase> {
        self.builder.lines.clone_from(&schema.cases[0]);
        let (zero, root) = (self.terms().numeral(0)?, self.builder.lines.len() - 1);
        let (root, goal) = self.pack(invariant, zero, root)?;
        self.add_case(schema, "base", [&invariant.context[..], &[(Right, goal)]].concat(), root)
    }

    /// F(n), Γ ⊢ Δ, F(n + 1), with an F(n) for each way in which a self link moves it.
    fn step_lemma(
        &mut self,
        schema: &Block,
        invariant: &Invariant,
    ) -> Result<(InductionCase, Vec<CaseValues>)> {
        let (mut moves, mut hypotheses) = (Vec::new(), HashMap::<CaseValues, Term>::new());
        let mut free_in: HashMap<Symbol, HashSet<Term>> = HashMap::new();
        let mut images: Vec<usize> = Vec::new();
        for SetLine { formulas, reason } in &schema.cases[1] {
            let image = match reason {
                &LineReason::Rule(rule, first, second) => {
                    self.builder.infer(rule, images[first], second.map(|at| images[at]))?
                }
                LineReason::Rewrites(rules, premise) => {
                    self.builder.rewrite(rules.clone(), images[*premise])?
                }
                LineReason::SelfLink(by) => {
                    let by = bindings(self.terms(), by)?;
                    let values = substitute(self.terms(), &invariant.moving, &by)?;
                    let hypothesis = self.moved_formula(invariant, &values)?;
                    if hypotheses.insert(values.clone(), hypothesis).is_none() {
                        moves.push(values);
                        for variable in self.terms().free_variables([hypothesis]) {
                            free_in.entry(variable).or_default().insert(hypothesis);
                        }
                    }
                    self.unpack(invariant, hypothesis, &by)?
                }
                _ => self.builder.add(formulas.clone(), reason.clone())?,
            };
            if let Some(z) = eigenvariable(self.terms(), reason)
                && let Some(holders) = free_in.get(&z)
                && self.builder.lines[image].formulas.iter().any(|f| holders.contains(&f.1))
            {
                return Err(self.needs_every_sequence(schema, z));
            }
            images.push(image);
        }
        let successor = self.terms().make(Head::Plus(1), &[invariant.n])?;
        let (root, goal) = self.pack(invariant, successor, images[images.len() - 1])?;
        let mut statement = invariant.context.clone();
        statement.extend(moves.iter().map(|values| (Left, hypotheses[values])));
        statement.extend(moves.is_empty().then_some((Left, invariant.formula)));
        statement.push((Right, goal));
        Ok((self.add_case(schema, "step", statement, root)?, moves))
    }

    fn moved_formula(&mut self, invariant: &Invariant, values: &[Term]) -> Result<Term> {
        let by = invariant.moved_to(self.terms(), values);
        Ok(substitute(self.terms(), &[invariant.formula], &by)?[0])
    }

    /// The values that the moves reach from the statement's own, which come first.
    fn orbit(
        &mut self,
        schema: &Block,
        invariant: &Invariant,
        moves: &[CaseValues],
    ) -> Result<Vec<CaseValues>> {
        let terms = self.terms();
        let a_level_up = invariant.at(terms.make(Head::Plus(1), &[invariant.n])?);
        let (mut orbit, mut done) = (vec![invariant.moving.clone()], 0);
        while let Some(values) = orbit.get(done) {
            let above = substitute(terms, values, &a_level_up)?;
            let by = invariant.moved_to(terms, &above);
            for step in moves {
                let next = substitute(terms, step, &by)?;
                terms.spend(orbit.len())?;
                orbit.extend((!orbit.contains(&next)).then_some(next));
                if orbit.len() > MOST_INSTANCES {
                    return Err(self.moves_too_far(schema, invariant, &orbit));
                }
            }
            done += 1;
        }
        Ok(orbit)
    }

    fn add_case(
        &mut self,
        schema: &Block,
        case: &str,
        statement: FormulaSet,
        root: usize,
    ) -> Result<InductionCase> {
        let name = match &schema.label.name[..] {
            "" => format!("{case}_case"),
            name => format!("{name}_{case}"),
        };
        let label = Label { name, parameters: schema.label.parameters.clone() };
        let lines = self.builder.finish(root);
        Ok(InductionCase { lemma: self.add_lemma(label, statement.clone(), lines)?, statement })
    }

    fn use_case(&mut self, case: &InductionCase, by: &Bindings) -> Result<usize> {
        let (sides, formulas): (Vec<_>, Vec<_>) = case.statement.iter().copied().unzip();
        let formulas = substitute(self.terms(), &formulas, by)?;
        let link = self.link(case.lemma, |_, parameter| by.terms.get(&parameter).copied())?;
        self.builder.add(sides.into_iter().zip(formulas).collect(), link)
    }

    /// Links to the case at the index once for all the values, to prove the last of the
    /// conjunctions. They are those of the instances at the level.
    fn use_for_all(
        &mut self,
        case: &InductionCase,
        invariant: &Invariant,
        orbit: &[CaseValues],
        [index, level]: [Term; 2],
        conjunctions: &[Term],
    ) -> Result<usize> {
        let mut links = Vec::new();
        for values in orbit {
            let values = substitute(self.terms(), values, &invariant.at(level))?;
            let mut by = invariant.moved_to(self.terms(), &values);
            by.terms.insert(invariant.n, index);
            links.push(self.use_case(case, &by)?);
        }
        self.merge(Rule::AndRight, conjunctions, &links)
    }

    /// From the statement at the index to Γ ⊢ Δ, F(index). Returns the line and that formula.
    fn pack(&mut self, invariant: &Invariant, index: Term, line: usize) -> Result<(usize, Term)> {
        let (terms, by) = (self.terms(), invariant.at(index));
        let core = invariant.core_under(terms, &by)?;
        let (all, some) =
            (terms.chain(Head::And, &core.left)?, terms.chain(Head::Or, &core.right)?);
        let mut formula = terms.evaluate(&core)?;
        let layers: Vec<Term> =
            invariant.quantified.iter().flat_map(|&(v, all)| [v, all]).collect();
        let layers = substitute(terms, &layers, &by)?;

        let line = self.join(Rule::AndLeft, &all, line)?;
        let mut line = self.join(Rule::OrRight, &some, line)?;
        if !all.is_empty() {
            let rule = if some.is_empty() { Rule::NotRight } else { Rule::ImpliesRight };
            line = self.builder.infer(rule(formula), line, None)?;
        }
        for layer in layers.chunks(2) {
            formula = layer[1];
            line = self.builder.infer(Rule::ForallRight(formula, layer[0]), line, None)?;
        }
        Ok((line, formula))
    }

    /// The core's instance with the hypothesis, an instance of F, added to its left side.
    fn unpack(&mut self, invariant: &Invariant, hypothesis: Term, by: &Bindings) -> Result<usize> {
        let terms = self.terms();
        let general: Vec<Term> = invariant.quantified.iter().rev().map(|&(term, _)| term).collect();
        let (mut body, mut rules) = (hypothesis, Vec::new());
        for witness in substitute(terms, &general, by)? {
            rules.push(Rule::ForallLeft(body, witness));
            body = terms.store.instantiate(body, witness)?;
        }
        let core = invariant.core_under(terms, by)?;
        let all = self.split(Head::And, Rule::AndRight, &core.left)?;
        let line = match (all, self.split(Head::Or, Rule::OrLeft, &core.right)?) {
            (Some(all), None) => self.builder.infer(Rule::NotLeft(body), all, None)?,
            (Some(all), some) => self.builder.infer(Rule::ImpliesLeft(body), all, some)?,
            (None, some) => some.expect("the core has a formula with n"),
        };
        rules.into_iter().rev().try_fold(line, |line, rule| self.builder.infer(rule, line, None))
    }

    /// A₁, A₂, … ⊢ A₁ ∧ A₂ ∧ …, or its dual, if there is a formula.
    fn split(
        &mut self,
        connective: Head,
        rule: fn(Term) -> Rule,
        formulas: &[Term],
    ) -> Result<Option<usize>> {
        let joined = self.terms().chain(connective, formulas)?;
        let axioms: Vec<usize> =
            formulas.iter().map(|&f| self.builder.axiom(f)).collect::<Result<_>>()?;
        (!axioms.is_empty()).then(|| self.merge(rule, &joined, &axioms)).transpose()
    }

    /// Makes the last formula of a chain by a rule with one premise.
    fn join(&mut self, rule: fn(Term) -> Rule, chain: &[Term], line: usize) -> Result<usize> {
        chain.iter().skip(1).try_fold(line, |line, &f| self.builder.infer(rule(f), line, None))
    }

    /// Makes the last formula of a chain by a rule with two premises, from a line for each part.
    fn merge(&mut self, rule: fn(Term) -> Rule, chain: &[Term], lines: &[usize]) -> Result<usize> {
        let mut rest = chain.iter().zip(lines).skip(1);
        rest.try_fold(lines[0], |line, (&f, &next)| self.builder.infer(rule(f), line, Some(next)))
    }

    fn needs_every_sequence(&mut self, schema: &Block, z: Symbol) -> Failure {
        let z = spell_name(self.terms().name(z));
        untranslatable(
            schema,
            &format!(
                "the schematic variable {z} is free in a self link, and an eigenvariable below it"
            ),
        )
        .note(format!(
            "the hypothesis would have to hold for every {z}, and no quantifier binds a sequence"
        ))
    }

    fn moves_too_far(
        &mut self,
        schema: &Block,
        invariant: &Invariant,
        orbit: &[CaseValues],
    ) -> Failure {
        let variety =
            |&at: &usize| orbit.iter().map(|values| values[at]).collect::<HashSet<_>>().len();
        let widest = (0..invariant.moving.len()).max_by_key(variety).unwrap_or_default();
        let (terms, culprit) = (self.terms(), invariant.moving[widest]);
        terms.parameter_names.clone_from(&schema.label.parameters);
        let (what, why) = match terms.as_variable(culprit) {
            Some(z) => (
                format!("rename the schematic variable {}", spell_name(terms.name(z))),
                "no quantifier binds a sequence",
            ),
            None => (
                format!("change the parameter {}", terms.show(culprit)),
                "the index of a link to a schema depends on it, so no quantifier can bind it",
            ),
        };
        let cause = format!("its self links {what}, and lead to over {MOST_INSTANCES} instances");
        untranslatable(schema, &cause).note(why)
    }
}

fn untranslatable(schema: &Block, cause: &str) -> Failure {
    let name = match &schema.label.name[..] {
        "" => "a schema".to_owned(),
        name => format!("the schema {}", spell_name(name)),
    };
    Failure::declined(format!("cannot translate {name} to LKIE: {cause}"))
}
