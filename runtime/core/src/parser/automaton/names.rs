//! What messages call things.

#[derive(Clone, Copy)]
pub struct Names<'t> {
    /// Each kind, then the end of input.
    pub terminals: &'t [&'t str],
    /// A bit for each terminal that ends or separates something, and so stays when a list is cut.
    pub closers: &'t [u8],
    /// The rules with a `#[name]`, those with more first tokens first.
    pub rules: &'t [NamedRule<'t>],
    /// The texts of the `#[note]`s.
    pub notes: &'t [&'t str],
}

#[derive(Clone, Copy)]
pub struct NamedRule<'t> {
    pub name: &'t str,
    /// A bit for each terminal that can begin it.
    pub first: &'t [u8],
}
