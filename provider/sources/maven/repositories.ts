import type { Element } from "@xmldom/xmldom";
import { basicAuthorization, headerValue } from "../../connection/access";
import type { Connection } from "../../connection/connection";
import { HadoopError, listed } from "../../core/errors";
import { type Access, basicLogin } from "../remote/request";
import { holdsLogin, isUrl, type MavenSource, type SourceAuth } from "../schema";
import type { Scope } from "../types";
import { centralAddress } from "./central";
import { mirrorIndex } from "./mirrors";
import { MavenSettings } from "./settings";
import { elementsAt, textAt } from "./xml";

const CENTRAL_ID = "central";
/** Stands for Central where no Maven gives its address, so that a mirror's `external:*` still matches. */
const UNKNOWN_CENTRAL = "https://central.invalid";
/** Maven's cipher text: Base64 of at least 24 bytes, or a typed one, in braces. */
const ENCRYPTED = /(?<!\\)\{(\[[^\]]+\][^{}]*|[A-Za-z0-9+/]{31,}=*)\}/;
const TRUST = "Check that it speaks https, and name its certificate authority in NODE_EXTRA_CA_CERTS";

export interface Repository {
  /** Without a slash at the end. */
  url: string;
  releases: boolean;
  snapshots: boolean;
  /** Asked only for what no other repository has. */
  lastResort: boolean;
  /** Called only when a request is due, so that a login that is not needed need not be usable. */
  access(): Access;
}

type Declared = Omit<Repository, "access"> & { id: string };

const trimmed = (url: string): string => url.replace(/\/+$/, "");

function givenAccess(auth: SourceAuth, connection: Connection): Access {
  const authorization = basicLogin(auth, "source.auth.password", connection);
  return { headers: { authorization }, advice: { login: "Check source.auth", trust: TRUST } };
}

function serverAccess(settings: MavenSettings, id: string | undefined, connection: Connection): Access {
  const server = settings.all("servers/server").find((found) => id !== undefined && textAt(found, "id") === id);
  const setting = `the <server> "${id}" in ${settings.path}`;
  const secret = (parent: Element | undefined, name: string): string => {
    const value = settings.value(parent, name);
    if (!value) return "";
    if (!ENCRYPTED.test(value)) return connection.reveal(value, setting);
    throw new HadoopError(
      `${setting} has an encrypted password, which is not supported. Write \${env.NAME} there, or give source.repository as an address with source.auth.`,
    );
  };
  const headers: Access["headers"] = {};
  for (const property of elementsAt(server, "configuration/httpHeaders/*")) {
    const name = settings.value(property, "name");
    if (name) headers[name.toLowerCase()] = headerValue(secret(property, "value"), setting);
  }
  const username = settings.value(server, "username");
  if (username) {
    headers.authorization = basicAuthorization(username, secret(server, "password"), connection.reveal, setting);
  }
  const missing = id === undefined ? "Give source.auth" : `Add a <server> with the id "${id}" to ${settings.path}`;
  const proxied = settings.all("proxies/proxy").some((proxy) => textAt(proxy, "active") !== "false");
  const reach = proxied ? `The <proxy> in ${settings.path} is not supported: name a mirror that needs none` : undefined;
  return { headers, advice: { login: server ? `Check ${setting}` : missing, trust: TRUST, reach } };
}

function declaredBy(settings: MavenSettings, element: Element): Declared {
  return {
    id: textAt(element, "id") ?? "",
    url: settings.value(element, "url") ?? "",
    releases: settings.flag(element, "releases/enabled", true),
    snapshots: settings.flag(element, "snapshots/enabled", true),
    lastResort: false,
  };
}

