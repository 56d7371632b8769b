// For column-counts.wgsl on hardware: a workgroup's threads merge their changes before they write them.

var<workgroup> changes: array<atomic<i32>, ROWS>;

fn change(row: i32, amount: i32) {
  if (amount != 0) {
    atomicAdd(&changes[row], amount);
  }
}

fn changeAt(row: u32) -> i32 {
  return atomicLoad(&changes[row]);
}

// Waits for all changes. Returns the first row that a thread writes out, and the step to its next.
fn rowsToWrite(lane: u32) -> vec2u {
  workgroupBarrier();
  return vec2u(lane, THREADS);
}
