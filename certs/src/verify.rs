//! The verifier: each record becomes one call to the kernel, as it is read.

use std::collections::HashSet;
use std::io::Read;

use silk_kernel::{Base, Checker, Equation, Error, Extension, Head, Leaf, Limit, Limits, Rule};
use silk_kernel::{Statement, Step, Substitution, Symbol, Term, Theorem};

use crate::explain::{explain_in, fixed_words};
use crate::format::{ROLES, SORTS};
use crate::is_valid_name;
use crate::source::{Fault, Result, Source, require};
use crate::{Cause, Claim, ClaimText, Failure, Hash, Kind, Label, Op, Place};

/// A list item in memory, at its largest, with room for the list to grow.
const BYTES_PER_ITEM: u64 = 64;

/// A certificate that is whole, and whose every step the kernel accepted.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Its calculus.
    pub kind: Kind,
    /// The hash of its bytes.
    pub address: Hash,
    /// The hash of what it proves.
    pub statement_hash: Hash,
    /// What it proves, in print.
    pub text: ClaimText,
    /// What it proves, as the kernel holds it.
    pub theorem: Theorem,
    /// The name of each symbol of the theorem's store.
    pub names: Vec<String>,
    /// What it calls the theorem, if anything.
    pub label: Option<Label>,
    /// How many rules it applies. Moves don't count, nor does closing an LK proof.
    pub inferences: u64,
}

impl Verified {
    /// The extensions of the paper's calculus that it uses.
    pub fn extensions(&self) -> &[Extension] {
        self.theorem.extensions()
    }
}

/// Watches a certificate as it is checked. It has no say in the verdict.
pub trait Observer {
    /// The kernel has accepted this step.
    fn step(&mut self, _step: &Step) {}
    /// The group that the last step closed has this label.
    fn label(&mut self, _label: &Label) {}
}

impl Observer for () {}

/// Checks a certificate.
pub fn verify(input: impl Read, limits: Limits) -> std::result::Result<Verified, Failure> {
    verify_with(input, limits, &mut ())
}

/// Checks a certificate, and shows each accepted step to an observer.
pub fn verify_with(
    input: impl Read,
    limits: Limits,
    observer: &mut impl Observer,
) -> std::result::Result<Verified, Failure> {
    let (source, kind) = Source::open(input)?;
    let mut verifier = Verifier {
        source,
        kind,
        checker: Checker::new(limits),
        longest_list: limits.memory / BYTES_PER_ITEM,
        terms: Vec::new(),
        names: Vec::new(),
        taken_names: HashSet::new(),
        label: None,
        inferences: 0,
        place: Place::default(),
    };
    let outcome = verifier.run(observer);
    // Damage explains any other fault, so it is reported first.
    let address = verifier.source.close()?;

    let Verifier { checker, names, label, inferences, place, .. } = verifier;
    let failure = |cause| Failure { cause, place: Some(place) };
    outcome.map_err(|fault| match fault {
        Fault::Malformed(what) => failure(Cause::Malformed(what)),
        Fault::Kernel(error) => {
            failure(Cause::Kernel(error, explain_in(checker.store(), &names, error)))
        }
    })?;
    let refusal = |error| failure(Cause::Kernel(error, fixed_words(error).to_owned()));
    let theorem = checker.finish().map_err(refusal)?;
    let claim = Claim::new(theorem.store(), &names, theorem.statement()).map_err(refusal)?;
    let statement_hash = claim.hash();
    let text = claim.text(label.as_ref().map_or(&[], |label| &label.parameters));
    Ok(Verified { kind, address, statement_hash, text, theorem, names, label, inferences })
}

struct Verifier<R> {
    source: Source<R>,
    kind: Kind,
    checker: Checker,
    longest_list: u64,
    /// What each term record made.
    terms: Vec<Term>,
    names: Vec<String>,
    taken_names: HashSet<String>,
    label: Option<Label>,
    inferences: u64,
    place: Place,
}

