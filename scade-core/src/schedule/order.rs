//! Orders the tasks of each region, keeping together those under one test or loop.

use std::collections::BTreeSet;

use super::Item;
use super::tasks::{Task, TaskId};
use crate::kernel::{NodeId, RegionId, RegionKind, Regions};
use crate::util::{Arena, Map, components, deep};

/// Where a task stands in the list being ordered.
#[derive(Clone, Copy, Default)]
struct Mark {
    /// Tells the tasks of that list from all others.
    round: u32,
    group: u32,
    waiting: u32,
}

struct Orderer<'r> {
    regions: &'r Regions,
    /// The positions of each region and of those inside it, in a walk of the tree.
    spans: Arena<RegionId, (u32, u32)>,
    tasks: Arena<TaskId, Task>,
    marks: Arena<TaskId, Mark>,
    round: u32,
}

pub(super) fn order(regions: &Regions, tasks: Arena<TaskId, Task>) -> Vec<Item> {
    let ids = || (RegionId::NEVER.index() + 1..regions.len()).map(RegionId::new);
    let mut sizes: Arena<RegionId, u32> = Arena::filled(regions.len(), 1);
    for id in ids().rev() {
        sizes[regions[id].parent] += sizes[id];
    }
    let mut spans: Arena<RegionId, (u32, u32)> = Arena::filled(regions.len(), (0, 1));
    for id in ids() {
        let start = spans[regions[id].parent].1;
        spans[regions[id].parent].1 += sizes[id];
        spans[id] = (start, start + 1);
    }
    let mut orderer = Orderer { regions, spans, marks: Arena::filled(tasks.len(), Mark::default()), tasks, round: 0 };
    let mut all: Vec<TaskId> = orderer.tasks.ids().collect();
    orderer.sort(&mut all);
    orderer.region(RegionId::ROOT, &all)
}

