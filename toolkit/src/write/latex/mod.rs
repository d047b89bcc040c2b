//! Proof trees for LaTeX's bussproofs, as a document or as a fragment.

mod math;
mod sequent;
mod tree;

use hashbrown::HashMap;
use silk_certs::Verified;
use silk_kernel::{Side, Term};

use self::math::Math;
use super::display::{Glyph, Glyphs, Merging, Notation, component, kind_of, rows};
use super::output::Output;
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::proof::Proof;
use crate::transform::herbrand::FoundInstances;

const PACKAGES: &str = "\\usepackage{amsmath,bussproofs,graphicx}";
/// The line, in ems of the trees' 9 pt type: of the document, and of a class such as `article`.
const DOCUMENT_LINE: f64 = 52.0;
const FRAGMENT_LINE: f64 = 40.0;
/// A formula with more characters gets a name.
const WIDEST_FORMULA: u64 = 36;
/// A line of instances is indented by no more steps.
const DEEPEST_INDENT: usize = 6;
/// TeX reads its input a line at a time, into a buffer of fixed size.
const LONGEST_SOURCE_LINE: usize = 2000;

struct LatexWriter<'a> {
    proof: &'a mut Proof,
    notation: Notation,
    output: Output,
    line_width: f64,
    parts: usize,
    /// The number of each Γ and Δ of this group, and those that are not yet defined.
    contexts: HashMap<(Side, Vec<Term>), usize>,
    undefined_contexts: Vec<(Math, Vec<Term>)>,
}

pub(crate) fn to_latex(
    proof: &mut Proof,
    verified: &Verified,
    found: Option<&FoundInstances>,
    is_library: &[bool],
    is_fragment: bool,
    options: &Options,
) -> Result<String> {
    let mut writer = LatexWriter {
        notation: Notation::new(proof, WIDEST_FORMULA),
        proof,
        output: Output::new(options, OutputKind::Export),
        line_width: if is_fragment { FRAGMENT_LINE } else { DOCUMENT_LINE },
        parts: 0,
        contexts: HashMap::new(),
        undefined_contexts: Vec::new(),
    };
    let (statement, address) = (verified.statement_hash, verified.address);
    writer.output.line(&format!(
        "% Exported by silk.\n% statement   {statement}\n% certificate {address}"
    ))?;
    writer.output.line(&if is_fragment {
        format!("% The preamble needs {PACKAGES}.")
    } else {
        format!(
            "\\documentclass[a4paper]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{PACKAGES}"
        )
    })?;
    writer.output.push(include_str!("macros.tex"))?;
    writer.output.line(if is_fragment { "\\begingroup" } else { "\\begin{document}" })?;
    writer.output.line("\\raggedright")?;

    writer.theorem()?;
    if !is_fragment {
        writer.output.line(&format!(
            "\\medskip{{\\footnotesize\\begin{{tabular}}{{@{{\\hskip1.9em}}ll}}\n\
             Statement & \\texttt{{{statement}}} \\\\\nCertificate & \\texttt{{{address}}}\n\
             \\end{{tabular}}\\par}}"
        ))?;
    }
    writer.language()?;
    let (library, mut own): (Vec<_>, Vec<_>) =
        (0..is_library.len()).partition(|&at| is_library[at]);
    if !library.is_empty() {
        // Such a proof is long, so it is read from the theorem down.
        own.reverse();
    }
    own.into_iter().try_for_each(|number| writer.group(number))?;
    found.map_or(Ok(()), |found| writer.instances(found))?;
    writer.library(&library)?;
    writer.output.line(if is_fragment { "\\par\\endgroup" } else { "\\end{document}" })?;
    Ok(writer.output.finish())
}

