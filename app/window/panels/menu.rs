use egui::{Align, Button, Layout, MenuBar, RichText, ThemePreference, Ui};
use engine::classes::Class;
use engine::run::Scheduler;

use super::Scene;
use super::side::all_starts;

use crate::costs;
use crate::scenario::Keyword;
use crate::window::look::{Icon, widgets};
use crate::window::platform;
use crate::window::state::Action::{self, *};
use crate::window::state::searches::has_any_towers;
use crate::window::state::{
    Command, Departure, Edit, FileCommand, Permission, Playing, Searching, Setting, Show, SideTab, State,
    TimelineTab,
};
use crate::wording::{abridged, number, starts};

pub enum Entry {
    Do(Action),
    Separator,
    Submenu(&'static str, &'static [Entry]),
    /// Entries that depend on the state.
    Listed(fn(&mut Ui, &mut Scene)),
}

use Entry::{Do, Listed, Separator, Submenu};

#[rustfmt::skip]
pub const MENUS: &[(&str, &[Entry])] = &[
    ("File", &[
        Do(New), Do(Open), Submenu("Open recent", &[Listed(if platform::IS_DESKTOP { recent_paths } else { copies_of_downloads })]), Separator,
        Do(Save), Do(SaveAs), Do(Export), Separator,
        Do(CopyLink), Submenu("Share", &[Do(Share), Do(OpenLink), Separator, Do(MakeExercise), Do(CorrectExercise), Separator,
            Do(CheckAnswer), Do(WatchFailure), Do(BackToExercise), Do(HandIn)]),
        Submenu("Rule files", &[Do(OpenRules), Do(SaveRules)]), Separator,
        Do(BuiltInDialog), Do(Quit),
    ]),
    ("Edit", &[
        Do(Undo), Do(Redo), Separator,
        Do(Cut), Do(Copy), Do(Paste), Do(Delete), Do(SelectAll), Separator,
        Submenu("Selection", &[
            Do(NextRobot), Do(PreviousRobot), Do(Deselect), Separator,
            Do(MoveClockwise), Do(MoveBack), Do(NextColor),
        ]),
        Submenu("Whole ring", &[Do(RotateClockwise), Do(RotateBack), Do(Mirror), Do(Clear)]),
        Submenu("Random start", &[Listed(random_starts)]),
        Do(UseMoment),
    ]),
    ("Run", &[
        Do(Play), Do(StepBack), Do(StepForward), Submenu("Jump to", JUMPS),
        Submenu("Repeat", &[Do(Loop), Do(LoopFromHere), Do(LoopToHere)]), Do(AddBookmark), Separator,
        Submenu("Compare with", &[Listed(comparisons)]), Separator,
        Do(ClickRuns),
        Submenu("Step by hand", &[Do(Activate), Do(RunRound), Do(Crash), Do(CrashBeforeMove)]),
        Submenu("Branches", &[
            Submenu("Switch to", &[Listed(branches)]), Do(Finish), Submenu("Finish with", &[Listed(schedulers)]),
            Do(DeleteBranch),
        ]),
    ]),
    ("Solve", &[
        Do(EditRules), Do(MakeRule),
        Submenu("Algorithms", &[Do(DuplicateAlgorithm), Do(RenameAlgorithm), Do(DeleteAlgorithm)]), Separator,
        Do(Verify), Listed(searches), Separator,
        Submenu("When it fails", &[Do(ShowWhy), Do(Another), Do(ShowSymmetry), Do(Challenge), Do(SuggestFix)]),
        Do(FindAlgorithm), Do(Discover), Do(AcceptRules),
    ]),
    ("View", &[
        Do(ShowRing), Do(ShowDiagram), Do(Present), Do(HideVerdict), Separator,
        Do(Unroll), Do(RobotNumbers), Do(Legend),
        Submenu("Zoom", &[Do(FitRing), Do(FitSpan), Separator, Do(ZoomIn), Do(ZoomOut), Do(FitTimeline)]), Separator,
        Submenu("Panel", &[Do(ShowStartPanel), Do(ShowSidePanel), Do(ShowTimeViews), Do(EditorBesideRing), Separator, Listed(tabs)]),
        Submenu("Theme", &[Listed(themes)]), Submenu("Size of everything", &[Listed(zoom)]),
    ]),
    ("Examples", &[Do(Examples)]),
    ("Help", &[Do(Model), Do(Keys), Do(About)]),
];

