//! `dump` and `assemble`.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use silk_certs::{Field, Kind, Op, Record, RecordWriter, Value, printable};
use silk_toolkit::{Diagnostic, Location, Options, Status, assemble, dump};

use crate::{vector, vectors};

fn dumped(bytes: &[u8]) -> (String, Option<Diagnostic>) {
    let (mut text, mut options) = (Vec::new(), Options::default());
    options.limits.work = 100_000;
    let fault = dump(bytes, &mut text, &options).unwrap();
    let text = String::from_utf8(text).unwrap();
    assert!(text.split('\n').all(|line| printable(line) == line), "{text:?}");
    (text, fault)
}

fn assembled(text: &str) -> Vec<u8> {
    assemble(text.as_bytes(), None).unwrap_or_else(|mistake| panic!("{mistake}")).0
}

/// The lines without their comments, whose words may change.
fn records(text: &str) -> Vec<&str> {
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split(" # ").next().unwrap().trim_end()).collect()
}

/// The record above the mark.
fn marked(text: &str) -> Option<&str> {
    records(text.split_once("# ^^^ fails here")?.0).pop()
}

#[test]
fn each_vector_is_what_its_dump_says() {
    check_dumps(&vectors());
    check_dumps(&vectors().with_file_name("v2"));
}

fn check_dumps(folder: &Path) {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, verdict, _, record, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!()
        };
        let (bytes, path) =
            (fs::read(folder.join(name)).unwrap(), folder.join(name).with_extension("dump"));
        let (text, fault) = dumped(&bytes);
        assert_eq!(fault.is_none(), verdict == "verified", "{name}");
        assert_eq!(
            text.contains(&format!("fails here, at record {record}:")),
            record != "-",
            "{name}"
        );
        let is_faithful = assemble(text.as_bytes(), None).is_ok_and(|(again, _)| again == bytes);
        assert_eq!(path.exists(), is_faithful, "{name} has a dump exactly if it can have one");
        if is_faithful {
            let frozen = fs::read_to_string(path).unwrap();
            assert_eq!((records(&frozen), assembled(&frozen)), (records(&text), bytes), "{name}");
        }
    }
}

#[test]
fn the_example_in_the_manual_is_a_real_dump() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/dump.md");
    let page = fs::read_to_string(page).unwrap();
    let example = page.split("```").find_map(|block| block.strip_prefix("text\n")).unwrap();
    assert_eq!(dumped(&assembled(example)).0, example);
}

#[test]
fn a_comment_shows_the_terms_of_its_step() {
    let text = dumped(&vector("iterate")).0;
    for comment in [
        "# iter(0, $var0) := $var0; iter($var0 + 1, $var1) := f(iter($var0, $var1))\n",
        "# P(a), forall x. P(x) -> P(f(x)) |- P(iter(n, a))\n",
        "# forall x. P(x) -> P(f(x))  with  iter(n, a)\n",
        "# P(iter(n + 1, a))  from  P(f(iter(n, a)))\n",
    ] {
        assert!(text.contains(comment), "{comment}");
    }
    let doubling = "and 0 0\n".repeat(200);
    let huge = assembled(&format!("certificate 1 lk\ntrue\n{doubling}ax ax1_r 0\nend"));
    assert!(dumped(&huge).0.contains("# <t200>\n"));
}

#[test]
fn a_file_that_is_cut_short_shows_every_record_that_it_has() {
    let bytes = vector("iterate");
    let whole = dumped(&bytes).0;
    let (whole, mut most) = (records(&whole), 0);
    for length in 10..bytes.len() {
        let (text, fault) = dumped(&bytes[..length]);
        let shown = records(&text);
        assert!(whole.starts_with(&shown) && shown.len() >= most.max(1), "{length} bytes");
        assert!(
            fault.unwrap().message.contains("cut short")
                && text.contains("# the certificate is cut")
        );
        assert_eq!(marked(&text), None);
        assert_eq!(assemble(text.as_bytes(), None).is_ok(), length >= bytes.len() - 32);
        most = shown.len();
    }
    assert_eq!(most, whole.len());
}

#[test]
fn a_changed_file_is_marked_where_it_first_goes_wrong() {
    let bytes = vector("iterate");
    let text = dumped(&bytes).0.replace("contract_l", "contract_r");
    let mut changed = assembled(&text);
    changed.splice(bytes.len() - 32.., bytes[bytes.len() - 32..].to_vec());
    let (text, fault) = dumped(&changed);
    assert_eq!(marked(&text), Some("contract_r t18"));
    assert!(fault.unwrap().message.contains("changed"));

    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        let (text, fault) = dumped(&changed);
        assert_eq!((fault.unwrap().status, text.is_empty()), (Status::Rejected, at < 10), "{at}");
    }
}

