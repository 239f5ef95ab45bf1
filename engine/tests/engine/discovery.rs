//! Finding, repairing and ruling out algorithms.

use std::time::Instant;

use ringlight_engine::classes::{Class, Family, prove};
use ringlight_engine::discover::{Actors, Certificate, Discovery, Eyesight, Flaw, Question, Scope, discover};
use ringlight_engine::model::Timing::{self, Async, Fsync, Ssync};
use ringlight_engine::rules::{Algorithm, Builtin, Lints, Property, Rules};
use ringlight_engine::verify::{Answer, Budget, Towers, Undecided, verify};

use crate::support::{TIMINGS, named_rules, setup_of};

fn question(class: Class, phi: usize, timing: Timing, colors: usize) -> Question {
    let mut scope = Scope::new(phi, colors, class).unwrap();
    scope.model = timing.into();
    Question::new(scope)
}

fn answer(question: &Question) -> Discovery {
    discover(question, &Budget::default(), &|_| {}).unwrap().discovery
}

fn is_proved(rules: &Rules, scope: Scope) -> bool {
    let family = Family::new(scope.class, Some(rules.clone()), scope.phi).unwrap();
    prove(&family.clone().in_model(scope.model), &Budget::default()).answer == Answer::Gathers
}

fn found(question: &Question) -> Rules {
    let Discovery::Found(rules) = answer(question) else { panic!("nothing for {question:?}") };
    let lints = Lints::of(&Algorithm::new(rules.clone(), question.scope.phi).unwrap());
    assert!(is_proved(&rules, question.scope) && rules.colors().len() <= question.scope.colors, "{rules}");
    assert_eq!((lints.cautious, lints.only_borders_act), (Property::Holds, Property::Holds), "{rules}");
    rules
}

fn refuted(question: &Question) -> Certificate {
    let Discovery::None(certificate) = answer(question) else { panic!("no refutation of {question:?}") };
    assert_eq!(certificate.to_string().parse().as_ref(), Ok(&certificate));
    assert_eq!((certificate.scope(), certificate.check(&Budget::default())), (question.scope, Ok(())));
    certificate
}

#[test]
fn too_few_colors_are_ruled_out() {
    for (class, phi, timing, colors, actors) in [
        (Class::MOdd, 1, Ssync, 1, Actors::Borders),
        (Class::MOdd, 1, Async, 2, Actors::Borders),
        (Class::MOdd, 1, Async, 2, Actors::Everyone),
        (Class::MOdd, 2, Async, 2, Actors::Borders),
        (Class::MOdd, 3, Async, 2, Actors::Borders),
        (Class::OOdd, 2, Async, 2, Actors::Borders),
        (Class::MEvenOOdd, 2, Async, 2, Actors::Borders),
        (Class::All, 2, Fsync, 3, Actors::Everyone),
    ] {
        let mut question = question(class, phi, timing, colors);
        question.scope.actors = actors;
        refuted(&question);
    }
}

#[test]
fn enough_colors_give_rules_of_which_none_is_spare_and_a_seed_gives_the_same_rules() {
    for (timing, colors) in [(Fsync, 1), (Ssync, 2), (Async, 3)] {
        let question = question(Class::MOdd, 1, timing, colors);
        let rules = found(&question);
        assert!(
            (0..rules.list().len()).all(|rule| !is_proved(&rules.removed(rule).unwrap(), question.scope)),
            "{rules}"
        );
        assert_eq!(found(&question).text(), rules.text());
    }
}

#[test]
fn one_thread_finds_what_two_find() {
    let mut alone = Budget::default();
    alone.single_threaded = true;
    for (class, phi, colors) in
        [(Class::MOdd, 1, 3), (Class::MOdd, 2, 3), (Class::MOdd, 1, 2), (Class::OOdd, 2, 2)]
    {
        let question = question(class, phi, Async, colors);
        let [two, one] = [&Budget::default(), &alone].map(|budget| {
            let outcome = discover(&question, budget, &|_| {}).unwrap();
            match outcome.discovery {
                Discovery::Found(rules) => (outcome.proposals, rules.text().to_owned()),
                Discovery::None(certificate) => (outcome.proposals, certificate.to_string()),
                other => panic!("{other:?}"),
            }
        });
        assert_eq!(one, two);
    }
}

