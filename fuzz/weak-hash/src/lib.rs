//! A hash function that can be told to collide, with the names that hashbrown expects of foldhash.

#![no_std]
#![forbid(unsafe_code)]

use core::sync::atomic::{AtomicU32, Ordering};

static BITS: AtomicU32 = AtomicU32::new(u64::BITS);

/// The tables that are made from now on have at most 2 to this power different hashes.
pub fn keep_bits(bits: u32) {
    BITS.store(bits, Ordering::Relaxed);
}

pub mod fast {
    use core::hash::{BuildHasher, Hasher};

    use super::{BITS, Ordering};

    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

    /// A table keeps the strength that it was made with.
    #[derive(Clone, Debug)]
    pub struct RandomState {
        mask: u64,
    }

    #[derive(Clone)]
    pub struct WeakHasher {
        mask: u64,
        state: u64,
    }

    impl Default for RandomState {
        #[inline]
        fn default() -> Self {
            RandomState { mask: !u64::MAX.unbounded_shl(BITS.load(Ordering::Relaxed)) }
        }
    }

    impl BuildHasher for RandomState {
        type Hasher = WeakHasher;

        #[inline]
        fn build_hasher(&self) -> WeakHasher {
            WeakHasher { mask: self.mask, state: ODD }
        }
    }

    impl Hasher for WeakHasher {
        #[inline]
        fn write(&mut self, bytes: &[u8]) {
            bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
        }

        #[inline]
        fn write_u32(&mut self, word: u32) {
            self.write_u64(word.into());
        }

        #[inline]
        fn write_usize(&mut self, word: usize) {
            self.write_u64(word as u64);
        }

        #[inline]
        fn write_u64(&mut self, word: u64) {
            self.state = (self.state.rotate_left(27) ^ word).wrapping_mul(ODD);
        }

        #[inline]
        fn finish(&self) -> u64 {
            ((self.state ^ self.state >> 32) & self.mask).wrapping_mul(ODD)
        }
    }
}
