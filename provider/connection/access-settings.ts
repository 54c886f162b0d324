// The settings that say who we are and which way we go, whatever the service.
import { z } from "zod";
import { duration, optional, text } from "../core/schema";
import { hostAndPort } from "./addresses";
import { DEFAULT_REQUEST_TIMEOUT, DEFAULT_RETRIES, isServiceUrl, URL_RULE } from "./rules";

export const credential = z
  .union([
    text,
    z.strictObject({ env: text.describe("The environment variable that holds it.") }),
    z.strictObject({ file: text.describe("The file that holds it.") }),
  ])
  .meta({ title: "Credential" });

export const url = z.string().refine(isServiceUrl, URL_RULE);

const principal = z.string().regex(/^[^\s\0-][^\s\0]*$/, 'must look like "etl@EXAMPLE.COM"');

const kerberos = z
  .strictObject({
    principal: optional(principal, "Who logs in.", "the keytab's first, or the ticket's"),
    keytab: optional(credential, "The keytab: a file, or else its bytes in Base64.", "none: the ticket cache is used"),
    cache: optional(text, "The ticket cache.", "`KRB5CCNAME`, else the system's"),
    config: optional(text, "The `krb5.conf` file.", "`KRB5_CONFIG`, else the system's"),
    serviceName: optional(text, "The first part of the servers' principals.", '`"HTTP"`, `"hive"` or `"kafka"`'),
    serviceHost: optional(text, "The host in the servers' principals.", "the host in each address"),
  })
  .refine(({ keytab, cache }) => !(keytab && cache), { path: ["cache"], message: "cannot stand beside keytab" })
  .meta({ title: "KerberosLogin" });

/** A ticket that commands get on the host where they run. */
export const hostTicket = z
  .strictObject({
    principal: principal.describe("Who logs in."),
    keytab: z
      .string()
      .regex(/^[^\0]+$/, "must be a path")
      .describe("The keytab's path on that host."),
  })
  .meta({ title: "HostTicket" });

const auth = z
  .strictObject({
    username: optional(text, "The login, for basic authentication or SASL."),
    password: optional(credential, "Its password."),
    token: optional(credential, "A bearer token."),
    apiKey: optional(credential, "An Elasticsearch API key: encoded, or as `id:key`."),
    kerberos: optional(kerberos, "A Kerberos login. `{}` uses the ticket cache."),
  })
  .superRefine(({ username, password, token, apiKey, kerberos }, context) => {
    const complain = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    if (username && !password) complain("password", "is needed beside username");
    if (password && !username) complain("username", "is needed beside password");
    const [first, second] = Object.entries({ password, token, apiKey, kerberos }).filter(([, value]) => value);
    if (first && second) complain(second[0], `cannot stand beside ${first[0]}: keep one way to log in`);
  })
  .meta({ title: "ClusterAuth" });

const tls = z
  .strictObject({
    ca: optional(credential, "The certificates to trust, as PEM.", "Node's own"),
    verify: optional(z.boolean(), "Whether to check the server's certificate.", "`true`"),
    cert: optional(credential, "Our own certificate, with its chain, as PEM."),
    key: optional(credential, "Its private key, as PEM.", "the one in `cert`"),
    passphrase: optional(credential, "The key's passphrase."),
  })
  .refine(({ cert, key }) => cert || !key, { path: ["cert"], message: "is needed beside key" })
  .meta({ title: "ClusterTls" });

const timeout = optional(duration, "The longest that a server may stay silent.", `\`"${DEFAULT_REQUEST_TIMEOUT}"\``);

/** It may end up in a ProxyCommand. */
const hostName = z.string().regex(/^[\w[][\w.:@[\]-]*$/, 'must look like "edge1" or "etl@edge1:22"');

const sshHost = z
  .strictObject({
    host: hostName.describe("Its name or address, or a `Host` of the SSH configuration."),
    port: optional(z.int().min(1).max(65535), "Its SSH port.", "the SSH configuration's, else `22`"),
    user: optional(text, "The login.", "the SSH configuration's, else the cluster's `user`"),
    privateKey: optional(credential, "The key to log in with.", "the agent's keys, then those that `ssh` would try"),
    passphrase: optional(credential, "The key's passphrase."),
    password: optional(credential, "The password to log in with."),
    knownHosts: optional(text, "The file that lists trusted host keys.", "those that `ssh` would read"),
    hostKey: optional(text, "The host's public key or its `SHA256:` fingerprint, in place of `knownHosts`."),
    timeout,
  })
  .meta({ title: "SshHost" });

const hop = z.union([hostName, sshHost]);

export const ssh = sshHost
  .extend({
    jump: optional(z.union([hop, z.array(hop)]), "The hosts to go through, nearest first.", "`ProxyJump`"),
    config: optional(z.union([text, z.literal(false)]), "The SSH configuration, or `false`.", "`~/.ssh/config`"),
    kerberos: optional(hostTicket, "The ticket that `launch` commands get on this host."),
    sudoPassword: optional(credential, "The login's password for sudo, where `become` needs one."),
  })
  .meta({ title: "SshSettings" });

export const namedHost = z.union([
  hostName,
  ssh.extend({ host: optional(hostName, "Its name or address.", "its key") }).meta({ title: "NamedHost" }),
]);

/** What a host or a group is called in the settings. */
export const hostLabel = z.string().regex(/^\w[\w.-]*$/, 'must be letters, digits, ".", "_" and "-"');

export const become = z.union([z.boolean(), z.string().regex(/^[^\s\0#-][^\s\0]*$/, "must be a user's name")]);

const proxy = z
  .strictObject({
    url: url.describe("The proxy's address."),
    username: optional(text, "The login, for basic authentication."),
    password: optional(credential, "Its password."),
  })
  .meta({ title: "HttpProxy" });

const place = z
  .string()
  .refine((value) => hostAndPort(value) ?? hostAndPort(`${value}:1`), 'must be "host" or "host:port"');

/** These stand at the top, or on one service, where they win. */
export const shared = {
  user: optional(text, "The name that the cluster knows us by.", "the login's; `HADOOP_USER_NAME`; the local one"),
  doAs: optional(text, "Another user to act for. The cluster must list us as a proxy user."),
  auth: optional(auth, "How to log in. `{}` is no login."),
  tls: optional(tls, "How servers that speak TLS are checked, and our own certificate."),
  via: optional(
    z.union([z.boolean(), hostName, ssh]),
    "An SSH host to tunnel through. `true` is the one under `ssh`.",
    "`false`",
  ),
  proxy: optional(z.union([url, proxy, z.literal(false)]), "An HTTP proxy to go through.", "`false`"),
  resolve: optional(
    z.record(place, place),
    "Where to connect in place of a `host` or `host:port`, such as a DataNode.",
  ),
  timeout,
  retries: optional(
    z.int().min(0).max(100),
    "How often to go through a service's addresses again when none answers.",
    `\`${DEFAULT_RETRIES}\``,
  ),
};

export type Credential = z.infer<typeof credential>;
export type AuthSettings = z.infer<typeof auth>;
export type KerberosSettings = z.infer<typeof kerberos>;
export type HostTicket = z.infer<typeof hostTicket>;
export type SshHost = z.infer<typeof sshHost>;
export type SshSettings = z.infer<typeof ssh>;
export type SharedSettings = z.infer<z.ZodObject<typeof shared>>;

/** Gives a credential's value. `setting` names it in errors. */
export type Reveal = (credential: Credential, setting: string) => string;
