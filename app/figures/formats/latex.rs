//! Text and rules as pdflatex takes them.

use engine::rules::Rules;

use crate::fault::Fault;
use crate::figures::notation::{self, Level};
use crate::figures::{Material, Options};
use crate::wording::{abridged, color_name, rules};

/// A table of more lines would be longer than TeX can measure.
const MOST_LINES: usize = 1000;

/// A file that compiles alone, and that a paper can input.
pub fn document(packages: &str, body: &str) -> String {
    format!(
        r"% Made by {}. It compiles as it is. To use it in a paper, put
% \usepackage{{standalone,amssymb,{packages}}} in the preamble, and \input this file.
\documentclass{{standalone}}
\usepackage[T1]{{fontenc}}
\usepackage[utf8]{{inputenc}}
\IfFileExists{{lmodern.sty}}{{\usepackage{{lmodern}}}}{{}}
\usepackage{{amssymb,{packages}}}
\begin{{document}}%
{body}%
\end{{document}}
",
        crate::NAME_AND_VERSION
    )
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        'φ' | 'ϕ' => r"\phi",
        '∅' => r"\emptyset",
        '¬' => r"\neg",
        '→' => r"\rightarrow",
        '↓' => r"\downarrow",
        '←' => r"\leftarrow",
        '↔' => r"\leftrightarrow",
        '⊥' => r"\bot",
        '≤' => r"\leq",
        '≥' => r"\geq",
        '≠' => r"\neq",
        '×' => r"\times",
        '±' => r"\pm",
        '·' => r"\cdot",
        '•' => r"\bullet",
        '✓' => r"\checkmark",
        '✗' => r"\times",
        '↻' => r"\circlearrowright",
        '−' => "-",
        _ => return None,
    })
}

pub fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match (c, symbol(c)) {
        (_, Some(symbol)) => format!("${symbol}$"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
        ('\\', _) => r"\textbackslash{}".into(),
        ('^', _) => r"\textasciicircum{}".into(),
        ('~', _) => r"\textasciitilde{}".into(),
        // Commands print these in any font encoding, and keep them from becoming ligatures.
        ('<', _) => r"\textless{}".into(),
        ('>', _) => r"\textgreater{}".into(),
        ('|', _) => r"\textbar{}".into(),
        ('-', _) => "-{}".into(),
        // A table's row would take these for options of the line break before it.
        ('[' | '*', _) => format!("{{{c}}}"),
        _ if c.is_whitespace() => " ".into(),
        (' '..='~' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…', _) if !"ĦħĸĿŀŉŦŧ".contains(c) => {
            c.into()
        }
        // pdflatex stops at a character that its fonts lack, so such a one is shown by its number.
        _ => format!("{{[}}U+{:04X}]", u32::from(c)),
    });
    escaped.collect()
}

/// A guard or an action, as the paper sets it.
fn mathematics(text: &str) -> String {
    let letters = |text: &str| -> String {
        let letter = |c: char| match (c, symbol(c)) {
            (_, Some(symbol)) => format!("{symbol} "),
            ('{' | '}', _) => format!("\\{c}"),
            ('&', _) => r"\mathbin{\&}".into(),
            ('*' | '=' | '<' | '>', _) => format!("{{{c}}}"),
            (' ', _) => r"\,\allowbreak ".into(),
            _ if c.is_ascii_alphanumeric() || "()[]?!,+-".contains(c) => c.into(),
            _ => format!(r"\mbox{{{}}}", escape(&c.to_string())),
        };
        text.replace(" & ", "&")
            .replace(", ", ",")
            .chars()
            .map(letter)
            .collect::<String>()
            .replace("half", r"\mathrm{half}")
    };
    let pieces = notation::pieces(text);
    let set = pieces.iter().map(|(level, piece)| {
        if *level == Level::Base { letters(piece) } else { format!("^{{{}}}", letters(piece)) }
    });
    format!("${}$", set.collect::<String>().replace("}^{", "}{}^{"))
}

/// The guard and the action of a rule, in signs where it was typed in ASCII.
fn parts(rules: &Rules, index: usize) -> (String, String) {
    let typed = || rules.text()[rules.list()[index].span()].to_owned();
    let text = rules.value(index).map_or_else(typed, |mut rule| {
        rule.label.clear();
        rule.to_string()
    });
    let (guard, action) =
        text.split_once(':').and_then(|(_, body)| body.split_once("::")).unwrap_or_default();
    (guard.trim().into(), action.split(" when").next().unwrap_or_default().trim().into())
}

pub fn rule_table(material: &Material, options: &Options) -> Result<String, Fault> {
    let algorithm = material.recording.setup().algorithm();
    let (rules, width) = (algorithm.rules(), options.centimeters);
    let across = |text: &str| {
        format!("\\multicolumn{{3}}{{@{{}}p{{{width:.1}cm}}@{{}}}}{{\\raggedright {text}}}\\\\\n")
    };
    let colors: Vec<String> =
        rules.colors().iter().map(|&color| format!("${color}$ ({})", color_name(color))).collect();
    let title = abridged(options.title(&material.scenario).trim(), 1000);
    let mut rows =
        if title.is_empty() { String::new() } else { across(&format!(r"\textbf{{{}}}", escape(&title))) };
    rows += &format!("\\hline\n{}\\hline\n", across(&format!("Colors: {}", colors.join(", "))));
    let mut lines = 0;
    for (index, rule) in rules.list().iter().enumerate() {
        let ((guard, action), comment) =
            (parts(rules, index), if options.legend { rules::comment(algorithm, index) } else { "" });
        if !comment.is_empty() {
            rows += &across(&format!(r"\footnotesize\itshape {}", escape(comment)));
        }
        let range = rule.range().map(|phi| format!(r" if $\phi={phi}$")).unwrap_or_default();
        rows += &format!(
            "{}: & {} & :: {}{range}\\\\[2pt]\n",
            escape(&abridged(rule.label(), 40)),
            mathematics(&guard),
            mathematics(&action)
        );
        lines += [guard.len(), comment.len()]
            .map(|letters| letters.div_ceil(width as usize * 3))
            .iter()
            .sum::<usize>();
    }
    if lines > MOST_LINES {
        return Err(Fault::new(
            "this table is longer than TeX can hold; leave out the comments with the legend, split the rules, or write a PDF",
        ));
    }
    let columns =
        format!(r"@{{}}l@{{\ }}>{{\raggedright\arraybackslash}}p{{{:.1}cm}}@{{\ }}l@{{}}", width * 0.62);
    Ok(document(
        "array",
        &format!(
            "{{\\small\\renewcommand{{\\arraystretch}}{{1.15}}%\n\\begin{{tabular}}{{{columns}}}\n{rows}\\hline\n\\end{{tabular}}}}"
        ),
    ))
}
