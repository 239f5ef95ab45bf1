//! The command `link`.

use engine::limits::LimitError;
use serde_json::json;

use super::inputs::NamedInput;
use super::{Reply, Status, args, provenance, remark};
use crate::fault::Fault;
use crate::files::Kind;
use crate::files::link::{self, Layout, Opening};
use crate::wording::quoted;

pub fn link(args: &args::Link) -> Result<Reply, Fault> {
    let input = args.start.read(&[Kind::Scenario])?;
    let (scenario, setup) = args.start.load_from(input.as_ref().map(NamedInput::source).as_ref())?;
    if let (Some(_), Some(input)) = (&scenario.exercise, &input)
        && !input.source().read()?.has_the_setup_of(&scenario)
    {
        return Err(Fault::new(
            "the options would change the start of an exercise; make a new exercise in the window",
        ));
    }
    if scenario.has_attempt() {
        remark("note: this exercise has a run, and the link shows it to whoever opens it");
    }
    if args.start.ring.is_some() {
        // Standard output has the link alone, and a shell may have changed the ring text.
        remark(&format!("note: the link holds the start {}", quoted(&scenario.ring)));
    }
    let given = input.map(|input| input.opening).unwrap_or_default();
    let at = args.at.unwrap_or(given.at);
    if args.at.is_some() {
        let mut recorder = scenario.recorder(&setup).map_err(Fault::new)?;
        if scenario.current.is_none() {
            recorder.advance(at);
        }
        LimitError::check("--at", at as u128, 0..=recorder.recording().len())?;
    }
    let layout = if args.embed {
        Layout::Embed
    } else if args.present {
        Layout::Present
    } else {
        given.layout
    };
    let link = link::write(args.base.as_deref().unwrap_or_default(), &scenario, Opening { at, layout })?;
    Ok(Reply::new(
        Status::Success,
        vec![link.clone()],
        json!({ "link": link, "provenance": provenance::of_run(&scenario) }),
    ))
}
