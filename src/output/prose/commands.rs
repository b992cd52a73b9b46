//! The commands of TeX that a user's text may have.

/// Each character, and then its command. Where it has two, the first is the one that is written.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta \
    ϑvartheta ιiota κkappa ϰvarkappa λlambda μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma \
    ςvarsigma τtau υupsilon ϕphi φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega \u{2126}Omega ∗ast ⋆star ×times ·cdot ÷div ±pm ∓mp ≤le \
    ≤leq ≥ge ≥geq ≠ne ≠neq ≈approx ∼sim ≡equiv ∝propto ≪ll ≫gg ∞infty ∂partial ∇nabla ∈in ∑sum \
    ∏prod ∫int →to →rightarrow ←leftarrow ⇒Rightarrow ⇔Leftrightarrow ∧land ∨lor ∣mid ℓell \
    ′prime ∘circ …ldots …dots √surd";

/// Each with its combining character.
pub const ACCENTS: [(&str, char); 9] = [
    ("hat", '\u{302}'),
    ("widehat", '\u{302}'),
    ("tilde", '\u{303}'),
    ("widetilde", '\u{303}'),
    ("bar", '\u{304}'),
    ("overline", '\u{304}'),
    ("dot", '\u{307}'),
    ("ddot", '\u{308}'),
    ("check", '\u{30c}'),
];

pub const FUNCTIONS: [&str; 12] = [
    "log", "ln", "exp", "min", "max", "arg", "det", "lim", "sin", "cos", "tan", "Pr",
];

/// Each with whether its letters lean in a figure.
pub const FONTS: [(&str, bool); 4] = [
    ("mathrm", false),
    ("text", false),
    ("mathit", true),
    ("mathcal", true),
];

fn symbols() -> impl Iterator<Item = (char, &'static str)> {
    SYMBOLS.split(' ').filter_map(|entry| {
        let mut characters = entry.chars();
        Some((characters.next()?, characters.as_str()))
    })
}

pub fn character_of(command: &str) -> Option<char> {
    let (character, _) = symbols().find(|(_, name)| *name == command)?;
    Some(character)
}

pub fn command_of(character: char) -> Option<&'static str> {
    let (_, command) = symbols().find(|(known, _)| *known == character)?;
    Some(command)
}
