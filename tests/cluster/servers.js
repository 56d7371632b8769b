// ClickHouse servers on the loopback interface: two that know each other as the cluster "pair", or one of chDB.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../scripts/find-program.js';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(
    servers.map((server) => new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))),
  );
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

/** For each overflow mode, a limit that the tests' queries reach. */
export const LIMITS = {
  read: { max_rows_to_read: 3000 },
  timeout: { max_execution_time: 1 },
  group_by: { max_rows_to_group_by: 20 },
  sort: { max_rows_to_sort: 200 },
  result: { max_result_rows: 200 },
  distinct: { max_rows_in_distinct: 200 },
  set: { max_rows_in_set: 200 },
  join: { max_rows_in_join: 200 },
};

/** Each login's settings. "careless" would by default be given the rows of whichever shards are up. */
const PROFILES = {
  default: {},
  careless: { skip_unavailable_shards: 1 },
  reader: { readonly: 1 },
  unlimited: { read_overflow_mode: 'break', group_by_overflow_mode: 'any', readonly: 1 },
  any: { ...LIMITS.group_by, max_block_size: 100, group_by_overflow_mode: 'any' },
};
for (const [mode, limit] of Object.entries(LIMITS)) {
  const breaking = { ...limit, max_block_size: 100, [`${mode}_overflow_mode`]: 'break' };
  PROFILES[`${mode}_free`] = { ...breaking, readonly: 2 };
  PROFILES[`${mode}_fixed`] = { ...breaking, readonly: 1 };
}

const xml = (value) =>
  typeof value === 'object'
    ? Object.entries(value)
        .map(([name, each]) => `<${name}>${xml(each)}</${name}>`)
        .join('')
    : value;
const forEachLogin = (make) => Object.fromEntries(Object.keys(PROFILES).map((name) => [name, make(name)]));

const USERS = xml({
  yandex: {
    profiles: forEachLogin((name) => ({ connect_timeout_with_failover_ms: 2000, ...PROFILES[name] })),
    users: forEachLogin((name) => ({
      password: name === 'reader' ? 'sé:cret' : '',
      networks: { ip: '127.0.0.1' },
      profile: name,
      quota: 'default',
    })),
    quotas: { default: '' },
  },
});

const configOf = (folder, http, tcp, shards) => `<yandex>
  <logger><level>warning</level><log>${folder}/log</log></logger>
  <listen_host>127.0.0.1</listen_host><http_port>${http}</http_port><tcp_port>${tcp}</tcp_port>
  <path>${folder}/data/</path><tmp_path>${folder}/tmp/</tmp_path><users_config>users.xml</users_config>
  <mark_cache_size>67108864</mark_cache_size><timezone>UTC</timezone>
  <remote_servers><pair>${shards.map((port) => `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`).join('')}</pair></remote_servers>
</yandex>`;

/** Resolves once the server answers. */
async function start(program, args, folder, port) {
  const url = `http://127.0.0.1:${port}/`;
  const log = join(folder, 'log');
  const child = spawn(program, args, { cwd: folder, stdio: ['ignore', 'ignore', openSync(log, 'a')] });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const stop = () => (child.kill('SIGKILL'), exited);
  async function ask(sql, body) {
    const response = await fetch(body ? `${url}?query=${encodeURIComponent(sql)}` : url, {
      method: 'POST',
      body: body ?? sql,
    });
    if (!response.ok) throw new Error(await response.text());
    return (await response.text()).trim();
  }
  for (let tries = 0; !(await ask('SELECT 1').catch(() => '')); tries++) {
    if (tries > 600 || child.exitCode !== null) {
      await stop();
      throw new Error(`ClickHouse did not start: ${readFileSync(log, 'utf8')}`);
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return { url, ask, stop };
}

export async function startCluster(root) {
  const program =
    process.env.CLICKHOUSE_PATH ?? findProgram(['clickhouse-server'], ['/usr/sbin/clickhouse-server']);
  if (!program) throw new Error('No clickhouse-server was found. Install it, or set CLICKHOUSE_PATH.');
  const ports = await freePorts(4);
  const servers = [];
  for (const i of [0, 1]) {
    const folder = join(root, `server-${i}`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'users.xml'), USERS);
    writeFileSync(join(folder, 'config.xml'), configOf(folder, ports[i], ports[2 + i], ports.slice(2)));
    const starting = start(program, [`--config-file=${join(folder, 'config.xml')}`], folder, ports[i]);
    servers.push(await starting.catch(async (error) => (await servers[0]?.stop(), Promise.reject(error))));
  }
  return servers;
}

export async function startChdb(folder) {
  const python = process.env.CHDB_PYTHON ?? 'python3';
  if (spawnSync(python, ['-c', 'import chdb']).status !== 0)
    throw new Error(`${python} has no chDB. Run "pip install chdb-core", or set CHDB_PYTHON.`);
  const [port] = await freePorts(1);
  const script = fileURLToPath(new URL('chdb-server.py', import.meta.url));
  return start(python, [script, port, join(folder, 'data'), JSON.stringify(PROFILES)], folder, port);
}
