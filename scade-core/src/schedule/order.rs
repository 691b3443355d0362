//! Orders the tasks of each region, keeping together those under one test or loop.

use std::collections::BTreeSet;

use super::Item;
use super::tasks::{Task, TaskId};
use crate::kernel::{NodeId, RegionId, RegionKind, Regions};
use crate::util::{Arena, Buckets, Components, Graph, Map, deep};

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
    let mut starts = Vec::with_capacity(tasks.len());
    for id in tasks.ids() {
        starts.push((spans[tasks[id].region].0, id));
    }
    let mut orderer = Orderer { regions, spans, marks: Arena::filled(tasks.len(), Mark::default()), tasks, round: 0 };
    orderer.region(RegionId::ROOT, Buckets::new(regions.len(), &starts).all())
}

impl Orderer<'_> {
    /// Where the region of a task starts in the walk. Tasks are sorted by this, and then by number.
    #[inline(always)]
    fn start(&self, task: TaskId) -> u32 {
        self.spans[self.tasks[task].region].0
    }

    /// Takes from sorted `tasks` one of `region` itself, or else the leading ones that lie in one child.
    fn take_child<'t>(&self, region: RegionId, tasks: &mut &'t [TaskId]) -> Option<(RegionId, &'t [TaskId])> {
        let all = *tasks;
        let [first, rest @ ..] = all else { return None };
        *tasks = rest;
        if self.tasks[*first].region == region {
            return Some((region, std::slice::from_ref(first)));
        }
        let child = self.regions.at_depth(self.tasks[*first].region, self.regions[region].depth + 1);
        let (end, mut taken, mut beyond) = (self.spans[child].1, 1, all.len());
        while taken < beyond {
            let middle = (taken + beyond) / 2;
            if self.start(all[middle]) < end { taken = middle + 1 } else { beyond = middle }
        }
        *tasks = &all[taken..];
        Some((child, &all[..taken]))
    }

    /// Orders sorted tasks that all lie in `region`.
    fn region(&mut self, region: RegionId, tasks: &[TaskId]) -> Vec<Item> {
        let mut items = Vec::new();
        if tasks.len() == 1 {
            self.emit(region, tasks, &mut items);
            return items;
        }
        let groups = self.groups(region, tasks);
        let Some(Components { order, numbers }) = self.order_groups(groups.count(), tasks) else {
            for group in 0..groups.count() as u32 {
                self.emit(region, groups.get(group), &mut items);
            }
            return items;
        };
        let (order, numbers, mut at) = (order.as_slice(), numbers.as_slice(), 0);
        while at < order.len() {
            let start = at;
            at += 1;
            while at < order.len() && numbers[order[at] as usize] == numbers[order[start] as usize] {
                at += 1;
            }
            if at == start + 1 {
                self.emit(region, groups.get(order[start]), &mut items);
                continue;
            }
            for batch in self.split(order[start..at].iter().map(|&group| groups.get(group)).collect()) {
                self.emit(region, &batch, &mut items);
            }
        }
        items
    }

    /// Marks each task with its group: one task of the region itself, or all under one test, or all in one loop.
    fn groups(&mut self, region: RegionId, mut tasks: &[TaskId]) -> Buckets<TaskId> {
        let (mut members, mut tests) = (Vec::with_capacity(tasks.len()), Map::<NodeId, u32>::default());
        let mut count = 0;
        self.round += 1;
        while let Some((child, mut taken)) = self.take_child(region, &mut tasks) {
            let group = match self.regions[child].kind {
                RegionKind::Arm(condition, _) if child != region => *tests.entry(condition).or_insert(count),
                _ => count,
            };
            count += (group == count) as u32;
            while let [task, rest @ ..] = taken {
                self.marks[*task] = Mark { round: self.round, group, waiting: 0 };
                members.push((group, *task));
                taken = rest;
            }
        }
        Buckets::new(count as usize, &members)
    }

    /// The groups of marked `tasks` in an order that honours every need, and each wish that lies on no cycle.
    /// `None` if they stand in such an order already.
    fn order_groups(&self, count: usize, mut tasks: &[TaskId]) -> Option<Components> {
        let (mut needs, mut wishes) = (Vec::new(), Vec::new());
        while let [task, rest @ ..] = tasks {
            let (group, task) = (self.marks[*task].group, &self.tasks[*task]);
            self.other_groups(group, task.needs.as_slice(), &mut needs);
            self.other_groups(group, task.wishes.as_slice(), &mut wishes);
            tasks = rest;
        }
        if !wishes.is_empty() {
            let numbers = Graph::new(count, &[&needs[..], &wishes].concat()).components().numbers;
            needs.extend(wishes.into_iter().filter(|&(from, to)| numbers[from as usize] != numbers[to as usize]));
        }
        needs.iter().any(|&(from, to)| from < to).then(|| Graph::new(count, &needs).components())
    }

    /// Adds an edge from `group` to each other group that holds one of `tasks`.
    #[inline(always)]
    fn other_groups(&self, group: u32, mut tasks: &[TaskId], edges: &mut Vec<(u32, u32)>) {
        while let [task, rest @ ..] = tasks {
            let mark = self.marks[*task];
            if mark.round == self.round && mark.group != group {
                edges.push((group, mark.group));
            }
            tasks = rest;
        }
    }

    /// Cuts groups that need each other into batches that do not, cutting the smallest first.
    fn split(&mut self, groups: Vec<&[TaskId]>) -> Vec<Vec<TaskId>> {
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
        let mut batches = Vec::new();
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
            batch.sort_unstable_by_key(|&task| (self.start(task), task));
            batches.push(batch);
        }
        batches
    }

    /// Appends the item for some sorted tasks of one group.
    fn emit(&mut self, region: RegionId, mut tasks: &[TaskId], items: &mut Vec<Item>) {
        if let [task] = *tasks
            && self.tasks[task].region == region
        {
            if let Some(item) = self.tasks[task].item.take() {
                items.push(item);
            }
            return;
        }
        let (mut tested, mut arms) = (None, Vec::new());
        while let Some((child, taken)) = self.take_child(region, &mut tasks) {
            match self.regions[child].kind {
                RegionKind::Arm(condition, case) => {
                    tested = Some(condition);
                    arms.push((case, deep(|| self.region(child, taken))));
                }
                RegionKind::Body(repeat) => items.push(Item::Loop(repeat, deep(|| self.region(child, taken)))),
                RegionKind::Root => unreachable!("a root is no child"),
            }
        }
        if let Some(condition) = tested {
            items.push(Item::Test(condition, arms));
        }
    }
}
