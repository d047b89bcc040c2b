//! The cases as JSON, from which `page.js` draws them. It describes the fields.

use hashbrown::HashMap;
use serde_json::{Value, json};
use silk_kernel::{Leaf, Rule, Side, Term};

use super::WebPage;
use super::markup::markup;
use crate::error::Result;
use crate::write::display::{Glyph, ShownInference, ShownLine};

#[derive(Default)]
pub(super) struct Data {
    /// The markup of each formula, and each case, as JSON.
    formulas: Vec<String>,
    cases: Vec<String>,
    /// The number of each formula of this group, as a side formula and as a principal one.
    pub(super) numbers: HashMap<(Term, bool), usize>,
    pub(super) bytes: usize,
}

impl Data {
    pub(super) fn json(&self) -> String {
        let (formulas, cases) = (self.formulas.join(",\n"), self.cases.join(",\n"));
        format!("{{\"formulas\":[{formulas}],\n\"cases\":[{cases}]}}")
    }

    /// Names are escaped as markup already, so no text here can end the script element.
    fn counted(&mut self, value: &Value) -> String {
        let text = value.to_string();
        self.bytes += text.len();
        text
    }
}

impl WebPage<'_> {
    /// Adds a case, and returns its number.
    pub(super) fn add_case(&mut self, group: usize, lines: &[ShownLine]) -> Result<usize> {
        let mut texts = Vec::new();
        for line in lines {
            let value = self.line(group, line)?;
            texts.push(self.data.counted(&value));
            self.output.require_room(self.data.bytes)?;
        }
        self.data.cases.push(format!("[{}]", texts.join(",\n")));
        Ok(self.data.cases.len() - 1)
    }

    fn line(&mut self, group: usize, line: &ShownLine) -> Result<Value> {
        let mut value = json!({
            "rule": line.rule_names().join(", "),
            "formulas": self.keys(line.sequent.formulas())?,
            "premises": line.premises,
        });
        if let Some((_, formula)) = line.principal {
            value["principal"] = self.keys(line.principal)?[0].into();
            if !line.is_structural() {
                value["opened"] = self.formula(formula, true)?.into();
            }
        }
        if !line.premises.is_empty() {
            let auxiliaries =
                line.auxiliaries.iter().map(|formulas| self.keys(formulas.iter().copied()));
            value["auxiliaries"] = auxiliaries.collect::<Result<Vec<_>>>()?.into();
        }
        if line.is_structural() {
            value["structural"] = true.into();
        }
        use Rule::{Cut, ExistsLeft, ExistsRight, ForallLeft, ForallRight};
        let (target, by) = match &line.inference {
            ShownInference::Leaf(Leaf::Link(target, by)) => (*target as usize, by),
            ShownInference::Leaf(Leaf::SelfLink(by)) => (group, by),
            ShownInference::Rule(
                Cut(t)
                | ForallLeft(_, t)
                | ForallRight(_, t)
                | ExistsLeft(_, t)
                | ExistsRight(_, t)
                | Rule::SubstituteLeft(_, t, _)
                | Rule::SubstituteRight(_, t, _),
            ) => {
                value["term"] = self.formula(*t, false)?.into();
                return Ok(value);
            }
            ShownInference::Leaf(Leaf::Reflexivity(_)) => return Ok(value),
            ShownInference::Leaf(_) => {
                value["rule"] = "ax".into();
                return Ok(value);
            }
            _ => return Ok(value),
        };
        let items = self.notation.link(&mut self.proof.terms, target, by)?.join(&Glyph::Sign(','));
        value["rule"] = if target == group { "↻" } else { "↷" }.into();
        value["link"] = json!({ "target": target, "markup": format!("({})", markup(&items)) });
        self.links.insert((group, target));
        Ok(value)
    }

    /// Twice the number of each formula, and one more on the right.
    fn keys(&mut self, formulas: impl IntoIterator<Item = (Side, Term)>) -> Result<Vec<usize>> {
        formulas
            .into_iter()
            .map(|(side, formula)| Ok(2 * self.formula(formula, false)? + side as usize))
            .collect()
    }

    fn formula(&mut self, formula: Term, is_principal: bool) -> Result<usize> {
        if let Some(&number) = self.data.numbers.get(&(formula, is_principal)) {
            return Ok(number);
        }
        let terms = &mut self.proof.terms;
        let tokens = if is_principal {
            self.notation.principal(terms, formula)
        } else {
            self.notation.term(terms, formula)
        };
        let text = self.data.counted(&markup(&tokens?).into());
        self.data.formulas.push(text);
        self.data.numbers.insert((formula, is_principal), self.data.formulas.len() - 1);
        Ok(self.data.formulas.len() - 1)
    }
}