#[test]
fn people_may_write_it_more_freely() {
    let text = "\u{feff}# A comment\r\n\r\n  certificate 1 lk # the head\r\n\
        declare \"\\x41\" 0 [ ] 2\r\natom=apply \"A\"[]\r\n\tax 0 atom\r\n\
        cl_bc_plain [0] [ atom ]#\r\ncl_lke\r\nend\r\n# done";
    assert_eq!(assembled(text), vector("identity"));
}

#[test]
fn a_mistake_has_its_place_and_its_cause() {
    let table = [
        ("bogus", 1, "expected the name of a record"),
        ("zero 1", 6, "expected the end of the line, and found `1`"),
        ("not", 4, "expected the name of an earlier term, and found the end of the line"),
        ("x = not x", 9, "an earlier term, and found `x`"),
        ("t = true", 1, "an earlier term is called t too"),
        ("1 = true", 1, "starting with no digit"),
        ("x = br", 5, "`br` makes no term"),
        ("apply f []", 7, "a symbol that is declared above"),
        ("apply 0 t", 9, "a list in square brackets"),
        ("apply 0 [t t]", 12, "expected `,` or `]`"),
        ("apply 0 [t,]", 12, "an earlier term, and found `]`"),
        ("apply 0 [t", 11, "found the end of the line"),
        ("bound real 0", 7, "one of nat, ind, prop"),
        ("copy -1", 6, "expected a number, and found `-1`"),
        ("copy 18446744073709551616", 6, "a number below 2^64"),
        ("label [] []", 7, "expected a name"),
        ("label \"é []", 7, "this quote is not closed"),
        ("label \"\\n\" []", 7, "the only escape"),
        ("label \"\\x+1\" []", 7, "the only escape"),
        ("label \"\\x1é\" []", 7, "the only escape"),
        ("end br", 5, "nothing after `end`"),
    ];
    for (line, column, words) in table {
        let text = format!("certificate 1 silk\nt = zero\n{line}\nend\n");
        let mistake = assemble(text.as_bytes(), None).unwrap_err();
        let Some(Location::Text { line: 3, column: found, .. }) = mistake.location else {
            panic!("{line}: {mistake}")
        };
        assert!(found == column && mistake.message.contains(words), "{line}: {mistake}");
    }
    for (text, status, words) in [
        ("zero", Status::Rejected, "a first line such as `certificate 1 silk`"),
        ("certificate silk", Status::Rejected, "the format version"),
        ("certificate 1 coq", Status::Rejected, "`silk` or `lk`"),
        ("certificate 1 lk\nzero\n", Status::Rejected, "a record, or `end`"),
        ("certificate 3 silk", Status::Declined, "version 2, not 3"),
    ] {
        let mistake = assemble(text.as_bytes(), None).unwrap_err();
        assert!(mistake.status == status && mistake.message.contains(words), "{text}: {mistake}");
    }
}

fn values(fields: &'static [Field]) -> Vec<BoxedStrategy<Value>> {
    let words = ["x", "t0", "end", "nat", "0", "é", "e\u{301}", "a b", "#", "\"", "\\x41", "ж"];
    let value = |field: &Field| match *field {
        Field::List(item) => {
            prop::collection::vec(values(item), 0..3).prop_map(Value::List).boxed()
        }
        Field::Name => prop_oneof![
            3 => prop::sample::select(words.to_vec()).prop_map(Vec::from),
            1 => prop::collection::vec(any::<u8>(), 0..4),
        ]
        .prop_map(Value::Name)
        .boxed(),
        _ => prop_oneof![9 => 0..4u64, 1 => any::<u64>()].prop_map(Value::Number).boxed(),
    };
    fields.iter().map(value).collect()
}

fn any_record() -> impl Strategy<Value = Record> {
    let op = prop_oneof![4 => prop::sample::select(&Op::ALL[1..]), 1 => Just(Op::Declare)];
    op.prop_flat_map(|op| values(op.fields()).prop_map(move |values| Record { op, values }))
}

proptest! {
    #![proptest_config(Config {
        cases: 200,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(1),
        ..Config::default()
    })]

    #[test]
    fn any_records_come_back_as_the_same_bytes(records in prop::collection::vec(any_record(), 0..30)) {
        let mut writer = RecordWriter::new(Vec::new(), Kind::Silk);
        records.iter().for_each(|record| writer.write(record).unwrap());
        let certificate = writer.finish().unwrap();
        let text = dumped(&certificate.0).0;
        prop_assert_eq!(assemble(text.as_bytes(), None).unwrap(), certificate);
    }
}
