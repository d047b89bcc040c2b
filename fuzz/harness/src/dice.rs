//! Choices, read from a fuzzer's bytes.

use arbitrary::Unstructured;

/// The first eight bytes seed a stream that takes over where the input ends, so that even a short
/// input makes a rich case. Seed 0 gives zeros, and a zero always picks the simplest choice.
pub(crate) struct Dice<'a> {
    input: Unstructured<'a>,
    state: u64,
}

/// SplitMix64's finaliser.
pub(crate) fn scramble(mut x: u64) -> u64 {
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// A hash of two numbers.
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    scramble(scramble(a).wrapping_add(b).wrapping_add(0x9e37_79b9_7f4a_7c15))
}

/// The fuzzer input that a seed stands for.
pub fn seeded_input(seed: u64) -> [u8; 8] {
    mix(1, seed).to_le_bytes()
}

/// An input that makes the same first choices, with each in a byte of its own.
pub(crate) fn spelled_out(bytes: &[u8]) -> Vec<u8> {
    const CHOICES: usize = 8192;
    let mut dice = Dice::new(bytes);
    [0; 8].into_iter().chain((0..bytes.len() + CHOICES).map(|_| dice.byte())).collect()
}

impl<'a> Dice<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        let mut input = Unstructured::new(bytes);
        Dice { state: input.arbitrary().unwrap_or(0), input }
    }

    pub(crate) fn byte(&mut self) -> u8 {
        if let Ok(&[byte]) = self.input.bytes(1) {
            return byte;
        }
        if self.state != 0 {
            self.state = mix(self.state, 0);
        }
        self.state as u8
    }

    /// A number in `0..bound`, or 0 if there is none.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        match bound {
            0 | 1 => 0,
            2..=256 => usize::from(self.byte()) % bound,
            _ => usize::from(u16::from_le_bytes([self.byte(), self.byte()])) % bound,
        }
    }

    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    pub(crate) fn among<T: Clone, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.below(N)].clone()
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for place in 0..items.len() {
            items.swap(place, place + self.below(items.len() - place));
        }
    }
}
