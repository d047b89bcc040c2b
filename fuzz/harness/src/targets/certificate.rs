//! Certificates that are changed anywhere, and then get a good hash again.

use silk_certs::{Field, Kind, MAGIC, Op, Record, Value, Version};

use crate::dice::Dice;
use crate::generate;
use crate::write::seal;

const HASH_BYTES: usize = size_of::<silk_certs::Hash>();

/// An input that starts as a certificate does is taken as one. Any other is a list of choices.
pub(super) fn file(input: &[u8]) -> Vec<u8> {
    let mut bytes = if input.starts_with(&MAGIC) { input.to_vec() } else { mutant(input) };
    bytes.truncate(bytes.len().saturating_sub(HASH_BYTES));
    bytes.extend(blake3::hash(&bytes).as_bytes());
    bytes
}

fn mutant(input: &[u8]) -> Vec<u8> {
    // The changes come first, where a fuzzer's edits reach them without changing the proof.
    let (for_changes, for_proof) = input.split_at(input.len().min(48));
    let dice = &mut Dice::new(for_changes);
    let for_proof = [&input[..input.len().min(8)], for_proof].concat();
    let script = generate::valid(&mut Dice::new(&for_proof));
    let mut records = script.records();
    for _ in 0..dice.among([1, 1, 1, 2, 4, 0]) {
        change_record(dice, &mut records);
    }
    let version =
        if dice.one_in(8) { dice.among([Version::One, Version::Two]) } else { script.version };
    let mut bytes = seal(version, if dice.one_in(10) { Kind::Lk } else { Kind::Silk }, &records);
    for _ in 0..dice.among([0, 0, 0, 0, 1, 3]) {
        let place = dice.below(bytes.len());
        match dice.below(4) {
            0 => bytes[place] = dice.byte(),
            1 => drop(bytes.remove(place)),
            2 => bytes.insert(place, dice.byte()),
            _ => drop(bytes.splice(place..=place, [251, bytes[place], 0])),
        }
    }
    bytes
}

fn change_record(dice: &mut Dice, records: &mut Vec<Record>) {
    let (place, other) = (dice.below(records.len()), dice.below(records.len()));
    match dice.below(10) {
        0 => drop(records.remove(place)),
        1 => records.insert(place, records[other].clone()),
        2 => records.swap(place, other),
        3 => {
            let op = Op::ALL[dice.below(Op::ALL.len())];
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
        Field::Name => Value::Name(match dice.below(3) {
            0 => dice.among(["=", "=nat", "forall", "n", "c0", "s", "0", "ω", "a\u{202e}"]).into(),
            _ => (0..dice.below(4)).map(|_| dice.byte()).collect(),
        }),
        Field::List(item) => Value::List((0..dice.below(3)).map(|_| values(dice, item)).collect()),
        _ => Value::Number(edgy_number(dice)),
    };
    fields.iter().map(value).collect()
}

/// Mostly small, and otherwise near a power of two at which something may overflow.
pub(super) fn edgy_number(dice: &mut Dice) -> u64 {
    match dice.below(4) {
        3 => (u64::MAX >> dice.among([0, 1, 32, 33, 39, 40, 48, 56])).wrapping_sub(dice.among([
            0,
            1,
            u64::MAX,
        ])),
        2 => dice.below(24) as u64,
        _ => dice.below(3) as u64,
    }
}
