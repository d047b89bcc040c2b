//! Finds each instance of a group that an unrolled proof needs, and how often.

use hashbrown::HashMap;
use silk_kernel::{Head, Substitution, Symbol, Term};

use super::calls::Calls;
use super::inputs::{TemplateInput, explicit, indices_among, inputs_of, token};
use super::instances::Instances;
use super::recipe::Occurrences;
use super::separate::twin_of;
use super::template::{CaseTemplate, TemplateLink};
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::{Body, Proof};

/// The work limit is for one check. Each inference of an instance earns so much more.
const WORK_PER_INFERENCE: u64 = 16;
pub(super) const REPORT_EVERY: u64 = 1 << 14;

pub(super) struct GroupInstance {
    /// Twice the number of its group, and one more for a step case. The cases of all groups are
    /// followed by one for each group, which is a link that is kept.
    pub(super) case: u32,
    /// Where its values start in `Plan::given`.
    pub(super) given: u32,
    /// Where its links start in `Plan::targets`.
    pub(super) targets: u32,
    pub(super) uses: u32,
}

/// Instance 0 is the theorem's.
#[derive(Default)]
pub(super) struct UnrollPlan {
    /// For each case, its template if it is needed.
    pub(super) templates: Vec<Option<Box<CaseTemplate>>>,
    pub(super) instances: Vec<GroupInstance>,
    pub(super) given: Vec<Term>,
    pub(super) targets: Vec<u32>,
    pub(super) inferences: u64,
    /// For each group.
    pub(super) inputs: Vec<Vec<TemplateInput>>,
    /// How many different links are kept.
    pub(super) open_links: u64,
}

struct Planner<'a> {
    plan: UnrollPlan,
    proof: &'a mut Proof,
    options: &'a Options,
    /// Beside `Plan::given`, but for its first `forgotten` values, whose links have been followed.
    occurrences: Vec<Occurrences>,
    forgotten: usize,
    known: Instances,
    /// The token of each version of a variable that has been needed.
    versions: HashMap<Symbol, Vec<Term>>,
}

impl UnrollPlan {
    pub(super) fn new(
        proof: &mut Proof,
        by: &Substitution,
        options: &Options,
    ) -> Result<UnrollPlan> {
        let inputs: Vec<_> =
            proof.groups.iter().map(|group| inputs_of(&proof.terms, group)).collect();
        let theorem = inputs.len() - 1;
        let given = explicit(&mut proof.terms, &inputs[theorem], by)?;
        let occurrences = inputs[theorem].iter().map(|input| match *input {
            TemplateInput::Parameter(_) => Occurrences::default(),
            TemplateInput::Variable(variable) => Occurrences::of(variable, 0),
        });
        let templates = (0..3 * inputs.len()).map(|_| None).collect();
        let (forgotten, known, versions) = Default::default();
        let occurrences = occurrences.collect();
        let plan = UnrollPlan { templates, given, inputs, ..UnrollPlan::default() };
        let mut planner = Planner { plan, proof, options, occurrences, forgotten, known, versions };
        planner.find_or_add(theorem, false)?;
        planner.follow_links()?;
        Ok(planner.plan)
    }

    /// Whether a link to the group is kept.
    pub(super) fn keeps_link_to(&self, group: usize) -> bool {
        self.templates[self.kept_case(group)].is_some()
    }

    fn kept_case(&self, group: usize) -> usize {
        2 * self.inputs.len() + group
    }

    #[inline]
    pub(super) fn template(&self, case: u32) -> &CaseTemplate {
        self.templates[case as usize].as_ref().expect("it was compiled for its first instance")
    }
}

