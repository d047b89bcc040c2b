//! Which terms get a name of their own, so that the text of a DAG is no larger than the DAG.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Symbol, Term};

use crate::error::Result;
use crate::terms::Terms;
use crate::try_deeper;

/// About how many characters a connective, a variable or the name of an abbreviation takes.
const WIDTH_OF_A_SIGN: u64 = 3;

/// Something that a term depends on, and that an abbreviation takes as an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Parameter(u32),
    Variable(Symbol),
    Slot(Sort, u32),
    /// A loose de Bruijn index.
    Bound(Sort, u32),
}

#[derive(Clone)]
pub(super) struct Sharing {
    /// Ascending.
    pub(super) atoms: Rc<[Atom]>,
    /// About how many characters it has, with names for those of its parts that have one.
    pub(super) width: u64,
    pub(super) is_named: bool,
    pub(super) has_parameter: bool,
    /// Its nodes and its successors as a tree. Both saturate.
    pub(super) nodes: u64,
    pub(super) successors: u64,
}

/// Whether the reader of an abbreviation needs to be told its parameters and free variables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FreeNames {
    AreArguments,
    AreUnderstood,
}

pub(super) struct Shapes {
    /// A wider term is named.
    widest: u64,
    free_names: FreeNames,
    known: HashMap<Term, Sharing>,
}

impl Atom {
    /// The atom at the root of a term.
    pub(super) fn at(terms: &Terms, term: Term) -> Option<Atom> {
        match terms.head(term) {
            Head::Parameter(number) => Some(Atom::Parameter(number)),
            Head::Slot(sort, number) => Some(Atom::Slot(sort, number)),
            Head::Bound(sort, index) => Some(Atom::Bound(sort, index)),
            _ => terms.as_variable(term).map(Atom::Variable),
        }
    }
}

impl Sharing {
    fn width_of_name(&self) -> u64 {
        WIDTH_OF_A_SIGN * (1 + self.atoms.len() as u64)
    }
}

impl Shapes {
    pub(super) fn new(widest: u64, free_names: FreeNames) -> Self {
        Shapes { widest, free_names, known: HashMap::new() }
    }

    pub(super) fn of(&mut self, terms: &mut Terms, term: Term) -> Result<Sharing> {
        if let Some(shape) = self.known.get(&term) {
            return Ok(shape.clone());
        }
        let shape = try_deeper(|| self.measure(terms, term))?;
        self.known.insert(term, shape.clone());
        Ok(shape)
    }

    /// How many nodes the terms have, as trees.
    pub(super) fn nodes(
        &mut self,
        terms: &mut Terms,
        roots: impl IntoIterator<Item = Term>,
    ) -> Result<u64> {
        roots
            .into_iter()
            .try_fold(0u64, |sum, root| Ok(sum.saturating_add(self.of(terms, root)?.nodes)))
    }

    fn measure(&mut self, terms: &mut Terms, term: Term) -> Result<Sharing> {
        let (head, children) = (terms.head(term), terms.children(term).to_vec());
        let is_argument = |atom: &Atom| {
            self.free_names == FreeNames::AreArguments
                || matches!(atom, Atom::Slot(..) | Atom::Bound(..))
        };
        let mut atoms: Vec<Atom> = Atom::at(terms, term).into_iter().filter(is_argument).collect();
        let (mut width, mut successors) = match head {
            Head::Apply(symbol) => ((terms.name(symbol).len() + 2 * children.len()) as u64, 0),
            Head::Plus(count) => (u64::from(count.ilog10()) + WIDTH_OF_A_SIGN, count),
            Head::Zero | Head::Parameter(_) | Head::Bound(..) | Head::Slot(..) | Head::Not => {
                (1, 0)
            }
            _ => (WIDTH_OF_A_SIGN, 0),
        };
        let (mut nodes, mut has_parameter) = (1u64, matches!(head, Head::Parameter(_)));
        for &child in &children {
            let part = self.of(terms, child)?;
            terms.spend(4 * (1 + part.atoms.len()))?;
            width += if part.is_named { part.width_of_name() } else { part.width };
            nodes = nodes.saturating_add(part.nodes);
            has_parameter |= part.has_parameter;
            successors = successors.saturating_add(part.successors);
            atoms.extend(part.atoms.iter().filter_map(|&atom| match (atom, head) {
                (Atom::Bound(sort, index), Head::Forall(bound) | Head::Exists(bound))
                    if sort == bound =>
                {
                    index.checked_sub(1).map(|index| Atom::Bound(sort, index))
                }
                _ => Some(atom),
            }));
        }
        atoms.sort();
        atoms.dedup();
        let mut shape = Sharing {
            atoms: atoms.into(),
            width,
            is_named: false,
            has_parameter,
            nodes,
            successors,
        };
        shape.is_named = !children.is_empty() && width > self.widest.max(2 * shape.width_of_name());
        Ok(shape)
    }
}
