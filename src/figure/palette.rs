//! Colours that stay apart for colour-blind readers: Okabe and Ito's (2008), then Paul Tol's.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub u8, pub u8, pub u8);

pub const INK: Colour = Colour(0x1a, 0x1a, 0x1a);
pub const GREY: Colour = Colour(0x59, 0x59, 0x59);
pub const GRID: Colour = Colour(0xe3, 0xe3, 0xe3);

pub const BLUE: Colour = Colour(0x00, 0x72, 0xb2);
pub const VERMILION: Colour = Colour(0xd5, 0x5e, 0x00);
pub const GREEN: Colour = Colour(0x00, 0x9e, 0x73);
pub const PURPLE: Colour = Colour(0xcc, 0x79, 0xa7);
pub const ORANGE: Colour = Colour(0xe6, 0x9f, 0x00);
pub const SKY: Colour = Colour(0x56, 0xb4, 0xe9);
pub const YELLOW: Colour = Colour(0xf0, 0xe4, 0x42);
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
