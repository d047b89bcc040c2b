//! A notation for calls to the kernel, so that a test fits on a line. It adds no step of its own.
//!
//! | Text | Meaning |
//! |---|---|
//! | `n`, `m`, `l` | Parameters 0, 1 and 2 |
//! | `X0`, `K1` | Variables of an equation, of sort `Ind` and `Nat` |
//! | `all x. A`, `ex j. A` | Quantifiers. `i` and `j` range over `Nat` |
//! | `^0` | A de Bruijn index of sort `Ind` |
//! | `ax1 A`, `ax2 top`, `ax1 refl a = a`, `axl self(n)`, `ax1 link 0(n + 1)[u := a, z => w]` | Leaves |
//! | `plain Γ \|- Δ`, `invariant Γ \|- Δ` | cl_bc |
//! | `fun h(nat) ind`, `var y() nat`, `def h(nat) nat`, `define l := r, … by 0 1` | Symbols |
//!
//! The symbols of [`LIBRARY`] are declared when a script first names them.

use std::collections::VecDeque;

use silk_kernel::*;

const LIBRARY: &[&str] = &[
    "fun A() prop",
    "fun B() prop",
    "fun C() prop",
    "fun D() prop",
    "fun Z() prop",
    "fun P(ind) prop",
    "fun Q(ind) prop",
    "fun R(ind, ind) prop",
    "fun N(nat) prop",
    "fun M(nat, nat) prop",
    "fun S(nat, ind) prop",
    "fun W(ind, nat, ind) prop",
    "fun a() ind",
    "fun b() ind",
    "fun c() nat",
    "fun f(ind) ind",
    "fun g(ind, ind) ind",
    "fun at(nat) ind",
    "fun len(ind) nat",
    "var u() ind",
    "var v() ind",
    "var k() nat",
    "var z(nat) ind",
    "var w(nat) ind",
    "def iter(nat, ind) ind; define iter(0, X0) := X0, iter(K0 + 1, X1) := f(iter(K0, X1)) by 0",
    "def double(nat) nat; define double(0) := 0, double(K0 + 1) := double(K0) + 2 by 0",
    "def pow2(nat) nat; define pow2(0) := 1, pow2(K0 + 1) := double(pow2(K0)) by 0",
    "def add(nat, nat) nat; define add(0, K0) := K0, add(K0 + 1, K1) := add(K0, K1 + 1) by 0",
    "def previous(nat) nat; define previous(K0 + 1) := K0",
    "def Below(ind) prop; define Below(X0) := ex y. R(X0, y)",
    "def ack(nat, nat) nat; define ack(0, K0) := K0 + 1, ack(K0 + 1, 0) := ack(K0, 1), \
     ack(K0 + 1, K1 + 1) := ack(K0, ack(K0 + 1, K1)) by 0 1",
];

pub(crate) struct Script {
    pub(crate) checker: Checker,
    pub(crate) names: Vec<String>,
    /// Every step that the kernel was given.
    pub(crate) steps: Vec<Step>,
    tokens: VecDeque<String>,
    bound: Vec<(String, Sort)>,
}

fn tokens(text: &str) -> VecDeque<String> {
    let mut rest = text.trim_start();
    let mut tokens = VecDeque::new();
    while !rest.is_empty() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let is_pair = ["->", "|-", ":=", "=>"].iter().any(|sign| rest.starts_with(sign));
        let (token, after) = rest.split_at(if is_pair { 2 } else { word.max(1) });
        tokens.push_back(token.to_owned());
        rest = after.trim_start();
    }
    tokens
}

impl Script {
    /// A script that soon gives up, so that a fault in the kernel cannot hang a test.
    pub(crate) fn new() -> Self {
        Script::within(100_000, 1 << 26)
    }

    pub(crate) fn within(work: u64, memory: u64) -> Self {
        let mut limits = Limits::default();
        (limits.work, limits.memory) = (work, memory);
        let checker = Checker::new(limits);
        Script { checker, names: vec![], steps: vec![], tokens: VecDeque::new(), bound: vec![] }
    }

    /// Runs commands with `;` between them, up to the first that fails.
    pub(crate) fn run(&mut self, commands: &str) -> Result<()> {
        self.declare_library(commands)?;
        let mut commands = commands.split(';').filter(|command| !command.trim().is_empty());
        commands.try_for_each(|command| self.parse(command, Self::command))
    }

    pub(crate) fn term(&mut self, text: &str) -> Term {
        self.parse(text, Self::formula).unwrap()
    }

    pub(crate) fn statement(&mut self, text: &str) -> Statement {
        self.parse(text, Self::sequent).unwrap()
    }

    pub(crate) fn symbol(&self, name: &str) -> Symbol {
        let number = self.names.iter().position(|other| other == name);
        Symbol(number.unwrap_or_else(|| panic!("no symbol is called {name}")) as u32)
    }

