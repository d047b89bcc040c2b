//! Certificates that are changed anywhere. Nearly all get a good hash again.

use silk_certs::{Field, Op, Record, RecordReader, RecordWriter, Value, Version};

use crate::dice::Dice;
use crate::generate;
use crate::write::{MAGIC, seal};

const HASH_BYTES: usize = size_of::<silk_certs::Hash>();

/// An input that starts as a certificate does is taken as one. Any other is a list of choices.
pub(super) fn file(input: &[u8]) -> Vec<u8> {
    if input.starts_with(MAGIC) { resealed(input.to_vec()) } else { mutant(input) }
}

/// The records of a file, as far as the format's grammar goes.
pub(super) fn records(bytes: &[u8]) -> Option<Vec<Record>> {
    let mut reader = RecordReader::new(bytes).ok()?;
    std::iter::from_fn(|| reader.read().transpose()).collect::<Result<_, _>>().ok()
}

fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len().saturating_sub(HASH_BYTES));
    seal(bytes)
}

fn mutant(input: &[u8]) -> Vec<u8> {
    // The changes come first, where a fuzzer's edits reach them without changing the proof.
    let (for_changes, for_proof) = input.split_at(input.len().min(48));
    let dice = &mut Dice::new(for_changes);
    let for_proof = [&input[..input.len().min(8)], for_proof].concat();
    let script = generate::undamaged(&mut Dice::new(&for_proof));
    let mut bytes = script.certificate();
    if let Some(mut records) = records(&bytes).filter(|_| !dice.one_in(3)) {
        for _ in 0..dice.among([1, 1, 1, 2, 3]) {
            change_record(dice, &mut records);
        }
        let version =
            if dice.one_in(8) { dice.among([Version::One, Version::Two]) } else { script.version };
        let mut writer = RecordWriter::with_version(Vec::new(), script.kind, version);
        let written = records.iter().try_for_each(|record| writer.write(record));
        return written.and_then(|()| writer.finish()).expect("a vector takes any bytes").0;
    }
    change_bytes(dice, &mut bytes);
    if dice.one_in(4) { bytes } else { resealed(bytes) }
}

fn change_bytes(dice: &mut Dice, bytes: &mut Vec<u8>) {
    let (length, body) = (bytes.len(), bytes.len() - HASH_BYTES);
    let place = match dice.below(6) {
        0 | 1 => dice.below(body),
        // Most likely a count of successors, for which any number will do.
        2 => {
            let start = dice.below(body);
            start
                + bytes[start..body]
                    .iter()
                    .position(|&it| it == Op::Plus as u8)
                    .map_or(0, |at| at + 1)
        }
        3 => dice.below(MAGIC.len() + 2),
        4 => body - dice.below(6),
        _ => length - 1 - dice.below(HASH_BYTES),
    };
    let byte = u64::from(bytes[place]);
    let (mark, width) = dice.among([
        (251, 2),
        (252, 4),
        (253, 8),
        (251, 2),
        (252, 4),
        (253, 8),
        (254, 16),
        (255, 8),
    ]);
    let padded = |number: u64| [&[mark], &u128::from(number).to_le_bytes()[..width]].concat();
    match dice.below(10) {
        0 => bytes[place] = dice.byte(),
        1 => bytes[place] ^= 1 << dice.below(8),
        2 => drop(bytes.remove(place)),
        3 => bytes.insert(place + dice.below(2), dice.byte()),
        4 => bytes.truncate(place),
        5 => bytes.extend_from_within(dice.among([0, place])..),
        6 => drop(bytes.splice(place..=place, padded(byte))),
        // The largest number that has a shorter form.
        7 | 8 => drop(bytes.splice(place..=place, padded(dice.among([250, 0xffff, 0xffff_ffff])))),
        _ => drop(bytes.splice(place..=place, padded(byte + dice.modulus()))),
    }
}

fn change_record(dice: &mut Dice, records: &mut Vec<Record>) {
    let (mut place, other) = (dice.below(records.len()), dice.below(records.len()));
    // Terms are the most by far, so the rarer records get chances of their own.
    let wanted = Op::ALL[dice.below(Op::ALL.len())];
    if dice.one_in(2) {
        place += records[place..].iter().position(|it| it.op == wanted).unwrap_or(0);
    }
    match dice.below(10) {
        0 => drop(records.remove(place)),
        1 => records.insert(place, records[other].clone()),
        2 => records.swap(place, other),
        3 => {
            let op = if dice.one_in(4) { dice.among([Op::Label, Op::Declare]) } else { wanted };
            records.insert(place, Record { op, values: values(dice, op.fields()) });
        }
        4 => {
            let alike = Op::ALL.iter().filter(|op| op.fields() == records[place].op.fields());
            let alike: Vec<Op> = alike.copied().collect();
            records[place].op = alike[dice.below(alike.len())];
        }
        _ => {
            let Record { op, values } = &mut records[place];
            change_value(dice, op.fields(), values);
        }
    }
}

fn change_value(dice: &mut Dice, fields: &[Field], old: &mut [Value]) {
    let place = dice.below(fields.len());
    let Some((field, value)) = fields.get(place).zip(old.get_mut(place)) else { return };
    match (field, &mut *value) {
        (_, Value::Number(number)) if dice.one_in(2) => *number ^= 1 << dice.below(2),
        (_, Value::Number(number)) if dice.one_in(2) => *number ^= dice.modulus(),
        (Field::List(item), Value::List(items)) if !items.is_empty() => {
            let place = dice.below(items.len());
            match dice.below(4) {
                0 => drop(items.remove(place)),
                1 => items.push(items[place].clone()),
                _ => change_value(dice, item, &mut items[place]),
            }
        }
        _ => *value = values(dice, &[*field]).remove(0),
    }
}

fn values(dice: &mut Dice, fields: &[Field]) -> Vec<Value> {
    let value = |field: &Field| match field {
        Field::Name if dice.one_in(4) => {
            Value::Name((0..dice.below(4)).map(|_| dice.byte()).collect())
        }
        Field::Name => Value::Name(generate::odd_name(dice).into()),
        Field::List(item) => Value::List((0..dice.below(3)).map(|_| values(dice, item)).collect()),
        _ => Value::Number(dice.edgy_number()),
    };
    fields.iter().map(value).collect()
}
