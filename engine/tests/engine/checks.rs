use ringlight_engine::checks::{Checks, Stretch};
use ringlight_engine::model::Model;

use crate::support::rows;

fn checks(ring: &str, phi: usize) -> Checks {
    Checks::in_model(&ring.parse().unwrap(), phi, Model::default())
}

#[test]
fn every_case_has_its_quantities_and_verdict() {
    for [ring, phi, expected @ ..] in rows::<8>(include_str!("cases/checks.tsv")) {
        let checks = checks(ring, phi.parse().unwrap());
        let m = checks.m().map_or("-".into(), |m| m.to_string());
        let found = format!(
            "{} {m} {} {} {} {}",
            checks.n,
            checks.o,
            checks.h_max,
            checks.groups.len(),
            checks.verdict().name()
        );
        assert_eq!(found, expected.join(" "), "{ring} at φ = {phi}");
    }
}

#[test]
fn evidence_names_the_span_the_axis_the_rotation_and_the_groups() {
    let crossing = checks("W.W...WW", 2);
    assert_eq!(crossing.span, Some(Stretch { first: 6, len: 5 }));
    assert_eq!((crossing.h_init, crossing.white_inner_nodes), (Some(2), 2));
    assert_eq!(checks("WW..", 1).symmetry.edge_axis().unwrap().crossings(), [0.5, 2.5]);
    assert_eq!(checks("WWW..", 1).symmetry.axis.unwrap().crossings(), [1.0, 3.5]);
    assert_eq!(checks("WR.WR.WR.", 2).symmetry.period, Some(3));
    assert_eq!(checks("WW..W...", 1).groups, [Stretch { first: 4, len: 1 }, Stretch { first: 0, len: 2 }]);
}
