//! One web page that needs nothing else. Its script draws the trees, and all the rest is here.

mod data;
mod graph;
mod markup;

use std::collections::BTreeSet;

use silk_certs::{Kind, Verified, extension_name};

use self::data::Data;
use self::markup::{escaped, in_rows, markup};
use super::display::{Glyph, Glyphs, Merging, Notation, component, kind_of};
use super::output::Output;
use crate::Options;
use crate::error::{OutputKind, Result};
use crate::proof::Proof;
use crate::transform::herbrand::FoundInstances;

/// A formula with more characters gets a name.
const WIDEST_FORMULA: u64 = 44;

struct WebPage<'a> {
    proof: &'a mut Proof,
    notation: Notation,
    output: Output,
    data: Data,
    /// Each group with the groups that it links to.
    links: BTreeSet<(usize, usize)>,
}

pub(crate) fn to_html(
    proof: &mut Proof,
    verified: &Verified,
    found: Option<&FoundInstances>,
    is_library: &[bool],
    options: &Options,
) -> Result<String> {
    let notation = Notation::new(proof, WIDEST_FORMULA);
    let mut page = WebPage {
        proof,
        notation,
        output: Output::new(options, OutputKind::Export),
        data: Data::default(),
        links: BTreeSet::new(),
    };
    let theorem = page.proof.groups.len() - 1;
    let (header, language) = (page.header(theorem, verified)?, page.language()?);

    // The theorem comes first, as in a proof schema, so every link leads down the page.
    let (library, own): (Vec<_>, Vec<_>) = (0..=theorem).rev().partition(|&at| is_library[at]);
    let rows = own.iter().map(|&number| page.section(number)).collect::<Result<String>>()?;
    let instances = found.map_or(Ok(String::new()), |found| page.instances(found))?;
    let row_of = |number: usize| own.binary_search_by(|other| number.cmp(other)).ok();
    let links = page.links.iter().filter_map(|&(from, to)| row_of(from).zip(row_of(to))).collect();
    if !library.is_empty() {
        page.output.line("<h2 class=\"library\">From the library</h2>")?;
    }
    for number in library {
        page.section(number)?;
    }
    page.output.prepend(&format!(
        include_str!("start.html"),
        title = escaped(&page.notation.group_name(theorem).plain()),
        style = include_str!("page.css"),
        header = header,
        language = language,
        arcs = graph::arcs(own.len(), &links),
        rows = rows,
        instances = instances,
    ))?;
    page.output.push(&format!(
        include_str!("end.html"),
        data = page.data.json(),
        script = concat!(include_str!("layout.js"), "\n", include_str!("page.js")),
    ))?;
    Ok(page.output.finish())
}

