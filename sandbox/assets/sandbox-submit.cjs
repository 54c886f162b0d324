// Stands where spark-submit would: submits a YARN application whose master is sandbox-master.
// The wrapper in the sandbox's bin folder passes the ResourceManagers' URLs and CA, as JSON, ahead of the user's arguments.
const { execFileSync } = require("node:child_process");
const os = require("node:os");
const { setTimeout: sleep } = require("node:timers/promises");
const { parseArgs } = require("node:util");

const USAGE = "Usage: sandbox-submit NAME [--queue QUEUE] [--tags A,B] [--wait]";
const OPTIONS = {
  queue: { type: "string", default: "default" },
  tags: { type: "string", default: "" },
  wait: { type: "boolean", default: false },
};
const FINAL_STATES = ["FINISHED", "FAILED", "KILLED"];

const [servers, ...args] = process.argv.slice(2);
const { urls, ca } = JSON.parse(servers);

/**
 * With the caller's Kerberos ticket, which curl can present and Node cannot.
 * @param {string} url
 * @param {{ headers: Record<string, string>, body?: string }} request
 * @returns {Promise<Response>}
 */
async function negotiate(url, { headers, body }) {
  const flags = ["-sS", "--negotiate", "-u", ":", "--noproxy", "*", "--cacert", ca, "-m", "60", "-w", "%{http_code}"];
  for (const [name, value] of Object.entries(headers)) flags.push("-H", `${name}: ${value}`);
  const printed = execFileSync("curl", [...flags, ...(body ? ["-d", body] : []), url], { encoding: "utf8" });
  return new Response(printed.slice(0, -3) || null, { status: Number(printed.slice(-3)) });
}

/**
 * @param {string} path
 * @param {object} [body] makes the call a POST
 * @returns {Promise<any>}
 */
async function call(path, body) {
  const user = process.env.HADOOP_USER_NAME || process.env.LOGNAME || os.userInfo().username;
  const { HADOOP_PROXY_USER: doAs } = process.env;
  const query = new URLSearchParams({ "user.name": user, ...(doAs && { doAs }) });
  let reason = "it is a standby";
  for (const url of urls) {
    const response = await (ca ? negotiate : fetch)(`${url}/ws/v1/cluster/apps${path}?${query}`, {
      method: body ? "POST" : "GET",
      headers: { accept: "application/json", "content-type": "application/json" },
      body: body && JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.timeout(60_000),
    }).catch((error) => {
      reason = (error.cause ?? error).message;
    });
    if (!response || response.status === 307) continue;
    const text = await response.text();
    if (response.status === 401) throw new Error("The ResourceManager wants a Kerberos ticket. Run kinit first.");
    if (!response.ok) throw new Error(`The ResourceManager answered HTTP ${response.status}: ${text}`);
    return text ? JSON.parse(text) : undefined;
  }
  throw new Error(`Cannot reach ${urls.join(" or ")}: ${reason}. Start it with: pulumi-hadoop sandbox up yarn`);
}

/**
 * @param {string} name
 * @param {{ queue: string, tags: string }} options
 * @returns {Promise<string>} the application's id
 */
async function submit(name, { queue, tags }) {
  const id = (await call("/new-application", {}))["application-id"];
  await call("", {
    "application-id": id,
    "application-name": name,
    "application-type": "SANDBOX",
    "application-tags": { tag: tags.split(",").filter(Boolean) },
    queue,
    "max-app-attempts": 1,
    resource: { memory: 128, vCores: 1 },
    "am-container-spec": { commands: { command: "sandbox-master 1><LOG_DIR>/stdout 2><LOG_DIR>/stderr" } },
  });
  return id;
}

/**
 * @param {string} id
 * @param {(state: string) => boolean} isAwaited
 * @returns {Promise<{ state: string, finalStatus: string, diagnostics: string }>}
 */
async function waitFor(id, isAwaited) {
  for (let delay = 50; ; delay = Math.min(delay * 2, 1000)) {
    const { app } = await call(`/${id}`);
    if (isAwaited(app.state)) return app;
    await sleep(delay);
  }
}

/** @returns {Promise<void>} */
async function main() {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (positionals.length !== 1) throw new Error(USAGE);
  const id = await submit(positionals[0], values);
  console.log(id);
  // Even without --wait, stay until the scheduler has decided: it rejects an unknown queue only after the submission.
  const { state, finalStatus, diagnostics } = await waitFor(id, (current) =>
    values.wait ? FINAL_STATES.includes(current) : !["NEW", "NEW_SAVING", "SUBMITTED"].includes(current),
  );
  if (FINAL_STATES.includes(state) && finalStatus !== "SUCCEEDED") {
    throw new Error(`${id} ended as ${finalStatus}: ${diagnostics}`);
  }
}

main().catch((error) => {
  console.error(error.code?.startsWith("ERR_PARSE_ARGS") ? `${error.message}\n${USAGE}` : error.message);
  process.exitCode = 1;
});
