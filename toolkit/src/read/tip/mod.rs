//! Problems in SMT-LIB 2.6 and in TIP, its dialect with `prove`. They have no proof, so search
//! finds one. `docs/problems.md` says how each part is read.

mod commands;
mod functions;
mod measure;
mod problem;
mod resolve;
mod symbols;
mod syntax;
mod translate;

use silk_certs::Label;
use silk_kernel::{Head, Role, Sort, Statement, Term};

use self::problem::{SmtOp, SmtSort};
use self::symbols::{SmtSymbols, declare};
use self::translate::{Reading, SmtTranslator, Stuck};
use crate::Options;
use crate::error::{Failure, Result, Source};
use crate::proof::{Proof, fitted_name};
use crate::read::common::Expr;
use crate::search::{self, SearchContext};
use crate::terms::Terms;

/// Adds a proof of the problem's theorem.
pub(super) fn prove(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let (label, statement) = statement(source, &mut proof.terms, options)?;
    let context = SearchContext { lines: &[], groups: &[], invariant: None, axioms: &[] };
    let line = search::induction::prove(proof, &statement, &context, options)?;
    proof.add_lemma(label, statement, line).map(drop)
}

/// The problem's assertions ⊢ its conjecture.
pub(super) fn statement(
    source: &Source,
    terms: &mut Terms,
    options: &Options,
) -> Result<(Label, Statement)> {
    let problem = commands::read(&source.text, options.max_depth)?;
    (terms.uses_identity, terms.uses_open_links) = (true, true);
    let (environment, variants, stand_ins, parameters) = Default::default();
    let mut translator = SmtTranslator {
        problem: &problem,
        terms,
        symbols: SmtSymbols::new(&problem),
        environment,
        variants,
        stand_ins,
        parameters,
        quantifies_individuals: false,
        compares_individuals: false,
    };
    let mut label = Label { name: "goal".to_owned(), parameters: Vec::new() };
    translator.free_constants(&mut label)?;
    let conjecture = problem.conjecture.map(|goal| translator.free_variables(goal, &mut label));
    let conjecture = conjecture.transpose()?;
    let left = problem.assertions.iter().map(|&formula| translator.formula(formula));
    let left = left.collect::<Result<_>>()?;
    let right = conjecture.iter().map(|&goal| translator.formula(goal)).collect::<Result<_>>()?;
    // Only with both can a formula bound the size of one sort, which would then bound the others.
    if problem.open_sorts > 1
        && translator.quantifies_individuals
        && translator.compares_individuals
    {
        let what = "several uninterpreted sorts with both quantifiers and equations over them";
        return Err(Failure::declined(format!("silk cannot express {what}")));
    }
    terms.parameter_names.clone_from(&label.parameters);
    Ok((label, Statement { left, right }))
}

impl SmtTranslator<'_> {
    /// A number that is declared, and that no function mentions, is a parameter.
    fn free_constants(&mut self, label: &mut Label) -> Result<()> {
        for (number, constant) in self.problem.functions.iter().enumerate() {
            let is_number =
                constant.arguments.is_empty() && matches!(constant.sort, SmtSort::Nat(_));
            if is_number && constant.definition.is_none() && !constant.is_in_a_definition {
                let parameter = self.parameter(constant.name, label)?;
                self.parameters.insert(number, parameter);
            }
        }
        Ok(())
    }

    /// The conjecture without its outer quantifiers, whose variables are now free.
    fn free_variables(&mut self, mut goal: Expr, label: &mut Label) -> Result<Expr> {
        while let (SmtOp::Forall(variable), &[body]) = self.problem.terms.view(goal) {
            let declared = &self.problem.variables[variable];
            let term = if let SmtSort::Open(_) = declared.sort {
                let name = self.symbols.name(declared.name);
                let symbol = declare(self.terms, &name, Role::Variable, &[], Sort::Ind)?;
                self.terms.apply(symbol, &[])?
            } else {
                self.parameter(declared.name, label)?
            };
            self.bind(variable, term);
            goal = body;
        }
        Ok(goal)
    }

    fn parameter(&mut self, name: &str, label: &mut Label) -> Result<Term> {
        label.parameters.push(fitted_name(name));
        self.terms.make(Head::Parameter(label.parameters.len() as u32 - 1), &[])
    }

    fn formula(&mut self, formula: Expr) -> Result<Term> {
        self.translate(formula, Reading::Formula).map_err(|stuck| match stuck {
            Stuck::Failed(failure) => failure.at(self.problem.terms.span(formula).clone()),
            _ => unreachable!("a formula takes its own cases, and here there is no pattern"),
        })
    }
}
