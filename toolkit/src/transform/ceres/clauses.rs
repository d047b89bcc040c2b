//! Sets of clauses, and what the rules do to them.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sort, Symbol, Term};

use crate::error::Result;
use crate::proof::{Parts, Signed, parts};
use crate::terms::Terms;
use crate::try_deeper;

/// A larger set loses only its repeated clauses, and not those that hold a smaller one.
const MOST_COMPARED: usize = 1000;

/// Atoms in normal form with their sides, sorted, and each once.
pub(super) type CeresClause = Vec<Signed>;

pub(super) struct ClauseAlgebra {
    /// For each sort, the variables that every clause takes its own from, in turn.
    pool: [Vec<Term>; 2],
    in_pool: HashSet<Term>,
    /// The free variables of the theorem, which no Skolem function needs for an argument.
    constants: HashSet<Symbol>,
    skolem_terms: HashMap<Term, Term>,
    of_formula: HashMap<Signed, Vec<CeresClause>>,
}

pub(super) fn copy(terms: &mut Terms, set: &[CeresClause]) -> Result<Vec<CeresClause>> {
    set.iter().map(|clause| pay_for(terms, clause.len()).map(|()| clause.clone())).collect()
}

fn pay_for(terms: &mut Terms, atoms: usize) -> Result<()> {
    terms.spend(8 + atoms)?;
    terms.keep(size_of::<CeresClause>() + atoms * size_of::<Signed>())
}

/// It costs the size of the smaller set.
pub(super) fn union(a: Vec<CeresClause>, b: Vec<CeresClause>) -> Vec<CeresClause> {
    let (mut large, small) = if a.len() < b.len() { (b, a) } else { (a, b) };
    large.extend(small);
    large
}

/// Drops each clause that has all the atoms of another.
pub(super) fn simplify(terms: &mut Terms, set: &mut Vec<CeresClause>) -> Result<()> {
    terms.spend(set.len())?;
    set.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    set.dedup();
    if set.first().is_some_and(Vec::is_empty) {
        set.truncate(1);
    } else if set.len() <= MOST_COMPARED {
        terms.spend(set.len() * set.len() / 16)?;
        for clause in std::mem::take(set) {
            let has = |atom: &Signed| clause.binary_search(atom).is_ok();
            if !set.iter().any(|smaller| smaller.iter().all(has)) {
                set.push(clause);
            }
        }
    }
    Ok(())
}

/// None if it is a tautology.
fn tidied(terms: &Terms, mut clause: CeresClause) -> Option<CeresClause> {
    clause.sort_unstable();
    clause.dedup();
    let is_trivial = |atom| terms.as_identity(atom).is_some_and(|[s, t]| s == t);
    let is_true = |&(side, atom): &Signed| {
        side == Right && (is_trivial(atom) || clause.binary_search(&(Left, atom)).is_ok())
    };
    (!clause.iter().any(is_true)).then_some(clause)
}

impl ClauseAlgebra {
    pub(super) fn new(constants: Vec<Symbol>) -> Self {
        let (pool, in_pool, skolem_terms, of_formula) = Default::default();
        let constants = constants.into_iter().collect();
        ClauseAlgebra { pool, in_pool, constants, skolem_terms, of_formula }
    }

    pub(super) fn into_variables(self, terms: &Terms) -> HashSet<Symbol> {
        self.in_pool.into_iter().filter_map(|variable| terms.as_variable(variable)).collect()
    }

    /// The clausal form of a sequent.
    pub(super) fn of_sequent(
        &mut self,
        terms: &mut Terms,
        formulas: &[Signed],
    ) -> Result<Vec<CeresClause>> {
        let mut set = vec![Vec::new()];
        for &(side, formula) in formulas {
            let normal = terms.store.normalize(formula)?;
            let factor = self.of_normal_formula(terms, (side, normal))?;
            set = self.product(terms, set, factor)?;
        }
        Ok(set)
    }

    fn of_normal_formula(&mut self, terms: &mut Terms, whole: Signed) -> Result<Vec<CeresClause>> {
        if let Some(known) = self.of_formula.get(&whole) {
            return copy(terms, known);
        }
        // What a level takes of the stack.
        terms.keep(512)?;
        let (side, formula) = whole;
        let set = try_deeper(|| match (parts(side, terms.view(formula)), terms.head(formula)) {
            (Parts::Together(_, operands), _) => self.of_sequent(terms, &operands),
            (Parts::Apart(_, [a, b]), _) => {
                Ok(union(self.of_normal_formula(terms, a)?, self.of_normal_formula(terms, b)?))
            }
            (Parts::Axiom(_), _) => Ok(Vec::new()),
            (Parts::Useless, _) => Ok(vec![Vec::new()]),
            (_, head @ (Head::Forall(_) | Head::Exists(_))) => {
                let variable = terms.fresh_eigenvariable(formula)?;
                let instance = terms.store.instantiate(formula, variable)?;
                let set = self.of_normal_formula(terms, (side, instance))?;
                match matches!(head, Head::Forall(_)) == (side == Right) {
                    true => self.generalize(terms, set, variable),
                    false => self.skolemize(terms, set, formula, variable),
                }
            }
            _ => Ok(Vec::from_iter(tidied(terms, vec![whole]))),
        })?;
        if !matches!(terms.head(formula), Head::Apply(_) | Head::Equals(_)) {
            self.of_formula.insert(whole, copy(terms, &set)?);
        }
        Ok(set)
    }

