//! What a leaf or an inference makes of its premises, in a schema or in one of its instances.

use silk_certs::Op;
use silk_kernel::{Head, Role, Side, Sort};

use crate::expr::{Expr, ExprMap, Exprs, Images, Sequent, take};
use crate::finding::{Result, Stop, found, require};
use crate::script::{Leaf, shape};
use crate::theory::{Theory, require_fits};

const WIDEST_SEQUENT: usize = 1500;

/// A value for each parameter.
pub(crate) type Values = fn(u32) -> u64;

/// The instances that count as small.
pub(crate) const SMALL: [Values; 3] = [|_| 0, |p| (u64::from(p) + 1) % 3, |p| 2 - u64::from(p) % 3];

#[derive(Clone, Copy)]
pub(crate) enum Reading {
    /// Parameters stay as they are, and every condition of the calculus applies.
    Schema,
    Instance(Values),
    /// Numerals that meet no other by chance, as n and 1 do in a small instance. They are too dear
    /// to compute on.
    Distant,
}

pub(crate) struct Rules<'a> {
    theory: &'a Theory,
    reading: Reading,
    open_links: bool,
    grounded: ExprMap<Expr>,
}

pub(crate) fn with_values(term: &Expr, values: Values) -> Expr {
    term.replace(&mut |part, _| match part.head() {
        _ if !part.has_parameter() => Some(part.clone()),
        Head::Parameter(number) => Some(Expr::numeral(values(number))),
        _ => None,
    })
}

impl<'a> Rules<'a> {
    pub(crate) fn new(theory: &'a Theory, reading: Reading, open_links: bool) -> Self {
        Rules { theory, reading, open_links, grounded: ExprMap::default() }
    }

    pub(super) fn axiom(&mut self, leaf: &Leaf) -> Result<Sequent> {
        let sequent = leaf.axiom_sequent().unwrap_or_default();
        sequent.iter().try_for_each(|(_, formula)| self.require_closed(formula, Sort::Prop))?;
        let sequent = self.ground(sequent)?;
        if let (Leaf::Reflexivity(_), [(_, identity)]) = (leaf, &sequent[..]) {
            let is_reflexive = matches!((identity.head(), identity.children()), (Head::Equals(_), [s, t]) if s == t);
            require(is_reflexive, "reflexivity is claimed of no t = t")?;
        }
        Ok(sequent)
    }

    /// Whether the indices evaluate, whatever the parameters are.
    pub(super) fn evaluate(&self, indices: &[Expr]) -> bool {
        let is_total = |part| self.theory.declaration_of(part).is_none_or(|it| it.total);
        indices.iter().flat_map(Expr::parts).all(is_total)
    }

    pub(crate) fn link(&mut self, target: &Sequent, by: &Images, is_own: bool) -> Result<Sequent> {
        by.indices.iter().try_for_each(|index| self.require_closed(index, Sort::Nat))?;
        self.check_indices(&by.indices, is_own)?;
        let variable = |symbol, arity| {
            let declaration = self.theory.get(symbol).filter(|it| it.role == Role::Variable);
            found(
                declaration.filter(|it| it.arguments.len() == arity),
                "a link replaces no variable",
            )
        };
        let mut replaced = Vec::new();
        for (symbol, term) in &by.terms {
            self.require_closed(term, variable(*symbol, 0)?.sort)?;
            replaced.push(symbol);
        }
        for (symbol, other) in &by.schematic {
            variable(*symbol, 1).and(variable(*other, 1))?;
            replaced.push(symbol);
        }
        replaced.sort();
        require(replaced.windows(2).all(|two| two[0] != two[1]), "a variable has two images")?;
        target.iter().try_for_each(|(_, formula)| self.require_closed(formula, Sort::Prop))?;
        self.ground(by.apply(target))
    }

