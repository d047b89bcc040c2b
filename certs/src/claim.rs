//! A statement with all that it depends on: its hash, and its text.

use std::rc::Rc;

use silk_kernel::{Result, Statement, Store};

use crate::merkle::statement_hash;
use crate::reach::Reach;
use crate::{Hash, Printer};

/// A statement, and the symbols and definitions that it reaches. Holding one proves nothing.
pub struct Claim<'a> {
    statement: &'a Statement,
    reach: Rc<Reach<'a>>,
    has_infix_operators: bool,
}

/// A claim in the notation of the `.silk` language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimText {
    /// The sequent.
    pub sequent: String,
    /// The parameters that occur in it, in order.
    pub parameters: Vec<String>,
    /// A declaration for each symbol that it reaches, with the equations of those defined.
    /// If `=` is identity in the claim, the line `use equality` comes first.
    pub declarations: Vec<String>,
    /// What each `$1`, `$2`, … in the other texts stands for. Only huge statements have them.
    pub abbreviations: Vec<String>,
}

impl<'a> Claim<'a> {
    /// The claim of a statement. `names` has a different name for each symbol of the store.
    pub fn new(store: &'a Store, names: &'a [String], statement: &'a Statement) -> Result<Self> {
        let formulas = statement.formulas().map(|(_, formula)| formula);
        let reach = Rc::new(Reach::new(store, names, formulas)?);
        Ok(Claim { statement, reach, has_infix_operators: false })
    }

    /// See [`Printer::with_operators`].
    pub fn with_operators(self, are_infix: bool) -> Self {
        Claim { has_infix_operators: are_infix, ..self }
    }

    /// The claim in print, with these names for its parameters where they can't mislead.
    pub fn text(&self, parameters: &[String]) -> ClaimText {
        let printer = Printer::over(Rc::clone(&self.reach)).with_parameters(parameters);
        let mut printer = printer.with_operators(self.has_infix_operators);
        let abbreviations = printer.abbreviate(self.statement);
        ClaimText {
            sequent: printer.sequent(self.statement),
            parameters: printer.parameters().to_vec(),
            declarations: printer.declarations(),
            abbreviations,
        }
    }

    /// The statement hash, as `spec/format.md` defines it.
    pub fn hash(&self) -> Hash {
        statement_hash(&self.reach, self.statement)
    }
}
