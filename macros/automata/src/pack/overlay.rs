//! Lays sparse vectors over one another, each at the first offset where it fits.

/// An index in a vector, and the value there.
pub type Entry = (usize, usize);

pub struct Overlay {
    /// Long enough that any index of any placed vector is in it.
    pub cells: Vec<Option<Entry>>,
    width: usize,
    /// The offsets in use, if each vector needs its own.
    offsets: Option<Vec<bool>>,
    furthest: usize,
}

impl Overlay {
    /// For vectors whose indices are below `width`.
    pub fn new(width: usize, needs_distinct_offsets: bool) -> Self {
        Self {
            cells: Vec::new(),
            width,
            offsets: needs_distinct_offsets.then(Vec::new),
            furthest: 0,
        }
    }

    /// Adds a vector and returns its offset. Only the last stretch is searched, to bound the cost.
    pub fn place(&mut self, entries: &[Entry]) -> usize {
        let mut offset = self.furthest.saturating_sub(self.width);
        // The entry that collided last is the likeliest to collide again.
        let mut suspect = 0;
        while !self.is_free(offset, entries, &mut suspect) {
            offset += 1;
        }
        self.furthest = self.furthest.max(offset);
        self.cells.resize(self.furthest + self.width, None);
        for &entry in entries {
            self.cells[offset + entry.0] = Some(entry);
        }
        if let Some(offsets) = &mut self.offsets {
            offsets.resize(self.furthest + 1, false);
            offsets[offset] = true;
        }
        offset
    }

    fn is_free(&self, offset: usize, entries: &[Entry], suspect: &mut usize) -> bool {
        let cells = self.cells.as_slice();
        let mut checked = 0;
        while checked < entries.len() {
            let at = offset + entries[*suspect].0;
            if at < cells.len() && cells[at].is_some() {
                return false;
            }
            *suspect = (*suspect + 1) % entries.len();
            checked += 1;
        }
        self.offsets.as_ref().is_none_or(|offsets| offsets.get(offset) != Some(&true))
    }
}
