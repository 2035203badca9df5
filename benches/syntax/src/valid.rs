//! The rows on valid text.

use std::hint::black_box;

use race::best_times;
use support::{Random, record};

use crate::heap::held_by;
use crate::subject::{Peer, Subject};

const OFFSETS_IN_EACH_FILE: usize = 100;

/// Whether all contenders accept the text, and tree-sitter finds the same functions in it.
pub fn is_agreed<S: Subject>(text: &str) -> bool {
    let (own, peer) = (S::tree(text), Peer::new::<S>().tree(text, None));
    assert!(own.errors().is_empty(), "the tree grammar refuses a valid file");
    !peer.root_node().has_error()
        && S::functions(&own) == S::peer_functions(&peer)
        && S::OTHERS.iter().all(|(_, build)| build(text))
}

fn record_bytes(row: &str, texts: &[&str]) {
    record(row, "bytes", texts.iter().map(|text| text.len()).sum::<usize>() as f64);
}

pub fn build<S: Subject>(row: &str, texts: &[&str]) {
    let mut peer = Peer::new::<S>();
    let times = best_times(2 + S::OTHERS.len(), |index| {
        for text in texts {
            match index {
                0 => drop(black_box(S::tree(text))),
                1 => drop(black_box(peer.tree(text, None))),
                _ => _ = black_box(S::OTHERS[index - 2].1(text)),
            }
        }
    });
    record_bytes(row, texts);
    let names = ["Tablature", "tree-sitter"].into_iter().chain(S::OTHERS.iter().map(|it| it.0));
    for (name, time) in names.zip(times) {
        record(row, &format!("{name}/"), time);
    }
}

/// The time to find the deepest node at a random offset, and where it starts.
pub fn offset<S: Subject>(row: &str, texts: &[&str]) {
    let (mut peer, mut random) = (Peer::new::<S>(), Random(1));
    let prepare = |text: &&str| {
        let offsets = [(); OFFSETS_IN_EACH_FILE].map(|()| random.below(text.len()));
        (S::tree(text), peer.tree(text, None), offsets)
    };
    let cases: Vec<_> = texts.iter().map(prepare).collect();
    let times = best_times(2, |index| {
        for (own, peer, offsets) in &cases {
            let root = peer.root_node();
            for &at in offsets {
                black_box(match index {
                    0 => Some(own.covering(at..at).span().start),
                    _ => root.descendant_for_byte_range(at, at).map(|it| it.start_byte()),
                });
            }
        }
    });
    for (name, time) in ["Tablature/", "tree-sitter/"].into_iter().zip(times) {
        record(row, name, time / (cases.len() * OFFSETS_IN_EACH_FILE) as f64);
    }
}

/// tree-sitter's parser is dropped first, so only the trees count. They hold no text.
pub fn memory<S: Subject>(row: &str, texts: &[&str]) {
    record_bytes(row, texts);
    record(row, "Tablature/", texts.iter().map(|text| held_by(|| S::tree(text))).sum());
    let held = |text: &&str| held_by(|| Peer::new::<S>().tree(text, None));
    record(row, "tree-sitter/", texts.iter().map(held).sum());
}

/// From files that come to at least `bytes`, to ten copies of them.
pub fn linear<S: Subject>(row: &str, texts: &[&str], bytes: usize) {
    let (mut small, mut texts) = (String::new(), texts.iter().cycle());
    while small.len() < bytes {
        small.extend(texts.next().map(|text| S::enclosed(text)));
    }
    let sizes = [small.clone(), small.repeat(10)];
    assert!(S::tree(&sizes[1]).errors().is_empty(), "the files are not valid together");
    let times = best_times(2, |index| S::tree(&sizes[index]));
    let memory = sizes.each_ref().map(|text| held_by(|| S::tree(text)));
    record(row, "time", times[1] / times[0]);
    record(row, "memory", memory[1] / memory[0]);
}