#[test]
fn algorithm_2_gives_up_a_color() {
    let mut question = question(Class::OOdd, 2, Async, 3);
    (question.from, question.scope.sight) = (Some(Builtin::OddOccupied.rules()), Eyesight::Near);
    assert!(found(&question).list().len() <= 12);
}

/// Tries every table for borders at φ = 1, by deciding on a view only once a run has needed it.
fn some_table_gathers(
    rules: &str,
    open: &[(String, char)],
    colors: &[char],
    timing: Timing,
    starts: &[String],
) -> bool {
    // A view that is still open is marked by a rule that changes nothing.
    let marks: String = open.iter().map(|(guard, _)| format!("Open: {guard} :: ⊥\n")).collect();
    let text: Rules = format!("{rules}{marks}").parse().unwrap();
    let setups = starts.iter().map(|start| setup_of(text.clone(), 1, timing, start.parse().unwrap()));
    let Some((setup, example)) =
        setups.into_iter().find_map(|setup| match verify(&setup, Towers::Given, &Budget::default()).answer {
            Answer::Fails(example) => Some((setup, example)),
            _ => None,
        })
    else {
        return true;
    };
    // The failure stays unless a robot in it acts on a view that is still open.
    let recorder = ringlight_engine::run::Recorder::replay(&setup, &example.schedule).unwrap();
    let (run, first_open) = (recorder.recording(), text.list().len() - open.len());
    let deciding = (0..=run.len()).rev().flat_map(|time| {
        run.moment(time).robots().iter().filter_map(|robot| robot.decision).collect::<Vec<_>>()
    });
    let Some(view) = deciding.into_iter().find_map(|decision| decision.rule.checked_sub(first_open)) else {
        return false;
    };
    let (mut rest, (guard, _)) = (open.to_vec(), &open[view]);
    rest.remove(view);
    let mut actions = colors.iter().flat_map(|color| [format!("{color}"), format!("{color}, →")]);
    actions.any(|action| {
        some_table_gathers(&format!("{rules}T: {guard} :: {action}\n"), &rest, colors, timing, starts)
    })
}

fn assert_that_a_brute_force_agrees(colors: &[char], timing: Timing) {
    let sets = &["W", "R", "W,R"][..2 * colors.len() - 1];
    let own_nodes = sets
        .iter()
        .flat_map(|set| colors.iter().filter(|color| set.contains(**color)).map(move |color| (set, *color)));
    let views: Vec<_> = own_nodes
        .flat_map(|(own, color)| {
            sets.iter().map(move |next| (format!("∅ [{{{own}}} & [{color}]] {{{next}}}"), color))
        })
        .collect();
    let outcome =
        discover(&question(Class::MOdd, 1, timing, colors.len()), &Budget::default(), &|_| {}).unwrap();
    let starts: Vec<String> =
        ["WWW..".into()].into_iter().chain(outcome.starts.iter().map(ToString::to_string)).collect();
    let heading = format!("colors: {}\n", colors.iter().map(|color| format!("{color} ")).collect::<String>());
    let is_possible = some_table_gathers(&heading, &views, colors, timing, &starts);
    assert_eq!(matches!(outcome.discovery, Discovery::Found(_)), is_possible, "{colors:?} under {timing:?}");
}

#[test]
fn a_brute_force_over_all_tables_agrees() {
    TIMINGS.into_iter().for_each(|timing| assert_that_a_brute_force_agrees(&['W'], timing));
    [Fsync, Ssync].into_iter().for_each(|timing| assert_that_a_brute_force_agrees(&['W', 'R'], timing));
}

