//! Lets states that are always restarted keep their memories in the same fields.
//!
//! Such a state's memories matter only from its restart until it is left, so two states of one
//! automaton never need theirs at once.

use crate::kernel::{Content, Graph, Live, MemoryId, Start, StoreId};
use crate::util::{Arena, Map};

/// Each restart waits for every write to its field, so a field is shared by a bounded number.
const MOST_SHARERS: usize = 32;

/// The memories in one field. The first gives it its first value.
type Field = Vec<MemoryId>;

pub(super) fn share_fields(graph: &mut Graph, live: &Live) {
    let mut fields: Arena<StoreId, Vec<Field>> = Arena::filled(graph.stores.len(), Vec::new());
    if graph.stores.values().all(|store| store.rivals.is_none()) {
        return;
    }
    for (id, memory) in graph.memories.iter() {
        if live.memories[id] && matches!(memory.content, Content::Value(_, start) if start != Start::Exposed) {
            fields[memory.store].push(vec![id]);
        }
    }
    // For each store, the fields so far of each automaton in it.
    let mut automata: Arena<StoreId, Map<(MemoryId, bool), Vec<Field>>> =
        Arena::filled(graph.stores.len(), Map::default());
    let mut done = Vec::new();
    for (id, store) in graph.stores.iter().rev() {
        let mut own = std::mem::take(&mut fields[id]);
        own.extend(std::mem::take(&mut automata[id]).into_values().flatten());
        match (store.parent, store.rivals) {
            (Some(parent), Some(automaton)) => {
                overlay(graph, automata[parent].entry(automaton).or_default(), own, !store.detached)
            }
            (Some(parent), None) => fields[parent].append(&mut own),
            (None, _) => done.append(&mut own),
        }
    }
    for field in done {
        for &memory in &field {
            graph.memories[memory].field = field[0];
        }
    }
}

/// Puts the fields of one state over those of its rivals.
fn overlay(graph: &Graph, rivals: &mut Vec<Field>, own: Vec<Field>, is_initial: bool) {
    let shape = |field: &Field| {
        let memory = &graph.memories[field[0]];
        (graph.ty(memory.read), &graph.stores[memory.store].lanes)
    };
    let (mut free, mut full): (Vec<Field>, Vec<Field>) =
        std::mem::take(rivals).into_iter().partition(|field| field.len() < MOST_SHARERS);
    for mut field in own {
        if let Some(at) = free.iter().rposition(|other| shape(other) == shape(&field)) {
            let other = free.remove(at);
            field = if is_initial { [field, other] } else { [other, field] }.concat();
        }
        full.push(field);
    }
    full.append(&mut free);
    *rivals = full;
}
