//! A monotone circuit over choices: which value each entry of a table has.

use std::mem;

use hashbrown::HashMap;

use crate::search::bank::Id;
use crate::search::budget::Budget;
use crate::search::solver::{Answer, SatLiteral, Solver};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Gate(usize);

pub(super) const ALWAYS: Gate = Gate(0);
pub(super) const NEVER: Gate = Gate(1);

#[derive(Clone, Copy)]
pub(super) enum CircuitValue {
    Truth(bool),
    Term(Id),
}

enum Gates {
    All(Vec<Gate>),
    Any(Vec<Gate>),
    /// The entry, which is a symbol applied to values, has this value.
    Choice(Id, CircuitValue),
}

pub(super) struct Circuit {
    gates: Vec<Gates>,
    /// The choices of each entry, of which at most one is made.
    entries: Vec<Vec<Gate>>,
    places: HashMap<Id, usize>,
}

impl Circuit {
    pub(super) fn new() -> Self {
        let gates = vec![Gates::All(Vec::new()), Gates::Any(Vec::new())];
        Circuit { gates, entries: Vec::new(), places: HashMap::new() }
    }

    pub(super) fn all(&mut self, gates: Vec<Gate>) -> Gate {
        self.combine(gates, [ALWAYS, NEVER], Gates::All)
    }

    pub(super) fn any(&mut self, gates: Vec<Gate>) -> Gate {
        self.combine(gates, [NEVER, ALWAYS], Gates::Any)
    }

    fn combine(
        &mut self,
        mut gates: Vec<Gate>,
        [neutral, decisive]: [Gate; 2],
        logic: fn(Vec<Gate>) -> Gates,
    ) -> Gate {
        gates.retain(|&gate| gate != neutral);
        match gates[..] {
            [] => neutral,
            [only] => only,
            _ if gates.contains(&decisive) => decisive,
            _ => {
                self.gates.push(logic(gates));
                Gate(self.gates.len() - 1)
            }
        }
    }

    /// A gate for each of the values, which must be the same whenever the entry is.
    pub(super) fn choices(&mut self, entry: Id, values: &[CircuitValue]) -> &[Gate] {
        let place = *self.places.entry(entry).or_insert_with(|| {
            let first = self.gates.len();
            self.gates.extend(values.iter().map(|&value| Gates::Choice(entry, value)));
            self.entries.push((first..self.gates.len()).map(Gate).collect());
            self.entries.len() - 1
        });
        &self.entries[place]
    }

    /// Choices that make the gate true, whatever the other entries are.
    pub(super) fn satisfy(
        &self,
        root: Gate,
        budget: &mut Budget,
    ) -> Option<Vec<(Id, CircuitValue)>> {
        if root == NEVER || budget.is_spent() {
            return None;
        }
        let on = |gate: &Gate| SatLiteral::new(gate.0, true);
        // A second variable for each choice says that it, or an earlier one of its entry, is made.
        let made_by = |gate: &Gate| SatLiteral::new(self.gates.len() + gate.0, true);
        let mut solver = Solver::new(2 * self.gates.len());
        for (logic, own) in self.gates.iter().zip((0..).map(Gate)) {
            match logic {
                Gates::All(gates) => gates.iter().for_each(|g| solver.add(vec![!on(&own), on(g)])),
                Gates::Any(gates) => solver.add(gates.iter().map(on).chain([!on(&own)]).collect()),
                Gates::Choice(..) => solver.add(vec![!on(&own), made_by(&own)]),
            }
        }
        for pair in self.entries.iter().flat_map(|choices| choices.windows(2)) {
            solver.add(vec![!made_by(&pair[0]), made_by(&pair[1])]);
            solver.add(vec![!made_by(&pair[0]), !on(&pair[1])]);
        }
        solver.add(vec![on(&root)]);
        let Answer::Satisfied = solver.solve(budget, u64::MAX) else { return None };

        let (mut found, mut pending) = (Vec::new(), vec![root]);
        let mut is_seen = vec![false; self.gates.len()];
        while let Some(gate) = pending.pop() {
            match &self.gates[gate.0] {
                _ if mem::replace(&mut is_seen[gate.0], true) => {}
                Gates::All(gates) => pending.extend(gates.iter().rev()),
                Gates::Any(gates) => {
                    pending.extend(gates.iter().find(|gate| solver.value(on(gate)) == Some(true)));
                }
                &Gates::Choice(entry, value) => found.push((entry, value)),
            }
        }
        Some(found)
    }
}
