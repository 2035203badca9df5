//! `a = b c d = e`: only the token after a name tells whether it starts an entry.

use support::{Document, mix};

use crate::token::{Token, size};

tablature::grammar! {
    parser Forked<'s> for Token<'s>;

    pub rule file -> u64 { entry, a:file b:entry => mix(a, b) }

    rule entry -> u64 { #[fork] key:Name "=" values:values => mix(size(key), values) }

    rule values -> u64 { name:Name => size(name), a:values b:Name => mix(a, size(b)) }
}

tablature::grammar! {
    parser Plain<'s> for Token<'s>;

    pub rule file -> u64 { open:open => close(open) }

    /// The entries before the last, and the last one's key and values.
    rule open -> [u64; 3] {
        key:Name "=" value:Name => [0, size(key), size(value)],
        open:open value:Name => [open[0], open[1], mix(open[2], size(value))],
        open:open key:Name "=" value:Name => [close(open), size(key), size(value)],
    }
}

#[inline(always)]
fn close([before, key, values]: [u64; 3]) -> u64 {
    mix(before, mix(key, values))
}

pub fn forked(document: &mut Document) -> Option<u64> {
    Forked::file().parse(document.text()).ok()
}

/// The same language, rewritten to be LR(1).
pub fn plain(document: &mut Document) -> Option<u64> {
    Plain::file().parse(document.text()).ok()
}
