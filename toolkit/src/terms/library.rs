//! What search and the readers know of the library of `use arithmetic`.

use hashbrown::{HashMap, HashSet};
use silk_certs::spell_name;
use silk_kernel::{Head, Sort, Statement, Symbol, Term};

use super::Terms;
use crate::error::{Failure, Result};

/// Search has a procedure for these symbols, and so needs no lemmas about them alone.
const DECIDED: [&str; 4] = ["+", "*", "<", "<="];

/// A lemma whose name ends in a prime is a step in the library's own proofs. No file can name it.
pub(crate) fn is_inner_lemma(name: &str) -> bool {
    name.ends_with('\'')
}

/// It is empty until some file says `use arithmetic`.
#[derive(Clone, Default)]
pub(crate) struct ArithmeticLibrary {
    /// Whether the file that is being read or checked uses it.
    pub(crate) is_in_force: bool,
    /// The defined symbols, by the library's names for them.
    symbols: Vec<(String, Symbol)>,
    /// These and the library's variables. Each gives up its name to a file that declares it.
    yielding: HashSet<Symbol>,
    /// The group of each lemma. They are the first groups of the proof.
    lemmas: HashMap<String, u32>,
    /// The lemmas that search is offered, each with its symbols beyond the decided ones.
    topics: Vec<(String, Vec<Symbol>)>,
    /// How many lemmas may be linked to. In the library itself, only the earlier ones.
    pub(crate) visible: u32,
}

impl ArithmeticLibrary {
    /// The library's symbol of this name, such as `+` or `gcd`, even if a file hides it.
    pub(crate) fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Its defined symbols, each with its own name, which a file may have taken from it.
    pub(crate) fn symbols(&self) -> &[(String, Symbol)] {
        &self.symbols
    }

    /// The group of a lemma, if it may be linked to here. It has its statement, and gets its proof
    /// once the file is checked, if anything links to it.
    pub(crate) fn lemma(&self, name: &str) -> Option<u32> {
        self.lemmas.get(name).copied().filter(|&group| self.is_in_force && group < self.visible)
    }

    pub(crate) fn add_symbol(&mut self, name: &str, symbol: Symbol, is_defined: bool) {
        self.yielding.insert(symbol);
        self.symbols.extend(is_defined.then(|| (name.to_owned(), symbol)));
    }
}

impl Terms {
    pub(crate) fn add_library_lemma(&mut self, name: &str, statement: &Statement, group: u32) {
        let mut topics = Vec::new();
        for part in self.subterms(statement.formulas().map(|formula| formula.1)) {
            if let Head::Apply(symbol) = self.head(part)
                && !DECIDED.iter().any(|name| self.library.symbol(name) == Some(symbol))
            {
                topics.push(symbol);
            }
        }
        let library = &mut self.library;
        let is_offered = !topics.is_empty() && !is_inner_lemma(name);
        library.topics.extend(is_offered.then(|| (name.to_owned(), topics)));
        library.lemmas.insert(name.to_owned(), group);
        library.visible = group + 1;
    }

    /// The groups of the lemmas whose symbols all matter to these formulas. How the library
    /// computes a function, such as `gcd` by `mod`, does not matter. Inside the library there are
    /// none: its proofs name what they use, which keeps them cheap.
    pub(crate) fn library_lemmas_about(&self, formulas: Vec<Term>) -> Vec<u32> {
        let library = &self.library;
        if !library.is_in_force || (library.visible as usize) < library.lemmas.len() {
            return Vec::new();
        }
        let is_opened = |symbol| {
            !library.yielding.contains(&symbol) || self.declaration(symbol).sort == Sort::Prop
        };
        let met = self.symbols_through(formulas, is_opened);
        let topics = library.topics.iter();
        let apt = topics.filter(|(_, symbols)| symbols.iter().all(|symbol| met.contains(symbol)));
        apt.filter_map(|(name, _)| library.lemma(name)).collect()
    }

    /// Renames the library's symbol, if one has this name.
    pub(crate) fn take_name_from_library(&mut self, name: &str) {
        if let Some(holder) = self.lookup(name).filter(|s| self.library.yielding.contains(s)) {
            self.rename_apart(holder);
        }
    }

    /// Gives the library's symbols that the theorem reaches their own names back, since its hash
    /// covers those.
    pub(crate) fn restore_library_names(&mut self, theorem: &Statement) -> Result<()> {
        let mut renamed = self.library.symbols.clone();
        renamed.retain(|(name, symbol)| self.name(*symbol) != name);
        if renamed.is_empty() {
            return Ok(());
        }
        let reached = self.reached_symbols(theorem.formulas().map(|formula| formula.1));
        for (name, symbol) in renamed.iter().filter(|entry| reached.contains(&entry.1)) {
            if let Some(holder) = self.lookup(name) {
                if reached.contains(&holder) {
                    let name = spell_name(name);
                    return Err(Failure::rejected(format!(
                        "the theorem depends on two symbols called {name}: the library's, and one \
                         that hides it"
                    ))
                    .note(format!("give your own {name} another name")));
                }
                self.rename_apart(holder);
            }
            self.rename(*symbol, name);
        }
        Ok(())
    }

    /// The symbols of these terms, of their definitions, and so on.
    pub(crate) fn reached_symbols(&self, roots: impl IntoIterator<Item = Term>) -> HashSet<Symbol> {
        self.symbols_through(Vec::from_iter(roots), |_| true)
    }

    /// The symbols of these terms, and of the definitions that are opened.
    pub(crate) fn symbols_through(
        &self,
        mut stack: Vec<Term>,
        is_opened: impl Fn(Symbol) -> bool,
    ) -> HashSet<Symbol> {
        let (mut seen, mut reached) = (HashSet::new(), HashSet::new());
        while let Some(term) = stack.pop() {
            let (head, children) = self.view(term);
            stack.extend(children.iter().filter(|&&child| seen.insert(child)));
            if let Head::Apply(symbol) = head
                && reached.insert(symbol)
                && is_opened(symbol)
            {
                let equations = &self.declaration(symbol).equations;
                stack.extend(equations.iter().flat_map(|equation| [equation.left, equation.right]));
            }
        }
        reached
    }

    fn rename_apart(&mut self, symbol: Symbol) {
        let name = self.name(symbol).to_owned();
        let fresh = self.fresh_name(&name);
        self.rename(symbol, &fresh);
    }
}
