//! Schedules as text: `0 1 2+ [0 3-] | 1 1` names robots, with `+` or `-` for a picked direction,
//! brackets round the robots of one round, and a bar before a loop. `2x` is a crash, and `2cx` a
//! crash after the Compute of a round.

use std::fmt::Write;

use engine::TextError;
use engine::limits::{self, LimitError};
use engine::model::Direction;
use engine::run::{Choice, Crash, Schedule};

const LINE_LENGTH: usize = 90;
const CRASHES: [(Crash, &str); 2] = [(Crash::AtOnce, "x"), (Crash::BeforeMove, "cx")];

pub fn write(schedule: &Schedule) -> String {
    let mut text = String::new();
    let mut line_start = 0;
    for (index, step) in schedule.steps().enumerate() {
        if text.len() - line_start > LINE_LENGTH {
            text.push('\n');
            line_start = text.len();
        } else if index > 0 {
            text.push(' ');
        }
        if schedule.loop_start() == Some(index) {
            text += "| ";
        }
        let (open, close) = if step.len() > 1 { ("[", "]") } else { ("", "") };
        for (place, choice) in step.iter().enumerate() {
            let sign =
                choice.direction().map_or("", |way| if way == Direction::Clockwise { "+" } else { "-" });
            let crash =
                CRASHES.iter().find(|crash| Some(crash.0) == choice.crash()).map_or("", |crash| crash.1);
            let _ = write!(text, "{}{}{sign}{crash}", if place == 0 { open } else { " " }, choice.robot());
        }
        text += close;
    }
    text
}

pub fn read(text: &str) -> Result<Schedule, TextError> {
    let bytes = text.as_bytes();
    let choices = (0..bytes.len())
        .filter(|&at| bytes[at].is_ascii_digit() && !bytes.get(at + 1).is_some_and(u8::is_ascii_digit));
    LimitError::check("events", choices.count() as u128, 0..=limits::EVENTS)
        .map_err(|limit| TextError::new(text, 0..0, limit))?;

    let mut schedule = Schedule::default();
    let mut round = None::<Vec<Choice>>;
    let mut at = 0;
    while let Some(next) = text[at..].chars().next() {
        let start = at;
        at += next.len_utf8();
        match (next, &mut round) {
            ('0'..='9', _) => {
                at += bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                let robot = text[start..at].parse().unwrap_or(usize::MAX);
                let direction = match bytes.get(at) {
                    Some(b'+') => Some(Direction::Clockwise),
                    Some(b'-') => Some(Direction::Counterclockwise),
                    _ => None,
                };
                at += direction.iter().count();
                let crash = CRASHES.iter().find(|crash| {
                    text.get(at..at + crash.1.len()).is_some_and(|word| word.eq_ignore_ascii_case(crash.1))
                });
                at += crash.map_or(0, |crash| crash.1.len());
                let choice = Choice::new(robot, direction).crashing(crash.map(|crash| crash.0));
                match &mut round {
                    Some(round) => round.push(choice),
                    None => schedule.push([choice]),
                }
            }
            ('[', None) => round = Some(Vec::new()),
            (']', Some(_)) => schedule.push(round.take().into_iter().flatten()),
            ('|', None) if schedule.loop_start().is_none() => schedule.start_loop(),
            _ if next == ',' || next.is_whitespace() => {}
            _ => {
                let message =
                    format!("expected a robot's number in the schedule, found `{}`", next.escape_debug());
                return Err(TextError::new(text, start..at, message));
            }
        }
    }
    match round {
        Some(_) => Err(TextError::new(text, at..at, "the schedule lacks a closing `]`")),
        None => Ok(schedule),
    }
}
