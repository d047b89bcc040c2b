//! Names are untrusted: some are barred, and none prints as another or as syntax.

use silk_certs::{KEYWORDS, Kind, is_valid_name, printable, spell_name};

use crate::script::Script;
use crate::{IDENTITY, encode, malformed, rename, verdict};

/// The first and the last of each range of characters that the format bars.
const HIDDEN: [(u32, u32); 11] = [
    (0, 0x1f),
    (0x7f, 0xa0),
    (0xad, 0xad),
    (0x61c, 0x61c),
    (0x1680, 0x1680),
    (0x180e, 0x180e),
    (0x2000, 0x200f),
    (0x2028, 0x202f),
    (0x205f, 0x206f),
    (0x3000, 0x3000),
    (0xfeff, 0xfeff),
];

fn verdict_with(name: &str) -> String {
    let mut script = Script::new();
    script.run(IDENTITY).unwrap();
    rename(&mut script, "A", name);
    verdict(&encode(Kind::Lk, &script))
}

#[test]
fn exactly_these_characters_are_barred() {
    for c in '\0'..='\u{ffff}' {
        let is_hidden = HIDDEN.iter().any(|&(first, last)| (first..=last).contains(&c.into()));
        let text = c.to_string();
        assert_eq!(is_valid_name(&text), !is_hidden && !" (),`".contains(c), "{c:?}");
        assert_eq!(printable(&text) != text, is_hidden, "{c:?}");
    }
    assert_eq!(printable("a\u{1b}[2J\u{202e}é b\n"), r"a\u{1b}[2J\u{202e}é b\u{a}");
}

#[test]
fn the_verifier_holds_names_to_that() {
    for name in ["x", "=", "|-", "forall", "../../etc", "é", &"x".repeat(255)] {
        assert_eq!(verdict_with(name), "verified", "{name}");
    }
    for name in ["", "a b", "P(a)", "a,b", "`a`", "a\n", "a\u{9b}", "\u{202e}a", "a\u{200b}b"] {
        assert!(verdict_with(name).starts_with(&malformed("a name is empty")), "{name:?}");
    }
    for name in ["x".repeat(256), "é".repeat(128)] {
        assert!(!is_valid_name(&name));
        assert_eq!(verdict_with(&name), malformed("a name is longer than 255 bytes"));
    }
}

#[test]
fn a_plain_word_prints_bare() {
    for name in
        ["x", "P", "_", "_1", "x'", "x₁", "add_2", "größe", "αβ", "Γ", "функция", "ж2", "和", "합"]
    {
        assert_eq!(spell_name(name), name);
    }
}

#[test]
fn a_name_that_could_pass_for_syntax_is_quoted() {
    let signs = ["0", "1x", "'a", "₁", "|-", "A&B", "~A", "$1", "f^2", "n+1", "x.", "∈", "≤"];
    for name in KEYWORDS.iter().chain(&signs) {
        assert_eq!(spell_name(name), format!("`{name}`"));
    }
}

#[test]
fn a_name_that_could_pass_for_another_shows_its_code_points() {
    let table = [
        ("\u{420}", r"`\u{420}`"),
        ("\u{3a1}", r"`\u{3a1}`"),
        ("\u{3bf}dd", r"`\u{3bf}dd`"),
        ("\u{441}\u{43e}\u{440}\u{443}", r"`\u{441}\u{43e}\u{440}\u{443}`"),
        ("prim\u{435}", r"`prim\u{435}`"),
        ("x\u{436}", r"`x\u{436}`"),
        ("e\u{301}", r"`e\u{301}`"),
        ("\u{ff30}", r"`\u{ff30}`"),
        ("\u{1d443}", r"`\u{1d443}`"),
        ("\u{131}ter", r"`\u{131}ter`"),
        ("a\u{d7}b", r"`a\u{d7}b`"),
        ("a\u{e0001}", r"`a\u{e0001}`"),
        ("\u{22a2}", r"`\u{22a2}`"),
        ("é+x₁", "`é+x₁`"),
        (r"\u{420}", r"`\u{5c}u{420}`"),
        ("a`b", r"`a\u{60}b`"),
    ];
    for (name, spelling) in table {
        assert_eq!(spell_name(name), spelling);
    }
}

#[test]
fn letters_that_read_as_digits_or_signs_are_marked() {
    let numerals = ["б", "бЗ", "ч2", "Ю", "бО", "Ø", "lØ", "Θ", "ろ", "三", "二十", "이"];
    let signs = ["Эх", "л", "AΛB", "Ξ", "n十1", "x二y", "丨一", "丄", "aくb", "へ", "和a十b"];
    for name in numerals.into_iter().chain(signs) {
        let spelling = spell_name(name);
        assert!(spelling.starts_with('`') && spelling.contains("\\u{"), "{name}: {spelling}");
    }
    for name in ["число", "бочка", "поле", "søn", "Θεωρημα", "唯一", "二倍", "たしざん", "길이"]
    {
        assert_eq!(spell_name(name), name);
    }
}
