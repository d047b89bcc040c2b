//! The SiLK derivation of a certificate, with the component collection after each rule.

use std::collections::BTreeMap;
use std::rc::Rc;

use silk_certs::{Label, Observer, verify_with};
use silk_kernel::{Base, Leaf, Statement, Step, Term};

use super::rule_names::RuleNames;
use super::silk::printer::{SilkPrinter, compose, group_names};
use crate::error::Result;
use crate::proof::{Operands, Proof, StackMachine, is_rewrite, leaf_formulas};
use crate::terms::Terms;
use crate::transform::lines::build::{FormulaSet, Tally, conclusion};
use crate::{Diagnostic, Options};

/// The width of the column of the rules' names.
const RULE_WIDTH: usize = 10;

/// The steps of a certificate that make a pair, and the label of each group.
#[derive(Default)]
struct Recorder {
    machine: StackMachine<usize>,
    steps: Vec<RecordedStep>,
    labels: Vec<Label>,
}

/// A pair goes by the number of the step that made it, which is that of its row.
struct RecordedStep {
    step: Step,
    group: usize,
    operands: Operands<usize>,
}

impl Observer for Recorder {
    fn step(&mut self, step: &Step) {
        let Some(operands) = self.machine.take(step) else { return };
        let group = self.machine.focus();
        if group == self.labels.len() {
            self.labels.push(Label::default());
        }
        self.machine.push(self.steps.len());
        self.steps.push(RecordedStep { step: step.clone(), group, operands });
    }

    fn label(&mut self, label: &Label) {
        self.labels[self.machine.focus()] = label.clone();
    }
}

struct ClosedBase {
    sequent: Statement,
    invariant: Option<Statement>,
}

#[derive(Clone, Default)]
struct ComponentPair {
    base: Option<Rc<ClosedBase>>,
    sequent: Option<FormulaSet>,
}

/// One rule, with the rows whose pairs it uses up.
struct DerivationRow<'a> {
    step: &'a Step,
    group: usize,
    taken: Vec<usize>,
    made: ComponentPair,
}

struct DerivationWriter<'a> {
    proof: Proof,
    tally: Tally,
    /// What each group proves, once it is closed.
    claims: Vec<Statement>,
    rows: Vec<DerivationRow<'a>>,
}

pub(crate) fn write(certificate: &[u8], options: &Options) -> Result<String> {
    let mut recorder = Recorder::default();
    let verified =
        verify_with(certificate, options.limits, &mut recorder).map_err(Diagnostic::from)?;
    let mut proof = Proof::new(options.limits);
    proof.terms = Terms::over(verified.theorem.store().clone(), verified.names);
    *proof.terms.store.remaining() = options.limits;

    let tally = Tally::new(options);
    let claims = vec![Statement::default(); recorder.labels.len()];
    let mut writer = DerivationWriter { proof, tally, claims, rows: Vec::new() };
    recorder.steps.iter().try_for_each(|step| writer.add_row(step))?;
    let DerivationWriter { mut proof, rows, .. } = writer;
    let scopes = rows.chunk_by(|a, b| a.group == b.group).count();
    compose(&mut proof.terms, rows.iter().flat_map(DerivationRow::terms), scopes, options, |page| {
        page.write_uses(false)?;
        page.write_declarations()?;
        page.write_lets()?;
        page.output.respell(paper_signs)?;
        write_rows(page, &rows, &recorder.labels)
    })
}

impl<'a> DerivationWriter<'a> {
    fn add_row(&mut self, recorded: &'a RecordedStep) -> Result<()> {
        let &RecordedStep { ref step, group, operands: Operands { first, second, are_used_up } } =
            recorded;
        let made = self.new_pair(step, [first, second])?;
        self.tally.count(&mut self.proof, made.sequent.as_ref().map_or(0, Vec::len))?;
        if let (Step::ClLke | Step::ClSc, Some(base)) = (step, &made.base) {
            let invariant = base.invariant.as_ref().filter(|_| *step == Step::ClSc);
            self.claims[group] = invariant.unwrap_or(&base.sequent).clone();
        }
        let taken = first.into_iter().chain(second).filter(|_| are_used_up).collect();
        self.rows.push(DerivationRow { step, group, taken, made });
        Ok(())
    }

