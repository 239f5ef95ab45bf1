//! Searches for an algorithm that gathers given starts, with robots that need not be cautious.

use rand::Rng;
use ringlight_engine::classes::Class;
use ringlight_engine::discover::{
    Actors, Certificate, Discovery, Flaw, Moves, Question, QuestionError, Scope, discover,
};
use ringlight_engine::model::{Color, Ring, Timing};
use ringlight_engine::rules::{Algorithm, Builtin, Lints, Rules};
use ringlight_engine::run::Recorder;
use ringlight_engine::verify::{Answer, Budget, Towers, verify};

use crate::naive;
use crate::support::{TIMINGS, describe, random, random_ring, rows, setup_of};

fn question(starts: &[&str], phi: usize, timing: Timing, colors: usize, moves: Moves) -> Question {
    let mut scope = Scope::new(phi, colors, Class::All).unwrap();
    scope.model = timing.into();
    scope.moves = moves;
    scope.actors = Actors::Everyone;
    let mut question = Question::new(scope);
    question.starts = starts.iter().map(|start| start.parse().unwrap()).collect();
    question
}

/// Rules that are found must convince the naive verifier too, and a certificate must survive being saved.
fn has_algorithm(question: &Question) -> bool {
    let scope = question.scope;
    match discover(question, &Budget::default(), &|_| {}).unwrap().discovery {
        Discovery::Found(rules) => {
            assert!(rules.colors().len() <= scope.colors);
            for ring in &question.starts {
                let setup = setup_of(rules.clone(), scope.phi, scope.model.timing, ring.clone())
                    .in_model(scope.model);
                assert_eq!(verify(&setup, Towers::Given, &Budget::default()).answer, Answer::Gathers);
                assert_ne!(naive::gathers(&setup, 3000), Some(false), "{}", describe(&setup));
            }
            true
        }
        Discovery::None(certificate) => {
            let saved: Certificate = certificate.to_string().parse().unwrap();
            assert_eq!(
                (&saved, saved.scope(), saved.check(&Budget::default())),
                (&certificate, scope, Ok(()))
            );
            assert!(
                saved.is_for_given_starts()
                    && saved.starts().iter().all(|start| question.starts.contains(start))
            );
            false
        }
        other => panic!("{other:?} for {question:?}"),
    }
}

#[test]
fn each_single_start_needs_the_colors_of_the_table() {
    for [ring, phi, timing, actors, moves, _, fewest] in rows(include_str!("cases/single-starts.tsv")) {
        let timing = if timing == "fsync" { Timing::Fsync } else { Timing::Async };
        let moves = if moves == "any" { Moves::Any } else { Moves::Cautious };
        let is_enough = |colors: &usize| {
            let mut question = question(&[ring], phi.parse().unwrap(), timing, *colors, moves);
            question.scope.actors = if actors == "borders" { Actors::Borders } else { Actors::Everyone };
            has_algorithm(&question)
        };
        let found = (1..=3).find(is_enough).map_or(">3".into(), |colors| colors.to_string());
        assert_eq!(found, fewest, "{ring} at φ = {phi} under {timing:?}");
    }
}

/// The exact guard of a view, and what a robot may do on it.
#[derive(Clone)]
struct OpenView {
    guard: String,
    actions: Vec<String>,
}

