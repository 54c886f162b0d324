// Merges YAML files into one tree by HADeploy's rules. They work on the parser's events, since keys may repeat.
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  EVENT_ID,
  type Event,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  type ScalarEvent,
  YAMLException,
} from "js-yaml";
import { readTextFile } from "../../core/text-file";
import { MAX_DEPTH, MAX_VALUES } from "../../core/validate";
import { type Bag, entry, isBag, type Path } from "../../core/values";
import { ANGLES, DOLLAR, expand, holdsTags } from "./expressions";
import { ITSELF, Mistake, notYaml, PLACES, type Place, type Placed, placed, shownPath } from "./places";
import { isWholeFloat, type Scalar, typed } from "./scalars";

const MAX_FILES = 10_000;
const MAX_CHARACTERS = 128 * 1024 * 1024;

/** Sees each variable that is written without an expression, and may give it another value. */
export type OnLiteral = (path: Path, value: Scalar) => Scalar;

interface Stream {
  file: string;
  text: string;
  events: Event[];
  position: number;
}

function container<Kind extends object>(empty: Kind, place: Place | undefined): Kind {
  return Object.defineProperty(empty, PLACES, { value: new Map(place && [[ITSELF, place]]) });
}

function put(target: object, key: string | number, value: unknown, place: Place | undefined): void {
  (target as Bag)[key] = value;
  if (place) (target as Placed)[PLACES]?.set(key, place);
}

export class Reader {
  readonly tree: Bag & { vars: Bag } = container({ vars: container({}, undefined) }, undefined);
  /** Variables whose later definitions are passed over. */
  readonly pinned = new Set<string>();
  private readonly anchors = new Map<string, Bag>();
  private readonly floats = new Set<string>();
  /** The files that are being read, outermost first. */
  private readonly open: string[] = [];
  private readonly spent = { files: 0, values: 0, characters: 0 };

  constructor(private readonly onLiteral: OnLiteral = (_, value) => value) {}

  /** As a `vars` block at this point. A map is merged, and a list appended to, as there. */
  setVariable(name: string, value: unknown, label: string): void {
    const place = { file: label, text: "", offset: 0 };
    const set = (target: Bag, path: Path, given: unknown): void => {
      const key = path.at(-1) as string;
      const old = entry(target, key);
      if (isBag(given)) {
        put(target, key, isBag(old) ? old : container({}, place), place);
        for (const inner of Object.keys(given)) set(target[key] as Bag, [...path, inner], given[inner]);
      } else if (Array.isArray(given))
        put(target, key, container([...(Array.isArray(old) ? old : []), ...given], place), place);
      else put(target, key, this.scalarFrom(given as Scalar, true, ["vars", ...path], place), place);
    };
    set(this.tree.vars, [name], value);
  }

  readFile(path: string, from?: Place): void {
    const file = resolve(path);
    let text: string;
    try {
      text = readTextFile(file, from ? "include" : "src");
    } catch (error) {
      throw placed(error, from);
    }
    const real = realpathSync(file);
    if (this.open.includes(real)) {
      const loop = [...this.open.slice(this.open.indexOf(real)), real].map(shownPath).join(" > ");
      throw new Mistake(from, `the includes form a loop: ${loop}. Remove one of them.`);
    }
    if (++this.spent.files > MAX_FILES || this.open.length >= MAX_DEPTH)
      throw new Mistake(from, `includes go over ${MAX_FILES} files or ${MAX_DEPTH} levels, which is the limit.`);
    this.spend(from, text.length);
    this.open.push(real);
    const stream = { file, text, events: eventsOf(file, text), position: 0 };
    while (stream.events[stream.position++]) {
      const root = stream.events[stream.position++] as Event;
      if (root.type === EVENT_ID.MAPPING) this.fillMap(stream, this.tree, []);
      else if (root.type !== EVENT_ID.SCALAR || getScalarValue(text, root) !== "")
        throw new Mistake(placeIn(stream, root), "a description must be a map of keys, such as folders or vars.");
      stream.position++;
    }
    this.open.pop();
  }

  private spend(place: Place | undefined, characters = 0): void {
    this.spent.characters += characters;
    if (++this.spent.values <= MAX_VALUES && this.spent.characters <= MAX_CHARACTERS) return;
    throw new Mistake(
      place,
      `the description grows to over ${MAX_VALUES} values or 128 MiB, which is the limit. Look for aliases, includes or variables that multiply.`,
    );
  }

  private fillMap(stream: Stream, map: Bag, path: Path): void {
    for (let event = next(stream); event.type !== EVENT_ID.POP; event = next(stream)) {
      const place = placeIn(stream, event);
      const key = event.type === EVENT_ID.SCALAR ? getScalarValue(stream.text, event) : undefined;
      if (key === undefined || key === "__proto__") {
        throw new Mistake(place, 'a key must be plain text. If this is "{{ ... }}" or "${...}", put it in quotes.');
      }
      const first = next(stream);
      if (first.type === EVENT_ID.ALIAS) this.copyEntries(this.anchored(stream, first), map, place, path.length);
      else if (key === "include" && !path.length) this.include(stream, first);
      else if (key === "vars" && !path.length && first.type !== EVENT_ID.MAPPING)
        throw new Mistake(place, "vars must be a map. Give it entries, or remove it.");
      else if (map === this.tree.vars && this.pinned.has(key)) this.value(stream, first, [...path, key], undefined);
      else put(map, key, this.value(stream, first, [...path, key], entry(map, key)), place);
    }
  }

