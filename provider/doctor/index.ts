// Checks each server of a cluster by itself, and says what to fix. It changes nothing.
import type { Connection } from "../connection/connection";
import { type AddressKey, addressList } from "../connection/entries";
import { USUAL_HOST } from "../connection/inventory";
import { SERVICES, type ServiceName } from "../connection/rules";
import { Deadline } from "../core/deadline";
import { HadoopError, reasonOf, sentences } from "../core/errors";
import { redact } from "../core/secrets";
import { probeOf } from "../registry";

/** What Kerberos tolerates by default. */
const MAX_SKEW = 5 * 60_000;
const ADDRESS_KEYS: AddressKey[] = ["url", "thriftUrl", "brokers"];
const WRONG_PORT =
  /ECONNREFUSED|Connection refused|HTTP 40[045]|in place of JSON|another protocol|not speak|Parse Error|TTransportException|hang up|ECONNRESET|closed the connection/;
/** What a gateway serves as a rule. Others are checked through it only if the settings mention them. */
const USUAL_BEHIND_KNOX: ServiceName[] = ["hdfs", "yarn", "oozie", "hbase"];

export interface Finding {
  service: ServiceName | "ssh";
  address?: string;
  /** A "warning" stops no deployment, since another server of the service is fine. */
  state: "ok" | "standby" | "warning" | "failed";
  version?: string;
  user?: string;
  problems: string[];
}

function failure(error: unknown): string {
  if (!(error instanceof HadoopError)) throw error;
  return reasonOf(error).replace("raise the resource's timeout", "raise --timeout");
}

function skew(connection: Connection): string[] {
  const { offset } = connection.serverClock;
  if (Math.abs(offset) < MAX_SKEW) return [];
  const gap = `${Math.round(Math.abs(offset) / 60_000)} minutes ${offset > 0 ? "ahead of" : "behind"}`;
  return [`clock skew: its clock is ${gap} this machine's, which breaks Kerberos and schedules. Set both by NTP.`];
}

/** The services outside Hadoop are told no name but that of a login. */
function nameAt(connection: Connection, service: ServiceName): string | undefined {
  if (!["elasticsearch", "kafka", "ranger", "storm"].includes(service)) return connection.user(service);
  return connection.require(service).auth?.username;
}

async function examine(
  connection: Connection,
  service: ServiceName,
  address: string,
  timeout: string,
): Promise<Finding> {
  const probe = probeOf(service);
  try {
    const found = await probe.examine({ connection, deadline: new Deadline(timeout) });
    const { isStandby, version, notes = [] } = found;
    const assumed = nameAt(connection, service);
    const user = found.user ?? assumed;
    const misnamed = `the cluster knows us as ${user}, not ${assumed}. Set user: ${user} in hadoop:cluster.`;
    const problems = [...(found.problems ?? []), ...(user === assumed ? [] : [misnamed]), ...skew(connection)];
    const state = problems.length ? "failed" : isStandby ? "standby" : "ok";
    return { service, address, state, version, user, problems: [...problems, ...notes] };
  } catch (error) {
    const reason = failure(error);
    const isGateway = connection.require(service).isBehindKnox;
    const suspect = isGateway
      ? `Check that the topology has ${service}`
      : `This may be the wrong port: the usual one is ${probe.usualPort}`;
    const problem = sentences(reason, WRONG_PORT.test(reason) && suspect);
    return { service, address, state: "failed", problems: [problem, ...skew(connection)] };
  }
}

/** The servers behind one key stand in for each other. */
function weighed(findings: Finding[]): Finding[] {
  const serves = findings.some(({ state }) => state === "ok");
  const answers = findings.some(({ state, version }) => state === "failed" && version);
  const advice = "all standby: no server is active. Make one active, or add the active one's address.";
  return findings.map((finding) => {
    if (serves) return finding.state === "failed" ? { ...finding, state: "warning" } : finding;
    return finding.state === "standby" && !answers ? { ...finding, state: "failed", problems: [advice] } : finding;
  });
}

async function examineService(connection: Connection, service: ServiceName, timeout: string): Promise<Finding[]> {
  try {
    const entry = connection.settings[service] ? connection.require(service) : connection.find(service);
    if (!entry || (entry.isBehindKnox && !connection.settings[service] && !USUAL_BEHIND_KNOX.includes(service)))
      return [];
    const groups = ADDRESS_KEYS.map(async (key) => {
      const addresses = addressList(entry[key]).flatMap((list) => (key === "brokers" ? list.split(",") : list));
      const examined = addresses.map((address) =>
        examine(connection.narrowedTo(service, key, address), service, address, timeout),
      );
      return weighed(await Promise.all(examined));
    });
    return (await Promise.all(groups)).flat();
  } catch (error) {
    return [{ service, state: "failed", problems: [failure(error)] }];
  }
}

async function examineHost(connection: Connection, name: string, timeout: string): Promise<Finding> {
  const address = name === USUAL_HOST ? connection.settings.ssh?.host : name;
  try {
    const shell = connection.shell(name);
    const { code, stderr } = await shell.run("true", new Deadline(timeout));
    const problems = code === 0 ? [] : [sentences(`a script failed there: ${stderr}`, "The login needs a POSIX shell")];
    return { service: "ssh", address, state: problems.length ? "failed" : "ok", user: shell.login, problems };
  } catch (error) {
    return { service: "ssh", address, state: "failed", problems: [failure(error)] };
  }
}

export async function doctor(connection: Connection, timeout: string): Promise<Finding[]> {
  const examinations = SERVICES.map((service) => examineService(connection, service, timeout));
  const { ssh, hosts = {} } = connection.settings;
  const logins = [...(ssh ? [USUAL_HOST] : []), ...Object.keys(hosts)].map((name) =>
    examineHost(connection, name, timeout),
  );
  const findings = (await Promise.all([...examinations, ...logins])).flat();
  const clean = (text: string): string => redact(text, [...connection.revealedCredentials]);
  return findings.map((finding) => ({ ...finding, problems: finding.problems.map(clean) }));
}
