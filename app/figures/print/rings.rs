//! The ring at one moment, and strips of such moments.

use std::ops::Range;

use egui::{Color32, Pos2, Rangef, Rect, Vec2, vec2};
use engine::checks::{Checks, Stretch};
use engine::limits::LimitError;
use engine::model::Goal;
use engine::run::{Moment, Recording};

use super::sheet::{CAPTION, LEGIBLE, Mark, Page, Sheet, UNITS_PER_CENTIMETER};
use super::{Material, Options, panel_label};
use crate::fault::Fault;
use crate::figures::drawing::Drawing;
use crate::figures::glide::{self, Glide};
use crate::figures::marks::{self, Likeness};
use crate::figures::ring;
use crate::figures::ring_layout::{Distance, RingLayout};
use crate::figures::robot::{DETAILED, Looks, Stage};
use crate::figures::step::{Step, step_before};
use crate::figures::token::{Token, Tokens};
use crate::figures::{caption, time, visits};
use crate::wording::goal::Reveal;
use crate::wording::number;

const MOST_COLUMNS: usize = 4;
const SMALLEST_FRAME: f32 = 100.0;
/// What LaTeX's `article` leaves to a figure with a short caption, less the legend.
const LONGEST_PAGE: f32 = 17.0 * UNITS_PER_CENTIMETER;

/// What a page leaves to a strip, and the height of each caption.
#[derive(Clone, Copy)]
struct Room {
    size: Vec2,
    caption: f32,
}
/// The moments of one figure have at most this many robots and nodes in all.
const EFFORT: usize = 20_000_000;

/// One moment, ready to draw.
pub struct Still {
    pub moment: Moment,
    pub tokens: Tokens,
    checks: Checks,
    /// What led to it, where that is told.
    step: Option<Step>,
    /// The symmetry that is drawn on it.
    likeness: Option<Likeness>,
}

impl Still {
    fn at(sheet: &Sheet, start: &Checks, time: usize) -> Self {
        let material = sheet.material;
        let moment = material.recording.moment(time);
        let setup = material.recording.setup();
        let checks = Checks::in_model(&moment.ring(), setup.algorithm().phi(), setup.model());
        let likeness = marks::fatal_symmetry(material.scenario.active_scheduler(), start, &checks)
            .filter(|_| sheet.options.symmetry);
        Self { tokens: Tokens::of_moment(&moment, None), moment, checks, step: None, likeness }
    }
}

/// The levels that the tallest tower takes. In a row, that includes the tag on top of it.
fn tallest(stills: &[Still], options: &Options) -> f32 {
    let has_tag = |token: &Token| options.unrolled && (token.count > 1 || options.numbers);
    let tokens = stills.iter().flat_map(|still| still.tokens.iter());
    tokens.map(|token| token.level as f32 + if has_tag(token) { 1.6 } else { 1.0 }).fold(1.0, f32::max)
}

/// Moments that are drawn at one size.
pub struct Series {
    pub stills: Vec<Still>,
    start: Checks,
    stack: f32,
    /// The nodes on show, if the ring is unrolled.
    row: Option<Stretch>,
}

