//! All that a panel can ask for. Each part of the state has commands of its own.

use egui::KeyboardShortcut;

use super::{Action, Edit, FileCommand, FoundRun, Permission, Playing, RingEdit, Searching, Setting, Show};
use crate::window::platform::disk::link;

#[derive(Debug, Clone)]
pub enum Command {
    Do(Action),
    Key(KeyboardShortcut),
    /// Shows what an edit would do, during a drag.
    Preview(Option<RingEdit>),
    /// Puts a run on the timeline, and plays it.
    Watch(FoundRun),
    /// Adds the robots of some ring text, from a node on if the pointer is on one.
    Paste {
        text: String,
        node: Option<usize>,
    },
    /// Asks the system for the clipboard, to paste it from this node on.
    RequestPaste {
        node: usize,
    },
    /// A click on a free spot of a node. It adds a robot, or says why it does not.
    AddByClick {
        node: usize,
    },
    Edit(Edit),
    Play(Playing),
    Search(Searching),
    Show(Show),
    File(FileCommand),
}

impl Command {
    /// An edit needs nothing here, because the document judges it by what it would change.
    pub fn needs(&self) -> &'static [Permission] {
        use Permission::*;
        match self {
            Self::Do(action) => action.needs(),
            Self::Preview(Some(_)) | Self::AddByClick { .. } => &[EditStart],
            Self::Paste { text, .. } if link::is_pasted(text) => &[UseWholeWindow],
            Self::Paste { .. } | Self::RequestPaste { .. } => &[EditStart],
            Self::Watch(_) | Self::Play(Playing::Demonstrate(Some(_))) => &[SeeSolution],
            Self::Play(Playing::FinishWith(_)) => &[ManageRuns],
            Self::Play(Playing::Compare(Some(_))) => &[LookAhead, ManageRuns],
            Self::Play(Playing::AskForHint) => &[LookAhead],
            Self::Search(command) => command.needs(),
            Self::Show(Show::Middle(middle)) => middle.needs(),
            Self::Key(_)
            | Self::Preview(None)
            | Self::Edit(_)
            | Self::Play(_)
            | Self::Show(_)
            | Self::File(_) => &[],
        }
    }
}

macro_rules! commands_from {
    ($($part:ty => $wrap:expr),+) => {
        $(impl From<$part> for Command {
            fn from(command: $part) -> Self {
                $wrap(command)
            }
        })+
    };
}

commands_from! {
    Action => Self::Do,
    FoundRun => Self::Watch,
    Edit => Self::Edit,
    RingEdit => |edit| Self::Edit(Edit::Ring(edit)),
    Setting => |setting| Self::Edit(Edit::Set(setting)),
    Playing => Self::Play,
    Searching => Self::Search,
    Show => Self::Show,
    FileCommand => Self::File
}
