// How a dispatch shares out its items. Neighbouring lanes take neighbouring items, so that reads coalesce:
//
//   let items = itemsOf(thread, count);
//   for (var i = items.first; i < items.end; i += LANES) { ... }
//
// The linker supplies LANES and ITEMS_PER_LANE.

// Dispatches wrap into a second dimension, since one holds only 65,535 workgroups.
const GROUPS_PER_ROW = 32768u;

struct Thread {
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) lane: u32,
}

struct Items {
  first: u32,
  end: u32,
}

fn groupOf(thread: Thread) -> u32 {
  return thread.group.y * GROUPS_PER_ROW + thread.group.x;
}

fn itemsOf(thread: Thread, count: u32) -> Items {
  let start = groupOf(thread) * LANES * ITEMS_PER_LANE;
  return Items(start + thread.lane, min(start + LANES * ITEMS_PER_LANE, count));
}
