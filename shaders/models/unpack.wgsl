// Writes a slot as plain grids, borders included.

#include "models/shallow-water.wgsl"

var<uniform> slot: u32;
var<storage, read_write> planes: array<f32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let width = model.columns + 2u;
  let nodes = width * (model.rows + 2u);
  let items = itemsOf(thread, nodes);
  for (var node = items.first; node < items.end; node += LANES) {
    let column = (node % width + model.columns - 1u) % model.columns;
    let row = clamp(node / width, 1u, model.rows);
    let fields = fieldsAt(slot, (row - 1u) * model.quads + (column >> 2u));
    planes[node] = fields.u[column & 3u];
    planes[nodes + node] = fields.v[column & 3u] * select(model.edge, 1.0, row == node / width);
    planes[2u * nodes + node] = fields.p[column & 3u];
  }
}
