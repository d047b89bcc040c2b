//! Every parser gets every text, and what one accepts must be a sound certificate.

use std::path::Path;

use silk_toolkit::{Format, Target, assemble, dump, read, statement};

use crate::dice::Dice;
use crate::finding::{Outcome, Property, Tally};
use crate::generate;
use crate::judge::{Effort, judge};
use crate::settings::options;

use super::certificate::records;

/// No such folder exists, so an import finds nothing.
const NOWHERE: &str = "no-such-folder/input";
const WORDS: &str = include_str!("../../../text.dict");
/// No generator makes TSTP, so these are edited.
const REFUTATIONS: [&str; 3] = [
    include_str!("../../../../tests/cases/tstp/nested.s"),
    include_str!("../../../../tests/cases/tstp/spelt_out.s"),
    include_str!("../../../../tests/cases/tstp/splitting.s"),
];

/// An input is the text itself, unless no UTF-8 can start with its first byte. Then it is a list
/// of choices, for a generated proof in one of the formats and some edits to its words.
pub(super) fn file(input: &[u8]) -> Vec<u8> {
    if !input.first().is_some_and(|byte| (0x80..0xc0).contains(byte)) {
        return input.to_vec();
    }
    let dice = &mut Dice::new(input);
    let (format, edits) = (dice.below(5), dice.among([1, 1, 2, 5, 0]));
    let text = match format {
        4 => dice.among(REFUTATIONS).to_owned(),
        _ => printed(&generate::valid(dice).certificate(), format).unwrap_or_default(),
    };
    let mut words: Vec<&str> = text.split_inclusive(|c: char| !c.is_alphanumeric()).collect();
    let dictionary = WORDS.lines().filter_map(|line| line.strip_prefix('"')?.strip_suffix('"'));
    let dictionary: Vec<&str> = dictionary.collect();
    for _ in 0..edits.min(words.len()) {
        let (place, other) = (dice.below(words.len()), dice.below(words.len()));
        match dice.below(4) {
            0 => words[place] = words[other],
            1 => words[place] = "",
            2 => words.swap(place, other),
            _ => words.insert(place, dictionary[dice.below(dictionary.len())]),
        }
    }
    words.concat().into_bytes()
}

fn printed(certificate: &[u8], format: usize) -> Option<String> {
    let options = options();
    let document = read(certificate, None, &options).ok()?;
    match format {
        0 => document.export(Target::Silk, &options).ok(),
        1 => document.export(Target::Lkie, &options).ok(),
        2 => {
            let at = vec![1; document.verified().text.parameters.len()];
            document.instance(&at, &options).ok()?.export(Target::ScTptp, &options).ok()
        }
        _ => String::from_utf8(dumped(certificate)).ok(),
    }
}

fn dumped(certificate: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    dump(certificate, &mut text, &options()).expect("a vector takes any bytes");
    text
}

/// What assembles is judged as any certificate is, and its dump must assemble to the same bytes.
fn check_dump(text: &[u8], tally: &mut Tally) -> Outcome {
    let assembled = assemble(text, None);
    tally.count("as a dump", if assembled.is_ok() { "Assembled" } else { "Rejected" });
    let Ok((certificate, _)) = assembled else { return Ok(()) };
    let again = assemble(&dumped(&certificate), None).ok().map(|(bytes, _)| bytes);
    let is_same = again.as_ref() == Some(&certificate) || records(&certificate).is_none();
    Property::RoundTrip.require(is_same, "its dump assembles to other bytes")?;
    judge(&certificate, false, Effort::FULL, &mut Tally::default())
}

/// Whether a parser might open a file outside the folder of the input, in any encoding.
fn may_name_a_file(text: &[u8]) -> bool {
    let ascii: Vec<u8> = text.iter().copied().filter(u8::is_ascii_graphic).collect();
    let has = |word: &[u8]| ascii.windows(word.len()).any(|part| part == word);
    (has(b"import") || has(b"include")) && has(b"/")
}

pub(super) fn check(text: &[u8], tally: &mut Tally) -> Outcome {
    check_dump(text, tally)?;
    if may_name_a_file(text) {
        return Ok(());
    }
    let (mut options, path) = (options(), Some(Path::new(NOWHERE)));
    options.archive = Some(NOWHERE.into());
    options.assume_axioms = text.len().is_multiple_of(2);
    let formats = [
        ("as .silk", Some(Format::Silk)),
        ("as .lks", Some(Format::Lks)),
        ("as SC-TPTP", Some(Format::ScTptp)),
        ("as TSTP", Some(Format::Tstp)),
        ("as the format guessed", None),
    ];
    for (topic, format) in formats {
        options.format = format;
        let pinned = statement(text, path, &options);
        if format.is_none() {
            tally.count(topic, if pinned.is_ok() { "has a statement" } else { "has none" });
            continue;
        }
        match read(text, path, &options) {
            Ok(document) => {
                tally.count(topic, "Accepted");
                let is_same =
                    pinned.ok().is_none_or(|it| it.hash == document.verified().statement_hash);
                Property::RoundTrip.require(
                    is_same,
                    format_args!("{topic}, it proves another statement than it states"),
                )?;
                judge(document.certificate(), true, Effort::FULL, &mut Tally::default())?;
            }
            Err(error) => tally.count_variant(topic, error.status),
        }
    }
    Ok(())
}
