//! Statements for a schedule, with a variable for each value.

use super::{Access, Code, Expr, Local, Stmt, Variable};
use crate::kernel::{Content, Graph, Live, LoopId, MemoryId, NodeId, Op, Step, StoreId, Ty};
use crate::schedule::{Item, Placement, is_free};
use crate::util::{Arena, Map, deep};

struct Builder<'g> {
    graph: &'g Graph,
    live: &'g Live,
    placement: &'g Placement,
    vars: Arena<Local, Variable>,
    of_node: Arena<NodeId, Option<Local>>,
    results: Map<(LoopId, u32), Local>,
    /// The value of each condition in the arms being built.
    tested: Map<NodeId, u64>,
    /// The memories that a restart of each store changes.
    restarted: Arena<StoreId, Vec<MemoryId>>,
}

pub(super) fn build(graph: &Graph, live: &Live, placement: &Placement, items: Vec<Item>) -> Code {
    let mut restarted: Arena<StoreId, Vec<MemoryId>> = Arena::of_defaults(graph.stores.len());
    let vars = graph.memories.iter().map(|(id, memory)| {
        for store in graph.restarters(id).filter(|_| live.memories[id]) {
            restarted[store].push(id);
        }
        let ty = if let Content::Value(ty, _) = memory.content { ty } else { Ty::UNIT };
        Variable { ty, name: None, memory: Some(id), carried: false }
    });
    let (vars, of_node) = (vars.collect(), Arena::filled(graph.nodes.len(), None));
    let mut builder =
        Builder { graph, live, placement, vars, of_node, results: Map::default(), tested: Map::default(), restarted };
    let body = builder.block(items);
    let outputs = graph.outputs.iter().map(|&output| builder.expr(output)).collect();
    Code { vars: builder.vars, body, outputs }
}

fn set(var: Local, value: Expr) -> Stmt {
    Stmt::Set(var, Vec::new(), value)
}