/// Every view with these colors, but only one of two that mirror each other.
fn all_views(phi: usize, colors: &[char], moves: Moves) -> Vec<OpenView> {
    let nodes = &["∅", "{W}", "{R}", "{W,R}"][..1 << colors.len()];
    let mut sides: Vec<Vec<&str>> = vec![Vec::new()];
    for _ in 0..phi {
        sides =
            sides.iter().flat_map(|side| nodes.iter().map(|&node| [&side[..], &[node]].concat())).collect();
    }
    let mut views = Vec::new();
    for (index, left) in sides.iter().enumerate() {
        for right in &sides[index..] {
            let may_go = |side: &[&str]| moves == Moves::Any || side.iter().any(|&node| node != "∅");
            let ways = [("", true), (", →", may_go(right)), (", ←", may_go(left) && left != right)];
            let ways = ways.iter().filter(|way| way.1);
            let actions: Vec<String> =
                ways.flat_map(|way| colors.iter().map(|color| format!("{color}{}", way.0))).collect();
            let left = Vec::from_iter(left.iter().rev().copied()).join(" ");
            for color in colors {
                for own in nodes.iter().filter(|own| own.contains(*color)) {
                    let guard = format!("{left} [{own} & [{color}]] {}", right.join(" "));
                    views.push(OpenView { guard, actions: actions.clone() });
                }
            }
        }
    }
    views
}

/// Tries every table, by deciding on a view only once a failing run has met it.
fn some_table_gathers(rules: &str, open: &[OpenView], question: &Question) -> bool {
    let scope = question.scope;
    let marks: String = open.iter().map(|view| format!("Open: {} :: ⊥\n", view.guard)).collect();
    let text: Rules = format!("{rules}{marks}").parse().unwrap();
    let first_open = text.list().len() - open.len();
    for ring in &question.starts {
        let setup = setup_of(text.clone(), scope.phi, scope.model.timing, ring.clone()).in_model(scope.model);
        let Answer::Fails(example) = verify(&setup, Towers::Given, &Budget::default()).answer else {
            continue;
        };
        let recorder = Recorder::replay(&setup, &example.schedule).unwrap();
        let run = recorder.recording();
        let robots = (0..=run.len()).rev().flat_map(|time| run.moment(time).robots().to_vec());
        let Some(index) = robots
            .filter_map(|robot| robot.decision)
            .find_map(|decision| decision.rule.checked_sub(first_open))
        else {
            return false;
        };
        let mut rest = open.to_vec();
        let view = rest.remove(index);
        let mut texts = view.actions.iter().map(|action| format!("{rules}T: {} :: {action}\n", view.guard));
        return texts.any(|rules| some_table_gathers(&rules, &rest, question));
    }
    true
}

fn brute_force(question: &Question) -> bool {
    let colors = &['W', 'R'][..question.scope.colors];
    let heading = if colors.len() == 1 { "colors: W\n" } else { "colors: W R\n" };
    some_table_gathers(heading, &all_views(question.scope.phi, colors, question.scope.moves), question)
}

