//! The prompts that cover the window.

use std::time::Duration;

use egui::{Context, Frame, Id, Modal, RichText, Ui};

use super::exercise::{self, MakingDialog};
use super::export::ExportDialog;
use super::file_browser::FileBrowser;
use super::sharing::LinkDialogs;
use super::{Scene, algorithms, gallery, help, side};
use crate::window::look::widgets;
use crate::window::platform;
use crate::window::state::{Dialog, FileCommand, Prompt, Reply, Show};
use crate::wording::{abridged, count, sentence};

/// Work on a file that ends this soon gets no dialog, which would only flicker.
const QUICK_ACCESS: Duration = Duration::from_millis(100);

/// What the open dialog keeps between frames.
#[derive(Default)]
pub struct Dialogs {
    browser: Option<FileBrowser>,
    export: Option<ExportDialog>,
    links: LinkDialogs,
    making: Option<MakingDialog>,
    typed_name: Option<String>,
}

pub fn show(ctx: &Context, scene: &mut Scene, dialogs: &mut Dialogs) {
    let Dialogs { browser, export, links, making, typed_name } = dialogs;
    let state = scene.state;
    export.take_if(|_| !matches!(state.filing.prompt, Some(Prompt::Export)));
    making.take_if(|making| state.view.dialog != Some(Dialog::MakeExercise) && !making.has_instructions());
    typed_name.take_if(|_| state.view.dialog != Some(Dialog::RenameAlgorithm));
    let modal = |name: &str| {
        // In the foreground, a quick click would raise the dialog over the list that the click opens.
        Modal::new(Id::unique(name))
            .area(Modal::default_area(Id::unique(name)).order(egui::Order::Middle))
            .frame(Frame::popup(&ctx.global_style()).inner_margin(16).corner_radius(9))
    };
    if !matches!(state.filing.prompt, Some(Prompt::Browse(_))) {
        *browser = None;
    }
    if state.filing.access.is_running() {
        let until_shown = QUICK_ACCESS.saturating_sub(state.filing.access_began.elapsed());
        if !until_shown.is_zero() {
            return ctx.request_repaint_after(until_shown);
        }
        modal("file access").show(ctx, |ui| {
            ui.horizontal(|ui| {
                (
                    widgets::busy(ui),
                    ui.label("Working on the file…"),
                    scene.command_button(ui, "Cancel", || FileCommand::Abandon),
                )
            })
        });
        return;
    }
    let Some(prompt) = &state.filing.prompt else {
        if let Some(dialog) = state.view.dialog {
            let shown = modal(&format!("{dialog:?}")).show(ctx, |ui| match dialog {
                Dialog::Examples => with_heading(ui, "Examples", |ui| gallery::show(ui, scene)),
                Dialog::Keys => with_heading(ui, "Keys", help::keys),
                Dialog::Model => with_heading(ui, "The model and its marks", help::model),
                Dialog::About => with_heading(ui, "Ringlight", help::about),
                Dialog::MakeExercise => {
                    making.get_or_insert_with(|| MakingDialog::new(state)).show(ui, scene)
                }
                Dialog::Rules => {
                    with_heading(ui, "The rules", |ui| side::rules::pictures_with_key(ui, scene))
                }
                Dialog::RenameAlgorithm => algorithms::rename(ui, scene, typed_name),
                Dialog::HandIn => exercise::hand_in(ui, scene),
                Dialog::Share => links.share(ui, scene),
                Dialog::OpenLink => links.open(ui, scene),
            });
            scene.offer((shown.inner.is_some() || shown.should_close()).then_some(Show::Dialog(None)));
        }
        return;
    };
    // The preview is so much larger than a question that the two must not share a remembered size.
    let shown =
        modal(if matches!(prompt, Prompt::Export) { "export" } else { "prompt" }).show(
            ctx,
            |ui| match prompt {
                Prompt::Unsaved(_) => {
                    let text = format!("{} has changes that are not saved.", state.filing.file_name());
                    question(
                        ui,
                        "Save your work?",
                        &text,
                        &[("Save it", Reply::Yes), ("Discard it", Reply::No), ("Cancel", Reply::Cancel)],
                    )
                }
                Prompt::Overwrite { path, warning, .. } => {
                    let heading = format!("Overwrite {}?", path.file_name().unwrap_or_default().display());
                    question(
                        ui,
                        &heading,
                        warning,
                        &[
                            ("Overwrite", Reply::Yes),
                            ("Choose another name", Reply::No),
                            ("Cancel", Reply::Cancel),
                        ],
                    )
                }
                Prompt::SystemDialog(purpose) if !platform::IS_DESKTOP => question(
                    ui,
                    &purpose.title(),
                    "Choose a file in the browser's dialog.",
                    &[("Cancel", Reply::Cancel)],
                ),
                Prompt::SystemDialog(purpose) => question(
                    ui,
                    &purpose.title(),
                    "Choose a file in the system's dialog.",
                    &[("Use the built-in dialog", Reply::No), ("Cancel", Reply::Cancel)],
                ),
                Prompt::Failed(fault) => {
                    let excerpt = fault.excerpt().map(|line| format!("\n\n    {line}")).unwrap_or_default();
                    let text = format!(
                        "{}{excerpt}\n\nYour open work is as it was.",
                        if fault.excerpt().is_some() { fault.to_string() } else { sentence(fault) }
                    );
                    question(ui, "That did not work", &text, &[("OK", Reply::Cancel)])
                }
                Prompt::Recover(_, work) => {
                    let name = work
                        .origin
                        .as_deref()
                        .map_or(abridged(&work.scenario.title, 80), |path| path.to_string_lossy());
                    let text = format!(
                        "Ringlight was closed before this was saved:\n\n{}\n{} at φ = {}, with {}",
                        if name.is_empty() { "Untitled" } else { &name },
                        abridged(&work.scenario.ring.to_string(), 60),
                        work.scenario.phi,
                        count(work.scenario.all_branches().count(), "saved run")
                    );
                    question(
                        ui,
                        "Restore unsaved work?",
                        &text,
                        &[
                            ("Restore it", Reply::Yes),
                            ("Discard it", Reply::No),
                            ("Ask me next time", Reply::Cancel),
                        ],
                    )
                }
                Prompt::Export => export.get_or_insert_default().show(ui, scene),
                Prompt::Browse(purpose) => browser
                    .get_or_insert_with(|| {
                        FileBrowser::new(*purpose, &state.filing.suggestion(*purpose, state.scenario()))
                    })
                    .show(ui),
            },
        );
    let dismissed = shown.should_close().then_some(Reply::Cancel);
    scene.offer(shown.inner.or(dismissed).map(FileCommand::Reply));
}

fn question(ui: &mut Ui, heading: &str, text: &str, replies: &[(&str, Reply)]) -> Option<Reply> {
    widgets::set_dialog_width(ui);
    ui.heading(heading);
    ui.add(egui::Label::new(RichText::new(abridged(text, 1500))).selectable(true));
    widgets::buttons(ui, replies)
}

fn with_heading(ui: &mut Ui, heading: &str, content: impl FnOnce(&mut Ui)) -> Option<Reply> {
    let screen = ui.ctx().content_rect().size();
    ui.set_width((screen.x - 70.0).min(900.0));
    ui.heading(heading);
    egui::ScrollArea::vertical()
        .id_salt(heading)
        .max_height(screen.y - 130.0)
        .min_scrolled_height(screen.y - 130.0)
        .show(ui, content);
    widgets::buttons(ui, &[("Close", Reply::Cancel)])
}
