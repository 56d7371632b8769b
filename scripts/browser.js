import puppeteer from 'puppeteer-core';
import { findProgram } from './find-program.js';
import { findFirefox, launchFirefox } from './firefox.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

// All are needed: with fewer, drawing to a canvas loses the device.
const SOFTWARE_GPU = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  ...(process.platform === 'linux' ? ['--enable-features=Vulkan', '--use-vulkan=swiftshader'] : []),
  '--use-angle=swiftshader',
];
const OWN_GPU = [
  '--enable-unsafe-webgpu',
  '--enable-gpu',
  ...(process.platform === 'linux' ? ['--enable-features=Vulkan'] : []),
];

const wantsFirefox = () => process.env.PIXELFOLD_BROWSER === 'firefox';

export async function findBrowser() {
  if (wantsFirefox()) return findFirefox();
  if (process.env.CHROME_PATH) return { executablePath: process.env.CHROME_PATH };
  const installed = findProgram(NAMES, PLACES);
  if (installed) return { executablePath: installed };
  if (process.platform !== 'linux')
    throw new Error('No Chrome or Chromium was found. Set CHROME_PATH to one.');
  const { default: chromium } = await import('@sparticuz/chromium');
  return { executablePath: await chromium.executablePath(), headless: 'shell' };
}

/** `gpu` is 'software', which gives the same results on every machine, 'own', or 'none'. */
export async function launchBrowser(gpu = 'software') {
  if (wantsFirefox()) return launchFirefox(gpu);
  return puppeteer.launch({
    ...(await findBrowser()),
    protocolTimeout: 1_800_000,
    args: [
      ...{ software: SOFTWARE_GPU, own: OWN_GPU, none: [] }[gpu],
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-quic',
      // Otherwise each launch spends a second of CPU on the address bar's pop-ups.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
    ],
  });
}
