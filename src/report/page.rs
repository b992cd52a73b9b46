//! `report.html`: everything on one page that needs no network.

use serde::{Deserialize, Serialize};

use super::AuditView;
use super::audit::AuditContext;
use super::derivation::Derivation;
use super::template::render;
use crate::error::Result;
use crate::output::figure::{self, Label};

#[derive(Debug, Default)]
pub struct Page {
    pub stages: Vec<Section>,
    pub derivation: Option<Derivation>,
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
            title: page.caption.title.clone(),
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
struct Context<'a> {
    title: &'a str,
    stages: &'a [Section],
    derivation: &'a Option<Derivation>,
    audit: Option<AuditContext<'a>>,
}

impl Page {
    pub fn html(&self, title: &str) -> Result<String> {
        let audit = self.audit.as_ref().map(AuditView::context);
        render(
            "report.html",
            &Context {
                title,
                stages: &self.stages,
                derivation: &self.derivation,
                audit,
            },
        )
    }
}
