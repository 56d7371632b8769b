/** What an adapter says about itself. Browsers leave some of it empty, and older ones lack `isFallbackAdapter`. */
type AdapterInfo = Partial<
  Pick<GPUAdapterInfo, 'vendor' | 'architecture' | 'device' | 'description' | 'isFallbackAdapter'>
>;

/** Chromium's rasterizer, Mesa's two, and Windows' under both of its names. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|\bwarp\b|basic render/i;

const namesOf = (info: AdapterInfo): string =>
  [info.vendor, info.architecture, info.device, info.description].join(' ');

/** Whether an adapter runs its kernels on the CPU. */
export const isSoftware = (info: AdapterInfo): boolean =>
  info.isFallbackAdapter === true || SOFTWARE.test(namesOf(info));

/**
 * Whether to give a few threads long runs, as SwiftShader wants. Hardware wants many threads. So must lavapipe have them,
 * since it ends a thread's loops after 65,535 turns, and Firefox does not say which software adapter it has.
 */
export const wantsLongRuns = ({ adapterInfo }: GPUDevice): boolean =>
  /swiftshader/i.test(namesOf(adapterInfo ?? {}));
