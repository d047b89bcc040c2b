//! The bytes of a certificate as a stream: its envelope, its hash, and the numbers and names in it.

use std::io::{self, Read};

use crate::format::{END, KINDS};
use crate::{Cause, Hash, Kind, MAGIC, Op, VERSION, Version};

const HASH_BYTES: usize = size_of::<Hash>();
/// Small certificates touch one page, and large ones are hashed in long runs.
const FIRST_CHUNK: u64 = 1 << 12;
const LARGEST_CHUNK: u64 = 1 << 17;

/// A fault in the stream.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Malformed(&'static str),
    Kernel(silk_kernel::Error),
}

pub(crate) const UNKNOWN_CODE: &str = "a code stands for nothing";

impl From<silk_kernel::Error> for Box<Fault> {
    #[cold]
    #[inline(never)]
    fn from(error: silk_kernel::Error) -> Self {
        Box::new(Fault::Kernel(error))
    }
}

/// The fault is boxed, so that a result fits in registers.
pub(crate) type Result<T> = std::result::Result<T, Box<Fault>>;

/// Faults are made in cold calls, so that the compiler lays out the way to success straight.
#[cold]
#[inline(never)]
pub(crate) fn malformed(what: &'static str) -> Box<Fault> {
    Box::new(Fault::Malformed(what))
}

#[inline]
pub(crate) fn require(condition: bool, otherwise: &'static str) -> Result<()> {
    if condition { Ok(()) } else { Err(malformed(otherwise)) }
}

/// Yields every byte but the last 32, which must be the hash of the others.
pub(crate) struct Source<R> {
    input: R,
    /// These are hashed already, and those from `next` on are unread.
    buffer: Vec<u8>,
    next: usize,
    /// What follows the buffer. It is held back, as it may be the hash itself.
    held: Vec<u8>,
    /// How many bytes have left the buffer.
    dropped: u64,
    hasher: blake3::Hasher,
    at_eof: bool,
    io_error: Option<io::Error>,
    saw_end: bool,
}

impl<R: Read> Source<R> {
    /// Reads the magic, the version and the kind.
    pub(crate) fn open(input: R) -> std::result::Result<(Self, Version, Kind), Cause> {
        let mut source = Source {
            input,
            buffer: Vec::new(),
            next: 0,
            held: Vec::new(),
            dropped: 0,
            hasher: blake3::Hasher::new(),
            at_eof: false,
            io_error: None,
            saw_end: false,
        };
        source.refill();
        if let Some(error) = source.io_error.take() {
            return Err(Cause::Io(error));
        } else if source.held.is_empty() {
            return Err(Cause::Empty);
        } else if source
            .buffer
            .iter()
            .chain(&source.held)
            .zip(&MAGIC)
            .any(|(found, wanted)| found != wanted)
        {
            return Err(Cause::NotACertificate);
        }
        source.next = source.buffer.len().min(MAGIC.len());
        let number = source.number().ok();
        let cause = match (number.and_then(Version::numbered), source.coded(&KINDS), number) {
            (Some(version), Ok(kind), _) => return Ok((source, version, kind)),
            (_, _, Some(newer)) if newer > VERSION => Cause::NewerFormat(newer),
            _ => Cause::Malformed("its version or its kind is unknown"),
        };
        Err(source.close().err().unwrap_or(cause))
    }

    /// Reads the rest, and returns the address if the file is whole.
    pub(crate) fn close(&mut self) -> std::result::Result<Hash, Cause> {
        let trailing = self.saw_end && self.has_more();
        while self.has_more() {
            self.next = self.buffer.len();
        }
        if let Some(error) = self.io_error.take() {
            return Err(Cause::Io(error));
        }
        let address = Hash(self.hasher.finalize().into());
        // One changed byte may lie in the end record itself.
        let like_the_end =
            self.buffer.iter().rev().zip(END.iter().rev()).filter(|(a, b)| a == b).count();
        if trailing {
            Err(Cause::TrailingBytes)
        } else if self.held == address.0 {
            Ok(address)
        } else if like_the_end >= END.len() - 1 {
            Err(Cause::Changed)
        } else {
            Err(Cause::CutShort)
        }
    }