    fn new_pair(&mut self, step: &Step, operands: [Option<usize>; 2]) -> Result<ComponentPair> {
        let pairs = operands.map(|row| row.map(|row| &self.rows[row].made));
        let base = pairs[0].and_then(|pair| pair.base.clone());
        let premises = pairs.map(|pair| pair?.sequent.as_deref());
        let sequent = match step {
            Step::Ax1R(leaf) | Step::Ax2R(leaf) | Step::AxL(leaf) => {
                let own = base.as_ref().and_then(|base| base.invariant.as_ref());
                Some(leaf_formulas(&mut self.proof.terms, leaf, |target| match target {
                    Some(target) => &self.claims[target],
                    None => own.expect("the kernel has accepted this self link"),
                })?)
            }
            Step::Rho(rule) => {
                Some(conclusion(&mut self.proof, *rule, premises.map(Option::unwrap_or_default))?)
            }
            Step::ClBc(closed) => {
                return Ok(ComponentPair {
                    base: Some(Rc::new(self.close_base(closed)?)),
                    sequent: None,
                });
            }
            Step::Br => None,
            _ => premises[0].map(<[_]>::to_vec),
        };
        Ok(ComponentPair { base, sequent })
    }

    fn close_base(&mut self, base: &Base) -> Result<ClosedBase> {
        Ok(match base {
            Base::Plain(sequent) => ClosedBase { sequent: sequent.clone(), invariant: None },
            Base::Invariant(invariant) => {
                let [sequent, _] = self.proof.case_goals(invariant)?;
                ClosedBase { sequent, invariant: Some(invariant.clone()) }
            }
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        })
    }
}

impl DerivationRow<'_> {
    fn closes_group(&self) -> bool {
        matches!(self.step, Step::ClLke | Step::ClSc)
    }

    /// The base case, if this row is the one that closes it.
    fn new_base(&self) -> Option<&ClosedBase> {
        self.made.base.as_deref().filter(|_| matches!(self.step, Step::ClBc(_)))
    }

    /// Its formulas. A closed base case stands in later rows too, so it counts twice.
    fn terms(&self) -> impl Iterator<Item = Term> {
        let statements = self
            .new_base()
            .into_iter()
            .flat_map(|base| [&base.sequent, &base.sequent].into_iter().chain(&base.invariant));
        let open = self.made.sequent.iter().flatten().copied();
        statements.flat_map(Statement::formulas).chain(open).map(|(_, formula)| formula)
    }

    fn rule_name(&self, groups: &[String]) -> String {
        let leaf = |place: &str, leaf: &Leaf| match leaf {
            Leaf::SelfLink(_) => "↻".to_owned(),
            Leaf::Link(target, _) if place == "Ax:l" => format!("↷ {}", groups[*target as usize]),
            Leaf::Link(target, _) => format!("{place} ↷ {}", groups[*target as usize]),
            _ => place.to_owned(),
        };
        let name = match self.step {
            Step::Ax1R(first) => return leaf("Ax₁:r", first),
            Step::Ax2R(further) => return leaf("Ax₂:r", further),
            Step::AxL(in_step) => return leaf("Ax:l", in_step),
            Step::Rho(rule) => {
                let arity = if rule.is_binary() { "₂" } else { "₁" };
                let case = if self.made.base.is_some() { "ˢᶜ" } else { "ᵇᶜ" };
                let name = RuleNames::of(*rule).paper;
                let name = if is_rewrite(*rule) { name.to_owned() } else { format!("({name})") };
                return format!("{name}{arity}{case}");
            }
            Step::CcR => "c_c:r",
            Step::CcL => "c_c:l",
            Step::Br => "br",
            Step::ClBc(_) => "cl_bc",
            Step::ClLke => "cl_LKE",
            Step::ClSc => "cl_sc",
            _ => "copy",
        };
        name.to_owned()
    }

    /// The pair that it makes, as (step case : base case).
    fn pair(&self, page: &mut SilkPrinter) -> Result<String> {
        let sequent = self.made.sequent.as_ref().map(|open| page.sequent(open)).transpose()?;
        let text = match &self.made.base {
            None => format!("(⊤ : {})", sequent.unwrap_or_default()),
            Some(base) => {
                let step = match self.closes_group() {
                    true => format!("[{}]", sequent.as_deref().unwrap_or(" ")),
                    false => sequent.unwrap_or_else(|| "⊤".to_owned()),
                };
                format!("({step} : [{}])", statement(page, &base.sequent)?)
            }
        };
        Ok(paper_signs(&text))
    }
}

