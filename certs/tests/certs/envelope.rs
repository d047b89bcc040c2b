//! A file that is not a whole certificate gets the message that says why, however it is read.

use std::io::{self, ErrorKind, Read};

use silk_certs::{Cause, Failure, Kind, MAGIC, Op, Record, RecordReader, Value, verify};

use crate::vectors::{limits, records, vector};
use crate::{END, HEAD_BYTES, IDENTITY, assemble, certificate, check, sealed, verdict};

/// The cause that both readers give. Damage has no place, and is a rejection.
#[track_caller]
fn damage(bytes: &[u8]) -> String {
    let failure = check(bytes).unwrap_err();
    assert!(failure.place.is_none() && !failure.is_declined(), "{failure:?}");
    let skimmed = RecordReader::new(bytes).and_then(|mut reader| {
        while let Ok(Some(_)) = reader.read() {}
        reader.finish()
    });
    assert_eq!(skimmed.unwrap_err().to_string(), failure.to_string());
    format!("{:?}", failure.cause)
}

/// A proof of A ⊢ A that is longer by so many bytes, one `zero` record each.
fn padded(bytes: usize) -> Vec<u8> {
    let identity = certificate(Kind::Lk, IDENTITY);
    let (head, rest) = identity[..identity.len() - 32].split_at(HEAD_BYTES);
    sealed(&[head, &vec![Op::Zero as u8; bytes], rest].concat())
}

#[test]
fn every_prefix_is_cut_short() {
    let bytes = vector("iterate");
    assert_eq!(damage(&[]), "Empty");
    for length in 1..bytes.len() {
        assert_eq!(damage(&bytes[..length]), "CutShort", "{length} bytes");
    }
}

#[test]
fn every_changed_byte_is_noticed() {
    let bytes = vector("iterate");
    for (at, &byte) in bytes.iter().enumerate() {
        let expected = if at < MAGIC.len() { "NotACertificate" } else { "Changed" };
        for other in [byte ^ 1, byte ^ 0x80, 0, 251, 253].into_iter().filter(|&new| new != byte) {
            let mut changed = bytes.clone();
            changed[at] = other;
            assert_eq!(damage(&changed), expected, "byte {at} is {other}");
        }
    }
}

#[test]
fn a_file_that_ends_less_like_a_certificate_is_cut_short() {
    let mut bytes = vector("identity");
    let end = bytes.len() - 32;
    bytes[end - 2..end].fill(b'?');
    assert_eq!(damage(&bytes), "CutShort");
}

#[test]
fn nothing_may_follow_the_hash() {
    let bytes = vector("identity");
    for extra in [&b"\n"[..], &[0; 32], &[0; 5000], &bytes] {
        assert_eq!(damage(&[&bytes, extra].concat()), "TrailingBytes");
    }
    assert_eq!(damage(&sealed(&bytes)), "TrailingBytes");
    assert_eq!(damage(&sealed(&[&bytes[..bytes.len() - 32], END].concat())), "TrailingBytes");
}

#[test]
fn other_files_are_not_certificates() {
    let unix: Vec<u8> = vector("identity").into_iter().filter(|&byte| byte != b'\r').collect();
    for bytes in [&b"x"[..], b"pred P\n", b"\x89PNG\r\n\x1a\n", &[0; 5000], &unix] {
        assert_eq!(damage(bytes), "NotACertificate");
    }
}

#[test]
fn a_newer_format_is_declined_only_if_the_file_is_whole() {
    let newer = |rest: &[u8]| sealed(&[&MAGIC[..], rest, END].concat());
    for (rest, version) in [(&[3, 0][..], 3), (&[3, 255, 255], 3), (&[251, 0, 1], 256)] {
        let failure = check(&newer(rest)).unwrap_err();
        assert!(matches!(failure.cause, Cause::NewerFormat(found) if found == version));
        assert!(failure.is_declined());
        assert_eq!(damage(&newer(rest)[..40]), "CutShort");
    }
    for rest in [&[0, 0][..], &[1, 2], &[2, 2], &[251, 1, 0, 0], &[255, 0]] {
        assert_eq!(verdict(&newer(rest)), crate::malformed("its version or its kind is unknown"));
    }
}

/// The file is read in chunks, and its end may fall anywhere among them.
#[test]
fn the_end_may_fall_on_either_side_of_a_chunk() {
    for size in (4094..4136).chain([8191, 8192, 8193, 8224, 8229, 40_000]) {
        let bytes = padded(size - padded(0).len());
        assert_eq!(check(&bytes).unwrap().address.0, bytes[size - 32..], "{size} bytes");
        assert_eq!(damage(&bytes[..size - 1]), "CutShort");
        assert_eq!(damage(&[&bytes[..], b"\0"].concat()), "TrailingBytes");
        assert_eq!(damage(&[&bytes[..size - 1], &[!bytes[size - 1]]].concat()), "Changed");
    }
}

#[test]
fn a_place_counts_records_and_bytes_from_the_start() {
    for count in [0, 1, 4086, 20_000] {
        let mut body = vec![Record { op: Op::Zero, values: vec![] }; count];
        body.push(Record { op: Op::Focus, values: vec![Value::Number(0)] });
        let bytes = assemble(Kind::Silk, &body);
        let expected = format!("record {count} (byte {}): there is no such open group", count + 10);
        let failure = check(&bytes).unwrap_err();
        assert_eq!(failure.to_string(), expected);

        let mut reader = RecordReader::new(&bytes[..]).unwrap();
        (0..count).for_each(|_| drop(reader.read().unwrap()));
        assert_eq!(Some(reader.place()), failure.place);
        assert_eq!(records(&bytes), body);
    }
}

/// Gives a few bytes at a time, with an interruption between, and then the error if there is one.
struct Trickle<'a> {
    bytes: &'a [u8],
    at_a_time: usize,
    is_due: bool,
    error: Option<ErrorKind>,
    has_ended: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.has_ended, "a terminal would wait for more");
        self.is_due = !self.is_due;
        if !self.is_due {
            return Err(ErrorKind::Interrupted.into());
        }
        self.has_ended = self.bytes.is_empty();
        match self.error {
            Some(kind) if self.has_ended => Err(kind.into()),
            _ => self.bytes.by_ref().take(self.at_a_time as u64).read(buffer),
        }
    }
}

fn trickled(bytes: &[u8], at_a_time: usize, error: Option<ErrorKind>) -> Result<String, Failure> {
    let input = Trickle { bytes, at_a_time, is_due: true, error, has_ended: false };
    verify(input, limits()).map(|proof| proof.address.to_string())
}

#[test]
fn short_and_interrupted_reads_change_nothing() {
    for bytes in [vector("iterate"), padded(9000)] {
        for at_a_time in [1, 7, 4095] {
            let address = check(&bytes).unwrap().address.to_string();
            assert_eq!(trickled(&bytes, at_a_time, None).unwrap(), address);
        }
    }
}

#[test]
fn a_failed_read_is_no_verdict_on_the_certificate() {
    let bytes = padded(9000);
    for length in [0, 5, 100, 5000, bytes.len()] {
        let failure = trickled(&bytes[..length], 1000, Some(ErrorKind::TimedOut)).unwrap_err();
        assert!(matches!(failure.cause, Cause::Io(_)) && !failure.is_declined(), "{length}");
        assert_eq!(failure.to_string(), "cannot read it: timed out");
    }
}