    #[inline]
    pub(crate) fn offset(&self) -> u64 {
        self.dropped + self.next as u64
    }

    /// Passes over the bytes before this offset, and says whether there are so many.
    #[cold]
    pub(crate) fn skip_to(&mut self, offset: u64) -> bool {
        while self.offset() < offset && self.has_more() {
            self.next +=
                (offset - self.offset()).min((self.buffer.len() - self.next) as u64) as usize;
        }
        self.offset() >= offset
    }

    fn has_more(&mut self) -> bool {
        self.next < self.buffer.len() || self.refill()
    }

    fn refill(&mut self) -> bool {
        if self.at_eof {
            return false;
        }
        // Enough stays to tell whether the file stops with an end record.
        let passed = self.buffer.len().saturating_sub(END.len());
        self.buffer.drain(..passed);
        self.dropped += passed as u64;
        self.next = self.buffer.len();
        self.buffer.append(&mut self.held);

        let chunk = self.hasher.count().clamp(FIRST_CHUNK, LARGEST_CHUNK);
        // BLAKE3 is quickest on powers of two, so the bytes to hold back come on top.
        let chunk = if self.buffer.is_empty() { chunk + HASH_BYTES as u64 } else { chunk };
        self.buffer.reserve(chunk as usize);
        match self.input.by_ref().take(chunk).read_to_end(&mut self.buffer) {
            Ok(count) => self.at_eof = (count as u64) < chunk,
            Err(error) => (self.io_error, self.at_eof) = (Some(error), true),
        }
        self.held = self.buffer.split_off(self.buffer.len().saturating_sub(HASH_BYTES));
        self.hasher.update(&self.buffer[self.next..]);
        self.next < self.buffer.len()
    }

    #[inline(always)]
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some(&bytes) = self.buffer.get(self.next..).and_then(<[u8]>::first_chunk) else {
            return self.bytes_across_chunks();
        };
        self.next += N;
        Ok(bytes)
    }

    #[cold]
    fn bytes_across_chunks<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            require(self.has_more(), "it stops in the middle, with no end record")?;
            *byte = self.buffer[self.next];
            self.next += 1;
        }
        Ok(bytes)
    }

    #[inline(always)]
    fn byte(&mut self) -> Result<u8> {
        let Some(&byte) = self.buffer.get(self.next) else {
            return self.bytes_across_chunks().map(|[byte]| byte);
        };
        self.next += 1;
        Ok(byte)
    }

    /// A number in bincode's varint encoding, in its shortest form only.
    #[inline(always)]
    pub(crate) fn number(&mut self) -> Result<u64> {
        let (value, least) = match self.byte()? {
            small @ 0..=250 => return Ok(small.into()),
            251 => (u16::from_le_bytes(self.bytes()?).into(), 251),
            252 => (u32::from_le_bytes(self.bytes()?).into(), 1 << 16),
            253 => (u64::from_le_bytes(self.bytes()?), 1 << 32),
            _ => return Err(malformed("a number has more than 64 bits")),
        };
        require(value >= least, "a number is not in its shortest form")?;
        Ok(value)
    }

    /// The entry of the table that the next number stands for.
    #[inline(always)]
    pub(crate) fn coded<T: Copy>(&mut self, table: &[T]) -> Result<T> {
        let entry = usize::try_from(self.number()?).ok().and_then(|code| table.get(code));
        entry.copied().ok_or_else(|| malformed(UNKNOWN_CODE))
    }

    #[inline(always)]
    pub(crate) fn op(&mut self) -> Result<Op> {
        Op::of_code(self.number()?).ok_or_else(|| malformed(UNKNOWN_CODE))
    }

    /// The rest of the end record, whose op has been read.
    pub(crate) fn end(&mut self) -> Result<()> {
        for expected in &END[1..] {
            require(self.byte()? == *expected, "its end record is wrong")?;
        }
        self.saw_end = true;
        Ok(())
    }

    /// The bytes of a name, unchecked but for their number.
    pub(crate) fn name_bytes(&mut self) -> Result<Vec<u8>> {
        let length = self.number()?;
        require(length <= crate::name::LONGEST as u64, "a name is longer than 255 bytes")?;
        (0..length).map(|_| self.byte()).collect()
    }
}
