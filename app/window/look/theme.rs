use std::sync::Arc;

use egui::epaint::text::{FallbackRequest, FontInsert, FontPriority, InsertFontFamily};
use egui::{
    CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, Style, TextStyle, Theme, vec2,
};

use crate::figures::fonts;
use crate::figures::ink::{DARK, Ink, LIGHT};

/// The space between the parts of a panel.
pub const GAP: f32 = 8.0;
const BODY_SIZE: f32 = 13.0;
const STRONG: &str = "strong";

pub fn ink(ui: &egui::Ui) -> &'static Ink {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn strong_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(STRONG.into()))
}

pub fn strong_style() -> TextStyle {
    TextStyle::Name(STRONG.into())
}

/// How many times its usual size the text of `ui` is. What is drawn by hand follows it.
pub fn scale(ui: &egui::Ui) -> f32 {
    TextStyle::Body.resolve(ui.style()).size / BODY_SIZE
}

/// Makes all text in `ui`, and the space around it, larger by `factor`.
pub fn magnify(ui: &mut egui::Ui, factor: f32) {
    let style = ui.style_mut();
    for font in style.text_styles.values_mut() {
        font.size *= factor;
    }
    style.spacing.item_spacing *= factor;
    style.spacing.button_padding *= factor;
}

pub fn install(ctx: &egui::Context) {
    ctx.set_fonts(fonts());
    ctx.add_font_provider(Arc::new(system_font));
    ctx.style_mut_of(Theme::Dark, |style| restyle(style, &DARK));
    ctx.style_mut_of(Theme::Light, |style| restyle(style, &LIGHT));
}

/// Inter for text, Hack for code, and DejaVu Sans behind every family for the mathematics.
fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    let files = [
        ("Inter", fonts::INTER),
        ("Inter SemiBold", fonts::INTER_SEMIBOLD),
        ("DejaVu Sans", fonts::DEJAVU),
        ("Hack", epaint_default_fonts::HACK_REGULAR),
    ];
    fonts
        .font_data
        .extend(files.map(|(name, bytes)| (name.to_owned(), Arc::new(FontData::from_static(bytes)))));

    for (family, first) in [
        (FontFamily::Proportional, "Inter"),
        (FontFamily::Name(STRONG.into()), "Inter SemiBold"),
        (FontFamily::Monospace, "Hack"),
    ] {
        fonts.families.insert(family, vec![first.into(), "DejaVu Sans".into()]);
    }
    fonts
}

/// A font of the system's for a script that ours lack.
fn system_font(request: &FallbackRequest) -> Option<FontInsert> {
    let face = fonts::face_with(request.cluster.chars().next()?)?;
    let data = fonts::ALL
        .with_face_data(face.id, |bytes, index| FontData { index, ..FontData::from_owned(bytes.to_vec()) })?;
    // Every family gets it, so that a large font is read only once.
    let families = [FontFamily::Proportional, FontFamily::Monospace, FontFamily::Name(STRONG.into())];
    let families = families.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
    Some(FontInsert::new(&face.post_script_name, data, families.into()))
}

fn restyle(style: &mut Style, ink: &Ink) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(BODY_SIZE)),
        (strong_style(), strong_font(BODY_SIZE)),
        (TextStyle::Button, FontId::proportional(13.0)),
        (TextStyle::Heading, strong_font(15.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
    ]
    .into();
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(7.0, 3.0);
    style.spacing.interact_size = vec2(36.0, 22.0);
    style.spacing.tooltip_width = 320.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = ink.panel;
    visuals.window_fill = ink.panel;
    visuals.extreme_bg_color = ink.canvas;
    visuals.faint_bg_color = ink.raised.gamma_multiply(0.4);
    visuals.warn_fg_color = ink.warning;
    visuals.error_fg_color = ink.bad;
    visuals.hyperlink_color = ink.accent;
    visuals.weak_text_color = Some(ink.weak);
    visuals.window_stroke = Stroke::new(1.0, ink.hovered);
    visuals.selection.bg_fill = ink.panel.lerp_to_gamma(ink.accent, 0.28);
    visuals.selection.stroke = Stroke::new(1.0, ink.text);
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = ink.accent;
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, ink.panel, Stroke::new(1.0, ink.faint)),
        (&mut widgets.inactive, ink.raised, Stroke::NONE),
        (&mut widgets.hovered, ink.hovered, Stroke::new(1.0, ink.hovered)),
        (&mut widgets.active, ink.hovered, Stroke::new(1.0, ink.accent)),
        (&mut widgets.open, ink.hovered, Stroke::NONE),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = outline;
        widget.fg_stroke.color = ink.text;
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
    // Checkboxes and the handles of scroll bars.
    for widget in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active] {
        widget.bg_fill = ink.hovered.lerp_to_gamma(ink.track, 0.45);
    }
}