#[rustfmt::skip]
pub const JUMPS: &[Entry] = &[
    Do(ToStart), Do(ToEnd), Separator, Do(NextMove), Do(PreviousMove), Separator, Do(NextRule), Do(PreviousRule), Separator,
    Do(NextOutdated), Do(PreviousOutdated), Separator, Do(NextBookmark), Do(PreviousBookmark),
];

/// The actions in `entries` and in their submenus.
pub fn actions(entries: &[Entry]) -> Vec<Action> {
    let within = |entry: &Entry| match entry {
        Do(action) => vec![*action],
        Submenu(_, entries) => actions(entries),
        Separator | Listed(_) => Vec::new(),
    };
    entries.iter().flat_map(within).collect()
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 6.0;
        for (title, entries) in MENUS {
            match entries {
                // A menu of one entry is that entry.
                [Do(action)] => scene.button(ui, *action),
                _ => drop(ui.menu_button(*title, |ui| list(ui, scene, entries))),
            }
        }
        ui.separator();
        for (action, icon) in [(Open, Icon::OPEN), (Save, Icon::SAVE), (Undo, Icon::UNDO), (Redo, Icon::REDO)]
        {
            scene.icon(ui, action, icon);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (action, sign) in
                [(Present, "Present"), (ShowSidePanel, "◨"), (ShowTimeViews, "⬓"), (ShowStartPanel, "◧")]
            {
                scene.sign(ui, action, sign);
            }
            ui.separator();
            if scene.state.filing.is_unsaved {
                ui.label(RichText::new("• not saved").color(scene.ink.warning));
            }
            ui.add(egui::Label::new(RichText::new(scene.state.filing.file_name()).weak()).truncate());
        });
    });
}

pub fn list(ui: &mut Ui, scene: &mut Scene, entries: &[Entry]) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.spacing_mut().item_spacing.y = 1.0;
    let state = scene.state;
    let is_offered = |entry: &&Entry| !matches!(entry, Do(action) if !state.offers(*action));
    let mut entries: Vec<&Entry> = entries.iter().filter(is_offered).collect();
    entries.pop_if(|last| matches!(last, Separator));
    for entry in entries {
        match *entry {
            Do(action) => item(ui, scene, action),
            Separator => drop(ui.separator()),
            Submenu(title, entries) => drop(ui.menu_button(title, |ui| list(ui, scene, entries))),
            Listed(add) => add(ui, scene),
        }
    }
}

fn item(ui: &mut Ui, scene: &mut Scene, action: Action) {
    let step = match action {
        Undo => scene.state.document.history.previous().map(|step| step.name),
        Redo => scene.state.document.history.next().map(|step| step.name),
        _ => None,
    };
    let label = step.map_or(action.label().into(), |step| format!("{}: {step}", action.label()));
    let keys = action.shortcut().map(|keys| widgets::keys(ui.ctx(), keys));
    let label = if scene.state.is_on(action) { format!("✓ {label}") } else { label };
    scene.trigger(ui, action, Button::new(label).shortcut_text(keys.unwrap_or_default()));
}

fn copies_of_downloads(ui: &mut Ui, scene: &mut Scene) {
    let names = scene.state.filing.copies_of_downloads();
    ui.weak(if names.is_empty() { "No download yet" } else { "This browser's copies of your downloads" });
    for name in names {
        scene.command_button(ui, &name, || FileCommand::Depart(Departure::CopyOfDownload(name.clone())));
    }
}

fn recent_paths(ui: &mut Ui, scene: &mut Scene) {
    for path in &scene.state.filing.preferences.recent {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        scene
            .command_button(ui, &name, || FileCommand::Open(path.clone()))
            .on_hover_text(path.to_string_lossy());
    }
    if scene.state.filing.preferences.recent.is_empty() {
        ui.weak("No file yet");
    }
}

const MEMORY_CHOICES: [usize; 9] = [128, 256, 512, 1024, 2048, 4096, 8192, 16_384, 65_536];

pub fn random_starts(ui: &mut Ui, scene: &mut Scene) {
    if let Some(claim) = scene.state.scenario().algorithm.claim() {
        let label = format!("One that the rules claim: {}", abridged(&starts::label(&claim), 30));
        scene.command_button(ui, &label, || Edit::RandomStart(claim));
        ui.separator();
    }
    for &(class, _, label) in Class::ALL {
        scene.command_button(ui, label, || Edit::RandomStart(class.into()));
    }
}

