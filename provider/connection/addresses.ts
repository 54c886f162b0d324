import { isServiceUrl } from "./rules";

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;
const JDBC = /^jdbc:hive2:\/\/([^/;?#]*)(?:\/\w*)?((?:;[^;?#]*)*)$/i;
const HIVE_FORMS = '"jdbc:hive2://host:10000" or, for the HTTP transport, "http://host:10001/cliservice"';

export function hostAndPort(address: string): { host: string; port: number } | undefined {
  const [, ipv6, name, port] = HOST_AND_PORT.exec(address.trim()) ?? [];
  const host = ipv6 ?? name;
  return host && Number(port) > 0 && Number(port) < 65536 ? { host, port: Number(port) } : undefined;
}

export function joinHostAndPort(host: string, port: number): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** A HiveServer2: the address of its HTTP transport, or `host:port` of its binary one. */
export type HiveAddress = { http: string } | { binary: string; secure: boolean };

/** Reads an http address or a JDBC URL. For anything else, gives what it must be. */
export function hiveAddress(url: string): HiveAddress | string {
  if (isServiceUrl(url)) {
    const { origin, pathname } = new URL(url.trim());
    return { http: origin + (pathname === "/" ? "/cliservice" : pathname) };
  }
  const [, authority, rest = ""] = JDBC.exec(url.trim()) ?? [];
  if (authority === undefined) return `must look like ${HIVE_FORMS}, with no "?" or "#" part`;
  const pairs = rest.split(";").filter((pair) => pair.trim());
  const options = new Map(pairs.map((pair) => pair.split("=", 2).map((part) => part.trim()) as [string, string]));
  const take = (key: string): string | undefined => {
    const value = options.get(key);
    options.delete(key);
    return value;
  };
  if (options.has("serviceDiscoveryMode")) return "must name the servers themselves, in a list, and not ZooKeeper";
  const [mode = "binary", path = "cliservice", ssl] = [take("transportMode"), take("httpPath"), take("ssl")];
  const [other] = options.keys();
  if (other) return `cannot hold ${other}: only ssl, transportMode and httpPath are read. Logins go in user and auth`;
  const binary = /:\d+$/.test(authority) ? authority : `${authority}:10000`;
  const secure = ssl?.toLowerCase() === "true";
  const http = `${secure ? "https" : "http"}://${binary}/${path.replace(/^\//, "")}`;
  if (!hostAndPort(binary) || !isServiceUrl(http) || !/^(binary|http)$/i.test(mode))
    return `must look like ${HIVE_FORMS}`;
  return mode.toLowerCase() === "http" ? { http } : { binary, secure };
}
