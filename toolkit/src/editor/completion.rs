//! The words that may stand in a place.

use hashbrown::HashSet;
use silk_certs::spell_name;

use super::buffer::Buffer;
use super::cursor::{Caret, Slot};
use super::names::{Declared, NameKind};
use super::positions::Position;

pub(super) const RULE_NOTES: [(&str, &str); 22] = [
    ("auto", "searches, from the lines that it names, the axioms and the earlier statements"),
    ("link", "an instance of an axiom, a lemma or a schema"),
    (
        "induction",
        "from F(k) ⊢ F(k + 1) to F(0) ⊢ F(t). With no label it searches, inductions included",
    ),
    ("ax", "A ⊢ A, or ⊢ ⊤, or ⊥ ⊢"),
    ("andL", "from A, B ⊢ to A ∧ B ⊢"),
    ("andR", "from ⊢ A and ⊢ B to ⊢ A ∧ B"),
    ("orL", "from A ⊢ and B ⊢ to A ∨ B ⊢"),
    ("orR", "from ⊢ A, B to ⊢ A ∨ B"),
    ("impL", "from ⊢ A and B ⊢ to A → B ⊢"),
    ("impR", "from A ⊢ B to ⊢ A → B"),
    ("notL", "from ⊢ A to ¬A ⊢"),
    ("notR", "from A ⊢ to ⊢ ¬A"),
    ("allL", "from A(t) ⊢ to ∀x.A(x) ⊢"),
    ("allR", "from ⊢ A(v) to ⊢ ∀x.A(x), for an eigenvariable v"),
    ("exL", "from A(v) ⊢ to ∃x.A(x) ⊢, for an eigenvariable v"),
    ("exR", "from ⊢ A(t) to ⊢ ∃x.A(x)"),
    ("cut", "from ⊢ A and A ⊢ to ⊢"),
    ("weaken", "adds formulas, which every line may do anyway"),
    ("contract", "merges equal formulas, which every line may do anyway"),
    ("rewrite", "changes formulas to others with the same normal form"),
    ("refl", "⊢ t = t"),
    ("subst", "puts equals for equals, by an identity on the left"),
];

pub(super) const USE_NOTES: [(&str, &str); 3] = [
    ("arithmetic", "identity, open links, + - * ^ < <= and the library of definitions and lemmas"),
    ("equality", "makes = identity, and gives !=, refl and subst"),
    ("induction", "lets a link or an induction go to any term of sort nat"),
];

const KEYWORD_NOTES: [(&str, &str); 24] = [
    ("and", "joins schemata that link to each other, or definitions that use each other"),
    ("axiom", "an assumption, which joins the left side of every later statement"),
    ("base", "the proof of a schema at 0"),
    ("by", "gives the reason for a line"),
    ("case", "the proof of a schema for the numbers that match these patterns"),
    ("const", "declares constants"),
    ("def", "defines a function or a predicate by equations"),
    ("exists", "∃"),
    ("false", "⊥"),
    ("forall", "∀"),
    ("fun", "declares a function"),
    ("import", "gives the names and results of another file"),
    ("ind", "the sort of individuals"),
    ("lemma", "a statement with one proof"),
    ("let", "an abbreviation"),
    ("nat", "the sort of natural numbers"),
    ("pred", "declares a predicate"),
    ("prop", "the sort of formulas"),
    ("schema", "a statement that is proved by recursion"),
    ("step", "the proof of a schema at n + 1, which may link to it at n"),
    ("strong", "the proof of a schema at n, which may link to it at any t, with t < n on the left"),
    ("true", "⊤"),
    ("use", "adds equality, induction or arithmetic to the logic"),
    ("var", "declares free variables"),
];

pub(super) fn keyword_note(word: &str) -> Option<&'static str> {
    KEYWORD_NOTES.iter().find(|note| note.0 == word).map(|note| note.1)
}

/// A word that may stand in a place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion {
    /// The word, as it is written.
    pub text: String,
    /// What it stands for.
    pub kind: NameKind,
    /// Its declaration or its meaning, on one line.
    pub detail: String,
}

fn of_notes(notes: &[(&str, &str)], kind: NameKind) -> Vec<Completion> {
    let one = |note: &(&str, &str)| Completion { text: note.0.into(), kind, detail: note.1.into() };
    notes.iter().map(one).collect()
}

/// The nearest first.
fn of_names(names: Vec<Declared>) -> Vec<Completion> {
    let mut seen = HashSet::new();
    let is_operator = |name: &str| name.chars().all(|character| "+-*^<=>".contains(character));
    let names = names
        .into_iter()
        .rev()
        .filter(|one| !is_operator(&one.name) && seen.insert(one.name.clone()));
    names
        .map(|one| Completion {
            text: spell_name(&one.name).into(),
            kind: one.kind,
            detail: one.on_one_line(),
        })
        .collect()
}

impl Buffer {
    /// The rules, labels, names or keywords that may stand here, whatever is typed so far.
    pub fn completions(&self, position: Position) -> Vec<Completion> {
        let Some(draft) = self.draft() else { return Vec::new() };
        let caret = Caret::new(&draft, self.decoded(), self.offset(position));
        let last_end = caret.item[..caret.index].last().map_or(0, |word| word.span.end);
        let gap = caret.text.get(last_end..caret.offset).unwrap_or_default();
        if caret.word().is_none() && gap.rsplit('\n').next().is_some_and(|line| line.contains('#'))
        {
            return Vec::new();
        }
        match caret.slot() {
            Slot::Use => of_notes(&USE_NOTES, NameKind::Keyword),
            Slot::Rule => of_notes(&RULE_NOTES, NameKind::Rule),
            Slot::Statement if caret.item[caret.index - 1].is("link") => {
                of_names(caret.in_sight(true))
            }
            Slot::Statement => Vec::new(),
            Slot::Premise => (caret.earlier_lines().into_iter().rev())
                .map(|(label, line)| Completion {
                    text: caret.text[label.span.clone()].to_owned(),
                    kind: NameKind::Label,
                    detail: caret.text[label.span.end..line.end]
                        .trim_start_matches([':', ' '])
                        .chars()
                        .take(200)
                        .collect(),
                })
                .collect(),
            Slot::Other => {
                [of_names(caret.in_sight(false)), of_notes(&KEYWORD_NOTES, NameKind::Keyword)]
                    .concat()
            }
        }
    }
}

#[test]
fn every_rule_has_a_note() {
    for name in crate::read::silk::rule_names() {
        assert!(RULE_NOTES.iter().any(|note| note.0 == name), "{name}");
    }
}