impl LatexWriter<'_> {
    fn theorem(&mut self) -> Result<()> {
        let number = self.proof.groups.len() - 1;
        self.heading("Theorem", number)?;
        let sequent =
            self.notation.theorem(&mut self.proof.terms, &self.proof.groups[number].statement)?;
        self.statement(&sequent)?;
        if self.notation.has_identity {
            self.output.line(
                "\\begin{silktext}Here $=$ is identity, and $\\neq$ is its negation.\\end{silktext}",
            )?;
        }
        Ok(())
    }

    fn language(&mut self) -> Result<()> {
        let declared = self.notation.declarations(&mut self.proof.terms)?;
        for (title, symbols) in
            [("Symbols", declared.uninterpreted), ("Variables", declared.variables)]
        {
            if !symbols.is_empty() {
                self.output.line(&format!("\\silklabel{{{title}}}"))?;
                let typed: Vec<String> =
                    symbols.iter().map(|symbol| Math::of(symbol).source).collect();
                self.paragraph(&typed.join(",\\quad\n"))?;
            }
        }
        for (typed, equations) in declared.defined {
            self.output.line(&format!(
                "\\silklabel{{Definition of ${}$}}",
                breakable(&Math::of(&typed).source)
            ))?;
            self.equations(&equations, "\\equiv")?;
        }
        self.abbreviations()
    }

    fn group(&mut self, number: usize) -> Result<()> {
        self.heading(kind_of(self.proof.groups[number].body), number)?;
        let (sequent, cases) =
            component(self.proof, &mut self.notation, number, Merging::Always, &self.output)?;
        self.statement(&sequent)?;
        self.output.line("\\nobreak")?;
        self.contexts.clear();
        for case in cases {
            self.output.line(&format!("\\silklabel{{{}}}", case.title.unwrap_or("Proof")))?;
            self.trees(number, &case.lines)?;
        }
        self.abbreviations()
    }

    fn instances(&mut self, found: &FoundInstances) -> Result<()> {
        self.output.line("\n\\silkheading{Instances of the quantifiers}")?;
        for line in self.notation.instances(self.proof, found)? {
            let sign = if line.is_definition { " \\equiv " } else { " := " };
            let pairs = line
                .pairs
                .iter()
                .map(|pair| pair.each_ref().map(|it| Math::of(it).source).join(sign));
            let math = Math::of(&line.whole).source + &Vec::from_iter(pairs).join(", ");
            let remark =
                if line.remark.is_empty() { String::new() } else { format!(" ({})", line.remark) };
            self.output.line(&format!(
                "\\begin{{silktext}}\\advance\\leftskip {}em ${}${remark}\\end{{silktext}}",
                line.depth.min(DEEPEST_INDENT),
                breakable(&math),
            ))?;
        }
        self.abbreviations()
    }

    /// Only the statements: their proofs would fill hundreds of pages.
    fn library(&mut self, groups: &[usize]) -> Result<()> {
        if groups.is_empty() {
            return Ok(());
        }
        self.output.line(
            "\n\\silkheading{From the library}\n\
             The proofs of these lemmas of arithmetic are in the certificate.\\par\\smallskip",
        )?;
        for &number in groups {
            self.notation.enter(&self.proof.groups[number].label);
            let title = Math::of(&self.notation.title(self.proof, number)?).source;
            let statement = &self.proof.groups[number].statement;
            let sequent =
                Math::of(&self.notation.theorem(&mut self.proof.terms, statement)?).source;
            self.paragraph(&format!("{title} :\\quad {sequent}"))?;
        }
        self.abbreviations()
    }

    fn statement(&mut self, sequent: &[Glyph]) -> Result<()> {
        // A statement is set in larger type than a tree, and has a margin.
        let room = 0.9 * self.line_width - 2.0;
        let fits = |row: &[Glyph], level: usize| Math::of(row).width + level as f64 <= room;
        rows(sequent, &fits).into_iter().try_for_each(|(level, row)| {
            // After `{}`, TeX spaces a leading connective as a binary one.
            let indent = if level == 0 { String::new() } else { "\\quad".repeat(level) + "{}" };
            self.paragraph(&(indent + &Math::of(row).source))
        })
    }

    fn heading(&mut self, kind: &str, number: usize) -> Result<()> {
        self.notation.enter(&self.proof.groups[number].label);
        let title = Math::of(&self.notation.title(self.proof, number)?).source;
        self.output.line(&format!("\n\\silkheading{{{kind} ${}$}}", breakable(&title)))
    }

    /// Says what the names stand for that are new since the last call.
    fn abbreviations(&mut self) -> Result<()> {
        let mut contexts = Vec::new();
        for (name, formulas) in std::mem::take(&mut self.undefined_contexts) {
            let formulas =
                formulas.iter().map(|&formula| self.notation.term(&mut self.proof.terms, formula));
            let formulas = formulas.collect::<Result<Vec<_>>>()?.join(&Glyph::Sign(','));
            contexts.push(format!("{} := {}", name.source, Math::of(&formulas).source));
        }
        let abbreviations = self.notation.new_abbreviations(&mut self.proof.terms)?;
        if !contexts.is_empty() || !abbreviations.is_empty() {
            self.output.line("\\silklabel{Abbreviations}")?;
        }
        contexts.iter().try_for_each(|context| self.paragraph(context))?;
        self.equations(&abbreviations, ":=")
    }

    fn equations(&mut self, equations: &[[Glyphs; 2]], sign: &str) -> Result<()> {
        equations.iter().try_for_each(|[left, right]| {
            self.paragraph(&format!("{} {sign} {}", Math::of(left).source, Math::of(right).source))
        })
    }

    fn paragraph(&mut self, math: &str) -> Result<()> {
        self.output.line(&format!("\\begin{{silktext}}${}$\\end{{silktext}}", breakable(math)))
    }
}

/// The source, in lines that TeX can read.
fn breakable(math: &str) -> String {
    if math.len() <= LONGEST_SOURCE_LINE {
        return math.to_owned();
    }
    math.split_whitespace().collect::<Vec<_>>().join("\n")
}
