import { z } from "zod";
import { become, credential, hostLabel } from "../connection/access-settings";
import { optional, text } from "../core/schema";

const SCHEME = /^[a-z][a-z0-9+.-]*:\/\//i;
const COORDINATES = /^[\w-]+(\.[\w-]+)*:\w[\w.-]*:\w[\w.+~-]*$/;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const ADDRESS = 'must be an http or https address, such as "https://host/app.jar"';

/** Reported on `auth`, because a report on the address would print the password in it. */
function loginInAddress(key: string): { path: string[]; message: string } {
  return {
    path: ["auth"],
    message: `must hold the login, which cannot be part of an address. Give { ${key}, auth: { username, password } }`,
  };
}

export function isUrl(value: string): boolean {
  return /^https?:\/\//i.test(value) && URL.canParse(value);
}

export function holdsLogin(value: string | undefined): boolean {
  return /^[a-z][a-z0-9+.-]*:\/\/[^/?#]*@/i.test(value ?? "");
}

const isUrlOrName = (value: string): boolean => !SCHEME.test(value) || isUrl(value) || holdsLogin(value);
const namePart = z.string().regex(/^\w[\w.+-]*$/, 'must be letters, digits and ".", "_", "+" or "-"');

const sha256 = z.string().regex(/^[0-9a-fA-F]{64}$/, "must be 64 hexadecimal digits");

const auth = z
  .strictObject({
    username: text.describe("The login for basic authentication."),
    password: credential.describe("Its password."),
  })
  .meta({ title: "SourceAuth" });

const tls = z
  .strictObject({
    ca: optional(credential, "The certificates to trust, as PEM.", "Node's own"),
    verify: optional(z.boolean(), "Whether to check the server's certificate.", "`true`"),
  })
  .meta({ title: "SourceTls" });

const urlSource = z
  .strictObject({
    url: z
      .string()
      .refine((value) => isUrl(value) || holdsLogin(value), ADDRESS)
      .describe("The http or https address."),
    sha256: optional(sha256, "The SHA-256 that the download must have. Once it is cached, no request is made."),
    auth: optional(auth, "Basic authentication."),
    headers: optional(
      z.record(z.string().regex(HEADER_NAME, "must be an HTTP header name"), credential),
      "Request headers, such as a token. They go only to the origin of `url`.",
    ),
    tls: optional(tls, "How an https server is checked."),
  })
  .refine((value) => value.auth !== undefined || !holdsLogin(value.url), loginInAddress("url"))
  .meta({ title: "UrlSource" });

const mavenSource = z
  .strictObject({
    maven: z
      .string()
      .regex(COORDINATES, 'must be "group:artifact:version", with classifier and extension as keys of their own')
      .describe("`group:artifact:version`. The version is a release, a `-SNAPSHOT`, a timestamped one or `latest`."),
    classifier: optional(namePart, "The artifact's classifier."),
    extension: optional(namePart, "The artifact's extension.", '`"jar"`'),
    repository: optional(
      text.refine(isUrlOrName, "must be an http or https address, or an id in settings.xml"),
      "The repository's address, or its id in `settings.xml`.",
      "those of the active profiles in `settings.xml`, then Maven Central",
    ),
    auth: optional(auth, "Basic authentication for `repository`.", "the repository's `<server>` in `settings.xml`"),
  })
  .refine((value) => value.auth !== undefined || !holdsLogin(value.repository), loginInAddress("maven, repository"))
  .refine((value) => value.auth === undefined || value.repository !== undefined, {
    path: ["repository"],
    message: "is needed with auth, so that the password goes to one server only",
  })
  .meta({ title: "MavenSource" });

const hostSource = z
  .strictObject({
    host: hostLabel.describe('A host of `hadoop:cluster`, or `"ssh"`.'),
    path: z
      .string()
      .regex(/^~?\/[^\0]+$/, 'must start with "/" or "~/"')
      .describe("The file on that host."),
    become: optional(become, "The user who reads it, through sudo. `true` is root."),
    sha256: optional(
      sha256,
      "The SHA-256 that it must have, such as a HostFile's `digest`. A preview then need not find it.",
    ),
  })
  .meta({ title: "HostSource" });

const pathOrUrl = text
  .refine(isUrlOrName, "must be a local path, or an http or https address")
  .refine((value) => !holdsLogin(value), loginInAddress("url"));

export const source = z.union([pathOrUrl, urlSource, mavenSource, hostSource]).meta({ title: "Source" });

export const vars = z.record(z.string(), z.unknown());

const render = optional(
  z.enum(["j2", "none", "ansible"]),
  'Which files are templates. With `"ansible"` all are, and keep their names.',
  '`"j2"`',
);

const MAX_CONTENT_BYTES = 16 * 1024 * 1024;

/** Where a file's content comes from. `withOneOrigin` completes it. */
export const contentShape = {
  content: optional(
    z
      .string()
      .refine((value) => Buffer.byteLength(value) <= MAX_CONTENT_BYTES, "may be 16 MiB at most: use source for more"),
    "The file's text, written as UTF-8. Give this or `source`.",
  ),
  source: optional(
    source,
    "A file of any size: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder.",
  ),
  vars: optional(vars, "Variables. With them, or with a source named `*.j2`, the content is a Jinja2 template."),
  render,
};

export function withOneOrigin<Schema extends z.ZodType<{ content?: unknown; source?: unknown }>>(
  schema: Schema,
): Schema {
  return schema
    .refine((args) => args.content !== undefined || args.source !== undefined, {
      path: ["source"],
      message: "is needed unless content is set",
    })
    .refine((args) => args.content === undefined || args.source === undefined, {
      path: ["source"],
      message: "cannot stand beside content: give only one of them",
    });
}

export const exclude = z.array(
  text
    .max(1000, "may be 1000 characters long at most")
    .refine((pattern) => /[^/]/.test(pattern.replace(/^!?(\.(?=\/|$))?/, "")), "must name something inside the source")
    .refine((pattern) => !pattern.split("/").includes(".."), 'must not hold ".."'),
);

export const treeShape = {
  source: source.describe(
    "A local folder, or a ZIP archive: local, at an http(s) address, in a Maven repository or on a host. A relative path starts at the program's folder.",
  ),
  exclude: optional(exclude, 'Globs of what to leave out, such as `"*.log"` or `"docs/**"`.'),
  vars: optional(vars, "Variables for the `*.j2` files, which are rendered as Jinja2 templates and lose that suffix."),
  render,
};

export type Source = z.infer<typeof source>;
export type UrlSource = z.infer<typeof urlSource>;
export type MavenSource = z.infer<typeof mavenSource>;
export type HostSource = z.infer<typeof hostSource>;
export type SourceAuth = z.infer<typeof auth>;
export type SourceTls = z.infer<typeof tls>;
export type Vars = z.infer<typeof vars>;
export type Render = z.infer<typeof render>;
export type Exclude = z.infer<typeof exclude>;
