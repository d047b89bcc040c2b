//! Coq identifiers for untrusted names.

use std::fmt::Write;

use hashbrown::{HashMap, HashSet};
use silk_certs::{EQUALS_IND, EQUALS_NAT, spell_name};
use silk_kernel::Sort;

use super::PRELUDE;
use crate::terms::first_free;
use crate::write::names::BoundNames;

/// Coq's keywords, what the file uses of its library, and words that an auditor would grep for.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in let \
    match mod return struct then using where with IF Axiom CoFixpoint Definition Fixpoint \
    Hypothesis Parameter Theorem Variable Eval Inline Prop SProp Set Type ltac lazymatch \
    multimatch λ Π Σ Admitted admit Abort Qed Proof Lemma Section End Silk Rules Equations \
    nat O S I True False and or not iff eq ex eq_refl eq_sym eq_trans iff_refl iff_sym iff_trans \
    Identity bool true ind ind_inhabitant IH";

/// These, with a number, name what the file makes up.
const NUMBERED: [&str; 7] = ["H", "N", "term", "formula", "step", "part", "claim"];

pub(super) struct Identifiers {
    taken: HashSet<String>,
    /// For each stem, how often it was wanted.
    repeats: HashMap<String, usize>,
    /// Names that are bound again and again, by what was wished for.
    locals: HashMap<String, String>,
    bound: BoundNames,
}

impl Identifiers {
    pub(super) fn new() -> Self {
        let defined = PRELUDE.iter().flat_map(|text| text.lines()).filter_map(|line| {
            let line = line.trim_start();
            line.strip_prefix("Definition ").or(line.strip_prefix("Lemma "))?.split(' ').next()
        });
        let taken = RESERVED.split_whitespace().chain(defined).map(str::to_owned).collect();
        let (repeats, locals, bound) = Default::default();
        Identifiers { taken, repeats, locals, bound }
    }

    /// A new identifier, as near to the name as Coq allows.
    pub(super) fn fresh(&mut self, name: &str) -> String {
        let stem = legal(name);
        let repeats = self.repeats.entry_ref(&stem).or_default();
        let spell = |repeat| match repeat {
            0 => stem.clone(),
            1 => format!("{stem}_"),
            more => format!("{stem}_{more}"),
        };
        first_free(repeats, spell, |name| !is_numbered(name) && self.taken.insert(name.to_owned()))
    }

    /// Like [`Identifiers::fresh`], but the same name always gets the same identifier.
    pub(super) fn local(&mut self, name: &str) -> String {
        if !self.locals.contains_key(name) {
            let identifier = self.fresh(name);
            self.locals.insert(name.to_owned(), identifier);
        }
        self.locals[name].clone()
    }

    /// The variable of a quantifier that has so many of its sort around it.
    pub(super) fn bound(&mut self, sort: Sort, depth: u32) -> String {
        self.bound.get(sort, depth, |name| self.taken.insert(name.to_owned())).to_owned()
    }
}

/// A comment that gives the name in the certificate, if the identifier is another.
pub(super) fn origin(name: &str, identifier: &str) -> String {
    if name == identifier {
        return String::new();
    }
    // Coq reads a string inside a comment as a string, so nothing in it ends the comment.
    format!("  (* \"{}\" *)", spell_name(name).trim_matches('`').replace('"', "\"\""))
}

fn is_numbered(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < name.len() && NUMBERED.contains(&stem)
}

fn legal(name: &str) -> String {
    match name {
        EQUALS_IND => return "equals".to_owned(),
        EQUALS_NAT => return "equals_nat".to_owned(),
        "+" => return "add".to_owned(),
        "-" => return "sub".to_owned(),
        "*" => return "mul".to_owned(),
        "^" => return "pow".to_owned(),
        "<" => return "lt".to_owned(),
        "<=" => return "le".to_owned(),
        // Coq 8.16 doesn't know the newest Chinese characters.
        _ if spell_name(name) == name
            && !name.contains(|c| matches!(c, '\u{9fa6}'..='\u{9fff}')) =>
        {
            return name.to_owned();
        }
        _ => {}
    }
    let mut identifier = String::new();
    for c in name.chars() {
        if c.is_ascii_alphanumeric() || matches!(c, '_' | '\'') {
            identifier.push(c);
        } else if c.is_ascii() {
            identifier.push('_');
        } else {
            let _ = write!(identifier, "u{:04X}", u32::from(c));
        }
    }
    if identifier.starts_with(char::is_alphabetic) { identifier } else { format!("c{identifier}") }
}