impl Series {
    /// Puts the marks that the robots have at these `times` in the legend.
    pub fn new(sheet: &mut Sheet, times: &[usize]) -> Result<Self, Fault> {
        let start = sheet.material.scenario.checks();
        LimitError::check(
            "moments in a figure of so large a ring",
            times.len() as u128,
            0..=EFFORT / (start.n + start.robots),
        )?;
        let stills: Vec<Still> = times.iter().map(|&time| Still::at(sheet, &start, time)).collect();
        let tokens = || stills.iter().flat_map(|still| still.tokens.iter());
        let find = |wanted: fn(&Looks) -> bool| tokens().map(|token| token.looks).find(wanted);
        let plain = |looks| Looks { outdated: false, can_act: false, ..looks };
        for (looks, meaning) in [
            (
                find(|looks| looks.can_act).map(|looks| Looks { can_act: true, ..Looks::idle(looks.color) }),
                "can act",
            ),
            (find(|looks| matches!(looks.stage, Stage::Looked(_))).map(plain), "has looked, and decided"),
            (find(|looks| looks.stage == Stage::AboutToMove).map(plain), "is about to move"),
            (
                find(|looks| looks.outdated).map(|looks| Looks { can_act: false, ..looks }),
                "has an outdated view",
            ),
            (find(|looks| looks.stage == Stage::Crashed), "has crashed"),
        ] {
            let facing = |looks: Looks| Looks {
                heading: looks.heading.map(|_| engine::model::Direction::Clockwise),
                ..looks
            };
            looks.into_iter().for_each(|looks| sheet.explain(Mark::Robot(facing(looks)), meaning));
        }
        for likeness in stills.iter().filter_map(|still| still.likeness) {
            sheet.explain(Mark::Line(marks::twin_color(sheet.ink)), "joins twins");
            match likeness {
                Likeness::Mirrored(_) => sheet.explain(Mark::Dashes(sheet.ink.warning), "mirror axis"),
                Likeness::Turned(_) => {
                    sheet.explain(Mark::Line(sheet.ink.warning), "a turn that changes nothing")
                }
            }
        }
        match start.model.goal {
            Goal::Explore => sheet.explain(Mark::Patch(sheet.ink.good), "visited"),
            Goal::Patrol => sheet.explain(Mark::Patch(sheet.ink.good), "visited so many events ago"),
            _ if start.span.is_some_and(|span| span.len > 1) => {
                sheet.explain(Mark::Line(sheet.ink.accent), "span")
            }
            _ => {}
        }
        let stack = tallest(&stills, sheet.options);
        let rows = stills.iter().map(|still| ring::row(&start, &still.tokens));
        let row = if sheet.options.unrolled { rows.max_by_key(|row| row.len) } else { None };
        Ok(Self { stills, start, stack, row })
    }

    /// Marks who has acted, at each moment that comes one step after the one before.
    pub fn tell_steps(&mut self, recording: &Recording) {
        for index in 1..self.stills.len() {
            let time = self.stills[index].moment.time();
            if step_before(recording, time) == self.stills[index - 1].moment.time() {
                let still = &mut self.stills[index];
                still.step = Step::before(recording, time);
                still.tokens =
                    Tokens::of_moment(&still.moment, still.step.as_ref().map(|step| step.last().robot));
            }
        }
    }

    /// The height that a frame of this `width` needs.
    pub fn height(&self, width: f32) -> f32 {
        let Some(row) = self.row else { return width };
        let layout = RingLayout::unrolled(
            Rect::from_min_size(Pos2::ZERO, vec2(width, 400.0)),
            self.start.n,
            self.stack,
            row,
            Distance::Near,
        );
        let radius = if layout.robot_radius < DETAILED { 20.0 } else { layout.robot_radius };
        radius * (2.4 * self.stack + 1.0) + 32.0
    }

    /// The top of a frame of this `width` that the moments at `indices` leave empty.
    fn headroom(&self, width: f32, indices: Range<usize>, options: &Options) -> f32 {
        let layout = self.layout(Rect::from_min_size(Pos2::ZERO, vec2(width, self.height(width))));
        let has_arches = self.stills[indices.clone()].iter().any(|still| still.likeness.is_some());
        let unused = self.stack - tallest(&self.stills[indices], options);
        if self.row.is_some() && !has_arches { -layout.stacked(unused) } else { 0.0 }
    }

    fn layout(&self, frame: Rect) -> RingLayout {
        match self.row {
            Some(row) => RingLayout::unrolled(frame, self.start.n, self.stack, row, Distance::Near),
            None => RingLayout::fit(frame.shrink(2.0), self.start.n, self.stack, Distance::Near),
        }
    }

    fn robot_radius(&self, frame: Vec2) -> f32 {
        self.layout(Rect::from_min_size(Pos2::ZERO, frame)).robot_radius
    }

    /// The height that each frame may have if the strip is to fit in `room`.
    fn height_within(&self, room: Room, columns: usize) -> f32 {
        room.size.y / self.stills.len().div_ceil(columns) as f32 - room.caption
    }

