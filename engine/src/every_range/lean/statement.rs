//! Writes the statement: the model, and then the rules and the class.

use crate::classes::Class;
use crate::every_range::guard::{Pattern, SymbolicRule};
use crate::every_range::near_sighted::SymbolicRules;
use crate::model::{Color, Direction, Light, Motion};
use crate::rules::Builtin;

pub(crate) const MODEL: &str = include_str!("../../../lean/Model.lean");
const RULES: &str = include_str!("../../../lean/Rules.lean");
const GATHERS: &str = include_str!("../../../lean/Statement.lean");

pub(super) fn statement(rules: &SymbolicRules, class: Class) -> String {
    format!(
        "{MODEL}\n{}\n{GATHERS}\n/-- The class. The theorem `gathers`, which ends the file, is `Gathers rules inClass`. -/
def inClass : Nat → Nat → Bool := {}\n",
        rules_statement(rules, "rules"),
        class_text(class)
    )
}

/// What rules mean, and then Algorithm 1 as a list called `algorithm1`.
pub(crate) fn algorithm_1_statement() -> String {
    let rules = SymbolicRules::of(&Builtin::OddSpan.rules()).expect("Algorithm 1 is written for every φ");
    rules_statement(&rules, "algorithm1")
}

fn rules_statement(rules: &SymbolicRules, name: &str) -> String {
    let colors = rules.written.colors();
    let mut text = format!("{RULES}\n");
    for (light, color) in colors.iter().enumerate() {
        text += &format!("abbrev Color.{color} : Color := {light}\n");
    }
    text += &format!("\ndef {name} : List Rule := [\n");
    for (index, rule) in rules.list.iter().enumerate() {
        let written = rules.written.value(index).map(|value| value.to_string()).unwrap_or_default();
        // Nothing in a label may end the comment.
        text += &format!("  -- {}\n", written.replace(char::is_control, " "));
        text += &format!("  {},\n", rule_text(rule, colors));
    }
    text + "]\n"
}

fn class_text(class: Class) -> &'static str {
    match class {
        Class::MOdd => "fun M _O => M % 2 = 1",
        Class::OOdd => "fun _M O => O % 2 = 1",
        Class::MEvenOOdd => "fun M O => M % 2 = 0 ∧ O % 2 = 1",
        Class::EvenEven => "fun M O => M % 2 = 0 ∧ O % 2 = 0",
        Class::EitherOdd => "fun M O => M % 2 = 1 ∨ O % 2 = 1",
        Class::All => "fun _M _O => true",
    }
}

fn rule_text(rule: &SymbolicRule, colors: &[Color]) -> String {
    let [left, here, right] = [&rule.left, &rule.here, &rule.right].map(|part| pattern_text(part, colors));
    let color = rule.light.map_or("none".into(), |light| format!("some .{}", colors[usize::from(light)]));
    let motion = match rule.motion {
        Motion::Stay => "stay",
        Motion::Toward(Direction::Clockwise) => "right",
        Motion::Toward(Direction::Counterclockwise) => "left",
        Motion::Either => "either",
    };
    let range = rule.range.map_or("none".into(), |phi| format!("some {phi}"));
    format!("⟨{left}, {here}, {right}, {color}, .{motion}, {range}⟩")
}

fn pattern_text(pattern: &Pattern, colors: &[Color]) -> String {
    let color = |light: Light| format!(".{}", colors[usize::from(light)]);
    let argument = |pattern: &Pattern| {
        let text = pattern_text(pattern, colors);
        if text.contains(' ') { format!("({text})") } else { text }
    };
    match pattern {
        Pattern::Any => ".any".into(),
        Pattern::Occupied => ".occupied".into(),
        Pattern::Has(light) => format!(".has {}", color(*light)),
        Pattern::Only(0) => ".empty".into(),
        Pattern::Only(lights) => {
            let shown = (0..colors.len() as Light).filter(|light| lights >> light & 1 == 1);
            format!(".only [{}]", shown.map(color).collect::<Vec<_>>().join(", "))
        }
        Pattern::OwnColor(light) => format!(".self {}", color(*light)),
        Pattern::Not(p) => format!(".not {}", argument(p)),
        Pattern::And(p, q) => format!(".and {} {}", argument(p), argument(q)),
        Pattern::Or(p, q) => format!(".or {} {}", argument(p), argument(q)),
        Pattern::Sequence(p, q) => format!(".seq {} {}", argument(p), argument(q)),
        Pattern::Phi(p) => format!(".phi {}", argument(p)),
        Pattern::PhiMinusOne(p) => format!(".phiMinusOne {}", argument(p)),
    }
}
