//! Colours that stay apart for colour-blind readers: Okabe and Ito's (2008), then Paul Tol's.

use crate::model::Regime;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    /// How light it prints in grey, from 0 to 255.
    pub fn grey(self) -> f64 {
        0.299 * f64::from(self.0) + 0.587 * f64::from(self.1) + 0.114 * f64::from(self.2)
    }
}

/// Each is darker than the one before, by a step that survives printing in grey.
pub fn of_regime(regime: Regime) -> Colour {
    match regime {
        Regime::WaitFd => Colour(0xfa, 0xf3, 0xb8),
        Regime::WaitHd => Colour(0x9c, 0xd0, 0xf0),
        Regime::Hd => Colour(0xdc, 0x92, 0x1e),
        Regime::HdFd => Colour(0xa0, 0x52, 0x8c),
        Regime::Fd => Colour(0x0f, 0x57, 0x43),
    }
}

pub fn numeral(regime: Regime) -> &'static str {
    match regime {
        Regime::WaitFd => "I",
        Regime::WaitHd => "II",
        Regime::Hd => "III",
        Regime::HdFd => "IV",
        Regime::Fd => "V",
    }
}

/// From dark at 0 to light at 1, through five stops of van der Walt and Smith's viridis (CC0).
pub fn ramp(share: f64) -> Colour {
    const STOPS: [[u8; 3]; 5] = [
        [68, 1, 84],
        [59, 82, 139],
        [33, 145, 140],
        [94, 201, 98],
        [253, 231, 37],
    ];
    let along = share * (STOPS.len() - 1) as f64;
    let stop = (along as usize).min(STOPS.len() - 2);
    let mixed = |part: usize| {
        let [from, to] = [stop, stop + 1].map(|index| f64::from(STOPS[index][part]));
        (from + (to - from) * (along - stop as f64)).round() as u8
    };
    Colour(mixed(0), mixed(1), mixed(2))
}

pub const WHITE: Colour = Colour(0xff, 0xff, 0xff);

pub const INK: Colour = Colour(0x1a, 0x1a, 0x1a);
pub const GREY: Colour = Colour(0x59, 0x59, 0x59);
pub const HATCH: Colour = Colour(0xb0, 0xb0, 0xb0);
pub const GRID: Colour = Colour(0xe3, 0xe3, 0xe3);

pub const BLUE: Colour = Colour(0x00, 0x72, 0xb2);
pub const VERMILION: Colour = Colour(0xd5, 0x5e, 0x00);
pub const GREEN: Colour = Colour(0x00, 0x9e, 0x73);
pub const PURPLE: Colour = Colour(0xcc, 0x79, 0xa7);
pub const ORANGE: Colour = Colour(0xe6, 0x9f, 0x00);
pub const SKY: Colour = Colour(0x56, 0xb4, 0xe9);

/// A tint of the sky blue.
pub const SHADE: Colour = Colour(0xc4, 0xe4, 0xf7);

pub const LINES: [Colour; 12] = [
    BLUE,
    VERMILION,
    GREEN,
    PURPLE,
    ORANGE,
    SKY,
    INK,
    Colour(0x88, 0x22, 0x55),
    Colour(0x99, 0x99, 0x33),
    Colour(0x33, 0x22, 0x88),
    Colour(0x11, 0x77, 0x33),
    Colour(0x99, 0x99, 0x99),
];