    /// The most columns in which robots are large enough for all their letters. A strip that would then be longer
    /// than the `room` gets more, for as long as robots keep their letters.
    fn columns(&self, room: Room) -> usize {
        let frame =
            |columns: usize| vec2(room.size.x / columns as f32, self.height(room.size.x / columns as f32));
        let radius = |columns: usize| self.robot_radius(frame(columns));
        let is_too_long = |columns: usize| frame(columns).y > self.height_within(room, columns);
        let is_fine = |&columns: &usize| {
            radius(columns) >= LEGIBLE
                || (radius(columns) >= DETAILED && is_too_long(columns - 1))
                || (columns == 2 && self.row.is_none() && radius(1) < DETAILED)
        };
        (2..=MOST_COLUMNS.min(self.stills.len())).rfind(is_fine).unwrap_or(1)
    }

    /// Round rings shrink to fit the `room`, if robots then keep their letters.
    fn frame(&self, room: Room, columns: usize) -> Vec2 {
        let width = room.size.x / columns as f32;
        let shrunk = vec2(width, self.height_within(room, columns).min(width));
        let may_shrink =
            self.row.is_none() && shrunk.y >= SMALLEST_FRAME && self.robot_radius(shrunk) >= DETAILED;
        if may_shrink { shrunk } else { vec2(width, self.height(width)) }
    }

    /// The moment at `index`, where the `glides` have had `part` of their time.
    pub fn draw(&self, sheet: &mut Sheet, index: usize, frame: Rect, glides: &[Glide], part: f32) {
        let (Still { moment, tokens, checks, step, likeness }, layout) =
            (&self.stills[index], &self.layout(frame));
        let drawing = &mut sheet.drawing;
        let ink = sheet.ink;
        let material = sheet.material;
        if let Some(likeness) = likeness {
            likeness.draw(drawing, ink, layout, tokens);
        }
        if let Some(step) = step {
            step.draw_ranges(drawing, ink, layout, part);
        }
        // A printed figure hides no verdict.
        visits::draw(drawing, ink, layout, &material.recording, moment, Reveal::WholeRun);
        let mut close_ups = Drawing { legible: drawing.legible, ..Drawing::default() };
        let mut close_up_points = ring::draw_close_ups(&mut close_ups, ink, layout, tokens, checks.span);
        ring::draw_track(drawing, ink, layout);
        ring::draw_node_numbers(drawing, ink, layout);
        if checks.model.goal == Goal::Gather && step.is_none() {
            marks::draw_brackets(drawing, ink, layout, checks);
            if layout.row.is_some() || !(sheet.options.symmetry && marks::is_doomed_by_symmetry(&self.start))
            {
                let mut robots: Vec<Pos2> = tokens.iter().map(|token| token.center(layout)).collect();
                robots.append(&mut close_up_points);
                caption::draw(drawing, ink, layout, &robots, marks::span_line(ink, checks).as_slice());
            }
        }
        if let Some(step) = step {
            step.draw_behind_robots(drawing, ink, layout, tokens, part);
            step.draw_glows(drawing, ink, layout, tokens, part);
        }
        let resting = glide::resting(tokens, glides);
        let visible: Vec<&Token> =
            ring::visible_tokens(layout, &resting).filter(|token| token.count > 0).collect();
        if step.is_none() {
            for token in &visible {
                token.looks.draw_halo(drawing, ink, token.center(layout), layout.robot_radius);
            }
        }
        for token in visible {
            token.draw(drawing, ink, layout, token.node as f64, token.level as f32);
            if sheet.options.numbers && !step.as_ref().is_some_and(|step| step.is_by(token.robot)) {
                token.draw_number(drawing, ink, layout);
            }
        }
        drawing.shapes.append(&mut close_ups.shapes);
        glides.iter().for_each(|glide| glide.draw(drawing, ink, layout, tokens, part));
        if let Some(step) = step {
            step.draw_over_robots(drawing, ink, layout, tokens, part);
        }
    }
}

