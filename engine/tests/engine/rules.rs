use ringlight_engine::model::{Color, Direction, Motion, Ring, View};
use ringlight_engine::rules::{Algorithm, Builtin, Lints, Property, RuleValue, Rules, Term};

use crate::support::{mutated, named_rules, random, random_ring, random_setup};

const RIGHT: Motion = Motion::Toward(Direction::Clockwise);
const LEFT: Motion = Motion::Toward(Direction::Counterclockwise);

fn view(own: char, nodes: &str) -> View {
    let nodes = nodes.parse::<Ring>().unwrap().towers().iter().map(|tower| tower.colors()).collect();
    View { own: Color::from_letter(own).unwrap(), nodes }
}

fn algorithm(text: &str, phi: usize) -> Algorithm {
    Algorithm::new(text.parse().unwrap(), phi).unwrap()
}

fn decision(algorithm: &Algorithm, view: &View) -> Option<(String, char, Motion)> {
    let decision = algorithm.decide_counted(&view.into())?;
    Some((algorithm.rules().list()[decision.rule].label().into(), decision.color.letter(), decision.motion))
}

/// Each case is a label, the own color, a view, the new color, and whether the robot moves right.
fn check_every_rule(builtin: Builtin, cases: &[(&str, char, &str, char, bool)]) {
    let algorithm = Algorithm::new(builtin.rules(), 2).unwrap();
    for &(label, own, nodes, color, moves) in cases {
        let mut view = view(own, nodes);
        for way in [RIGHT, LEFT] {
            let expected = (label.to_owned(), color, if moves { way } else { Motion::Stay });
            assert_eq!(decision(&algorithm, &view), Some(expected), "{view:?}");
            view.nodes.reverse();
        }
    }
    for rule in algorithm.rules().list() {
        assert!(cases.iter().any(|case| case.0 == rule.label()), "{} has no case", rule.label());
        assert!(rule.sentence().ends_with('.'), "{} has no sentence", rule.label());
    }
    assert_eq!(decision(&algorithm, &view('W', ".RWW.")), None);
}

#[test]
fn algorithm_1_decides_in_both_orientations() {
    check_every_rule(
        Builtin::OddSpan,
        &[
            ("R0", 'R', "..(RB)..", 'R', false),
            ("R1", 'W', "..W.W", 'R', false),
            ("R2a", 'R', "..R.W", 'B', true),
            ("R2a", 'R', "..RBW", 'B', true),
            ("R2b", 'R', "..R(WB).", 'B', true),
            ("R3a", 'B', "..BRW", 'R', true),
            ("R3b", 'B', "..BW.", 'R', true),
            ("R4a", 'W', "..(WR)W.", 'R', false),
            ("R4b", 'W', "..(WB).W", 'B', false),
            ("R5", 'R', "..RB.", 'B', true),
        ],
    );
}

#[test]
fn algorithm_2_decides_in_both_orientations() {
    check_every_rule(
        Builtin::OddOccupied,
        &[
            ("R0", 'P', "..P..", 'P', false),
            ("R1", 'W', "..WW.", 'R', false),
            ("R2a-1", 'R', "..R.W", 'R', true),
            ("R2a-2", 'R', "..R(RB)W", 'R', true),
            ("R2b", 'R', "..RW.", 'B', true),
            ("R3a-1", 'B', "..B.R", 'B', true),
            ("R3a-2", 'B', "..BBR", 'B', true),
            ("R3b", 'B', "..B(WR)W", 'R', true),
            ("R4a", 'W', "..(WR).W", 'R', false),
            ("R4b", 'W', "..(WB)W.", 'B', false),
            ("R5a", 'R', "..(RB)(BP).", 'R', true),
            ("R5b-1", 'B', "..BR.", 'P', false),
            ("R5b-2", 'B', "..B(RB).", 'P', false),
            ("R5b-3", 'B', "..(RB)R.", 'P', false),
        ],
    );
}