impl Planner<'_> {
    fn follow_links(&mut self) -> Result<()> {
        let (mut values, mut bounds, mut calls) = (Vec::new(), Vec::new(), Calls::new());
        let mut next = 0;
        while let Some(instance) = self.plan.instances.get_mut(next) {
            instance.targets = word(self.plan.targets.len())?;
            let (case, given) = (instance.case, instance.given as usize);
            let template = self.plan.template(case);
            values.clear();
            template.arguments.evaluate(
                &mut self.proof.terms,
                &mut calls,
                &self.plan.given[given..],
                &mut values,
            )?;
            template.arguments.bound(&self.occurrences[given - self.forgotten..], &mut bounds);
            for link in 0..template.links.len() {
                let template =
                    self.plan.templates[case as usize].as_ref().expect("it was just used");
                let TemplateLink { group, ref slots, may_be_open } = template.links[link];
                self.plan.given.extend(slots.iter().map(|&slot| values[slot as usize]));
                self.occurrences.extend(slots.iter().map(|&slot| bounds[slot as usize]));
                let target = self.find_or_add(group, may_be_open)?;
                self.plan.targets.push(target);
            }
            next += 1;
            if (next as u64).is_multiple_of(REPORT_EVERY) {
                self.options.report("measuring", self.plan.inferences, self.options.max_inferences);
                if 2 * (given - self.forgotten) > self.occurrences.len() {
                    self.occurrences.drain(..given - self.forgotten);
                    self.forgotten = given;
                }
            }
        }
        Ok(())
    }

    /// The instance of the group whose inputs are the last values of `given`.
    fn find_or_add(&mut self, group: usize, may_be_open: bool) -> Result<u32> {
        let start = self.plan.given.len() - self.plan.inputs[group].len();
        let is_kept = may_be_open && self.has_open_index(group, start);
        let (case, levels) =
            if is_kept { (self.keep_link(group)?, 0) } else { self.choose_case(group, start)? };
        let UnrollPlan { given, instances, .. } = &mut self.plan;
        let (known, key) = given.split_at(start);
        let is_it = |number: u32| {
            let instance = &instances[number as usize];
            instance.case == case && known[instance.given as usize..].starts_with(key)
        };
        let number = word(instances.len() + 1)? - 1;
        if let Some(number) = self.known.find_or_file((case, key), is_it, number) {
            instances[number as usize].uses += 1;
            given.truncate(start);
            self.occurrences.truncate(start - self.forgotten);
            return self.count(1, 0).map(|()| number);
        }
        instances.push(GroupInstance { case, given: word(start)?, targets: 0, uses: 1 });
        self.plan.open_links += u64::from(is_kept);
        self.choose_eigenvariables(case, start)?;

        let template = self.plan.template(case);
        let recurses = template.links.iter().any(|link| link.group == group && !link.may_be_open);
        let (inferences, links) = (template.inferences, template.links.len());
        let values = self.plan.given.len() - start;
        self.proof.terms.keep(48 + 24 * values + 8 * links)?;
        self.count(inferences, if recurses { inferences.saturating_mul(levels) } else { 0 })?;
        Ok(number)
    }

    fn has_open_index(&self, group: usize, start: usize) -> bool {
        indices_among(&self.plan.inputs[group], &self.plan.given[start..])
            .any(|index| self.proof.terms.as_numeral(index).is_none())
    }

    /// The case that is only a link to the group.
    fn keep_link(&mut self, group: usize) -> Result<u32> {
        let (case, number) = (self.plan.kept_case(group), word(group)?);
        self.plan.templates[case].get_or_insert_with(|| Box::new(CaseTemplate::kept_link(number)));
        word(case)
    }

    /// The case, compiled, and the value of n in it, which takes the place of the link's index.
    fn choose_case(&mut self, group: usize, start: usize) -> Result<(u32, u64)> {
        let (root, is_step, n) = match self.proof.groups[group].body {
            Body::Lemma(root) => (root, false, 0),
            Body::Schema { base, step } => match self.proof.terms.view(self.plan.given[start]) {
                (Head::Plus(index), &[zero]) => {
                    self.plan.given[start] =
                        self.proof.terms.make(Head::Plus(index - 1), &[zero])?;
                    (step, true, index - 1)
                }
                _ => (base, false, 0),
            },
        };
        let case = 2 * group + usize::from(is_step);
        if self.plan.templates[case].is_none() {
            self.plan.templates[case] =
                Some(Box::new(CaseTemplate::new(self.proof, group, root, &self.plan.inputs)?));
        }
        Ok((word(case)?, n))
    }

    /// An eigenvariable keeps its name unless an input may hold it.
    fn choose_eigenvariables(&mut self, case: u32, start: usize) -> Result<()> {
        let in_inputs = self.occurrences[start - self.forgotten..]
            .iter()
            .copied()
            .fold(Occurrences::default(), Occurrences::join);
        for position in 0..self.plan.template(case).eigenvariables.len() {
            let variable = self.plan.template(case).eigenvariables[position];
            let version = in_inputs.unused_version(variable);
            let tokens = self.versions.entry(variable).or_default();
            while tokens.len() <= version as usize {
                let terms = &mut self.proof.terms;
                let symbol = if tokens.is_empty() { variable } else { twin_of(terms, variable)? };
                tokens.push(token(terms, symbol)?);
            }
            self.plan.given.push(tokens[version as usize]);
            self.occurrences.push(Occurrences::of(variable, version));
        }
        Ok(())
    }

    /// Adds inferences. `to_come` more are certain to be in the proof, counted yet or not.
    fn count(&mut self, inferences: u64, to_come: u64) -> Result<()> {
        self.plan.inferences += inferences;
        let work = &mut self.proof.terms.store.remaining().work;
        *work = work.saturating_add(WORK_PER_INFERENCE * inferences);
        require_size(self.plan.inferences.max(to_come), self.options)
    }
}

#[inline]
pub(super) fn require_size(inferences: u64, options: &Options) -> Result<()> {
    if inferences <= options.max_inferences { Ok(()) } else { Err(too_large(options)) }
}

#[cold]
fn too_large(options: &Options) -> Failure {
    Failure::declined(format!(
        "the instance is too large: it has more than {} inferences; --max-inferences raises the limit",
        options.max_inferences
    ))
}

pub(super) fn word(count: usize) -> Result<u32> {
    count.try_into().map_err(|_| silk_kernel::Error::Limit(silk_kernel::Limit::Word).into())
}