impl Orderer<'_> {
    fn sort(&self, tasks: &mut [TaskId]) {
        let mut keys: Vec<u64> = tasks
            .iter()
            .map(|&task| u64::from(self.spans[self.tasks[task].region].0) << 32 | task.index() as u64)
            .collect();
        keys.sort_unstable();
        for (task, key) in tasks.iter_mut().zip(keys) {
            *task = TaskId::new(key as u32 as usize);
        }
    }

    /// Takes from sorted `tasks` the leading ones that lie in one child of `region`.
    fn take_child<'t>(&self, region: RegionId, tasks: &mut &'t [TaskId]) -> Option<(RegionId, &'t [TaskId])> {
        let child = self.regions.at_depth(self.tasks[*tasks.first()?].region, self.regions[region].depth + 1);
        let count = if child == region {
            1
        } else {
            tasks.partition_point(|&task| self.spans[self.tasks[task].region].0 < self.spans[child].1)
        };
        let taken;
        (taken, *tasks) = tasks.split_at(count);
        Some((child, taken))
    }

    /// Orders sorted tasks that all lie in `region`.
    fn region(&mut self, region: RegionId, tasks: &[TaskId]) -> Vec<Item> {
        let mut items = Vec::new();
        if tasks.len() == 1 {
            self.emit(region, tasks, &mut items);
            return items;
        }
        // A group is one task of the region itself, or all under one test, or all in one loop.
        let (mut groups, mut tests, mut rest) = (Vec::<Vec<TaskId>>::new(), Map::<NodeId, usize>::default(), tasks);
        self.round += 1;
        while let Some((child, taken)) = self.take_child(region, &mut rest) {
            let group = match self.regions[child].kind {
                RegionKind::Arm(condition, _) if child != region => *tests.entry(condition).or_insert(groups.len()),
                _ => groups.len(),
            };
            groups.resize_with(groups.len().max(group + 1), Vec::new);
            groups[group].extend_from_slice(taken);
            for &task in taken {
                self.marks[task] = Mark { round: self.round, group: group as u32, waiting: 0 };
            }
        }
        let (order, component) = self.order_groups(&groups);
        let mut batches = Vec::with_capacity(groups.len());
        for cycle in order.chunk_by(|&a, &b| component[a as usize] == component[b as usize]) {
            match cycle {
                &[group] => batches.push(std::mem::take(&mut groups[group as usize])),
                _ => self.split(cycle.iter().map(|&group| &groups[group as usize][..]).collect(), &mut batches),
            }
        }
        for batch in batches {
            self.emit(region, &batch, &mut items);
        }
        items
    }

    /// The groups in an order that honours every need, and each wish that lies on no cycle.
    fn order_groups(&self, groups: &[Vec<TaskId>]) -> (Vec<u32>, Vec<u32>) {
        let (mut edges, mut needs) = (Vec::with_capacity(groups.len()), Vec::with_capacity(groups.len()));
        let mut wishful = false;
        for (group, tasks) in groups.iter().enumerate() {
            let (mut before, mut wished) = (Vec::new(), Vec::new());
            for &task in tasks {
                let task = &self.tasks[task];
                self.other_groups(group, &task.needs, &mut before);
                self.other_groups(group, &task.wishes, &mut wished);
            }
            needs.push(before.len());
            wishful |= !wished.is_empty();
            before.append(&mut wished);
            edges.push(before);
        }
        if wishful {
            let component = components(groups.len(), |group| &edges[group]).1;
            for (group, before) in edges.iter_mut().enumerate() {
                let wished = before.split_off(needs[group]);
                before.extend(wished.into_iter().filter(|&other| component[other as usize] != component[group]));
            }
        }
        components(groups.len(), |group| &edges[group])
    }

    #[inline(always)]
    fn other_groups(&self, group: usize, mut tasks: &[TaskId], found: &mut Vec<u32>) {
        while let [task, rest @ ..] = tasks {
            let mark = self.marks[*task];
            if mark.round == self.round && mark.group != group as u32 {
                found.push(mark.group);
            }
            tasks = rest;
        }
    }

    /// Cuts groups that need each other into batches that do not, cutting the smallest first.
    fn split(&mut self, groups: Vec<&[TaskId]>, batches: &mut Vec<Vec<TaskId>>) {
        self.round += 1;
        for (group, tasks) in (0..).zip(&groups) {
            tasks.iter().for_each(|&task| self.marks[task] = Mark { round: self.round, group, waiting: 0 });
        }
        let (mut users, mut outside) = (Map::<TaskId, Vec<TaskId>>::default(), vec![0u32; groups.len()]);
        let mut ready = vec![Vec::new(); groups.len()];
        for (group, &task) in
            groups.iter().enumerate().flat_map(|(group, tasks)| tasks.iter().map(move |task| (group, task)))
        {
            for &needed in &self.tasks[task].needs {
                if self.marks[needed].round == self.round {
                    self.marks[task].waiting += 1;
                    outside[group] += u32::from(self.marks[needed].group != group as u32);
                    users.entry(needed).or_default().push(task);
                }
            }
            if self.marks[task].waiting == 0 {
                ready[group].push(task);
            }
        }
        let rank = |group: usize, outside: &[u32]| (outside[group] > 0, groups[group].len(), group);
        let mut candidates: BTreeSet<_> =
            (0..groups.len()).filter(|&group| !ready[group].is_empty()).map(|group| rank(group, &outside)).collect();
        while let Some((_, _, group)) = candidates.pop_first() {
            let mut batch = Vec::new();
            while let Some(task) = ready[group].pop() {
                batch.push(task);
                for &user in users.get(&task).into_iter().flatten() {
                    let theirs = self.marks[user].group as usize;
                    self.marks[user].waiting -= 1;
                    if self.marks[user].waiting == 0 {
                        ready[theirs].push(user);
                    }
                    outside[theirs] -= u32::from(theirs != group);
                    if theirs != group && !ready[theirs].is_empty() {
                        candidates.insert(rank(theirs, &outside));
                    }
                }
            }
            self.sort(&mut batch);
            batches.push(batch);
        }
    }

    /// Appends the item for some sorted tasks of one group.
    fn emit(&mut self, region: RegionId, mut tasks: &[TaskId], items: &mut Vec<Item>) {
        let (mut tested, mut arms) = (None, Vec::new());
        while let Some((child, taken)) = self.take_child(region, &mut tasks) {
            match self.regions[child].kind {
                RegionKind::Arm(condition, case) if child != region => {
                    tested = Some(condition);
                    arms.push((case, deep(|| self.region(child, taken))));
                }
                RegionKind::Body(repeat) if child != region => {
                    items.push(Item::Loop(repeat, deep(|| self.region(child, taken))))
                }
                _ => items.extend(self.tasks[taken[0]].item.take()),
            }
        }
        items.extend(tested.map(|condition| Item::Test(condition, arms)));
    }
}
