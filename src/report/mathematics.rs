//! LaTeX as mathematics on a page. It only ever gets LaTeX that fdnash wrote from what it parsed.

use std::sync::atomic::{AtomicUsize, Ordering};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::error::{Error, Result};
use crate::language::Printed;

/// MathML takes its scripts and its growing brackets from a mathematics font, which a reader may
/// lack. So the page holds one.
pub fn font_as_url() -> String {
    let font = include_bytes!("../fonts/STIXTwoMath.woff2");
    format!("data:font/woff2;base64,{}", STANDARD.encode(font))
}

pub fn mathml(latex: &str) -> Result<String> {
    let failed = |cause: String| Error::new(format!("cannot set a formula in MathML: {cause}"));
    let converter = LatexToMathML::new(MathCoreConfig::default())
        .map_err(|cause| failed(format!("{cause:?}")))?;
    let converted = converter
        .convert_with_local_state(latex, MathDisplay::Inline)
        .map_err(|cause| failed(format!("{latex}: {cause}")))?;
    Ok(converted.mathml)
}

/// A template gets the `whole` LaTeX, and the `pieces` between which a narrow page may break it.
impl Serialize for Printed {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        // With nothing before it, a sign would be spaced as that of a negative number.
        let pieces = self.pieces().into_iter().map(|piece| {
            let before = if piece.joint.is_some() { "{}" } else { "" };
            format!(r"\displaystyle {before}{}", piece.latex)
        });
        json!({ "whole": self.text, "pieces": pieces.collect::<Vec<_>>() }).serialize(serializer)
    }
}

/// The mathematics of one Markdown page. GitHub charges a formula 1, and 1 for each `{`, and sets none
/// past its limit. So a formula that would pass it is shown as code.
#[derive(Default)]
pub struct GitHubMathematics {
    spent: AtomicUsize,
}

impl GitHubMathematics {
    const LIMIT: usize = 2000;

    fn affords(&self, latex: &str) -> bool {
        let cost = 1 + latex.matches('{').count();
        self.spent.fetch_add(cost, Ordering::Relaxed) + cost <= Self::LIMIT
    }

    /// The backticks keep GitHub from reading `_` and `\` as Markdown. A bar would end a table's cell.
    pub fn inline(&self, latex: &str) -> String {
        let code = format!("`{}`", latex.replace('|', r"\vert ").replace('`', "'"));
        if self.affords(latex) {
            format!("${code}$")
        } else {
            code
        }
    }

    pub fn display(&self, latex: &str) -> String {
        let language = if self.affords(latex) { "math" } else { "latex" };
        format!("```{language}\n{latex}\n```")
    }
}
