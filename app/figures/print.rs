//! Lays figures out on a page, as papers print them.

use egui::{Align, Rect, Vec2, pos2, vec2};
use engine::checks::Checks;
use engine::run::Recording;

use super::drawing::{Drawing, Page};
use super::ink::LIGHT;
use super::ring::{self, Token};
use super::ring_layout::RingLayout;
use super::robot::{Looks, Stage};
use super::{Figure, space_time, visits};
use crate::fault::Fault;
use crate::scenario::Scenario;

const TITLE_SIZE: f32 = 16.0;
const CAPTION_SIZE: f32 = 13.0;
const PANEL: f32 = 250.0;
const PANELS_IN_A_ROW: usize = 4;

pub fn page(figure: Figure, scenario: &Scenario, recording: &Recording, time: usize) -> Result<Page, Fault> {
    let (bookmarks, mut drawing) = (scenario.bookmarks(), Drawing::default());
    let width = match figure {
        Figure::Strip => PANEL * bookmarks.len().min(PANELS_IN_A_ROW) as f32,
        _ => 440.0,
    };
    let top = paragraph(
        &mut drawing,
        &scenario.title,
        Rect::from_min_size(pos2(0.0, 8.0), vec2(width, 0.0)),
        TITLE_SIZE,
    );
    let bottom = match figure {
        Figure::Ring => {
            let frame = Rect::from_min_size(pos2(0.0, top), Vec2::splat(width));
            let shown = rings(&mut drawing, recording, &[(time, frame)]);
            legend(&mut drawing, &shown, frame)
        }
        Figure::SpaceTime => {
            let frame = Rect::from_min_size(pos2(0.0, top), vec2(width, 240.0));
            let area = Rect::from_min_max(frame.min + vec2(48.0, 8.0), frame.max - vec2(16.0, 26.0));
            space_time::draw_time_axis(&mut drawing, &LIGHT, recording, 0..recording.len(), area);
            space_time::draw(&mut drawing, &LIGHT, recording, 0..recording.len(), area, 600);
            frame.bottom()
        }
        Figure::Strip if bookmarks.is_empty() => {
            return Err(Fault::new("a strip shows the bookmarked moments, and this run has no bookmark"));
        }
        Figure::Strip => {
            let (mut frames, mut bottom) = (Vec::new(), top);
            for row in bookmarks.chunks(PANELS_IN_A_ROW) {
                let top = bottom;
                for (column, bookmark) in row.iter().enumerate() {
                    let frame = Rect::from_min_size(pos2(PANEL * column as f32, top), Vec2::splat(PANEL));
                    let label = panel_label(frames.len());
                    let caption =
                        format!("{label} {}", bookmark.name.strip_prefix(&label).unwrap_or(&bookmark.name));
                    bottom = bottom.max(paragraph(&mut drawing, &caption, frame, CAPTION_SIZE) + 16.0);
                    frames.push((bookmark.time, frame));
                }
            }
            let shown = rings(&mut drawing, recording, &frames);
            legend(&mut drawing, &shown, Rect::from_min_max(pos2(0.0, top), pos2(width, bottom)))
        }
    };
    Ok(Page { size: vec2(width, bottom), drawing })
}

/// (a), (b), … (z), (aa), (bb), …
fn panel_label(index: usize) -> String {
    format!("({})", char::from(b'a' + (index % 26) as u8).to_string().repeat(index / 26 + 1))
}

/// Centers `text` in lines under `above`, and returns where they end.
fn paragraph(drawing: &mut Drawing, text: &str, above: Rect, size: f32) -> f32 {
    let fitting = (above.width() / (size * 0.6)) as usize;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < fitting) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines.into_iter().fold(above.bottom(), |top, line| {
        drawing.text(pos2(above.center().x, top + size * 0.65), line, size, LIGHT.text);
        top + size * 1.3
    })
}

/// Draws the ring at each time in its frame, all at one size. Returns the robots shown.
fn rings(drawing: &mut Drawing, recording: &Recording, frames: &[(usize, Rect)]) -> Vec<Token> {
    let moments: Vec<_> = frames.iter().map(|&(time, _)| recording.moment(time)).collect();
    let tokens: Vec<Vec<Token>> = moments.iter().map(ring::tokens_of_moment).collect();
    let stack = tokens.iter().flatten().map(|token| token.level + 1).max().unwrap_or(1);
    for ((moment, tokens), &(_, frame)) in moments.iter().zip(&tokens).zip(frames) {
        let layout = RingLayout::fit(frame.shrink(4.0), recording.setup().ring().nodes(), stack as f32);
        visits::draw(drawing, &LIGHT, &layout, recording, moment, true);
        ring::draw_track(drawing, &LIGHT, &layout);
        let span = Checks::of(&moment.ring(), recording.setup().algorithm().phi())
            .span
            .filter(|_| moment.last_visits().is_empty());
        if let Some(span) = span {
            ring::draw_bracket(drawing, &layout, span, (1.2, LIGHT.accent));
        }
        ring::visible_tokens(&layout, tokens)
            .for_each(|token| token.draw(drawing, &LIGHT, &layout, token.node as f64, token.level as f32));
        ring::draw_close_ups(drawing, &LIGHT, &layout, tokens, span);
    }
    tokens.concat()
}

/// Explains, under `above`, the marks that the `shown` robots have. Returns where it ends.
fn legend(drawing: &mut Drawing, shown: &[Token], above: Rect) -> f32 {
    const ENTRY: Vec2 = vec2(220.0, 30.0);
    let find = |wanted: fn(&Looks) -> bool| shown.iter().map(|token| token.looks).find(wanted);
    let current = |looks| Looks { outdated: false, ..looks };
    let entries = [
        (find(|looks| matches!(looks.stage, Stage::Looked(_))).map(current), "has looked, and decided"),
        (find(|looks| looks.stage == Stage::AboutToMove).map(current), "is about to move"),
        (find(|looks| looks.outdated), "has an outdated view"),
        (find(|looks| looks.stage == Stage::Crashed), "has crashed"),
    ];
    let (per_row, mut bottom) = (((above.width() / ENTRY.x) as usize).max(1), above.bottom());
    for (index, (looks, meaning)) in
        entries.into_iter().filter_map(|(looks, meaning)| Some((looks?, meaning))).enumerate()
    {
        let corner = above.left_bottom() + ENTRY * vec2((index % per_row) as f32, (index / per_row) as f32);
        looks.draw(drawing, &LIGHT, corner + vec2(30.0, 14.0), 10.0, Vec2::X);
        drawing.aligned_text(corner + vec2(56.0, 14.0), Align::Min, meaning, CAPTION_SIZE - 1.0, LIGHT.weak);
        bottom = corner.y + ENTRY.y;
    }
    bottom
}