impl Builder<'_> {
    fn memory_var(&self, memory: MemoryId) -> Local {
        Local::new(self.graph.memories[memory].field.index())
    }

    fn var(&mut self, id: NodeId) -> Local {
        if let Some(var) = self.of_node[id] {
            return var;
        }
        let var = match self.placement.outer_choice[id] {
            Some(outer) => deep(|| self.var(outer)),
            None => self.vars.push(Variable {
                ty: self.graph.ty(id),
                name: self.graph.nodes[id].name.clone(),
                memory: None,
                carried: false,
            }),
        };
        self.of_node[id] = Some(var);
        var
    }

    fn result(&mut self, repeat: LoopId, at: u32) -> Local {
        let (graph, vars) = (self.graph, &mut self.vars);
        *self.results.entry((repeat, at)).or_insert_with(|| {
            let result = graph.loops[repeat].results[at as usize];
            vars.push(Variable { ty: result.ty, name: None, memory: None, carried: true })
        })
    }

    fn expr(&mut self, id: NodeId) -> Expr {
        if is_free(&self.graph.nodes[id]) {
            Expr::Free(id)
        } else if self.placement.inlined[id] {
            self.operation(id)
        } else {
            Expr::Var(self.var(id))
        }
    }

    fn operation(&mut self, id: NodeId) -> Expr {
        let mut args = Vec::with_capacity(self.graph.nodes[id].args.len());
        for &arg in &self.graph.nodes[id].args {
            args.push(self.expr(arg));
        }
        Expr::Op(id, args)
    }

    fn block(&mut self, items: Vec<Item>) -> Vec<Stmt> {
        let mut block = Vec::with_capacity(items.len());
        for item in items {
            match item {
                Item::Node(id) => self.node(id, &mut block),
                Item::Choose(id, at) => block.push(set(self.var(id), self.expr(self.graph.nodes[id].args[at]))),
                Item::Begin(repeat) => {
                    for (at, result) in (0..).zip(&self.graph.loops[repeat].results) {
                        if self.live.results[repeat][at as usize] {
                            let var = self.result(repeat, at);
                            block
                                .push(result.initial.map_or(Stmt::Forget(var), |initial| set(var, self.expr(initial))));
                        }
                    }
                }
                Item::Yield(id, at) => {
                    let (repeat, var) = (&self.graph.loops[id], self.result(id, at));
                    let result = repeat.results[at as usize];
                    let path = if result.carried.is_some() {
                        Vec::new()
                    } else {
                        vec![Access::Index(Expr::Free(repeat.index))]
                    };
                    block.push(Stmt::Set(var, path, self.expr(result.next)));
                }
                Item::Test(condition, arms) if self.tested.contains_key(&condition) => {
                    let taken = arms.into_iter().find(|arm| arm.0 == self.tested[&condition]);
                    block.extend(taken.into_iter().flat_map(|arm| deep(|| self.block(arm.1))));
                }
                Item::Test(condition, mut arms) => {
                    let ty = self.graph.ty(condition);
                    arms.sort_by_key(|arm| arm.0 ^ u64::from(ty == Ty::BOOL));
                    let arms = arms.into_iter().map(|(case, items)| {
                        self.tested.insert(condition, case);
                        (case, deep(|| self.block(items)))
                    });
                    let arms = arms.collect();
                    self.tested.remove(&condition);
                    block.push(Stmt::Test(self.expr(condition), ty, arms));
                }
                Item::Loop(repeat, items) => {
                    let condition = self.graph.loops[repeat].condition.map(|at| self.result(repeat, at));
                    block.push(Stmt::Loop(repeat, condition, deep(|| self.block(items))));
                }
            }
        }
        block
    }

    fn node(&mut self, id: NodeId, block: &mut Vec<Stmt>) {
        let node = &self.graph.nodes[id];
        let stmt = match node.op {
            Op::Read(memory) => set(self.var(id), Expr::Var(self.memory_var(memory))),
            Op::Write(memory) => set(self.memory_var(memory), self.expr(node.args[0])),
            Op::Carried(repeat, at) | Op::Result(repeat, at) => set(self.var(id), Expr::Var(self.result(repeat, at))),
            Op::Reset { store, .. } => {
                // Outside one of the store's loops, it restarts every index of that loop.
                let is_inside = |&&lane: &&LoopId| self.graph.regions.contains(self.graph.loops[lane].body, node.home);
                let lanes = self.graph.stores[store].lanes.iter().take_while(is_inside).count();
                return block.extend(
                    self.restarted[store].iter().map(|&memory| Stmt::Restart(self.memory_var(memory), memory, lanes)),
                );
            }
            Op::Update(_) => {
                block.push(set(self.var(id), self.expr(node.args[0])));
                let path = self.graph.path(id).into_iter().map(|step| match step {
                    Step::Field(field) => Access::Field(field),
                    Step::Index(index) => Access::Index(self.expr(index)),
                });
                let path = path.collect();
                Stmt::Set(self.var(id), path, self.expr(node.args[1]))
            }
            Op::Settle => {
                block.push(set(self.var(id), self.expr(node.args[0])));
                Stmt::Settle(self.var(id))
            }
            Op::Slice => {
                block.push(Stmt::Forget(self.var(id)));
                self.copy_slice(id, id, 0)
            }
            Op::Concat => return self.concat(id, block),
            _ if node.ty == Ty::UNIT => Stmt::Run(self.operation(id)),
            _ => set(self.var(id), self.operation(id)),
        };
        block.push(stmt);
    }

    fn copy_slice(&mut self, target: NodeId, slice: NodeId, to: u32) -> Stmt {
        let (args, length) = (&self.graph.nodes[slice].args, self.graph.length(slice));
        Stmt::Copy { var: self.var(target), to, source: self.expr(args[0]), from: self.expr(args[1]), length }
    }

    fn concat(&mut self, id: NodeId, block: &mut Vec<Stmt>) {
        let (graph, var) = (self.graph, self.var(id));
        let parts = &graph.nodes[id].args;
        let starts: Vec<u32> =
            parts.iter().scan(0, |to, &part| Some(std::mem::replace(to, *to + graph.length(part)))).collect();
        let shifted = graph
            .shifted(id)
            .filter(|&(_, at)| self.placement.inlined[parts[at]] && !graph.types.is_opaque(graph.ty(id)));
        match shifted {
            Some((array, at)) => {
                let from = graph.bits(graph.nodes[parts[at]].args[1]).unwrap_or(0) as u32;
                block.push(set(var, self.expr(array)));
                block.push(Stmt::Shift { var, to: starts[at], from, length: graph.length(parts[at]) });
            }
            None => block.push(Stmt::Forget(var)),
        }
        for (at, (&part, to)) in parts.iter().zip(starts).enumerate() {
            let node = &graph.nodes[part];
            match node.op {
                _ if shifted.is_some_and(|shifted| shifted.1 == at) => {}
                Op::Slice if self.placement.inlined[part] => block.push(self.copy_slice(id, part, to)),
                Op::Array if self.placement.inlined[part] => {
                    for (at, &element) in (to..).zip(&node.args) {
                        block.push(Stmt::Set(var, vec![Access::Index(Expr::Position(at))], self.expr(element)));
                    }
                }
                _ => block.push(Stmt::Copy {
                    var,
                    to,
                    source: self.expr(part),
                    from: Expr::Position(0),
                    length: graph.length(part),
                }),
            }
        }
    }
}
