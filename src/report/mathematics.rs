//! LaTeX as mathematics on a page. It only ever gets LaTeX that fdnash wrote from what it parsed.

use std::sync::atomic::{AtomicUsize, Ordering};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use crate::error::{Error, Result};
use crate::typeset::{Piece, pieces};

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

/// In parts between which a narrow page may break the line.
pub fn in_pieces(latex: &str) -> Result<Vec<String>> {
    let set = |piece: &Piece| {
        // With nothing before it, a sign would be spaced as that of a negative number.
        let before = if piece.joint.is_some() { "{}" } else { "" };
        mathml(&format!(r"\displaystyle {before}{}", piece.latex))
    };
    pieces(latex).iter().map(set).collect()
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
