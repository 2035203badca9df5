//! Walks over a graph that is given as the successors of each node.

/// Marks all that `start` leads to, without passing through nodes that are marked already.
/// Returns the nodes that it marked.
pub fn flood(successors: &[Vec<usize>], start: usize, marked: &mut [bool]) -> Vec<usize> {
    let mut reached = Vec::new();
    let mut pending = vec![start];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            reached.push(node);
            pending.extend(&successors[node]);
        }
    }
    reached
}

/// The fewest nodes that lead to all others, in order, with the `excluded` nodes left out.
pub fn roots(successors: &[Vec<usize>], excluded: &[bool]) -> Vec<usize> {
    let cover = |candidates: Vec<usize>| {
        let mut marked = excluded.to_vec();
        let is_new = |&node: &usize| {
            let is_new = !marked[node];
            flood(successors, node, &mut marked);
            is_new
        };
        let mut starts: Vec<usize> = candidates.into_iter().filter(is_new).collect();
        starts.reverse();
        starts
    };
    // No start of the first pass leads to a later one, so the reverse pass drops just the needless.
    cover(cover((0..successors.len()).collect()))
}
