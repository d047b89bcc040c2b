//! Rewrites a formula with hypotheses, lemmas and definitions. It notes each step, and makes the
//! inferences only once the result is proved.

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Sort, Term};

use super::known::{GeneralFormula, HypothesisUse};
use super::pattern::{SlotValues, bind, fill, is_above, unfold_call};
use super::prover::{Discharged, Inducer};
use super::vocabulary::{Builtin, defined_root, is_manageable, sides};
use crate::error::Result;
use crate::proof::Derived;

const MOST_STEPS: usize = 150;
/// The library's functions are not counted down from a numeral above this.
const LARGEST_UNFOLDED: u64 = 8;

#[derive(Clone)]
pub(super) enum Warrant {
    Lemma(usize, SlotValues),
    Hypothesis(HypothesisUse),
}

#[derive(Clone)]
enum RewriteChange {
    Unfold,
    /// The term is replaced, by an equation or equivalence that the warrant holds.
    Replace(Term, Term, Warrant),
    /// A becomes B → A, where the warrant is for B.
    Assume(Warrant),
}

/// A formula, and how it came of another: each change, with the formula before it.
#[derive(Clone)]
pub(super) struct Simplified {
    pub(super) formula: Term,
    changes: Vec<(Term, RewriteChange)>,
}

impl Simplified {
    pub(super) fn new(formula: Term) -> Self {
        Simplified { formula, changes: Vec::new() }
    }

    fn change(&mut self, change: RewriteChange, formula: Term) {
        if !matches!(
            (&change, self.changes.last()),
            (RewriteChange::Unfold, Some((_, RewriteChange::Unfold)))
        ) {
            self.changes.push((self.formula, change));
        }
        self.formula = formula;
    }
}

