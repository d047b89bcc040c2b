use std::fs;
use std::process::Command;

use silk_toolkit::Target;

use crate::proofs::{self, Named};

/// Makes `\resizebox` say by how much it shrinks a tree, in thousandths.
const REPORT_SHRINKING: &str = r"\AtBeginDocument{\let\shrink\resizebox
    \renewcommand{\resizebox}{\typeout{Shrunk to \the\numexpr1000*\linewidth/\wd\silkbox}\shrink}}";

/// Compiles the source, checks that all of it is on the page, and returns the log.
fn pdflatex(name: &str, source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("proof.tex"), source).unwrap();
    let mut command = Command::new("pdflatex");
    command
        .args(["-halt-on-error", "-no-shell-escape", "-draftmode", "proof.tex"])
        .current_dir(&folder);
    let status = command.output().expect("pdflatex is installed").status;
    let log =
        String::from_utf8_lossy(&fs::read(folder.path().join("proof.log")).unwrap()).into_owned();
    let faults =
        ["\n!", "Overfull", "Missing character"].iter().filter_map(|fault| log.find(fault));
    let fault = faults.min().map(|at| log[at..].lines().take(8).collect::<Vec<_>>().join("\n"));
    assert!(status.success() && fault.is_none(), "{name}: {}", fault.unwrap_or_default());
    log
}

/// Compiles all the fragments in one narrow document.
fn assert_fragments_fit(documents: &Named) {
    let fragments =
        documents.iter().map(|(_, document)| proofs::export(document, Target::LatexFragment));
    let source = format!(
        "\\documentclass{{article}}\\usepackage{{amsmath,bussproofs,graphicx}}\n\
         \\begin{{document}}\n{}\\end{{document}}\n",
        fragments.collect::<String>()
    );
    pdflatex("the fragments", &source);
}

/// Compiles each document, and checks that no tree had to shrink much.
fn assert_documents_fit(documents: &Named) {
    for (name, document) in documents {
        let log = pdflatex(
            name,
            &format!("{REPORT_SHRINKING}\n{}", proofs::export(document, Target::Latex)),
        );
        for scale in log.lines().filter_map(|line| line.strip_prefix("Shrunk to ")) {
            assert!(scale.parse::<u32>().unwrap() >= 800, "{name}: a tree shrinks to {scale}/1000");
        }
    }
}

#[test]
fn identity_is_shown_and_said_to_be_identity() {
    let text = proofs::export(&proofs::case("identity"), Target::Latex);
    for expected in ["$=$ is identity", " \\neq y", "{{=}{:}l}", "{{=}{:}r}", "\\mathit{refl}"] {
        assert!(text.contains(expected), "{expected} is not in {text}");
    }
    let ordinary = proofs::export(&proofs::vector("same_statement_ordinary"), Target::Latex);
    assert!(!ordinary.contains("is identity"));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_vectors_fit_the_page() {
    assert_fragments_fit(&proofs::vectors());
}

#[test]
#[ignore = "needs pdflatex"]
fn the_examples_fit_the_page() {
    let examples = proofs::folder("examples");
    assert_documents_fit(&examples);
    assert_fragments_fit(&examples);
}

#[test]
#[ignore = "needs pdflatex and ../shared/corpus"]
fn the_corpus_fits_the_page() {
    assert_documents_fit(&proofs::corpus());
}

#[test]
#[ignore = "needs pdflatex"]
fn extreme_proofs_fit_the_page() {
    assert_documents_fit(&proofs::extreme());
}

#[test]
#[ignore = "needs pdflatex"]
fn hostile_names_fit_the_page() {
    assert_fragments_fit(&proofs::hostile(30));
}

#[test]
#[ignore = "needs pdflatex"]
#[should_panic(expected = "Overfull")]
fn a_line_that_runs_off_the_page_is_noticed() {
    let text = proofs::export(&proofs::example("iterate"), Target::Latex);
    pdflatex("too wide", &text.replace("\\end{document}", "\\rule{30cm}{1pt}\\end{document}"));
}

#[test]
fn a_link_is_dashed_and_a_fragment_has_no_preamble() {
    let document = proofs::example("iterate");
    let [whole, fragment] =
        [Target::Latex, Target::LatexFragment].map(|target| proofs::export(&document, target));
    let link = "\\AxiomC{$(\\mathit{iterate}, n)$}\n\\dashedLine\\UnaryInfC{$P(a), \
                \\forall x\\,(P(x) \\to P(f(x))) \\vdash P(\\mathit{iter}(n, a))$}";
    assert!(whole.contains(link) && whole.contains("\\documentclass"), "{whole}");
    assert!(fragment.contains("\\dashedLine") && !fragment.contains("{document}"));
}

#[test]
fn each_part_that_is_cited_is_shown_once() {
    let text = proofs::export(&proofs::from_source(&proofs::shared_lines(30)), Target::Latex);
    let parts = text.matches("\\silklabel{Part ").count();
    assert!(parts >= 29, "{parts}");
    for number in 1..=parts + 1 {
        let name = format!("$\\boldsymbol{{\\pi}}_{{{number}}}$}}");
        assert_eq!(text.contains(&format!("\\AxiomC{{{name}")), number <= parts);
        assert_eq!(text.matches(&format!("Part {name}")).count(), usize::from(number <= parts));
    }
}

#[test]
fn no_name_becomes_a_command() {
    for (name, document) in proofs::hostile(16) {
        let text = proofs::export(&document, Target::LatexFragment);
        assert!(text.is_ascii(), "{name}");
        for command in ["\\input", "\\end{document}", "^^"] {
            assert!(!text.contains(command), "{name}: {command}");
        }
    }
}

#[test]
fn the_library_comes_last_and_a_namesake_is_no_part_of_it() {
    let document = proofs::from_source(
        "use arithmetic\nlemma mul_comm(a) : |- a = a by auto\n\
         lemma main(a) : |- 0 + a = a & a = a {\n\
           1: |- 0 + a = a by link zero_add(a)  2: |- a = a by link mul_comm(a)\n\
           3: |- 0 + a = a & a = a by andR(1, 2) }",
    );
    let text = proofs::export(&document, Target::Latex);
    let (own, library) = text.split_once("From the library").unwrap();
    assert!(own.contains("Lemma $\\mathit{mul\\_comm}") && !own.contains("Schema $"), "{own}");
    assert!(library.contains("zero\\_add") && !library.contains("silktree"), "{library}");
    let page = proofs::export(&document, Target::Html);
    let (own, library) = page.split_once("From the library").unwrap();
    assert_eq!([own, library].map(|part| part.matches("class=\"component\"").count()), [2, 1]);
}

#[test]
fn a_long_theorem_breaks_between_formulas_and_then_at_the_loosest_connective() {
    let half = ["Related(a, a)"; 5].join(" & ");
    let document = proofs::from_source(&format!(
        "const a : ind pred Related(ind, ind) pred A\nlemma long : A, {half} -> {half} |- A by auto"
    ));
    let page = proofs::export(&document, Target::Html);
    let theorem = page.lines().find(|line| line.contains("math theorem")).unwrap();
    let rows: Vec<_> = theorem.split("em\">").skip(2).collect();
    assert!(rows.len() == 4 && rows[2].starts_with(" → ") && rows[3].contains('⊢'), "{theorem}");
    let text = proofs::export(&document, Target::Latex);
    for row in ["$A, $", "$\\quad{} \\to ", "$ \\vdash A$"] {
        assert!(text.contains(&format!("\\begin{{silktext}}{row}")), "{row} is not in {text}");
    }
}
