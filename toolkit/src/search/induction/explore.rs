//! Finds lemmas about the goal's functions by testing: what each function is, and what laws hold.

use silk_kernel::{Head, Sort, Symbol, Term};

use super::enumerate::Former;
use super::pattern::put;
use super::prover::Inducer;
use super::recursion::calls_of;
use super::simplify::Simplified;
use super::vocabulary::{Builtin, depth_and_size, equate, parameter_count, sides, unknowns};
use crate::error::Result;

/// The size of the largest closed form, and how many terms are looked at for one.
const LARGEST_FORM: usize = 7;
const MOST_FORMS: usize = 30_000;
/// How many terms are looked at for laws, and how many laws of one size are tried.
const MOST_SIDES: usize = 6000;
const MOST_LAWS: usize = 60;

impl Inducer<'_> {
    /// Proves of each function what it is in terms of simpler ones, where tests suggest something.
    pub(super) fn recognise_functions(&mut self, effort: u32) -> Result<()> {
        for symbol in self.vocabulary.functions.clone() {
            let terms = &self.proof.terms;
            let is_abbreviation = terms.declaration(symbol).equations.len() < 2;
            let is_skipped = self.takes_fuel(symbol)
                || is_abbreviation && self.fuelled.iter().all(|known| known.outer != symbol);
            if is_skipped || self.has_closed_form(symbol) || self.budget.is_spent() {
                continue;
            }
            let call = self.general_call(symbol)?;
            let Some(guess) = self.guess(symbol, call)? else { continue };
            let Some(at) = self.lemma(guess, effort, "closed_form")? else { continue };
            if sides(&self.proof.terms, guess).is_some_and(|pair| pair[0] == call)
                && let Some([_, form]) = sides(&self.proof.terms, self.lemmas[at].known.pattern)
            {
                self.lemmas[at].is_closed_form = true;
                self.calculator.closed_forms.insert(symbol, form);
            }
        }
        Ok(())
    }

    /// The function at distinct variables.
    pub(super) fn general_call(&mut self, symbol: Symbol) -> Result<Term> {
        let sorts = self.proof.terms.declaration(symbol).arguments.to_vec();
        let variables = self.variables_of_sorts(&sorts)?;
        self.proof.terms.apply(symbol, &variables)
    }

    fn variables_of_sorts(&mut self, sorts: &[Sort]) -> Result<Vec<Term>> {
        let variable = |(at, &sort): (usize, &Sort)| {
            let number = sorts[..at].iter().filter(|&&other| other == sort).count();
            match sort {
                Sort::Nat => self.parameter(number as u32),
                _ => self.lemma_variables.get(&mut self.proof.terms, sort, number),
            }
        };
        sorts.iter().enumerate().map(variable).collect()
    }

    /// Whether a lemma can say that things of this sort are equal.
    fn has_equality(&self, sort: Sort) -> bool {
        let terms = &self.proof.terms;
        terms.uses_identity || sort == Sort::Prop || terms.declared_equality(sort).is_some()
    }

    fn guess(&mut self, symbol: Symbol, call: Term) -> Result<Option<Term>> {
        let terms = &self.proof.terms;
        let (sort, variables) = (terms.sort(call), terms.children(call).to_vec());
        if sort != Sort::Prop && !terms.uses_identity {
            return Ok(None);
        }
        let is_numeric = variables.iter().chain([&call]).all(|&t| terms.sort(t) == Sort::Nat);
        let mut polynomial = None;
        if is_numeric && !self.vocabulary.builtins.is_empty() {
            polynomial = self.polynomial_equation(call)?.filter(|&guess| self.is_plausible(guess));
        }
        if polynomial.is_some() {
            return Ok(polynomial);
        }
        let Some(row) = self.row(call, &variables) else { return Ok(None) };
        let formers = self.simpler_than(symbol);
        let constants = [0, 1, 2].map(|value| self.proof.terms.numeral(value));
        let constants = constants.into_iter().collect::<Result<Vec<Term>>>()?;
        let mut catalogue = self.catalogue(&variables, &constants);
        for size in 1..=LARGEST_FORM {
            self.grow(&mut catalogue, &formers, size, MOST_FORMS);
            if let Some(place) = catalogue.fits(sort, size, &row).next() {
                let form = catalogue.term(&mut self.proof.terms, place)?;
                let guess = equate(&mut self.proof.terms, [call, form])?;
                if self.is_plausible(guess) {
                    return Ok(Some(guess));
                }
            }
        }
        Ok(None)
    }

    /// What a closed form of the function may be made of: what it calls, and simpler ones. That with
    /// fewer arguments is simpler, so one with an accumulator is put in terms of its plain form.
    pub(super) fn simpler_than(&self, symbol: Symbol) -> Vec<Former> {
        let terms = &self.proof.terms;
        let rank = |symbol: Symbol| (terms.declaration(symbol).arguments.len(), symbol.0);
        let equations = terms.declaration(symbol).equations.iter();
        let called = terms.reached_symbols(equations.map(|equation| equation.right));
        let is_simpler = |&other: &Symbol| {
            let sides = terms.declaration(other).equations.iter().map(|equation| equation.right);
            (called.contains(&other) || rank(other) < rank(symbol))
                && !terms.reached_symbols(sides).contains(&symbol)
        };
        let is_useful =
            |builtin| !matches!(builtin, Builtin::Gcd | Builtin::Divides | Builtin::Prime);
        let builtins = self.vocabulary.builtins.iter().filter(|entry| is_useful(entry.0));
        let mut symbols = Vec::from_iter(builtins.map(|entry| entry.1));
        let place = symbols.len().min(2);
        symbols.splice(place..place, self.open_symbols().into_iter().filter(is_simpler));
        let mut formers = vec![Former::new(Head::Plus(1), &[Sort::Nat], Sort::Nat)];
        let is_predicate = terms.declaration(symbol).sort == Sort::Prop;
        if is_predicate {
            formers.push(Former::new(Head::True, &[], Sort::Prop));
            formers.push(Former::new(Head::Not, &[Sort::Prop], Sort::Prop));
            let equals = Former::new(Head::Equals(Sort::Nat), &[Sort::Nat; 2], Sort::Prop);
            formers.extend(terms.uses_identity.then_some(equals));
        }
        symbols.retain(|&other| is_predicate || terms.declaration(other).sort != Sort::Prop);
        formers.extend(symbols.into_iter().map(|other| Former::of(terms, other)));
        formers
    }

    /// The goal's symbols that neither a closed form nor a single equation does away with.
    pub(super) fn open_symbols(&self) -> Vec<Symbol> {
        let terms = &self.proof.terms;
        let is_open = |&f: &Symbol| {
            let is_recursive = terms.declaration(f).equations.len() > 1;
            !self.has_closed_form(f) && is_recursive && !self.takes_fuel(f)
        };
        let given = self.vocabulary.uninterpreted.iter().filter(|&&f| !terms.is_equality(f));
        given.copied().chain(self.vocabulary.functions.iter().copied().filter(is_open)).collect()
    }

    /// Tries the laws of algebra on the binary functions. Rewriting needs them in just this form, in
    /// which a list of terms may not have them.
    pub(super) fn try_algebra(&mut self) -> Result<()> {
        let (terms, mut symbols) = (&self.proof.terms, self.open_symbols());
        symbols.retain(|&symbol| {
            let declaration = terms.declaration(symbol);
            self.vocabulary.functions.contains(&symbol)
                && (&declaration.arguments[..], declaration.sort) == (&[Sort::Nat; 2], Sort::Nat)
                && terms.uses_identity
        });
        let (x, y, z) = (self.parameter(0)?, self.parameter(1)?, self.parameter(2)?);
        for (at, &f) in symbols.iter().enumerate() {
            let mut laws = Vec::new();
            let plain = self.proof.terms.apply(f, &[x, y])?;
            let [next_x, next_y, next] =
                [x, y, plain].map(|term| self.proof.terms.make(Head::Plus(1), &[term]));
            let next = next?;
            let mut of = |symbol, a, b| self.proof.terms.apply(symbol, &[a, b]);
            // A definition recurses on one argument, and these laws do on the other.
            for (call, other) in [(of(f, x, next_y?)?, x), (of(f, next_x?, y)?, y)] {
                laws.push([call, next]);
                for &g in &symbols[..at] {
                    laws.push([call, of(g, other, plain)?]);
                }
            }
            let (xy, xz, yz) = (of(f, x, y)?, of(f, x, z)?, of(f, y, z)?);
            for &g in &symbols[..at] {
                let (first, last) = (of(g, x, y)?, of(g, y, z)?);
                laws.push([of(f, first, z)?, of(g, xz, yz)?]);
                laws.push([of(f, x, last)?, of(g, xy, xz)?]);
            }
            laws.push([of(f, xy, z)?, of(f, x, yz)?]);
            laws.push([xy, of(f, y, x)?]);
            laws.push([of(f, x, yz)?, of(f, y, xz)?]);
            for pair in laws {
                let law = equate(&mut self.proof.terms, pair)?;
                if !self.budget.is_spent() && self.is_plausible(law) {
                    self.lemma(law, 1, "law")?;
                }
            }
        }
        Ok(())
    }

    /// Tries the equations between terms of up to this size that the tests suggest, smallest first.
    pub(super) fn explore(&mut self, largest: usize, effort: u32) -> Result<()> {
        let symbols = self.open_symbols();
        if !symbols.iter().any(|symbol| self.vocabulary.functions.contains(symbol)) {
            return Ok(());
        }
        let terms = &self.proof.terms;
        let mut formers = vec![Former::new(Head::Plus(1), &[Sort::Nat], Sort::Nat)];
        formers.push(Former::new(Head::True, &[], Sort::Prop));
        formers.push(Former::new(Head::Not, &[Sort::Prop], Sort::Prop));
        let arithmetic = [Builtin::Add, Builtin::Multiply].map(|b| self.vocabulary.symbol(b));
        let all = arithmetic.iter().flatten().chain(&symbols);
        formers.extend(all.map(|&symbol| Former::of(terms, symbol)));
        let has_individuals =
            symbols.iter().any(|&f| terms.declaration(f).arguments.contains(&Sort::Ind));
        let sorts = [Sort::Nat, Sort::Nat, Sort::Nat, Sort::Ind, Sort::Ind];
        let variables = self.variables_of_sorts(&sorts[..if has_individuals { 5 } else { 3 }])?;
        let zero = self.proof.terms.numeral(0)?;
        let mut catalogue = self.catalogue(&variables, &[zero]);
        for size in 1..=largest {
            self.grow(&mut catalogue, &formers, size, MOST_SIDES);
            let mut laws = Vec::new();
            for (sketch, place) in std::mem::take(&mut catalogue.coincidences) {
                self.budget.spend(200);
                let terms = &mut self.proof.terms;
                let pair = [catalogue.build(terms, &sketch)?, catalogue.term(terms, place)?];
                let is_call = |&part: &Term| self.vocabulary.function(terms, part).is_some();
                let sort = terms.sort(pair[0]);
                if terms.subterms(pair).iter().any(is_call) && self.has_equality(sort) {
                    laws.push(equate(&mut self.proof.terms, pair)?);
                }
            }
            // A law with more variables makes its instances needless.
            laws.sort_by_cached_key(|&law| {
                std::cmp::Reverse(unknowns(&self.proof.terms, [law]).len())
            });
            self.try_laws(laws, effort)?;
        }
        Ok(())
    }

    fn try_laws(&mut self, laws: Vec<Term>, effort: u32) -> Result<()> {
        let mut tried = 0;
        for law in laws {
            if tried == MOST_LAWS || self.budget.is_spent() {
                break;
            }
            let simple = self.simplify(Simplified::new(law), &[])?.formula;
            let terms = &self.proof.terms;
            if depth_and_size(terms, simple).1 <= 2 * depth_and_size(terms, law).1
                && self.rests_on_definitions(simple)
                && self.is_plausible(simple)
            {
                tried += 1;
                self.lemma(simple, effort, "law")?;
            }
        }
        Ok(())
    }

    /// For a goal g(n) = f(n, 0, 1), tries to show that f obeys g's recursion whatever its
    /// accumulators hold. Such laws are too large to be listed.
    pub(super) fn borrow_recursion(&mut self, goal: Term) -> Result<()> {
        let Some([a, b]) = self.proof.terms.as_identity(goal) else { return Ok(()) };
        for [plain, other] in [[a, b], [b, a]] {
            let terms = &mut self.proof.terms;
            let (Some(g), Some(f), &[n]) = (
                self.vocabulary.function(terms, plain),
                self.vocabulary.function(terms, other),
                terms.children(plain),
            ) else {
                continue;
            };
            let arguments = terms.children(other).to_vec();
            let Some(position) = arguments.iter().position(|&t| t == n) else { continue };
            let general = self.general_call(f)?;
            let terms = &mut self.proof.terms;
            let counter = terms.children(general)[position];
            let spare = terms.make(Head::Parameter(parameter_count(terms, [general])), &[])?;
            for equation in self.proof.terms.declaration(g).equations.clone() {
                let terms = &mut self.proof.terms;
                if calls_of(terms, g, equation.right).is_empty() {
                    continue;
                }
                let pair = terms.map(
                    &[equation.left, equation.right],
                    |terms, part, children| match terms.head(part) {
                        Head::Slot(Sort::Nat, _) => Ok(spare),
                        Head::Apply(h) if h == g => put(terms, general, &[(counter, children[0])]),
                        _ => terms.remake(part, children),
                    },
                )?;
                let law = terms.identity(pair[0], pair[1])?;
                if terms.is_closed(law) && self.is_plausible(law) {
                    self.lemma(law, 0, "recursion")?;
                }
            }
        }
        Ok(())
    }
}
