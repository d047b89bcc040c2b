//! The statement hash, as `spec/format.md` defines it.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Statement, Symbol, Term};

use crate::format::{ROLES, SORTS, code};
use crate::reach::Reach;
use crate::{Hash, Op};

type Digest = [u8; 32];

/// A child whose encoding is longer than this is replaced by `HASHED` and its digest. Shorter
/// ones are written out, which saves most of the calls to the hash function.
const LONGEST_INLINE: usize = 255;
const HASHED: u8 = 0xff;

struct Merkle<'a> {
    reach: &'a Reach<'a>,
    /// By a term's index: the length of its encoding, or 0 if that is too long to write out.
    lengths: Vec<u8>,
    /// For the terms that are too long.
    digests: HashMap<Term, Digest>,
}

pub(crate) fn statement_hash(reach: &Reach, statement: &Statement) -> Hash {
    let merkle = Merkle::new(reach);
    let mut bytes = b"silk statement 1".to_vec();
    for side in [&statement.left, &statement.right] {
        put_sorted(&mut bytes, side.iter().map(|&formula| [merkle.digest(formula)]).collect());
    }
    let mut symbols = reach.symbols.clone();
    symbols.sort_by_key(|&symbol| reach.name(symbol));
    put_count(&mut bytes, symbols.len());
    for symbol in symbols {
        let declaration = &reach.store.symbols()[symbol.0 as usize];
        merkle.put_name(symbol, |piece| bytes.extend(piece));
        bytes.push(code(&ROLES, declaration.role) as u8);
        put_count(&mut bytes, declaration.arguments.len());
        bytes.extend(declaration.arguments.iter().map(|&sort| sort_byte(sort)));
        bytes.push(sort_byte(declaration.sort));
        let equations =
            declaration.equations.iter().map(|equation| [equation.left, equation.right]);
        put_sorted(
            &mut bytes,
            equations.map(|sides| sides.map(|side| merkle.digest(side))).collect(),
        );
    }
    Hash(blake3::hash(&bytes).into())
}

impl<'a> Merkle<'a> {
    fn new(reach: &'a Reach<'a>) -> Self {
        let mut merkle = Merkle { reach, lengths: reach.table(), digests: HashMap::new() };
        for term in reach.terms() {
            let (head, children) = reach.view(term);
            let mut length = 0;
            merkle.put_head(head, |piece| length += piece.len());
            let child_length = |child: &Term| match merkle.lengths[child.index()] {
                0 => 1 + size_of::<Digest>(),
                length => length.into(),
            };
            length += children.iter().map(child_length).sum::<usize>();
            if length <= LONGEST_INLINE {
                merkle.lengths[term.index()] = length as u8;
            } else {
                merkle.digests.insert(term, merkle.digest(term));
            }
        }
        merkle
    }

    fn digest(&self, term: Term) -> Digest {
        if let Some(&digest) = self.digests.get(&term) {
            return digest;
        }
        let mut bytes = Vec::with_capacity(2 * LONGEST_INLINE);
        let mut hasher = blake3::Hasher::new();
        let (head, children) = self.reach.view(term);
        self.put_head(head, |piece| bytes.extend_from_slice(piece));
        for &child in children {
            hasher.update(&bytes);
            bytes.clear();
            self.put_child(&mut bytes, child);
        }
        hasher.update(&bytes).finalize().into()
    }

    /// Each level takes a byte, so this recurses at most `LONGEST_INLINE` deep.
    fn put_child(&self, bytes: &mut Vec<u8>, mut term: Term) {
        while self.lengths[term.index()] != 0 {
            let (head, children) = self.reach.view(term);
            self.put_head(head, |piece| piece.iter().for_each(|&byte| bytes.push(byte)));
            let Some((&last, others)) = children.split_last() else { return };
            others.iter().for_each(|&child| self.put_child(bytes, child));
            term = last;
        }
        bytes.push(HASHED);
        bytes.extend(self.digests[&term]);
    }

    #[inline(always)]
    fn put_head(&self, head: Head, mut put: impl FnMut(&[u8])) {
        put(&[Op::of_head(head) as u8]);
        match head {
            Head::Plus(count) => put(&count.to_le_bytes()),
            Head::Parameter(number) => put(&count_bytes(self.reach.rank(number))),
            Head::Bound(sort, index) | Head::Slot(sort, index) => {
                put(&[sort_byte(sort)]);
                put(&count_bytes(index as usize));
            }
            Head::Apply(symbol) => self.put_name(symbol, put),
            Head::Forall(sort) | Head::Exists(sort) | Head::Equals(sort) => put(&[sort_byte(sort)]),
            _ => {}
        }
    }

    #[inline(always)]
    fn put_name(&self, symbol: Symbol, mut put: impl FnMut(&[u8])) {
        let name = self.reach.name(symbol);
        put(&[name.len() as u8]);
        put(name.as_bytes());
    }
}

fn sort_byte(sort: Sort) -> u8 {
    code(&SORTS, sort) as u8
}

fn put_count(bytes: &mut Vec<u8>, count: usize) {
    bytes.extend(count_bytes(count));
}

fn count_bytes(count: usize) -> [u8; 8] {
    (count as u64).to_le_bytes()
}

fn put_sorted<const N: usize>(bytes: &mut Vec<u8>, mut items: Vec<[Digest; N]>) {
    items.sort_unstable();
    put_count(bytes, items.len());
    bytes.extend_from_slice(items.as_flattened().as_flattened());
}