#[test]
fn every_spelling_of_a_rule_means_the_same() {
    for text in [
        "colors: W R B\nA: ∅^φ [R!] (∅,{R,B}) ¬(∅^(φ-1)) :: B, →",
        "COLORS: w, r, b,\r\n\tA: _^PHI [r!] (_,{r,b,},) ~_^{phi-1} :: b, ->,",
        "\u{feff}colors:\u{a0}W R B\rA:\u{a0}Ø^ϕ [R!] (Ø,{R,B}) ¬(Ø^(ϕ−1)) :: B, −>  # pasted",
    ] {
        let algorithm = algorithm(text, 2);
        assert_eq!(decision(&algorithm, &view('R', "..R(RB)W")), Some(("A".into(), 'B', RIGHT)), "{text}");
        assert_eq!(decision(&algorithm, &view('R', "..R(WRB)W")), None, "{text}");
        assert_eq!(decision(&algorithm, &view('R', "..R..")), None, "{text}");
    }
}

#[test]
fn a_guard_that_fits_both_ways_leaves_the_direction_to_the_adversary() {
    let algorithm = algorithm("colors: W\nA: * [W] W :: <-", 1);
    assert_eq!(decision(&algorithm, &view('W', "WWW")).unwrap().2, Motion::Either);
    assert_eq!(decision(&algorithm, &view('W', ".WW")).unwrap().2, LEFT);
}

#[test]
fn an_explanation_names_the_node_at_which_a_guard_fails() {
    let algorithm = Algorithm::new(Builtin::OddSpan.rules(), 2).unwrap();
    let fits = algorithm.explain_counted(&(&view('R', "W.R..")).into());
    assert_eq!(
        fits[..4].iter().map(|fit| fit.fails_at).collect::<Vec<_>>(),
        [Some(0), Some(2), None, Some(1)]
    );
    assert!(fits[2].mirrored);
    assert_eq!(fits[3].holds, [true, true, false, true]);
    assert_eq!(
        algorithm.guard(2).iter().map(|part| part.text).collect::<Vec<_>>(),
        ["∅^φ", "[R!]", "(∅,B!)", "¬(∅^(φ-1))"]
    );
}

#[test]
fn the_built_in_algorithms_are_clean_at_any_range() {
    for (builtin, phi) in [(Builtin::OddSpan, 2), (Builtin::OddOccupied, 3), (Builtin::OddOccupied, 32)] {
        let lints = Lints::of(&Algorithm::new(builtin.rules(), phi).unwrap());
        assert_eq!(
            (lints.warnings, lints.cautious, lints.only_borders_act),
            (vec![], Property::Holds, Property::Holds)
        );
        assert!(matches!(lints.keeps_colors, Property::Broken { rule: 1, .. }));
    }
}

#[test]
fn guards_that_are_too_intricate_for_a_diagram_still_show_that_only_borders_act() {
    // Each rule pairs a near node with a far one, so a decision diagram must remember all the near ones.
    let pair = |gap: usize| format!("A: ∅^φ [?] *^{gap} R *^15 B *^{} :: →\n", 15 - gap);
    let text = format!("colors: W R B\n{}", String::from_iter((0..16).map(pair)));
    let lints = Lints::of(&algorithm(&text, 32));
    assert_eq!((lints.cautious, lints.only_borders_act), (Property::Holds, Property::Holds));
    let lints = Lints::of(&algorithm(&format!("{text}Inner: ? *^(φ-1) [?] ?^φ :: R"), 32));
    assert_eq!(lints.only_borders_act, Property::Unknown);
}

#[test]
fn lints_find_dead_rules_and_unused_colors() {
    let text = "colors: W R G\nA: ∅ [W] * :: R\nB: * [[R] & W!] * :: W\nC: ? [W!] ∅ :: →";
    let warnings = Lints::of(&algorithm(text, 1)).warnings;
    let messages: Vec<&str> = warnings.iter().map(|warning| warning.message.as_str()).collect();
    assert_eq!(
        messages,
        ["color G is unused", "B can never match at φ = 1", "C is hidden by earlier rules at φ = 1"]
    );
}

