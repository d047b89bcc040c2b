//! The search's own terms and formulas: the kernel's, with unknowns and Skolem functions.
//!
//! A bank is dropped with its search, so its terms cost the proof nothing. Once the budget is
//! spent, every operation here returns at once, and its result means nothing.

mod export;
mod import;
mod index;
mod normal;
mod order;
mod rebuild;
mod template;
mod unify;

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use silk_kernel::{Head, Sort, Symbol};

use super::budget::Budget;
pub(crate) use export::{Exporter, Witness};
pub(crate) use index::Index;
pub(crate) use unify::{Matcher, Unifier};

const BYTES_PER_NODE: usize = 112;
const BYTES_PER_FUNCTION: usize = 160;
/// What a term weighs if the problem mentions it, however large it is.
const WEIGHT_OF_FAMILIAR: u32 = 2;
const LARGEST_FAMILIAR_COUNT: u64 = 128;

/// A term or formula. Within one bank, equal terms have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BankHead {
    Ind,
    Nat,
    /// A `Nat` that a link may take for a parameter.
    Index,
    /// The z of z(t).
    Sequence,
    Prop,
}

impl From<Sort> for BankHead {
    fn from(sort: Sort) -> Self {
        match sort {
            Sort::Nat => BankHead::Nat,
            Sort::Ind => BankHead::Ind,
            Sort::Prop => BankHead::Prop,
        }
    }
}

