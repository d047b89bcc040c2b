//! Lists small terms by size, and keeps one for each row of values on a fixed set of samples.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Symbol, Term};

use super::evaluate::{Structure, scramble};
use super::prover::Inducer;
use crate::error::Result;
use crate::terms::Terms;

const SAMPLES: usize = 32;
/// With so many individuals, terms that differ seldom have the same value.
const INDIVIDUALS: u64 = 1 << 32;
/// Stands for a value that could not be computed.
const UNDEFINED: u64 = u64::MAX;

pub(super) type SampleRow = [u64; SAMPLES];

/// A root that terms may have.
#[derive(Clone)]
pub(super) struct Former {
    head: Head,
    arguments: Vec<Sort>,
    sort: Sort,
}

impl Former {
    pub(super) fn of(terms: &Terms, symbol: Symbol) -> Self {
        let declaration = terms.declaration(symbol);
        Former::new(Head::Apply(symbol), &declaration.arguments, declaration.sort)
    }

    pub(super) fn new(head: Head, arguments: &[Sort], sort: Sort) -> Self {
        Former { head, arguments: arguments.to_vec(), sort }
    }
}

/// A term that is not yet in the store, where most would only take up room.
#[derive(Clone)]
pub(super) enum TermSketch {
    Whole(Term),
    /// The children are places in the catalogue.
    Formed(Head, Vec<usize>),
}

#[derive(Default)]
pub(super) struct Catalogue {
    entries: Vec<(TermSketch, SampleRow)>,
    by_size: HashMap<(Sort, usize), Vec<usize>>,
    by_row: HashMap<(Sort, SampleRow), usize>,
    /// Each term that was not kept, with the place of the one that has its values.
    pub(super) coincidences: Vec<(TermSketch, usize)>,
    /// How many terms were looked at.
    tried: usize,
}

impl Catalogue {
    fn add(&mut self, sketch: TermSketch, sort: Sort, size: usize, row: SampleRow) {
        let place = *self.by_row.entry((sort, row)).or_insert(self.entries.len());
        if place < self.entries.len() {
            return self.coincidences.push((sketch, place));
        }
        self.entries.push((sketch, row));
        self.by_size.entry((sort, size)).or_default().push(place);
    }

    /// The terms of this size that have these values, where there are any.
    pub(super) fn fits(
        &self,
        sort: Sort,
        size: usize,
        wanted: &SampleRow,
    ) -> impl Iterator<Item = usize> {
        let agrees = move |&place: &usize| {
            self.entries[place].1.iter().zip(wanted).all(|(a, b)| a == b || *b == UNDEFINED)
        };
        self.by_size.get(&(sort, size)).into_iter().flatten().copied().filter(agrees)
    }

    pub(super) fn term(&self, terms: &mut Terms, place: usize) -> Result<Term> {
        self.build(terms, &self.entries[place].0)
    }

    pub(super) fn build(&self, terms: &mut Terms, sketch: &TermSketch) -> Result<Term> {
        match sketch {
            TermSketch::Whole(term) => Ok(*term),
            TermSketch::Formed(head, children) => {
                let children = children.iter().map(|&child| self.term(terms, child));
                let children = children.collect::<Result<Vec<Term>>>()?;
                terms.make(*head, &children)
            }
        }
    }

    /// At most so many lists of terms with these sorts, whose sizes add up to the given one.
    fn tuples(&self, sorts: &[Sort], size: usize, most: usize) -> Vec<Vec<usize>> {
        let Some((&last, others)) = sorts.split_last() else {
            return Vec::from_iter((size == 0).then(Vec::new));
        };
        let mut all = Vec::new();
        for own in 1..=size.saturating_sub(others.len()) {
            let Some(places) = self.by_size.get(&(last, own)) else { continue };
            for start in self.tuples(others, size - own, most) {
                let room = most - all.len();
                all.extend(places.iter().take(room).map(|&place| [&start[..], &[place]].concat()));
            }
        }
        all
    }
}

impl Inducer<'_> {
    /// The values of a term in these variables, if most can be computed.
    pub(super) fn row(&mut self, term: Term, variables: &[Term]) -> Option<SampleRow> {
        let terms = &self.proof.terms;
        self.calculator.enter(Structure {
            seed: 3,
            individuals: INDIVIDUALS,
            ..Default::default()
        });
        let row: SampleRow = std::array::from_fn(|sample| {
            let value = |(&variable, at): (&Term, u64)| {
                let range = [3, 5, 4, 7][sample % 4];
                let range = if terms.sort(variable) == Sort::Nat { range } else { INDIVIDUALS };
                let number = if variables.len() == 1 { sample as u64 % 12 } else { u64::MAX };
                let spread = scramble(sample as u64, at) % range;
                (variable, if number == u64::MAX || range == INDIVIDUALS { spread } else { number })
            };
            self.calculator.unknowns = variables.iter().zip(0..).map(value).collect();
            self.calculator.value(terms, term, &mut self.budget).unwrap_or(UNDEFINED)
        });
        (row.iter().filter(|&&value| value == UNDEFINED).count() <= SAMPLES / 2).then_some(row)
    }

    /// The values of a call at distinct variables, on the samples that meet the condition.
    pub(super) fn row_where(&mut self, call: Term, condition: Term) -> Option<SampleRow> {
        let variables = self.proof.terms.children(call).to_vec();
        let (row, truths) = (self.row(call, &variables)?, self.row(condition, &variables)?);
        Some(std::array::from_fn(|at| if truths[at] == 1 { row[at] } else { UNDEFINED }))
    }

    /// The terms of size 1.
    pub(super) fn catalogue(&mut self, variables: &[Term], constants: &[Term]) -> Catalogue {
        let mut catalogue = Catalogue::default();
        for &term in constants.iter().chain(variables) {
            if let Some(row) = self.row(term, variables) {
                catalogue.add(TermSketch::Whole(term), self.proof.terms.sort(term), 1, row);
            }
        }
        catalogue
    }

    /// Adds the terms of the next size, until so many were looked at in all.
    pub(super) fn grow(
        &mut self,
        catalogue: &mut Catalogue,
        formers: &[Former],
        size: usize,
        most: usize,
    ) {
        let (terms, mut values) = (&self.proof.terms, Vec::new());
        self.calculator.enter(Structure {
            seed: 3,
            individuals: INDIVIDUALS,
            ..Default::default()
        });
        for former in formers {
            'terms: for children in
                catalogue.tuples(&former.arguments, size - 1, most - catalogue.tried)
            {
                catalogue.tried += 1;
                self.budget.spend(60);
                let (mut row, mut gaps) = ([UNDEFINED; SAMPLES], 0);
                for (sample, value) in row.iter_mut().enumerate() {
                    values.clear();
                    values.extend(children.iter().map(|&child| catalogue.entries[child].1[sample]));
                    if !values.contains(&UNDEFINED) {
                        let result =
                            self.calculator.combine(terms, former.head, &values, &mut self.budget);
                        *value = result.unwrap_or(UNDEFINED);
                    }
                    gaps += usize::from(*value == UNDEFINED);
                    if gaps > 2 || self.budget.is_spent() {
                        continue 'terms;
                    }
                }
                catalogue.add(TermSketch::Formed(former.head, children), former.sort, size, row);
            }
        }
    }
}
