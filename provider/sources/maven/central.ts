import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { text } from "node:stream/consumers";
import type { Scope } from "../types";
import { listArchive } from "../zip/listing";
import { memberContent } from "../zip/member";
import { parseDocument, textAt } from "./xml";

const SUPER_POM = "org/apache/maven/model/pom-4.0.0.xml";

function modelBuilderJar(): string | undefined {
  const { MAVEN_HOME, PATH = "" } = process.env;
  const commands = PATH.split(delimiter).map((folder) => join(folder, "mvn"));
  const homes = commands.filter(existsSync).map((command) => join(realpathSync(command), "..", ".."));
  const libraries = [MAVEN_HOME ?? [], homes].flat().map((home) => join(home, "lib"));
  return libraries
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .find((path) => /maven-model-builder[^/]*\.jar$/.test(path));
}

async function readAddress({ deadline }: Scope): Promise<string | undefined> {
  const path = modelBuilderJar();
  if (!path) return undefined;
  const jar = { path, label: path };
  const member = (await listArchive(jar, deadline)).members.get(SUPER_POM);
  if (!member) return undefined;
  const pom = parseDocument(await text(memberContent(jar, member)()), "project", path, "Reinstall Maven");
  return textAt(pom, "repositories/repository/url");
}

/** Where the installed Maven finds Central, so that both fetch from the same place. Nothing without Maven. */
export function centralAddress(scope: Scope): Promise<string | undefined> {
  return scope.connection.keep("sources.central", () => readAddress(scope));
}
