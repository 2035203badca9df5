//! Railroad diagrams, as SVG.
//!
//! Every track is entered at the left and left at the right, at one height. It knows its size, so
//! drawing is one pass from the outside in.

use super::markup::{Name, escape};

/// The radius of a bend.
const R: usize = 9;
/// The space between neighbours, across and down.
const GAP: usize = 12;
/// A longer sequence continues on a new row.
const ROW_WIDTH: usize = 760;

pub struct Track {
    shape: Shape,
    width: usize,
    /// How far it reaches above and below its line.
    up: usize,
    down: usize,
}

enum Shape {
    Stop(Name),
    Sequence(Vec<Track>),
    /// Each with its distance below the line.
    Rows(Vec<(usize, Track)>),
    Choice(Vec<(usize, Track)>),
    Optional(Box<Track>),
    /// The way forward, and the way back.
    Loop(Box<[Track; 2]>),
}

impl Track {
    pub fn stop(name: Name) -> Self {
        Self { width: name.box_width(), up: 12, down: 12, shape: Shape::Stop(name) }
    }

    pub fn sequence(tracks: impl IntoIterator<Item = Self>) -> Self {
        let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
        for track in tracks {
            if width + track.width > ROW_WIDTH && !row.is_empty() {
                rows.push(Self::row(std::mem::take(&mut row)));
                width = 0;
            }
            width += track.width + GAP;
            row.push(track);
        }
        if rows.is_empty() {
            return Self::row(row);
        }
        rows.push(Self::row(row));
        Self::stack(rows, 4 * R, 6 * R, Shape::Rows)
    }

    fn row(tracks: Vec<Self>) -> Self {
        let most = |extent: fn(&Self) -> usize| tracks.iter().map(extent).max().unwrap_or(0);
        let width = tracks.iter().map(|track| track.width + GAP).sum::<usize>().saturating_sub(GAP);
        Self {
            width,
            up: most(|it| it.up),
            down: most(|it| it.down),
            shape: Shape::Sequence(tracks),
        }
    }

    pub fn choice(tracks: impl IntoIterator<Item = Self>) -> Self {
        let tracks: Vec<Self> = tracks.into_iter().collect();
        if tracks.len() < 2 {
            Self::row(tracks)
        } else {
            Self::stack(tracks, 8, 4 * R, Shape::Choice)
        }
    }

    fn stack(
        tracks: Vec<Self>,
        space: usize,
        sides: usize,
        shape: fn(Vec<(usize, Self)>) -> Shape,
    ) -> Self {
        let (up, mut width) = (tracks[0].up, 0);
        let mut placed: Vec<(usize, Self)> = Vec::new();
        for track in tracks {
            let below = |(offset, above): &(usize, Self)| {
                offset + (above.down + space + track.up).max(2 * R)
            };
            width = width.max(track.width + sides);
            placed.push((placed.last().map_or(0, below), track));
        }
        let down = placed.last().map_or(0, |(offset, track)| offset + track.down);
        Self { width, up, down, shape: shape(placed) }
    }

    pub fn optional(self) -> Self {
        let (width, up, down) = (self.width + 4 * R, (self.up + 8).max(2 * R), self.down);
        Self { width, up, down, shape: Shape::Optional(Box::new(self)) }
    }

    /// Once or more, with `separator` on the way back.
    pub fn repeated(self, separator: Option<Self>) -> Self {
        let back = separator.unwrap_or_else(|| Self::row(Vec::new()));
        let (width, up) = (self.width.max(back.width) + 3 * R, self.up);
        let down = (self.down + 8 + back.up).max(2 * R) + back.down;
        Self { width, up, down, shape: Shape::Loop(Box::new([self, back])) }
    }

    pub fn height(&self) -> usize {
        self.up.max(6) + self.down.max(6) + 4
    }

