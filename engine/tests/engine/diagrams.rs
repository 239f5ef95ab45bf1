use ringlight_engine::diagram::{Detail, Diagram, Fate};
use ringlight_engine::model::Timing;
use ringlight_engine::rules::{Algorithm, Builtin};
use ringlight_engine::run::{Recorder, Scheduler};
use ringlight_engine::verify::{Answer, Budget, verify_onward};

use crate::support::{describe, random, random_setup, setup};

/// Each arrow as its two ends and its rules.
fn arrows(diagram: &Diagram, algorithm: &Algorithm) -> Vec<String> {
    let text = |index: usize| {
        let groups = diagram.configurations()[index].groups.iter();
        groups.map(|group| format!("{}{}", group.color, group.node)).collect::<String>()
    };
    let label = |&rule: &usize| algorithm.rules().list()[rule].label();
    let labels = |rules: &[usize]| rules.iter().map(label).collect::<Vec<_>>().join(",");
    diagram
        .arrows()
        .iter()
        .map(|arrow| format!("{} {} {}", text(arrow.from), labels(&arrow.rules), text(arrow.to)))
        .collect()
}

#[test]
fn mirror_images_are_one_configuration_and_arrows_carry_their_rules() {
    let setup = setup("odd-span", 1, Timing::Ssync, "WW...");
    let diagram = Diagram::of_start(&setup, Detail::Colors, &Budget::default());
    assert_eq!(arrows(&diagram, setup.algorithm())[..2], ["W0W1 R1 W0R1", "W0W1 R1 R0R1"]);
    assert_eq!(diagram.configurations()[2].fate, Fate::Stuck);
}

#[test]
fn a_diagram_agrees_with_the_verifier_and_with_runs() {
    let (mut random, mut failures) = (random(20), 0);
    for seed in 0..300 {
        let (setup, detail) =
            (random_setup(&mut random), [Detail::Colors, Detail::Heights, Detail::Phases][seed % 3]);
        let diagram = Diagram::of_start(&setup, detail, &Budget::default());
        let run = Recorder::new(&setup).scheduled_by(Scheduler::Stale, 1).limited_to(30).finish();
        let fails =
            diagram.configurations().iter().any(|place| matches!(place.fate, Fate::Stuck | Fate::Looping));
        assert_eq!(
            fails,
            verify_onward(&run, 0, &Budget::default()) != Answer::Gathers,
            "{}",
            describe(&setup)
        );
        failures += usize::from(fails);

        let places =
            (0..=run.len()).map(|time| diagram.locate(&run.moment(run.step_boundary(time))).unwrap());
        for pair in places.collect::<Vec<_>>().windows(2).filter(|pair| pair[0] != pair[1]) {
            let is_it = |arrow: &&ringlight_engine::diagram::Arrow| [arrow.from, arrow.to] == pair;
            assert!(!diagram.arrows().iter().find(is_it).unwrap().rules.is_empty(), "{}", describe(&setup));
        }
        let last = diagram.configurations().len() - 1;
        let there = Recorder::replay(&setup, &diagram.schedule_to(last).unwrap()).unwrap();
        assert_eq!(diagram.locate(&there.recording().moment(usize::MAX)), Some(last));

        let time = run.step_boundary(run.len() / 2);
        match verify_onward(&run, time, &Budget::default()) {
            Answer::Fails(example) => {
                let failing = Recorder::replay(&setup, &example.schedule).unwrap();
                assert!(fails && failing.recording().events(0..time).eq(run.events(0..time)));
            }
            other => assert_eq!(other, Answer::Gathers, "{}", describe(&setup)),
        }
    }
    assert!((50..280).contains(&failures), "{failures}");
}

#[test]
fn a_border_of_algorithm_1_changes_color_and_takes_in_the_next_node() {
    let algorithm = Algorithm::new(Builtin::OddSpan.rules(), 1).unwrap();
    let diagram = Diagram::of_border(&algorithm, Detail::Colors, &Budget::default());
    let arrows = arrows(&diagram, &algorithm);
    for arrow in ["R0W1 R2b B0W1", "B0W1 R2b W0B0", "W0B0W1 R4b B0W1", "R0W1 R3b W0R0"] {
        assert!(arrows.iter().any(|found| found == arrow), "{arrow} in {arrows:#?}");
    }
    assert!(
        diagram.limit().is_none() && diagram.configurations().iter().all(|place| place.fate != Fate::Stuck)
    );
}
