//! The theorem: a problem's axioms ⊢ its conjecture.

use hashbrown::HashSet;
use silk_certs::Label;
use silk_kernel::{Statement, Term};

use super::input::TstpRecord;
use super::shapes::symbols_in;
use crate::error::{Failure, Result};
use crate::proof::escaped_name;
use crate::terms::Terms;

struct ProblemFormula {
    name: String,
    formula: Term,
    is_conjecture: bool,
}

pub(super) struct Problem {
    formulas: Vec<ProblemFormula>,
    pub(super) label: Label,
    pub(super) statement: Statement,
}

impl Problem {
    pub(super) fn new<'a>(records: impl IntoIterator<Item = &'a TstpRecord>) -> Result<Self> {
        let (mut formulas, mut statement) = (Vec::new(), Statement::default());
        let (mut name, mut seen) = ("refutation".to_owned(), HashSet::new());
        for record in records {
            let (formula, is_conjecture) = (record.formula, record.is_conjecture());
            formulas.push(ProblemFormula { name: record.name.clone(), formula, is_conjecture });
            if !seen.insert((formula, is_conjecture)) {
            } else if !is_conjecture {
                statement.left.push(formula);
            } else if statement.right.is_empty() {
                statement.right.push(formula);
                name = escaped_name(&record.name);
            } else {
                let message = "a second conjecture is not supported: a problem has one theorem";
                return Err(Failure::declined(message).at(record.span.clone()));
            }
        }
        Ok(Problem { formulas, label: Label { name, parameters: Vec::new() }, statement })
    }

    /// The formulas that a leaf may stand for, which is never none. Provers print them regrouped
    /// and with equations turned, so they need not be the leaf's own.
    pub(super) fn originals(
        &self,
        terms: &Terms,
        leaf: &TstpRecord,
        name: Option<&str>,
    ) -> Result<Vec<Term>> {
        let fits = |f: &&ProblemFormula| {
            f.is_conjecture == leaf.is_conjecture() && name.is_none_or(|name| f.name == name)
        };
        let named: Vec<Term> = self.formulas.iter().filter(fits).map(|f| f.formula).collect();
        if named.contains(&leaf.formula) {
            return Ok(vec![leaf.formula]);
        }
        let symbols = symbols_in(terms, [leaf.formula]);
        let is_alike = |formula: &Term| symbols_in(terms, [*formula]) == symbols;
        let alike: Vec<Term> = named.iter().copied().filter(is_alike).collect();
        if !alike.is_empty() {
            return Ok(alike);
        }
        let kind = if leaf.is_conjecture() { "conjecture" } else { "axiom" };
        let failure = Failure::rejected(format!("the leaf `{}` is not in the problem", leaf.name));
        Err(match (name, named.first()) {
            (Some(name), None) => failure.note(format!("the problem has no {kind} named `{name}`")),
            (Some(name), Some(&other)) => {
                failure.note(format!("`{name}` is {}", terms.show(other)))
            }
            (None, _) => failure.note(format!("no {kind} there has the same symbols")),
        }
        .at(leaf.span.clone()))
    }
}