#[test]
fn a_broken_property_comes_with_a_view_that_shows_it() {
    let back_away = Algorithm::new(named_rules("back-away"), 2).unwrap();
    let Property::Broken { view, .. } = Lints::of(&back_away).cautious else { panic!("not cautious") };
    assert_eq!(back_away.decide_counted(&(&view).into()).unwrap().motion, RIGHT);
    assert!(view.nodes[3].is_empty() && view.nodes[4].is_empty());
    assert_eq!(Lints::of(&back_away).keeps_colors, Property::Holds);

    let blinking = Algorithm::new(named_rules("blinking"), 1).unwrap();
    let Property::Broken { view, .. } = Lints::of(&blinking).only_borders_act else { panic!("all act") };
    assert!(
        blinking.decide_counted(&(&view).into()).unwrap().acts
            && view.nodes.iter().all(|node| !node.is_empty())
    );
}

#[test]
fn rules_built_from_their_own_values_decide_the_same() {
    let mut random = random(40);
    for _ in 0..200 {
        let setup = random_setup(&mut random);
        for rules in [setup.algorithm().rules().clone(), mutated(&mut random, Builtin::OddOccupied)] {
            let values = |rules: &Rules| {
                Vec::from_iter((0..rules.list().len()).map(|index| rules.value(index).unwrap()))
            };
            let built = Rules::build(rules.colors(), &values(&rules)).unwrap();
            assert_eq!(values(&built), values(&rules), "{built}");
            let view = view('W', &random_ring(&mut random, 5, 4, rules.colors()).to_string());
            let [before, after] =
                [rules, built].map(|rules| Algorithm::new(rules, 2).unwrap().decide_counted(&(&view).into()));
            assert_eq!(before, after);
        }
    }
}

#[test]
fn a_change_keeps_the_rest_of_the_text() {
    let rules: Rules =
        "colors: W R\r\n# Go.\r\nA:  _ [W] ? :: ->  # fast\r\nB: _ [R] _ :: W".parse().unwrap();
    let mut rule = rules.value(0).unwrap();
    rule.color = Color::from_letter('R');
    assert_eq!(rules.replaced(0, &rule).unwrap().text(), rules.text().replace("->", "R, →"));
    assert_eq!(rules.removed(0).unwrap().text(), "colors: W R\r\nB: _ [R] _ :: W");
    let new = RuleValue::new(
        "C",
        vec![Term::empty().to_range(0)],
        Term::Occupied,
        vec![Term::Any, Term::empty().to_range(1).negated()],
    );
    assert_eq!(
        rules.inserted(9, &new).unwrap().to_string(),
        format!("{rules}\nC: ∅^φ [?] * ¬(∅^(φ-1)) :: ⊥\n")
    );
    rule.color = Color::from_letter('G');
    assert!(rules.replaced(0, &rule).unwrap_err().message.contains("color G"));
}

#[test]
fn a_robot_that_sees_nobody_is_no_border_and_may_still_be_proved() {
    use ringlight_engine::classes::{Class, Family, prove};
    use ringlight_engine::verify::{Answer, Budget};
    let text = Builtin::OddSpan.rules().text().replace("R0:", "Alone: ∅^φ [[R]] ∅^φ :: B\nR0:");
    let rules: Rules = text.parse().unwrap();
    let lints = Lints::of(&Algorithm::new(rules.clone(), 2).unwrap());
    assert!(matches!(lints.only_borders_act, Property::Broken { rule: 0, .. }));
    let family = Family::new(Class::MOdd, Some(rules), 2).unwrap();
    assert!(!matches!(prove(&family, &Budget::default()).answer, Answer::Undecided(_)));
}

#[test]
fn a_line_without_a_double_colon_names_the_rules() {
    for (text, name, rules) in [
        ("name: Walk: inward # A comment.\ncolors: W", Some("Walk: inward"), 0),
        ("colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →\n Name : 歩く", Some("歩く"), 1),
        ("name:\ncolors: W", None, 0),
        ("colors: W\nname: ∅^φ [W] ¬(∅^φ) :: →", None, 1),
        ("colors: W\nname: ∅^φ [W]\n¬(∅^φ) :: →", None, 1),
        ("name: Pasted\nColors\nW (White)\nRules\nIn: ∅² [W]\n¬(∅²) :: →", Some("Pasted"), 1),
    ] {
        let parsed: Rules = text.parse().unwrap();
        assert_eq!((parsed.name(), parsed.list().len()), (name, rules), "{text}");
    }
    assert_eq!(Builtin::OddSpan.rules().name(), Some("Algorithm 1"));
}