    pub fn svg(&self, title: &str) -> String {
        let (y, width, height) = (self.up.max(6) + 2, self.width + 36, self.height());
        let mut canvas = Canvas::default();
        canvas.line(4, y, 18);
        canvas.draw(self, 18, y);
        canvas.line(width - 18, y, width - 4);
        format!(
            "<svg class=\"railroad\" width=\"{width}\" height=\"{height}\" role=\"group\" aria-label=\"{}\">\
             <path d=\"{}\"/><circle cx=\"4\" cy=\"{y}\" r=\"3.5\"/><circle cx=\"{}\" cy=\"{y}\" r=\"3.5\"/>{}</svg>",
            escape(title),
            canvas.path,
            width - 4,
            canvas.boxes
        )
    }
}

#[derive(Default)]
struct Canvas {
    path: String,
    boxes: String,
}

impl Canvas {
    fn line(&mut self, from: usize, y: usize, to: usize) {
        if from < to {
            self.path += &format!("M{from} {y}H{to}");
        }
    }

    /// Joins two points by way of an upright at `x`, with both corners rounded.
    fn join(&mut self, from: (usize, usize), x: usize, to: (usize, usize)) {
        let toward = |own: usize, other: usize| if other > own { own + R } else { own - R };
        let ((x1, y1), (x2, y2)) = (from, to);
        let (near1, near2, bend1, bend2) =
            (toward(x, x1), toward(x, x2), toward(y1, y2), toward(y2, y1));
        self.path +=
            &format!("M{x1} {y1}H{near1}Q{x} {y1} {x} {bend1}V{bend2}Q{x} {y2} {near2} {y2}H{x2}");
    }

    /// Draws a track at `x`, on a line from `from` to `to`.
    fn draw_between(&mut self, track: &Track, from: usize, x: usize, to: usize, y: usize) {
        self.line(from, y, x);
        self.draw(track, x, y);
        self.line(x + track.width, y, to);
    }

    fn draw(&mut self, track: &Track, x: usize, y: usize) {
        let end = x + track.width;
        match &track.shape {
            Shape::Stop(name) => self.boxes += &name.svg(x, y),
            Shape::Sequence(tracks) => {
                tracks.iter().fold(x, |at, track| {
                    self.draw_between(track, at, at, end.min(at + track.width + GAP), y);
                    at + track.width + GAP
                });
            }
            Shape::Choice(tracks) => {
                self.draw_between(&tracks[0].1, x, x + 2 * R, end, y);
                for (offset, track) in &tracks[1..] {
                    self.join((x, y), x + R, (x + 2 * R, y + offset));
                    self.draw(track, x + 2 * R, y + offset);
                    self.join((x + 2 * R + track.width, y + offset), end - R, (end, y));
                }
            }
            Shape::Rows(rows) => self.draw_rows(rows, x, end, y),
            Shape::Optional(inner) => {
                self.draw_between(inner, x, x + 2 * R, end, y);
                self.join((x, y), x + R, (x + 2 * R, y - track.up));
                self.join((x + 2 * R, y - track.up), end - R, (end, y));
            }
            Shape::Loop(tracks) => {
                let [forward, back] = &**tracks;
                let (left, low) = (x + (track.width - back.width) / 2, y + track.down - back.down);
                self.draw_between(forward, x, x + (track.width - forward.width) / 2, end, y);
                self.join((x + R, y), x, (left, low));
                self.draw(back, left, low);
                self.join((left + back.width, low), end, (end - R, y));
            }
        }
    }

    fn draw_rows(&mut self, rows: &[(usize, Track)], x: usize, end: usize, y: usize) {
        let left = x + 2 * R;
        self.line(x, y, left);
        for (index, (offset, row)) in rows.iter().enumerate() {
            self.draw(row, left, y + offset);
            let exit = (left + row.width, y + offset);
            if let Some((next, _)) = rows.get(index + 1) {
                let between = (left, y + offset + row.down + 2 * R);
                self.join(exit, exit.0 + R, between);
                self.join(between, x + R, (left, y + next));
            } else {
                self.join(exit, end - R, (end, y));
            }
        }
    }
}
