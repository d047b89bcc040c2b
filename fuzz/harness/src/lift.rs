//! Copies things out of a store as trees.

use silk_kernel::{Statement, Store, Term};

use crate::expr::{DEEPEST_TREE, Expr, Exprs, Sequent};
use crate::theory::{Declaration, Theory};

/// For one store, which may grow between the calls. Each gives `None` for what is too large.
#[derive(Default)]
pub(crate) struct Lifter {
    /// By a term's index.
    known: Vec<Option<Expr>>,
}

impl Lifter {
    pub(crate) fn term(&mut self, store: &Store, term: Term) -> Option<Expr> {
        self.term_at(store, term, 0)
    }

    fn term_at(&mut self, store: &Store, term: Term, depth: u32) -> Option<Expr> {
        if let Some(Some(known)) = self.known.get(term.index()) {
            return Some(known.clone());
        }
        let (head, handles) = store.view(term).ok().filter(|_| depth < DEEPEST_TREE)?;
        let mut children = Exprs::new();
        for &child in handles {
            children.push(self.term_at(store, child, depth + 1)?);
        }
        let tree = Some(Expr::over(head, children)).filter(|tree| !tree.is_huge())?;
        self.known.resize(self.known.len().max(term.index() + 1), None);
        Some(self.known[term.index()].insert(tree).clone())
    }

    pub(crate) fn sequent(&mut self, store: &Store, statement: &Statement) -> Option<Sequent> {
        statement.formulas().map(|(side, it)| Some((side, self.term(store, it)?))).collect()
    }

    pub(crate) fn theory(&mut self, store: &Store) -> Option<Theory> {
        let mut theory = Theory::default();
        for it in store.symbols() {
            let sides = it.equations.iter().map(|equation| {
                Some([self.term(store, equation.left)?, self.term(store, equation.right)?])
            });
            let (equations, order) = (sides.collect::<Option<_>>()?, it.order.clone());
            let declaration = Declaration::new(it.role, &it.arguments, it.sort);
            theory.add(Declaration { equations, order, total: it.total, ..declaration });
        }
        Some(theory)
    }
}

/// The statement of a theorem.
#[cfg(feature = "toolkit")]
pub(crate) fn statement_of(theorem: &silk_kernel::Theorem) -> Option<Sequent> {
    Lifter::default().sequent(theorem.store(), theorem.statement())
}
