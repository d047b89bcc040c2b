//! A text that is being written: its declarations, its `let`s, its terms, and its limit.

use std::collections::BTreeSet;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_certs::{Printer, is_valid_name, sort_name, spell_name};
use silk_kernel::{Equation, Head, Role, Side, Sort, Symbol, Term};

use super::abbreviate::{Abbreviated, Abbreviator};
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::terms::{Terms, first_free};
use crate::write::output::Output;

/// So many characters of a name leave room for a suffix in the longest name.
const LONGEST_STEM: usize = 50;

/// A symbol that the text uses. If it is defined, its equations have `let`s of their own.
struct DeclaredSymbols {
    symbol: Symbol,
    lets: Vec<Equation>,
    equations: Vec<Equation>,
}

pub(crate) struct SilkPrinter<'a> {
    terms: &'a Terms,
    declared: &'a [DeclaredSymbols],
    has_identity: bool,
    abbreviated: &'a Abbreviated,
    /// Prints the terms that have no placeholders. It is missing only while it is renamed.
    printer: Option<Printer<'a>>,
    /// Has the placeholders to itself, so that other variables may go by their names.
    placeholder_printer: Printer<'a>,
    parameter_names: Vec<String>,
    printed: HashMap<Term, Rc<str>>,
    pub(crate) output: Output,
}

/// Lets `fill` write a page. `written` has each term as often as it will be printed, and `scopes`
/// says how often the parameters will be named.
pub(crate) fn compose(
    terms: &mut Terms,
    written: impl IntoIterator<Item = Term>,
    scopes: usize,
    options: &Options,
    fill: impl FnOnce(&mut SilkPrinter) -> Result<()>,
) -> Result<String> {
    let first_new_symbol = Symbol(terms.names().len() as u32);
    let mut abbreviator = Abbreviator::new(options);
    let abbreviated = abbreviator.abbreviate(terms, written)?;
    let parts = terms.subterms(abbreviated.short_forms.keys().copied());
    let parameters = parts.iter().filter(|&&t| matches!(terms.head(t), Head::Parameter(_))).count();
    terms.spend(scopes.saturating_mul(parameters))?;
    let mut symbols: BTreeSet<Symbol> = symbols_among(terms, &parts).collect();
    symbols.retain(|&symbol| symbol < first_new_symbol);
    let declared = declare(terms, symbols, &mut abbreviator)?;

    let (closed, open): (Vec<Equation>, _) =
        abbreviated.lets.iter().partition(|e| terms.children(e.left).is_empty());
    let definitions = declared.iter().flat_map(|d| d.lets.iter().chain(&d.equations));
    let sides = |equation: &Equation| [equation.left, equation.right];
    let hints = |term| terms.binder_names.get(&term).cloned();
    let printer = |roots: Vec<Term>| -> Result<Printer> {
        let printer = Printer::new(&terms.store, terms.names(), roots)?.with_hints(&hints);
        let printer = printer.with_operators(terms.uses_identity);
        Ok(printer.with_longest(options.max_output.try_into().unwrap_or(usize::MAX)))
    };
    let short_forms = abbreviated.short_forms.values().copied();
    let equations = abbreviated.lets.iter().chain(definitions.clone());
    let all_parts = terms.subterms(equations.flat_map(sides).chain(short_forms.clone()));
    let mut page = SilkPrinter {
        terms,
        has_identity: all_parts.into_iter().any(|part| terms.as_identity(part).is_some()),
        declared: &declared,
        abbreviated: &abbreviated,
        printer: Some(printer(closed.iter().flat_map(sides).chain(short_forms).collect())?),
        placeholder_printer: printer(open.iter().chain(definitions).flat_map(sides).collect())?,
        parameter_names: Vec::new(),
        printed: HashMap::new(),
        output: Output::new(options, OutputKind::Text),
    };
    fill(&mut page)?;
    Ok(page.output.finish())
}

fn symbols_among(terms: &Terms, parts: &[Term]) -> impl Iterator<Item = Symbol> {
    parts.iter().filter_map(|&t| if let Head::Apply(s) = terms.head(t) { Some(s) } else { None })
}

