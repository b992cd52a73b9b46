//! Renders the templates, escaping for HTML or for Markdown by their names.

use std::sync::Arc;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, escape_formatter};

use super::mathematics::{GitHubMathematics, font_as_url, mathml};
use crate::error::{Error, Result};
use crate::output::prose::{Prose, Span};

const TEMPLATES: [(&str, &str); 6] = [
    ("audit.md", include_str!("templates/audit.md")),
    ("derivation.md", include_str!("templates/derivation.md")),
    ("report.html", include_str!("templates/report.html")),
    ("claims.html", include_str!("templates/claims.html")),
    ("derivation.html", include_str!("templates/derivation.html")),
    ("style.css", include_str!("templates/style.css")),
];

pub fn render(name: &str, context: &impl serde::Serialize) -> Result<String> {
    let rendered = environment(name)
        .and_then(|environment| environment.get_template(name)?.render(Serde(context)));
    rendered.map_err(|cause| Error::new(format!("cannot write {name}: {cause}")))
}

fn environment(name: &str) -> std::result::Result<Environment<'static>, minijinja::Error> {
    let mut environment = Environment::new();
    let syntax = SyntaxConfig::builder()
        .trim_blocks(true)
        .lstrip_blocks(true)
        .keep_trailing_newline(true)
        .build()?;
    environment.set_syntax(syntax);
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    for (name, source) in TEMPLATES {
        // The checkout that built this program may have had other line ends.
        environment.add_template_owned(name, source.replace("\r\n", "\n"))?;
    }
    let is_markdown = name.ends_with(".md");
    let escape = if is_markdown {
        markdown_text
    } else {
        html_text
    };
    environment.set_formatter(move |output, state, value| match value.as_str() {
        Some(text) if !value.is_safe() => Ok(output.write_str(&escape(text))?),
        _ => escape_formatter(output, state, value),
    });
    // An expression that parsed has no backtick and is on one line.
    environment.add_filter("code", |expression: &str| {
        Value::from_safe_string(format!("`{expression}`"))
    });
    environment.add_function("math_font", || Value::from_safe_string(font_as_url()));
    environment.add_filter("as_heading", as_heading);
    let github = Arc::new(GitHubMathematics::default());
    let medium = Medium {
        github: is_markdown.then(|| github.clone()),
        escape,
    };
    let of_prose = medium.clone();
    environment.add_filter("prose", move |text: &str| {
        Value::from_safe_string(of_prose.prose(text))
    });
    environment.add_filter("math", move |latex: &str| {
        Value::from_safe_string(medium.mathematics(latex))
    });
    environment.add_filter("display", move |latex: &str| {
        Value::from_safe_string(github.display(latex))
    });
    Ok(environment)
}

/// Starts with a capital if the first word is plainly a word, and not a symbol such as `β` or `dB`.
fn as_heading(text: &str) -> String {
    let word = text.split(' ').next().unwrap_or_default();
    if word.len() < 2
        || !word
            .chars()
            .all(|letter| letter.is_ascii_lowercase() || letter == '-')
    {
        return text.to_owned();
    }
    text[..1].to_uppercase() + &text[1..]
}

/// Markdown or HTML.
#[derive(Clone)]
struct Medium {
    /// `None` for HTML.
    github: Option<Arc<GitHubMathematics>>,
    escape: fn(&str) -> String,
}

impl Medium {
    fn mathematics(&self, latex: &str) -> String {
        match &self.github {
            Some(github) => github.inline(latex),
            // A user's formula that MathML cannot take is still worth showing.
            None => mathml(latex).unwrap_or_else(|_| html_text(latex)),
        }
    }

    fn prose(&self, text: &str) -> String {
        let set = |span: &Span| match span {
            Span::Text(text) => Some((self.escape)(text)),
            Span::Subscript(text) => Some(format!("<sub>{}</sub>", (self.escape)(text))),
            Span::Mathematics(formula) => Some(self.mathematics(&formula.latex().ok()?)),
        };
        let spans: Option<String> = Prose::or_as_typed(text).0.iter().map(set).collect();
        spans.unwrap_or_else(|| (self.escape)(text))
    }
}

/// Unlike the engine's own, this leaves `/` alone, so that paths and fractions can be searched for.
fn html_text(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
    ];
    entities
        .iter()
        .fold(text.to_owned(), |text, (character, entity)| {
            text.replace(*character, entity)
        })
}

fn markdown_text(text: &str) -> String {
    let mut escaped = String::new();
    for (index, character) in text.char_indices() {
        let is_inside_word = || {
            text[..index].ends_with(char::is_alphanumeric)
                && text[index + 1..].starts_with(char::is_alphanumeric)
        };
        match character {
            '&' | '<' | '>' => escaped += &html_text(&character.to_string()),
            '_' if is_inside_word() => escaped.push('_'),
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '$' => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
