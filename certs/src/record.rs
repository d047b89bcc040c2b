//! Records as plain data, read without checking what they mean.

use std::io::Read;

use crate::source::{self, Fault, Source};
use crate::{Cause, Failure, Field, Hash, Kind, Op, Place, Version};

/// One record of a certificate's body. With the feature `write` it is `Serialize`, and bincode's
/// standard configuration gives its bytes.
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
    version: Version,
    kind: Kind,
    records: u64,
}

impl<R: Read> RecordReader<R> {
    /// Reads the head of a certificate.
    pub fn new(input: R) -> Result<Self, Failure> {
        let (source, version, kind) = Source::open(input)?;
        Ok(RecordReader { source, version, kind, records: 0 })
    }

    /// The format version of the certificate.
    pub fn version(&self) -> Version {
        self.version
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
