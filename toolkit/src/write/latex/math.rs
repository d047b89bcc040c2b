//! Tokens as TeX's mathematics, in ASCII alone, with an estimate of their width.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use crate::write::display::{Glyph, Spelling};

/// A line may break inside a name after so many characters.
const LONGEST_UNBROKEN: usize = 12;
/// A line may break after a bracket or a prefix if it couldn't for so many ems.
const WIDEST_UNBROKEN: f64 = 10.0;

/// Greek letters, with their names in TeX.
#[rustfmt::skip]
const GREEK: [(char, &str); 34] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"),
    ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"),
    ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('ς', "varsigma"),
    ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"),
    ('Π', "Pi"), ('Σ', "Sigma"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// The accents that every TeX font has, by combining character.
#[rustfmt::skip]
const ACCENTS: [(char, char); 12] = [
    ('\u{300}', '`'), ('\u{301}', '\''), ('\u{302}', '^'), ('\u{303}', '~'), ('\u{304}', '='),
    ('\u{306}', 'u'), ('\u{307}', '.'), ('\u{308}', '"'), ('\u{30a}', 'r'), ('\u{30b}', 'H'),
    ('\u{30c}', 'v'), ('\u{327}', 'c'),
];

#[derive(Clone, Default)]
pub(super) struct Math {
    pub(super) source: String,
    /// In ems of Computer Modern.
    pub(super) width: f64,
}

impl Math {
    pub(super) fn of(tokens: &[Glyph]) -> Self {
        let (mut math, mut last_break) = (Math::default(), 0.0);
        for token in tokens {
            match token {
                Glyph::Sign(sign) => {
                    math.sign(*sign);
                    let is_stuck =
                        math.width - last_break > WIDEST_UNBROKEN && "()¬ ".contains(*sign);
                    if is_stuck {
                        math.push("\\allowbreak ", 0.0);
                    }
                    if is_stuck || ",:=≠<≤+−·↑×∧∨→⊢".contains(*sign) {
                        last_break = math.width;
                    }
                }
                Glyph::Number(number) => {
                    math.push(&number.to_string(), 0.51 * digits(*number as usize))
                }
                Glyph::Raise => math.push("^{", 0.0),
                Glyph::Lower => math.push("}", 0.0),
                Glyph::Name(name) => math.name(name),
                Glyph::Abbreviation('t', number) => math.numbered("\\mathbf{t}", *number),
                Glyph::Abbreviation(letter, number) => {
                    math.numbered(&format!("\\mathcal{{{letter}}}"), *number)
                }
            }
        }
        math
    }

    /// The label of an inference.
    pub(super) fn of_rules(names: &[&str]) -> Self {
        let mut math = Math::default();
        for (at, name) in names.iter().enumerate() {
            if at > 0 {
                math.sign(',');
            }
            let (rule, side) = name.split_once(':').unwrap_or((name, ""));
            match rule.chars().next().filter(|sign| !sign.is_ascii_alphabetic()) {
                Some(sign) => math.push(&format!("{{{}}}", sign_source(sign).0.trim()), 0.9),
                None => math.push(&format!("\\mathit{{{rule}}}"), 0.6 * rule.len() as f64),
            }
            if !side.is_empty() {
                math.push(&format!("{{:}}{side}"), 0.7);
            }
        }
        math
    }

    pub(super) fn push(&mut self, source: &str, width: f64) {
        self.source.push_str(source);
        self.width += width;
    }

    pub(super) fn sign(&mut self, sign: char) {
        let (source, width) = sign_source(sign);
        self.push(source, width);
    }

    pub(super) fn numbered(&mut self, letter: &str, number: usize) {
        self.push(&format!("{letter}_{{{number}}}"), 0.8 + 0.42 * digits(number));
    }

    fn name(&mut self, name: &Spelling) {
        if let Spelling::Word { stem, subscript, primes } = name
            && let Some(letters) = word(stem)
        {
            let width = |c: char| match c {
                'i' | 'j' | 'l' | 't' | 'r' => 0.38,
                'm' | 'w' | 'A'..='Z' => 0.82,
                _ => 0.56,
            };
            self.push(&letters, stem.chars().map(width).sum());
            if !subscript.is_empty() {
                self.push(&format!("_{{{subscript}}}"), 0.05 + 0.42 * subscript.len() as f64);
            }
            return self.push(&"'".repeat(*primes), 0.3 * *primes as f64);
        }
        let escaped =
            |c: char| if c.is_ascii() { c.to_string() } else { c.escape_unicode().to_string() };
        let text: String = name.plain().chars().map(escaped).collect();
        let typed = |chunk: &[u8]| {
            let mut source = String::from("\\mbox{\\normalfont\\ttfamily ");
            for &byte in chunk {
                let _ = match byte.is_ascii_alphanumeric() {
                    true => write!(source, "{}", char::from(byte)),
                    // The braces keep ligatures such as -- apart.
                    false => write!(source, "{{\\char{byte}}}"),
                };
            }
            source + "}"
        };
        let chunks: Vec<String> = text.as_bytes().chunks(LONGEST_UNBROKEN).map(typed).collect();
        self.push(
            &format!("\\mbox{{`}}{}\\mbox{{'}}", chunks.join("\\allowbreak")),
            0.6 + 0.53 * text.len() as f64,
        );
    }
}

fn digits(number: usize) -> f64 {
    f64::from(number.checked_ilog10().unwrap_or(0) + 1)
}

/// The letters in italics, if TeX's own fonts have them all.
fn word(stem: &str) -> Option<String> {
    let letter = |c: char| match (
        c,
        GREEK.iter().find(|letter| letter.0 == c),
        &c.nfd().collect::<Vec<_>>()[..],
    ) {
        ('_', ..) => Some("\\_".to_owned()),
        _ if c.is_ascii() => Some(c.to_string()),
        (_, Some((_, name)), _) => Some(format!("{{\\{name}}}")),
        (_, _, &[base, mark]) if base.is_ascii() => {
            let accent = ACCENTS.iter().find(|accent| accent.0 == mark)?.1;
            let base = if base == 'i' { "\\i".to_owned() } else { base.to_string() };
            Some(format!("\\mbox{{\\itshape\\{accent}{{{base}}}}}"))
        }
        _ => None,
    };
    let letters: Vec<String> = stem.chars().map(letter).collect::<Option<_>>()?;
    if let [letter] = &letters[..] {
        return Some(letter.clone());
    }
    let chunks =
        letters.chunks(LONGEST_UNBROKEN).map(|chunk| format!("\\mathit{{{}}}", chunk.concat()));
    Some(chunks.collect::<Vec<_>>().join("\\allowbreak"))
}

fn sign_source(sign: char) -> (&'static str, f64) {
    match sign {
        '(' => ("(", 0.4),
        ')' => (")", 0.4),
        ',' => (", ", 0.46),
        ' ' => ("\\,", 0.17),
        ':' => (" : ", 0.86),
        '∶' => ("{:}", 0.29),
        '=' => (" = ", 1.37),
        '≠' => (" \\neq ", 1.37),
        '+' => (" + ", 1.26),
        '−' => (" - ", 1.26),
        '·' => (" \\cdot ", 0.75),
        '↑' => (" \\uparrow ", 1.1),
        '<' => (" < ", 1.37),
        '≤' => (" \\leq ", 1.37),
        '×' => (" \\times ", 1.26),
        '¬' => ("\\lnot ", 0.69),
        '∧' => (" \\land ", 1.14),
        '∨' => (" \\lor ", 1.14),
        '→' => (" \\to ", 1.6),
        '↦' => (" \\mapsto ", 1.6),
        '⊢' => (" \\vdash ", 1.2),
        '∀' => ("\\forall ", 0.57),
        '∃' => ("\\exists ", 0.57),
        '⊤' => ("\\top ", 0.8),
        '⊥' => ("\\bot ", 0.8),
        'ω' => ("\\omega ", 0.68),
        'ι' => ("\\iota ", 0.37),
        'o' => ("o", 0.5),
        'ℰ' => ("\\mathcal{E}", 0.65),
        _ => ("\\ldots ", 1.2),
    }
}
