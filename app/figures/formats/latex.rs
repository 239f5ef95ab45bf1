//! Text and rules as pdflatex takes them.

use engine::rules::{Proviso, Rules};
use unicode_normalization::UnicodeNormalization;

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

/// The command for a character in TeX's mathematics, with `amssymb`.
fn symbol(character: char) -> Option<&'static str> {
    const SYMBOLS: &str = r"
        α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa
        λ\lambda μ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\phi
        ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi
        Ω\Omega Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K}
        Μ\mathrm{M} Ν\mathrm{N} Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X}
        ∅\emptyset ¬\neg ∧\wedge ∨\vee ∀\forall ∃\exists ∄\nexists ⊥\bot ⊤\top ⊢\vdash ⊨\models □\square
        ◇\lozenge ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∖\setminus
        ≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≠\neq ≈\approx ≡\equiv ∼\sim ≃\simeq ≅\cong ≪\ll ≫\gg ≺\prec
        ≻\succ ∝\propto ∣\mid ∤\nmid ∥\parallel ×\times ±\pm ∓\mp −- ∗\ast ·\cdot ⋅\cdot •\bullet ∘\circ
        ⊕\oplus ⊗\otimes ∑\sum ∏\prod ∫\int √\surd ∞\infty ∂\partial ∇\nabla ⋯\cdots ′{}^\prime
        ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle →\rightarrow ←\leftarrow ↔\leftrightarrow
        ↑\uparrow ↓\downarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ⟶\longrightarrow ⟵\longleftarrow
        ⟷\longleftrightarrow ⟹\Longrightarrow ⟺\Longleftrightarrow ↦\mapsto ↻\circlearrowright
        ↺\circlearrowleft ✓\checkmark ✗\times ★\bigstar †\dagger ‡\ddagger ℓ\ell ℵ\aleph ℕ\mathbb{N}
        ℤ\mathbb{Z} ℚ\mathbb{Q} ℝ\mathbb{R} ℂ\mathbb{C} ⁰{}^0 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁺{}^+
        ⁻{}^- ⁿ{}^n ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9";
    if character.is_ascii() {
        return None;
    }
    SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

/// Whether LaTeX's UTF-8 support can set a character in the font encoding T1.
fn is_in_t1(character: char) -> bool {
    let is_listed = matches!(character, '¡'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '‚' | '“' | '”' | '„' | '‹' | '›' | '…' | '€');
    is_listed && !"ĦħĸĿŀŉŦŧſ".contains(character)
}

/// Stands before the number of a character that pdflatex cannot set.
const MISSING: &str = "{[}U+";

/// The characters that [`escape`] has replaced by their numbers in `document`.
pub fn missing_characters(document: &str) -> Vec<char> {
    let number = |rest: &str| u32::from_str_radix(rest.split(']').next()?, 16).ok();
    document.split(MISSING).skip(1).filter_map(number).filter_map(char::from_u32).collect()
}

pub fn escape(text: &str) -> String {
    // Some systems store `é` as `e` and an accent, and LaTeX knows only the whole letter.
    text.nfc().map(escape_character).collect()
}

fn escape_character(character: char) -> String {
    if let Some(symbol) = symbol(character) {
        return format!("${symbol}$");
    }
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        // Commands print these in any font encoding, and keep them from becoming ligatures.
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '-' => "-{}".into(),
        // A table's row would take these for options of the line break before it.
        '[' | '*' => format!("{{{character}}}"),
        _ if character.is_whitespace() => " ".into(),
        ' '..='~' => character.into(),
        // A paper that inputs the file may be in LaTeX's default encoding, which lacks `«` and `ą`.
        _ if is_in_t1(character) => format!(r"{{\fontencoding{{T1}}\selectfont {character}}}"),
        // pdflatex would stop at it.
        _ => format!("{MISSING}{:04X}]", u32::from(character)),
    }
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
        rule.range = None;
        rule.proviso = Proviso::default();
        rule.to_string()
    });
    let (guard, action) =
        text.split_once(':').and_then(|(_, body)| body.split_once("::")).unwrap_or_default();
    (guard.trim().into(), action.trim().into())
}

/// As the paper marks its comments. Text that is copied from the printed table is then rule text again.
fn as_comment(text: &str) -> String {
    escape(&format!("/* {} */", text.replace("*/", "* /")))
}

pub fn rule_table(material: &Material, options: &Options) -> Result<String, Fault> {
    let algorithm = material.recording.setup().algorithm();
    let rules = algorithm.rules();
    let width = options.centimeters;
    let across = |text: &str| {
        format!("\\multicolumn{{3}}{{@{{}}p{{{width:.1}cm}}@{{}}}}{{\\raggedright {text}}}\\\\\n")
    };
    let colors: Vec<String> =
        rules.colors().iter().map(|&color| format!("${color}$ ({})", color_name(color))).collect();
    let title = abridged(options.title(&material.scenario).trim(), 1000);
    let mut rows =
        if title.is_empty() { String::new() } else { across(&format!(r"\textbf{{{}}}", as_comment(&title))) };
    rows += &format!("\\hline\n{}\\hline\n", across(&format!("Colors: {}", colors.join(", "))));
    if let Some(starts) = rules.starts() {
        rows += &format!("{}\\hline\n", across(&escape(&abridged(&format!("Starts: {starts}"), 1000))));
    }
    let mut lines = 0;
    for (index, rule) in rules.list().iter().enumerate() {
        let ((guard, action), comment) =
            (parts(rules, index), if options.legend { rules::comment(algorithm, index) } else { "" });
        if !comment.is_empty() {
            rows += &across(&format!(r"\footnotesize\itshape {}", as_comment(comment)));
        }
        let range = match (rule.range(), rule.proviso()) {
            (_, proviso) if proviso == Proviso::default() => String::new(),
            (Some(phi), proviso) if !proviso.is_family() => format!(r" when $\phi={phi}$"),
            (_, proviso) => format!(" {}", escape(&proviso.to_string())),
        };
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
