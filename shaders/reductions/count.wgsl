// count, and with ONCE, any.

var<storage, read_write> state: array<atomic<u32>>;

fn fold(cell: u32, sample: Sample) {
  if (!ONCE) {
    atomicAdd(&state[cell], 1u);
  } else if (atomicLoad(&state[cell]) == 0u) {
    atomicStore(&state[cell], 1u);
  }
}
