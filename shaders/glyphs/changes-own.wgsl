// For column-counts.wgsl on SwiftShader: each thread has its own changes, which need no atomic operation.

var<private> changes: array<i32, ROWS>;

// A vertex without a row comes with no amount.
fn change(row: i32, amount: i32) {
  changes[u32(row) & (ROWS - 1u)] += amount;
}

fn changeAt(row: u32) -> i32 {
  return changes[row];
}

// The first row that a thread writes out, and the step to its next.
fn rowsToWrite(lane: u32) -> vec2u {
  return vec2u(0u, 1u);
}