    pub(crate) fn parse<T>(&mut self, text: &str, part: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.declare_library(text)?;
        self.tokens = tokens(text);
        let value = part(self)?;
        assert!(self.tokens.is_empty(), "{:?} is left of {text}", self.tokens);
        Ok(value)
    }

    pub(crate) fn declare_library(&mut self, text: &str) -> Result<()> {
        let words = tokens(text);
        for (position, word) in words.iter().enumerate() {
            let is_own = |at: usize| ["fun", "var", "def"].contains(&&words[at][..]);
            let declares = |entry: &&&str| {
                entry[4..].starts_with(word) && entry[4 + word.len()..].starts_with('(')
            };
            if word.starts_with(char::is_alphabetic)
                && !self.names.contains(word)
                && let Some(entry) = LIBRARY.iter().find(declares)
                && !(0..position).any(|at| is_own(at) && words[at + 1] == *word)
            {
                self.run(entry)?;
            }
        }
        Ok(())
    }

    fn command(&mut self) -> Result<()> {
        match &self.next()[..] {
            "fun" => self.declare(Role::Uninterpreted),
            "var" => self.declare(Role::Variable),
            "def" => self.declare(Role::Defined),
            "define" => self.define(),
            "open_links" => {
                self.checker.allow_open_links();
                Ok(())
            }
            "term" => self.formula().map(drop),
            name => {
                self.tokens.push_front(name.to_owned());
                let step = self.step()?;
                self.steps.push(step.clone());
                self.checker.step(&step)
            }
        }
    }

    pub(crate) fn step(&mut self) -> Result<Step> {
        Ok(match &self.next()[..] {
            "ax1" => Step::Ax1R(self.leaf()?),
            "ax2" => Step::Ax2R(self.leaf()?),
            "axl" => Step::AxL(self.leaf()?),
            "cc_r" => Step::CcR,
            "cc_l" => Step::CcL,
            "br" => Step::Br,
            "plain" => Step::ClBc(Box::new(Base::Plain(self.sequent()?))),
            "invariant" => Step::ClBc(Box::new(Base::Invariant(self.sequent()?))),
            "cl_lke" => Step::ClLke,
            "cl_sc" => Step::ClSc,
            "copy" => Step::Copy(self.number()),
            "shelve" => Step::Shelve,
            "unshelve" => Step::Unshelve(self.number()),
            "focus" => Step::Focus(self.number()),
            name => {
                self.tokens.push_front(name.to_owned());
                Step::Rho(self.rule()?)
            }
        })
    }

    pub(crate) fn rule(&mut self) -> Result<Rule> {
        let (name, terms) = (self.next(), self.list("", Self::formula)?);
        Ok(match (&name[..], &terms[..]) {
            ("weaken_l", &[f]) => Rule::WeakenLeft(f),
            ("weaken_r", &[f]) => Rule::WeakenRight(f),
            ("contract_l", &[f]) => Rule::ContractLeft(f),
            ("contract_r", &[f]) => Rule::ContractRight(f),
            ("cut", &[f]) => Rule::Cut(f),
            ("not_l", &[f]) => Rule::NotLeft(f),
            ("not_r", &[f]) => Rule::NotRight(f),
            ("and_l", &[f]) => Rule::AndLeft(f),
            ("and_r", &[f]) => Rule::AndRight(f),
            ("or_l", &[f]) => Rule::OrLeft(f),
            ("or_r", &[f]) => Rule::OrRight(f),
            ("implies_l", &[f]) => Rule::ImpliesLeft(f),
            ("implies_r", &[f]) => Rule::ImpliesRight(f),
            ("forall_l", &[f, t]) => Rule::ForallLeft(f, t),
            ("forall_r", &[f, t]) => Rule::ForallRight(f, t),
            ("exists_l", &[f, t]) => Rule::ExistsLeft(f, t),
            ("exists_r", &[f, t]) => Rule::ExistsRight(f, t),
            ("rewrite_l", &[new, old]) => Rule::RewriteLeft(new, old),
            ("rewrite_r", &[new, old]) => Rule::RewriteRight(new, old),
            ("subst_l", &[new, by, at]) => Rule::SubstituteLeft(new, by, at),
            ("subst_r", &[new, by, at]) => Rule::SubstituteRight(new, by, at),
            _ => panic!("there is no rule {name} with {} terms", terms.len()),
        })
    }

    fn declare(&mut self, role: Role) -> Result<()> {
        let name = self.next();
        let arguments = self.bracketed(["(", ")"], Self::sort)?;
        let sort = self.sort()?;
        self.checker.declare(role, &arguments, sort)?;
        self.names.push(name);
        Ok(())
    }

    fn sort(&mut self) -> Result<Sort> {
        let word = self.next();
        let position = ["nat", "ind", "prop"].iter().position(|&name| name == word);
        Ok([Sort::Nat, Sort::Ind, Sort::Prop][position.expect("a sort")])
    }

