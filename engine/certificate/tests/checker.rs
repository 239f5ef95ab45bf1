//! The checker alone, on certificates that are small enough to follow by hand.

use ringlight_certificate::{Certificate, Formula, Rejection};

/// With one color under SSYNC, the borders of three robots in a row must move. If only one does, the rest are mirror
/// images.
const THREE_IN_A_ROW: &str = "ringlight certificate 1
phi 1, colors 1, class m-odd, timing ssync, actors borders, sight full
start WWW..
stuck 0W 1W 2W
step 0W 1W 2W | 0=W+
mirrored 1W 1W 2W
";

fn check(text: &str) -> Result<(), Rejection> {
    let certificate: Certificate = text.parse().unwrap();
    Formula::of(&certificate, &|_| false)?.refute(&|_| false)
}

#[test]
fn a_sound_certificate_is_accepted_and_written_as_it_was_read() {
    assert_eq!(check(THREE_IN_A_ROW), Ok(()));
    assert_eq!(THREE_IN_A_ROW.parse::<Certificate>().unwrap().to_string(), THREE_IN_A_ROW);
}

#[test]
fn without_any_one_of_its_claims_it_proves_nothing() {
    for claim in THREE_IN_A_ROW.lines().skip(2) {
        assert_eq!(check(&THREE_IN_A_ROW.replace(claim, "")), Err(Rejection::Satisfiable), "{claim}");
    }
}

#[test]
fn a_false_claim_is_rejected_with_its_line() {
    for (true_part, false_part, line, reason) in [
        ("start WWW..", "start WW..", 3, "the start is not in the class"),
        ("stuck 0W 1W 2W", "stuck 0W 0W", 4, "the robots are on one node"),
        ("timing ssync", "timing fsync", 5, "under FSYNC a round has every robot"),
        ("0=W+", "0=W-", 5, "no algorithm of the scope decides so"),
        ("0=W+", "1=W+", 5, "no algorithm of the scope decides so"),
        ("0=W+", "7=W+", 5, "a robot is named twice, or does not exist"),
        (
            "mirrored 1W 1W 2W",
            "mirrored 0W 1W 2W",
            6,
            "the robots are not mirrored about an edge, or can leave the mirror",
        ),
    ] {
        let rejection = Rejection::Unjustified { line, reason };
        assert_eq!(check(&THREE_IN_A_ROW.replace(true_part, false_part)), Err(rejection), "{false_part}");
    }
}

#[test]
fn its_claims_prove_nothing_about_more_colors() {
    assert_eq!(check(&THREE_IN_A_ROW.replace("colors 1", "colors 2")), Err(Rejection::Satisfiable));
}

#[test]
fn a_check_that_is_stopped_says_so() {
    let certificate: Certificate = THREE_IN_A_ROW.parse().unwrap();
    assert_eq!(Formula::of(&certificate, &|_| true).err(), Some(Rejection::Stopped));
}
