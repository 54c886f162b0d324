import { existsSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import type { Element } from "@xmldom/xmldom";
import { HadoopError } from "../../core/errors";
import { expandHome, readTextFile } from "../../core/text-file";
import { elementsAt, parseDocument, textAt, textsAt } from "./xml";

const SETTINGS_VARIABLE = "PULUMI_HADOOP_MAVEN_SETTINGS";
const PLACEHOLDER = /\$\{([^{}]+)\}/g;
const MAX_PLACEHOLDERS = 1000;

/** The user's `settings.xml`. Placeholders are filled on use, so one in an entry that is not needed does no harm. */
export class MavenSettings {
  readonly path: string;
  /** The last one first, since it wins. */
  readonly activeProfiles: Element[] = [];
  private readonly root: Element | undefined;

  constructor() {
    const chosen = process.env[SETTINGS_VARIABLE];
    this.path = expandHome(chosen || "~/.m2/settings.xml");
    if (!chosen && !existsSync(this.path)) return;
    const text = readTextFile(this.path, chosen ? SETTINGS_VARIABLE : "Maven's default");
    this.root = parseDocument(text, "settings", this.path, "Correct it");

    const profiles = this.all("profiles/profile").reverse();
    const listed = textsAt(this.root, "activeProfiles/activeProfile").map((id) => this.filled(id));
    const triggered = profiles.filter((profile) => this.isTriggered(profile));
    const byDefault = (profile: Element): boolean =>
      !triggered.length && textAt(profile, "activation/activeByDefault")?.toLowerCase() === "true";
    this.activeProfiles = profiles.filter(
      (profile) => listed.includes(textAt(profile, "id") ?? "") || triggered.includes(profile) || byDefault(profile),
    );
  }

  all(path: string): Element[] {
    return elementsAt(this.root, path);
  }

  /** The text at a path below an element, with its placeholders filled. */
  value(parent: Element | undefined, path: string): string | undefined {
    const text = textAt(parent, path);
    if (text === undefined) return undefined;
    return this.filled(text, (name) => {
      const place = `${this.path}:${elementsAt(parent, path)[0]?.lineNumber}`;
      if (name.startsWith("env.")) throw new HadoopError(`${place} uses \${${name}}, which is not set. Set it.`);
      // Any other name may be a piece of a password.
      throw new HadoopError(
        `${place} uses a placeholder that has no value. Use \${env.NAME} or a property of an active profile.`,
      );
    });
  }

  flag(parent: Element | undefined, path: string, fallback: boolean): boolean {
    const value = this.value(parent, path);
    return value === undefined ? fallback : value.toLowerCase() === "true";
  }

  private filled(text: string, onMissing?: (name: string) => never): string {
    let budget = MAX_PLACEHOLDERS;
    const fill = (part: string): string =>
      part.replace(PLACEHOLDER, (whole, name: string) => {
        const value = budget-- > 0 ? this.property(name) : undefined;
        if (value === undefined) return onMissing?.(name) ?? whole;
        return name.startsWith("env.") ? value : fill(value);
      });
    return fill(text);
  }

  private property(name: string): string | undefined {
    if (name.startsWith("env.")) return process.env[name.slice("env.".length)];
    if (name === "user.home") return homedir();
    if (name === "user.name") return userInfo().username;
    const properties = this.activeProfiles.flatMap((profile) => elementsAt(profile, "properties/*"));
    return properties.find((property) => property.localName === name)?.textContent?.trim();
  }

  /** Conditions on the JDK or the system describe a Java build, so they never hold here. */
  private isTriggered(profile: Element): boolean {
    const conditions = elementsAt(profile, "activation/*").filter(({ localName }) => localName !== "activeByDefault");
    const holds = (condition: Element): boolean => {
      const part = (name: string): string => this.filled(textAt(condition, name) ?? "");
      if (condition.localName === "file") {
        return part("exists") ? existsSync(part("exists")) : !existsSync(part("missing"));
      }
      if (condition.localName !== "property") return false;
      const [name, wanted] = [part("name"), part("value")];
      const actual = this.property(name.replace(/^!/, ""));
      if (!wanted) return Boolean(actual) !== name.startsWith("!");
      return (actual === wanted.replace(/^!/, "")) !== wanted.startsWith("!");
    };
    return conditions.length > 0 && conditions.every(holds);
  }
}
