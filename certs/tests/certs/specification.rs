//! The statement hash, computed word for word as `spec/format.md` defines it.

use std::collections::{BTreeMap, BTreeSet};

use silk_certs::{Claim, Hash};
use silk_kernel::{Head, Role, Statement, Store, Symbol, Term};

use crate::script::Script;
use crate::vectors::verified_vectors;
use crate::{check, rename};

struct Reference<'a> {
    store: &'a Store,
    names: &'a [String],
    symbols: BTreeMap<&'a str, Symbol>,
    parameters: BTreeSet<u32>,
}

fn u64_of(count: usize) -> [u8; 8] {
    (count as u64).to_le_bytes()
}

fn counted_and_sorted(mut items: Vec<Vec<u8>>) -> Vec<u8> {
    items.sort();
    [&u64_of(items.len())[..], &items.concat()].concat()
}

impl Reference<'_> {
    fn reach(&mut self, term: Term) {
        let (head, children) = self.store.view(term).unwrap();
        children.iter().for_each(|&child| self.reach(child));
        if let Head::Parameter(number) = head {
            self.parameters.insert(number);
        } else if let Head::Apply(symbol) = head
            && self.symbols.insert(&self.names[symbol.0 as usize], symbol).is_none()
        {
            let equations = &self.store.symbols()[symbol.0 as usize].equations;
            equations.iter().flat_map(|e| [e.left, e.right]).for_each(|side| self.reach(side));
        }
    }

    fn name(&self, symbol: Symbol) -> Vec<u8> {
        let name = self.names[symbol.0 as usize].as_bytes();
        [&[name.len() as u8], name].concat()
    }

    fn encoding(&self, term: Term) -> Vec<u8> {
        let (head, children) = self.store.view(term).unwrap();
        let mut bytes = match head {
            Head::Zero => vec![4],
            Head::Plus(count) => [&[5][..], &count.to_le_bytes()].concat(),
            Head::Parameter(i) => [&[6][..], &u64_of(self.parameters.range(..i).count())].concat(),
            Head::Bound(sort, i) => [&[7, sort as u8][..], &u64_of(i as usize)].concat(),
            Head::Slot(sort, i) => [&[8, sort as u8][..], &u64_of(i as usize)].concat(),
            Head::Apply(symbol) => [vec![9], self.name(symbol)].concat(),
            Head::True => vec![10],
            Head::False => vec![11],
            Head::Not => vec![12],
            Head::And => vec![13],
            Head::Or => vec![14],
            Head::Implies => vec![15],
            Head::Forall(sort) => vec![16, sort as u8],
            Head::Exists(sort) => vec![17, sort as u8],
            Head::Equals(sort) => vec![53, sort as u8],
            _ => panic!("the specification has no {head:?}"),
        };
        for &child in children {
            match self.encoding(child) {
                short if short.len() <= 255 => bytes.extend(short),
                long => bytes.extend([0xff].iter().chain(blake3::hash(&long).as_bytes())),
            }
        }
        bytes
    }

    fn digest(&self, term: Term) -> Vec<u8> {
        blake3::hash(&self.encoding(term)).as_bytes().to_vec()
    }
}

fn statement_hash(store: &Store, names: &[String], statement: &Statement) -> Hash {
    let mut this =
        Reference { store, names, symbols: BTreeMap::new(), parameters: BTreeSet::new() };
    statement.formulas().for_each(|(_, formula)| this.reach(formula));
    let mut bytes = b"silk statement 1".to_vec();
    for side in [&statement.left, &statement.right] {
        bytes
            .extend(counted_and_sorted(side.iter().map(|&formula| this.digest(formula)).collect()));
    }
    bytes.extend(u64_of(this.symbols.len()));
    for &symbol in this.symbols.values() {
        let declaration = &store.symbols()[symbol.0 as usize];
        let roles = [Role::Uninterpreted, Role::Variable, Role::Defined];
        bytes.extend(this.name(symbol));
        bytes.push(roles.iter().position(|&role| role == declaration.role).unwrap() as u8);
        bytes.extend(u64_of(declaration.arguments.len()));
        bytes.extend(declaration.arguments.iter().chain([&declaration.sort]).map(|&s| s as u8));
        let equations = declaration.equations.iter();
        let equations = equations.map(|e| [this.digest(e.left), this.digest(e.right)].concat());
        bytes.extend(counted_and_sorted(equations.collect()));
    }
    Hash(blake3::hash(&bytes).into())
}

#[test]
fn the_vectors_have_the_hashes_that_it_defines() {
    for proof in verified_vectors().iter().map(|bytes| check(bytes).unwrap()) {
        let (store, statement) = (proof.theorem.store(), proof.theorem.statement());
        assert_eq!(statement_hash(store, &proof.names, statement), proof.statement_hash);
    }
}

/// A name's length moves the encodings of its parents over the edge of 255 bytes, one by one.
#[test]
fn long_terms_have_the_hashes_that_it_defines() {
    let mut script = Script::new();
    let statement = script.statement("P(f(g(f(a), b))) |- all x. W(x, m, g(a, f(b))) & ~Below(a)");
    rename(&mut script, "b", &"b".repeat(255));
    let symbol = script.symbol("a");
    for length in 200..=255 {
        script.names[symbol.0 as usize] = "a".repeat(length);
        let (store, names) = (script.checker.store(), &script.names);
        let found = Claim::new(store, names, &statement).unwrap().hash();
        assert_eq!(found, statement_hash(store, names, &statement), "{length}");
    }
    script.names[symbol.0 as usize] = "a".repeat(256);
    assert!(Claim::new(script.checker.store(), &script.names, &statement).is_err());
}
