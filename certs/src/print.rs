//! Terms in the notation of the `.silk` language. Different terms never print alike.

use std::borrow::Cow;
use std::fmt::Write;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Equation, Head, Result, Role, Sort, Statement, Store, Symbol, Term};

use crate::lookalike::is_like_a_numeral;
use crate::name::is_plain;
use crate::reach::Reach;
use crate::{EQUALS_IND, EQUALS_NAT, spell_name};

/// A statement with more nodes than this, as a tree, has its shared parts abbreviated.
const LARGEST_TREE: usize = 10_000;
/// A shared part with no more nodes than this is written out all the same.
const LARGEST_REPEAT: usize = 16;
/// More applications of one function than this print as `f^n(t)`.
const LONGEST_RUN: usize = 16;

const NUMBER_NAMES: &[&str] = &["n", "m", "l"];
/// For the bound variables of `Nat`, and of `Ind`.
const BOUND_NAMES: [&[&str]; 2] = [&["k", "i", "j"], &["x", "y", "z", "u", "v", "w"]];

/// How tightly a term holds together. It gets brackets where its place needs more.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Quantifier,
    Implies,
    Or,
    And,
    Equals,
    Sum,
    Product,
    Power,
    Unit,
}

/// How a term with two operands prints: its own binding, and what stands before, between and after.
type Infix = (Binding, (Binding, &'static str, Binding));

/// A defined symbol on two numbers prints infix if it has one of these names, and that sort.
const OPERATORS: [(&str, Sort, Infix); 6] = {
    use Binding::{Equals, Power, Product, Sum, Unit};
    [
        ("<", Sort::Prop, (Equals, (Sum, " < ", Sum))),
        ("<=", Sort::Prop, (Equals, (Sum, " <= ", Sum))),
        ("+", Sort::Nat, (Sum, (Sum, " + ", Product))),
        ("-", Sort::Nat, (Sum, (Sum, " - ", Product))),
        ("*", Sort::Nat, (Product, (Product, " * ", Power))),
        ("^", Sort::Nat, (Power, (Unit, " ^ ", Power))),
    ]
};

enum Task<'a> {
    Term(Term, Binding),
    Text(&'a str),
    Plus(u64),
    Unbind(Sort),
}

/// Prints a fixed set of terms, their subterms, and the definitions that they reach.
pub struct Printer<'a> {
    reach: Rc<Reach<'a>>,
    /// The names that a new variable must avoid.
    taken: HashSet<String>,
    parameters: Vec<String>,
    /// The variables of the equation that is being printed.
    slots: Vec<String>,
    /// For each sort, the bound variables in scope, with where to look for the next name.
    bound: [Vec<(String, usize)>; 2],
    hints: Option<&'a dyn Fn(Term) -> Option<String>>,
    abbreviations: HashMap<Term, usize>,
    longest: usize,
    has_infix_operators: bool,
}

/// `nat`, `ind` or `prop`.
pub fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Nat => "nat",
        Sort::Ind => "ind",
        Sort::Prop => "prop",
    }
}

impl<'a> Printer<'a> {
    /// A printer for these terms. `names` has a different name for each symbol of the store.
    pub fn new(
        store: &'a Store,
        names: &'a [String],
        terms: impl IntoIterator<Item = Term>,
    ) -> Result<Self> {
        Ok(Printer::over(Rc::new(Reach::new(store, names, terms)?)).with_parameters(&[]))
    }

    pub(crate) fn over(reach: Rc<Reach<'a>>) -> Self {
        Printer {
            taken: reach.symbols.iter().map(|&symbol| reach.name(symbol).to_owned()).collect(),
            has_infix_operators: reach.has_identity,
            reach,
            parameters: Vec::new(),
            slots: Vec::new(),
            bound: Default::default(),
            hints: None,
            abbreviations: HashMap::new(),
            longest: usize::MAX,
        }
    }

    /// Gives parameter i the i-th of these names, unless that could mislead.
    pub fn with_parameters(mut self, names: &[String]) -> Self {
        for name in self.parameters.drain(..) {
            self.taken.remove(&name);
        }
        let mut next = 0;
        for number in self.reach.parameters.clone() {
            let name = self.take_name(names.get(number as usize).cloned(), NUMBER_NAMES, &mut next);
            self.parameters.push(name);
        }
        self
    }

    /// Names the variable of each quantified formula as the function says, unless that could mislead.
    pub fn with_hints(mut self, hints: &'a dyn Fn(Term) -> Option<String>) -> Self {
        self.hints = Some(hints);
        self
    }