function mirrored(settings: MavenSettings, repository: Declared): Declared {
  const mirrors = settings.all("mirrors/mirror");
  const patterns = mirrors.map((mirror) => settings.value(mirror, "mirrorOf") ?? "");
  const mirror = mirrors[mirrorIndex(patterns, repository.id, repository.url)];
  if (!mirror) return repository;
  const { id, url } = declaredBy(settings, mirror);
  if (!settings.flag(mirror, "blocked", false)) return { ...repository, id, url };
  throw new HadoopError(
    `the mirror "${id}" in ${settings.path} blocks the repository "${repository.id}". Lift the block, or name another in source.repository.`,
  );
}

function activeRepositories(settings: MavenSettings): Element[] {
  return settings.activeProfiles.flatMap((profile) => elementsAt(profile, "repositories/repository"));
}

function byDefault(settings: MavenSettings, central: Declared): Declared[] {
  return [...activeRepositories(settings).map((element) => declaredBy(settings, element)), central]
    .filter(({ id }, index, all) => all.findIndex((other) => other.id === id) === index)
    .map((repository) => mirrored(settings, repository));
}

function everyEntry(settings: MavenSettings): Element[] {
  const inAnyProfile = settings.all("profiles/profile/repositories/repository");
  return [...activeRepositories(settings), ...inAnyProfile, ...settings.all("mirrors/mirror")];
}

function byId(settings: MavenSettings, id: string, central: Declared): Declared {
  const element = everyEntry(settings).find((found) => textAt(found, "id") === id);
  if (element?.localName === "mirror") return declaredBy(settings, element);
  if (element) return mirrored(settings, declaredBy(settings, element));
  if (id === CENTRAL_ID) return mirrored(settings, central);
  const known = new Set([...everyEntry(settings).flatMap((found) => textAt(found, "id") ?? []), CENTRAL_ID]);
  throw new HadoopError(
    `source.repository is neither an address nor the id of a repository or mirror in ${settings.path}. The ids are ${listed([...known], 20)}.`,
  );
}

function idOfAddress(settings: MavenSettings, url: string): string | undefined {
  const hasAddress = (element: Element): boolean => {
    try {
      return trimmed(settings.value(element, "url") ?? "") === url;
    } catch {
      // An entry whose placeholder has no value has no address to compare.
      return false;
    }
  };
  return textAt(everyEntry(settings).find(hasAddress), "id");
}

/** Where to look for an artifact, in order, with mirrors put in place. */
export async function repositoriesFor({ repository, auth }: MavenSource, scope: Scope): Promise<Repository[]> {
  const { connection } = scope;
  const read = (): MavenSettings => connection.keep("sources.mavenSettings", () => new MavenSettings());
  if (repository !== undefined && isUrl(repository)) {
    if (/[?#]/.test(repository)) throw new HadoopError("source.repository cannot have a query. Take it out.");
    const url = trimmed(repository);
    const access = (): Access =>
      auth ? givenAccess(auth, connection) : serverAccess(read(), idOfAddress(read(), url), connection);
    return [{ url, releases: true, snapshots: true, lastResort: false, access }];
  }
  const settings = read();
  const address = (await centralAddress(scope)) ?? UNKNOWN_CENTRAL;
  const central = { id: CENTRAL_ID, url: address, releases: true, snapshots: false, lastResort: true };
  return (repository === undefined ? byDefault(settings, central) : [byId(settings, repository, central)]).map(
    ({ id, url, ...rest }) => ({
      ...rest,
      url: trimmed(url),
      access(): Access {
        if (url === UNKNOWN_CENTRAL) {
          throw new HadoopError(
            `the artifact is to be sought in Maven Central, but no installed Maven gives that address. Set source.repository, or add a mirror of "central" to ${settings.path}.`,
          );
        }
        if (!isUrl(url) || holdsLogin(url) || /[?#]/.test(url)) {
          throw new HadoopError(
            `the <url> of "${id}" in ${settings.path} must be an http or https address with no login or query. Correct it, or name another in source.repository.`,
          );
        }
        // A mirror is another server, which must not get the repository's password.
        return auth && id === repository ? givenAccess(auth, connection) : serverAccess(settings, id, connection);
      },
    }),
  );
}
