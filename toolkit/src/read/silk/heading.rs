//! What an item declares, as far as its tokens tell. So it may be broken.

use super::parse::{Lexeme, Word};

/// The declaration of one name.
pub(crate) struct Heading<'a, 'b> {
    pub(crate) keyword: &'a str,
    pub(crate) name: &'a Word<'b>,
    /// The item, or its part for this name if `and` joins several.
    pub(crate) whole: &'a [Word<'b>],
    /// That without the proof.
    pub(crate) stated: &'a [Word<'b>],
}

impl Heading<'_, '_> {
    /// Statements have a name space of their own.
    pub(crate) fn is_statement(&self) -> bool {
        matches!(self.keyword, "axiom" | "lemma" | "schema")
    }
}

pub(crate) fn headings<'a, 'b>(item: &'a [Word<'b>]) -> Vec<Heading<'a, 'b>> {
    let is_joint = |&at: &usize| {
        item[at].is("and") && item.get(at + 1).is_some_and(|w| w.is("schema") || w.is("def"))
    };
    let (mut all, mut start) = (Vec::new(), 0);
    for end in (0..item.len()).filter(is_joint).chain([item.len()]) {
        let whole = &item[std::mem::replace(&mut start, end + 1)..end];
        let [first, rest @ ..] = whole else { continue };
        let keyword = &*first.text;
        let (count, stated) = match keyword {
            "const" | "var" => (rest.iter().take_while(|w| w.kind != Lexeme::Colon).count(), whole),
            "fun" | "pred" | "def" | "let" | "axiom" => (1, whole),
            "lemma" | "schema" => (1, without_proof(whole)),
            _ => continue,
        };
        let names = rest.iter().take(count).filter(|w| w.is_name() || w.kind == Lexeme::Numeral);
        all.extend(names.map(|name| Heading { keyword, name, whole, stated }));
    }
    all
}

fn without_proof<'a, 'b>(claim: &'a [Word<'b>]) -> &'a [Word<'b>] {
    let opens = |word: &Word| matches!(word.kind, Lexeme::By | Lexeme::OpenBrace);
    let before = &claim[..claim.iter().position(opens).unwrap_or(claim.len())];
    let starts_case = |word: &Word| word.is("base") || word.is("case") || word.is("strong");
    match before.iter().rposition(starts_case) {
        Some(at) if claim[0].is("schema") && before.len() < claim.len() && at > 1 => &before[..at],
        _ => before,
    }
}
