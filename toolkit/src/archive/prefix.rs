//! The first digits of a hash.

use std::str::FromStr;

use silk_certs::Hash;

use super::{SHARD_DIGITS, usage};
use crate::Diagnostic;

/// From 1 to 64 hexadecimal digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefix(String);

impl FromStr for Prefix {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let digits = text.to_ascii_lowercase();
        if (1..=2 * size_of::<Hash>()).contains(&digits.len()) && is_lower_hex(&digits) {
            return Ok(Prefix(digits));
        }
        Err(usage("expected a hash or its start: from 1 to 64 hexadecimal digits"))
    }
}

impl Prefix {
    /// Whether the hash starts with these digits.
    pub fn starts(&self, hash: Hash) -> bool {
        hash.to_string().starts_with(&self.0)
    }

    pub(super) fn digits(&self) -> &str {
        &self.0
    }

    /// Whether some address in the shard starts with these digits.
    pub(super) fn meets(&self, shard: &str) -> bool {
        shard.starts_with(&self.0) || self.0.starts_with(shard)
    }

    pub(super) fn shards(&self) -> impl Iterator<Item = String> {
        let all = (0..1 << (4 * SHARD_DIGITS)).map(|shard| format!("{shard:0SHARD_DIGITS$x}"));
        all.filter(|shard| self.meets(shard))
    }

    /// Whether the text, with zeros after it, starts with these digits.
    pub(super) fn covers(&self, text: &str) -> bool {
        let padded = text.bytes().chain(std::iter::repeat(b'0'));
        self.0.bytes().zip(padded).all(|(wanted, found)| wanted == found)
    }
}

pub(super) fn is_lower_hex(text: &str) -> bool {
    text.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'a'..=b'f'))
}
