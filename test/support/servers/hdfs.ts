import { cluster } from "../sandbox";
import { http, ok } from "./http";

const encode = (path) => `/webhdfs/v1${path.split("/").map(encodeURIComponent).join("/")}`;

function ask(method, path, op, query = {}) {
  const params = new URLSearchParams({ op, "user.name": cluster.user, ...query });
  return http(method, `${cluster.hdfs.url}${encode(path)}?${params}`);
}

async function transfer(method, path, op, query, body) {
  const { origin, search } = new URL((await ask(method, path, op, query)).headers.location);
  return ok(await http(method, origin + encode(path) + search, body));
}

const get = async (path, op, query) => ok(await ask("GET", path, op, query)).json();

export const hdfs = {
  get,
  put: async (path, op, query) => ok(await ask("PUT", path, op, query)),
  async status(path) {
    const reply = await ask("GET", path, "GETFILESTATUS");
    return reply.status === 404 ? undefined : ok(reply).json().FileStatus;
  },
  list: async (path) => (await get(path, "LISTSTATUS")).FileStatuses.FileStatus.map(({ pathSuffix }) => pathSuffix),
  acl: async (path) => (await get(path, "GETACLSTATUS")).AclStatus.entries,
  async xattrs(path) {
    const { XAttrs } = await get(path, "GETXATTRS", { encoding: "base64" });
    return Object.fromEntries(
      XAttrs.map(({ name, value }) => [name, Buffer.from(value?.slice(2) ?? "", "base64").toString()]),
    );
  },
  mkdir: (path, query) => hdfs.put(path, "MKDIRS", query),
  write: (path, content, query) => transfer("PUT", path, "CREATE", { overwrite: true, ...query }, content),
  append: (path, content) => transfer("POST", path, "APPEND", {}, content),
  bytes: async (path) => (await transfer("GET", path, "OPEN")).bytes,
  text: async (path) => (await hdfs.bytes(path)).toString(),
  remove: async (path) => ok(await ask("DELETE", path, "DELETE", { recursive: true })),
  trashed: (path) => `/user/${cluster.user}/.Trash/Current${path}`,
};