    fn define(&mut self) -> Result<()> {
        let equations = self.list("by", |this| {
            let left = this.formula()?;
            assert!(this.eat(":="));
            Ok(Equation { left, right: this.formula()? })
        })?;
        let order: Vec<u32> = (0..self.tokens.len()).map(|_| self.number()).collect();
        self.checker.define(&equations, &order)
    }

    fn leaf(&mut self) -> Result<Leaf> {
        Ok(if self.eat("top") {
            Leaf::True
        } else if self.eat("refl") {
            Leaf::Reflexivity(self.formula()?)
        } else if self.eat("bottom") {
            Leaf::False
        } else if self.eat("link") {
            Leaf::Link(self.number(), Box::new(self.substitution()?))
        } else if self.eat("self") {
            Leaf::SelfLink(Box::new(self.substitution()?))
        } else {
            Leaf::Axiom(self.formula()?)
        })
    }

    pub(crate) fn substitution(&mut self) -> Result<Substitution> {
        let indices = self.bracketed(["(", ")"], Self::formula)?;
        let mut by = Substitution { indices, ..Substitution::default() };
        self.bracketed(["[", "]"], |this| {
            let name = this.next();
            let variable = this.symbol(&name);
            if this.next() == ":=" {
                by.terms.push((variable, this.formula()?));
            } else {
                let other = this.next();
                by.schematic.push((variable, this.symbol(&other)));
            }
            Ok(())
        })?;
        Ok(by)
    }

    fn sequent(&mut self) -> Result<Statement> {
        let left = self.list("|-", Self::formula)?;
        Ok(Statement { left, right: self.list("", Self::formula)? })
    }

    /// `&` and `|` bind alike, and tighter than `->`.
    fn formula(&mut self) -> Result<Term> {
        let mut left = self.operand()?;
        for (sign, head) in [("&", Head::And), ("|", Head::Or), ("->", Head::Implies)] {
            if self.eat(sign) {
                let right = if sign == "->" { self.formula() } else { self.operand() }?;
                left = self.checker.make(head, &[left, right])?;
            }
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Term> {
        let mut term = if self.eat("(") { self.list(")", Self::formula)?[0] } else { self.node()? };
        while self.eat("+") {
            let count = self.number();
            term = self.checker.make(Head::Plus(count), &[term])?;
        }
        if self.eat("=") {
            let (sort, other) = (self.checker.store().sort(term)?, self.operand()?);
            term = self.checker.make(Head::Equals(sort), &[term, other])?;
        }
        Ok(term)
    }

    fn node(&mut self) -> Result<Term> {
        let word = self.next();
        let slot = word.get(1..).and_then(|digits| digits.parse().ok());
        let (head, children) = match (&word[..], slot) {
            ("~", _) => (Head::Not, vec![self.operand()?]),
            ("all" | "ex", _) => {
                let variable = self.next();
                let sort = if "ij".contains(&variable) { Sort::Nat } else { Sort::Ind };
                assert!(self.eat("."));
                self.bound.push((variable, sort));
                let body = self.formula();
                self.bound.pop();
                (if word == "all" { Head::Forall(sort) } else { Head::Exists(sort) }, vec![body?])
            }
            ("true", _) => (Head::True, vec![]),
            ("false", _) => (Head::False, vec![]),
            ("^", _) => (Head::Bound(Sort::Ind, self.number()), vec![]),
            ("n" | "m" | "l", _) => (Head::Parameter("nml".find(&word).unwrap() as u32), vec![]),
            (_, Some(number)) if word.starts_with('X') => (Head::Slot(Sort::Ind, number), vec![]),
            (_, Some(number)) if word.starts_with('K') => (Head::Slot(Sort::Nat, number), vec![]),
            _ => match (word.parse(), self.bound.iter().rposition(|(name, _)| *name == word)) {
                (Ok(count), _) => (Head::Plus(count), vec![self.checker.make(Head::Zero, &[])?]),
                (_, Some(position)) => {
                    let sort = self.bound[position].1;
                    let inner = self.bound[position + 1..].iter().filter(|other| other.1 == sort);
                    (Head::Bound(sort, inner.count() as u32), vec![])
                }
                _ => (Head::Apply(self.symbol(&word)), self.bracketed(["(", ")"], Self::formula)?),
            },
        };
        self.checker.make(head, &children)
    }

    /// A list in brackets, which may be left out if it is empty.
    fn bracketed<T>(
        &mut self,
        [open, close]: [&str; 2],
        item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        if self.eat(open) { self.list(close, item) } else { Ok(Vec::new()) }
    }

    fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.tokens.is_empty() && !self.eat(close) {
            assert!(items.is_empty() || self.eat(","), "a comma before {:?}", self.tokens);
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn number<T: std::str::FromStr>(&mut self) -> T {
        self.next().parse().ok().expect("a number")
    }

    fn next(&mut self) -> String {
        self.tokens.pop_front().expect("more text")
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.tokens.front().is_some_and(|next| next == token);
        is_next && self.tokens.pop_front().is_some()
    }
}
