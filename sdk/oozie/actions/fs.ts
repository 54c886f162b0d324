import type { Action } from "../step";
import { filled } from "../writing/expression";
import { flag, type Reader } from "../writing/fields";
import { argumentsOf, type Input } from "../writing/input";
import { orExpression } from "../writing/quantities";
import { element, type Xml } from "../writing/xml";
import { type ActionArgs, bodyOf, declare, type HadoopSettings, hadoopSettings, type OwnFields } from "./declare";

interface Reach {
  recursive?: boolean;
  /** Whether a folder's own files change too. Default: `true`. */
  dirFiles?: boolean;
}

export type FsOperation =
  | { delete: string }
  | { mkdir: string }
  | { touchz: string }
  | { move: string; to: string }
  | ({ chmod: string; permissions: string } & Reach)
  | ({ chgrp: string; group: string } & Reach);

export interface FsArgs extends ActionArgs, HadoopSettings {
  /** Done in this order. */
  operations: readonly FsOperation[];
}

const permissions = orExpression((input) =>
  input
    .matching(/^(0?[0-7]{3}|-([r-][w-][x-]){3})$/, 'text such as "750" or "-rwxr-x---"')
    // Oozie tells the two forms apart by their length.
    .replace(/^0(?=...$)/, ""),
);

function change(input: Input, tag: string, key: string, read: Reader): Xml {
  input.only([tag, key, "recursive", "dirFiles"]);
  return element(tag, flag("recursive")(input.at("recursive")), {
    path: filled(input.at(tag)),
    [key]: read(input.at(key)),
    "dir-files": input.at("dirFiles").ifGiven((given) => String(given.flag())),
  });
}

const OPERATIONS = ["delete", "mkdir", "touchz", "move", "chmod", "chgrp"];

function operation(input: Input): Xml {
  const tag = input.only([...OPERATIONS, "to", "permissions", "group", "recursive", "dirFiles"]).exactlyOne(OPERATIONS);
  if (tag === "chmod") return change(input, tag, "permissions", permissions);
  if (tag === "chgrp") return change(input, tag, "group", filled);
  if (tag !== "move") return element(tag, [], { path: filled(input.only([tag]).at(tag)) });
  return element(tag, [], { source: filled(input.only([tag, "to"]).at(tag)), target: filled(input.at("to")) });
}

const FS: OwnFields<FsArgs> = { ...hadoopSettings, operations: (input) => input.filledList().map(operation) };

export function fs(name: string, args: FsArgs): Action {
  const input = argumentsOf("fs", name, args);
  return declare(name, input, bodyOf("fs", input, FS));
}