#[test]
fn a_brute_force_agrees_on_one_color() {
    let mut random = random(90);
    let mut counts = [0, 0];
    for _ in 0..400 {
        let moves = if random.random() { Moves::Any } else { Moves::Cautious };
        let mut question =
            question(&[], random.random_range(1..3), TIMINGS[random.random_range(0..3)], 1, moves);
        question.scope.model.crashes = random.random_bool(0.2);
        for _ in 0..random.random_range(1..3) {
            let (nodes, robots) = (random.random_range(3..8), random.random_range(2..5));
            question.starts.push(random_ring(&mut random, nodes, robots, &[Color::WHITE]));
        }
        let is_possible = brute_force(&question);
        assert_eq!(has_algorithm(&question), is_possible, "{question:?}");
        counts[usize::from(is_possible)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn a_brute_force_agrees_on_two_colors() {
    let mut answers = Vec::new();
    for start in ["WW.", "WW..", "WW...", "W.W..", "W.R..", "WR...", "WW.W.", "W..R.."] {
        for moves in [Moves::Cautious, Moves::Any] {
            let question = question(&[start], 1, Timing::Fsync, 2, moves);
            answers.push(brute_force(&question));
            assert_eq!(Some(&has_algorithm(&question)), answers.last(), "{start}, {moves:?}");
        }
    }
    assert!(answers.contains(&true) && answers.contains(&false));
}

#[test]
fn a_start_keeps_its_own_colors_and_must_fit_the_search() {
    assert!(has_algorithm(&question(&["GB..."], 1, Timing::Async, 2, Moves::Cautious)));
    assert!(!has_algorithm(&question(&["GBBG.."], 1, Timing::Fsync, 2, Moves::Any)));
    let error = |starts: &[&str], moves| question(starts, 1, Timing::Async, 1, moves).check().unwrap_err();
    assert!(matches!(error(&["WR..."], Moves::Any), QuestionError::TooFewColors(_)));
    assert!(matches!(error(&["WW.^1000"], Moves::Any), QuestionError::Limit(_)));
    assert_eq!(error(&["..."], Moves::Any), QuestionError::NoRobots);
    assert_eq!(error(&[], Moves::Any), QuestionError::ClassNeedsCaution);
}

#[test]
fn neither_rules_to_stay_close_to_nor_spare_colors_change_what_is_found() {
    let mut colored = question(&["BW..."], 1, Timing::Async, 2, Moves::Cautious);
    colored.from = Some(Builtin::OddSpan.rules());
    assert!(has_algorithm(&colored));
    let generous = question(&["WWW..."], 1, Timing::Async, 8, Moves::Cautious);
    let Discovery::Found(rules) = discover(&generous, &Budget::default(), &|_| {}).unwrap().discovery else {
        panic!("nothing was found")
    };
    assert!(Lints::of(&Algorithm::new(rules.clone(), 1).unwrap()).warnings.is_empty(), "{rules}");
}

#[test]
fn the_checker_knows_what_is_hopeless_on_a_real_ring() {
    for (moves, nodes, robots, kind, is_true) in [
        ("cautious", 5, "0W 1W 3W", "split", true),
        ("any", 5, "0W 1W 3W", "split", false),
        // These two see each other across node 0.
        ("cautious", 5, "0W 4W", "split", false),
        ("cautious", 5, "0W 1W", "mirrored", true),
        ("any", 5, "0W 1W", "mirrored", false),
        ("any", 6, "0W 1W", "mirrored", true),
        ("any", 6, "0W 2W", "mirrored", false),
        ("any", 6, "0W 1R", "mirrored", false),
        ("any", 6, "0W 2W 4W", "periodic", true),
        ("any", 6, "0W 2W 4R", "periodic", false),
        ("any", 5, "0W 7W", "stuck", false),
    ] {
        let text = format!(
            "ringlight certificate 2\nphi 1, colors WR, moves {moves}, timing async, actors everyone, sight full\n\
             start on {nodes} nodes: 0W 1W\n{kind} on {nodes} nodes: {robots}"
        );
        let Ok(certificate) = text.parse::<Certificate>() else {
            assert!(!is_true, "{text}");
            continue;
        };
        let is_rejected =
            matches!(certificate.check(&Budget::default()), Err(Flaw::Unjustified { line: 4, .. }));
        assert_eq!(is_rejected, !is_true, "{text}");
    }
}

#[test]
fn a_certificate_for_one_ring_or_for_cautious_robots_says_nothing_of_others() {
    let refuted = |start: &str, moves| {
        let question = question(&[start], 1, Timing::Async, 2, moves);
        let Discovery::None(certificate) =
            discover(&question, &Budget::default(), &|_| {}).unwrap().discovery
        else {
            panic!("{start} has an algorithm")
        };
        assert_eq!(certificate.starts(), [start.parse::<Ring>().unwrap()]);
        certificate.to_string()
    };
    for forged in [
        refuted("WW.W.", Moves::Cautious).replace("moves cautious", "moves any"),
        refuted("WW.W..", Moves::Cautious)
            .replace("moves cautious", "moves any")
            .replace("on 6 nodes", "on 5 nodes"),
        refuted("W.W...", Moves::Any).replace("on 6 nodes", "on 3 nodes"),
    ] {
        assert!(
            forged.parse::<Certificate>().map_or(true, |forged| forged.check(&Budget::default()).is_err()),
            "{forged}"
        );
    }
}
