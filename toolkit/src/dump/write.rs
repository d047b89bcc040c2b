//! From bytes to text.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::iter;

use silk_certs::tables::code_words;
use silk_certs::{Cause, Failure, Field, Op, Record, RecordReader, RecordWriter, Value};
use silk_certs::{Hash, spell_name, verify};

use super::notes::Sketch;
use super::{HEADER, entry, referent};
use crate::{Diagnostic, Options};

/// Comments start in this column, where the record leaves room.
const COMMENT_COLUMN: usize = 32;

/// Writes a certificate as text, or as much of it as can be read, and marks the record that fails.
///
/// Returns what is wrong with the certificate, if anything. The error is that of the output.
pub fn dump(
    certificate: &[u8],
    mut output: impl Write,
    options: &Options,
) -> io::Result<Option<Diagnostic>> {
    let failure = verify(certificate, options.limits).err();
    let mut bytes = Cow::from(certificate);
    if let Some(Failure { cause: Cause::CutShort, .. }) = failure {
        // A reader holds back what it takes for the hash, and here those bytes may be records.
        bytes.to_mut().extend([0; size_of::<Hash>()]);
    }
    let Ok(mut reader) = RecordReader::new(&bytes[..]) else {
        return Ok(failure.map(Diagnostic::from));
    };
    let mut sketch = Sketch::new(options.limits);
    readable_records(&bytes).for_each(|record| sketch.add(&record));
    let mut notes = sketch.notes();

    let is_damaged = failure.as_ref().is_some_and(|failure| failure.place.is_none());
    let hidden = is_damaged.then(|| failure_under_damage(&bytes, options)).flatten();
    let culprit = hidden.as_ref().or(failure.as_ref()).and_then(|f| Some((f.place?, &f.cause)));

    writeln!(output, "{HEADER} {} {}", reader.version() as u64, reader.kind().name())?;
    let mut names = DumpNames::default();
    loop {
        let place = reader.place();
        let record = reader.read();
        match &record {
            Ok(Some(record)) => {
                let note = notes.on(record, names.terms);
                match names.line(record) {
                    line if note.is_empty() => writeln!(output, "{line}")?,
                    line => writeln!(output, "{line:<0$} # {note}", COMMENT_COLUMN - 1)?,
                }
            }
            Ok(None) => writeln!(output, "{}", Op::End.name())?,
            Err(_) => writeln!(output, "# nothing can be read from byte {} on", place.byte)?,
        }
        if let Some((_, cause)) = culprit.filter(|&(at, _)| at == place) {
            writeln!(output, "# ^^^ fails here, at record {}: {cause}", place.record)?;
        }
        if !matches!(record, Ok(Some(_))) {
            break;
        }
    }
    if let Some(failure) = failure.as_ref().filter(|_| is_damaged) {
        writeln!(output, "# {}", failure.cause)?;
    }
    output.flush()?;
    Ok(failure.map(Diagnostic::from))
}

fn readable_records(bytes: &[u8]) -> impl Iterator<Item = Record> {
    let mut reader = RecordReader::new(bytes).ok();
    iter::from_fn(move || reader.as_mut()?.read().ok()?)
}

/// The verifier reports damage and nothing else. With a good hash, it shows which record fails.
fn failure_under_damage(bytes: &[u8], options: &Options) -> Option<Failure> {
    let reader = RecordReader::new(bytes).ok()?;
    let mut writer = RecordWriter::with_version(Vec::new(), reader.kind(), reader.version());
    let mut count = 0;
    for record in readable_records(bytes) {
        writer.write(&record).ok()?;
        count += 1;
    }
    let failure = verify(&writer.finish().ok()?.0[..], options.limits).err()?;
    (failure.place?.record < count).then_some(failure)
}

/// What the records so far have named.
#[derive(Default)]
struct DumpNames {
    terms: usize,
    /// A name means the first symbol that has it. A later one goes by its number.
    symbols: Vec<String>,
    taken: HashSet<Vec<u8>>,
}

impl DumpNames {
    fn line(&mut self, record: &Record) -> String {
        let mut line = String::new();
        if record.op.makes_term() {
            let _ = write!(line, "t{} = ", self.terms);
        }
        line.push_str(record.op.name());
        if !record.values.is_empty() {
            line.push(' ');
            self.put_values(&mut line, record.op.fields(), &record.values);
        }
        self.terms += usize::from(record.op.makes_term());
        if let (Op::Declare, [Value::Name(name), ..]) = (record.op, &record.values[..]) {
            let is_first = self.taken.insert(name.clone());
            self.symbols.push(if is_first { spell(name) } else { self.symbols.len().to_string() });
        }
        line
    }

    fn put_values(&self, line: &mut String, fields: &[Field], values: &[Value]) {
        for (position, pair) in fields.iter().zip(values).enumerate() {
            line.extend((position > 0).then_some(' '));
            match pair {
                (&field, &Value::Number(number)) => {
                    line.push_str(&self.word(field, number).unwrap_or_else(|| number.to_string()));
                }
                (_, Value::Name(name)) => line.push_str(&spell(name)),
                (Field::List(fields), Value::List(items)) => {
                    line.push('[');
                    for (position, item) in items.iter().enumerate() {
                        line.extend((position > 0).then_some(", "));
                        self.put_values(line, fields, item);
                    }
                    line.push(']');
                }
                _ => unreachable!("a reader gives each field a value of its kind"),
            }
        }
    }

    /// What a number stands for, if anything.
    fn word(&self, field: Field, number: u64) -> Option<String> {
        match field {
            Field::Term => referent(self.terms, number).map(|term| format!("t{term}")),
            Field::Symbol => entry(&self.symbols, number).cloned(),
            _ => entry(code_words(field), number).map(|&word| word.to_owned()),
        }
    }
}

/// A plain word stays bare. Any other name is quoted, with `\xNN` for each doubtful byte.
fn spell(name: &[u8]) -> String {
    if let Some(word) = str::from_utf8(name).ok().filter(|&word| spell_name(word) == word) {
        return word.to_owned();
    }
    let spell_byte = |&byte: &u8| match byte {
        b'!'..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    };
    format!("\"{}\"", name.iter().map(spell_byte).collect::<String>())
}
