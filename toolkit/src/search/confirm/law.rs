//! Evaluates a formula for all values at once, with a new variable for each that it binds. That
//! settles the laws of identity and of the successor, which no list of values could.

use hashbrown::HashMap;
use silk_kernel::{Head, Term};

use super::Evaluation;

/// A law has at most so many different subterms, and takes at most so much work.
const LARGEST_LAW: usize = 200;
const WORK_PER_LAW: u64 = 1_000_000;

/// Formulas with the truth values that they are supposed to have.
type Suppositions = Vec<(Term, bool)>;

impl Evaluation<'_> {
    /// Whether the other truth value is absurd, whatever the tables hold.
    pub(super) fn is_law(&mut self, formula: Term, truth: bool) -> bool {
        if self.terms.subterms([formula]).len() > LARGEST_LAW {
            return false;
        }
        let work = self.terms.store.remaining().work;
        let allowance = work.min(WORK_PER_LAW);
        self.terms.store.remaining().work = allowance;
        let verdict = self.is_absurd(vec![(formula, !truth)], Vec::new(), Vec::new());
        self.terms.store.remaining().work += work - allowance;
        verdict == Some(true)
    }

    fn is_absurd(
        &mut self,
        mut open: Suppositions,
        mut atoms: Suppositions,
        mut variables: Vec<Term>,
    ) -> Option<bool> {
        while let Some((formula, truth)) = open.pop() {
            self.terms.spend(1).ok()?;
            let (head, parts) = self.terms.view(formula);
            match head {
                Head::True | Head::False if truth != (head == Head::True) => return Some(true),
                Head::Not => open.push((parts[0], !truth)),
                Head::And | Head::Or | Head::Implies => {
                    let first = (parts[0], truth != (head == Head::Implies));
                    open.push((parts[1], truth));
                    if truth == (head == Head::And) {
                        open.push(first);
                        continue;
                    }
                    let other = [&open[..open.len() - 1], &[first]].concat();
                    if !self.is_absurd(other, atoms.clone(), variables.clone())? {
                        return Some(false);
                    }
                }
                Head::Forall(sort) | Head::Exists(sort)
                    if truth == (head == Head::Exists(sort)) =>
                {
                    let variable = self.terms.fresh_variable("any", sort).ok()?;
                    variables.push(variable);
                    open.push((self.terms.store.instantiate(formula, variable).ok()?, truth));
                }
                Head::Apply(_) | Head::Equals(_) => atoms.push((formula, truth)),
                _ => {}
            }
        }
        self.are_absurd(atoms, &variables)
    }

    /// Solves the equations that are supposed, one variable at a time.
    fn are_absurd(&mut self, mut atoms: Suppositions, variables: &[Term]) -> Option<bool> {
        loop {
            if self.has_clash(&atoms) {
                return Some(true);
            }
            for (atom, _) in &mut atoms {
                *atom = self.with_normal_arguments(*atom)?;
            }
            let mut solution = None;
            for &(atom, _) in atoms.iter().filter(|atom| atom.1) {
                if !self.is_identity(atom) {
                    continue;
                }
                let [a, b] = [0, 1].map(|at| self.terms.split_plus(self.terms.children(atom)[at]));
                for ((base, count), (other, more)) in [(a, b), (b, a)] {
                    if count < more && (base == other || self.terms.head(base) == Head::Zero) {
                        return Some(true);
                    } else if count <= more
                        && variables.contains(&base)
                        && !self.terms.subterms([other]).contains(&base)
                    {
                        solution.get_or_insert((base, other, more - count));
                    }
                }
            }
            let Some((variable, mut value, excess)) = solution else {
                return Some(self.has_clash(&atoms));
            };
            if excess > 0 {
                value = self.terms.make(Head::Plus(excess), &[value]).ok()?;
            }
            let images = HashMap::from([(variable, value)]);
            for (atom, _) in &mut atoms {
                *atom = self.terms.replace(*atom, &images).ok()?;
            }
        }
    }

    fn with_normal_arguments(&mut self, atom: Term) -> Option<Term> {
        let mut arguments = self.terms.children(atom).to_vec();
        for argument in &mut arguments {
            *argument = self.terms.store.normalize(*argument).ok()?;
        }
        self.terms.remake(atom, &arguments).ok()
    }

    fn has_clash(&self, atoms: &[(Term, bool)]) -> bool {
        atoms.iter().filter(|atom| !atom.1).any(|&(atom, _)| {
            let sides = self.terms.children(atom);
            (self.is_identity(atom) && sides[0] == sides[1]) || atoms.contains(&(atom, true))
        })
    }
}
