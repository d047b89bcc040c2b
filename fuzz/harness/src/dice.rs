//! Choices, read from a fuzzer's bytes.

/// The first eight bytes seed a stream that takes over where the input ends, so that even a short
/// input makes a rich case. Seed 0 gives zeros, and a zero always picks the simplest choice.
pub(crate) struct Dice<'a> {
    input: &'a [u8],
    state: u64,
}

pub(crate) const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's finaliser.
pub(crate) fn scramble(mut x: u64) -> u64 {
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// A hash of two numbers.
pub(crate) fn mix(a: u64, b: u64) -> u64 {
    scramble(scramble(a).wrapping_add(b).wrapping_add(ODD))
}

/// A hash of a whole input, for choices that a fuzzer is not to steer.
pub(crate) fn lot(input: &[u8]) -> u64 {
    scramble(input.iter().fold(0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(ODD)))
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
        let (start, input) = bytes.split_at(bytes.len().min(8));
        let state = start.iter().rev().fold(0, |state, &byte| state << 8 | u64::from(byte));
        Dice { input, state }
    }

    pub(crate) fn byte(&mut self) -> u8 {
        if let Some(&byte) = self.input.split_off_first() {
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

    /// A number that a field of some width would take for 0.
    pub(crate) fn modulus(&mut self) -> u64 {
        1 << self.among([24, 32, 8, 24, 32, 16, 31, 63, 25, 23])
    }

    /// Mostly small, and otherwise near a power of two at which something may overflow.
    pub(crate) fn edgy_number(&mut self) -> u64 {
        match self.below(4) {
            3 => {
                let edge = if self.one_in(4) { self.among([0, 251]) } else { self.modulus() };
                edge.wrapping_add(self.below(5) as u64).wrapping_sub(2)
            }
            2 => self.below(24) as u64,
            _ => self.below(3) as u64,
        }
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for place in 0..items.len() {
            items.swap(place, place + self.below(items.len() - place));
        }
    }
}
