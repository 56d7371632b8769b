/** What an adapter says about itself. Browsers leave some of it empty, and older ones lack `isFallbackAdapter`. */
type AdapterInfo = Partial<
  Pick<GPUAdapterInfo, 'vendor' | 'architecture' | 'device' | 'description' | 'isFallbackAdapter'>
>;

/** Chromium's rasterizer, Mesa's two, and Windows' under both of its names. */
const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|\bwarp\b|basic render/i;

/** Whether an adapter runs its kernels on the CPU. It wants few threads with long runs, where hardware wants many. */
export function isSoftware(info: AdapterInfo): boolean {
  const names = [info.vendor, info.architecture, info.device, info.description].join(' ');
  return info.isFallbackAdapter === true || SOFTWARE.test(names);
}
