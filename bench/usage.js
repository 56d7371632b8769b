// With `node --import`, has a process print what it took as it ends, on the last line of standard error.
import { readFileSync, writeSync } from 'node:fs';

/** On Linux, maxRSS starts at that of the parent. */
function peakBytes() {
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  const usage = { ms: performance.now(), cpuMs: (user + system) / 1000, peakBytes: peakBytes() };
  writeSync(2, `\n${JSON.stringify(usage)}\n`);
});