  private value(stream: Stream, event: Event, path: Path, old: unknown): unknown {
    const place = placeIn(stream, event);
    this.spend(place);
    if (event.type === EVENT_ID.SCALAR) return this.scalar(stream, event, path);
    if (event.type !== EVENT_ID.MAPPING && event.type !== EVENT_ID.SEQUENCE)
      throw new Mistake(place, 'an alias cannot be an item of a list. Write "- <<: *name".');
    const isMap = event.type === EVENT_ID.MAPPING;
    if (old !== undefined && (isMap ? !isBag(old) : !Array.isArray(old)))
      throw new Mistake(
        place,
        `${path.join(".")} was something else before, and cannot become a ${isMap ? "map" : "list"}.`,
      );
    const target = old ?? container(isMap ? {} : [], place);
    if (isMap) {
      if (event.anchorStart >= 0)
        this.anchors.set(stream.text.slice(event.anchorStart, event.anchorEnd), target as Bag);
      this.fillMap(stream, target as Bag, path);
      return target;
    }
    const list = target as unknown[];
    for (let item = next(stream); item.type !== EVENT_ID.POP; item = next(stream)) {
      put(list, list.length, this.value(stream, item, [...path, list.length], undefined), placeIn(stream, item));
    }
    return list;
  }

  private scalar(stream: Stream, event: ScalarEvent, path: Path): Scalar {
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    return this.scalarFrom(getScalarValue(stream.text, event), isQuoted, path, placeIn(stream, event));
  }

  private scalarFrom(written: Scalar, isQuoted: boolean, path: Path, place: Place): Scalar {
    const text = typeof written === "string" ? this.substituted(written, place) : written;
    const value = isQuoted ? text : typed(String(text));
    if (path[0] !== "vars") return value;
    if (path.length === 2) this.floats[!isQuoted && isWholeFloat(String(text)) ? "add" : "delete"](path[1] as string);
    const isLiteral = !holdsTags(String(written), DOLLAR) && !String(written).includes(">>");
    return isLiteral ? this.onLiteral(path.slice(1), value) : value;
  }

  private substituted(written: string, place: Place): string {
    let text = written;
    try {
      for (const [sign, delimiters] of [
        ["{", DOLLAR],
        [">>", ANGLES],
      ] as const) {
        // Jinja2 drops the last line break of whatever it is given.
        if (text.includes(sign)) text = expand(text.replace(/\n$/, ""), this.tree.vars, delimiters, this.floats);
      }
    } catch (error) {
      throw placed(error, place);
    }
    if (text !== written) this.spend(place, text.length);
    return text;
  }

  private include(stream: Stream, first: Event): void {
    const one = (event: Event): void => {
      const name = event.type === EVENT_ID.SCALAR && this.scalar(stream, event, ["include"]);
      if (!name) throw new Mistake(placeIn(stream, event), "include must be a file's name, or a list of them.");
      this.readFile(resolve(dirname(realpathSync(stream.file)), String(name)), placeIn(stream, event));
    };
    if (first.type !== EVENT_ID.SEQUENCE) one(first);
    else for (let item = next(stream); item.type !== EVENT_ID.POP; item = next(stream)) one(item);
  }

  private anchored(stream: Stream, alias: Event & { anchorStart: number; anchorEnd: number }): Bag {
    const name = stream.text.slice(alias.anchorStart, alias.anchorEnd);
    const map = this.anchors.get(name);
    if (map) return map;
    throw new Mistake(placeIn(stream, alias), `no map before this has the anchor &${name}. Only maps can have one.`);
  }

  /** Deeply, so that extending the copy leaves the anchor as it is. */
  private copyEntries(from: object, to: object, at: Place, depth: number): void {
    if (depth > MAX_DEPTH) throw new Mistake(at, `aliases nest over ${MAX_DEPTH} levels deep, which is the limit.`);
    const places = (from as Placed)[PLACES];
    const copies = Object.entries(from).map(([name, value]): [string | number, unknown] => {
      this.spend(at, typeof value === "string" ? value.length : 0);
      const key = Array.isArray(from) ? Number(name) : name;
      if (typeof value !== "object" || value === null) return [key, value];
      const copy = container(Array.isArray(value) ? [] : {}, places?.get(key));
      this.copyEntries(value, copy, at, depth + 1);
      return [key, copy];
    });
    for (const [key, copy] of copies) put(to, key, copy, places?.get(key));
  }
}

function next(stream: Stream): Event {
  return stream.events[stream.position++] as Event;
}

function placeIn({ file, text }: Stream, event: Event): Place {
  const offset =
    "valueStart" in event
      ? event.valueStart
      : "start" in event
        ? event.start
        : "anchorStart" in event
          ? event.anchorStart - 1
          : 0;
  return { file, text, offset: Math.max(offset, 0) };
}

function eventsOf(file: string, text: string): Event[] {
  try {
    return parseEvents(text, { maxDepth: MAX_DEPTH });
  } catch (error) {
    throw error instanceof YAMLException ? notYaml(file, text, error) : error;
  }
}
