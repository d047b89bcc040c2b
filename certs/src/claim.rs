//! A statement with all that it depends on: its hash, and its text.

use std::rc::Rc;

use silk_kernel::{Head, Result, Sort, Statement, Store, Symbol, Term};

use crate::format::{ROLES, SORTS, code};
use crate::reach::Reach;
use crate::{Hash, Op, Printer};

type Digest = [u8; 32];

/// A statement, and the symbols and definitions that it reaches. Holding one proves nothing.
pub struct Claim<'a> {
    statement: &'a Statement,
    reach: Rc<Reach<'a>>,
}

/// A claim in the notation of the `.silk` language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimText {
    /// The sequent.
    pub sequent: String,
    /// The parameters that occur in it, in order.
    pub parameters: Vec<String>,
    /// A declaration for each symbol that it reaches, with the equations of those defined.
    pub declarations: Vec<String>,
    /// What each `$1`, `$2`, … in the other texts stands for. Only huge statements have them.
    pub abbreviations: Vec<String>,
}

impl<'a> Claim<'a> {
    /// The claim of a statement. `names` has a different name for each symbol of the store.
    pub fn new(store: &'a Store, names: &'a [String], statement: &'a Statement) -> Result<Self> {
        let formulas = statement.formulas().map(|(_, formula)| formula);
        Ok(Claim { statement, reach: Rc::new(Reach::new(store, names, formulas)?) })
    }

    /// The claim in print, with these names for its parameters where they can't mislead.
    pub fn text(&self, parameters: &[String]) -> ClaimText {
        let mut printer = Printer::over(Rc::clone(&self.reach)).with_parameters(parameters);
        let abbreviations = printer.abbreviate(self.statement);
        ClaimText {
            sequent: printer.sequent(self.statement),
            parameters: printer.parameters().to_vec(),
            declarations: printer.declarations(),
            abbreviations,
        }
    }

    /// The statement hash, as `spec/format.md` defines it.
    pub fn hash(&self) -> Hash {
        let digests = self.digests();
        let digest = |&term: &Term| self.reach.entry(&digests, term);

        let mut bytes = b"silk statement 1".to_vec();
        for side in [&self.statement.left, &self.statement.right] {
            put_sorted(&mut bytes, side.iter().map(|formula| [digest(formula)]).collect());
        }
        let mut symbols: Vec<Symbol> = self.reach.symbols.iter().copied().collect();
        symbols.sort_by_key(|&symbol| self.reach.name(symbol));
        put_count(&mut bytes, symbols.len());
        for symbol in symbols {
            let declaration = &self.reach.store.symbols()[symbol.0 as usize];
            self.put_name(&mut bytes, symbol);
            bytes.push(code(&ROLES, declaration.role) as u8);
            put_count(&mut bytes, declaration.arguments.len());
            bytes.extend(declaration.arguments.iter().map(|&sort| sort_byte(sort)));
            bytes.push(sort_byte(declaration.sort));
            let equations = declaration.equations.iter();
            put_sorted(
                &mut bytes,
                equations.map(|e| [digest(&e.left), digest(&e.right)]).collect(),
            );
        }
        Hash(blake3::hash(&bytes).into())
    }

    /// The Merkle hash of each reached term.
    fn digests(&self) -> Vec<Digest> {
        let mut digests: Vec<Digest> = Vec::with_capacity(self.reach.terms.len());
        let mut bytes = Vec::new();
        for &term in &self.reach.terms {
            let (head, children) = self.reach.view(term);
            bytes.clear();
            bytes.push(Op::of_head(head) as u8);
            match head {
                Head::Plus(count) => bytes.extend(count.to_le_bytes()),
                Head::Parameter(number) => put_count(&mut bytes, self.reach.rank(number)),
                Head::Bound(sort, index) | Head::Slot(sort, index) => {
                    bytes.push(sort_byte(sort));
                    put_count(&mut bytes, index as usize);
                }
                Head::Apply(symbol) => self.put_name(&mut bytes, symbol),
                Head::Forall(sort) | Head::Exists(sort) => bytes.push(sort_byte(sort)),
                _ => {}
            }
            for &child in children {
                bytes.extend_from_slice(&self.reach.entry(&digests, child));
            }
            digests.push(blake3::hash(&bytes).into());
        }
        digests
    }

    fn put_name(&self, bytes: &mut Vec<u8>, symbol: Symbol) {
        let name = self.reach.name(symbol);
        put_count(bytes, name.len());
        bytes.extend_from_slice(name.as_bytes());
    }
}

impl Op {
    /// The record that makes a term with this head.
    pub(crate) fn of_head(head: Head) -> Op {
        match head {
            Head::Zero => Op::Zero,
            Head::Plus(_) => Op::Plus,
            Head::Parameter(_) => Op::Parameter,
            Head::Bound(..) => Op::Bound,
            Head::Slot(..) => Op::Slot,
            Head::Apply(_) => Op::Apply,
            Head::True => Op::True,
            Head::False => Op::False,
            Head::Not => Op::Not,
            Head::And => Op::And,
            Head::Or => Op::Or,
            Head::Implies => Op::Implies,
            Head::Forall(_) => Op::Forall,
            Head::Exists(_) => Op::Exists,
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        }
    }
}

fn sort_byte(sort: Sort) -> u8 {
    code(&SORTS, sort) as u8
}

fn put_count(bytes: &mut Vec<u8>, count: usize) {
    bytes.extend((count as u64).to_le_bytes());
}

fn put_sorted<const N: usize>(bytes: &mut Vec<u8>, mut items: Vec<[Digest; N]>) {
    items.sort_unstable();
    put_count(bytes, items.len());
    bytes.extend_from_slice(items.as_flattened().as_flattened());
}