fn statement(page: &mut SilkPrinter, statement: &Statement) -> Result<String> {
    page.sequent(&statement.formulas().collect::<FormulaSet>())
}

/// The group and the pair that a rule touches come first. A closed group goes by its name.
fn write_rows(page: &mut SilkPrinter, rows: &[DerivationRow], labels: &[Label]) -> Result<()> {
    let names = group_names(labels.iter().map(|label| &label.name[..]));
    let digits = rows.len().to_string().len();
    let new_line = format!("\n{:1$}", "", digits + RULE_WIDTH + 3);
    let mut pairs: Vec<BTreeMap<usize, String>> = vec![BTreeMap::new(); labels.len()];
    let (mut open, mut closed) = (Vec::new(), Vec::<&str>::new());
    for (number, row) in rows.iter().enumerate() {
        page.name_parameters(&labels[row.group].parameters);
        let mut pair = row.pair(page)?;
        if row.closes_group() {
            pair = format!("{} ≡ {pair}", names[row.group]);
        }
        row.taken.iter().for_each(|taken| drop(pairs[row.group].remove(taken)));
        pairs[row.group].insert(number, pair);
        open.retain(|&group| group != row.group);
        open.push(row.group);

        let rule = row.rule_name(&names);
        page.output.push(&format!("{:digits$}. {rule:RULE_WIDTH$}", number + 1))?;
        let mut before = if rule.chars().count() > RULE_WIDTH { &new_line } else { " " };
        for &group in open.iter().rev() {
            for (later, pair) in pairs[group].values().enumerate().rev() {
                let after = if later == 0 { " |" } else { "," };
                [before, pair, after].into_iter().try_for_each(|piece| page.output.push(piece))?;
                before = &new_line;
            }
        }
        for name in closed.iter().rev() {
            [" ", name, " |"].into_iter().try_for_each(|piece| page.output.push(piece))?;
        }
        if let Some(invariant) = row.new_base().and_then(|base| base.invariant.as_ref()) {
            let invariant = paper_signs(&statement(page, invariant)?);
            page.output.push(&format!("{new_line}with the invariant {invariant}"))?;
        }
        page.output.push("\n")?;
        if row.closes_group() {
            open.pop();
            closed.push(&names[row.group]);
        }
    }
    Ok(())
}

/// `.silk` text with the paper's signs, which leaves `|` to part the groups. Quoted names stay.
fn paper_signs(text: &str) -> String {
    const SIGNS: [(&str, &str); 8] = [
        ("|-", "⊢"),
        ("->", "→"),
        ("|", "∨"),
        ("&", "∧"),
        ("~", "¬"),
        ("!=", "≠"),
        ("forall ", "∀"),
        ("exists ", "∃"),
    ];
    let (mut result, mut rest) = (String::with_capacity(text.len()), text);
    let (mut is_quoted, mut is_in_word) = (false, false);
    while let Some(next) = rest.chars().next() {
        let may_be_sign =
            !is_quoted && "|-&~!fe".contains(next) && !(is_in_word && next.is_alphabetic());
        let sign = may_be_sign.then(|| SIGNS.into_iter().find(|sign| rest.starts_with(sign.0)));
        let letter = &rest[..next.len_utf8()];
        let (old, new) = sign.flatten().unwrap_or((letter, letter));
        result.push_str(new);
        is_quoted ^= next == '`';
        is_in_word = old == new && !matches!(next, ' ' | '(' | '[');
        rest = &rest[old.len()..];
    }
    result
}
