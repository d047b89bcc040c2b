//! Terms as plain trees, with textbook substitution. Only the names of the heads come from the
//! kernel: there is no store here, no packed field and no memo to share a fault with it.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::rc::Rc;

use silk_kernel::{Head, Side, Sort, Symbol};
use smallvec::SmallVec;

use crate::dice::ODD;

/// How many quantifiers of `Nat` and of `Ind` stand around a place.
pub(crate) type Depth = [u32; 2];
pub(crate) type Sequent = Vec<(Side, Expr)>;
pub(crate) type Exprs = SmallVec<[Expr; 3]>;
pub(crate) type ExprMap<T> = HashMap<Expr, T, BuildHasherDefault<Fingerprint>>;

/// Past these, the harness has no opinion. They keep it quick, and its recursion shallow.
const LARGEST_TREE: u32 = 3000;
pub(crate) const DEEPEST_TREE: u32 = 300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expr(Rc<Node>);

#[derive(Debug, Eq)]
struct Node {
    head: Head,
    children: Exprs,
    /// Equal trees have the same one. It only saves time, as do the fields below.
    fingerprint: u64,
    size: u32,
    height: u32,
    /// How many quantifiers it takes to bind every index.
    loose: Depth,
    has_parameter: bool,
    has_slot: bool,
    overflows: bool,
}

/// Takes a fingerprint for a hash as it is.
#[derive(Default)]
pub(crate) struct Fingerprint(u64);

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

impl Hasher for Fingerprint {
    fn write(&mut self, _: &[u8]) {
        unreachable!("only terms are hashed so");
    }

    fn write_u64(&mut self, fingerprint: u64) {
        self.0 = fingerprint;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.fingerprint == other.fingerprint
            && self.head == other.head
            && self.children[..] == other.children[..]
    }
}

impl Expr {
    /// Sums are merged, unless that takes more than 64 bits.
    pub(crate) fn new(head: Head, children: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::over(head, children.into_iter().collect())
    }

    pub(crate) fn over(head: Head, children: Exprs) -> Expr {
        let (mut loose, mut overflows) = ([0, 0], false);
        let detail = match (head, &children[..]) {
            (Head::Plus(0), [child]) => return child.clone(),
            (Head::Plus(count), [child]) => {
                let (base, more) = child.split_plus();
                match count.checked_add(more) {
                    Some(sum) if more > 0 => return base.plus(sum),
                    sum => overflows = sum.is_none(),
                }
                count
            }
            (Head::Bound(sort @ (Sort::Nat | Sort::Ind), index), _) => {
                (loose[sort as usize], overflows) = (index.saturating_add(1), index == u32::MAX);
                u64::from(index) << 24 | 1 << sort as u8
            }
            (Head::Apply(Symbol(it)), _) => u64::from(it) << 8,
            (Head::Parameter(it) | Head::Slot(_, it), _) => u64::from(it) << 16 | 4,
            (Head::And | Head::True | Head::Forall(_), _) => 5,
            (Head::Or | Head::False | Head::Exists(_), _) => 6,
            _ => 7,
        };
        let (mut fingerprint, mut size, mut height) = ((detail ^ ODD).wrapping_mul(ODD), 1u32, 1);
        let mut has_parameter = matches!(head, Head::Parameter(_));
        let mut has_slot = matches!(head, Head::Slot(..));
        for Expr(child) in &children {
            fingerprint = (fingerprint.rotate_left(29) ^ child.fingerprint).wrapping_mul(ODD);
            (size, height) = (size.saturating_add(child.size), height.max(child.height + 1));
            loose = [loose[0].max(child.loose[0]), loose[1].max(child.loose[1])];
            has_parameter |= child.has_parameter;
            has_slot |= child.has_slot;
            overflows |= child.overflows;
        }
        let bound = deeper([0, 0], head);
        let loose = [loose[0].saturating_sub(bound[0]), loose[1].saturating_sub(bound[1])];
        let fingerprint = fingerprint ^ fingerprint >> 32;
        Expr(Rc::new(Node {
            head,
            children,
            fingerprint,
            size,
            height,
            loose,
            has_parameter,
            has_slot,
            overflows,
        }))
    }

    pub(crate) fn leaf(head: Head) -> Expr {
        Expr::over(head, Exprs::new())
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
        Expr::new(head, [self.clone()])
    }