    fn check_indices(&self, indices: &[Expr], is_own: bool) -> Result<()> {
        match self.reading {
            Reading::Schema => {
                let is_at_n = indices.first().is_some_and(|it| it.head() == Head::Parameter(0));
                require(is_at_n || !is_own, "a self link is not at n")?;
                require(self.open_links || self.evaluate(indices), "an index does not evaluate")
            }
            Reading::Instance(values) => {
                let counted = if self.open_links { usize::from(is_own) } else { indices.len() };
                indices.iter().take(counted).enumerate().try_for_each(|(number, index)| {
                    let value = self.theory.normalize(&with_values(index, values))?.as_numeral();
                    let value = found(value, "an index comes to no numeral")?;
                    require(!is_own || number > 0 || value <= values(0), "a self link goes up")
                })
            }
            Reading::Distant => Ok(()),
        }
    }

    /// The conclusion of a rule of LK. The premises hold closed formulas only.
    pub(crate) fn infer(
        &mut self,
        op: Op,
        terms: &[Expr],
        mut conclusion: Sequent,
        mut second: Option<Sequent>,
    ) -> Result<Sequent> {
        let terms = terms.iter().map(|term| self.ground_term(term)).collect::<Result<Exprs>>()?;
        self.require_closed(&terms[0], Sort::Prop)?;
        let shape = found(shape(op, &terms), "a rule does not fit its formula")?;
        require(shape.auxiliary.len() == 1 + usize::from(second.is_some()), "premises are amiss")?;
        for (premise, auxiliary) in
            [&mut conclusion].into_iter().chain(&mut second).zip(&shape.auxiliary)
        {
            auxiliary.iter().try_for_each(|(_, formula)| require_fits(formula))?;
            require(take(premise, auxiliary), "a premise lacks a formula")?;
        }
        conclusion.extend(second.into_iter().flatten().chain(shape.principal));
        if conclusion.len() > WIDEST_SEQUENT {
            return Err(Stop::TooLarge);
        }
        self.check_side_conditions(op, &terms, &conclusion).map(|()| conclusion)
    }

    fn check_side_conditions(
        &self,
        op: Op,
        terms: &[Expr],
        conclusion: &[(Side, Expr)],
    ) -> Result<()> {
        match (op, terms[0].head(), terms) {
            (Op::RewriteLeft | Op::RewriteRight, _, [new, old]) => require(
                matches!(self.reading, Reading::Distant)
                    || self.theory.normalize(new)? == self.theory.normalize(old)?,
                "normal forms differ",
            ),
            (_, _, [_, identity, places]) => {
                self.require_closed(identity, Sort::Prop)?;
                self.require_closed(places, Sort::Prop)
            }
            (_, Head::Forall(sort) | Head::Exists(sort), [_, term]) => {
                self.require_closed(term, sort)?;
                let is_fresh = || {
                    self.theory.role(term) == Some(Role::Variable)
                        && !conclusion.iter().any(|(_, formula)| formula.mentions(term.head()))
                };
                let is_strong = matches!(op, Op::ForallRight | Op::ExistsLeft);
                require(!is_strong || is_fresh(), "an eigenvariable is no fresh variable")
            }
            _ => Ok(()),
        }
    }

    pub(super) fn ground(&mut self, mut sequent: Sequent) -> Result<Sequent> {
        for (_, formula) in &mut sequent {
            *formula = self.ground_term(formula)?;
        }
        Ok(sequent)
    }

    fn ground_term(&mut self, term: &Expr) -> Result<Expr> {
        require_fits(term)?;
        let values: Values = match self.reading {
            Reading::Instance(values) if term.has_parameter() => values,
            Reading::Distant if term.has_parameter() => |p| 100_003 * (u64::from(p) + 1),
            _ => return Ok(term.clone()),
        };
        if let Some(known) = self.grounded.get(term) {
            return Ok(known.clone());
        }
        let ground = match term.head() {
            Head::Parameter(number) => Expr::numeral(values(number)),
            head => {
                let children = term.children().iter().map(|child| self.ground_term(child));
                Expr::over(head, children.collect::<Result<_>>()?)
            }
        };
        require_fits(&ground)?;
        self.grounded.insert(term.clone(), ground.clone());
        Ok(ground)
    }

    pub(crate) fn require_closed(&self, term: &Expr, sort: Sort) -> Result<()> {
        require_fits(term)?;
        require(self.theory.sort(term) == sort && term.is_closed(), "a term is open or ill sorted")
    }
}
