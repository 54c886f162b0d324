// A plan as a TypeScript program and its config. Its resources keep their names, so it can go on with the same stack.
import { relative } from "node:path";
import { type Bag, isBag, mapValues, type Path } from "../../core/values";
import { CLUSTER_KEY } from "../../core/wire";
import { asPattern } from "../../sources/template/respell";
import { type Declaration, dependenciesIn, isSecret, MAIN_CLUSTER, type Part, type Plan } from "../plan/types";
import { Code, inTemplate, Names, print } from "./code";
import type { Marked } from "./settings";

const LOCAL_PATHS = ["source", "propertiesFile"];

export interface Converted {
  program: string;
  /** Without its secrets. */
  config: Bag;
  /** Each with its place in the config. */
  secrets: { path: Path; value: string }[];
}

export class ProgramWriter {
  private readonly names = new Names();
  private readonly head: string[] = [];
  private readonly config: Bag = {};
  private readonly secrets: Converted["secrets"] = [];
  /** By a setting's mark, or by a secret's value. */
  private readonly identifiers = new Map<string | number, string>();
  private readonly marks: RegExp;
  private hasLocalPaths = false;

  /** `secretNames` gives a vault's values their names. */
  constructor(
    private readonly plain: Plan,
    private readonly marked: Marked,
    private readonly folder: string,
    private readonly secretNames: Map<string, string>,
  ) {
    const open = marked.settings.filter(({ value }) => !isSecret(plain, String(value)));
    for (const { path, value, mark } of open) {
      const name = this.names.from(path.join(" "));
      this.identifiers.set(String(mark), name);
      this.config[name] = value;
      this.head.push(`const ${name} = config.${typeof value === "number" ? "requireNumber" : "require"}("${name}");`);
    }
    const longestFirst = [...this.identifiers.keys()].map(String).sort((a, b) => b.length - a.length);
    this.marks = new RegExp(`(${longestFirst.map(asPattern).join("|") || "$."})`);
  }

  write(heading: string[]): Converted {
    const providers = this.clusters();
    const body = this.resources(providers);
    const imports = [
      ...(this.hasLocalPaths ? ['import { resolve } from "node:path";'] : []),
      'import * as pulumi from "@pulumi/pulumi";',
      'import * as hadoop from "pulumi-hadoop";',
    ];
    const helper = this.hasLocalPaths ? ["const local = (path: string): string => resolve(__dirname, path);"] : [];
    const top = [
      ...heading.map((line) => `// ${line}`),
      ...imports,
      "",
      "const config = new pulumi.Config();",
      ...this.head,
      ...helper,
    ];
    return { program: `${[top.join("\n"), ...body].join("\n\n")}\n`, config: this.config, secrets: this.secrets };
  }

  /** The first search server shares the stack's own cluster. */
  private clusters(): Map<string, Code> {
    const used = new Set(
      this.plain.parts.filter(({ declarations }) => declarations.length).map(({ cluster }) => cluster),
    );
    const [first, ...others] = [...used].filter((name) => name !== MAIN_CLUSTER);
    const main = {
      ...this.plain.clusters[MAIN_CLUSTER],
      elasticsearch: this.plain.clusters[first ?? ""]?.elasticsearch,
    };
    this.config[CLUSTER_KEY] = this.withoutSecrets(main, [CLUSTER_KEY]);
    return new Map(
      others.map((cluster) => {
        const name = this.names.from(cluster);
        this.config[name] = this.withoutSecrets(this.plain.clusters[cluster], [name]);
        this.head.push(
          `const ${name} = new hadoop.Cluster(${JSON.stringify(cluster)}, config.requireSecretObject<hadoop.ClusterArgs>("${name}"));`,
        );
        return [cluster, new Code(name)];
      }),
    );
  }

  private withoutSecrets(value: unknown, path: Path): unknown {
    if (isBag(value)) return mapValues(value, (inner, key) => this.withoutSecrets(inner, [...path, key]));
    if (typeof value !== "string" || !isSecret(this.plain, value)) return value;
    this.secrets.push({ path, value });
    return undefined;
  }

