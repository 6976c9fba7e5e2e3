//! How a block divides its bits between alpha and colour.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    OneAlpha,
    TwoAlphas,
    FourAlphas,
    AlphaRamp,
}

impl Layout {
    pub fn of(block: u128) -> Self {
        let [first, second, ..] = block.to_le_bytes();
        match first.cmp(&second) {
            std::cmp::Ordering::Equal => Layout::OneAlpha,
            std::cmp::Ordering::Less if block >> 127 == 0 => Layout::TwoAlphas,
            std::cmp::Ordering::Less => Layout::FourAlphas,
            std::cmp::Ordering::Greater => Layout::AlphaRamp,
        }
    }
}
