//! Terms and the kernel's errors in words, for messages.

use silk_certs::{Printer, explain};
use silk_kernel::{Error, Role, Sort, Statement, Symbol, Term};

use super::Terms;
use crate::error::{Diagnostic, Failure, Source};

/// A message shows about so many bytes of a formula, and so many formulas of a side.
const LONGEST_FORMULA: usize = 300;
const WIDEST_SIDE: usize = 24;

impl Failure {
    /// The failure as its user sees it. The terms are those that it may speak of.
    pub(crate) fn diagnose(self, terms: &Terms, source: Option<&Source>) -> Diagnostic {
        self.into_diagnostic(&|error| terms.explain(error), source)
    }
}

impl Terms {
    /// A term for a message, in the user's names, and cut off if it is long.
    pub(crate) fn show(&self, term: Term) -> String {
        if let Some((terms, images)) = self.untagged(&[term]) {
            return terms.show(images[0]);
        }
        self.with_printer([term], &self.parameter_names, |printer| printer.term(term))
    }

    /// A sequent for a message, in the user's names, and cut off if it is long.
    pub(crate) fn show_sequent(&self, sequent: &Statement) -> String {
        self.show_sequent_over(sequent, &self.parameter_names)
    }

    /// [`Terms::show_sequent`], with these names for the parameters.
    pub(crate) fn show_sequent_over(&self, sequent: &Statement, parameters: &[String]) -> String {
        if let Some((terms, mut left)) =
            self.untagged(&[&sequent.left[..], &sequent.right].concat())
        {
            let right = left.split_off(sequent.left.len());
            return terms.show_sequent_over(&Statement { left, right }, parameters);
        }
        let start = |side: &[Term]| side.iter().copied().take(WIDEST_SIDE).collect();
        let shown = Statement { left: start(&sequent.left), right: start(&sequent.right) };
        let formulas = shown.formulas().map(|(_, formula)| formula);
        let text = self.with_printer(formulas, parameters, |printer| printer.sequent(&shown));
        match sequent.formulas().count() - shown.formulas().count() {
            0 => text,
            hidden => format!("{text} (and {hidden} more formulas)"),
        }
    }

    /// The name of a symbol that is written between its operands, as the verifier has it.
    pub(crate) fn infix_sign(&self, symbol: Symbol) -> Option<&'static str> {
        let declaration = self.declaration(symbol);
        if declaration.role != Role::Defined || declaration.arguments != [Sort::Nat; 2] {
            return None;
        }
        let signs: &[&str] = match declaration.sort {
            Sort::Nat => &["+", "-", "*", "^"],
            Sort::Prop => &["<", "<="],
            Sort::Ind => &[],
        };
        signs.iter().copied().find(|&sign| sign == self.name(symbol))
    }

    pub(crate) fn explain(&self, error: Error) -> String {
        explain(error, &|term| self.show(term), &self.names)
    }

    fn with_printer(
        &self,
        terms: impl IntoIterator<Item = Term>,
        parameters: &[String],
        print: impl FnOnce(&mut Printer) -> String,
    ) -> String {
        let hints = |term| self.binder_names.get(&term).cloned();
        let Ok(printer) = Printer::new(&self.store, &self.names, terms) else {
            return "?".to_owned();
        };
        let printer = printer.with_operators(true).with_parameters(parameters);
        print(&mut printer.with_hints(&hints).with_longest(LONGEST_FORMULA))
    }
}
