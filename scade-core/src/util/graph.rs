//! Strongly connected components.

/// Numbers the strongly connected components of a graph of `count` vertices.
///
/// Returns the vertices in an order where the members of a component are adjacent and come
/// after everything they have an edge to, and the number of each vertex's component.
pub fn components<'a>(count: usize, edges: impl Fn(usize) -> &'a [u32]) -> (Vec<u32>, Vec<u32>) {
    /// The rank of a vertex that has its component.
    const CLOSED: usize = usize::MAX;
    let (mut rank, mut component, mut order) = (vec![0; count], vec![0; count], vec![0; count]);
    // Two stacks: the vertices with no component yet, and the walk with the edges left at each step.
    let (mut open, mut path) = (vec![0; count], [(0, 0, &[][..])].repeat(count));
    let (rank, numbers, closed) = (&mut rank[..], &mut component[..], &mut order[..]);
    let (open, path) = (&mut open[..], &mut path[..]);
    let (mut opened, mut depth, mut done, mut found) = (0, 0, 0, 0);
    let mut root = 0;
    while root < count {
        if rank[root] != 0 {
            root += 1;
            continue;
        }
        // A vertex's rank is its height in `open`; `low` is the least rank that it is known to reach.
        let (mut vertex, mut low, mut left) = (root, 0, edges(root));
        loop {
            if rank[vertex] == 0 {
                open[opened] = vertex as u32;
                opened += 1;
                (rank[vertex], low) = (opened, opened);
            }
            if let [next, rest @ ..] = left {
                let next = *next as usize;
                left = rest;
                if rank[next] == 0 {
                    path[depth] = (vertex, low, left);
                    depth += 1;
                    (vertex, left) = (next, edges(next));
                } else if rank[next] < low {
                    low = rank[next];
                }
                continue;
            }
            if low == rank[vertex] {
                while opened >= low {
                    opened -= 1;
                    let member = open[opened];
                    (rank[member as usize], numbers[member as usize], closed[done]) = (CLOSED, found, member);
                    done += 1;
                }
                found += 1;
            }
            if depth == 0 {
                break;
            }
            depth -= 1;
            let reached = low;
            (vertex, low, left) = path[depth];
            if reached < low {
                low = reached;
            }
        }
    }
    (order, component)
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn a_cycle_is_one_component_after_what_it_needs() {
        let edges: [&[u32]; 4] = [&[1], &[2], &[1, 3], &[]];
        let (order, component) = components(4, |vertex| edges[vertex]);
        assert_eq!(order, [3, 2, 1, 0]);
        assert_eq!(component, [2, 1, 1, 0]);
    }
}
