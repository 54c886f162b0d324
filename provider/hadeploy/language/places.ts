// Where each value of a description was written, for errors and for relative paths.
import { relative } from "node:path";
import type { YAMLException } from "js-yaml";
import { HadoopError } from "../../core/errors";
import { type Path, valueAt } from "../../core/values";

export interface Place {
  /** An absolute path, or a label such as `--var`. */
  file: string;
  text: string;
  offset: number;
}

/** On a map or a list: the place of each entry, and under `ITSELF` its own. A spread copies it, and JSON does not. */
export const PLACES = Symbol("places");
export const ITSELF = "";

export type Placed = { [PLACES]?: Map<string | number, Place> };

export function placeOf(container: unknown, key: string | number = ITSELF): Place | undefined {
  const places = (container as Placed | undefined)?.[PLACES];
  return places?.get(key) ?? places?.get(ITSELF);
}

/** Of the value at a path, or else of the nearest thing around it. */
export function placeAt(root: unknown, path: Path): Place | undefined {
  if (!path.length) return placeOf(root);
  return placeOf(valueAt(root, path.slice(0, -1)), path.at(-1)) ?? placeAt(root, path.slice(0, -1));
}

export function shownPath(file: string): string {
  const near = file.startsWith("/") ? relative(".", file) : file;
  return near.startsWith("..") ? file : near;
}

export function located(place: Place | undefined, message: string): string {
  if (!place) return message;
  if (!place.file.startsWith("/")) return `${place.file}: ${message}`;
  const lines = place.text.slice(0, place.offset).split("\n");
  return `${shownPath(place.file)}:${lines.length}:${(lines.at(-1) as string).length + 1}: ${message}`;
}

/** An error that has its place already. */
export class Mistake extends HadoopError {
  constructor(place: Place | undefined, message: string) {
    super(located(place, message));
  }
}

export function mistake(item: object, key: string, message: string): Mistake {
  return new Mistake(placeOf(item, key), message);
}

export function placed(error: unknown, place: Place | undefined): unknown {
  return error instanceof HadoopError && !(error instanceof Mistake) ? new Mistake(place, error.message) : error;
}

export function notYaml(file: string, text: string, { reason, mark }: YAMLException): Mistake {
  const blank = text.indexOf("\u00a0");
  const hint =
    blank < 0
      ? ""
      : ` Line ${text.slice(0, blank).split("\n").length} has a no-break space, which YAML takes for a letter.`;
  return new Mistake({ file, text, offset: mark?.position ?? 0 }, `this is not YAML: ${reason}.${hint}`);
}