impl<R: Read> Verifier<R> {
    fn run(&mut self, observer: &mut impl Observer) -> Result<()> {
        let mut previous = Op::End;
        loop {
            self.place.byte = self.source.offset();
            let op = self.source.op()?;
            match op {
                Op::End => return self.source.end(),
                Op::Declare => self.declare()?,
                Op::Define => self.define()?,
                Op::Label => {
                    let is_due = matches!(previous, Op::ClLke | Op::ClSc);
                    require(is_due, &"a label does not follow the close of a group")?;
                    let label = Label { name: self.name()?, parameters: self.list(Self::name)? };
                    observer.label(self.label.insert(label));
                }
                _ if op.makes_term() => self.make(op)?,
                _ if op.is_rule() => {
                    let rule = self.rule(op)?;
                    self.take(&Step::Rho(rule), observer)?;
                }
                Op::Axiom | Op::TrueAxiom | Op::FalseAxiom | Op::Link | Op::SelfLink => {
                    match (self.source.coded(&[0, 1, 2])?, self.leaf(op)?) {
                        (0, leaf) => self.take(&Step::Ax1R(leaf), observer)?,
                        (1, leaf) => self.take(&Step::Ax2R(leaf), observer)?,
                        (_, leaf) => self.take(&Step::AxL(leaf), observer)?,
                    }
                }
                _ => {
                    let step = self.other_step(op)?;
                    self.take(&step, observer)?;
                }
            }
            previous = op;
            self.place.record += 1;
        }
    }

    fn declare(&mut self) -> Result<()> {
        let name = self.name()?;
        require(self.taken_names.insert(name.clone()), &"two symbols share a name")?;
        let role = self.source.coded(&ROLES)?;
        let arguments = self.list(|this| this.source.coded(&SORTS))?;
        self.checker.declare(role, &arguments, self.source.coded(&SORTS)?)?;
        self.names.push(name);
        Ok(())
    }

    fn define(&mut self) -> Result<()> {
        let equations =
            self.list(|this| Ok(Equation { left: this.term()?, right: this.term()? }))?;
        let order = self.list(Self::word)?;
        Ok(self.checker.define(&equations, &order)?)
    }

    #[inline(always)]
    fn make(&mut self, op: Op) -> Result<()> {
        let (head, arity) = match op {
            Op::Apply => (Head::Apply(self.symbol()?), self.length()?),
            Op::Zero => (Head::Zero, 0),
            Op::Plus => (Head::Plus(self.source.number()?), 1),
            Op::Parameter => {
                require(self.kind == Kind::Silk, &"an LK proof holds a parameter")?;
                (Head::Parameter(self.word()?), 0)
            }
            Op::Bound => (Head::Bound(self.source.coded(&SORTS)?, self.word()?), 0),
            Op::Slot => (Head::Slot(self.source.coded(&SORTS)?, self.word()?), 0),
            Op::True => (Head::True, 0),
            Op::False => (Head::False, 0),
            Op::Not => (Head::Not, 1),
            Op::And => (Head::And, 2),
            Op::Or => (Head::Or, 2),
            Op::Implies => (Head::Implies, 2),
            Op::Forall => (Head::Forall(self.source.coded(&SORTS)?), 1),
            _ => (Head::Exists(self.source.coded(&SORTS)?), 1),
        };
        let term = match arity {
            1 => {
                let children = [self.term()?];
                self.checker.make(head, &children)?
            }
            2 => {
                let children = [self.term()?, self.term()?];
                self.checker.make(head, &children)?
            }
            _ => {
                let children = (0..arity).map(|_| self.term()).collect::<Result<Vec<_>>>()?;
                self.checker.make(head, &children)?
            }
        };
        self.terms.push(term);
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, step: &Step, observer: &mut impl Observer) -> Result<()> {
        self.account_for(step)?;
        self.checker.step(step)?;
        observer.step(step);
        Ok(())
    }

    #[inline(always)]
    fn rule(&mut self, op: Op) -> Result<Rule> {
        Ok(match op {
            Op::WeakenLeft => Rule::WeakenLeft(self.term()?),
            Op::WeakenRight => Rule::WeakenRight(self.term()?),
            Op::ContractLeft => Rule::ContractLeft(self.term()?),
            Op::ContractRight => Rule::ContractRight(self.term()?),
            Op::Cut => Rule::Cut(self.term()?),
            Op::NotLeft => Rule::NotLeft(self.term()?),
            Op::NotRight => Rule::NotRight(self.term()?),
            Op::AndLeft => Rule::AndLeft(self.term()?),
            Op::AndRight => Rule::AndRight(self.term()?),
            Op::OrLeft => Rule::OrLeft(self.term()?),
            Op::OrRight => Rule::OrRight(self.term()?),
            Op::ImpliesLeft => Rule::ImpliesLeft(self.term()?),
            Op::ImpliesRight => Rule::ImpliesRight(self.term()?),
            Op::ForallLeft => Rule::ForallLeft(self.term()?, self.term()?),
            Op::ForallRight => Rule::ForallRight(self.term()?, self.term()?),
            Op::ExistsLeft => Rule::ExistsLeft(self.term()?, self.term()?),
            Op::ExistsRight => Rule::ExistsRight(self.term()?, self.term()?),
            Op::RewriteLeft => Rule::RewriteLeft(self.term()?, self.term()?),
            _ => Rule::RewriteRight(self.term()?, self.term()?),
        })
    }

