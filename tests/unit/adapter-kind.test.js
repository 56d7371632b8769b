import { expect, test } from 'vitest';
import { isSoftware } from '../../src/gpu/adapter-kind.js';

test.each([
  [{ vendor: 'google', architecture: 'swiftshader' }, true],
  [{ vendor: 'mesa', description: 'llvmpipe (LLVM 15.0.6, 256 bits)' }, true],
  [{ vendor: 'microsoft', architecture: 'warp' }, true],
  [{ description: 'Microsoft Basic Render Driver' }, true],
  [{ vendor: '', isFallbackAdapter: true }, true],
  [{ vendor: 'apple', architecture: 'metal-3', isFallbackAdapter: false }, false],
  [{ vendor: 'nvidia', architecture: 'ampere' }, false],
  [{}, false],
])('%j is software: %s', (info, expected) => expect(isSoftware(info)).toBe(expected));
