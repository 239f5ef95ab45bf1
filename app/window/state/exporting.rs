//! Sets the export dialog to what is on show.

use std::ops::Range;

use super::{FileCommand, Middle, Permission, SideTab, State, Switch};
use crate::costs;
use crate::figures::{Figure, Format};

/// What the window showed when the dialog was opened. Only what has changed since overrides the user's settings.
#[derive(Clone, PartialEq)]
pub struct Screen {
    document_number: u64,
    run: Option<u64>,
    time: usize,
    looped: Option<Range<usize>>,
    middle: Middle,
    side_tab: SideTab,
    is_unrolled: bool,
    has_numbers: bool,
}

impl State {
    /// A figure that shows more than one run gives the verdict away.
    pub fn may_export(&self, figure: Figure) -> bool {
        if figure == Figure::Costs && !costs::has_costs(self.scenario().goal) {
            return false;
        }
        self.may(Permission::SeeVerdict) || figure.is_of_a_run() || figure == Figure::Rules
    }

    pub(super) fn open_export(&mut self) {
        let now = Screen {
            document_number: self.document_number,
            run: self.playback.session.run.latest().map(|run| run.id),
            time: self.time(),
            looped: self.playback.playhead.looped.clone(),
            middle: self.view.middle,
            side_tab: self.view.side_tab,
            is_unrolled: self.view.is_on(Switch::Unrolled),
            has_numbers: self.view.is_on(Switch::RobotNumbers),
        };
        let last = self
            .last_exported
            .replace(now.clone())
            .filter(|last| last.document_number == now.document_number);
        let last = last.as_ref();
        let mut export = self.filing.export.clone();
        let options = &mut export.options;
        if last.is_none() {
            options.title = None;
        }
        if last.is_none_or(|last| (last.run, last.time) != (now.run, now.time)) {
            options.at = now.time;
        }
        if last.is_none_or(|last| (last.run, &last.looped) != (now.run, &now.looped)) {
            options.events = now.looped;
        }
        if last.is_none_or(|last| (last.is_unrolled, last.has_numbers) != (now.is_unrolled, now.has_numbers))
        {
            options.unrolled = now.is_unrolled;
            options.numbers = now.has_numbers;
        }
        if last.is_none_or(|last| (last.middle, last.side_tab) != (now.middle, now.side_tab)) {
            options.figure = match (now.middle, now.side_tab) {
                (Middle::Diagram, _) if options.figure.is_diagram() => options.figure,
                (Middle::Diagram, _) => Figure::Diagram,
                (Middle::Editor, _) => Figure::Rules,
                (_, SideTab::AllStarts) => Figure::Map,
                _ if options.figure.is_of_a_run() => options.figure,
                _ => Figure::Ring,
            };
        }
        if now.side_tab == SideTab::Costs && self.view.is_on(Switch::CostsOfAllStarts) {
            options.figure = Figure::Costs;
            options.cost = self.view.cost();
            options.against = self.view.cost_axis;
        }
        options.bookmarks &= !self.scenario().bookmarks().is_empty();
        if !self.may_export(options.figure) {
            options.figure = Figure::Ring;
        }
        if !export.format.suits(export.options.figure) {
            export.format = Format::Pdf;
        }
        self.execute(FileCommand::Preview(export).into());
    }
}