impl WebPage<'_> {
    fn title(&mut self, number: usize) -> Result<String> {
        self.notation.enter(&self.proof.groups[number].label);
        Ok(markup(&self.notation.title(self.proof, number)?))
    }

    fn header(&mut self, theorem: usize, verified: &Verified) -> Result<String> {
        let title = self.title(theorem)?;
        let sequent =
            self.notation.theorem(&mut self.proof.terms, &self.proof.groups[theorem].statement)?;
        let calculus = if verified.kind == Kind::Lk { "LK" } else { "SiLK" };
        let extensions: Vec<&str> =
            verified.extensions().iter().map(|&e| extension_name(e)).collect();
        let extensions = if extensions.is_empty() {
            "no extension".to_owned()
        } else {
            format!("extensions: {}", extensions.join(", "))
        };
        let identity = if self.notation.has_identity {
            "<dt>Equality</dt><dd>Here = is identity, and ≠ is its negation</dd>\n"
        } else {
            ""
        };
        Ok(format!(
            "<h1><span class=\"kind\">Theorem</span> <span class=\"math\">{title}</span></h1>\n\
             <p class=\"math theorem\">{}</p>\n<dl class=\"facts\">\n\
             <dt>Statement</dt><dd class=\"hash\">{}</dd>\n\
             <dt>Certificate</dt><dd class=\"hash\">{}</dd>\n\
             <dt>Checked</dt><dd>{} {calculus} inferences, with {extensions}</dd>\n{identity}</dl>",
            in_rows(&sequent),
            verified.statement_hash,
            verified.address,
            verified.inferences,
        ))
    }

    fn language(&mut self) -> Result<String> {
        let declared = self.notation.declarations(&mut self.proof.terms)?;
        let mut html = String::new();
        for (title, symbols) in
            [("Symbols", declared.uninterpreted), ("Variables", declared.variables)]
        {
            if !symbols.is_empty() {
                let items: String =
                    symbols.iter().map(|typed| format!("<li>{}</li>", markup(typed))).collect();
                html += &format!("<h3>{title}</h3><ul class=\"math symbols\">{items}</ul>\n");
            }
        }
        if !declared.defined.is_empty() {
            html += "<h3>Definitions</h3>";
        }
        for (typed, equations) in declared.defined {
            let table = table(&equations, "≡");
            html +=
                &format!("<div class=\"math definition\"><p>{}</p>{table}</div>\n", markup(&typed));
            self.output.require_room(html.len())?;
        }
        Ok(html + &self.abbreviations()?)
    }

    fn instances(&mut self, found: &FoundInstances) -> Result<String> {
        let mut items = String::new();
        for line in self.notation.instances(self.proof, found)? {
            let sign = if line.is_definition { " ≡ " } else { " := " };
            let pairs =
                line.pairs.iter().map(|pair| pair.each_ref().map(|it| markup(it)).join(sign));
            let remark = match &line.remark[..] {
                "" => String::new(),
                remark => format!(" <small>({remark})</small>"),
            };
            items += &format!(
                "<li style=\"--depth: {}\">{}{}{remark}</li>\n",
                line.depth,
                markup(&line.whole),
                Vec::from_iter(pairs).join(", "),
            );
            self.output.require_room(items.len())?;
        }
        Ok(format!(
            "<section class=\"instances\"><h3>Instances of the quantifiers</h3>\n\
             <ul class=\"math\">\n{items}</ul>\n{}</section>\n",
            self.abbreviations()?
        ))
    }

    /// Writes the section of a group, and returns its row in the graph.
    fn section(&mut self, number: usize) -> Result<String> {
        let (title, kind) = (self.title(number)?, kind_of(self.proof.groups[number].body));
        let (sequent, cases) =
            component(self.proof, &mut self.notation, number, Merging::IfWide, &self.output)?;
        let (statement, sequent) = (in_rows(&sequent), markup(&sequent));
        self.output.line(&format!(
            "<section class=\"component\" id=\"component-{number}\" tabindex=\"-1\">\n\
             <h2><span class=\"kind\">{kind}</span> <span class=\"math\">{title}</span></h2>\n\
             <p class=\"math statement\">{statement}</p>"
        ))?;
        self.data.numbers.clear();
        for case in cases {
            let (at, title) = (self.add_case(number, &case.lines)?, case.title.unwrap_or("Proof"));
            self.output.line(&format!(
                "<div class=\"case\" data-case=\"{at}\"><header><h3>{title}</h3></header></div>"
            ))?;
        }
        let abbreviations = self.abbreviations()?;
        self.output.line(&format!("{abbreviations}</section>"))?;
        Ok(format!(
            "<li><a class=\"math\" href=\"#component-{number}\">{title}</a> <span class=\"math\">{sequent}</span></li>\n"
        ))
    }

    /// What the names stand for that are new since the last call.
    fn abbreviations(&mut self) -> Result<String> {
        let abbreviations = self.notation.new_abbreviations(&mut self.proof.terms)?;
        Ok(match abbreviations.len() {
            0 => String::new(),
            count => format!(
                "<details class=\"abbreviations\"{}><summary>Abbreviations ({count})</summary>{}</details>\n",
                if count <= 8 { " open" } else { "" },
                table(&abbreviations, ":=")
            ),
        })
    }
}

fn table(equations: &[[Glyphs; 2]], sign: &str) -> String {
    let row = |[left, right]: &[Glyphs; 2]| {
        let id = match left[0] {
            Glyph::Abbreviation(_, number) => format!(" id=\"abbreviation-{number}\""),
            _ => String::new(),
        };
        format!(
            "<tr{id}><td>{}</td><td> {sign} </td><td>{}</td></tr>\n",
            markup(left),
            markup(right)
        )
    };
    format!("<table class=\"math\">{}</table>", equations.iter().map(row).collect::<String>())
}
