//! Maps that are extended without being changed, so that many tasks can share their parts.

use crate::error::Result;
use crate::terms::Terms;

/// One map. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct SharedMap(u32);

/// The next bit of a key says below which of an entry's two maps it stands.
#[derive(Clone, Copy)]
struct MapEntry<Value> {
    key: u32,
    value: Value,
    below: [SharedMap; 2],
}

pub(super) struct SharedMaps<Value>(Vec<MapEntry<Value>>);

impl SharedMap {
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn number(self) -> usize {
        self.0 as usize
    }
}

impl<Value: Copy> SharedMaps<Value> {
    pub(super) fn new() -> Self {
        SharedMaps(Vec::new())
    }

    fn root(&self, map: SharedMap) -> Option<MapEntry<Value>> {
        map.0.checked_sub(1).map(|place| self.0[place as usize])
    }

    pub(super) fn get(&self, mut map: SharedMap, key: u32) -> Option<Value> {
        let mut bits = key;
        loop {
            let entry = self.root(map)?;
            if entry.key == key {
                return Some(entry.value);
            }
            (map, bits) = (entry.below[bits as usize & 1], bits >> 1);
        }
    }

    /// The map that has this value for the key, and is otherwise alike.
    pub(super) fn with(
        &mut self,
        terms: &mut Terms,
        mut map: SharedMap,
        (key, value): (u32, Value),
    ) -> Result<SharedMap> {
        let (start, mut bits) = (self.0.len(), key);
        while let Some(mut entry) = self.root(map).filter(|entry| entry.key != key) {
            let copy = SharedMap(self.0.len() as u32 + 2);
            map = std::mem::replace(&mut entry.below[bits as usize & 1], copy);
            bits >>= 1;
            self.0.push(entry);
        }
        let below = self.root(map).map(|entry| entry.below).unwrap_or_default();
        self.0.push(MapEntry { key, value, below });
        terms.keep((self.0.len() - start) * size_of::<MapEntry<Value>>())?;
        super::word(self.0.len() + 64)?;
        Ok(SharedMap(start as u32 + 1))
    }
}
