//! Files as people save them, and how their format is found.

use std::path::Path;

use silk_toolkit::{Diagnostic, Format, Options, Status, read};

use crate::{failure, verified};

const TPTP: &str = "% café\nfof(s, plain, ['é'] --> ['é'], inference(hyp, [0], [])).\n";
const LKS: &str = "// café\nproof p proves É(k) |- É(k)\nbase { root: ax(É(0) |- É(0)) }\n\
                   step { root: ax(É(k+1) |- É(k+1)) }\n";
const SILK: &str = "# café\npred É\nlemma l : É |- É {\n  1 : É |- É by ax\n}\n";

fn certificate(bytes: &[u8], name: &str) -> Result<Vec<u8>, Diagnostic> {
    Ok(read(bytes, Some(Path::new(name)), &Options::default())?.certificate().to_vec())
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut variants = Vec::new();
    for text in [text, &marked] {
        variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    variants.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
    let (before, after) = text.split_once('é').unwrap();
    variants.push([before.as_bytes(), b"\xe9", after.as_bytes()].concat());
    let texts = [
        format!("\u{feff}{marked}\u{1a}"),
        marked,
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        text.replace('é', "e\u{301}").replace('É', "E\u{301}"),
        text.trim_end().to_owned(),
    ];
    variants.extend(texts.map(String::into_bytes));
    variants
}

#[test]
fn every_way_to_save_a_text_gives_the_same_certificate() {
    for text in [TPTP, LKS, SILK] {
        let clean = verified(text);
        for bytes in variants(text) {
            assert_eq!(certificate(&bytes, "proof").unwrap(), clean.certificate(), "{bytes:?}");
        }
    }
}

#[test]
fn line_numbers_do_not_depend_on_line_ends() {
    let text = TPTP.replace("\nfof", "\n\n\nfof").replace("hyp", "leftHyp");
    for end in ["\r", "\r\n", "\r\r\n"] {
        assert_eq!(failure(&text.replace('\n', end)).location, failure(&text).location);
    }
}

#[test]
fn a_legacy_code_page_in_a_name_is_named_as_the_cause() {
    for text in [TPTP, LKS] {
        let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
        assert!(certificate(&latin, "proof").unwrap_err().notes[0].contains("legacy code page"));
    }
}

#[test]
fn content_decides_before_the_extension_and_the_option_before_both() {
    for text in [TPTP, LKS, SILK] {
        for name in ["a.silk", "a.LKS", "a.p", "a.txt", "a.cert"] {
            assert_eq!(certificate(text.as_bytes(), name).unwrap(), verified(text).certificate());
        }
    }
    assert!(certificate(b"prof p", "a.LKS").unwrap_err().message.contains("`proof`"));
    assert!(certificate(b"prof p", "a.P").unwrap_err().message.contains("`fof`"));
    let mut options = Options::default();
    options.format = Some(Format::ScTptp);
    assert!(read(LKS.as_bytes(), None, &options).err().unwrap().message.contains("`fof`"));
}

#[test]
fn what_is_no_text_is_not_a_syntax_error() {
    let whole = verified(TPTP).certificate().to_vec();
    let cases: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (&whole[..2], "cut short"),
        (&whole[..whole.len() - 1], "cut short"),
        (&[b"x", &whole[1..]].concat(), "damaged"),
        (&whole[5..], "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01", "binary file"),
    ];
    for (bytes, words) in cases {
        let error = certificate(bytes, "a.silk").unwrap_err();
        assert!(error.status == Status::Rejected && error.message.contains(words), "{error}");
    }
}

#[test]
fn the_examples_of_the_manual_verify() {
    let pages = ["lks.md", "sc-tptp.md"].map(|name| {
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs").join(name))
            .unwrap()
    });
    let [lks, tptp] = pages.each_ref().map(|page| verified(page.split("```").nth(1).unwrap()));
    assert!(lks.verified().text.sequent.ends_with("|- P(g(k, a))"));
    assert!(pages[1].contains(&tptp.verified().text.sequent));
}