    pub(crate) fn join(&self, head: Head, other: &Expr) -> Expr {
        Expr::new(head, [self.clone(), other.clone()])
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

    pub(crate) fn height(&self) -> u32 {
        self.0.height
    }

    pub(crate) fn has_parameter(&self) -> bool {
        self.0.has_parameter
    }

    /// Whether it holds a sum or an index that is too large for the kernel's words.
    pub(crate) fn overflows(&self) -> bool {
        self.0.overflows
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
        let mut stack: SmallVec<[&Expr; 16]> = SmallVec::from_elem(self, 1);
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
        self.0.loose != [0, 0]
    }

    /// Whether an index of this sort points past so many quantifiers around the term.
    pub(crate) fn reaches_past(&self, sort: Sort, depth: Depth) -> bool {
        self.0.loose[sort as usize] > depth[sort as usize]
    }

    /// Whether it can stand in a sequent.
    pub(crate) fn is_closed(&self) -> bool {
        !self.has_loose_index() && !self.0.has_slot
    }

    /// Replaces the outermost subterms for which `image` has an answer.
    pub(crate) fn replace(&self, image: &mut impl FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        self.replace_at([0, 0], image)
    }

    fn replace_at(&self, at: Depth, image: &mut impl FnMut(&Expr, Depth) -> Option<Expr>) -> Expr {
        if let Some(new) = image(self, at) {
            return new;
        }
        let at = deeper(at, self.head());
        match self.children() {
            [] => self.clone(),
            children => {
                let mut new = Exprs::new();
                children.iter().for_each(|child| new.push(child.replace_at(at, image)));
                self.with_children(new)
            }
        }
    }

    pub(crate) fn with_children(&self, children: Exprs) -> Expr {
        if children[..] == *self.children() {
            self.clone()
        } else {
            Expr::over(self.head(), children)
        }
    }

    /// The same term under so many more quantifiers.
    pub(crate) fn shift(&self, by: Depth) -> Expr {
        self.replace(&mut |part, depth| match part.head() {
            _ if by == [0, 0] || !part.has_loose_index() => Some(part.clone()),
            Head::Bound(sort, index) if index >= depth[sort as usize] => {
                Some(Expr::leaf(Head::Bound(sort, index.saturating_add(by[sort as usize]))))
            }
            _ => None,
        })
    }

    /// A(t), for the body A of a quantifier over this sort and a closed t.
    pub(crate) fn instantiate(&self, sort: Sort, term: &Expr) -> Expr {
        self.replace(&mut |part, depth| match part.head() {
            _ if sort == Sort::Prop || !part.reaches_past(sort, depth) => Some(part.clone()),
            head => (head == Head::Bound(sort, depth[sort as usize])).then(|| term.clone()),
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
            _ if !part.0.has_slot => Some(part.clone()),
            Head::Slot(_, number) => values.get(number as usize).map(|value| value.shift(depth)),
            _ => None,
        })
    }

    pub(crate) fn substitute(&self, by: &Images) -> Expr {
        let keeps_variables = by.terms.is_empty() && by.schematic.is_empty();
        self.replace(&mut |part, _| match part.head() {
            _ if keeps_variables && !part.has_parameter() => Some(part.clone()),
            Head::Parameter(number) => by.indices.get(number as usize).cloned(),
            Head::Apply(symbol) => match by.schematic.iter().find(|pair| pair.0 == symbol) {
                Some(&(_, other)) => {
                    let arguments = part.children().iter().map(|child| child.substitute(by));
                    Some(Expr::new(Head::Apply(other), arguments))
                }
                None => by.terms.iter().find(|pair| pair.0 == symbol).map(|pair| pair.1.clone()),
            },
            _ => None,
        })
    }

    /// The same term over other symbols.
    pub(crate) fn rename(
        &self,
        image: &dyn Fn(Symbol) -> Symbol,
        known: &mut ExprMap<Expr>,
    ) -> Expr {
        if let Some(renamed) = known.get(self) {
            return renamed.clone();
        }
        let head = match self.head() {
            Head::Apply(symbol) => Head::Apply(image(symbol)),
            head => head,
        };
        let renamed =
            Expr::new(head, self.children().iter().map(|child| child.rename(image, known)));
        known.insert(self.clone(), renamed.clone());
        renamed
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
    if let Head::Forall(sort) | Head::Exists(sort) = head
        && let Some(count) = depth.get_mut(sort as usize)
    {
        *count += 1;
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
