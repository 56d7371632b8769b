// On SwiftShader a thread has many leaves, and its neighbours are far from its last cell.

fn mergeThreads(lane: u32) {}