#[test]
#[ignore = "it takes minutes"]
fn a_brute_force_finds_no_two_colors_under_async() {
    assert_that_a_brute_force_agrees(&['W', 'R'], Async);
}

#[test]
fn broken_algorithms_are_repaired_and_keep_their_text() {
    let deletions = [(Builtin::OddSpan, Class::MOdd), (Builtin::OddOccupied, Class::OOdd)]
        .into_iter()
        .flat_map(|(builtin, class)| {
            (0..builtin.rules().list().len()).map(move |rule| (builtin.rules().removed(rule).unwrap(), class))
        });
    let files = ["literal-question-mark", "r5-keeps-color"].map(|name| (named_rules(name), Class::MOdd));
    for (broken, class) in deletions.chain(files) {
        let mut question = question(class, 2, Async, broken.colors().len());
        question.from = Some(broken.clone());
        let mended = found(&question);
        let lost =
            broken.text().lines().filter(|line| !mended.text().lines().any(|kept| kept == *line)).count();
        let added = mended.list().len().saturating_sub(broken.list().len());
        assert!(lost <= 3 && added <= 5, "{broken}\n{mended}");
    }
}

#[test]
fn a_repair_leaves_no_dead_rule_and_no_gap_in_its_labels() {
    for (name, timing, colors) in
        [("early-light", Async, 3), ("walk-inward", Ssync, 2), ("blinking", Async, 3)]
    {
        let mut question = question(Class::MOdd, 2, timing, colors);
        question.from = Some(named_rules(name));
        let mended = found(&question);
        assert!(mended.list().len() <= 9, "{mended}");
        for rule in 0..mended.list().len() {
            assert!(
                !is_proved(&mended.removed(rule).unwrap(), question.scope),
                "rule {rule} is spare in\n{mended}"
            );
        }
        let numbers = mended.list().iter().filter_map(|rule| rule.label().strip_prefix("Fix")?.parse().ok());
        assert!(numbers.zip(1..).all(|(number, place): (usize, usize)| number == place), "{mended}");
    }
}

#[test]
fn a_search_at_its_limit_is_undecided_and_offers_what_it_has() {
    let mut budget = Budget::default();
    budget.max_bytes = 4 << 20;
    let question = question(Class::EitherOdd, 2, Async, 3);
    let Discovery::Undecided(Undecided::MemoryLimit, Some(candidate)) =
        discover(&question, &budget, &|_| {}).unwrap().discovery
    else {
        panic!("no candidate")
    };
    assert!(candidate.failure.is_some());
    budget.deadline = Some(Instant::now());
    assert!(matches!(
        discover(&question, &budget, &|_| {}).unwrap().discovery,
        Discovery::Undecided(Undecided::TimeLimit, _)
    ));
}

#[test]
fn a_start_of_a_certificate_may_be_typed_as_any_ring_text() {
    let scope = "phi 1, colors 2, class all, timing async, actors everyone, sight full";
    for start in ["W^11..", "W^{11}..", "W^(11)..", "w ^ 1 1 . ."] {
        let certificate: Certificate =
            format!("ringlight certificate 1\n{scope}\nstart {start}").parse().unwrap();
        assert_eq!(certificate.starts()[0].to_string(), "WWWWWWWWWWW..", "{start}");
    }
}

#[test]
fn the_checker_stops_in_the_middle_of_a_long_loop() {
    let scope = "phi 1, colors 2, class all, timing async, actors everyone, sight full";
    // Only the last step is false, so a checker that is stopped in time never finds that out.
    let text = format!("ringlight certificate 1\n{scope}\ncycle 0W 1W{} | 7", " | 0=W".repeat(100));
    let certificate: checker::Certificate = text.parse().unwrap();
    let asked = std::cell::Cell::new(0);
    let stop_at_the_tenth_time = |_| asked.replace(asked.get() + 1) >= 10;
    assert_eq!(
        checker::Formula::of(&certificate, &stop_at_the_tenth_time).err(),
        Some(checker::Rejection::Stopped)
    );
}

