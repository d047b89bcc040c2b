//! The statement hash, from `spec/format.md`.

use std::collections::{BTreeMap, BTreeSet};

use silk_kernel::{Head, Side};

use crate::expr::{Expr, Sequent};
use crate::theory::Theory;
use crate::write::op_of;

struct Encoder<'a> {
    names: &'a [&'a str],
    parameters: BTreeSet<u32>,
}

pub(crate) fn statement_hash(theory: &Theory, names: &[&str], statement: &Sequent) -> [u8; 32] {
    let (mut symbols, mut parameters) = (BTreeMap::new(), BTreeSet::new());
    let mut roots: Vec<&Expr> = statement.iter().map(|(_, formula)| formula).collect();
    while let Some(root) = roots.pop() {
        for part in root.parts() {
            match (part.head(), theory.declaration_of(part)) {
                (Head::Parameter(number), _) => _ = parameters.insert(number),
                (Head::Apply(symbol), Some(it)) => {
                    let is_new = symbols.insert(names[symbol.0 as usize], it).is_none();
                    roots.extend(it.equations.iter().flatten().filter(|_| is_new));
                }
                _ => {}
            }
        }
    }
    let encoder = Encoder { names, parameters };
    let mut bytes = b"silk statement 1".to_vec();
    for side in [Side::Left, Side::Right] {
        let formulas = statement.iter().filter(|entry| entry.0 == side);
        put_sorted(&mut bytes, formulas.map(|entry| [encoder.digest(&entry.1)]).collect());
    }
    put_count(&mut bytes, symbols.len());
    for (name, it) in symbols {
        put_name(&mut bytes, name);
        bytes.push(it.role as u8);
        put_count(&mut bytes, it.arguments.len());
        bytes.extend(it.arguments.iter().chain([&it.sort]).map(|&sort| sort as u8));
        let digests = |sides: &[Expr; 2]| sides.each_ref().map(|side| encoder.digest(side));
        put_sorted(&mut bytes, it.equations.iter().map(digests).collect());
    }
    blake3::hash(&bytes).into()
}

impl Encoder<'_> {
    fn digest(&self, term: &Expr) -> [u8; 32] {
        let mut bytes = Vec::with_capacity(512);
        self.encode(&mut bytes, term);
        blake3::hash(&bytes).into()
    }

    fn encode(&self, bytes: &mut Vec<u8>, term: &Expr) {
        bytes.push(op_of(term.head()) as u8);
        match term.head() {
            Head::Plus(count) => bytes.extend(count.to_le_bytes()),
            Head::Parameter(number) => put_count(bytes, self.parameters.range(..number).count()),
            Head::Bound(sort, index) | Head::Slot(sort, index) => {
                bytes.push(sort as u8);
                put_count(bytes, index as usize);
            }
            Head::Apply(symbol) => put_name(bytes, self.names[symbol.0 as usize]),
            Head::Forall(sort) | Head::Exists(sort) | Head::Equals(sort) => bytes.push(sort as u8),
            _ => {}
        }
        for child in term.children() {
            let start = bytes.len();
            self.encode(bytes, child);
            if bytes.len() - start > 255 {
                let digest = blake3::hash(&bytes[start..]);
                bytes.truncate(start);
                bytes.push(0xff);
                bytes.extend(digest.as_bytes());
            }
        }
    }
}

fn put_name(bytes: &mut Vec<u8>, name: &str) {
    bytes.push(name.len() as u8);
    bytes.extend(name.as_bytes());
}

fn put_count(bytes: &mut Vec<u8>, count: usize) {
    bytes.extend((count as u64).to_le_bytes());
}

fn put_sorted<const N: usize>(bytes: &mut Vec<u8>, mut items: Vec<[[u8; 32]; N]>) {
    items.sort();
    put_count(bytes, items.len());
    bytes.extend(items.as_flattened().as_flattened());
}
