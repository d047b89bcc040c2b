//! What is known while a file is being read.

use hashbrown::HashMap;
use silk_kernel::{Head, Side, Sort, Symbol, Term};

use super::sorts::Sorts;
use super::syntax::{LksFile, Rewrite, SymbolKey};
use crate::proof::Proof;
use crate::read::common::Expr;

pub(super) struct LksReader<'f, 'a> {
    pub(super) file: &'f LksFile<'a>,
    pub(super) proof: &'f mut Proof,
    pub(super) sorts: Sorts<'a>,
    pub(super) iterations: Iterations,
    pub(super) rewrites: HashMap<SymbolKey<'a>, Vec<&'f Rewrite<'a>>>,
    /// Nothing, for a symbol whose rewrite rules are being read.
    pub(super) symbols: HashMap<SymbolKey<'a>, Option<Symbol>>,
    pub(super) scope: LksScope<'a>,
    /// The plain variable for each z(t) that is a number.
    pub(super) numeric_eigenvariables: HashMap<(&'a str, Term), Term>,
}

#[derive(Default)]
pub(super) struct LksScope<'a> {
    /// For each bound name, its sort and how many quantifiers of that sort stand outside its own.
    pub(super) bound: HashMap<&'a str, Vec<(Sort, u32)>>,
    pub(super) depth: [u32; 2],
    /// The variables of the rewrite rule that is being read.
    pub(super) slots: HashMap<&'a str, Term>,
    /// The symbol that the rule defines.
    pub(super) defining: Option<SymbolKey<'a>>,
    pub(super) open_iterations: u32,
}

/// A `BigAnd` or a `BigOr`, up to its upper bound and its further arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Iteration {
    pub(super) connective: Head,
    pub(super) low: u64,
    /// Slot 0 is the index, and the other slots are the further arguments.
    pub(super) body: Term,
}

#[derive(Default)]
pub(super) struct Iterations {
    pub(super) symbols: HashMap<Iteration, Symbol>,
    /// With the first formula of the file that it stands for.
    pub(super) meanings: HashMap<Symbol, (Iteration, Expr)>,
    /// The schemata that take the low end off, with their variables.
    pub(super) lemmas: HashMap<(Symbol, Side), (u32, Vec<Term>)>,
}

impl<'f, 'a> LksReader<'f, 'a> {
    pub(super) fn new(file: &'f LksFile<'a>, sorts: Sorts<'a>, proof: &'f mut Proof) -> Self {
        let mut rewrites: HashMap<_, Vec<_>> = HashMap::new();
        file.rewrites.iter().for_each(|rule| rewrites.entry(rule.key).or_default().push(rule));
        proof.terms.parameter_names = vec![sorts.parameter.to_owned()];
        let (iterations, symbols, scope, numeric_eigenvariables) = Default::default();
        LksReader {
            file,
            proof,
            sorts,
            iterations,
            rewrites,
            symbols,
            scope,
            numeric_eigenvariables,
        }
    }
}
