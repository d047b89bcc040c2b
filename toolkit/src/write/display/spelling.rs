//! How a name is set in type. Two names never look alike, and none looks like notation.

use hashbrown::HashSet;
use silk_certs::spell_name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    /// Letters and digits in italics, then digits as a subscript, then primes.
    Word { stem: String, subscript: String, primes: usize },
    /// Anything else, to be quoted in typewriter type. What could mislead is `\u{…}` already.
    Quoted(String),
}

impl Spelling {
    pub(super) fn of(name: &str) -> Self {
        // A keyword of the `.silk` language is none here, so it is asked about as a longer word.
        let longer = format!("{name}'");
        if spell_name(&longer) != longer {
            return Spelling::quoted(name);
        }
        let word = name.trim_end_matches('\'');
        let lowered = word.trim_end_matches(|c| matches!(c, '₀'..='₉'));
        let (stem, subscript) = match word.rsplit_once('_') {
            _ if lowered.len() < word.len() => {
                let digit = |c: char| char::from(b'0' + (u32::from(c) - u32::from('₀')) as u8);
                (lowered, word[lowered.len()..].chars().map(digit).collect())
            }
            Some((stem, digits)) if !stem.is_empty() && is_short_number(digits) => {
                (stem, digits.to_owned())
            }
            _ => (word, String::new()),
        };
        let primes = name.len() - word.len();
        if primes > 4 || subscript.len() > 8 || stem.contains(|c| matches!(c, '\'' | '₀'..='₉'))
        {
            return Spelling::quoted(name);
        }
        Spelling::Word { stem: stem.to_owned(), subscript, primes }
    }

    /// Like [`Spelling::of`], but quoted if an earlier name looks the same, as `x₁` does to `x_1`.
    pub(super) fn claim(name: &str, taken: &mut HashSet<Spelling>) -> Self {
        let spelling = Spelling::of(name);
        if taken.insert(spelling.clone()) { spelling } else { Spelling::quoted(name) }
    }

    fn quoted(name: &str) -> Self {
        Spelling::Quoted(spell_name(name).trim_matches('`').to_owned())
    }

    /// As text without markup.
    pub(crate) fn plain(&self) -> String {
        match self {
            Spelling::Quoted(text) => text.clone(),
            Spelling::Word { stem, subscript, primes } => {
                let gap = if subscript.is_empty() { "" } else { "_" };
                format!("{stem}{gap}{subscript}{}", "'".repeat(*primes))
            }
        }
    }
}

fn is_short_number(text: &str) -> bool {
    (1..=8).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}
