//! Draws the window's triangles on the processor, so that picture tests need no graphics card.

use std::collections::HashMap;

use egui::epaint::{Primitive, Vertex};
use egui::{ColorImage, Context, FullOutput, ImageData, Pos2, Rect, TextureId, TexturesDelta, Vec2, vec2};
use egui_kittest::TestRenderer;
use image::RgbaImage;

#[derive(Default)]
pub struct SoftwareRenderer {
    textures: HashMap<TextureId, ColorImage>,
}

impl TestRenderer for SoftwareRenderer {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        for (id, patches) in delta.set.drain() {
            for patch in patches {
                let ImageData::Color(pixels) = &patch.image;
                let Some([left, top]) = patch.pos else {
                    self.textures.insert(id, ColorImage::clone(pixels));
                    continue;
                };
                let texture = self.textures.get_mut(&id).unwrap();
                for (row, line) in pixels.pixels.chunks(pixels.width()).enumerate() {
                    let start = (top + row) * texture.width() + left;
                    texture.pixels[start..start + line.len()].copy_from_slice(line);
                }
            }
        }
        delta.clear();
    }

    /// A point is a pixel.
    fn render(&mut self, ctx: &Context, output: &FullOutput) -> Result<RgbaImage, String> {
        let screen = ctx.content_rect();
        let mut image =
            RgbaImage::from_pixel(screen.width() as u32, screen.height() as u32, [0, 0, 0, 255].into());
        for clipped in ctx.tessellate(output.shapes.clone(), 1.0) {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            for corners in mesh.indices.chunks(3) {
                let triangle = [0, 1, 2].map(|corner| mesh.vertices[corners[corner] as usize]);
                fill(
                    &mut image,
                    clipped.clip_rect.intersect(screen),
                    triangle,
                    &self.textures[&mesh.texture_id],
                );
            }
        }
        Ok(image)
    }
}

/// Twice the signed area of the triangle. In `f64` it is exact, so neighbors agree on their shared edge.
fn area(a: Pos2, b: Pos2, c: Pos2) -> f64 {
    let [ax, ay, bx, by, cx, cy] = [a.x, a.y, b.x, b.y, c.x, c.y].map(f64::from);
    (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
}

fn fill(image: &mut RgbaImage, clip: Rect, triangle: [Vertex; 3], texture: &ColorImage) {
    let [a, b, c] = triangle.map(|vertex| vertex.pos);
    let whole = area(a, b, c);
    let reach = Rect::from_points(&[a, b, c]);
    let bounds = Rect::from_min_max(reach.min.floor(), reach.max.ceil()).intersect(clip);
    if whole == 0.0 || !bounds.is_positive() {
        return;
    }
    // Slightly off center, so that no pixel lies on an edge and is drawn by two triangles.
    let corner = bounds.min.round() + vec2(0.501, 0.5023);
    let weights_at =
        |point: Pos2| [area(point, b, c) / whole, area(a, point, c) / whole, area(a, b, point) / whole];
    let (origin, next) = (weights_at(corner), weights_at(corner + Vec2::X));
    let slopes = [0, 1, 2].map(|index| next[index] - origin[index]);
    let is_flat =
        triangle.iter().all(|vertex| (vertex.color, vertex.uv) == (triangle[0].color, triangle[0].uv));
    let flat = is_flat.then(|| shade(&triangle, [1.0, 0.0, 0.0], texture));
    let (left, top, width) = (corner.x as usize, corner.y as usize, image.width() as usize);
    let pixels: &mut [u8] = image;
    for y in top..bounds.bottom().round() as usize {
        let first = weights_at(corner + vec2(0.0, (y - top) as f32));
        // The stretch of this row in which no weight is negative.
        let (mut from, mut to) = (0.0, f64::from(bounds.right().round()) - left as f64 - 1.0);
        for (weight, slope) in first.into_iter().zip(slopes) {
            if slope > 0.0 {
                from = (-weight / slope).ceil().max(from);
            } else if slope < 0.0 {
                to = (-weight / slope).floor().min(to);
            } else if weight < 0.0 {
                to = -1.0;
            }
        }
        for offset in from as usize..(to + 1.0) as usize {
            let source = match flat {
                Some(color) => color,
                None => shade(
                    &triangle,
                    [0, 1, 2].map(|index| (first[index] + slopes[index] * offset as f64) as f32),
                    texture,
                ),
            };
            // egui's colors are premultiplied by their alpha.
            let (at, transparency) = ((y * width + left + offset) * 4, 1.0 - source[3] / 255.0);
            pixels[at] = (source[0] + pixels[at] as f32 * transparency + 0.5) as u8;
            pixels[at + 1] = (source[1] + pixels[at + 1] as f32 * transparency + 0.5) as u8;
            pixels[at + 2] = (source[2] + pixels[at + 2] as f32 * transparency + 0.5) as u8;
        }
    }
}

/// The color at the point of the triangle that has these `weights` for its corners.
fn shade([a, b, c]: &[Vertex; 3], weights: [f32; 3], texture: &ColorImage) -> [f32; 4] {
    let mix = |a: f32, b: f32, c: f32| weights[0] * a + weights[1] * b + weights[2] * c;
    let column = (mix(a.uv.x, b.uv.x, c.uv.x) * texture.width() as f32) as usize;
    let row = (mix(a.uv.y, b.uv.y, c.uv.y) * texture.height() as f32) as usize;
    let texel = texture[(column.min(texture.width() - 1), row.min(texture.height() - 1))];
    let tint =
        |channel: usize| mix(a.color[channel] as f32, b.color[channel] as f32, c.color[channel] as f32);
    [0, 1, 2, 3].map(|channel| tint(channel) * texel[channel] as f32 / 255.0)
}
