//! Records to bytes, through bincode, and the envelope around them.

use std::io::{self, Write};

use bincode::config;
use bincode::error::EncodeError;
use bincode::serde::encode_into_slice;
use serde::Serialize;

use crate::format::{END, KINDS, code};
use crate::serialize::TypedRecord;
use crate::{Hash, Kind, MAGIC, Record, Version};

const FIRST_ROOM: usize = 1 << 10;
const CHUNK_BYTES: usize = 1 << 16;

/// Writes a certificate record by record.
pub struct RecordWriter<W> {
    output: W,
    chunk: Chunk,
    hasher: blake3::Hasher,
}

/// The bytes that are not yet hashed and written.
#[derive(Default)]
struct Chunk {
    /// Zeroed ahead, as bincode fills a slice faster than it extends a vector.
    room: Vec<u8>,
    length: usize,
}

impl Chunk {
    #[inline(always)]
    fn put(&mut self, value: &impl Serialize) {
        loop {
            match encode_into_slice(value, &mut self.room[self.length..], config::standard()) {
                Ok(length) => return self.length += length,
                Err(error) => self.grow(error),
            }
        }
    }

    #[cold]
    fn grow(&mut self, error: EncodeError) {
        assert!(matches!(error, EncodeError::UnexpectedEnd), "a record has no encoding: {error}");
        self.room.resize(FIRST_ROOM.max(2 * self.room.len()), 0);
    }
}

impl<W: Write> RecordWriter<W> {
    /// Starts a certificate of version 1.
    pub fn new(output: W, kind: Kind) -> Self {
        RecordWriter::with_version(output, kind, Version::One)
    }

    /// Starts a certificate.
    pub fn with_version(output: W, kind: Kind, version: Version) -> Self {
        let mut chunk = Chunk::default();
        chunk.put(&(MAGIC, version as u64, code(&KINDS, kind)));
        RecordWriter { output, chunk, hasher: Default::default() }
    }

    /// Adds a record, whether or not it makes sense.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        self.put(record)
    }

    /// Adds the end record and the hash. Returns the output and the certificate's address.
    pub fn finish(mut self) -> io::Result<(W, Hash)> {
        let [_op, a, b, c, d] = END.map(u64::from);
        self.chunk.put(&TypedRecord::End(a, b, c, d));
        self.flush()?;
        let address = Hash(self.hasher.finalize().into());
        self.output.write_all(&address.0)?;
        self.output.flush()?;
        Ok((self.output, address))
    }

    /// Adds a [`Record`] or a [`TypedRecord`].
    #[inline(always)]
    pub(crate) fn put(&mut self, record: &impl Serialize) -> io::Result<()> {
        if self.chunk.length >= CHUNK_BYTES {
            self.flush()?;
        }
        self.chunk.put(record);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        let bytes = &self.chunk.room[..self.chunk.length];
        self.hasher.update(bytes);
        self.output.write_all(bytes)?;
        self.chunk.length = 0;
        Ok(())
    }
}