impl Inducer<'_> {
    /// Equations go before definitions, since unfolding a call may hide it from a hypothesis.
    pub(super) fn simplify(
        &mut self,
        mut state: Simplified,
        hypotheses: &[GeneralFormula],
    ) -> Result<Simplified> {
        let mut settled = HashSet::new();
        for _ in 0..MOST_STEPS {
            let terms = &self.proof.terms;
            if self.budget.is_spent() || sides(terms, state.formula).is_some_and(|[a, b]| a == b) {
                break;
            }
            let (change, next) = match self.replacement(state.formula, hypotheses, &mut settled)? {
                Some(found) => found,
                None => {
                    (RewriteChange::Unfold, self.unfold(state.formula, false, &mut HashMap::new())?)
                }
            };
            if next == state.formula || !is_manageable(&self.proof.terms, next) {
                break;
            }
            state.change(change, next);
        }
        Ok(state)
    }

    /// The term with the definitions unfolded, as an argument of a defined function would be.
    pub(super) fn unfolded_argument(&mut self, mut term: Term) -> Result<Term> {
        for _ in 0..MOST_STEPS {
            let next = self.unfold(term, true, &mut HashMap::new())?;
            if next == term || !is_manageable(&self.proof.terms, next) {
                break;
            }
            term = next;
        }
        Ok(term)
    }

    /// Unfolds each call once. Arithmetic is left to `auto`, unless a function waits for its value.
    fn unfold(
        &mut self,
        term: Term,
        is_argument: bool,
        done: &mut HashMap<(Term, bool), Term>,
    ) -> Result<Term> {
        if let Some(&known) = done.get(&(term, is_argument)) {
            return Ok(known);
        }
        self.budget.spend(24);
        let is_function = self.vocabulary.function(&self.proof.terms, term).is_some();
        let mut children = self.proof.terms.children(term).to_vec();
        for child in &mut children {
            *child = self.unfold(*child, is_argument || is_function, done)?;
        }
        let terms = &mut self.proof.terms;
        let mut image = terms.remake(term, &children)?;
        let builtin = defined_root(terms, term).and_then(|symbol| self.vocabulary.builtin(symbol));
        let is_cheap = matches!(builtin, Some(Builtin::Add | Builtin::Multiply))
            && children.iter().all(|&child| terms.split_plus(child).1 <= LARGEST_UNFOLDED);
        if image == term && terms.is_closed(term) && (is_function || is_argument && is_cheap) {
            let result = unfold_call(terms, term)?;
            image = result.filter(|&result| is_manageable(terms, result)).unwrap_or(term);
        }
        done.insert((term, is_argument), image);
        Ok(image)
    }

    /// The first step of rewriting, from the inside. No equation applies to the settled terms.
    fn replacement(
        &mut self,
        formula: Term,
        hypotheses: &[GeneralFormula],
        settled: &mut HashSet<Term>,
    ) -> Result<Option<(RewriteChange, Term)>> {
        for part in self.proof.terms.subterms([formula]) {
            self.budget.spend(12);
            let terms = &self.proof.terms;
            let is_call = matches!(terms.view(part), (Head::Apply(_), [_, ..]));
            if !is_call || settled.contains(&part) || !terms.is_closed(part) {
                continue;
            }
            if let Some((image, equation, warrant)) = self.rewritten(part, hypotheses)? {
                let terms = &mut self.proof.terms;
                // No rule puts one formula for another under a quantifier.
                let is_formula = terms.sort(part) == Sort::Prop;
                let next = terms.map_under_binders(formula, |terms, term, _| {
                    let binds = matches!(terms.head(term), Head::Forall(_) | Head::Exists(_));
                    Ok((term == part).then_some(image).or((is_formula && binds).then_some(term)))
                })?;
                if next != formula {
                    return Ok(Some((RewriteChange::Replace(part, equation, warrant), next)));
                }
            }
            settled.insert(part);
        }
        Ok(None)
    }

    fn rewritten(
        &mut self,
        term: Term,
        hypotheses: &[GeneralFormula],
    ) -> Result<Option<(Term, Term, Warrant)>> {
        let terms = &mut self.proof.terms;
        let lemmas = self.lemmas.iter().map(|lemma| (&lemma.known, lemma.is_closed_form));
        let all = hypotheses.iter().map(|known| (known, false)).chain(lemmas);
        for (number, (known, is_closed_form)) in all.enumerate() {
            for &equation in &known.equations {
                let Some([left, right]) = sides(terms, equation) else { continue };
                for [from, to] in [[left, right], [right, left]] {
                    self.budget.spend(2);
                    let mut values = Vec::new();
                    if is_closed_form && from != left
                        || terms.head(from) != terms.head(term)
                        || !bind(terms, from, term, &mut values)?
                    {
                        continue;
                    }
                    self.budget.spend(100);
                    let is_whole = values.iter().flatten().count() == known.variables.len();
                    let (values, lemma) =
                        (known.with_defaults(&values), number.checked_sub(hypotheses.len()));
                    let image = fill(terms, to, &values)?;
                    if (is_whole || lemma.is_none())
                        && known.admits(terms, &values)
                        && (is_closed_form || is_above(terms, term, image, &mut self.budget))
                    {
                        let equation = fill(terms, equation, &values)?;
                        let warrant = match lemma {
                            Some(lemma) => Warrant::Lemma(lemma, values),
                            None => Warrant::Hypothesis(HypothesisUse { number, values }),
                        };
                        return Ok(Some((image, equation, warrant)));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Makes what the warrant is for a condition of the formula.
    pub(super) fn assume(
        &mut self,
        state: &mut Simplified,
        warrant: Warrant,
        hypotheses: &[GeneralFormula],
    ) -> Result<()> {
        let condition = self.warranted(&warrant, hypotheses)?;
        let next = self.proof.terms.make(Head::Implies, &[condition, state.formula])?;
        state.change(RewriteChange::Assume(warrant), next);
        Ok(())
    }

    fn warranted(&mut self, warrant: &Warrant, hypotheses: &[GeneralFormula]) -> Result<Term> {
        match warrant {
            Warrant::Lemma(at, values) => self.lemmas[*at].known.at(&mut self.proof.terms, values),
            Warrant::Hypothesis(used) => self.assumed(&hypotheses[used.number], &used.values),
        }
    }

    /// From a proof of the simplified formula, one of the formula that it came of.
    pub(super) fn undo(
        &mut self,
        state: Simplified,
        hypotheses: &[GeneralFormula],
        Discharged { mut line, mut uses }: Discharged,
    ) -> Result<Discharged> {
        let mut after = state.formula;
        for (before, change) in state.changes.into_iter().rev() {
            self.budget.spend(400);
            line = match change {
                RewriteChange::Unfold => self.proof.rewrite(line, Right, after, before)?,
                RewriteChange::Assume(warrant) => {
                    let (given, wanted) =
                        (self.justify(warrant, hypotheses, &mut uses)?, self.proof.axiom(before)?);
                    let ponens = self.proof.binary(Rule::ImpliesLeft(after), given, wanted)?;
                    self.proof.cut(line, (Right, after), ponens)?
                }
                RewriteChange::Replace(term, equation, warrant) => {
                    let mut given = self.justify(warrant, hypotheses, &mut uses)?;
                    if self.proof.terms.sort(term) == Sort::Prop {
                        self.by_connectives(before, vec![line, given])?
                    } else {
                        if !given.sequent.contains(Right, equation) {
                            given = self.by_connectives(equation, vec![given])?;
                        }
                        let places = self.proof.terms.quantify(Head::Forall, term, before)?;
                        let line =
                            self.proof.substitute(line, (Right, before), equation, places)?;
                        self.proof.cut(line, (Left, equation), given)?
                    }
                }
            };
            after = before;
        }
        Ok(Discharged { line, uses })
    }

    /// A link to a lemma. A hypothesis stays on the left, until its induction is closed.
    fn justify(
        &mut self,
        warrant: Warrant,
        hypotheses: &[GeneralFormula],
        uses: &mut Vec<HypothesisUse>,
    ) -> Result<Derived> {
        let formula = self.warranted(&warrant, hypotheses)?;
        match warrant {
            Warrant::Lemma(lemma, values) => self.link_lemma(lemma, &values),
            Warrant::Hypothesis(used) => {
                uses.extend((!uses.contains(&used)).then_some(used));
                self.proof.axiom(formula)
            }
        }
    }
}
