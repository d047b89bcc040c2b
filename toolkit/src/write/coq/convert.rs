//! Proofs that two terms are equal, or two formulas equivalent.
//!
//! Coq is left to compute what it can do quickly. It can't use a hypothesis, it compares DAGs as
//! trees, and it counts in unary, so elsewhere each step is spelled out. A proof has no holes:
//! Coq infers its type from the leaves up, and never has to guess.

use hashbrown::HashMap;
use silk_kernel::{Equation, Head, Side, Sort, Symbol, Term};

use super::CoqWriter;
use super::text::{CoqDepth, LARGEST_UNARY, Place, applied, sort_name};
use crate::error::Result;
use crate::try_deeper;
use crate::write::shape::Atom;

/// Coq is left to take so many steps, on trees of so many nodes.
const QUICK: u64 = 10_000;
/// A longer proof becomes a lemma.
const LONGEST_PROOF: usize = 200;
/// A step that is spelled out counts as so much work, which keeps its stack in bounds.
const WORK_PER_STEP: usize = 200;

/// A proof term. There is none where Coq quickly finds both sides to be the same.
pub(super) type Evidence = Option<String>;

#[derive(Default)]
pub(super) struct Conversions {
    /// How many steps Coq would take to the normal form, or more than [`QUICK`].
    efforts: HashMap<Term, u64>,
    /// Evidence names the parameters as its group does, so it is kept for one group only.
    pub(super) known: HashMap<(Term, Term, CoqDepth), Evidence>,
    lemmas: usize,
}

/// An equation that applies at the root of a term.
pub(super) struct CoqReduction {
    pub(super) symbol: Symbol,
    pub(super) number: usize,
    pub(super) values: Vec<Term>,
    result: Term,
}

/// The images of the atoms in one substitution, and what is proved of it so far.
pub(super) struct EquationInstance {
    pub(super) images: HashMap<Atom, String>,
    known: HashMap<(Term, CoqDepth), Evidence>,
}

impl EquationInstance {
    pub(super) fn new(images: impl IntoIterator<Item = (Atom, String)>) -> Self {
        EquationInstance { images: images.into_iter().collect(), known: HashMap::new() }
    }
}

/// Turns a hypothesis for the first formula of the evidence into one for the second.
pub(super) fn carry(side: Side, evidence: &Evidence, hypothesis: String) -> String {
    let Some(proof) = evidence else { return hypothesis };
    format!("(carry_{} {proof} {hypothesis})", if side == Side::Left { 'l' } else { 'r' })
}

pub(super) fn reversed(sort: Sort, evidence: Evidence) -> Evidence {
    evidence.map(|proof| format!("({}_sym {proof})", relation(sort)))
}

fn chained(sort: Sort, steps: impl IntoIterator<Item = Evidence>) -> Evidence {
    steps.into_iter().flatten().reduce(|a, b| format!("({}_trans {a} {b})", relation(sort)))
}

fn relation(sort: Sort) -> &'static str {
    if sort == Sort::Prop { "iff" } else { "eq" }
}