fn schedulers(ui: &mut Ui, scene: &mut Scene) {
    for &(scheduler, _, label) in Scheduler::ALL {
        scene.offer(
            ui.add_enabled(scene.state.allows(Finish), Button::new(label))
                .clicked()
                .then_some(Playing::FinishWith(scheduler)),
        );
    }
}

fn searches(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let settings = state.searches.settings;
    let mut changed = settings;
    if has_any_towers(state.playback.session.start.checks.model) {
        ui.checkbox(&mut changed.any_towers, "Verify for any tower height")
            .on_hover_text("Cover every number of robots, one or more, in each group of the start.");
    }
    let has_claim = state.playback.session.rule_error.is_none() && state.starts().is_some();
    let check = all_starts::strongest_check(state);
    if ui.add_enabled(has_claim && scene.permits(check.needs()), Button::new("Check all starts")).clicked() {
        scene.send(Show::Side(SideTab::AllStarts));
        scene.send(Searching::Start(check));
    }
    ui.menu_button("Memory for a search", |ui| {
        for mib in MEMORY_CHOICES.into_iter().filter(|&mib| mib <= platform::MOST_MEMORY_MIB) {
            ui.radio_value(&mut changed.memory_mib, mib, format!("{} MiB", number(mib)));
        }
    });
    scene.offer((changed != settings).then_some(Searching::Configure(changed)));
}

/// The other algorithms of the scenario, and the built-in ones that claim its start.
fn comparisons(ui: &mut Ui, scene: &mut Scene) {
    let others = costs::contenders_on_the_start(scene.state.scenario()).split_off(1);
    if others.is_empty() {
        widgets::hint(ui, "No other algorithm claims this start.");
    }
    for other in others.into_iter().take(100) {
        let name = abridged(&other.title(), 60).into_owned();
        let command = Command::from(Playing::Compare(Some(other)));
        let is_possible =
            scene.permits(command.needs()) && scene.state.playback.session.verifiable().is_some();
        scene.offer(ui.add_enabled(is_possible, Button::new(name)).clicked().then_some(command));
    }
}

/// `None` is the run of the scenario's own scheduler.
pub fn branch_name(state: &State, index: Option<usize>) -> String {
    let scenario = state.scenario();
    match index {
        None => format!("Scheduler: {}", scenario.scheduler.label()),
        // A name such as "Counterexample" would give the verdict away.
        Some(index) if !state.may(Permission::SeeTitles) => format!("Branch {}", index + 1),
        Some(index) => abridged(&scenario.branches[index].name, 40).into(),
    }
}

pub fn branches(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let is_demonstration = state.playback.demonstration.is_some();
    let page = widgets::page(ui, "branches", state.scenario().branches.len(), 200, None);
    for index in [None].into_iter().chain(page.map(Some)).filter(|&index| state.may_show_branch(index)) {
        let is_on_show = index == state.scenario().current && !is_demonstration;
        if ui.selectable_label(is_on_show, branch_name(state, index)).clicked() {
            scene.offer(is_demonstration.then_some(Playing::Demonstrate(None)));
            scene.send(Setting::Branch(index));
        }
    }
}

fn tabs(ui: &mut Ui, scene: &mut Scene) {
    let side = scene.state.side_tabs().map(|(tab, label)| (label, Show::Side(tab)));
    for (label, command) in side.chain(TimelineTab::ALL.map(|(tab, label)| (label, Show::Timeline(tab)))) {
        scene.command_button(ui, label, || command);
    }
}

fn themes(ui: &mut Ui, _: &mut Scene) {
    let current = ui.ctx().options(|options| options.theme_preference);
    for (theme, label) in [
        (ThemePreference::Dark, "Dark"),
        (ThemePreference::Light, "Light"),
        (ThemePreference::System, "As the system"),
    ] {
        if ui.selectable_label(theme == current, label).clicked() {
            ui.ctx().set_theme(theme);
        }
    }
}

fn zoom(ui: &mut Ui, _: &mut Scene) {
    egui::gui_zoom::zoom_menu_buttons(ui);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_menu_can_be_taken_in_at_a_glance() {
        for (title, entries) in MENUS {
            let count = entries.iter().filter(|entry| !matches!(entry, Separator)).count();
            assert!(count <= 11, "{title} has {count} entries");
        }
    }

    #[test]
    fn every_action_has_a_menu_entry() {
        let listed: Vec<Action> = MENUS.iter().flat_map(|menu| actions(menu.1)).collect();
        let missing: Vec<_> = Action::ALL.iter().filter(|action| !listed.contains(action)).collect();
        assert!(missing.is_empty(), "{missing:?}");
    }
}
