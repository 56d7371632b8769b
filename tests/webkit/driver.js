// WebKitGTK on a virtual screen, driven over WebDriver. It has Safari's engine, but no WebGPU.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { findProgram } from '../../scripts/find-program.js';

function start(name, args, options) {
  const program = findProgram([name], []);
  if (!program)
    throw new Error(`No ${name} was found. On Debian, install webkit2gtk-driver, xvfb and xdotool.`);
  return spawn(program, args, options);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function launchWebKit() {
  const processes = [];
  const folder = mkdtempSync(join(tmpdir(), 'pixelfold-'));
  const stop = () => {
    for (const each of processes) each.kill();
    rmSync(folder, { recursive: true, force: true });
  };
  let address, DISPLAY;
  const send = async (path, body, method = body ? 'POST' : 'GET') => {
    const response = await fetch(address + path, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(90_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };

  try {
    const screen = start(
      'Xvfb',
      ['-displayfd', '1', '-screen', '0', '1280x1000x24', '-nolisten', 'tcp', '-fbdir', folder],
      {
        stdio: ['ignore', 'pipe', 'ignore'],
      },
    );
    processes.push(screen);
    const [display] = await once(createInterface(screen.stdout), 'line');
    DISPLAY = `:${display}`;
    const port = await freePort();
    const driver = start('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
      stdio: 'ignore',
      env: {
        ...process.env,
        DISPLAY,
        GDK_BACKEND: 'x11',
        NO_AT_BRIDGE: '1',
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      },
    });
    processes.unshift(driver);
    address = `http://127.0.0.1:${port}`;
    await vi.waitFor(() => send('/status'), 30_000);
    const alwaysMatch = {
      timeouts: { script: 60_000, pageLoad: 20_000 },
      'webkitgtk:browserOptions': {
        args: ['--automation', '--geometry=1200x900'],
      },
    };
    address += `/session/${(await send('/session', { capabilities: { alwaysMatch } })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }

  /** Calls a function in the page, with arguments and a result that JSON can hold. */
  const call = (action, ...args) =>
    send('/execute/sync', { script: `return (${action})(...arguments)`, args });
  // Input comes from the X server, as a user's would.
  const xdotool = (...args) =>
    promisify(execFile)('xdotool', args.map(String), { env: { ...process.env, DISPLAY } });
  let origin;
  /** Where the page's corner is on the screen. */
  async function findOrigin() {
    await call(() =>
      addEventListener(
        'mousemove',
        (event) => (globalThis.pageCorner = [event.screenX - event.clientX, event.screenY - event.clientY]),
      ),
    );
    let x = 700;
    return vi.waitUntil(async () => {
      await xdotool('mousemove', x++, 400);
      return call(() => Array.isArray(globalThis.pageCorner) && globalThis.pageCorner);
    }, 10_000);
  }
  const BUTTONS = { down: ['mousedown', 1], up: ['mouseup', 1], 'wheel up': ['click', 4] };
  return {
    call,
    open: (url) => send('/url', { url }),
    /** Each step is a place in the page to move to, 'down', 'up' or 'wheel up'. */
    async mouse(...steps) {
      origin ??= await findOrigin();
      for (const step of steps)
        await xdotool(
          ...(Array.isArray(step) ? ['mousemove', origin[0] + step[0], origin[1] + step[1]] : BUTTONS[step]),
        );
    },
    /** The page's RGB by position. It reads the screen, since the driver's own screenshots can hang. */
    async pixels() {
      const [left, top] = (origin ??= await findOrigin());
      // An X window dump: a header, a colour table, and then four bytes a pixel, blue first.
      const dump = readFileSync(join(folder, 'Xvfb_screen0'));
      const [start, rowBytes] = [dump.readUInt32BE(0) + 12 * dump.readUInt32BE(76), dump.readUInt32BE(48)];
      return ([x, y]) => [2, 1, 0].map((byte) => dump[start + (top + y) * rowBytes + 4 * (left + x) + byte]);
    },
    close: () => send('', undefined, 'DELETE').finally(stop),
  };
}
