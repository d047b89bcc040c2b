//! As many different certificates as a test or a benchmark wants.

use std::fs;
use std::path::{Path, PathBuf};

use silk_certs::{Op, Record, RecordReader, RecordWriter, Value};

const ITERATE: &[u8] = include_bytes!("../../../spec/vectors/v1/iterate.bin");

pub(crate) struct Sample {
    pub(crate) address: String,
    pub(crate) bytes: Vec<u8>,
}

impl Sample {
    /// The paper's proof, of a predicate with this name, after so many bytes of unused terms.
    pub(crate) fn new(predicate: &str, padding: usize) -> Self {
        let mut reader = RecordReader::new(ITERATE).unwrap();
        let mut writer = RecordWriter::new(Vec::new(), reader.kind());
        let mut declaration = reader.read().unwrap().unwrap();
        declaration.values[0] = Value::Name(predicate.into());
        let padding = vec![Record { op: Op::Zero, values: vec![] }; padding];
        let rest = std::iter::from_fn(|| reader.read().unwrap());
        for record in [declaration].into_iter().chain(padding).chain(rest) {
            writer.write(&record).unwrap();
        }
        let (bytes, address) = writer.finish().unwrap();
        Sample { address: address.to_string(), bytes }
    }

    pub(crate) fn numbered(number: usize) -> Self {
        Sample::new(&format!("P{number}"), 0)
    }

    pub(crate) fn path_in(&self, archive: &Path) -> PathBuf {
        archive.join(&self.address[..2]).join(&self.address)
    }

    /// Puts it where an archive keeps it, as a copy of that archive would.
    pub(crate) fn copy_into(&self, archive: &Path) {
        fs::create_dir_all(archive.join(&self.address[..2])).unwrap();
        fs::write(self.path_in(archive), &self.bytes).unwrap();
    }
}
