// Makes and combines masks of rows, on any backend.
import { storesOf, type Stored, type StoredGrid } from '../../../core/stored.js';
import { maskWords } from '../../../core/table/mask.js';
import type { Operation, Recording } from '../../operation.js';
import type { CombinePlan, MaskOperator, RowTest } from './row-tests.js';

const testing: Operation<RowTest> = {
  webgpu: async () => (await import('./filter.gpu.js')).recordTest,
  cpu: async () => (await import('./filter.cpu.js')).recordTest,
};

const combining: Operation<CombinePlan> = {
  webgpu: async () => (await import('./filter.gpu.js')).recordCombine,
  cpu: async () => (await import('./filter.cpu.js')).recordCombine,
};

export const maskOperations = [testing, combining];

export const uploadMask = <S>(recording: Recording<S>, words: Uint32Array): StoredGrid<S> =>
  storedMask(words.length, recording.upload(words));

/** The mask of the rows that pass. A polygon's test needs one input: the mask of its bounding box. */
export async function testMask<S>(
  recording: Recording<S>,
  test: RowTest,
  rows: number,
  inputs: Stored<S>[],
): Promise<StoredGrid<S>> {
  const { store } = await recording.record(testing, test, inputs.flatMap(storesOf));
  return storedMask(maskWords(rows), store);
}

/** Takes two masks, or one for `not`. */
export async function combineMasks<S>(
  recording: Recording<S>,
  how: MaskOperator,
  rows: number,
  masks: Stored<S>[],
): Promise<StoredGrid<S>> {
  const { store } = await recording.record(combining, { how, rows }, masks.flatMap(storesOf));
  return storedMask(maskWords(rows), store);
}

/** A mask travels between steps as one row of words. */
function storedMask<S>(words: number, store: S): StoredGrid<S> {
  return {
    kind: 'grid',
    format: 'counts',
    width: words,
    height: 1,
    depth: 1,
    xRange: [0, words],
    yRange: [0, 1],
    store,
  };
}
