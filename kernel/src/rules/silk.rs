//! The rules of SiLK, as a state machine over a component collection.
//!
//! The diagrams show the pairs that a rule touches as (step case : base case). A closed base
//! case is written [S], where S is its invariant.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use crate::Side::{Left, Right};
use crate::limits::{require, word};
use crate::rules::lk::BYTES_PER_FORMULA;
use crate::{Base, Error, Extension, Head, Leaf, Result, Rule, Sequent, Sort, Statement, Step};
use crate::{Store, Substitution, Term};

const BYTES_PER_GROUP: usize = 512;

/// A base case that is proved.
#[derive(Debug)]
struct ClosedBase {
    sequent: Statement,
    invariant: Option<Statement>,
}

/// A component pair.
///
/// | `base` | `sequent` | In the paper |
/// |---|---|---|
/// | none | π | (⊤ : π) |
/// | S | none | (⊤ : [S]) |
/// | S | ν | (ν : [S]) |
#[derive(Clone, Debug)]
struct Pair {
    base: Option<Arc<ClosedBase>>,
    sequent: Option<Sequent>,
}

/// The multiset of the pairs of an open group.
#[derive(Debug, Default)]
struct Group {
    number: u32,
    stack: Vec<Pair>,
    shelf: BTreeMap<u32, Pair>,
    shelved: usize,
}

/// The statement of a closed group.
#[derive(Debug)]
struct Claim {
    statement: Statement,
    is_lemma: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Collection {
    focus: Option<Group>,
    /// The other open groups.
    waiting: BTreeMap<u32, Group>,
    /// For each group, its claim if it is closed.
    claims: Vec<Option<Claim>>,
    leading: Option<u32>,
    pub(crate) extensions: BTreeSet<Extension>,
    pub(crate) allows_open_links: bool,
}

impl Collection {
    #[inline(always)]
    pub(crate) fn step(&mut self, store: &mut Store, step: &Step) -> Result<()> {
        match step {
            Step::Ax1R(leaf) => self.ax1_r(store, leaf),
            Step::Ax2R(leaf) => self.ax2_r(store, leaf),
            Step::AxL(leaf) => self.ax_l(store, leaf),
            Step::Rho(rule) => self.group()?.rho(store, *rule),
            Step::CcR => self.group()?.contract(store, false),
            Step::CcL => self.group()?.contract(store, true),
            Step::Br => self.group()?.br(store),
            Step::ClBc(base) => self.group()?.cl_bc(store, base),
            Step::ClLke => self.cl_lke(),
            Step::ClSc => self.cl_sc(store),
            Step::Copy(place) => {
                self.extensions.insert(Extension::Copy);
                self.group()?.copy(store, *place)
            }
            Step::Shelve => self.group()?.shelve(store),
            Step::Unshelve(place) => self.group()?.unshelve(store, *place),
            Step::Focus(number) => {
                self.leave_focus();
                self.focus = self.waiting.remove(number);
                self.group().map(drop)
            }
        }
    }

    /// The group that was closed last and its statement, if all are closed.
    pub(crate) fn finish(mut self) -> Result<(u32, Statement)> {
        require(self.focus.is_none() && self.waiting.is_empty(), Error::Unfinished)?;
        let leading = self.leading.ok_or(Error::Unfinished)?;
        let claim = self.claims.swap_remove(leading as usize).ok_or(Error::Unfinished)?;
        Ok((leading, claim.statement))
    }

    /// ```text
    ///         Π
    /// ─────────────────
    ///  (⊤ : A ⊢ A) | Π
    /// ```
    fn ax1_r(&mut self, store: &mut Store, leaf: &Leaf) -> Result<()> {
        store.budget.keep(BYTES_PER_GROUP)?;
        self.leave_focus();
        self.focus = Some(Group { number: word(self.claims.len())?, ..Group::default() });
        self.claims.push(None);
        self.ax2_r(store, leaf)
    }

    /// ```text
    ///        Γ | Π
    /// ────────────────────
    ///  (⊤ : A ⊢ A), Γ | Π
    /// ```
    #[inline(always)]
    fn ax2_r(&mut self, store: &mut Store, leaf: &Leaf) -> Result<()> {
        self.group()?.make_room(store)?;
        let sequent = Some(self.leaf(store, leaf, None)?);
        self.group()?.stack.push(Pair { base: None, sequent });
        Ok(())
    }

    /// ```text
    ///    (⊤ : [S])            (⊤ : [S])              (⊤ : [S]) | closed T
    /// ─────────────── Ax:l  ───────────────── ↻   ────────────────────────── ↷
    ///  (A ⊢ A : [S])         (S(n, t̄) : [S])       (T(g, t̄) : [S]) | closed T
    /// ```
    fn ax_l(&mut self, store: &mut Store, leaf: &Leaf) -> Result<()> {
        let Pair { base: Some(base), sequent: None } = self.group()?.pop()? else {
            return Err(Error::WrongCase);
        };
        let invariant = base.invariant.as_ref().ok_or(Error::NoInvariant)?;
        let sequent = Some(self.leaf(store, leaf, Some(invariant))?);
        self.group()?.push(store, Pair { base: Some(base), sequent })
    }

