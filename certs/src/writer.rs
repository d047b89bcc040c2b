//! Records to bytes, through bincode, and the envelope around them.

use std::io::{self, Write};

use bincode::error::EncodeError;
use serde::Serialize;

use crate::format::{END, KINDS, code};
use crate::serialize::TypedRecord;
use crate::{Hash, Kind, MAGIC, Record, VERSION};

const CHUNK_BYTES: usize = 1 << 16;

/// Writes a certificate record by record.
pub struct RecordWriter<W> {
    output: W,
    chunk: Chunk,
    hasher: blake3::Hasher,
}

/// The bytes that are not yet hashed and written.
struct Chunk(Vec<u8>);

impl bincode::enc::write::Writer for Chunk {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

impl Chunk {
    #[inline(always)]
    fn put(&mut self, value: &impl Serialize) {
        bincode::serde::encode_into_writer(value, self, bincode::config::standard())
            .expect("each list knows its length, and a vector takes all bytes");
    }
}

impl<W: Write> RecordWriter<W> {
    /// Starts a certificate.
    pub fn new(output: W, kind: Kind) -> Self {
        let mut chunk = Chunk(Vec::new());
        chunk.put(&(MAGIC, VERSION, code(&KINDS, kind)));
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
        if self.chunk.0.len() >= CHUNK_BYTES {
            self.flush()?;
        }
        self.chunk.put(record);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.hasher.update(&self.chunk.0);
        self.output.write_all(&self.chunk.0)?;
        self.chunk.0.clear();
        Ok(())
    }
}
