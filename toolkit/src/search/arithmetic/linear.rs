//! Decides whether linear inequalities have a solution in the integers.
//!
//! Equations are solved exactly, by Euclid's algorithm on their coefficients. The variables then
//! get values in turn, and two bounds that leave no value are added up. Where only rounding is in
//! the way, it splits into cases, as in Pugh's omega test.

use hashbrown::HashMap;

use crate::search::budget::Budget;

/// So many nested splits are on the value of a variable, which is quick and need not end.
const PLAIN_SPLITS: usize = 3;
const DEEPEST_SPLIT: usize = 60;
const TICKS_PER_ROW: u64 = 12;
/// A value that is free to choose lies less than this far from its bound.
const SPREAD: u64 = 97;

/// Σ coefficient · variable + constant, with the variables in rising order.
#[derive(Clone, Debug, Default)]
pub(super) struct LinearForm {
    pub(super) summands: Vec<(usize, i128)>,
    pub(super) constant: i128,
}

/// Why a form is not negative. A number is that of an earlier deduction.
#[derive(Clone, Debug)]
pub(super) enum Deduction {
    Given,
    Sum([(i128, usize); 2]),
    /// Divides by a divisor of all coefficients, and rounds the constant down.
    Divide(usize, i128),
    /// One case of a split: the form is not negative, or it is.
    Case(LinearForm, bool),
    /// For both cases of a form, its deduction and the contradiction that follows.
    Split([(usize, usize); 2]),
}

pub(super) enum LinearAnswer {
    Solution(Vec<i128>),
    /// The deduction of a negative constant.
    Contradiction(usize),
}

/// form ≥ 0.
#[derive(Clone)]
struct Row {
    form: LinearForm,
    why: usize,
}

#[derive(Clone)]
struct System {
    rows: Vec<Row>,
    /// The variables that have been changed, each in terms of the given ones.
    meanings: HashMap<usize, LinearForm>,
    depth: usize,
}

pub(super) struct LinearSolver<'a> {
    /// It starts with one for each given form.
    pub(super) deductions: Vec<Deduction>,
    variables: usize,
    /// Whether values should differ where they may. If not, they are small.
    spreads: bool,
    budget: &'a mut Budget,
}

impl LinearForm {
    pub(super) fn variable(variable: usize) -> Self {
        LinearForm { summands: vec![(variable, 1)], constant: 0 }
    }

    fn coefficient(&self, variable: usize) -> i128 {
        let place = self.summands.binary_search_by_key(&variable, |summand| summand.0);
        place.map_or(0, |place| self.summands[place].1)
    }

    /// a · self + b · other.
    fn combined(&self, a: i128, b: i128, other: &LinearForm) -> Option<LinearForm> {
        // The bound keeps negation and division from overflowing.
        let mix = |x: i128, y: i128| {
            let sum = a.checked_mul(x)?.checked_add(b.checked_mul(y)?)?;
            (sum.unsigned_abs() < 1 << 120).then_some(sum)
        };
        let mut variables =
            Vec::from_iter(self.summands.iter().chain(&other.summands).map(|s| s.0));
        variables.sort_unstable();
        variables.dedup();
        let mut summands = Vec::with_capacity(variables.len());
        for variable in variables {
            let sum = mix(self.coefficient(variable), other.coefficient(variable))?;
            summands.extend((sum != 0).then_some((variable, sum)));
        }
        Some(LinearForm { summands, constant: mix(self.constant, other.constant)? })
    }

    fn value(&self, values: &[i128]) -> Option<i128> {
        let add = |sum: i128, &(x, c): &(usize, i128)| sum.checked_add(c.checked_mul(values[x])?);
        self.summands.iter().try_fold(self.constant, add).filter(|v| v.unsigned_abs() < 1 << 120)
    }

