//! The one reader of text files. However an editor saved a text, it comes out the same.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use silk_certs::tables::END;
use silk_certs::{Hash, MAGIC};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::error::{Diagnostic, Failure, Source, Status};

/// UTF-16 without a byte-order mark is told from so many of the first bytes.
const SAMPLE: usize = 512;
/// Text has fewer control characters than one in so many bytes. Random bytes have one in nine.
const BYTES_PER_CONTROL: usize = 40;

impl Source {
    pub(crate) fn decode(bytes: &[u8], path: Option<&Path>) -> Result<Source, Diagnostic> {
        let refuse = |message| Err(Diagnostic::new(Status::Rejected, message, &[]));
        let decoded = to_unicode(bytes);
        // Some tools write a second byte-order mark, and DOS ended a text with Ctrl-Z.
        let text = decoded.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
        if has_traces_of_a_certificate(bytes) {
            return refuse("the certificate is damaged: its first bytes were changed");
        } else if is_binary(text) {
            return refuse(
                "this is a binary file: it is neither a certificate nor a proof in text",
            );
        } else if text.trim().is_empty() {
            return refuse("the file is empty");
        }
        let name = path.map_or("-".to_owned(), |path| path.display().to_string());
        let plain = compose(plain_blanks(text));
        let quotations = changed_quotations(text, &plain);
        Ok(Source { name, path: path.map(Path::to_owned), text: plain, quotations })
    }
}

/// For each piece of a text whose length changes when it is decoded, where it ends before and after.
pub(crate) fn changed_lengths(written: &str) -> Vec<[usize; 2]> {
    let marks = written.len() - written.trim_start_matches('\u{feff}').len();
    let mut changes = Vec::from_iter((marks > 0).then_some([marks, 0]));
    // What stands before such a place is decoded without regard to what comes after.
    let is_cut = |&(at, next): &(usize, char)| {
        let is_starter = canonical_combining_class(next) == 0
            && is_nfc_quick([next].into_iter()) == IsNormalized::Yes;
        at > marks && is_starter && !(matches!(next, '\r' | '\n') && written[..at].ends_with('\r'))
    };
    let (mut start, mut length) = (marks, 0);
    for end in written.char_indices().filter(is_cut).map(|cut| cut.0).chain([written.len()]) {
        let piece = &written[std::mem::replace(&mut start, end)..end];
        let plain = if piece.len() == 1 { 1 } else { compose(plain_blanks(piece)).len() };
        length += plain;
        changes.extend((plain != piece.len()).then_some([end, length]));
    }
    changes
}

/// Making a text plain neither adds nor removes a double quote, so the pieces correspond.
fn changed_quotations(written: &str, plain: &str) -> Vec<(usize, String)> {
    let (mut changed, mut offset) = (Vec::new(), 0);
    for (written, plain) in written.split('"').zip(plain.split('"')) {
        if !plain.contains('\n') && written != plain {
            changed.push((offset, written.to_owned()));
        }
        offset += plain.len() + 1;
    }
    changed
}

/// The error for a character that has no place in a format.
pub(super) fn stray_character(character: char) -> Failure {
    let code = u32::from(character);
    match character {
        char::REPLACEMENT_CHARACTER => Failure::rejected("this character is not valid UTF-8")
            .note("the file seems to be in a legacy code page: save it as UTF-8"),
        '‘' | '’' | '“' | '”' | '–' | '—' | '−' | '…' => {
            Failure::rejected(format!("unexpected character `{character}` (U+{code:04X})"))
                .note("a word processor may have put it for plain quotes, hyphens or dots")
        }
        _ if character.is_ascii_graphic() => {
            Failure::rejected(format!("unexpected character `{character}`"))
        }
        _ => Failure::rejected(format!("unexpected character `{character}` (U+{code:04X})")),
    }
}

pub(crate) fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    let utf32 = |rest: &[u8], word: fn([u8; 4]) -> u32| {
        let character = |unit: &[u8]| char::from_u32(word(unit.try_into().ok()?));
        rest.chunks(4).map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => Cow::Owned(utf32(rest, u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, rest @ ..] => Cow::Owned(utf32(rest, u32::from_be_bytes)),
        // A byte-order mark overrides the guess.
        _ => unmarked_encoding(bytes).decode(bytes).0,
    }
}

/// In UTF-16, every other byte of ASCII text is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let prevails = |many, few| 8 * many > sample.len() && many > 8 * few;
    match (zeros(0), zeros(1)) {
        (even, odd) if prevails(odd, even) => UTF_16LE,
        (even, odd) if prevails(even, odd) => UTF_16BE,
        _ => UTF_8,
    }
}

fn has_traces_of_a_certificate(bytes: &[u8]) -> bool {
    let before_hash = &bytes[..bytes.len().saturating_sub(size_of::<Hash>())];
    let start = &bytes[..bytes.len().min(2 * MAGIC.len())];
    before_hash.ends_with(&END) || start.windows(7).any(|part| *part == MAGIC[1..])
}

fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|&byte| byte < b' ' && !(9..=13).contains(&byte)).count();
    text.starts_with('\0') || (controls > 2 && controls * BYTES_PER_CONTROL > text.len())
}

fn plain_blanks(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b'\n' | b' '..=b'~')) {
        return text.to_owned();
    }
    let (mut plain, mut returns) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        // Converting CRLF twice leaves CR CR LF, which is still one line end.
        if character != '\r' && character != '\n' {
            plain.extend(std::iter::repeat_n('\n', returns));
        } else if character == '\n' && returns > 2 {
            plain.extend(std::iter::repeat_n('\n', returns - 1));
        }
        returns = if character == '\r' { returns + 1 } else { 0 };
        match character {
            '\r' => {}
            '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            // Files that were joined keep their byte-order marks.
            '\u{feff}' => plain.push(' '),
            _ => plain.push(if character.is_whitespace() { ' ' } else { character }),
        }
    }
    plain.extend(std::iter::repeat_n('\n', returns));
    plain
}

fn compose(text: String) -> String {
    let is_composed = text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes;
    if is_composed { text } else { text.nfc().collect() }
}
