//! From the bank's ground terms to the kernel's.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Symbol, Term};

use super::{Bank, BankHead, Id, Meaning, Root};
use crate::error::Result;
use crate::search::lines::{eigenvariable, fresh_sequence};
use crate::terms::Terms;

/// A quantified formula, and the variable that its Skolem term has become.
#[derive(Clone, Copy)]
pub(crate) struct Witness {
    pub(crate) formula: Term,
    pub(crate) variable: Term,
}

#[derive(Default)]
pub(crate) struct Exporter {
    done: HashMap<Id, Term>,
    /// The variable of each occurs in later formulas only.
    pub(crate) witnesses: Vec<Witness>,
    by_formula: HashMap<Term, Term>,
    any_sequence: Option<Symbol>,
}

impl Exporter {
    pub(crate) fn term(&mut self, bank: &mut Bank, terms: &mut Terms, id: Id) -> Result<Term> {
        if let Some(&term) = self.done.get(&id) {
            return Ok(term);
        }
        terms.spend(1)?;
        let term = crate::deeper(|| self.build(bank, terms, id))?;
        self.done.insert(id, term);
        Ok(term)
    }

    /// Chooses the term for an arbitrary constant.
    pub(crate) fn identify(&mut self, id: Id, term: Term) {
        self.done.insert(id, term);
    }

    pub(crate) fn sequence(&mut self, bank: &Bank, terms: &mut Terms, id: Id) -> Result<Symbol> {
        if let Some(Meaning::Sequence(symbol)) = bank.function(id).map(|f| f.meaning) {
            return Ok(symbol);
        } else if let Some(symbol) = self.any_sequence {
            return Ok(symbol);
        }
        Ok(*self.any_sequence.insert(fresh_sequence(terms)?))
    }

    fn build(&mut self, bank: &mut Bank, terms: &mut Terms, id: Id) -> Result<Term> {
        let arguments = bank.arguments(id).to_vec();
        let head = match (bank[id].root, bank.function(id).map(|function| function.meaning)) {
            (Root::Plus(count), _) => Head::Plus(count),
            (_, Some(Meaning::Kernel(head))) => head,
            (_, Some(Meaning::Member)) => {
                let sequence = self.sequence(bank, terms, arguments[0])?;
                let index = self.term(bank, terms, arguments[1])?;
                return terms.apply(sequence, &[index]);
            }
            (_, Some(Meaning::Name(template))) => {
                let formula = bank.fill(template, &arguments);
                return self.term(bank, terms, formula);
            }
            (_, Some(Meaning::Witness(template))) => {
                let formula = bank.fill(template, &arguments);
                let formula = self.term(bank, terms, formula)?;
                return self.witness(terms, formula);
            }
            _ if bank[id].kind == BankHead::Ind => return terms.fresh_variable("a", Sort::Ind),
            _ => Head::Zero,
        };
        let children: Result<Vec<Term>> =
            arguments.iter().map(|&argument| self.term(bank, terms, argument)).collect();
        terms.make(head, &children?)
    }

    fn witness(&mut self, terms: &mut Terms, formula: Term) -> Result<Term> {
        if let Some(&variable) = self.by_formula.get(&formula) {
            return Ok(variable);
        }
        let variable = eigenvariable(terms, formula)?;
        self.by_formula.insert(formula, variable);
        self.witnesses.push(Witness { formula, variable });
        Ok(variable)
    }
}