    fn less(&self, amount: i128) -> Option<LinearForm> {
        self.combined(1, -1, &LinearForm { summands: Vec::new(), constant: amount })
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// The deductions that one rests on, and itself, latest first.
pub(super) fn deductions_under(deductions: &[Deduction], root: usize) -> Vec<usize> {
    let (mut pending, mut found) = (std::collections::BTreeSet::from([root]), Vec::new());
    while let Some(number) = pending.pop_last() {
        found.push(number);
        match deductions[number] {
            Deduction::Sum(parts) => pending.extend(parts.map(|part| part.1)),
            Deduction::Split(cases) => pending.extend(cases.map(|case| case.1)),
            Deduction::Divide(whole, _) => _ = pending.insert(whole),
            Deduction::Given | Deduction::Case(..) => {}
        }
    }
    found
}

impl<'a> LinearSolver<'a> {
    pub(super) fn new(variables: usize, spreads: bool, budget: &'a mut Budget) -> Self {
        LinearSolver { deductions: Vec::new(), variables, spreads, budget }
    }

    /// Whether no form need be negative. There is no answer if the budget or a word runs out.
    pub(super) fn solve(&mut self, forms: Vec<LinearForm>) -> Option<LinearAnswer> {
        let rows = forms.into_iter().map(|form| self.row(form, Deduction::Given)).collect();
        self.system(System { rows, meanings: HashMap::new(), depth: 0 })
    }

    fn row(&mut self, form: LinearForm, deduction: Deduction) -> Row {
        self.budget.spend(TICKS_PER_ROW + 4 * form.summands.len() as u64);
        self.deductions.push(deduction);
        Row { form, why: self.deductions.len() - 1 }
    }

    fn sum(&mut self, a: i128, first: &Row, b: i128, second: &Row) -> Option<Row> {
        let form = first.form.combined(a, b, &second.form)?;
        Some(self.row(form, Deduction::Sum([(a, first.why), (b, second.why)])))
    }

    fn rounded(&mut self, Row { mut form, why }: Row) -> Row {
        let divisor = form.summands.iter().fold(0, |divisor, summand| gcd(summand.1, divisor));
        if divisor <= 1 {
            return Row { form, why };
        }
        form.summands.iter_mut().for_each(|summand| summand.1 /= divisor);
        form.constant = form.constant.div_euclid(divisor);
        self.row(form, Deduction::Divide(why, divisor))
    }

    fn system(&mut self, mut system: System) -> Option<LinearAnswer> {
        // Each variable that has gone or changed, with what it was.
        let mut replaced = Vec::new();
        loop {
            if self.budget.is_spent() || system.depth > DEEPEST_SPLIT {
                return None;
            }
            match self.tidy(&mut system.rows)? {
                Err(contradiction) => return Some(LinearAnswer::Contradiction(contradiction)),
                Ok(Some(equation)) => self.eliminate(&mut system, equation, &mut replaced)?,
                Ok(None) => break,
            }
        }
        let mut answer = self.assign(system)?;
        if let LinearAnswer::Solution(values) = &mut answer {
            for (variable, form) in replaced.iter().rev() {
                values[*variable] = form.value(values)?;
            }
        }
        Some(answer)
    }

    /// Rounds the rows, and drops those that say nothing new. Returns two that make an equation.
    fn tidy(&mut self, rows: &mut Vec<Row>) -> Option<Result<Option<[usize; 2]>, usize>> {
        let mut places: HashMap<Vec<(usize, i128)>, usize> = HashMap::new();
        for row in std::mem::take(rows) {
            self.budget.spend(TICKS_PER_ROW);
            let row = self.rounded(row);
            if row.form.summands.is_empty() {
                if row.form.constant < 0 {
                    return Some(Err(row.why));
                }
                continue;
            }
            let place = *places.entry(row.form.summands.clone()).or_insert(rows.len());
            match rows.get_mut(place) {
                None => rows.push(row),
                Some(other) if row.form.constant < other.form.constant => *other = row,
                Some(_) => {}
            }
        }
        let mut equations = Vec::new();
        for (place, row) in rows.iter().enumerate().filter(|(_, row)| row.form.summands[0].1 < 0) {
            let opposite = Vec::from_iter(row.form.summands.iter().map(|&(x, c)| (x, -c)));
            let Some(&other) = places.get(&opposite) else { continue };
            match row.form.constant + rows[other].form.constant {
                ..0 => return Some(Err(self.sum(1, row, 1, &rows[other])?.why)),
                0 => equations.push([place, other]),
                _ => {}
            }
        }
        let least = |pair: &[usize; 2]| rows[pair[0]].form.summands.iter().map(|s| s.1.abs()).min();
        Some(Ok(equations.into_iter().min_by_key(least)))
    }

    /// Changes variables until the equation has a coefficient 1, and solves it for that variable.
    fn eliminate(
        &mut self,
        system: &mut System,
        pair: [usize; 2],
        replaced: &mut Vec<(usize, LinearForm)>,
    ) -> Option<()> {
        loop {
            let equation = system.rows[pair[0]].form.clone();
            let &(variable, least) = equation.summands.iter().rev().min_by_key(|s| s.1.abs())?;
            let alone = LinearForm::variable(variable);
            if least.abs() == 1 {
                let [rising, falling] = if least > 0 { pair } else { [pair[1], pair[0]] };
                let [rising, falling] = [rising, falling].map(|place| system.rows[place].clone());
                for row in &mut system.rows {
                    match row.form.coefficient(variable) {
                        0 => {}
                        c @ 1.. => *row = self.sum(1, row, c, &falling)?,
                        c => *row = self.sum(1, row, -c, &rising)?,
                    }
                }
                replaced.push((variable, alone.combined(1, 1, &falling.form)?));
                return Some(());
            }
            let quotients = equation.summands.iter().map(|&(x, c)| (x, c / least));
            let summands = quotients.filter(|&(x, q)| x != variable && q != 0).collect();
            let shift = LinearForm { summands, constant: 0 };
            for row in &mut system.rows {
                self.budget.spend(TICKS_PER_ROW);
                row.form = row.form.combined(1, -row.form.coefficient(variable), &shift)?;
            }
            let meaning = system.in_given_variables(&alone.combined(1, 1, &shift)?)?;
            system.meanings.insert(variable, meaning);
            replaced.push((variable, alone.combined(1, -1, &shift)?));
        }
    }

    /// Gives the variables values in turn. A row bounds its last variable.
    fn assign(&mut self, mut system: System) -> Option<LinearAnswer> {
        let mut bounds = vec![Vec::new(); self.variables];
        for (place, row) in system.rows.iter().enumerate() {
            bounds[row.form.summands.last()?.0].push(place);
        }
        let (mut values, mut variable) = (vec![0; self.variables], 0);
        while variable < self.variables {
            self.budget.spend(2 + 4 * bounds[variable].len() as u64);
            values[variable] = 0;
            let (mut lower, mut upper) = (None::<(i128, usize)>, None::<(i128, usize)>);
            for &place in &bounds[variable] {
                let form = &system.rows[place].form;
                let (coefficient, rest) = (form.summands.last()?.1, form.value(&values)?);
                let bound = rest.div_euclid(coefficient.abs());
                if coefficient > 0 && lower.is_none_or(|known| -bound > known.0) {
                    lower = Some((-bound, place));
                } else if coefficient < 0 && upper.is_none_or(|known| bound < known.0) {
                    upper = Some((bound, place));
                }
            }
            let (Some((_, low)), Some((most, high))) =
                (lower, upper.filter(|u| Some(u.0) < lower.map(|l| l.0)))
            else {
                values[variable] = self.choose(variable, lower.map(|l| l.0), upper.map(|u| u.0));
                variable += 1;
                continue;
            };
            let [low, high] = [low, high].map(|place| system.rows[place].clone());
            let (a, b) = (low.form.coefficient(variable), -high.form.coefficient(variable));
            let common = gcd(a, b);
            let sum = self.sum(b / common, &low, a / common, &high)?;
            let sum = self.rounded(sum);
            if self.budget.is_spent() {
                return None;
            } else if sum.form.value(&values)? >= 0 {
                system.depth += 1;
                return crate::deeper(|| match system.depth <= PLAIN_SPLITS {
                    true => {
                        let above = LinearForm::variable(variable).less(most + 1)?;
                        self.split(system, above, |solver, rest| solver.system(rest))
                    }
                    false => self.shadow(system, [(a, low.form), (b, high.form)]),
                });
            }
            let Some(&(last, _)) = sum.form.summands.last() else {
                return Some(LinearAnswer::Contradiction(sum.why));
            };
            bounds[last].push(system.rows.len());
            system.rows.push(sum);
            variable = last;
        }
        Some(LinearAnswer::Solution(values))
    }

    fn choose(&self, variable: usize, lower: Option<i128>, upper: Option<i128>) -> i128 {
        let step = i128::from(if self.spreads { (variable as u64 * 37 + 11) % SPREAD } else { 0 });
        match (lower, upper) {
            (Some(least), Some(most)) => least + step % (most - least + 1),
            (Some(least), None) => least + step,
            (None, Some(most)) => most - step,
            (None, None) => step,
        }
    }

    /// Either two bounds are so far apart that an integer lies between them, or one of them is
    /// nearly met, which gives an equation.
    fn shadow(
        &mut self,
        system: System,
        [(a, low), (b, high)]: [(i128, LinearForm); 2],
    ) -> Option<LinearAnswer> {
        let apart = low.combined(b, a, &high)?.less((a - 1).checked_mul(b - 1)?)?;
        let (count, slack) = if a <= b { (a, low) } else { (b, high) };
        let near = apart.combined(-1, 0, &apart)?.less(1)?;
        self.split(system, near, |solver, rest| solver.peel(rest, slack, count))
    }

    /// Tries each of the first values of a form in turn.
    fn peel(&mut self, system: System, form: LinearForm, count: i128) -> Option<LinearAnswer> {
        if count == 0 {
            return self.system(system);
        }
        let rest = form.less(1)?;
        self.split(system, rest.clone(), |solver, system| {
            crate::deeper(|| solver.peel(system, rest, count - 1))
        })
    }

    /// First the case that the form is negative. `otherwise` solves the other one.
    fn split(
        &mut self,
        mut system: System,
        form: LinearForm,
        otherwise: impl FnOnce(&mut Self, System) -> Option<LinearAnswer>,
    ) -> Option<LinearAnswer> {
        let given = system.in_given_variables(&form)?;
        let negative = form.combined(-1, 0, &form)?.less(1)?;
        let fails = self.row(negative, Deduction::Case(given.clone(), false));
        let holds = self.row(form, Deduction::Case(given, true));
        let (first_case, second_case) = (fails.why, holds.why);
        let mut copy = system.clone();
        copy.rows.push(fails);
        let first = match self.system(copy)? {
            LinearAnswer::Contradiction(why) if self.rests_on(why, first_case) => why,
            answer => return Some(answer),
        };
        system.rows.push(holds);
        let second = match otherwise(self, system)? {
            LinearAnswer::Contradiction(why) if self.rests_on(why, second_case) => why,
            answer => return Some(answer),
        };
        self.deductions.push(Deduction::Split([(first_case, first), (second_case, second)]));
        Some(LinearAnswer::Contradiction(self.deductions.len() - 1))
    }

    fn rests_on(&mut self, conclusion: usize, case: usize) -> bool {
        let used = deductions_under(&self.deductions, conclusion);
        self.budget.spend(TICKS_PER_ROW * used.len() as u64);
        used.contains(&case)
    }
}

impl System {
    fn in_given_variables(&self, form: &LinearForm) -> Option<LinearForm> {
        let constant = LinearForm { summands: Vec::new(), constant: form.constant };
        form.summands.iter().try_fold(constant, |sum, &(variable, coefficient)| {
            let alone = LinearForm::variable(variable);
            sum.combined(1, coefficient, self.meanings.get(&variable).unwrap_or(&alone))
        })
    }
}
