//! Rule text and ring text as they come from a PDF, from LaTeX and from other keyboards.

use ringlight_engine::model::Ring;
use ringlight_engine::rules::{Algorithm, Rules};

/// Each rule in the usual signs.
#[track_caller]
fn meaning(text: &str) -> Vec<String> {
    let rules: Rules = text.parse().unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(rules.text(), text);
    Algorithm::new(rules.clone(), 2).unwrap();
    (0..rules.list().len()).map(|index| rules.value(index).unwrap().to_string()).collect()
}

#[test]
fn each_form_of_a_rule_means_what_its_plain_form_does() {
    let hop = "A: ∅^φ [R!] (∅,B!) ¬(∅^(φ-1)) :: B, →";
    let light = "A: ∅^φ [W!] ¬(∅^φ) :: R";
    for (typed, plain) in [
        ("A: ∅ϕ [R!](∅, B!)(¬(∅ϕ−1 )) :: B, →", hop),
        ("A: ∅ϕ\n[R!](∅, B!)(¬(∅ϕ−1\n)) :: B, →\n\n1\n", hop),
        (r"A: $\emptyset^\phi[R!](\emptyset,B!)(\neg(\emptyset^{\phi-1}))$ :: $B, \rightarrow$\\", hop),
        (
            r"A: $\varnothing^{\varphi}\,[R!](\emptyset\vee B!)\lnot\emptyset^{\varphi-1}$ :: $\mathrm{B}, \to$\\[2pt] % hop",
            hop,
        ),
        ("A: ∅ᵠ [R!] (∅ ∨ B!) ¬∅ᵠ⁻¹ :: B, ⟶", hop),
        ("A: _^phi [R!] (_,B!) ~(_⁽phi-1)) :: B, ->", hop),
        ("A: ∅^𝜑 [𝑅!] (∅,𝐵!) ¬(∅^(𝜑−𝟏)) :: 𝐵, →", hop),
        ("A: ∅^φ [Red!] (∅,blue!) ¬(∅^(φ-1)) :: Blue, →", hop),
        ("A： ∅＾φ ［W！］ ￢（∅^φ） ：： Ｒ", light),
        ("A: ∅^φ /* alone */ [White!] ¬(∅^φ) :: Red /* first */", light),
        ("A: _² [W!] ~(_²) :: R", "A: ∅^2 [W!] ¬(∅^2) :: R"),
        ("A: ∅2 [R ∧ [W]] R!2 :: ⟷", "A: ∅^2 [R & [W]] R!^2 :: ↔"),
        ("A: ∅ϕ\n\u{14}\nR\n[W ]\n\u{15}\n(¬∅ϕ\n) :: R", "A: ∅^φ [R & [W]] ¬∅^φ :: R"),
        ("A: ∅ϕ [R!]\r\n(\r\n¬W\r\nR\r\n)\r\n?ϕ−1 :: →", "A: ∅^φ [R!] (¬W & R) ?^(φ-1) :: →"),
        (
            "A: $\\emptyset^\\phi\\begin{bmatrix}\nR\\\\\n[W]\n\\end{bmatrix}(\\neg\\emptyset^{\\phi})$ :: $\\bot$",
            "A: ∅^φ [R & [W]] ¬∅^φ :: ⊥",
        ),
    ] {
        let [typed, plain] = [typed, plain].map(|rule| format!("colors: W R B\n{rule}"));
        assert_eq!(meaning(&typed), meaning(&plain), "{typed}");
    }
}

#[test]
fn a_listing_keeps_its_colors_and_its_comments() {
    for heading in [
        "Colors\nW (White), R (Red)\nRules\n/* A border\nturns Red. */\n",
        "{\\bf Colors}\\\\\r\nW (White), R (Red)\\\\\r\n\\\\\r\n{\\bf Rules}\\\\\r\n/* A border turns Red. */\\\\\r\n",
        "colors: White, Red\n/* A border turns Red. */\n",
    ] {
        let rules: Rules = format!("{heading}R1: ∅ϕ [W!] ¬∅ϕ :: R").parse().unwrap();
        assert_eq!(rules.colors().iter().map(|color| color.letter()).collect::<String>(), "WR");
        assert_eq!((rules.list()[0].label(), rules.list()[0].sentence()), ("R1", "A border turns Red."));
    }
}

