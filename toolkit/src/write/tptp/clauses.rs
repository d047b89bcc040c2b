//! A set of clauses as a TPTP problem, with the equations of the defined symbols that it has.

use hashbrown::HashSet;
use silk_kernel::{Equation, Head, Side, Statement, Term};

use super::print::Printer;
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::proof::{Closure, Proof};
use crate::terms::Terms;
use crate::transform::ceres::CharacteristicSet;
use crate::write::output::Output;

const HEADER: &str = "% The characteristic clause set of a proof. The sorts are merged.\n\
                      % Status : Unsatisfiable\n\n";

pub(crate) fn clauses_tptp(
    proof: &mut Proof,
    set: &CharacteristicSet,
    options: &Options,
) -> Result<String> {
    let (theorem, terms) = (proof.theorem().clone(), &mut proof.terms);
    let clauses = set.with_constants(terms)?;
    let atoms: Vec<Term> =
        clauses.iter().flat_map(Statement::formulas).map(|(_, atom)| atom).collect();
    let equations = equations_reached(terms, &atoms);
    let mut printer = Printer::new(terms, &theorem, &[], false, options.max_output)?;
    let mut output = Output::new(options, OutputKind::Export);
    output.push(HEADER)?;
    for (number, clause) in (1..).zip(&clauses) {
        let mut literals = Vec::new();
        for (side, atom) in clause.formulas() {
            let text = printer.text_of(terms, atom)?;
            // Only an equation has brackets around it, and a literal may have none.
            let text =
                text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(&text);
            literals.push(format!("{}{text}", if side == Side::Left { "~ " } else { "" }));
        }
        let literals = if literals.is_empty() { "$false".to_owned() } else { literals.join(" | ") };
        output.line(&format!("cnf(clause_{number}, axiom, {literals})."))?;
    }
    for (number, Equation { left, right }) in (1..).zip(equations) {
        let mut slots = terms.subterms([left]);
        slots.retain(|&part| matches!(terms.head(part), Head::Slot(..)));
        let variables = slots.iter().map(|&slot| terms.fresh_variable("slot", terms.sort(slot)));
        let variables: Vec<Term> = variables.collect::<Result<_>>()?;
        let equation = printer.equate(terms, left, right)?;
        let equation =
            Statement { left: Vec::new(), right: vec![terms.fill_slots(equation, &variables)?] };
        let formula = Closure::new(terms, &equation, variables)?.formula;
        output.line(&format!(
            "fof(definition_{number}, axiom, {}).",
            printer.text_of(terms, formula)?
        ))?;
    }
    Ok(output.finish())
}

fn equations_reached(terms: &Terms, atoms: &[Term]) -> Vec<Equation> {
    let (mut equations, mut seen, mut parts) =
        (Vec::new(), HashSet::new(), terms.subterms(atoms.to_vec()));
    while let Some(part) = parts.pop() {
        if let Head::Apply(symbol) = terms.head(part)
            && seen.insert(symbol)
        {
            let own = &terms.declaration(symbol).equations;
            parts.extend(terms.subterms(own.iter().map(|equation| equation.right)));
            equations.extend(own);
        }
    }
    equations
}