impl BankHead {
    /// The same, but that an index counts as any number.
    pub(crate) fn widened(self) -> BankHead {
        if self == BankHead::Index { BankHead::Nat } else { self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    /// An unknown. The free variables of the goal are constants here.
    Variable(u32, BankHead),
    Plus(u64),
    Function(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Kernel(Head),
    /// The z of a schematic variable z(t).
    Sequence(Symbol),
    /// z(t), from z and t.
    Member,
    /// The eigenvariable of a quantified formula, which is this template filled with the arguments.
    Witness(Id),
    /// This template filled with the arguments, as an atom.
    Name(Id),
    /// A constant of which nothing is known.
    Arbitrary(BankHead, u32),
}

pub(crate) struct Function {
    pub(crate) meaning: Meaning,
    kind: BankHead,
    /// Its place in the ordering of terms.
    rank: (order::PrecedenceClass, u32),
    /// The order in which its arguments are compared, if not from left to right.
    order: Vec<u32>,
    /// Whether it takes indices to an index.
    is_total: bool,
    pub(crate) is_defined: bool,
    /// Left and right sides. Their unknowns are numbered from 0.
    pub(crate) equations: Vec<(Id, Id)>,
}

pub(crate) struct BankNode {
    pub(crate) root: Root,
    start: u32,
    arity: u32,
    /// How many symbols it has as a tree, up to `u32::MAX`.
    pub(crate) size: u32,
    /// The same, but that what the problem mentions is light, and numerals count.
    pub(crate) weight: u32,
    /// A bit for each function in it. Functions may share a bit.
    pub(crate) mask: u64,
    normal_form: Option<Id>,
    pub(crate) kind: BankHead,
    pub(crate) is_ground: bool,
    /// Whether a defined function, as against a predicate, occurs in it.
    pub(crate) has_defined: bool,
    pub(crate) has_bound: bool,
}

pub(crate) struct Bank {
    nodes: Vec<BankNode>,
    arguments: Vec<Id>,
    table: HashTable<(u32, Id)>,
    hasher: DefaultHashBuilder,
    /// The arguments of the terms that are being built.
    stack: Vec<Id>,
    functions: Vec<Function>,
    by_meaning: HashMap<Meaning, u32>,
    /// What is left for the comparison at hand.
    fuel: u64,
    /// Whether the terms that are made now are part of the problem.
    pub(crate) is_reading: bool,
    /// The largest k of a `t + k` in the problem. Up to there, successors weigh little.
    familiar_count: u64,
    pub(super) budget: Budget,
}

impl std::ops::Index<Id> for Bank {
    type Output = BankNode;

    #[inline]
    fn index(&self, term: Id) -> &BankNode {
        &self.nodes[term.index()]
    }
}

impl Bank {
    pub(super) fn new(budget: Budget) -> Self {
        let (nodes, arguments, table, hasher, stack, functions, by_meaning) = Default::default();
        let (fuel, is_reading, familiar_count) = (0, true, 1);
        Bank {
            nodes,
            arguments,
            table,
            hasher,
            stack,
            functions,
            by_meaning,
            fuel,
            is_reading,
            familiar_count,
            budget,
        }
    }

    #[inline]
    pub(crate) fn arguments(&self, term: Id) -> &[Id] {
        let BankNode { start, arity, .. } = self[term];
        &self.arguments[start as usize..(start + arity) as usize]
    }

    #[inline]
    pub(crate) fn arity(&self, term: Id) -> usize {
        self[term].arity as usize
    }

    #[inline]
    pub(crate) fn argument(&self, term: Id, place: usize) -> Id {
        self.arguments[self[term].start as usize + place]
    }

    #[inline]
    pub(crate) fn function(&self, term: Id) -> Option<&Function> {
        let Root::Function(number) = self[term].root else { return None };
        Some(&self.functions[number as usize])
    }

    /// The root, if the kernel knows it and it is no successor.
    pub(crate) fn head(&self, term: Id) -> Option<Head> {
        let Meaning::Kernel(head) = self.function(term)?.meaning else { return None };
        Some(head)
    }

    #[inline]
    pub(crate) fn as_variable(&self, term: Id) -> Option<u32> {
        let Root::Variable(number, _) = self[term].root else { return None };
        Some(number)
    }

    /// The t and the k of `t + k`. For any other term, itself and 0.
    pub(crate) fn split_plus(&self, term: Id) -> (Id, u64) {
        let Root::Plus(count) = self[term].root else { return (term, 0) };
        (self.argument(term, 0), count)
    }

    pub(crate) fn variable(&mut self, number: u32, kind: BankHead) -> Id {
        self.make(Root::Variable(number, kind), &[])
    }

    pub(crate) fn plus(&mut self, term: Id, count: u64) -> Id {
        if count == 0 { term } else { self.make(Root::Plus(count), &[term]) }
    }

    pub(crate) fn numeral(&mut self, value: u64) -> Id {
        let zero = self.apply(Meaning::Kernel(Head::Zero), BankHead::Nat, &[]);
        self.plus(zero, value)
    }

    pub(crate) fn parameter(&mut self, number: u32) -> Id {
        self.apply(Meaning::Kernel(Head::Parameter(number)), BankHead::Nat, &[])
    }

    /// The root for a symbol of the kernel's store, if it has been met.
    pub(crate) fn root_of(&self, symbol: Symbol) -> Option<Root> {
        self.by_meaning.get(&Meaning::Kernel(Head::Apply(symbol))).copied().map(Root::Function)
    }

    pub(crate) fn arbitrary(&mut self, kind: BankHead, number: u32) -> Id {
        self.apply(Meaning::Arbitrary(kind, number), kind, &[])
    }

    /// The constant that marks where an equal is put in.
    pub(crate) fn gap(&mut self, kind: BankHead) -> Id {
        self.arbitrary(kind.widened(), u32::MAX)
    }

    /// The root of an identity between terms of this kind.
    pub(crate) fn root_of_identity(&mut self, kind: BankHead) -> Root {
        let sort = if kind == BankHead::Ind { Sort::Ind } else { Sort::Nat };
        Root::Function(self.register(Meaning::Kernel(Head::Equals(sort)), BankHead::Prop, 2))
    }

    pub(crate) fn identity(&mut self, sides: [Id; 2]) -> Id {
        let root = self.root_of_identity(self[sides[0]].kind);
        self.make(root, &sides)
    }

    pub(crate) fn is_identity(&self, atom: Id) -> bool {
        matches!(self.head(atom), Some(Head::Equals(_)))
    }

    /// The value of an unknown that nothing has bound.
    pub(crate) fn anything(&mut self, kind: BankHead) -> Id {
        if kind.widened() == BankHead::Nat { self.numeral(0) } else { self.arbitrary(kind, 0) }
    }

    /// A term whose root is no symbol of the kernel's store.
    pub(crate) fn apply(&mut self, meaning: Meaning, kind: BankHead, arguments: &[Id]) -> Id {
        let number = self.register(meaning, kind, arguments.len());
        self.make(Root::Function(number), arguments)
    }

    fn register(&mut self, meaning: Meaning, kind: BankHead, arity: usize) -> u32 {
        *self.by_meaning.entry(meaning).or_insert_with(|| {
            let number = self.functions.len() as u32;
            self.budget.keep(BYTES_PER_FUNCTION);
            self.functions.push(Function {
                meaning,
                kind,
                rank: (order::PrecedenceClass::of(meaning, kind, arity), number),
                order: Vec::new(),
                is_total: matches!(meaning, Meaning::Kernel(Head::Zero | Head::Parameter(_))),
                is_defined: false,
                equations: Vec::new(),
            });
            number
        })
    }

    pub(crate) fn make(&mut self, root: Root, arguments: &[Id]) -> Id {
        let start = self.stack.len();
        self.stack.extend_from_slice(arguments);
        self.finish(root, start)
    }

    pub(crate) fn with_argument(&mut self, term: Id, place: usize, argument: Id) -> Id {
        let mut places = 0..;
        self.rebuild(term, |_, old| if places.next() == Some(place) { argument } else { old })
    }

    /// The terms that a path leads through, each with the place of the next.
    pub(crate) fn along(&self, mut term: Id, path: &[u32]) -> Vec<(Id, usize)> {
        let step = |&place: &u32| {
            let next = self.argument(term, place as usize);
            (std::mem::replace(&mut term, next), place as usize)
        };
        path.iter().map(step).collect()
    }

    /// The term with another subterm at the end of the path.
    pub(crate) fn put_at(&mut self, term: Id, path: &[u32], new: Id) -> Id {
        let parents = self.along(term, path).into_iter().rev();
        parents.fold(new, |new, (parent, place)| self.with_argument(parent, place, new))
    }

    /// Makes the term whose arguments are on the stack, from `start` on.
    fn finish(&mut self, mut root: Root, start: usize) -> Id {
        if let Root::Plus(count) = root
            && let (base, more @ 1..) = self.split_plus(self.stack[start])
            && let Some(sum) = count.checked_add(more)
        {
            (root, self.stack[start]) = (Root::Plus(sum), base);
        }
        if let Root::Plus(count @ ..=LARGEST_FAMILIAR_COUNT) = root
            && self.is_reading
        {
            self.familiar_count = self.familiar_count.max(count);
        }
        self.budget.spend(2);
        let arguments = &self.stack[start..];
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.hasher.hash_one((root, arguments)) as u32;
        let is_it = |&(other_hash, term): &(u32, Id)| {
            other_hash == hash
                && self[term].root == root
                && self.arguments(term).iter().eq(arguments)
        };
        let term = match self.table.find(spread(hash), is_it) {
            Some(&(_, term)) => term,
            None => {
                let term = Id(self.nodes.len() as u32);
                self.nodes.push(self.describe(root, arguments));
                self.arguments.extend_from_slice(arguments);
                self.budget.keep(BYTES_PER_NODE + size_of_val(arguments));
                self.table.insert_unique(spread(hash), (hash, term), |entry| spread(entry.0));
                term
            }
        };
        self.stack.truncate(start);
        term
    }

    fn describe(&self, root: Root, arguments: &[Id]) -> BankNode {
        let mut node = BankNode {
            root,
            start: self.arguments.len() as u32,
            arity: arguments.len() as u32,
            size: 1,
            weight: 1,
            mask: 0,
            normal_form: None,
            kind: BankHead::Nat,
            is_ground: true,
            has_defined: false,
            has_bound: false,
        };
        let mut is_index = true;
        match root {
            Root::Variable(_, kind) => (node.kind, node.is_ground, is_index) = (kind, false, false),
            Root::Plus(count) => {
                let beyond =
                    if self.is_reading { 0 } else { count.saturating_sub(self.familiar_count) };
                let weight = u64::from(1 + (count - beyond).ilog2().min(3)).saturating_add(beyond);
                node.weight = weight.try_into().unwrap_or(u32::MAX);
            }
            Root::Function(number) => {
                let function = &self.functions[number as usize];
                (node.kind, is_index) = (function.kind, function.is_total);
                node.mask = 1 << (number % 64);
                node.has_defined = function.is_defined && function.kind != BankHead::Prop;
                node.has_bound = matches!(function.meaning, Meaning::Kernel(Head::Bound(..)));
            }
        }
        for argument in arguments.iter().map(|&argument| &self[argument]) {
            node.size = node.size.saturating_add(argument.size);
            node.weight = node.weight.saturating_add(argument.weight);
            node.mask |= argument.mask;
            node.is_ground &= argument.is_ground;
            node.has_defined |= argument.has_defined;
            node.has_bound |= argument.has_bound;
            is_index &= argument.kind == BankHead::Index;
        }
        if is_index {
            node.kind = BankHead::Index;
        }
        if self.is_reading && node.is_ground && node.kind != BankHead::Prop {
            node.weight = node.weight.min(WEIGHT_OF_FAMILIAR);
        }
        node
    }

    /// The distinct subterms that are wanted and lie under wanted ones only, parents first.
    pub(crate) fn subterms(
        &mut self,
        roots: &[Id],
        is_wanted: impl Fn(&BankNode) -> bool,
    ) -> Vec<Id> {
        let (mut found, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            self.budget.spend(2);
            if is_wanted(&self[term]) && seen.insert(term) {
                found.push(term);
                pending.extend(self.arguments(term).iter().rev());
            }
        }
        found
    }
}
