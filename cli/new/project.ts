import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { quote } from "../../provider/connection/shell";
import { codeOf, HadoopError, listed, reasonOf } from "../../provider/core/errors";
import { manifest, PACKAGE_ROOT, packInto, TARBALL } from "./own-package";

export const TEMPLATE = path.join(PACKAGE_ROOT, "templates/application");
const HOUR = 3_600_000;
/** Oozie 4 allows 40 characters in a job's name, and this one gets "-prod-partition" added. */
const LONGEST_NAME = 25;
/** These are the package's own name, and namespaces that Pulumi's configuration already uses. */
const TAKEN = [manifest.name, "pulumi", "hadoop", "pulumi-nodejs"];
/** npm leaves a `.gitignore` out of a package. */
const RENAMED: Record<string, string> = { gitignore: ".gitignore" };

function checkName(name: string): void {
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) || name.length > LONGEST_NAME) {
    throw new HadoopError(
      `${JSON.stringify(name)} cannot name a project. Give up to ${LONGEST_NAME} lower-case letters, digits and ` +
        'hyphens, starting with a letter, such as "web-clicks". For another folder, add --dir.',
    );
  }
  if (TAKEN.includes(name))
    throw new HadoopError(`The name "${name}" is taken by Pulumi or this package. Choose another.`);
}

export async function checkEmpty(folder: string): Promise<void> {
  const entries = await readdir(folder).catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") return [];
    throw new HadoopError(`${folder} cannot be the project's folder (${reasonOf(error)}). Choose another with --dir.`);
  });
  // A fresh clone of an empty repository is a good place.
  const found = entries.filter((name) => name !== ".git");
  if (found.length)
    throw new HadoopError(`${folder} is not empty: it holds ${listed(found)}. Choose another with --dir.`);
}

export function packageJson(name: string, test: string): string {
  const tested = (library: string): Record<string, string | undefined> => ({
    [library]: manifest.devDependencies[library],
  });
  const project = {
    name,
    private: true,
    main: "index.ts",
    engines: manifest.engines,
    scripts: { test },
    dependencies: { ...tested("@pulumi/pulumi"), [manifest.name]: `file:vendor/${TARBALL}` },
    devDependencies: { ...tested("@types/node"), ...tested("typescript") },
  };
  return `${JSON.stringify(project, null, 2)}\n`;
}

/** Every file but the packed package, by relative path. */
async function projectFiles(name: string): Promise<Map<string, string>> {
  const hour = (offset: number): string => `${new Date(Date.now() + offset * HOUR).toISOString().slice(0, 13)}:00Z`;
  const values: Record<string, string> = { name, devStart: hour(-2), prodStart: hour(24), tarball: TARBALL };
  const files = new Map([["package.json", packageJson(name, "tsc && node --test test/application.test.mjs")]]);
  for (const entry of await readdir(TEMPLATE, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const source = path.join(entry.parentPath, entry.name);
    const text = (await readFile(source, "utf8")).replace(/%(\w+)%/g, (whole, key: string) => values[key] ?? whole);
    const relative = path.relative(TEMPLATE, source);
    files.set(RENAMED[relative] ?? relative, text);
  }
  return files;
}

/** After a failure the folder is as it was, so that the command can be repeated. */
export async function createProject(name: string, dir: string): Promise<void> {
  const folder = path.resolve(dir);
  checkName(name);
  await checkEmpty(folder);
  const files = await projectFiles(name);
  const made = new Set<string | undefined>();
  try {
    made.add(await mkdir(path.join(folder, "vendor"), { recursive: true }));
    await packInto(path.join(folder, "vendor"));
    for (const [relative, text] of files) {
      const file = path.join(folder, relative);
      made.add(await mkdir(path.dirname(file), { recursive: true }));
      await writeFile(file, text, { flag: "wx" });
      made.add(file);
    }
  } catch (error) {
    for (const entry of made) if (entry) await rm(entry, { recursive: true, force: true });
    throw new HadoopError(`Cannot create ${folder}: ${reasonOf(error)}`);
  }
}

export function nextSteps(name: string, dir: string): string {
  const word = dir.startsWith("-") ? `./${dir}` : dir;
  const steps = [
    ...(path.resolve(dir) === process.cwd() ? [] : [`cd ${/^[\w./-]+$/.test(word) ? word : quote(word)}`]),
    "npm install",
    "npm test",
    ". ./sandbox.sh",
    "pulumi up",
    "pulumi-hadoop status",
  ];
  return `Created the project ${name}. To run it on a sandbox on this machine:\n\n${steps.map((step) => `  ${step}\n`).join("")}
Its README.md says how to go on to a real cluster.`;
}
