// Turns a service's entry into what its client needs to get in: credentials, TLS and a route.
import { HadoopError, reasonOf } from "../core/errors";
import type { AuthSettings, Reveal, SharedSettings } from "./access-settings";
import type { Route, TlsOptions, TransportSettings } from "./transport";

export function basicAuthorization(username: string, password: string, reveal: Reveal, setting: string): string {
  return `Basic ${reveal(Buffer.from(`${username}:${password}`).toString("base64"), setting)}`;
}

export function headerValue(value: string, setting: string): string {
  if (/^[\t -~\xa0-\xff]*$/.test(value)) return value;
  throw new HadoopError(`${setting} holds a line break or another character that a header cannot carry. Correct it.`);
}

export function authorizationOf(
  { username, password, token, apiKey }: AuthSettings,
  reveal: Reveal,
): string | undefined {
  if (username && password) return basicAuthorization(username, reveal(password, "auth.password"), reveal, "auth");
  if (token) return `Bearer ${headerValue(reveal(token, "auth.token").trim(), "auth.token")}`;
  const key = apiKey && reveal(apiKey, "auth.apiKey").trim();
  const encoded = key?.includes(":") ? reveal(Buffer.from(key).toString("base64"), "auth.apiKey") : key;
  return encoded && `ApiKey ${headerValue(encoded, "auth.apiKey")}`;
}

export function tlsOptionsOf(tls: SharedSettings["tls"], reveal: Reveal): TlsOptions {
  const [ca, cert, key = cert, passphrase] = (["ca", "cert", "key", "passphrase"] as const).map((name) => {
    const value = tls?.[name] && reveal(tls[name], `tls.${name}`);
    if (value === undefined || name === "passphrase") return value;
    // OpenSSL reads no line that is indented.
    if (value.includes("-----BEGIN ")) return value.replace(/^[ \t]+|[ \t]+$/gm, "");
    throw new HadoopError(
      `tls.${name} is not PEM text, which starts with -----BEGIN. For a file, give { file: path }.`,
    );
  });
  const options = { ca, cert, key, passphrase, rejectUnauthorized: tls?.verify ?? true };
  try {
    if (cert) (require("node:tls") as typeof import("node:tls")).createSecureContext(options);
  } catch (error) {
    throw new HadoopError(`tls.cert cannot be used: ${reasonOf(error)}. Check tls.key and tls.passphrase.`);
  }
  return options;
}

/** Nothing if the way is straight. */
export function detourOf(
  { resolve, proxy }: SharedSettings,
  tunnel: Route["open"] | undefined,
  settings: TransportSettings,
  reveal: Reveal,
): Route | undefined {
  if (!resolve && !proxy && !tunnel) return undefined;
  const { url, username, password } = (typeof proxy === "string" ? { url: proxy } : proxy) || {};
  const authorization =
    username && basicAuthorization(username, password ? reveal(password, "proxy.password") : "", reveal, "proxy");
  const detours = { resolve: resolve ?? {}, tunnel, proxy: url ? { url, authorization } : undefined };
  return (require("./route") as typeof import("./route")).routeOf(detours, settings);
}