    /// If so asked, prints `+`, `<` and the other defined operators infix. Beside identity it always
    /// does. Otherwise they are quoted names, as programs that read version 1's claims expect.
    pub fn with_operators(mut self, are_infix: bool) -> Self {
        self.has_infix_operators |= are_infix;
        self
    }

    /// Cuts each term off with `…` after about so many bytes. That is for messages, not claims.
    pub fn with_longest(mut self, bytes: usize) -> Self {
        self.longest = bytes;
        self
    }

    /// The names of the parameters that occur, in order.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The name of parameter 0, if it occurs.
    pub(crate) fn first_parameter(&self) -> Option<&str> {
        (self.reach.parameters.first() == Some(&0)).then(|| &self.parameters[0][..])
    }

    /// `Γ |- Δ`.
    pub fn sequent(&mut self, statement: &Statement) -> String {
        let [left, right] = [&statement.left, &statement.right].map(|side| {
            side.iter().map(|&formula| self.term(formula)).collect::<Vec<_>>().join(", ")
        });
        format!("{left} |- {right}").trim().to_owned()
    }

    /// A term or formula. One that the printer was not made for prints as `?`.
    pub fn term(&mut self, term: Term) -> String {
        match (self.reach.uses(term), self.abbreviations.get(&term)) {
            (0, _) => "?".to_owned(),
            (_, Some(number)) => format!("${number}"),
            _ => self.spell_out(term),
        }
    }

    /// The declaration of each symbol that is reached, earlier ones first. The ordinary `=` needs
    /// none, and identity gets the line `use equality`.
    pub fn declarations(&mut self) -> Vec<String> {
        let mut symbols: Vec<Symbol> = self.reach.symbols.clone();
        symbols.retain(|&symbol| !self.is_equality(symbol));
        // A definition is out of the scope of the parameters, so it may reuse their names.
        for name in &self.parameters {
            self.taken.remove(name);
        }
        let mut texts = Vec::from_iter(self.reach.has_identity.then(|| "use equality".to_owned()));
        texts.extend(symbols.into_iter().map(|symbol| self.declaration(symbol)));
        self.taken.extend(self.parameters.iter().cloned());
        texts
    }

    fn declaration(&mut self, symbol: Symbol) -> String {
        let declaration = &self.reach.store.symbols()[symbol.0 as usize];
        let (name, sort) = (self.name(symbol), sort_name(declaration.sort));
        let sorts: Vec<&str> = declaration.arguments.iter().map(|&sort| sort_name(sort)).collect();
        let arguments =
            if sorts.is_empty() { String::new() } else { format!("({})", sorts.join(", ")) };
        match (declaration.role, declaration.sort, sorts.is_empty()) {
            (Role::Variable, _, true) => format!("var {name} : {sort}"),
            (Role::Variable, _, false) => format!("var {name} : nat -> ind"),
            (Role::Uninterpreted, Sort::Prop, _) => format!("pred {name}{arguments}"),
            (Role::Uninterpreted, _, true) => format!("const {name} : {sort}"),
            (Role::Uninterpreted, _, false) => format!("fun {name}{arguments} : {sort}"),
            _ => {
                let equations: String =
                    declaration.equations.iter().map(|&e| self.equation(e)).collect();
                format!("def {name}{arguments} : {sort} {{\n{equations}}}")
            }
        }
    }

    fn equation(&mut self, Equation { left, right }: Equation) -> String {
        let mut next = [0, 0];
        let mut seen = HashSet::new();
        let mut patterns = vec![left];
        while let Some(pattern) = patterns.pop() {
            let (head, children) = self.reach.view(pattern);
            if let Head::Slot(sort, _) = head {
                let stems = if sort == Sort::Nat { NUMBER_NAMES } else { BOUND_NAMES[1] };
                let name = self.take_name(None, stems, &mut next[sort as usize]);
                self.slots.push(name);
            } else if seen.insert(pattern) {
                patterns.extend(children.iter().rev());
            }
        }
        let text = format!("  {} := {}\n", self.spell_out(left), self.term(right));
        for name in self.slots.drain(..) {
            self.taken.remove(&name);
        }
        text
    }

    /// If the statement or its definitions are huge as trees, numbers their shared parts, and
    /// returns what each stands for. From then on they print as `$1`, `$2`, ….
    pub(crate) fn abbreviate(&mut self, statement: &Statement) -> Vec<String> {
        let reach = Rc::clone(&self.reach);
        let equations =
            reach.symbols.iter().flat_map(|s| &reach.store.symbols()[s.0 as usize].equations);
        let sides = equations.flat_map(|equation| [equation.left, equation.right]);
        let roots: Vec<Term> =
            statement.formulas().map(|(_, formula)| formula).chain(sides).collect();

        if !reach.exceeds(&roots, LARGEST_TREE) {
            return Vec::new();
        }
        let mut shared = reach.shared.clone();
        shared.retain(|&term| reach.exceeds(&[term], LARGEST_REPEAT));
        self.abbreviations = shared.iter().copied().zip(1..).collect();
        (1..)
            .zip(shared)
            .map(|(number, term)| format!("${number} := {}", self.spell_out(term)))
            .collect()
    }

