//! Records as plain data, read and written without checking what they mean.

use std::io::{self, Read, Write};

use crate::format::{END, KINDS, code};
use crate::source::{self, Fault, Source};
use crate::{Cause, Failure, Field, Hash, Kind, MAGIC, Op, Place, VERSION};

const CHUNK_BYTES: usize = 1 << 16;

/// One record of a certificate's body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    /// What it does.
    pub op: Op,
    /// A value for each of [`Op::fields`].
    pub values: Vec<Value>,
}

/// The value of a [`Field`], just as it is stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A number, a code or a reference.
    Number(u64),
    /// The bytes of a name.
    Name(Vec<u8>),
    /// The items of a list, each with a value for each of its fields.
    List(Vec<Vec<Value>>),
}

/// Reads a certificate record by record.
pub struct RecordReader<R> {
    source: Source<R>,
    kind: Kind,
    records: u64,
}

impl<R: Read> RecordReader<R> {
    /// Reads the head of a certificate.
    pub fn new(input: R) -> Result<Self, Failure> {
        let (source, kind) = Source::open(input)?;
        Ok(RecordReader { source, kind, records: 0 })
    }

    /// The kind of the certificate.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Where the next record starts.
    pub fn place(&self) -> Place {
        Place { record: self.records, byte: self.source.offset() }
    }

    /// The next record, or `None` for the end record.
    pub fn read(&mut self) -> Result<Option<Record>, Failure> {
        let place = Some(self.place());
        self.records += 1;
        self.record().map_err(|fault| match *fault {
            Fault::Malformed(what) => Failure { cause: Cause::Malformed(what), place },
            Fault::Kernel(_) => unreachable!("a source does not call the kernel"),
        })
    }

    /// Skips what is left, and returns the address if the file is whole.
    pub fn finish(mut self) -> Result<Hash, Failure> {
        Ok(self.source.close()?)
    }

    fn record(&mut self) -> source::Result<Option<Record>> {
        match self.source.op()? {
            Op::End => self.source.end().map(|()| None),
            op => Ok(Some(Record { op, values: self.values(op.fields())? })),
        }
    }

    fn values(&mut self, fields: &[Field]) -> source::Result<Vec<Value>> {
        let value = |field: &Field| match field {
            Field::Name => self.source.name_bytes().map(Value::Name),
            Field::List(item) => {
                let items = (0..self.source.number()?).map(|_| self.values(item));
                items.collect::<source::Result<_>>().map(Value::List)
            }
            _ => self.source.number().map(Value::Number),
        };
        fields.iter().map(value).collect()
    }
}

/// Writes a certificate record by record.
pub struct RecordWriter<W> {
    output: W,
    buffer: Vec<u8>,
    hasher: blake3::Hasher,
}

impl<W: Write> RecordWriter<W> {
    /// Starts a certificate.
    pub fn new(output: W, kind: Kind) -> Self {
        let mut writer =
            RecordWriter { output, buffer: MAGIC.to_vec(), hasher: Default::default() };
        writer.number(VERSION);
        writer.number(code(&KINDS, kind));
        writer
    }

    /// Adds a record, whether or not it makes sense.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        self.op(record.op)?;
        self.values(&record.values);
        Ok(())
    }

    /// Adds the end record and the hash. Returns the output and the certificate's address.
    pub fn finish(mut self) -> io::Result<(W, Hash)> {
        self.buffer.extend(END);
        self.flush()?;
        let address = Hash(self.hasher.finalize().into());
        self.output.write_all(&address.0)?;
        self.output.flush()?;
        Ok((self.output, address))
    }

    fn values(&mut self, values: &[Value]) {
        for value in values {
            match value {
                Value::Number(number) => self.number(*number),
                Value::Name(bytes) => self.name(bytes),
                Value::List(items) => {
                    self.number(items.len() as u64);
                    items.iter().for_each(|item| self.values(item));
                }
            }
        }
    }

    #[inline]
    pub(crate) fn op(&mut self, op: Op) -> io::Result<()> {
        if self.buffer.len() >= CHUNK_BYTES {
            self.flush()?;
        }
        self.buffer.push(op as u8);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn number(&mut self, number: u64) {
        if number <= 250 { self.buffer.push(number as u8) } else { self.long_number(number) }
    }

    fn long_number(&mut self, number: u64) {
        let [a, b, c, d, ..] = number.to_le_bytes();
        match number {
            ..=0xffff => self.buffer.extend([251, a, b]),
            0x1_0000..=0xffff_ffff => self.buffer.extend([252, a, b, c, d]),
            _ => self.buffer.extend([253].into_iter().chain(number.to_le_bytes())),
        }
    }

    pub(crate) fn name(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.buffer.extend_from_slice(bytes);
    }

    fn flush(&mut self) -> io::Result<()> {
        self.hasher.update(&self.buffer);
        self.output.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}