/// These symbols and all that their definitions use, earlier ones first.
fn declare(
    terms: &mut Terms,
    mut symbols: BTreeSet<Symbol>,
    abbreviator: &mut Abbreviator,
) -> Result<Vec<DeclaredSymbols>> {
    let mut declared = Vec::new();
    while let Some(symbol) = symbols.pop_last() {
        let mut equations = terms.declaration(symbol).equations.clone();
        let parts = terms.subterms(equations.iter().flat_map(|e| [e.left, e.right]));
        symbols.extend(symbols_among(terms, &parts).filter(|&used| used < symbol));
        let Abbreviated { short_forms, lets } =
            abbreviator.abbreviate(terms, equations.iter().map(|equation| equation.right))?;
        for equation in &mut equations {
            let mut slots = terms.subterms([equation.left]);
            slots.retain(|&part| matches!(terms.head(part), Head::Slot(..)));
            equation.right = short_forms[&equation.right];
            *equation = abbreviator.close(terms, *equation, &slots)?;
        }
        declared.push(DeclaredSymbols { symbol, lets, equations });
    }
    declared.reverse();
    Ok(declared)
}

impl SilkPrinter<'_> {
    /// From here on, parameter i goes by the i-th of these names, unless that could mislead.
    pub(crate) fn name_parameters(&mut self, names: &[String]) {
        if self.parameter_names != names {
            self.printer = self.printer.take().map(|printer| printer.with_parameters(names));
            self.parameter_names = names.to_vec();
            self.printed = HashMap::new();
        }
    }

    /// One of the terms that the page was composed for.
    pub(crate) fn term(&mut self, term: Term) -> Rc<str> {
        let printer = self.printer.as_mut().expect("renaming puts it back");
        let print = || printer.term(self.abbreviated.short_forms[&term]).into();
        Rc::clone(self.printed.entry(term).or_insert_with(print))
    }

    pub(crate) fn list(&mut self, terms: impl IntoIterator<Item = Term>) -> Result<String> {
        let mut text = String::new();
        for term in terms {
            text.push_str(if text.is_empty() { "" } else { ", " });
            text.push_str(&self.term(term));
            self.output.require_room(text.len())?;
        }
        Ok(text)
    }

    pub(crate) fn sequent(&mut self, formulas: &[(Side, Term)]) -> Result<String> {
        let [left, right] = [Side::Left, Side::Right]
            .map(|side| self.list(formulas.iter().filter(|f| f.0 == side).map(|f| f.1)));
        Ok(format!("{} |- {}", left?, right?).trim().to_owned())
    }

    /// Writes the `use` lines that the text needs.
    pub(crate) fn write_uses(&mut self, has_open_links: bool) -> Result<()> {
        for (is_needed, line) in
            [(self.has_identity, "use equality\n"), (has_open_links, "use induction\n")]
        {
            self.output.push(if is_needed { line } else { "" })?;
        }
        self.output.paragraph()
    }

    /// Those of its symbols that others hide get a `let`, while their names are still theirs.
    pub(super) fn write_use_of_library(&mut self, provided: &HashSet<Symbol>) -> Result<()> {
        self.output.push("use arithmetic\n")?;
        self.output.paragraph()?;
        for (name, symbol) in self.terms.library.symbols() {
            if provided.contains(symbol) && self.terms.name(*symbol) != name {
                let places = 1..=self.terms.declaration(*symbol).arguments.len();
                let typed = bracketed(places.clone().map(|at| format!("n{at} : nat")));
                let plain = bracketed(places.map(|at| format!("n{at}")));
                let (alias, name) = (spell_name(self.terms.name(*symbol)), spell_name(name));
                self.output.push(&format!("let {alias}{typed} := {name}{plain}\n"))?;
            }
        }
        self.output.paragraph()
    }

    /// Writes the declaration of every symbol, and then the definitions.
    pub(crate) fn write_declarations(&mut self) -> Result<()> {
        self.write_declarations_of(|_| true)
    }

    pub(super) fn write_declarations_of(
        &mut self,
        is_wanted: impl Fn(Symbol) -> bool,
    ) -> Result<()> {
        let (terms, wanted) = (self.terms, self.declared.iter().filter(|d| is_wanted(d.symbol)));
        let (defined, plain): (Vec<_>, Vec<_>) =
            wanted.partition(|d| terms.declaration(d.symbol).role == Role::Defined);
        for DeclaredSymbols { symbol, .. } in plain {
            self.output.push(&heading(terms, *symbol).map_or(String::new(), |text| text + "\n"))?;
        }
        for DeclaredSymbols { symbol, lets, equations } in defined {
            self.output.paragraph()?;
            self.output.push(&format!("{} {{\n", heading(terms, *symbol).unwrap_or_default()))?;
            for &abbreviation in lets {
                self.output.push("  ")?;
                self.write_let(abbreviation, true)?;
            }
            for equation in equations {
                let [left, right] =
                    [equation.left, equation.right].map(|side| self.placeholder_printer.term(side));
                self.output.push(&format!("  {left} := {right}\n"))?;
            }
            self.output.push("}\n")?;
        }
        self.output.paragraph()
    }

    pub(crate) fn write_lets(&mut self) -> Result<()> {
        for &abbreviation in &self.abbreviated.lets {
            self.write_let(abbreviation, false)?;
        }
        self.output.paragraph()
    }

    fn write_let(&mut self, Equation { left, right }: Equation, is_in_def: bool) -> Result<()> {
        let terms = self.terms;
        let printer = match &mut self.printer {
            Some(printer) if !is_in_def && terms.children(left).is_empty() => printer,
            _ => &mut self.placeholder_printer,
        };
        let typed = |&placeholder: &Term| {
            let annotation = if terms.sort(placeholder) == Sort::Nat { " : nat" } else { "" };
            printer.term(placeholder) + annotation
        };
        let arguments = bracketed(terms.children(left).iter().map(typed));
        let name: String = symbols_among(terms, &[left]).map(|symbol| terms.name(symbol)).collect();
        let text = format!("let {name}{arguments} := {}\n", printer.term(right));
        self.output.push(&text)
    }
}

