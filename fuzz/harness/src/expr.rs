//! Terms as plain trees, with textbook substitution. Only the names of the heads come from the
//! kernel: there is no store, no summary and no memo here to share a fault with it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use silk_kernel::{Head, Side, Sort, Symbol};

use crate::dice::mix;

/// How many quantifiers of `Nat` and of `Ind` stand around a place.
pub(crate) type Depth = [u32; 2];
pub(crate) type Sequent = Vec<(Side, Expr)>;

/// Past these, the harness has no opinion. They keep its recursion shallow and its sums exact.
const LARGEST_TREE: u32 = 3000;
const DEEPEST_TREE: u32 = 60;
const LARGEST_NUMBER: u64 = 1 << 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr(Rc<Node>);

#[derive(Debug, PartialEq, Eq)]
struct Node {
    /// Equal trees have the same one. It only saves time.
    fingerprint: u64,
    size: u32,
    height: u32,
    head: Head,
    children: Vec<Expr>,
}

/// What a link puts for parameters, free variables and schematic variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Images {
    pub(crate) indices: Vec<Expr>,
    pub(crate) terms: Vec<(Symbol, Expr)>,
    pub(crate) schematic: Vec<(Symbol, Symbol)>,
}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.fingerprint);
    }
}

impl Expr {
    pub(crate) fn new(head: Head, children: Vec<Expr>) -> Expr {
        if let (Head::Plus(count), [child]) = (head, &children[..]) {
            if count == 0 {
                return child.clone();
            } else if let (base, more @ 1..) = child.split_plus() {
                return base.plus(count.saturating_add(more));
            }
        }
        let own = match head {
            Head::Plus(count) if count > LARGEST_NUMBER => u32::MAX,
            Head::Bound(_, index) if u64::from(index) > LARGEST_NUMBER => u32::MAX,
            _ => 1,
        };
        let size = children.iter().fold(own, |size, child| size.saturating_add(child.0.size));
        let height = 1 + children.iter().map(|child| child.0.height).max().unwrap_or(0);
        let detail = match head {
            Head::Plus(count) => count,
            Head::Apply(Symbol(it)) | Head::Parameter(it) | Head::Bound(_, it) => it.into(),
            _ => u64::MAX,
        };
        let fingerprint = children.iter().fold(detail, |so_far, it| mix(so_far, it.0.fingerprint));
        Expr(Rc::new(Node { fingerprint, size, height, head, children }))
    }

    pub(crate) fn leaf(head: Head) -> Expr {
        Expr::new(head, Vec::new())
    }

    pub(crate) fn numeral(value: u64) -> Expr {
        Expr::leaf(Head::Zero).plus(value)
    }

    pub(crate) fn parameter(number: u32) -> Expr {
        Expr::leaf(Head::Parameter(number))
    }

    pub(crate) fn plus(&self, count: u64) -> Expr {
        self.under(Head::Plus(count))
    }

    pub(crate) fn under(&self, head: Head) -> Expr {
        Expr::new(head, vec![self.clone()])
    }

    pub(crate) fn join(&self, head: Head, other: &Expr) -> Expr {
        Expr::new(head, vec![self.clone(), other.clone()])
    }

    pub(crate) fn head(&self) -> Head {
        self.0.head
    }

    pub(crate) fn children(&self) -> &[Expr] {
        &self.0.children
    }

    pub(crate) fn size(&self) -> u32 {
        self.0.size
    }

    pub(crate) fn is_huge(&self) -> bool {
        self.0.size > LARGEST_TREE || self.0.height > DEEPEST_TREE
    }

    pub(crate) fn split_plus(&self) -> (&Expr, u64) {
        match (self.head(), self.children()) {
            (Head::Plus(count), [base]) => (base, count),
            _ => (self, 0),
        }
    }

    pub(crate) fn as_numeral(&self) -> Option<u64> {
        let (base, count) = self.split_plus();
        (base.head() == Head::Zero).then_some(count)
    }

