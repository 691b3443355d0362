//! Graphs of what depends on what, built edge by edge and then queried in linear time.

use super::{Buckets, Map, components};

/// A vertex of a graph.
pub type Vertex = u32;

/// A graph under construction.
#[derive(Debug, Default)]
pub struct Edges {
    vertices: u32,
    pairs: Vec<(Vertex, Vertex)>,
}

impl Edges {
    /// Adds `count` vertices, and returns the first.
    #[inline(always)]
    pub fn vertices(&mut self, count: usize) -> Vertex {
        self.vertices += count as u32;
        self.vertices - count as u32
    }

    /// Records that `from` depends on `to`.
    #[inline(always)]
    pub fn add(&mut self, from: Vertex, to: Vertex) {
        self.pairs.push((from, to));
    }

    /// The graph so far. Each vertex keeps its edges in the order they were added.
    pub fn graph(&self) -> Graph {
        Graph::new(self.vertices as usize, &self.pairs)
    }
}

/// A finished graph.
#[derive(Debug)]
pub struct Graph(Buckets<Vertex>);

/// The strongly connected components of a graph.
#[derive(Debug)]
pub struct Components {
    /// The vertices, component by component, each component after those it depends on.
    pub order: Vec<Vertex>,
    /// The number of each vertex's component.
    pub numbers: Vec<u32>,
}

impl Graph {
    /// The graph of `count` vertices in which the first of each pair depends on the second.
    pub fn new(count: usize, edges: &[(Vertex, Vertex)]) -> Graph {
        Graph(Buckets::new(count, edges))
    }

    /// The number of vertices.
    pub fn vertices(&self) -> usize {
        self.0.count()
    }

    /// What `vertex` depends on directly.
    #[inline(always)]
    pub fn needs(&self, vertex: Vertex) -> &[Vertex] {
        self.0.get(vertex)
    }

    /// Its strongly connected components.
    pub fn components(&self) -> Components {
        let (order, numbers) = components(self.vertices(), |vertex| self.needs(vertex as Vertex));
        Components { order, numbers }
    }

    /// Joins into the value of each vertex the values of all that it depends on.
    pub fn gather<T: Copy>(&self, components: &Components, values: &mut [T], join: impl Fn(T, T) -> T) {
        let (order, numbers) = (&components.order[..], &components.numbers[..]);
        let (mut start, mut end) = (0, 0);
        while start < order.len() {
            let mut value = values[order[start] as usize];
            while end < order.len() && numbers[order[end] as usize] == numbers[order[start] as usize] {
                let mut needs = self.needs(order[end]);
                while let [next, rest @ ..] = needs {
                    value = join(value, values[*next as usize]);
                    needs = rest;
                }
                end += 1;
            }
            while start < end {
                values[order[start] as usize] = value;
                start += 1;
            }
        }
    }

    /// For each of `outputs`, the positions of the `inputs` that it depends on.
    pub fn inputs_reached(&self, components: &Components, inputs: &[Vertex], outputs: &[Vertex]) -> Vec<Vec<u32>> {
        let mut reached = vec![Vec::new(); outputs.len()];
        for (batch, inputs) in (0..).zip(inputs.chunks(u128::BITS as usize)) {
            let mut sets = vec![0u128; self.vertices()];
            for (bit, &input) in inputs.iter().enumerate() {
                sets[input as usize] = 1 << bit;
            }
            self.gather(components, &mut sets, |a, b| a | b);
            for (positions, &output) in reached.iter_mut().zip(outputs) {
                let mut set = sets[output as usize];
                while set != 0 {
                    positions.push(batch * u128::BITS + set.trailing_zeros());
                    set &= set - 1;
                }
            }
        }
        reached
    }

    /// A shortest path of one edge or more through `allowed` vertices, with both its ends.
    pub fn path(&self, from: Vertex, to: Vertex, allowed: impl Fn(Vertex) -> bool) -> Option<Vec<Vertex>> {
        let (mut queue, mut previous) = (vec![from], Map::default());
        let mut head = 0;
        while let Some(&vertex) = queue.get(head) {
            head += 1;
            for &next in self.needs(vertex) {
                if next == to {
                    let mut path = vec![to];
                    path.extend(std::iter::successors(Some(vertex), |step| previous.get(step).copied()));
                    path.reverse();
                    return Some(path);
                }
                if next != from && allowed(next) && !previous.contains_key(&next) {
                    previous.insert(next, vertex);
                    queue.push(next);
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Edges;

    #[test]
    fn inputs_are_reached_through_cycles_and_in_several_batches() {
        let mut edges = Edges::default();
        edges.vertices(303);
        for (from, to) in [(300, 301), (301, 300), (301, 299), (300, 5), (302, 128)] {
            edges.add(from, to);
        }
        let (graph, inputs) = (edges.graph(), (0..300).collect::<Vec<_>>());
        assert_eq!(graph.inputs_reached(&graph.components(), &inputs, &[301, 302]), [vec![5, 299], vec![128]]);
        assert_eq!(graph.path(300, 300, |_| true), Some(vec![300, 301, 300]));
        assert_eq!(graph.path(300, 299, |vertex| vertex != 301), None);
    }
}
