//! Nothing is lost: not by a bad file, a failed save, a slip or a crash.

use std::io;
use std::path::{Path, PathBuf};

use egui::{Key, Modifiers};
use ringlight::files::recovery::{Autosave, Slot, Work};
use ringlight::window::state::{Action, FileCommand, RingEdit, Setting};

use crate::driver::Window;
use crate::program::{Folder, scenario};

fn edited() -> Window {
    let mut window = Window::on(r#"ring: "WWR..", phi: 1"#);
    window.send(RingEdit::Mirror);
    window
}

fn ring_on_disk(window: &Window) -> String {
    scenario(&window.folder.read("start.ron")).ring.to_string()
}

#[test]
fn unsaved_work_is_not_left_without_asking() {
    let mut window = edited();
    window.press(Modifiers::COMMAND, Key::N);
    window.click("Cancel");
    assert_eq!(window.ring(), "W..RW");
    window.send(Action::Quit);
    assert!(!window.state().filing.may_close);
    window.click("Save it");
    assert!(window.state().filing.may_close);
    assert_eq!(ring_on_disk(&window), "W..RW");
}

#[test]
fn a_bad_file_leaves_the_open_scenario_untouched() {
    let mut window = edited();
    window.send(FileCommand::Open(window.folder.write("bad.ron", "(\nrign: \"W..\")")));
    window.click("Discard it");
    window.expect("line 2, column 1: unknown field `rign`; did you mean `ring`?");
    window.click("OK");
    assert!(
        window.ring() == "W..RW" && window.state().filing.is_unsaved && window.state().allows(Action::Undo)
    );
}

#[test]
fn a_failed_save_keeps_the_old_file_and_the_open_work() {
    let mut window = edited();
    let mut permissions = window.folder.path("start.ron").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(window.folder.path("start.ron"), permissions).unwrap();
    window.send(Action::New);
    window.click("Save it");
    window.expect("read-only");
    window.click("OK");
    window.send(Action::SaveAs);
    window.choose("gone/start.ron");
    window.expect("folder does not exist");
    assert_eq!(
        (window.ring(), ring_on_disk(&window), window.state().filing.is_unsaved),
        ("W..RW".into(), "WWR..".into(), true)
    );
}

#[test]
fn a_disk_that_fills_up_halfway_leaves_the_old_file_and_no_other() {
    let folder = Folder::new();
    let fills_up =
        |out: &mut dyn io::Write| out.write_all(&[b'x'; 100_000]).and(Err(io::ErrorKind::StorageFull.into()));
    let fault = ringlight::files::write_atomically(&folder.write("old.ron", "old"), fills_up).unwrap_err();
    assert!(fault.to_string().contains("no storage space"), "{fault}");
    assert_eq!((folder.read("old.ron"), folder.path("").read_dir().unwrap().count()), ("old".into(), 1));
}

#[test]
fn saving_warns_of_changes_on_disk_of_comments_and_of_other_files() {
    let mut window = edited();
    window.folder.write("start.ron", "(ring: \"BBB\", phi: 1) // mine");
    window.click("Save");
    window.expect("changed on disk");
    window.expect("typed comments");
    assert_eq!(ring_on_disk(&window), "BBB");
    window.click("Overwrite");
    assert_eq!(ring_on_disk(&window), "W..RW");

    window.folder.write("other.ron", "precious");
    window.send(Action::SaveAs);
    window.choose("other");
    window.expect("exists");
    window.click("Cancel");
    assert_eq!(window.folder.read("other.ron"), "precious");
    assert_eq!(window.state().filing.preferences.recent, [window.folder.path("start.ron")]);
}

#[test]
fn rules_are_saved_and_opened() {
    let mut window = edited();
    window.send(Action::SaveRules);
    window.choose("mine");
    assert!(window.folder.read("mine.rules").contains("R2a:"));
    window.folder.fetch("rules/wander.rules");
    window.send(Action::OpenRules);
    window.choose("wander.rules");
    assert_eq!(window.state().rule_text(), window.folder.read("wander.rules"));
}

#[test]
#[cfg(unix)]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    let save = |name: &str, text: &str| ringlight::files::save_text(&folder.path(name), text);
    for (link, target) in [("outer", "inner"), ("inner", "real"), ("loop", "loop")] {
        symlink(target, folder.path(link)).unwrap();
    }
    save("outer", "a long first version").unwrap();
    assert!(
        folder.path("outer").is_symlink()
            && folder.path("inner").is_symlink()
            && folder.read("real") == "a long first version"
    );
    assert!(save("loop", "").unwrap_err().to_string().contains("form a loop"));
    std::fs::set_permissions(folder.path("real"), std::fs::Permissions::from_mode(0o640)).unwrap();
    save("outer", "the second version").unwrap();
    std::fs::hard_link(folder.path("real"), folder.path("twin")).unwrap();
    save("outer", "short").unwrap();
    assert_eq!(
        (folder.read("twin"), folder.path("twin").metadata().unwrap().permissions().mode() & 0o777),
        ("short".into(), 0o640)
    );
    assert_eq!(folder.path("").read_dir().unwrap().count(), 5);
}

