import { join } from "node:path";
import driver from "hive-driver";
import { withLock } from "../../../dist/sandbox/support/lock.js";
import { cluster, services } from "../sandbox";

const { TCLIService, TCLIService_types: types } = driver.thrift;
const utils = new driver.HiveUtils(types);

/** Runs statements in one session, through a client that is not ours. Gives the rows of the last, as lists. */
async function inSession(statements) {
  const client = new driver.HiveClient(TCLIService, types);
  const port = Number(services.hive.addresses.binary.split(":")[1]);
  const login = new driver.auth.PlainTcpAuthentication({ username: cluster.user, password: "none" });
  await client.connect({ host: "127.0.0.1", port }, new driver.connections.TcpConnection(), login);
  const session = await client.openSession({ client_protocol: types.TProtocolVersion.HIVE_CLI_SERVICE_PROTOCOL_V10 });
  try {
    let rows = [];
    for (const statement of statements) {
      const operation = await session.executeStatement(statement, { runAsync: false });
      await utils.waitUntilReady(operation, false);
      operation.setMaxRows(10_000);
      await utils.fetchAll(operation);
      rows = (utils.getResult(operation).getValue() ?? []).map(Object.values);
      await operation.close();
    }
    return rows;
  } finally {
    await session.close();
    client.close();
  }
}

/** Jobs inside one server share Hive's flag for "done", so one that ends can leave another with no input. */
function sql(...statements) {
  if (!statements.some((statement) => statement.startsWith("INSERT"))) return inSession(statements);
  return withLock(join(process.env.PULUMI_HADOOP_SANDBOX, "hive-job.lock"), () => inSession(statements));
}

const column = async (statement) => (await sql(statement)).map(([value]) => value);

export const hive = {
  sql,
  column,
  hasDatabase: async (name) => (await column(`SHOW DATABASES LIKE '${name}'`)).length > 0,
  tables: (database) => column(`SHOW TABLES IN ${database}`),
  hasTable: async (database, name) => (await column(`SHOW TABLES IN ${database} LIKE '${name}'`)).length > 0,
  /** The metastore's record, as Thrift prints it. */
  record: async (table) => (await sql(`DESCRIBE EXTENDED ${table}`)).find(([name]) => name.startsWith("Detailed"))[1],
  properties: async (table) => Object.fromEntries(await sql(`SHOW TBLPROPERTIES ${table}`)),
  /** Sorted here, since ORDER BY would start a job. */
  rows: async (query) => (await sql(query)).sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)),
};

export const overHttp = services.hive.addresses?.http && {
  ...cluster,
  hive: { url: `http://${services.hive.addresses.http}/cliservice` },
};

/** Hive 4 makes a plain managed table an external one that purges. Under this setting it does as older releases do. */
export const untranslated = {
  ...cluster,
  hive: { ...cluster.hive, conf: { "metastore.metadata.transformer.class": " " } },
};