impl CoqWriter<'_> {
    /// Evidence for two terms that have the same normal form.
    pub(super) fn conversion(&mut self, from: Term, to: Term, depth: CoqDepth) -> Result<Evidence> {
        if from == to || self.effort(from, 0)?.max(self.effort(to, 0)?) <= QUICK {
            return Ok(None);
        } else if let Some(evidence) = self.conversions.known.get(&(from, to, depth)) {
            return Ok(evidence.clone());
        }
        self.proof.terms.spend(WORK_PER_STEP)?;
        let evidence = try_deeper(|| self.convert(from, to, depth))?;
        let evidence = self.keep_short(evidence, (from, Place::at(depth)), to)?;
        self.conversions.known.insert((from, to, depth), evidence.clone());
        Ok(evidence)
    }

    fn convert(&mut self, from: Term, to: Term, depth: CoqDepth) -> Result<Evidence> {
        let sort = self.proof.terms.sort(from);
        let [inner, other_inner] =
            [self.with_normal_children(from)?, self.with_normal_children(to)?];
        if self.proof.terms.head(from) == self.proof.terms.head(to) && inner == other_inner {
            return self.convert_children(from, to, depth);
        }
        // Most rewrites unfold one definition, and the way to the normal form can be far longer.
        for (source, target) in [(from, to), (to, from)] {
            if let Some(reduction) = self.reduction(source)?.filter(|r| r.result == target) {
                let step = self.step(source, &reduction, depth)?;
                return Ok(if source == from { step } else { reversed(sort, step) });
            }
        }
        let normal = self.proof.terms.store.normalize(from)?;
        if normal != to {
            let there = self.conversion(from, normal, depth)?;
            return Ok(chained(sort, [there, reversed(sort, self.conversion(to, normal, depth)?)]));
        }
        if let Some(proof) = self.evaluation(from, normal)? {
            return Ok(Some(proof));
        }
        let mut steps = vec![self.convert_children(from, inner, depth)?];
        if let Some(reduction) = self.reduction(inner)? {
            steps.push(self.step(inner, &reduction, depth)?);
            steps.push(self.conversion(reduction.result, normal, depth)?);
        }
        Ok(chained(sort, steps))
    }

    fn convert_children(&mut self, from: Term, to: Term, depth: CoqDepth) -> Result<Evidence> {
        if from == to {
            return Ok(None);
        }
        self.congruence(from, to, depth, &mut Self::conversion)
    }

    /// Evidence that the source, with the images for its atoms, is the target.
    pub(super) fn instantiation(
        &mut self,
        instance: &mut EquationInstance,
        source: Term,
        target: Term,
        depth: CoqDepth,
    ) -> Result<Evidence> {
        let is_quick = self.is_small(source)? && self.shape(target)?.successors <= LARGEST_UNARY;
        if is_quick || source == target || self.proof.terms.children(source).is_empty() {
            return Ok(None);
        } else if let Some(evidence) = instance.known.get(&(source, depth)) {
            return Ok(evidence.clone());
        }
        self.proof.terms.spend(WORK_PER_STEP)?;
        let mut part =
            |writer: &mut Self, from, to, depth| writer.instantiation(instance, from, to, depth);
        let evidence = try_deeper(|| self.congruence(source, target, depth, &mut part))?;
        let place = Place { images: Some(&instance.images), ..Place::at(depth) };
        let evidence = self.keep_short(evidence, (source, place), target)?;
        instance.known.insert((source, depth), evidence.clone());
        Ok(evidence)
    }

    /// Evidence for two terms with the same root, from evidence for their children.
    fn congruence(
        &mut self,
        from: Term,
        to: Term,
        depth: CoqDepth,
        evidence: &mut dyn FnMut(&mut Self, Term, Term, CoqDepth) -> Result<Evidence>,
    ) -> Result<Evidence> {
        self.needs_equations = true;
        let terms = &mut self.proof.terms;
        let (head, (base, total)) = (terms.head(from), terms.split_plus(to));
        let targets = match head {
            // The successors of a child have merged with those of its parent.
            Head::Plus(count) => vec![terms.make(Head::Plus(total - count), &[base])?],
            _ => terms.children(to).to_vec(),
        };
        let inside = Place::at(depth).under(head).depth;
        let mut parts = Vec::new();
        for (source, target) in terms.children(from).to_vec().into_iter().zip(targets) {
            parts.push(match evidence(self, source, target, inside)? {
                Some(proof) => proof,
                None => {
                    let relation = relation(self.proof.terms.sort(target));
                    format!("({relation}_refl {})", self.argument(target, inside)?)
                }
            });
        }
        let application = |function: String| {
            let opening = "(same_app ".repeat(parts.len());
            let arguments: String = parts.iter().map(|part| format!(" {part})")).collect();
            format!("{opening}(eq_refl {function}){arguments}")
        };
        Ok(Some(match head {
            Head::Not => applied("same_not", &parts),
            Head::And => applied("same_and", &parts),
            Head::Or => applied("same_or", &parts),
            Head::Implies => applied("same_imp", &parts),
            Head::Forall(sort) | Head::Exists(sort) => {
                let lemma = if head == Head::Forall(sort) { "same_all" } else { "same_ex" };
                let variable = self.identifiers.bound(sort, depth[sort as usize]);
                format!("({lemma} (fun {variable} : {} => {}))", sort_name(sort), parts[0])
            }
            Head::Equals(sort) => {
                format!("(same_atom {})", application(format!("(@eq {})", sort_name(sort))))
            }
            Head::Plus(count) if count < total && total > LARGEST_UNARY => {
                self.needs_numerals = true;
                let base = self.argument(base, depth)?;
                format!("(same_up {count} {} {total} {base} eq_refl {})", total - count, parts[0])
            }
            Head::Plus(count) => application(format!("({})", self.adder(count))),
            _ if self.proof.terms.sort(to) == Sort::Prop => {
                format!("(same_atom {})", application(self.function(to, Place::default())))
            }
            _ => application(self.function(to, Place::default())),
        }))
    }

    /// One equation, used from left to right.
    fn step(&mut self, term: Term, reduction: &CoqReduction, depth: CoqDepth) -> Result<Evidence> {
        self.needs_equations = true;
        let CoqReduction { symbol, number, values, result } = reduction;
        let Equation { left, right } = self.proof.terms.declaration(*symbol).equations[*number];
        let texts = values.iter().map(|&value| self.argument(value, depth));
        let texts = texts.collect::<Result<Vec<_>>>()?;
        let equation = applied(&self.equation_name(*symbol, *number)?, &texts);
        let slots =
            (0..).zip(values).map(|(at, &value)| Atom::Slot(self.proof.terms.sort(value), at));
        let mut instance = EquationInstance::new(slots.zip(texts));
        let sort = self.proof.terms.sort(term);
        let before = reversed(sort, self.instantiation(&mut instance, left, term, depth)?);
        let after = self.instantiation(&mut instance, right, *result, depth)?;
        Ok(chained(sort, [before, Some(equation), after]))
    }

    /// Makes a lemma of a long proof, so that it is written and checked once.
    fn keep_short(
        &mut self,
        evidence: Evidence,
        from: (Term, Place),
        to: Term,
    ) -> Result<Evidence> {
        let Some(proof) = evidence.as_ref().filter(|proof| proof.len() > LONGEST_PROOF) else {
            return Ok(evidence);
        };
        let place = Place::at(from.1.depth);
        let own_atoms = from.1.images.is_none().then_some(from.0);
        let atoms = Vec::from_iter(self.atoms(own_atoms.into_iter().chain([to]))?);
        let (binders, claim) = (self.binders(&atoms, place), self.equation(from, (to, place))?);
        self.conversions.lemmas += 1;
        let name = format!("step{}", self.conversions.lemmas);
        self.output
            .line(&format!("Lemma {name}{binders} : {claim}.\nProof. exact {proof}. Qed."))?;
        Ok(Some(applied(&name, &self.arguments(&atoms, place))))
    }

    fn is_small(&mut self, term: Term) -> Result<bool> {
        let shape = self.shape(term)?;
        Ok(shape.nodes <= QUICK && shape.successors <= LARGEST_UNARY)
    }

    /// The steps to the normal form, with none shared. `taken` have led here.
    fn effort(&mut self, term: Term, taken: u64) -> Result<u64> {
        if self.proof.terms.store.normalize(term)? == term {
            return Ok(0);
        } else if let Some(&effort) = self.conversions.efforts.get(&term) {
            return Ok(effort);
        }
        let inner = self.with_normal_children(term)?;
        let reduction = self.reduction(inner)?;
        let mut next = self.proof.terms.children(term).to_vec();
        next.extend(reduction.as_ref().map(|reduction| reduction.result));
        let mut is_quick =
            taken <= QUICK && reduction.is_none_or(|r| self.computed.contains(&r.symbol));
        let mut effort = 1;
        for part in [term, inner].iter().chain(&next) {
            is_quick = is_quick && self.is_small(*part)?;
        }
        for part in next {
            if is_quick {
                effort += try_deeper(|| self.effort(part, taken + 1))?;
                is_quick = effort <= QUICK;
            }
        }
        let effort = if is_quick { effort } else { QUICK + 1 };
        self.conversions.efforts.insert(term, effort);
        Ok(effort)
    }

    pub(super) fn with_normal_children(&mut self, term: Term) -> Result<Term> {
        let terms = &mut self.proof.terms;
        let mut children = terms.children(term).to_vec();
        for child in &mut children {
            *child = terms.store.normalize(*child)?;
        }
        terms.remake(term, &children)
    }

    pub(super) fn reduction(&mut self, term: Term) -> Result<Option<CoqReduction>> {
        let Head::Apply(symbol) = self.proof.terms.head(term) else { return Ok(None) };
        for number in 0..self.proof.terms.declaration(symbol).equations.len() {
            let Equation { left, right } = self.proof.terms.declaration(symbol).equations[number];
            if let Some(values) = self.proof.terms.match_equation(left, term)? {
                let result = self.proof.terms.fill_slots(right, &values)?;
                return Ok(Some(CoqReduction { symbol, number, values, result }));
            }
        }
        Ok(None)
    }
}
