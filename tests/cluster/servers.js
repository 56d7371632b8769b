// Two ClickHouse servers on the loopback interface, which know each other as the cluster "pair".
import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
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

const user = (name, password, profile) =>
  `<${name}><password>${password}</password><networks><ip>127.0.0.1</ip></networks><profile>${profile}</profile><quota>default</quota></${name}>`;

/** The user "careless" would by default be given the rows of whichever shards are up. */
const USERS = `<yandex>
  <profiles>
    <default><connect_timeout_with_failover_ms>2000</connect_timeout_with_failover_ms></default>
    <careless><skip_unavailable_shards>1</skip_unavailable_shards></careless>
    <reader><readonly>1</readonly></reader>
  </profiles>
  <users>${user('default', '', 'default')}${user('careless', '', 'careless')}${user('reader', 'sé:cret', 'reader')}</users>
  <quotas><default></default></quotas>
</yandex>`;

const configOf = (folder, http, tcp, shards) => `<yandex>
  <logger><level>warning</level><log>${folder}/log</log></logger>
  <listen_host>127.0.0.1</listen_host><http_port>${http}</http_port><tcp_port>${tcp}</tcp_port>
  <path>${folder}/data/</path><tmp_path>${folder}/tmp/</tmp_path><users_config>users.xml</users_config>
  <mark_cache_size>67108864</mark_cache_size><timezone>UTC</timezone>
  <remote_servers><pair>${shards.map((port) => `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`).join('')}</pair></remote_servers>
</yandex>`;

export async function startCluster(root) {
  const program =
    process.env.CLICKHOUSE_PATH ?? findProgram(['clickhouse-server'], ['/usr/sbin/clickhouse-server']);
  if (!program) throw new Error('No clickhouse-server was found. Install it, or set CLICKHOUSE_PATH.');
  const ports = await freePorts(4);
  const servers = [0, 1].map((i) => {
    const [folder, url] = [join(root, `server-${i}`), `http://127.0.0.1:${ports[i]}/`];
    mkdirSync(folder);
    writeFileSync(join(folder, 'users.xml'), USERS);
    writeFileSync(join(folder, 'config.xml'), configOf(folder, ports[i], ports[2 + i], ports.slice(2)));
    const child = spawn(program, [`--config-file=${join(folder, 'config.xml')}`], {
      cwd: folder,
      stdio: 'ignore',
    });
    const exited = new Promise((resolve) => child.once('exit', resolve));
    return {
      url,
      async ask(sql, body) {
        const response = await fetch(body ? `${url}?query=${encodeURIComponent(sql)}` : url, {
          method: 'POST',
          body: body ?? sql,
        });
        if (!response.ok) throw new Error(await response.text());
        return (await response.text()).trim();
      },
      stop: () => (child.kill('SIGKILL'), exited),
      log: () => readFileSync(join(folder, 'log'), 'utf8'),
    };
  });
  for (const server of servers) {
    for (let tries = 0; !(await server.ask('SELECT 1').catch(() => '')); tries++) {
      if (tries > 300)
        throw (
          await Promise.all(servers.map(({ stop }) => stop())),
          new Error(`ClickHouse did not start: ${server.log()}`)
        );
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
  return servers;
}
