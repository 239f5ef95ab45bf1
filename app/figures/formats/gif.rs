//! An animation as a GIF. Each frame holds only the pixels that change.

use std::cmp::Reverse;
use std::collections::HashMap;

use engine::Progress;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::render;
use crate::fault::Fault;
use crate::figures::print::Animation;

/// The last index of a palette, which keeps the pixel of the frame before.
const UNCHANGED: u8 = u8::MAX;

type Pixel = [u8; 4];

/// The commonest colors, which in a flat drawing are the ones that matter, and the nearest of them to each pixel.
fn palette(pixels: impl Iterator<Item = Pixel>) -> (Vec<u8>, HashMap<Pixel, u8>) {
    let mut counts = HashMap::<Pixel, usize>::new();
    pixels.for_each(|pixel| *counts.entry(pixel).or_default() += 1);
    let mut colors = Vec::from_iter(counts.keys().copied());
    colors.sort_unstable_by_key(|color| (Reverse(counts[color]), *color));
    let kept = &colors[..colors.len().min(UNCHANGED.into())];
    let distance =
        |a: Pixel, b: Pixel| a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>();
    let nearest =
        |color| (0..kept.len()).min_by_key(|&index| distance(kept[index], color)).unwrap_or(0) as u8;
    let mut table: Vec<u8> = kept.iter().flat_map(|color| &color[..3]).copied().collect();
    table.resize(3 * 256, 0);
    (table, colors.iter().map(|&color| (color, nearest(color))).collect())
}

fn frame(pixels: &[Pixel], before: &[Pixel], width: usize) -> Frame<'static> {
    let changed = |at: usize| Some(pixels[at]).filter(|pixel| before.get(at) != Some(pixel));
    let (first, last) = (
        (0..pixels.len()).find(|&at| changed(at).is_some()),
        (0..pixels.len()).rfind(|&at| changed(at).is_some()),
    );
    let rows = first.unwrap_or(0) / width..last.unwrap_or(0) / width + 1;
    let area = rows.start * width..rows.end * width;
    let (table, indices) = palette(area.clone().filter_map(changed));
    Frame {
        top: rows.start as u16,
        width: width as u16,
        height: rows.len() as u16,
        palette: Some(table),
        transparent: Some(UNCHANGED),
        dispose: DisposalMethod::Keep,
        buffer: area.map(|at| changed(at).map_or(UNCHANGED, |pixel| indices[&pixel])).collect(),
        ..Frame::default()
    }
}

pub fn render(animation: &Animation, dpi: usize, progress: &Progress) -> Result<Vec<u8>, Fault> {
    let mut frames = animation.frames().take_while(|_| !progress.is_cancelled()).peekable();
    let [width, height] = frames.peek().map_or(Ok([1, 1]), |(page, _)| render::pixel_size(page, dpi))?;
    let mut encoder = Encoder::new(Vec::new(), width as u16, height as u16, &[]).map_err(Fault::new)?;
    let mut before = Vec::new();
    encoder.set_repeat(Repeat::Infinite).map_err(Fault::new)?;
    for (page, seconds) in frames {
        let pixels = render::pixels(&page, dpi)?.take();
        let frame = frame(pixels.as_chunks().0, before.as_chunks().0, width as usize);
        encoder
            .write_frame(&Frame { delay: (seconds * 100.0).round() as u16, ..frame })
            .map_err(Fault::new)?;
        before = pixels;
    }
    encoder.into_inner().map_err(Fault::new)
}
