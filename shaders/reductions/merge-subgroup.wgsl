// The threads of a subgroup that are in the same cell as its first one hand their totals to that one.

enable subgroups;

fn mergeThreads(lane: u32) {
  let joins = pending.cell == subgroupBroadcastFirst(pending.cell);
  let isFirst = subgroupExclusiveAdd(1u) == 0u;
  for (var i = 0u; i < TOTALS; i++) {
    let sum = subgroupAdd(select(0, pending.totals[i], joins));
    pending.totals[i] = select(select(pending.totals[i], 0, joins), sum, isFirst);
  }
}
