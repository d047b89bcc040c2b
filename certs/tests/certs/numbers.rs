//! A number has one encoding, and that is bincode's.

use serde::Serialize;
use silk_certs::{BadHash, Hash, Kind, MAGIC, Op, Record, RecordReader, Value};

use crate::vectors::records;
use crate::{assemble, certificate, malformed, sealed, verdict, with_body};

const EDGES: [u64; 9] = [0, 1, 250, 251, 0xffff, 0x1_0000, 0xffff_ffff, 1 << 32, u64::MAX];

fn varint(value: impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard()).unwrap()
}

/// `zero`, and `plus` with these bytes for its count.
fn plus(count: &[u8]) -> Vec<u8> {
    with_body(&[&[Op::Zero as u8, Op::Plus as u8], count, &[0]].concat())
}

#[test]
fn the_bytes_are_bincodes_varint_encoding() {
    /// The first records, with a variant's index for the op.
    #[derive(Serialize)]
    enum Model<'a> {
        End(u8, u8, u8, u8),
        Declare { name: &'a str, role: u32, arguments: Vec<u32>, sort: u32 },
        Define { equations: Vec<(u32, u32)>, order: Vec<u32> },
        Label { name: &'a str, parameters: Vec<&'a str> },
        Zero,
        Plus(u64, u32),
    }
    let long_name = "é".repeat(127);
    let mut models = vec![
        Model::Declare { name: &long_name, role: 2, arguments: vec![1; 300], sort: 0 },
        Model::Define { equations: vec![(70_000, 251)], order: vec![1] },
        Model::Label { name: "iterate", parameters: vec!["n"] },
        Model::Zero,
    ];
    models.extend(EDGES.map(|count| Model::Plus(count, 0)));
    models.push(Model::End(b'K', b'L', b'i', b'S'));

    let (number, name) = (Value::Number, |name: &str| Value::Name(name.into()));
    let list = |item: Vec<Value>, length| Value::List(vec![item; length]);
    let mut body = vec![
        (Op::Declare, vec![name(&long_name), number(2), list(vec![number(1)], 300), number(0)]),
        (Op::Define, vec![list(vec![number(70_000), number(251)], 1), list(vec![number(1)], 1)]),
        (Op::Label, vec![name("iterate"), list(vec![name("n")], 1)]),
        (Op::Zero, vec![]),
    ];
    body.extend(EDGES.map(|count| (Op::Plus, vec![number(count), number(0)])));
    let body: Vec<Record> = body.into_iter().map(|(op, values)| Record { op, values }).collect();

    let stream = [varint((MAGIC, 1u64, 1u32))].into_iter().chain(models.iter().map(varint));
    let bytes = sealed(&stream.flatten().collect::<Vec<u8>>());
    assert_eq!(assemble(Kind::Lk, &body), bytes);
    assert_eq!(records(&bytes), body);
    for (record, model) in body.iter().zip(&models) {
        assert_eq!(varint(record), varint(model));
    }
}

#[test]
fn each_number_survives_a_certificate() {
    for number in EDGES {
        let sequent = format!("N({number}) |- N({number})");
        let bytes = certificate(Kind::Lk, &format!("ax1 N({number}); plain {sequent}; cl_lke"));
        assert_eq!(crate::check(&bytes).unwrap().text.sequent, sequent);
    }
}

#[test]
fn a_padded_number_is_malformed() {
    for number in EDGES {
        for (marker, width) in [(251, 2), (252, 4), (253, 8)] {
            if varint(number).len() > width {
                continue;
            }
            let bytes = plus(&[&[marker], &number.to_le_bytes()[..width]].concat());
            assert_eq!(verdict(&bytes), malformed("a number is not in its shortest form"));

            let mut reader = RecordReader::new(&bytes[..]).unwrap();
            reader.read().unwrap();
            let expected = format!("record 1 (byte 11): {}", verdict(&bytes));
            assert_eq!(reader.read().unwrap_err().to_string(), expected);
        }
    }
    for marker in [254, 255] {
        assert_eq!(verdict(&plus(&[marker; 17])), malformed("a number has more than 64 bits"));
    }
}

#[test]
fn a_false_length_takes_no_memory() {
    let most = crate::vectors::limits().memory / 64;
    let too_long = malformed("a list is longer than the rest of the file");
    let table = [
        (most, too_long.clone()),
        (most + 1, too_long.clone()),
        (u32::MAX.into(), too_long),
        (1 << 32, malformed("a length or an index has more than 32 bits")),
        (1 << 63, malformed("a length or an index has more than 32 bits")),
    ];
    for (length, expected) in table {
        let bytes = with_body(&varint((Op::Define as u8, length)));
        assert_eq!(verdict(&bytes), expected);
        let failure = RecordReader::new(&bytes[..]).unwrap().read().unwrap_err();
        assert_eq!(
            failure.cause.to_string(),
            malformed("it stops in the middle, with no end record")
        );
    }
}

#[test]
fn a_hash_prints_and_parses_as_hexadecimal() {
    let hash = Hash(std::array::from_fn(|position| 8 * position as u8));
    let text = hash.to_string();
    assert_eq!(text, "0008101820283038404850586068707880889098a0a8b0b8c0c8d0d8e0e8f0f8");
    assert_eq!([text.parse(), text.to_uppercase().parse()], [Ok(hash); 2]);
    for bad in ["", &text[1..], &format!("{text}0"), &text.replace('f', "g")] {
        let error: BadHash = bad.parse::<Hash>().unwrap_err();
        assert_eq!(error.to_string(), "a hash is 64 hexadecimal digits");
    }
}

#[test]
fn a_list_that_is_there_may_be_declined() {
    let mut limits = crate::vectors::limits();
    limits.memory = 64_000;
    let declaration = |length: u64, sorts: usize| {
        let start = varint((Op::Declare as u8, "f", 0u8, length));
        let bytes = with_body(&[start, vec![1; sorts]].concat());
        silk_certs::verify(&bytes[..], limits).unwrap_err()
    };
    let whole = declaration(300_000, 300_001);
    assert!(whole.is_declined() && whole.to_string().contains("--max-memory"), "{whole}");
    let short = declaration(300_000, 299_000);
    assert!(!short.is_declined() && short.to_string().contains("a list is longer"), "{short}");
}
