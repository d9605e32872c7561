//! A page as a LaTeX document for pdflatex. It defines no macro, so any part can be pasted elsewhere.

mod escape;
mod figures;

use super::code::Code;
use super::document::{Block, Inference, Morphism, Page, Section, Step};
use escape::{formula, monospace, prose};

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,stmaryrd,graphicx,xcolor,mathpartir,tikz-cd}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt plus 2pt}
\raggedright
\begin{document}
";

pub fn render(page: &Page) -> String {
    let section = |Section { heading, blocks: inside }: &Section| {
        format!("\n\\section*{{{}}}\n{}", prose(heading), blocks(inside))
    };
    let sections: String = page.sections.iter().map(section).collect();
    let title = format!(
        "{{\\LARGE\\bfseries {}\\par}}\n{{\\ttfamily {}\\par}}\n",
        prose(&page.title),
        monospace(&page.subtitle)
    );
    format!("{PREAMBLE}{title}{sections}\n\\end{{document}}\n")
}

fn blocks(all: &[Block]) -> String {
    all.iter().map(|one| block(one) + "\n\n").collect()
}

/// `inside`, scaled down if it is wider than the line.
fn fitted(inside: &str) -> String {
    format!("\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{inside}}}")
}

fn centred(inside: &str) -> String {
    format!("\\nopagebreak{{\\centering{}\\par}}", fitted(inside))
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => prose(text),
        Block::Note(text) => format!("\\emph{{{}}}", prose(text)),
        Block::Code(text) => code(text),
        Block::Columns(columns) => columns
            .iter()
            .map(|column| {
                format!("\\subsubsection*{{{}}}\n{}", prose(&column.heading), blocks(&column.blocks))
            })
            .collect(),
        Block::Claim(name, badges, evidence) => {
            let badges: Vec<String> = badges.iter().map(|badge| prose(&badge.text)).collect();
            format!(
                "\\subsubsection*{{{}}}\n\\emph{{{}}}\\par\\nopagebreak\n{}",
                prose(name),
                badges.join("; "),
                blocks(evidence)
            )
        }
        Block::Case(opening, inside) => format!(
            "{{\\bfseries {}\\par}}\\nopagebreak\n{{\\advance\\leftskip by 1.2em\n{}}}",
            prose(opening),
            blocks(inside)
        ),
        Block::Derivation(root, contexts) => {
            let contexts: Vec<String> =
                contexts.iter().map(|context| format!("${}$", formula(context))).collect();
            format!("{}\nwhere {}.", derivation(root), contexts.join(";\\quad\n"))
        }
        Block::Steps(all) => all.iter().map(step).collect(),
        Block::Morphisms(rows) => rows.iter().map(morphism).collect(),
        Block::Tree(drawing) => centred(&figures::tree(drawing)),
        Block::Diagram(square) => centred(&figures::diagram(square)),
    }
}

fn code(code: &Code) -> String {
    let line = |[before, marked, after]: &[String; 3]| {
        let marked = if marked.is_empty() {
            String::new()
        } else {
            format!("\\textcolor{{red!75!black}}{{{}}}", escape::underlined(marked))
        };
        format!("\\hangindent=4em\\mbox{{}}{}{marked}{}\\par\n", monospace(before), monospace(after))
    };
    let omission = |end: usize| {
        code.omission(end)
            .map_or_else(String::new, |text| format!("\\textrm{{\\emph{{{}}}}}\\par\n", prose(&text)))
    };
    format!(
        "{{\\small\\ttfamily\\parskip=0pt\\medskip\n{}{}{}\\medskip}}",
        omission(0),
        code.lines.iter().map(line).collect::<String>(),
        omission(1)
    )
}

fn step(Step { term, rule }: &Step) -> String {
    let rule = rule.as_ref().map_or_else(String::new, |rule| {
        format!("\\nopagebreak$\\leadsto$ \\textsc{{{}}}\\par\n", prose(rule))
    });
    format!("{}\n{rule}", code(term))
}

fn morphism(Morphism { depth, term, equation, arrow }: &Morphism) -> String {
    format!(
        "{{\\leftskip={:.1}em\\small\\texttt{{{}}}\\\\*\\hspace*{{1em}}${} \\allowbreak\\quad:\\quad {}$\\par}}\n",
        *depth as f64 * 0.6,
        monospace(term),
        formula(equation),
        formula(arrow)
    )
}

/// A derivation is too wide for a page, so each rule with premises of its own is set apart under a number.
fn derivation(root: &Inference) -> String {
    let (mut pending, mut text, mut number) = (vec![root], String::new(), 0);
    while let Some(&inference) = pending.get(number) {
        number += 1;
        let premises = inference.premises.iter().flatten().map(|premise| match premise.premises.as_deref() {
            Some([]) => rule(premise, "~"),
            Some(_) => {
                pending.push(premise);
                format!(
                    "\\inferrule*{{}}{{\\overset{{\\textstyle\\mathcal{{D}}_{{{}}}}}{{{}}}}}",
                    pending.len(),
                    formula(&premise.conclusion)
                )
            }
            None => rule(premise, "\\vdots"),
        });
        let premises: Vec<String> = premises.collect();
        let above = if premises.is_empty() {
            if inference.premises.is_some() { "~" } else { "\\vdots" }.to_owned()
        } else {
            premises.join(" \\\\\n  ")
        };
        let whole = format!(
            "\\small$\\mathcal{{D}}_{{{number}}} = \\vcenter{{\\hbox{{${}$}}}}$",
            rule(inference, &above)
        );
        text += &format!("{{\\centering{}\\par}}\\medskip\n", fitted(&whole));
    }
    text
}

fn rule(inference: &Inference, premises: &str) -> String {
    format!(
        "\\inferrule*[right={}, vskip=1ex]{{{premises}}}{{{}}}",
        inference.rule,
        formula(&inference.conclusion)
    )
}