    fn other_step(&mut self, op: Op) -> Result<Step> {
        Ok(match op {
            Op::CcR => Step::CcR,
            Op::CcL => Step::CcL,
            Op::Br => Step::Br,
            Op::ClBcPlain => Step::ClBc(Box::new(Base::Plain(self.statement()?))),
            Op::ClBc => Step::ClBc(Box::new(Base::Invariant(self.statement()?))),
            Op::ClLke => Step::ClLke,
            Op::ClSc => Step::ClSc,
            Op::Copy => Step::Copy(self.word()?),
            Op::Shelve => Step::Shelve,
            Op::Unshelve => Step::Unshelve(self.word()?),
            _ => Step::Focus(self.word()?),
        })
    }

    #[inline(always)]
    fn leaf(&mut self, op: Op) -> Result<Leaf> {
        Ok(match op {
            Op::Axiom => Leaf::Axiom(self.term()?),
            Op::TrueAxiom => Leaf::True,
            Op::FalseAxiom => Leaf::False,
            Op::Link => Leaf::Link(self.word()?, self.substitution()?),
            _ => Leaf::SelfLink(self.substitution()?),
        })
    }

    /// Counts the step, and holds it to the kind of the certificate.
    #[inline(always)]
    fn account_for(&mut self, step: &Step) -> Result<()> {
        let is_axiom = |leaf: &Leaf| matches!(leaf, Leaf::Axiom(_) | Leaf::True | Leaf::False);
        let is_silk = self.kind == Kind::Silk;
        let (is_lk, counts) = match step {
            Step::Rho(_) | Step::Copy(_) => (true, true),
            Step::Ax1R(leaf) => (is_axiom(leaf) && self.inferences == 0, true),
            Step::Ax2R(leaf) => (is_axiom(leaf), true),
            Step::Shelve | Step::Unshelve(_) => (true, false),
            Step::Focus(_) => (false, false),
            Step::ClBc(base) => (matches!(**base, Base::Plain(_)), is_silk),
            Step::ClLke | Step::ClSc => {
                self.label = None;
                (*step == Step::ClLke, is_silk)
            }
            _ => (false, true),
        };
        self.inferences += u64::from(counts);
        require(is_lk || is_silk, &"an LK proof uses a rule of SiLK")
    }

    fn substitution(&mut self) -> Result<Box<Substitution>> {
        Ok(Box::new(Substitution {
            indices: self.list(Self::term)?,
            terms: self.list(|this| Ok((this.symbol()?, this.term()?)))?,
            schematic: self.list(|this| Ok((this.symbol()?, this.symbol()?)))?,
        }))
    }

    fn statement(&mut self) -> Result<Statement> {
        Ok(Statement { left: self.list(Self::term)?, right: self.list(Self::term)? })
    }

    /// Nothing is reserved ahead, so a false length costs no more than the bytes that follow it.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.length()?).map(|_| item(self)).collect()
    }

    #[inline(always)]
    fn length(&mut self) -> Result<u32> {
        let length = self.word()?;
        let fits = u64::from(length) <= self.longest_list;
        if fits { Ok(length) } else { Err(Error::Limit(Limit::Memory).into()) }
    }

    #[inline(always)]
    fn term(&mut self) -> Result<Term> {
        let distance = self.word()? as usize;
        let term = self.terms.iter().nth_back(distance);
        term.copied().ok_or(Fault::Malformed(&"a reference points before the first term"))
    }

    #[inline(always)]
    fn symbol(&mut self) -> Result<Symbol> {
        self.word().map(Symbol)
    }

    #[inline(always)]
    fn word(&mut self) -> Result<u32> {
        let number = self.source.number()?;
        number.try_into().or(Err(Fault::Malformed(&"a length or an index has more than 32 bits")))
    }

    fn name(&mut self) -> Result<String> {
        let name = String::from_utf8(self.source.name_bytes()?).ok().filter(|n| is_valid_name(n));
        name.ok_or(Fault::Malformed(
            &"a name is empty, is not UTF-8, or holds a space, a bracket, a comma, a backquote, \
              or a control or direction character",
        ))
    }
}