/// A symbol's declaration, up to its equations. `=` needs none.
fn heading(terms: &Terms, symbol: Symbol) -> Option<String> {
    let declaration = terms.declaration(symbol);
    let (name, sort) = (spell_name(terms.name(symbol)), sort_name(declaration.sort));
    let arguments = bracketed(declaration.arguments.iter().map(|&s| sort_name(s).to_owned()));
    Some(match (declaration.role, &declaration.arguments[..], declaration.sort) {
        (Role::Defined, ..) => format!("def {name}{arguments} : {sort}"),
        (Role::Variable, [], _) => format!("var {name} : {sort}"),
        (Role::Variable, ..) => format!("var {name} : nat -> ind"),
        _ if terms.is_infix_equality(symbol) => return None,
        (.., Sort::Prop) => format!("pred {name}{arguments}"),
        (_, [], _) => format!("const {name} : {sort}"),
        _ => format!("fun {name}{arguments} : {sort}"),
    })
}

/// `(a, b)`, or nothing for no items.
pub(crate) fn bracketed(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}

/// A different name for each group, spelled for print. Of equal wishes the last is granted, so
/// the theorem keeps its name.
pub(crate) fn group_names<'a>(wishes: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut names: Vec<String> = wishes.into_iter().map(str::to_owned).collect();
    let mut taken = HashSet::new();
    let mut refused: Vec<usize> = (0..names.len()).rev().collect();
    refused.retain(|&at| !(is_valid_name(&names[at]) && taken.insert(names[at].clone())));
    let mut tried = 0;
    for at in refused.into_iter().rev() {
        let stem: String = names[at].chars().take(LONGEST_STEM).collect();
        let stem = if is_valid_name(&stem) { &stem } else { "group" };
        let spell = |number| format!("{stem}_{}", number + 1);
        names[at] = first_free(&mut tried, spell, |name| taken.insert(name.to_owned()));
    }
    names.iter().map(|name| spell_name(name).into_owned()).collect()
}
