//! Strongly connected components, and sets that flow along the edges of a graph.
//!
//! Tarjan's algorithm with an explicit stack, in time linear in the edges. A graph is the list of
//! each node's successors.

use crate::bit_set::BitSet;

/// The components of a graph, each after all those that it reaches.
fn components(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    let mut lowest = vec![UNSEEN; graph.len()];
    let mut components = Vec::new();
    let mut open = Vec::new();
    // A node, its height in `open`, and how many of its edges are done.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..graph.len() {
        let mut entered = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entered.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, done)) = path.last_mut() else { break };
            match graph[*node].get(*done) {
                Some(&next) if lowest[next] == UNSEEN => entered = Some(next),
                Some(&next) => {
                    lowest[*node] = lowest[*node].min(lowest[next]);
                    *done += 1;
                }
                None => {
                    if lowest[*node] == *height {
                        let component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| lowest[member] = FINISHED);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

/// Whether each node can reach itself.
pub fn on_cycle(graph: &[Vec<usize>]) -> Vec<bool> {
    let mut on_cycle = vec![false; graph.len()];
    for component in components(graph) {
        for &node in &component {
            on_cycle[node] = component.len() > 1 || graph[node].contains(&node);
        }
    }
    on_cycle
}

/// Adds to each node's set the sets of all the nodes that it reaches.
pub fn gather(graph: &[Vec<usize>], sets: &mut [BitSet]) {
    for component in components(graph) {
        let leader = component[0];
        let mut gathered = std::mem::take(&mut sets[leader]);
        // In a component of several nodes, each is the successor of another.
        for &node in &component {
            for &next in &graph[node] {
                if next != leader {
                    gathered.union_with(&sets[next]);
                }
            }
        }
        for &node in &component[1..] {
            sets[node] = gathered.clone();
        }
        sets[leader] = gathered;
    }
}