    /// Each clause of one set joined with each of the other, with their variables kept apart.
    pub(super) fn product(
        &mut self,
        terms: &mut Terms,
        mut a: Vec<CeresClause>,
        mut b: Vec<CeresClause>,
    ) -> Result<Vec<CeresClause>> {
        match (&a[..], &b[..]) {
            ([only], _) if only.is_empty() => return Ok(b),
            (_, [only]) if only.is_empty() => return Ok(a),
            _ => {}
        }
        simplify(terms, &mut a)?;
        simplify(terms, &mut b)?;
        let mut set = Vec::new();
        for first in &a {
            let (first, taken) = self.renumbered(terms, first, [0, 0], None)?;
            for second in &b {
                pay_for(terms, first.len() + second.len())?;
                let (second, _) = self.renumbered(terms, second, taken, None)?;
                set.extend(tidied(terms, [&first[..], &second].concat()));
            }
        }
        Ok(set)
    }

    /// Makes an eigenvariable of a cut formula a variable of the clauses.
    pub(super) fn generalize(
        &mut self,
        terms: &mut Terms,
        set: Vec<CeresClause>,
        variable: Term,
    ) -> Result<Vec<CeresClause>> {
        let (mut general, variable) = (Vec::new(), terms.as_variable(variable));
        for clause in set {
            let (clause, _) = self.renumbered(terms, &clause, [0, 0], variable)?;
            general.extend(tidied(terms, clause));
        }
        Ok(general)
    }

    /// Puts a Skolem term for an eigenvariable of the end sequent.
    pub(super) fn skolemize(
        &mut self,
        terms: &mut Terms,
        set: Vec<CeresClause>,
        formula: Term,
        variable: Term,
    ) -> Result<Vec<CeresClause>> {
        if !self.skolem_terms.contains_key(&formula) {
            let mut arguments = terms.subterms([formula]);
            terms.spend(arguments.len())?;
            let is_free = |symbol| !self.constants.contains(&symbol);
            arguments.retain(|&term| {
                terms.as_variable(term).is_some_and(is_free) && terms.is_closed(term)
            });
            let sorts: Vec<Sort> = arguments.iter().map(|&argument| terms.sort(argument)).collect();
            let function =
                terms.fresh_symbol("sk", Role::Uninterpreted, &sorts, terms.sort(variable))?;
            self.skolem_terms.insert(formula, terms.apply(function, &arguments)?);
        }
        let images = HashMap::from([(terms.head(variable), self.skolem_terms[&formula])]);
        let mut result = Vec::new();
        for clause in set {
            let clause = substituted(terms, &clause, &images)?;
            result.extend(tidied(terms, clause));
        }
        Ok(result)
    }

    /// The clause with its variables, and this one more, taken from the pool from `next` on. Also
    /// gives where they end.
    fn renumbered(
        &mut self,
        terms: &mut Terms,
        clause: &[Signed],
        mut next: [usize; 2],
        more: Option<Symbol>,
    ) -> Result<(CeresClause, [usize; 2])> {
        if self.in_pool.is_empty() && more.is_none() {
            return Ok((clause.to_vec(), next));
        }
        let (parts, mut images) =
            (terms.subterms(clause.iter().map(|atom| atom.1)), HashMap::new());
        terms.spend(4 + parts.len())?;
        for part in parts {
            let (head, sort) = (terms.head(part), terms.sort(part));
            let is_variable = self.in_pool.contains(&part) || more.map(Head::Apply) == Some(head);
            if is_variable && !images.contains_key(&head) {
                let (pool, next) = (&mut self.pool[sort as usize], &mut next[sort as usize]);
                if pool.len() == *next {
                    let stem =
                        format!("{}{}", if sort == Sort::Nat { 'K' } else { 'X' }, *next + 1);
                    pool.push(terms.fresh_variable(&stem, sort)?);
                    self.in_pool.insert(pool[*next]);
                }
                images.insert(head, pool[*next]);
                *next += 1;
            }
        }
        Ok((substituted(terms, clause, &images)?, next))
    }
}

/// A schematic variable gets its one image at every index.
fn substituted(
    terms: &mut Terms,
    clause: &[Signed],
    images: &HashMap<Head, Term>,
) -> Result<CeresClause> {
    if images.iter().all(|(&head, &image)| terms.head(image) == head) {
        return Ok(clause.to_vec());
    }
    let atoms: Vec<Term> = clause.iter().map(|atom| atom.1).collect();
    let atoms = terms.map(&atoms, |terms, term, children| match images.get(&terms.head(term)) {
        Some(&image) => Ok(image),
        None => terms.remake(term, children),
    })?;
    Ok(clause.iter().map(|atom| atom.0).zip(atoms).collect())
}
