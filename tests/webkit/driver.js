// WebKitGTK on a virtual screen, driven over WebDriver. It has Safari's engine, but no WebGPU.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { vi } from 'vitest';
import { findProgram } from '../../scripts/find-program.js';

function start(name, args, options) {
  const program = findProgram([name], []);
  if (!program) throw new Error(`No ${name} was found. On Debian, install webkit2gtk-driver and xvfb.`);
  return spawn(program, args, options);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** `problems` collects the pages' uncaught errors. */
export async function launchWebKit() {
  const [processes, problems] = [[], []];
  const stop = () => processes.forEach((each) => each.kill());
  let address;
  const send = async (path, body, method = body ? 'POST' : 'GET') => {
    const response = await fetch(address + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };

  try {
    const screen = start('Xvfb', ['-displayfd', '1', '-screen', '0', '1280x1000x24', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    processes.push(screen);
    const [display] = await once(createInterface(screen.stdout), 'line');
    const port = await freePort();
    const driver = start('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
      stdio: ['ignore', 'pipe', 'pipe'],
      env: {
        ...process.env,
        DISPLAY: `:${display}`,
        GDK_BACKEND: 'x11',
        NO_AT_BRIDGE: '1',
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      },
    });
    processes.unshift(driver);
    for (const output of [driver.stdout, driver.stderr])
      createInterface(output).on(
        'line',
        (line) => /CONSOLE (JS |SECURITY )?ERROR/.test(line) && problems.push(line),
      );
    address = `http://127.0.0.1:${port}`;
    await vi.waitFor(() => send('/status'), 30_000);
    const alwaysMatch = {
      timeouts: { script: 120_000 },
      'webkitgtk:browserOptions': {
        args: ['--automation', '--enable-write-console-messages-to-stdout=true'],
      },
    };
    address += `/session/${(await send('/session', { capabilities: { alwaysMatch } })).sessionId}`;
    await send('/window/rect', { width: 1200, height: 900 });
  } catch (error) {
    stop();
    throw error;
  }

  const act = (source) => send('/actions', { actions: [source] });
  return {
    problems,
    open: (url) => send('/url', { url }),
    /** Calls a function in the page, with arguments and a result that JSON can hold. */
    call: (action, ...args) => send('/execute/sync', { script: `return (${action})(...arguments)`, args }),
    /** Each step is a place to move to, 'down' or 'up'. */
    mouse: (...steps) =>
      act({
        type: 'pointer',
        id: 'mouse',
        actions: steps.map((step) =>
          Array.isArray(step)
            ? { type: 'pointerMove', x: step[0], y: step[1] }
            : { type: step === 'down' ? 'pointerDown' : 'pointerUp', button: 0 },
        ),
      }),
    wheel: ([x, y], deltaY) =>
      act({ type: 'wheel', id: 'wheel', actions: [{ type: 'scroll', x, y, deltaX: 0, deltaY }] }),
    screenshot: async () => Buffer.from(await send('/screenshot'), 'base64'),
    close: () => send('', undefined, 'DELETE').finally(stop),
  };
}