#[test]
fn a_certificate_with_a_false_claim_or_too_few_is_rejected() {
    let text = refuted(&question(Class::MOdd, 1, Async, 2)).to_string();
    let check = |text: &str| text.parse::<Certificate>().unwrap().check(&Budget::default());
    for (claim, reason) in [
        ("start WW..", "not in the class"),
        ("start W.W..", "not in the class"),
        ("stuck 0W 0R", "on one node"),
        ("stuck 0W>R 1W", "mid-cycle"),
        ("split 0W 1W", "see each other"),
        ("mirrored 0W 1W 2W", "not mirrored"),
        ("mirrored 0W 1R", "not mirrored"),
        ("step 0W 1W 2W | 0=W-", "no algorithm"),
        ("step 0W 1W 2W | 1=R", "no algorithm"),
        ("step 0W 1W 2W | 0=R, 2=R", "one robot"),
        ("step 0W 1W 2W | 0", "belongs to a Look"),
        ("step 0W 1W 2W | 3=R", "does not exist"),
        ("cycle 0W 1W 2W | 0=R | 0", "does not come back"),
        ("cycle 0W 1W 2W | 0=R | 0 | 0=W | 0 | 1=W", "not fair"),
        ("cycle 0W 0W | 0=W", "gathered"),
    ] {
        let Err(Flaw::Unjustified { line, reason: given }) = check(&format!("{text}\n# Added\n{claim}"))
        else {
            panic!("{claim} passed")
        };
        assert!(given.contains(reason) && line == text.lines().count() + 3, "{claim}: {given}, line {line}");
    }
    let without =
        |kind: &str| text.lines().filter(|line| !line.starts_with(kind)).collect::<Vec<_>>().join("\n");
    for weakened in [
        without("start"),
        without("step"),
        without("stuck"),
        text.replace("colors 2", "colors 3"),
        text.replace("borders", "everyone"),
    ] {
        assert_eq!(check(&weakened), Err(Flaw::Satisfiable));
    }
}

#[test]
fn a_repair_under_near_sight_keeps_no_guard_that_sees_further() {
    let mut question = question(Class::MOdd, 3, Fsync, 2);
    question.scope.sight = Eyesight::Near;
    question.from = Some("colors: W R\nFar: ∅^φ [W] ∅ ∅ W :: R, →\nIn: ∅^φ [?] ¬(∅^φ) :: →".parse().unwrap());
    let rules = found(&question);
    assert!(rules.list().iter().all(|rule| rule.label() != "Far"), "{rules}");

    question.from = Some(Builtin::OddSpan.rules());
    question.scope.colors = 3;
    assert!(found(&question).list().iter().any(|rule| rule.label() == "R1"));
}

#[test]
fn examining_and_editing_rules_ends_with_the_budget() {
    let text = format!("colors: W R\n{}", "A: * ? [W] * R :: R, ->\n".repeat(1000));
    let rules: ringlight_engine::rules::Rules = text.parse().unwrap();
    let algorithm = ringlight_engine::rules::Algorithm::new(rules.clone(), 2).unwrap();
    let budget = Budget::default();
    budget.progress.cancel();
    assert_eq!(budget.lints(&algorithm), Err(Undecided::Cancelled));
    assert_eq!(Budget::default().lints(&algorithm).unwrap().warnings.len(), 999);

    let mut question = Question::new(Scope::new(2, 2, Class::MOdd).unwrap());
    question.from = Some(rules);
    let outcome = discover(&question, &budget, &|_| {}).unwrap();
    assert!(matches!(outcome.discovery, Discovery::Undecided(Undecided::Cancelled, _)));
}

#[test]
fn an_empty_class_gets_no_candidate() {
    let question = Question::new(Scope::new(1, 2, Class::EvenEven).unwrap());
    let outcome = discover(&question, &Budget::default(), &|_| {}).unwrap();
    assert!(matches!(outcome.discovery, Discovery::Undecided(Undecided::EmptyClass, None)));
}
