use crate::figures::Format;
use crate::scenario::Keyword;
use crate::sweeps::table;

/// What a path is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    OpenRules,
    Save,
    SaveExercise,
    SaveRules,
    SaveCertificate,
    SaveLean,
    SaveImpossibility,
    Export(Format),
}

impl Purpose {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Open | Self::Save | Self::SaveExercise => "ron",
            Self::OpenRules | Self::SaveRules => "rules",
            Self::SaveCertificate => "cert",
            Self::SaveLean | Self::SaveImpossibility => "lean",
            Self::Export(format) => format.keyword(),
        }
    }

    /// Of the files that a dialog lists.
    pub fn extensions(self) -> Vec<&'static str> {
        match self {
            Self::Open => vec![self.extension(), table::EXTENSION, Self::SaveCertificate.extension()],
            _ => vec![self.extension()],
        }
    }

    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::OpenRules)
    }

    pub fn title(self) -> String {
        match self {
            Self::Open => "Open a scenario, a sweep or a certificate".into(),
            Self::OpenRules => "Open rules".into(),
            Self::Save => "Save the scenario".into(),
            Self::SaveExercise => "Save the exercise".into(),
            Self::SaveRules => "Save the rules".into(),
            Self::SaveCertificate => "Save the certificate".into(),
            Self::SaveLean | Self::SaveImpossibility => "Save the proof for Lean".into(),
            Self::Export(format) => format!("Export: {}", format.label()),
        }
    }
}
