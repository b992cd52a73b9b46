//! `report.html`: everything on one page that needs no network.

use serde::{Deserialize, Serialize};

use super::AuditView;
use super::audit::{AuditContext, Neighbours};
use super::derivation::DerivationView;
use super::template::render;
use crate::error::Result;
use crate::output::figure::{self, Label};

#[derive(Debug, Default)]
pub struct Report {
    pub stages: Vec<Section>,
    pub derivation: Option<DerivationView>,
    pub audit: Option<AuditView>,
}

#[derive(Debug, Serialize)]
pub struct Section {
    pub name: String,
    /// In their own order.
    pub parameters: Vec<(String, String)>,
    pub files: Vec<FileRecord>,
    pub figure: Option<FigureView>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FileRecord {
    /// From the output folder, with `/`.
    pub path: String,
    pub sha256: String,
}

#[derive(Debug, Serialize)]
pub struct FigureView {
    title: String,
    svg: String,
    assumptions: Vec<Label>,
}

impl FigureView {
    pub fn new(page: &figure::Page) -> Self {
        Self {
            title: page.title(),
            svg: page.svg(),
            assumptions: page
                .footnotes
                .iter()
                .map(|markup| Label::markup(markup))
                .collect(),
        }
    }
}

#[derive(Serialize)]
struct PageContext<'a> {
    title: &'a str,
    stages: &'a [Section],
    derivation: &'a Option<DerivationView>,
    audit: Option<AuditContext<'a>>,
}

impl Report {
    pub fn html(&self, title: &str) -> Result<String> {
        let audit = self
            .audit
            .as_ref()
            .map(|claim| claim.context(Neighbours::default()));
        render(
            "report.html",
            &PageContext {
                title,
                stages: &self.stages,
                derivation: &self.derivation,
                audit,
            },
        )
    }
}
