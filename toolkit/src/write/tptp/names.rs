//! How an export spells its symbols, variables and records.
//!
//! A symbol that TPTP can spell keeps its spelling. Whatever else needs a name gets one that no
//! symbol has.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Role, Sort, Symbol, Term};

use crate::proof::Group;
use crate::read::tptp::ascii::encoded;
use crate::read::tptp::symbols::{atomic_word, spelling, unescaped_name};
use crate::read::tptp::syntax::{is_capital, unquoted};
use crate::terms::{Terms, first_free};

/// What a name is for: a symbol, a schematic variable at a numeral, 0, or the successor.
type Named = (Head, Option<u64>);

#[derive(Default)]
pub(super) struct ExportNames {
    /// The spellings that symbols keep, perhaps beyond ASCII.
    kept: HashMap<Symbol, String>,
    given: HashMap<Named, String>,
    /// With the last number that was put after each.
    taken: HashMap<String, usize>,
    /// The schematic variables that occur at an index that is no numeral. They stay functions.
    functions: HashSet<Symbol>,
    /// A bound variable is this and a number, as no symbol is.
    pub(super) bound_prefix: String,
    /// A step or an axiom is this and a number, as the conjecture is not.
    pub(super) record_prefix: char,
    pub(super) conjecture: String,
    /// Whether a name in the text had characters beyond ASCII.
    pub(super) has_encoded: bool,
}

impl ExportNames {
    /// `used` has every term of the proof.
    pub(super) fn new(terms: &Terms, theorem: &Group, used: &[Term]) -> ExportNames {
        let has_open_index =
            |&&term: &&Term| terms.children(term).iter().any(|&i| terms.as_numeral(i).is_none());
        let functions = used.iter().filter(has_open_index).filter_map(|&t| terms.as_variable(t));
        let mut names = ExportNames { functions: functions.collect(), ..ExportNames::default() };

        let stated = terms.subterms(theorem.statement.formulas().map(|(_, formula)| formula));
        let stated = stated.into_iter().filter_map(|term| match terms.head(term) {
            Head::Apply(symbol) => Some(symbol),
            _ => None,
        });
        names.keep_spellings(terms, stated.chain((0..).map(Symbol).take(terms.names().len())));

        let numbered: HashSet<String> =
            names.taken.keys().filter_map(|name| before_number(name)).map(str::to_owned).collect();
        names.bound_prefix.push('X');
        while numbered.contains(&names.bound_prefix[..]) {
            names.bound_prefix.push('X');
        }
        let name = atomic_word(&match &theorem.label.name[..] {
            "" => "theorem".into(),
            name => unescaped_name(name),
        });
        names.record_prefix = if before_number(&name) == Some("f") { 's' } else { 'f' };
        (names.conjecture, names.has_encoded) = (encoded(&name), !name.is_ascii());
        names
    }

    /// Of symbols that TPTP could not tell apart, the first keeps its spelling.
    fn keep_spellings(&mut self, terms: &Terms, symbols: impl Iterator<Item = Symbol>) {
        let mut signatures = HashSet::new();
        for symbol in symbols {
            let declaration = terms.declaration(symbol);
            let is_variable = declaration.role == Role::Variable;
            let own = if is_variable { terms.name(symbol).into() } else { spelling(terms, symbol) };
            let own = terms.spellings.get(&symbol).cloned().unwrap_or(own);
            let (arity, is_predicate) =
                (declaration.arguments.len(), declaration.sort == Sort::Prop);
            let is_indexed = is_variable && arity > 0 && !self.functions.contains(&symbol);
            let is_spellable = !(is_variable || is_capital(&own)) || own == upper_word(&own);
            if is_spellable
                && !is_indexed
                && signatures.insert((encoded(&own), arity, is_predicate))
            {
                self.taken.insert(encoded(&own), 0);
                self.kept.insert(symbol, own);
            }
        }
    }

    /// The holes of templates share a name, as each template has only one.
    pub(super) fn name_holes(&mut self, holes: [Symbol; 3]) {
        let name = self.fresh("HOLE", true);
        self.given.extend(holes.map(|hole| ((Head::Apply(hole), None), name.clone())));
    }

    /// A name for the function whose values are the individuals.
    pub(super) fn name_tag(&mut self) -> String {
        self.fresh("ind", false)
    }

    pub(super) fn is_function(&self, terms: &Terms, variable: Term) -> bool {
        terms.as_variable(variable).is_some_and(|symbol| self.functions.contains(&symbol))
    }

    /// The name of the symbol at the root of a term.
    pub(super) fn of(&mut self, terms: &Terms, term: Term) -> &str {
        let is_indexed = terms.as_variable(term).is_some() && !self.is_function(terms, term);
        let index = terms.children(term).first().filter(|_| is_indexed);
        let index = index.and_then(|&index| terms.as_numeral(index));
        let head =
            if let Head::Plus(_) = terms.head(term) { Head::Plus(1) } else { terms.head(term) };
        if !self.given.contains_key(&(head, index)) {
            let name = self.choose(terms, (head, index));
            self.has_encoded |= !name.is_ascii();
            self.given.insert((head, index), encoded(&name));
        }
        &self.given[&(head, index)]
    }

    fn choose(&mut self, terms: &Terms, (head, index): Named) -> String {
        let Head::Apply(symbol) = head else {
            let stem = if head == Head::Zero { "zero" } else { "s" };
            let suffix = if self.taken.contains_key(stem) { "_nat" } else { "" };
            return self.fresh(&format!("{stem}{suffix}"), false);
        };
        if let Some(own) = self.kept.get(&symbol) {
            return own.clone();
        }
        let own = spelling(terms, symbol);
        if terms.declaration(symbol).role != Role::Variable && !is_capital(&own) {
            return self.fresh(&unquoted(&own), false);
        }
        let word = upper_word(terms.name(symbol));
        self.fresh(&index.map_or(word.clone(), |index| format!("{word}_{index}")), true)
    }

    /// The stem as a variable or as a constant, with a number if that is taken.
    fn fresh(&mut self, stem: &str, is_variable: bool) -> String {
        let looks_bound = is_variable && before_number(stem) == Some(&self.bound_prefix);
        let stem = if looks_bound { format!("V{stem}") } else { stem.to_owned() };
        let spelt = |name: &str| if is_variable { name.to_owned() } else { atomic_word(name) };
        let mut name = spelt(&stem);
        let first = encoded(&name);
        if let Some(mut tried) = self.taken.get(&first).copied() {
            let spell = |number| spelt(&format!("{stem}_{}", number + 1));
            name = first_free(&mut tried, spell, |name| !self.taken.contains_key(&encoded(name)));
            self.taken.insert(first, tried);
        }
        self.taken.insert(encoded(&name), 0);
        name
    }
}

/// What stands before the digits that a name ends in, if it ends in any.
fn before_number(name: &str) -> Option<&str> {
    Some(name.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| *stem != name)
}

/// TPTP cannot quote a variable.
fn upper_word(name: &str) -> String {
    let mut word: String =
        name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    word[..1].make_ascii_uppercase();
    if !word.starts_with(|c: char| c.is_ascii_uppercase()) {
        word.insert(0, 'V');
    }
    word
}
