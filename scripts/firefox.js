// Firefox compiles WGSL with naga, which rejects some of what Chromium accepts.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { findProgram } from './find-program.js';

const NAMES = ['firefox-esr', 'firefox'];
const PLACES = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];
const VULKAN_DRIVERS = '/usr/share/vulkan/icd.d';

const WEBGPU = { 'dom.webgpu.enabled': true, 'gfx.webgpu.ignore-blocklist': true };
const NO_BACKGROUND_NETWORKING = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.newtab.preload': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.blockedURIs.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.unified': false,
  // Services that this list misses find neither a proxy nor a host. Loopback needs no look-up.
  'network.proxy.type': 0,
  'network.dns.disabled': true,
  'network.trr.mode': 5,
};

export function findFirefox() {
  const executablePath = process.env.FIREFOX_PATH || findProgram(NAMES, PLACES);
  if (!executablePath) throw new Error('No Firefox was found. Install it, or set FIREFOX_PATH to one.');
  return { executablePath };
}

/** Chooses Mesa's software GPU where it is installed. Elsewhere Firefox uses the machine's own. */
function lavapipeEnvironment() {
  const manifests = (existsSync(VULKAN_DRIVERS) ? readdirSync(VULKAN_DRIVERS) : [])
    .filter((name) => name.startsWith('lvp_icd'))
    .map((name) => join(VULKAN_DRIVERS, name));
  return manifests.length > 0 ? { VK_ICD_FILENAMES: manifests.join(':') } : {};
}

/** `gpu` is as for `launchBrowser`. */
export function launchFirefox(gpu) {
  return puppeteer.launch({
    ...findFirefox(),
    browser: 'firefox',
    protocolTimeout: 1_800_000,
    extraPrefsFirefox: {
      ...(gpu === 'none' ? { 'dom.webgpu.enabled': false } : WEBGPU),
      ...NO_BACKGROUND_NETWORKING,
    },
    env: {
      ...(gpu === 'software' && lavapipeEnvironment()),
      MOZ_CRASHREPORTER_DISABLE: '1',
      // Without this, a release build ignores services.settings.server.
      MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
      ...process.env,
    },
  });
}
