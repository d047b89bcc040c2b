//! What earlier checks of a text have found, so that an editor need not wait for it again.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;

use crate::Status;
use crate::error::Span;
use crate::proof::FoundProof;

/// Between one and two times so many verdicts are kept.
const GENERATION: usize = 20_000;

/// The hash of a piece of text and of what its names mean.
pub(super) type Digest = u64;

/// The verdicts on lemmas and schemata that were checked before. A clone shares them.
#[derive(Clone, Default)]
pub struct Memory(Arc<Mutex<[Generation; 2]>>);

type Generation = HashMap<Digest, Arc<ClaimVerdict>>;

pub(super) struct ClaimVerdict {
    pub(super) is_proved: bool,
    /// The statements of its file that its proof links to.
    pub(super) needs: Vec<Digest>,
    /// If a search gave up, all the statements that it had. With others it might not.
    pub(super) gave_up_under: Option<Digest>,
    pub(super) errors: Vec<RememberedError>,
}

pub(super) struct RememberedError {
    pub(super) status: Status,
    pub(super) message: String,
    pub(super) notes: Vec<String>,
    /// From the start of the item.
    pub(super) span: Span,
}

impl Memory {
    pub(super) fn get(&self, key: Digest) -> Option<Arc<ClaimVerdict>> {
        let [new, old] = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        new.extend(old.remove_entry(&key));
        new.get(&key).cloned()
    }

    pub(super) fn put(&self, key: Digest, verdict: ClaimVerdict) {
        let [new, old] = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        old.remove(&key);
        new.insert(key, Arc::new(verdict));
        if new.len() > GENERATION {
            *old = std::mem::take(new);
        }
    }
}

/// What an editor adds to the check of one file.
pub(super) struct Watch {
    pub(super) memory: Memory,
    /// Whether the memory is only filled, and not asked.
    pub(super) is_afresh: bool,
    /// Each item, with the digest of its text.
    pub(super) items: Vec<(Span, Digest)>,
    /// The digest of each statement, by its name.
    pub(super) statements: HashMap<String, Digest>,
    pub(super) wanted: Option<Rc<WantedLine>>,
}

/// A line whose proof is to be kept.
pub(super) struct WantedLine {
    pub(super) span: Span,
    pub(super) found: RefCell<Option<FoundProof>>,
}

pub(super) fn digest(value: impl std::hash::Hash) -> Digest {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
