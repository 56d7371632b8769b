// In each round, every other thread that is still left hands its totals to the one before it, if their cells agree.

var<workgroup> ofLanes: array<Pending, LANES>;

fn mergeThreads(lane: u32) {
  ofLanes[lane] = pending;
  for (var distance = 1u; distance < LANES; distance *= 2u) {
    workgroupBarrier();
    if (lane % (2u * distance) == 0u) {
      let other = lane + distance;
      if ((ofLanes[other].cell == ofLanes[lane].cell) | (ofLanes[lane].totals[0] == 0)) {
        ofLanes[lane].cell = ofLanes[other].cell;
        for (var i = 0u; i < TOTALS; i++) {
          ofLanes[lane].totals[i] += ofLanes[other].totals[i];
          ofLanes[other].totals[i] = 0;
        }
      }
    }
  }
  workgroupBarrier();
  pending = ofLanes[lane];
}