  private resources(providers: Map<string, Code>): string[] {
    const dependencies = dependenciesIn(this.plain);
    const parts = this.plain.parts
      .map((part, index) => ({ part, marked: this.marked.plan.parts[index] as Part }))
      .filter(({ part }) => part.declarations.length);
    const hasServices = parts.some(({ part }) => part.isService) && dependencies.data.length > 0;
    const used = new Set([
      ...(hasServices ? dependencies.data : []),
      ...parts.flatMap(({ part }) => [...dependencies.of(part).own, ...part.triggers]),
    ]);
    const made = new Map<string, { name: string; kind: string }[]>();
    const all = (stems: string[]): Code[] =>
      stems.flatMap((stem) => made.get(stem) ?? []).map(({ name }) => new Code(name));
    const statements: string[] = [];
    let hasData = false;
    for (const { part, marked } of parts) {
      const waits = hasServices && part.isService;
      if (waits && !hasData)
        statements.push(`// What the services wait for.\nconst data = ${print(all(dependencies.data), "", 13)};`);
      hasData ||= Boolean(waits);
      const own = all(dependencies.of(part).own);
      const triggers = part.triggers
        .flatMap((stem) => made.get(stem) ?? [])
        .flatMap(({ name, kind }) => (kind.endsWith("Folder") ? [] : new Code(`${name}.digest`)));
      const options = {
        dependsOn: waits
          ? own.length
            ? [...own, new Code("...data")]
            : new Code("data")
          : own.length > 1
            ? own
            : own[0],
        provider: providers.get(part.cluster),
        retainOnDelete: part.noRemove || part.isRetained || undefined,
      };
      for (const [index, declaration] of part.declarations.entries()) {
        const name = used.has(part.stem) && this.identifierFor(declaration);
        if (name) made.set(part.stem, [...(made.get(part.stem) ?? []), { name, kind: declaration.kind }]);
        const args = mapValues(declaration.args, (value, key) =>
          this.argument(key, value, marked.declarations[index]?.args[key]),
        );
        statements.push(
          statement(name, declaration, { ...args, triggers: triggers.length ? triggers : undefined }, options),
        );
      }
    }
    return statements;
  }

  private identifierFor({ name, kind }: Declaration): string {
    const last = name.replace(/ @.*/, "").split(/[/: ]/).filter(Boolean).at(-1) ?? "";
    return this.names.from(`${last} ${/[A-Z][a-z]+$/.exec(kind)?.[0]}`);
  }

  private argument(key: string, plain: unknown, marked: unknown): unknown {
    if (!LOCAL_PATHS.includes(key) || typeof plain !== "string" || !plain.startsWith("/"))
      return this.expression(plain, marked, key);
    this.hasLocalPaths = true;
    const near = relative(this.folder, marked as string);
    return new Code(`local(${print(this.expression(relative(this.folder, plain), near, key))})`);
  }

  private expression(plain: unknown, marked: unknown, key: string): unknown {
    if (Array.isArray(plain))
      return plain.map((item, index) => this.expression(item, (marked as unknown[])[index], key));
    if (isBag(plain)) return mapValues(plain, (item, inner) => this.expression(item, (marked as Bag)[inner], inner));
    if (typeof plain === "string" && isSecret(this.plain, plain)) return this.secret(plain, key);
    if (plain === marked && !String(plain).includes("\n")) return plain;
    const pieces = String(marked).split(this.marks);
    const [before, name, after] = [pieces[0], this.identifiers.get(pieces[1] ?? ""), pieces[2]];
    if (!name && plain !== marked) return plain;
    const isAlone = name && !before && !after && pieces.length === 3 && typeof this.config[name] === typeof plain;
    return new Code(
      isAlone
        ? name
        : `\`${pieces.map((piece, index) => (index % 2 ? `\${${this.identifiers.get(piece)}}` : inTemplate(piece))).join("")}\``,
    );
  }

  /** A text that holds one secret is built from it. Any other is a secret as a whole. */
  private secret(text: string, key: string): Code {
    const named = (value: string, hint: string): string => {
      const known = this.identifiers.get(`\0${value}`);
      if (known) return known;
      const name = this.names.from(hint);
      this.identifiers.set(`\0${value}`, name);
      this.head.push(`const ${name} = config.requireSecret("${name}");`);
      this.secrets.push({ path: [name], value });
      return name;
    };
    const smallest = this.plain.secrets.filter((one) => text.includes(one)).sort((a, b) => a.length - b.length)[0];
    const [whole, hint] = [...this.secretNames].find(([one]) => one && text.includes(one)) ?? [smallest ?? text, key];
    const isEnough = !text.split(whole).some((piece) => isSecret(this.plain, piece));
    // Pulumi drops the last line break of a value that it is given.
    const value = (isEnough ? whole : text).replace(/\n+$/, "");
    const [rest, name] = [text.split(value), named(value, isEnough ? hint : key)];
    return new Code(text === value ? name : `pulumi.interpolate\`${rest.map(inTemplate).join(`\${${name}}`)}\``);
  }
}

function statement(identifier: string | false, { kind, name }: Declaration, args: Bag, options: Bag): string {
  const start = `${identifier ? `const ${identifier} = ` : ""}new hadoop.${kind}(`;
  const rest = print(options);
  return `${start}${JSON.stringify(name)}, ${print(args, "", start.length + name.length + rest.length)}${rest === "{}" ? "" : `, ${rest}`});`;
}
