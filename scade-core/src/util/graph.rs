//! Strongly connected components.

/// Numbers the strongly connected components of a graph of `count` vertices.
///
/// Returns the vertices in an order where the members of a component are adjacent and come
/// after everything they have an edge to, and the number of each vertex's component.
pub fn components<'a>(count: usize, edges: impl Fn(usize) -> &'a [u32]) -> (Vec<u32>, Vec<u32>) {
    const NONE: u32 = u32::MAX;
    let (mut rank, mut low, mut component) = (vec![NONE; count], vec![0; count], vec![NONE; count]);
    let (rank, low, numbers) = (&mut rank[..], &mut low[..], &mut component[..]);
    let (mut order, mut open) = (Vec::with_capacity(count), Vec::new());
    let mut path: Vec<(usize, &[u32])> = Vec::new();
    let (mut visited, mut found) = (0, 0);
    for root in 0..count {
        if rank[root] == NONE {
            path.push((root, edges(root)));
        }
        while let Some((vertex, left)) = path.last_mut() {
            let vertex = *vertex;
            if rank[vertex] == NONE {
                (rank[vertex], low[vertex]) = (visited, visited);
                visited += 1;
                open.push(vertex as u32);
            }
            if let [next, rest @ ..] = *left {
                let next = *next as usize;
                if rank[next] == NONE {
                    // The edge is looked at again on the way back.
                    path.push((next, edges(next)));
                    continue;
                }
                *left = rest;
                if numbers[next] == NONE && low[next] < low[vertex] {
                    low[vertex] = low[next];
                }
                continue;
            }
            path.pop();
            if low[vertex] == rank[vertex] {
                while let Some(member) = open.pop() {
                    numbers[member as usize] = found;
                    order.push(member);
                    if member as usize == vertex {
                        break;
                    }
                }
                found += 1;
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