    /// The sequent of a leaf. There is an invariant exactly in a step case.
    #[inline(always)]
    fn leaf(&mut self, store: &mut Store, leaf: &Leaf, own: Option<&Statement>) -> Result<Sequent> {
        let (target, by) = match leaf {
            &Leaf::Axiom(formula) => {
                store.require_closed(formula, Sort::Prop)?;
                return Ok(Sequent::axiom(formula));
            }
            Leaf::True | Leaf::False => {
                self.extensions.insert(Extension::TruthAxioms);
                let (side, head) =
                    if *leaf == Leaf::True { (Right, Head::True) } else { (Left, Head::False) };
                return Ok(Sequent::from_iter([(side, store.make(head, &[])?)]));
            }
            &Leaf::Reflexivity(identity) => {
                let [s, t] = store.sides(identity)?;
                require(s == t, Error::NotReflexive(identity))?;
                return Ok(Sequent::from_iter([(Right, identity)]));
            }
            Leaf::Link(target, by) => {
                let claim = self.claims.get(*target as usize).and_then(Option::as_ref);
                let claim = claim.ok_or(Error::NotAClosedGroup)?;
                self.extensions.extend(own.is_none().then_some(Extension::BaseLink));
                self.extensions.extend(claim.is_lemma.then_some(Extension::LemmaLink));
                (&claim.statement, by)
            }
            Leaf::SelfLink(by) => {
                let invariant = own.ok_or(Error::SelfLinkInBase)?;
                let n = store.make(Head::Parameter(0), &[])?;
                require(by.indices.first() == Some(&n), Error::SelfLinkNotAtN)?;
                (invariant, by)
            }
        };
        if let Some(part) = store.open_part(&by.indices)? {
            require(self.allows_open_links, Error::NotAnIndex(part))?;
            self.extensions.insert(Extension::OpenLink);
        }
        Ok(store.substitute_open(target, by)?.formulas().collect())
    }

    /// ```text
    ///  (⊤ : [S]) | Π
    /// ───────────────   the claim is the base sequent, never the invariant
    ///  closed S(0) | Π
    /// ```
    fn cl_lke(&mut self) -> Result<()> {
        let Pair { base: Some(base), sequent: None } = self.group()?.only_pair()? else {
            return Err(Error::WrongCase);
        };
        self.close(Claim { statement: base.sequent.clone(), is_lemma: true })
    }

    /// ```text
    ///  (S(n + 1) : [S]) | Π
    /// ──────────────────────
    ///      closed S | Π
    /// ```
    fn cl_sc(&mut self, store: &mut Store) -> Result<()> {
        let Pair { base: Some(base), sequent: Some(step) } = self.group()?.only_pair()? else {
            return Err(Error::WrongCase);
        };
        let invariant = base.invariant.as_ref().ok_or(Error::NoInvariant)?;
        let n = store.make(Head::Parameter(0), &[])?;
        let successor = store.make(Head::Plus(1), &[n])?;
        step.require_equal(store.substitute(invariant, &at(vec![successor]))?.formulas())?;
        self.close(Claim { statement: invariant.clone(), is_lemma: false })
    }

    fn close(&mut self, claim: Claim) -> Result<()> {
        let number = self.focus.take().ok_or(Error::NoOpenGroup)?.number;
        self.claims[number as usize] = Some(claim);
        self.leading = Some(number);
        Ok(())
    }

    fn group(&mut self) -> Result<&mut Group> {
        self.focus.as_mut().ok_or(Error::NoOpenGroup)
    }

    fn leave_focus(&mut self) {
        self.waiting.extend(self.focus.take().map(|group| (group.number, group)));
    }
}

impl Group {
    /// ```text
    ///  (⊤ : π)         (⊤ : π), (⊤ : η)         (ν : [S])         (ν : [S]), (μ : [S])
    /// ────────── ρ₁ᵇᶜ  ──────────────── ρ₂ᵇᶜ   ─────────── ρ₁ˢᶜ   ──────────────────── ρ₂ˢᶜ
    ///  (⊤ : π′)           (⊤ : π′)              (ν′ : [S])             (ν′ : [S])
    /// ```
    #[inline(always)]
    fn rho(&mut self, store: &mut Store, rule: Rule) -> Result<()> {
        if !rule.is_binary() {
            return store.unary(rule, self.top()?.sequent.as_mut().ok_or(Error::WrongCase)?);
        }
        let [Some(first), Some(second)] = self.top_two(store)? else {
            return Err(Error::WrongCase);
        };
        store.binary(rule, first, second)?;
        self.stack.truncate(self.stack.len() - 1);
        Ok(())
    }

