//! The current branch's name and its bookmarks.

use egui::{Button, ScrollArea, Ui, vec2};

use crate::window::look::widgets::{self, hint, text_field};
use crate::window::panels::Scene;
use crate::window::state::{Action, Permission, Playing, Setting};
use crate::wording::number;

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    ui.spacing_mut().item_spacing.y = 3.0;
    let Some(branch) = scene.state.scenario().branch() else {
        hint(
            ui,
            "This is the scheduler's own run. A bookmark, or a step by hand, makes it a branch that is \
             saved with the scenario. Bookmarks can be exported as a strip of figures.",
        );
        return scene.button(ui, Action::AddBookmark);
    };
    ScrollArea::vertical().id_salt("bookmarks").auto_shrink(false).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label("Branch");
            if scene.state.may(Permission::SeeVerdict) {
                ui.allocate_ui(vec2(200.0, 22.0), |ui| {
                    scene
                        .offer(text_field(ui, "Name of the branch", &branch.name, 1).map(Setting::BranchName))
                });
            }
            [Action::AddBookmark, Action::DeleteBranch].map(|action| scene.button(ui, action))
        });
        for index in widgets::page(ui, "bookmarks", branch.bookmarks.len(), 50, None) {
            let bookmark = &branch.bookmarks[index];
            ui.horizontal(|ui| {
                let go = Button::new(format!("⚑ {}", number(bookmark.time)))
                    .selected(bookmark.time == scene.state.time())
                    .min_size(vec2(56.0, 0.0));
                scene.offer(
                    ui.add(go).on_hover_text("Go there").clicked().then_some(Playing::Seek(bookmark.time)),
                );
                scene.offer(
                    ui.button("×")
                        .accessible_name("Remove the bookmark")
                        .on_hover_text("Remove it")
                        .clicked()
                        .then_some(Setting::RemoveBookmark(index)),
                );
                scene.offer(
                    text_field(ui, "Name of the bookmark", &bookmark.name, 1)
                        .map(|name| Setting::BookmarkName { index, name }),
                );
            });
        }
    });
}