    fn spell_out(&mut self, root: Term) -> String {
        let (mut text, mut tasks) = (String::new(), Vec::new());
        self.start(root, Binding::Quantifier, &mut text, &mut tasks);
        let mut is_cut = false;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Unbind(sort) => {
                    let (name, _) = self.bound[sort as usize].pop().expect("it was bound");
                    self.taken.remove(&name);
                }
                _ if is_cut || text.len() > self.longest => is_cut = true,
                Task::Plus(count) => _ = write!(text, " + {count}"),
                Task::Text(piece) => text.push_str(piece),
                Task::Term(term, place) => match self.abbreviations.get(&term) {
                    Some(number) => _ = write!(text, "${number}"),
                    None => self.start(term, place, &mut text, &mut tasks),
                },
            }
        }
        if is_cut { text + "…" } else { text }
    }

    /// Writes the start of a term, and leaves the rest as tasks, last first.
    fn start(&mut self, term: Term, place: Binding, text: &mut String, tasks: &mut Vec<Task<'a>>) {
        use Binding::{And, Equals, Implies, Or, Quantifier, Sum, Unit};
        let (head, mut children) = self.reach.view(term);
        let (binding, infix) = match head {
            Head::Forall(_) | Head::Exists(_) => (Quantifier, None),
            Head::Implies => (Implies, Some((Or, " -> ", Implies))),
            Head::Or => (Or, Some((Or, " | ", And))),
            Head::And => (And, Some((And, " & ", Equals))),
            Head::Apply(symbol) if self.is_equality(symbol) => (Equals, Some((Sum, " = ", Sum))),
            Head::Equals(_) => (Equals, Some((Sum, " = ", Sum))),
            Head::Not if self.is_written_identity(children[0]) => {
                children = self.reach.view(children[0]).1;
                (Equals, Some((Sum, " != ", Sum)))
            }
            Head::Apply(symbol) => match self.operator(symbol, children) {
                Some((binding, infix)) => (binding, Some(infix)),
                None => (Unit, None),
            },
            Head::Plus(_) if !self.is_numeral(term) => (Sum, None),
            _ => (Unit, None),
        };
        if binding < place {
            text.push('(');
            tasks.push(Task::Text(")"));
        }
        if let Some((left, sign, right)) = infix {
            tasks.extend([Task::Term(children[1], right), Task::Text(sign)]);
            return tasks.push(Task::Term(children[0], left));
        }
        match head {
            Head::Zero => text.push('0'),
            Head::True => text.push_str("true"),
            Head::False => text.push_str("false"),
            Head::Plus(count) if self.is_numeral(term) => {
                text.push_str(&count.to_string());
            }
            Head::Plus(count) => tasks.extend([Task::Plus(count), Task::Term(children[0], Sum)]),
            Head::Parameter(number) => text.push_str(&self.parameters[self.reach.rank(number)]),
            // In an abbreviation, a variable that is bound outside it goes by its number.
            Head::Bound(sort, index) => {
                let bound = &self.bound[sort as usize];
                match bound.iter().nth_back(index as usize) {
                    Some((name, _)) => text.push_str(name),
                    None => {
                        _ = write!(text, "${}{}", sort_name(sort), index as usize - bound.len())
                    }
                }
            }
            Head::Slot(_, number) => match self.slots.get(number as usize) {
                Some(name) => text.push_str(name),
                None => _ = write!(text, "$var{number}"),
            },
            Head::Not => {
                text.push('~');
                tasks.push(Task::Term(children[0], Unit));
            }
            Head::Forall(sort) | Head::Exists(sort) => {
                let word = if head == Head::Forall(sort) { "forall" } else { "exists" };
                let annotation = if sort == Sort::Nat { " : nat" } else { "" };
                let mut next = self.bound[sort as usize].last().map_or(0, |outer| outer.1);
                let stems = BOUND_NAMES[sort as usize];
                // With no hints, `next` alone keeps the names in scope apart.
                let name = match self.hints {
                    Some(hints) => self.take_name(hints(term), stems, &mut next),
                    None => self.free_name(stems, &mut next),
                };
                let _ = write!(text, "{word} {name}{annotation}. ");
                self.bound[sort as usize].push((name, next));
                tasks.extend([Task::Unbind(sort), Task::Term(children[0], Quantifier)]);
            }
            Head::Apply(symbol) => self.start_application(symbol, children, text, tasks),
            _ => unreachable!("the connectives with two operands are infix"),
        }
    }

    fn start_application(
        &self,
        symbol: Symbol,
        mut arguments: &'a [Term],
        text: &mut String,
        tasks: &mut Vec<Task<'a>>,
    ) {
        text.push_str(&self.name(symbol));
        let (mut run, mut innermost) = (1, arguments);
        while let &[argument] = innermost
            && let (Head::Apply(next), inner) = self.reach.view(argument)
            && next == symbol
            && !self.abbreviations.contains_key(&argument)
        {
            (run, innermost) = (run + 1, inner);
        }
        if run > LONGEST_RUN {
            let _ = write!(text, "^{run}");
            arguments = innermost;
        }
        for (position, &argument) in arguments.iter().rev().enumerate() {
            tasks.push(Task::Text(if position == 0 { ")" } else { ", " }));
            tasks.push(Task::Term(argument, Binding::Quantifier));
        }
        text.extend(arguments.first().map(|_| '('));
    }

    /// A function `s` on numbers is quoted, or it would read as the successor. So is a number
    /// called `O` or `l0`, unless it is a variable, for which any numeral may be put.
    fn name(&self, symbol: Symbol) -> Cow<'a, str> {
        let declaration = &self.reach.store.symbols()[symbol.0 as usize];
        match (self.reach.name(symbol), &declaration.arguments[..], declaration.sort) {
            ("s", [Sort::Nat], Sort::Nat) => "`s`".into(),
            (name, [], Sort::Nat)
                if declaration.role != Role::Variable && is_like_a_numeral(name) =>
            {
                format!("`{name}`").into()
            }
            (name, ..) => spell_name(name),
        }
    }

    /// `t + 3` is three successors, so the function `+` is not infix before a numeral.
    fn operator(&self, symbol: Symbol, arguments: &[Term]) -> Option<Infix> {
        let declaration = &self.reach.store.symbols()[symbol.0 as usize];
        let fits = declaration.role == Role::Defined && declaration.arguments == [Sort::Nat; 2];
        if !(self.has_infix_operators && fits) {
            return None;
        }
        let wanted = (self.reach.name(symbol), declaration.sort);
        let &(name, _, infix) =
            OPERATORS.iter().find(|&&(name, sort, _)| (name, sort) == wanted)?;
        (name != "+" || !self.is_numeral(arguments[1])).then_some(infix)
    }

    fn is_numeral(&self, term: Term) -> bool {
        match self.reach.view(term) {
            (Head::Plus(_), &[base]) => self.reach.view(base).0 == Head::Zero,
            (head, _) => head == Head::Zero,
        }
    }

    fn is_written_identity(&self, term: Term) -> bool {
        matches!(self.reach.view(term).0, Head::Equals(_))
            && !self.abbreviations.contains_key(&term)
    }

    /// Whether it is the ordinary predicate that prints as `=`. Beside identity, none does.
    fn is_equality(&self, symbol: Symbol) -> bool {
        let declaration = &self.reach.store.symbols()[symbol.0 as usize];
        let sort = match self.reach.name(symbol) {
            _ if self.reach.has_identity => return false,
            EQUALS_IND => Sort::Ind,
            EQUALS_NAT => Sort::Nat,
            _ => return false,
        };
        (declaration.role, &declaration.arguments[..], declaration.sort)
            == (Role::Uninterpreted, &[sort, sort], Sort::Prop)
    }

    /// Reserves the wish, or else a free name.
    fn take_name(&mut self, wish: Option<String>, stems: &[&str], next: &mut usize) -> String {
        // `l` and `l1` are usual names for variables, and the printer's own.
        let is_misread = |name: &str| name.contains('O') && is_like_a_numeral(name);
        let is_clear = |name: &str| is_plain(name) && !is_misread(name);
        let wish = wish.filter(|name| is_clear(name) && !self.taken.contains(name));
        let name = wish.unwrap_or_else(|| self.free_name(stems, next));
        self.taken.insert(name.clone());
        name
    }

    /// The first name of x, y, …, x1, y1, …, from `next` on, that is not taken.
    fn free_name(&self, stems: &[&str], next: &mut usize) -> String {
        loop {
            let (round, stem) = (*next / stems.len(), stems[*next % stems.len()]);
            let name = if round == 0 { stem.to_owned() } else { format!("{stem}{round}") };
            *next += 1;
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}
