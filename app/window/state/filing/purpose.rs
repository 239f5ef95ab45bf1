use crate::figures::Export;

/// What a path is wanted for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    OpenRules,
    Save,
    SaveRules,
    SaveCertificate,
    Export(Export),
}

impl Purpose {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Open | Self::Save => "ron",
            Self::OpenRules | Self::SaveRules => "rules",
            Self::SaveCertificate => "cert",
            Self::Export(export) => export.extension(),
        }
    }

    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::OpenRules)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scenario",
            Self::OpenRules => "Open rules",
            Self::Save => "Save the scenario",
            Self::SaveRules => "Save the rules",
            Self::SaveCertificate => "Save the certificate",
            Self::Export(Export::Svg(_)) => "Export a figure as SVG",
            Self::Export(Export::Tikz(_)) => "Export a figure as TikZ",
            Self::Export(Export::Events) => "Export the events",
            Self::Export(Export::Promela) => "Export a model for Spin",
        }
    }
}