#[test]
fn a_save_in_place_that_was_cut_short_is_reported_until_the_next() {
    let folder = Folder::new();
    let path = folder.write("torn.ron", "(ring: \"WWW\"..\", phi: 1)");
    folder.write("torn.ron.ringlight-new", "(ring: \"WWW\", phi: 1)");
    folder.refuses("check torn.ron", &["cut short", "torn.ron.ringlight-new"]);
    ringlight::files::save_text(&path, "(ring: \"W..\", phi: 1)").unwrap();
    assert_eq!(folder.run("check torn.ron").status, 0);
}

fn recovering(root: &Path) -> Window {
    let mut window = Window::new();
    window.harness.state_mut().state.recover_with(ringlight::files::recovery::Autosave::start(root.into()));
    window.settle();
    window
}

#[test]
fn unsaved_work_comes_back_until_it_is_saved() {
    let folder = Folder::new();
    let mut window = recovering(&folder.path("recovery"));
    window.send(Setting::RuleText("colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →".into()));
    window.click_node(0);
    window.click("Run its Look");
    window.send(Action::AddBookmark);
    let work = window.state().scenario().clone();
    drop(window);

    for is_saved in [false, true] {
        let mut window = recovering(&folder.path("recovery"));
        window.click("Restore it");
        assert!(*window.state().scenario() == work && window.state().filing.is_unsaved);
        if is_saved {
            window.click("Save");
            window.choose("safe");
        }
    }
    assert!(recovering(&folder.path("recovery")).state().filing.prompt.is_none());
}

#[test]
fn two_windows_keep_their_work_apart() {
    let folder = Folder::new();
    let root = folder.path("recovery");
    let autosaves = ["W..", "R.."].map(|ring| {
        let autosave = Autosave::start(root.clone());
        autosave.keep(Some(Work { scenario: scenario(&format!("(ring: {ring:?}, phi: 1)")), origin: None }));
        autosave
    });
    let written = || {
        root.read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.path().join("work.ron").exists())
            .count()
    };
    Window::new().until(|_| written() == 2);
    assert!(Slot::orphan(&root).is_none(), "the work of an open window is not on offer");

    drop(autosaves);
    let orphans = [(); 2].map(|()| Slot::orphan(&root).unwrap());
    let mut rings = orphans.each_ref().map(|(_, work)| work.scenario.ring.to_string());
    rings.sort();
    assert_eq!(rings, ["R..", "W.."]);
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_opens() {
    let mut window = Window::new();
    let file = Dropped(window.folder.fetch("odd-ring.ron"));
    window.harness.input_mut().dropped_files.push(std::sync::Arc::new(file));
    window.settle();
    assert_eq!((window.ring(), window.state().filing.file_name()), ("WWW..".into(), "odd-ring.ron".into()));
}