    /// ```text
    ///  (⊤ : π), (⊤ : π)           (ν : [S]), (ν : [S])
    /// ────────────────── c_c:r   ────────────────────── c_c:l   in c_c:r, π may be closed
    ///      (⊤ : π)                     (ν : [S])
    /// ```
    fn contract(&mut self, store: &mut Store, in_step_case: bool) -> Result<()> {
        let is_closed = self.top()?.base.is_some();
        let [first, second] = self.top_two(store)?;
        require((is_closed && second.is_some()) == in_step_case, Error::WrongCase)?;
        match (first, second.take()) {
            (None, None) => {}
            (Some(first), Some(second)) => {
                second.require_equal(first.formulas()).or(Err(Error::DifferentSequents))?;
            }
            _ => return Err(Error::WrongCase),
        }
        self.pop().map(drop)
    }

    /// ```text
    ///       (ν : [S])
    /// ──────────────────────   ν may be ⊤
    ///  (⊤ : [S]), (ν : [S])
    /// ```
    fn br(&mut self, store: &mut Store) -> Result<()> {
        let base = Some(self.top()?.base.clone().ok_or(Error::WrongCase)?);
        self.push(store, Pair { base, sequent: None })
    }

    /// ```text
    ///  (⊤ : S(0))
    /// ────────────
    ///  (⊤ : [S])
    /// ```
    fn cl_bc(&mut self, store: &mut Store, base: &Base) -> Result<()> {
        let Pair { base: None, sequent: Some(proved) } = self.pop()? else {
            return Err(Error::WrongCase);
        };
        let (statement, indices, invariant) = match base {
            Base::Plain(statement) => (statement, vec![], None),
            Base::Invariant(s) => (s, vec![store.make(Head::Zero, &[])?], Some(s.clone())),
        };
        let sequent = store.substitute(statement, &at(indices))?;
        proved.require_equal(sequent.formulas())?;
        store.budget.keep(4 * size_of::<ClosedBase>())?;
        let base = Some(Arc::new(ClosedBase { sequent, invariant }));
        self.push(store, Pair { base, sequent: None })
    }

    fn copy(&mut self, store: &mut Store, place: u32) -> Result<()> {
        let pair = self.shelf.get(&place).ok_or(Error::NoSuchPair)?;
        let width = pair.sequent.iter().flat_map(Sequent::formulas).count();
        store.budget.work(width)?;
        store.budget.keep(BYTES_PER_FORMULA * width)?;
        self.push(store, pair.clone())
    }

    fn shelve(&mut self, store: &mut Store) -> Result<()> {
        store.budget.keep(2 * size_of::<Pair>())?;
        let pair = self.pop()?;
        self.shelf.insert(word(self.shelved)?, pair);
        self.shelved += 1;
        Ok(())
    }

    fn unshelve(&mut self, store: &mut Store, place: u32) -> Result<()> {
        let pair = self.shelf.remove(&place).ok_or(Error::NoSuchPair)?;
        self.push(store, pair)
    }

    /// The sequents of the top two pairs, whose base cases must be open or agree.
    #[inline(always)]
    fn top_two(&mut self, store: &mut Store) -> Result<[&mut Option<Sequent>; 2]> {
        let [first, second] = self.stack.last_chunk_mut().ok_or(Error::NoSuchPair)?;
        match (&first.base, &second.base) {
            (None, None) => {}
            (Some(a), Some(b)) if Arc::ptr_eq(a, b) => {}
            (Some(a), Some(b)) => require(a.agrees(b, store)?, Error::DifferentBases)?,
            _ => return Err(Error::WrongCase),
        }
        Ok([&mut first.sequent, &mut second.sequent])
    }

    fn only_pair(&mut self) -> Result<Pair> {
        let pair = self.pop()?;
        require(self.stack.is_empty() && self.shelf.is_empty(), Error::PairsLeft)?;
        Ok(pair)
    }

    fn push(&mut self, store: &mut Store, pair: Pair) -> Result<()> {
        self.make_room(store).map(|()| self.stack.push(pair))
    }

    /// Pays for one more pair on the stack, which doubles when it is full.
    #[inline(always)]
    fn make_room(&mut self, store: &mut Store) -> Result<()> {
        if self.stack.len() < self.stack.capacity() {
            return Ok(());
        }
        store.budget.keep(size_of_val(&self.stack[..]))
    }

    fn pop(&mut self) -> Result<Pair> {
        self.stack.pop().ok_or(Error::NoSuchPair)
    }

    fn top(&mut self) -> Result<&mut Pair> {
        self.stack.last_mut().ok_or(Error::NoSuchPair)
    }
}

impl ClosedBase {
    /// Whether both have the same invariant or, having none, the same sequent.
    fn agrees(&self, other: &ClosedBase, store: &mut Store) -> Result<bool> {
        let (a, b) = match (&self.invariant, &other.invariant) {
            (Some(a), Some(b)) => (a, b),
            (None, None) => (&self.sequent, &other.sequent),
            _ => return Ok(false),
        };
        store.budget.work(a.formulas().count())?;
        Ok(a.formulas().collect::<Sequent>().require_equal(b.formulas()).is_ok())
    }
}

fn at(indices: Vec<Term>) -> Substitution {
    Substitution { indices, ..Substitution::default() }
}
