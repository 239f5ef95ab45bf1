//! The pages of the Help menu.

use egui::{Grid, RichText, Ui};
use engine::rules::Builtin;

use super::{editor, legend, menu};
use crate::window::look::ink;
use crate::window::look::widgets::{self, section, strong};

const MOUSE: [(&str, &str); 13] = [
    ("Click a robot", "Select it; with Shift, several"),
    ("Double-click it", "Select its whole tower"),
    ("Drag around robots", "Select them"),
    ("Drag a robot", "Move it; off the ring, remove it"),
    ("Shift-drag it", "Take its whole tower"),
    ("Ctrl-drag it", "Take one robot only"),
    ("Click a node", "Add a robot"),
    ("Right-click", "Colors, heights and nodes"),
    ("Scroll", "Zoom the ring"),
    ("Right-drag, Ctrl-drag", "Pan the ring"),
    ("Ctrl+scroll", "Zoom the timeline"),
    ("Shift+scroll", "Pan the timeline"),
    ("Shift-drag in time", "Pick a range to loop"),
];

const MODEL: [(&str, &str); 6] = [
    (
        "Robots",
        "They are identical, and remember nothing but their light. They know neither the ring's size nor \
         how many they are, and share no left or right.",
    ),
    ("Views", "A robot sees φ nodes each way: which colors are on each node, but not how many robots."),
    (
        "Cycles",
        "Look takes the view and fixes the decision, by the first rule that matches either way round. \
         Compute sets the light. Move is one hop. A robot whose rule changes nothing, or that has none, is disabled.",
    ),
    (
        "The adversary",
        "It decides who acts when, but must come back to every robot. Under FSYNC all do a cycle \
         together, under SSYNC any subset does, and under ASYNC single phases interleave, so a robot may \
         act on an outdated view.",
    ),
    (
        "Gathering",
        "From some moment on, all robots are on one node and none moves again. All on one node with a \
         move pending is not enough.",
    ),
    (
        "Span",
        "If exactly one hole has φ or more nodes, the rest of the ring is the span, and its ends are the \
         borders. M counts its nodes, and O the occupied ones.",
    ),
];

fn table(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (String, &'static str)>) {
    section(ui, title);
    Grid::new(title).min_row_height(15.0).spacing([10.0, 2.0]).show(ui, |ui| {
        for (keys, effect) in rows {
            ui.label(RichText::new(keys).small().color(ink(ui).accent));
            ui.label(RichText::new(effect).small());
            ui.end_row();
        }
    });
}

pub fn keys(ui: &mut Ui) {
    ui.columns(3, |columns| {
        for ((title, entries), column) in menu::MENUS.iter().zip([0, 0, 1, 2, 0, 2, 2]) {
            let ctx = columns[column].ctx().clone();
            let rows: Vec<_> = menu::actions(entries)
                .into_iter()
                .filter_map(|action| Some((widgets::keys(&ctx, action.shortcut()?), action.label())))
                .collect();
            if !rows.is_empty() {
                table(&mut columns[column], title, rows.into_iter());
            }
        }
        let ctx = columns[1].ctx().clone();
        table(
            &mut columns[1],
            "Rule editor",
            editor::shortcuts().map(|(keys, label)| (widgets::keys(&ctx, keys), label)),
        );
        let clicker = [
            ("Page Down, Page Up", "Next or last bookmark, or event"),
            ("Arrows", "The same"),
            ("B", "Bookmarks or events"),
            ("Escape", "Leave"),
        ];
        table(&mut columns[2], "Presenting", clicker.into_iter().map(|(keys, effect)| (keys.into(), effect)));
        table(
            &mut columns[2],
            "Mouse",
            MOUSE.into_iter().map(|(gesture, effect)| (widgets::with_own_keys(&ctx, gesture), effect)),
        );
    });
}

pub fn model(ui: &mut Ui) {
    ui.spacing_mut().item_spacing.x = 24.0;
    ui.columns_const(|[text, marks]| {
        text.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            for (term, account) in MODEL {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.add_space(6.0);
                ui.label(strong(term));
                ui.label(account);
            }
        });
        marks_page(marks);
    });
}

fn marks_page(ui: &mut Ui) {
    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
        section(ui, "On the ring");
        ui.scope(|ui| legend::show(ui, Builtin::OddSpan.rules().colors(), Default::default(), 1.0));
        section(ui, "In the lanes");
        ui.label(
            "L, C and M are Look, Compute and Move, in the robot's color. A bar joins the phases of \
            one cycle, and is dashed and amber where the view is outdated.",
        );
    });
}

pub fn about(ui: &mut Ui) {
    ui.label(format!("Version {}, under the MIT license.", env!("CARGO_PKG_VERSION")));
    ui.label(
        "The model and both algorithms are those of Kamei, Lamani, Ooshita, Tixeuil and Wada, \
        “Gathering on Rings for Myopic Asynchronous Robots with Lights” (OPODIS 2019, arXiv 1911.04757). \
        Theorems are numbered as in that paper.",
    );
    for (font, license) in [
        ("Inter", include_str!("../../fonts/Inter-LICENSE.txt")),
        ("DejaVu Sans", include_str!("../../fonts/DejaVu-LICENSE.txt")),
    ] {
        ui.collapsing(format!("License of the font {font}"), |ui| ui.small(license));
    }
}
