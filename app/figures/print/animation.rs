//! A run as a row of pages: the ring, what has just happened, and if asked a view of time with a cursor.

use egui::{Rangef, Rect, pos2};

use super::rings::{Series, place_in_run};
use super::sheet::{CAPTION, Page, Sheet};
use super::{Material, Options, timeline};
use crate::fault::Fault;
use crate::figures::glide::{self, Glide};
use crate::figures::step::step_before;
use crate::figures::time::Scale;
use crate::wording::{abridged, count, results};

/// A longer run is shown at this many moments, evenly spaced.
const MOST_STEPS: usize = 300;
/// In seconds.
const GLIDE_FRAME: f32 = 0.05;
const LONGEST_GLIDE: f32 = 0.3;
const PAUSE: f32 = 2.0;

pub struct Animation<'a> {
    /// What is the same in every frame.
    sheet: Sheet<'a>,
    series: Series,
    captions: Vec<String>,
    ring: Rect,
    cursor: Option<(Scale, Rangef)>,
    seconds_per_step: f32,
}

fn caption(material: &Material, from: usize, to: usize) -> String {
    let recording = &material.recording;
    match to.checked_sub(1).and_then(|last| recording.event(last)) {
        _ if to == recording.len() && recording.outcome().is_some() => results::outcome(recording).heading,
        Some(event) if to == from + 1 => results::event(&event, recording.setup()),
        _ if to > from => format!("{} later", count(to - from, "event")),
        _ => String::new(),
    }
}

impl<'a> Animation<'a> {
    pub fn new(material: &'a Material, options: &'a Options) -> Result<Self, Fault> {
        let mut sheet = Sheet::new(material, options);
        let range = material.times(options)?;
        let by_bookmarks = options.bookmarks && options.events.is_none();
        let (times, captions): (Vec<usize>, Vec<String>) = if by_bookmarks {
            material
                .scenario
                .bookmarks()
                .iter()
                .map(|bookmark| (bookmark.time, bookmark.name.clone()))
                .unzip()
        } else {
            let times = material.steps(range, MOST_STEPS);
            let before = times.first().into_iter().chain(&times);
            before.zip(&times).map(|(&from, &to)| (to, caption(material, from, to))).unzip()
        };
        let mut series = Series::new(&mut sheet, &times)?;
        series.tell_steps(&material.recording);
        let width = sheet.extent.span();
        let ring = sheet.take(if options.unrolled { series.height(width) } else { width * 0.56 });
        sheet.take(CAPTION * 4.2);
        let cursor = options.figure.has_time_axis().then(|| timeline::draw(&mut sheet)).transpose()?;
        let seconds_per_step = if by_bookmarks { 6.0 } else { 1.0 } / options.steps_per_second;
        Ok(Self { sheet, series, captions, ring, cursor, seconds_per_step })
    }

    fn page(&self, index: usize, glides: &[Glide], part: f32) -> Page {
        let mut sheet = self.sheet.clone();
        let time = self.series.stills[index].moment.time();
        self.series.draw(&mut sheet, index, self.ring, glides, part);
        let ((place, color), extent) = (place_in_run(&sheet, time), sheet.extent);
        let top = sheet.paragraph(&place, extent, self.ring.bottom(), CAPTION - 1.0, color);
        // Two lines have room.
        sheet.paragraph(
            &abridged(&self.captions[index], (extent.span() / CAPTION * 3.2) as usize),
            extent,
            top,
            CAPTION,
            sheet.ink.text,
        );
        if let Some((scale, heights)) = self.cursor {
            sheet.drawing.line(
                vec![pos2(scale.position(time), heights.min), pos2(scale.position(time), heights.max)],
                (2.0, sheet.ink.accent),
            );
        }
        sheet.finish()
    }

    /// Says so if the run has more steps than are shown.
    pub fn omission(&self) -> Option<String> {
        let recording = &self.sheet.material.recording;
        let times = Vec::from_iter(self.series.stills.iter().map(|still| still.moment.time()));
        let skips = times.windows(2).any(|pair| step_before(recording, pair[1]) > pair[0]);
        (skips && times.len() == MOST_STEPS).then(|| {
            format!("the animation shows {MOST_STEPS} evenly spaced moments, and skips the steps between them; choose a shorter range of events to see each")
        })
    }

    /// Those of the title and of all captions, which are the ones that a user can have typed.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let title = self.sheet.options.title(&self.sheet.material.scenario);
        title.chars().chain(self.captions.iter().flat_map(|caption| caption.chars()))
    }

    /// Each frame, and the seconds for which it stays.
    pub fn frames(&self) -> impl Iterator<Item = (Page, f32)> {
        let stills = &self.series.stills;
        (0..stills.len()).flat_map(move |index| {
            let (before, after) = (&stills[index.saturating_sub(1)], &stills[index]);
            let glides = glide::between(&before.tokens, &after.tokens);
            let between = if glides.is_empty() {
                0
            } else {
                ((self.seconds_per_step * 0.7).min(LONGEST_GLIDE) / GLIDE_FRAME) as usize
            };
            let pause = if index == 0 {
                PAUSE / 2.0
            } else if index + 1 == stills.len() {
                PAUSE
            } else {
                0.0
            };
            let gliding = (1..=between).map(move |frame| {
                (self.page(index, &glides, frame as f32 / (between + 1) as f32), GLIDE_FRAME)
            });
            gliding.chain(std::iter::once_with(move || {
                (self.page(index, &[], 1.0), self.seconds_per_step - between as f32 * GLIDE_FRAME + pause)
            }))
        })
    }
}