/// Which event a moment follows, and whether it lies on the loop that the run ends in.
pub fn place_in_run(sheet: &Sheet, time: usize) -> (String, Color32) {
    let recording = &sheet.material.recording;
    let when = format!("event {}", number(time));
    let mark = match time::endless(recording) {
        Some(looped) if time == looped.start => "↻ the loop begins".into(),
        Some(looped) if time == looped.end => format!("↻ as at event {}", number(looped.start)),
        Some(looped) if time > looped.start => "↻ in the loop".into(),
        _ => return (when, sheet.ink.weak),
    };
    (format!("{when} · {mark}"), time::loop_color(sheet.ink, recording))
}

pub fn single(sheet: &mut Sheet) -> Result<(), Fault> {
    let at = sheet.options.at;
    let width = sheet.extent.span();
    LimitError::check("--at, in events of this run", at as u128, 0..=sheet.material.recording.len())?;
    let series = Series::new(sheet, &[at])?;
    // A row has its span's length under it.
    let frame =
        sheet.take(if sheet.options.unrolled { series.height(width) + 50.0 } else { width.min(700.0) * 0.8 });
    series.draw(sheet, 0, frame, &[], 1.0);
    let (place, color) = place_in_run(sheet, at);
    if at > 0 || color != sheet.ink.weak {
        sheet.bottom = sheet.paragraph(&place, sheet.extent, sheet.bottom, CAPTION, color);
    }
    Ok(())
}

/// Round rings that would not fit a page are unrolled, unless the user has chosen the columns.
pub fn strip(material: &Material, options: &Options) -> Result<Page, Fault> {
    let page_of = |options: &Options| {
        let mut sheet = Sheet::new(material, options);
        draw_strip(&mut sheet)?;
        let fits = sheet.bottom <= LONGEST_PAGE;
        if !fits {
            sheet.advice =
                Some("that may not fit a page, so show fewer moments, or unroll them in more columns".into());
        }
        Ok::<_, Fault>((sheet.finish(), fits))
    };
    let (page, fits) = page_of(options)?;
    if fits || options.unrolled || options.columns.is_some() {
        return Ok(page);
    }
    let (unrolled, _) = page_of(&Options { unrolled: true, ..options.clone() })?;
    Ok(if unrolled.size.y < page.size.y { unrolled } else { page })
}

fn draw_strip(sheet: &mut Sheet) -> Result<(), Fault> {
    let material = sheet.material;
    let options = sheet.options;
    let (times, names): (Vec<usize>, Vec<&str>) = match material.scenario.bookmarks() {
        bookmarks if options.events.is_some() || bookmarks.is_empty() => material
            .steps(material.times(options)?, options.moments)
            .into_iter()
            .map(|time| (time, ""))
            .unzip(),
        bookmarks => bookmarks.iter().map(|bookmark| (bookmark.time, &*bookmark.name)).unzip(),
    };
    let series = Series::new(sheet, &times)?;
    let caption = if names.iter().all(|name| name.is_empty()) { 21.0 } else { 42.0 };
    let room = Room { size: vec2(sheet.extent.span(), sheet.room_left()), caption };
    let columns = options.columns.unwrap_or_else(|| series.columns(room));
    let Vec2 { x: width, y: height } = series.frame(room, columns);
    for first in (0..times.len()).step_by(columns) {
        let indices = first..times.len().min(first + columns);
        let headroom = series.headroom(width, indices.clone(), options);
        let mut row = sheet.take(height - headroom);
        row.min.y -= headroom;
        for index in indices {
            let left = row.left() + width * (index - first) as f32;
            let extent = Rangef::new(left, left + width);
            let label = panel_label(index);
            series.draw(sheet, index, Rect::from_x_y_ranges(extent, row.y_range()), &[], 1.0);
            let ((mut place, color), name) = (
                place_in_run(sheet, times[index]),
                names[index].strip_prefix(&label).unwrap_or(names[index]).trim(),
            );
            let mut bottom = row.bottom();
            if name.is_empty() {
                place = format!("{label} {place}");
            } else {
                bottom = sheet.paragraph(
                    &format!("{label} {name}"),
                    extent.shrink(5.0),
                    bottom,
                    CAPTION,
                    sheet.ink.text,
                );
            }
            sheet.bottom = sheet
                .bottom
                .max(sheet.paragraph(&place, extent.shrink(5.0), bottom, CAPTION - 1.0, color) + 8.0);
        }
    }
    Ok(())
}