#[test]
fn text_that_is_valid_as_it_is_keeps_its_meaning() {
    assert_eq!(meaning("colors: R E D\nA: Re [d] Red^0 :: R"), ["A: R E [D] R E D^0 :: R"]);
    assert_eq!(meaning("colors: W\n$% /* Ａ²: * * [W] * * :: W # \\x $"), ["$% /* Ａ²: * * [W] * * :: W"]);
    assert_eq!("Red.".parse::<Ring>().unwrap().nodes(), 4);
}

#[test]
fn places_are_those_of_the_typed_text() {
    let text = r"colors: W R
Ｒ1： $\emptyset^\phi$ [W!] $\neg\emptyset^\phi$ :: $R, \to$";
    let rules: Rules = text.parse().unwrap();
    assert_eq!(&text[rules.list()[0].action_span()], r"R, \to");
    let algorithm = Algorithm::new(rules, 2).unwrap();
    let first = &algorithm.guard(0)[0];
    assert_eq!((first.text, &*first.signs), (r"\emptyset^\phi", "∅^φ"));

    for (rule, at_fault, cause) in [
        (r"A: $\emptyset^\phi$ [Ｇ] ∅² :: R", "Ｇ", "color G is not in"),
        (r"A: $\emptyset^\phi [W] \infty$ :: R", r"\infty", "LaTeX command"),
        ("A: ∅² [Rose!] ∅² :: R", "Rose", "`Rose` is not a color"),
        ("A: ∅² [Purple] ∅² :: R", "Purple", "color P is not in"),
        ("A: W2 [W] ∅² :: R", "W2", "a repetition or a count"),
        ("A: ∅² [W] ∅₂ :: R", "₂", "expected a node"),
        ("A: ∅² [W] R ∨ W :: R", "∨", "parentheses"),
        ("A： ∅³ [W] ∅² :: R", "∅³ [W]", "this one has 3"),
        ("/* open\nA: ∅² [W] ∅² :: R", "/*", "no `*/`"),
        ("R\nA: ∅ϕ\n(¬∅ϕ ) :: R\n[W ]", "R", "stacked node"),
        ("A: ∅² [W] ∅² :: R\nR2", "R2", "must follow this label"),
        ("name: One\nname: Two", "Two", "a name already"),
    ] {
        let text = format!("colors: W R\n{rule}");
        let error = text.parse().and_then(|rules| Algorithm::new(rules, 2)).unwrap_err();
        assert!(&text[error.span.clone()] == at_fault && error.message.contains(cause), "{rule}: {error:?}");
    }
}

#[test]
fn ring_text_is_read_in_the_same_forms() {
    for (typed, plain) in [
        ("W.W.⁴", "W.W...."),
        ("W2³.¹2", "W2W2W2............"),
        ("Ｗ３．（ＷＲ）。…", "W3.(WR)...."),
        (r"$\mathtt{W3}\cdot W.^{3}$", "W3.W..."),
        ("𝑊𝑊.", "WW."),
    ] {
        assert_eq!(typed.parse::<Ring>().unwrap().to_string(), plain);
    }
    let error = "Ｗ．Ｗ₃..".parse::<Ring>().unwrap_err();
    assert_eq!((error.column, error.message.contains("found `₃`")), (4, true));
}

/// Each of these took minutes while every mark searched the rest of the text.
#[test]
fn a_long_text_of_comments_or_line_breaks_is_read() {
    for piece in ["/**/\n", "/**/ x", r"\\", r"\\[1", "      /*∗/"] {
        let text = format!("colors: W\n{}", piece.repeat((2 << 20) / piece.len()));
        let is_only_blank = piece == "/**/\n" || piece == r"\\" || piece.starts_with(' ');
        assert_eq!(text.parse::<Rules>().is_ok(), is_only_blank, "{piece}");
    }
}
