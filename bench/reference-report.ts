// Checks this browser's GPU against the reference cases, and writes what a bug report needs.
import { version } from '../package.json';
import { messageOf } from '../src/core/errors.js';
import { createEngine, type Engine } from '../src/index.js';
import { loadReferenceCases } from './reference-cases.js';

const LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupStorageSize',
  'maxTextureDimension2D',
] as const;
/** So that the report stays short enough to paste. */
const MAX_FAULTS = 12;
const MAX_FAULT_LENGTH = 400;

export interface ReferenceReport {
  summary: string;
  text: string;
}

function describeDevice({ adapterInfo, features, limits }: GPUDevice): string[] {
  const { vendor, architecture, device, description, isFallbackAdapter } = adapterInfo;
  const names = [vendor, architecture, device, description, isFallbackAdapter && '(software)'].filter(
    Boolean,
  );
  return [
    `Adapter: ${names.join(' ') || 'not named'}`,
    `Features: ${[...features].sort().join(', ') || 'none'}`,
    `Limits: ${LIMITS.map((name) => `${name} ${limits[name]}`).join(', ')}`,
  ];
}

/** Not `auto`, which would hide a refused kernel by going on with the CPU. */
async function openEngine(): Promise<{ engine: Engine; about: string[] }> {
  try {
    const engine = await createEngine({ backend: 'webgpu' });
    return { engine, about: describeDevice(engine.device!) };
  } catch (error) {
    return { engine: await createEngine({ backend: 'cpu' }), about: [`Adapter: none. ${messageOf(error)}`] };
  }
}

/** One refused kernel fails many cases, which then share an entry. */
function listFaults(namesByFault: Map<string, string[]>): string[] {
  const entries = [...namesByFault].map(([fault, [name, ...others]]) => {
    const more = others.length > 0 ? ` (and ${others.length} more)` : '';
    return `FAILED ${name}${more}\n  ${fault.replace(/\s+/g, ' ').slice(0, MAX_FAULT_LENGTH)}`;
  });
  const rest = entries.splice(MAX_FAULTS);
  return rest.length > 0 ? [...entries, `Other faults: ${rest.length}`] : entries;
}

/** It runs the cases whose names contain `only`. */
export async function checkReferenceCases(
  only: string,
  onProgress: (done: number, total: number) => void,
): Promise<ReferenceReport> {
  const cases = (await loadReferenceCases()).filter(({ name }) => name.includes(only));
  if (cases.length === 0) throw new Error(`No reference case has "${only}" in its name.`);
  const { engine, about } = await openEngine();
  const namesByFault = new Map<string, string[]>();
  for (const [done, { name, check }] of cases.entries()) {
    onProgress(done, cases.length);
    const fault = await check(engine);
    if (fault !== undefined) namesByFault.set(fault, [...(namesByFault.get(fault) ?? []), name]);
  }
  engine.destroy();
  const passed = cases.length - [...namesByFault.values()].flat().length;
  const summary = `${passed} of ${cases.length} reference cases passed on ${engine.backend === 'cpu' ? 'the CPU' : 'WebGPU'}.`;
  const lines = [`Pixelfold ${version}: ${summary}`, `Browser: ${navigator.userAgent}`, ...about];
  return { summary, text: [...lines, ...listFaults(namesByFault)].join('\n') };
}