    /// Every occurrence of a subterm, parents first and from left to right.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let part = stack.pop()?;
            stack.extend(part.children().iter().rev());
            Some(part)
        })
    }

    pub(crate) fn mentions(&self, head: Head) -> bool {
        self.head() == head || self.children().iter().any(|child| child.mentions(head))
    }

    pub(crate) fn has_loose_index(&self) -> bool {
        self.reaches_past([0, 0])
    }

    /// Whether it can stand in a sequent.
    pub(crate) fn is_closed(&self) -> bool {
        !self.has_loose_index() && !self.parts().any(|part| matches!(part.head(), Head::Slot(..)))
    }

    fn reaches_past(&self, depth: Depth) -> bool {
        match self.head() {
            Head::Bound(sort, index) => index >= depth[sort as usize],
            head => self.children().iter().any(|child| child.reaches_past(deeper(depth, head))),
        }
    }

    /// Replaces the outermost subterms for which `image` has an answer.
    pub(crate) fn replace(&self, image: &mut dyn FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        self.replace_at([0, 0], image)
    }

    fn replace_at(&self, at: Depth, image: &mut dyn FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        if let Some(new) = image(self, at) {
            return new;
        } else if self.children().is_empty() {
            return self.clone();
        }
        let at = deeper(at, self.head());
        self.with_children(self.children().iter().map(|c| c.replace_at(at, image)).collect())
    }

    pub(crate) fn with_children(&self, children: Vec<Expr>) -> Expr {
        if children == self.children() { self.clone() } else { Expr::new(self.head(), children) }
    }

    /// The same term under so many more quantifiers.
    pub(crate) fn shift(&self, by: Depth) -> Expr {
        self.replace(&mut |part, depth| match part.head() {
            Head::Bound(sort, index) if index >= depth[sort as usize] => {
                Some(Expr::leaf(Head::Bound(sort, index.saturating_add(by[sort as usize]))))
            }
            _ => None,
        })
    }

    /// A(t), for the body A of a quantifier over this sort and a closed t.
    pub(crate) fn instantiate(&self, sort: Sort, term: &Expr) -> Expr {
        self.replace(&mut |part, depth| {
            (part.head() == Head::Bound(sort, depth[sort as usize])).then(|| term.clone())
        })
    }

    /// The body of a quantifier that binds the occurrences of `term` which `is_chosen` picks.
    pub(crate) fn bind(
        &self,
        term: &Expr,
        sort: Sort,
        is_chosen: &mut dyn FnMut() -> bool,
    ) -> Expr {
        let (base, count) = term.split_plus();
        self.replace(&mut |part, depth| {
            let (part_base, part_count) = part.split_plus();
            let bound = || Expr::leaf(Head::Bound(sort, depth[sort as usize]));
            let holds = part_base == base && part_count >= count;
            (holds && is_chosen()).then(|| bound().plus(part_count - count))
        })
    }

    /// The right side of an equation, with values for its variables.
    pub(crate) fn fill(&self, values: &[Expr]) -> Expr {
        self.replace(&mut |part, depth| match part.head() {
            Head::Slot(_, number) => values.get(number as usize).map(|value| value.shift(depth)),
            _ => None,
        })
    }

    pub(crate) fn substitute(&self, by: &Images) -> Expr {
        self.replace(&mut |part, _| match part.head() {
            Head::Parameter(number) => by.indices.get(number as usize).cloned(),
            Head::Apply(symbol) => match by.schematic.iter().find(|pair| pair.0 == symbol) {
                Some(&(_, other)) => {
                    let arguments = part.children().iter().map(|child| child.substitute(by));
                    Some(Expr::new(Head::Apply(other), arguments.collect()))
                }
                None => by.terms.iter().find(|pair| pair.0 == symbol).map(|pair| pair.1.clone()),
            },
            _ => None,
        })
    }

    /// The same term over other symbols.
    pub(crate) fn rename(&self, image: &dyn Fn(Symbol) -> Symbol) -> Expr {
        let head = match self.head() {
            Head::Apply(symbol) => Head::Apply(image(symbol)),
            head => head,
        };
        Expr::new(head, self.children().iter().map(|child| child.rename(image)).collect())
    }

    /// The instance at n = index.
    pub(crate) fn at(&self, index: &Expr) -> Expr {
        self.substitute(&Images::at(index))
    }
}

impl Images {
    pub(crate) fn at(index: &Expr) -> Images {
        Images { indices: vec![index.clone()], ..Images::default() }
    }

    pub(crate) fn apply(&self, sequent: &Sequent) -> Sequent {
        map_sequent(sequent, |formula| formula.substitute(self))
    }
}

pub(crate) fn deeper(mut depth: Depth, head: Head) -> Depth {
    if let Head::Forall(sort) | Head::Exists(sort) = head {
        depth[sort as usize] += 1;
    }
    depth
}

pub(crate) fn map_sequent(sequent: &Sequent, mut change: impl FnMut(&Expr) -> Expr) -> Sequent {
    sequent.iter().map(|(side, formula)| (*side, change(formula))).collect()
}

/// Takes one occurrence of each wanted formula away. Returns whether all were there.
pub(crate) fn take(sequent: &mut Sequent, wanted: &[(Side, Expr)]) -> bool {
    wanted.iter().all(|entry| {
        let place = sequent.iter().position(|other| other == entry);
        place.map(|place| sequent.remove(place)).is_some()
    })
}

pub(crate) fn same_multiset(first: &Sequent, second: &Sequent) -> bool {
    first.len() == second.len() && take(&mut first.clone(), second)
}
