import { isUtf8 } from "node:buffer";
import { reasonOf } from "../../core/errors";
import { decodeText } from "../../core/text-file";
import type { SourceFile } from "../../sources";
import { bytesOf } from "../../sources/content";
import type { Finding, Severity } from "./finding";
import { type Element, linesIn, treeOf } from "./tree";

export type Libxml = typeof import("libxml2-wasm", { with: { "resolution-mode": "import" }});

const MAX_XML_BYTES = 4 * 1024 * 1024;
/** libxml2's own. */
const MAX_DEPTH = 256;
/** Real files have a few thousand at most. */
const MAX_PARTS = 50_000;
const MISCELLANY = /\s+|<\?[\s\S]*?\?>|<!--[\s\S]*?-->/y;

/** Oozie reads a definition as UTF-8 whatever it says, and a configuration in the encoding that it declares. */
export type Reading = "definition" | "configuration";

export interface XmlFile {
  text: string;
  /** Absent if the file is not well formed. */
  root?: Element;
  findings: Finding[];
}

type Flaw = [line: number, message: string, severity?: Severity];

export function loadLibxml(): Promise<Libxml> {
  return import("libxml2-wasm");
}

/** The caller disposes of the result. It loads no entity, DTD or other file. */
export function libxmlDocument(
  { XmlDocument, ParseOption }: Libxml,
  text: string,
): InstanceType<Libxml["XmlDocument"]> {
  const { XML_PARSE_NONET, XML_PARSE_NO_XXE, XML_PARSE_IGNORE_ENC, XML_PARSE_BIG_LINES } = ParseOption;
  const option = XML_PARSE_NONET | XML_PARSE_NO_XXE | XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES;
  return XmlDocument.fromBuffer(Buffer.from(text), { option });
}

export function textOf(raw: Buffer): string {
  try {
    return decodeText(raw);
  } catch {
    // In any code page the markup is ASCII, and that is all we judge.
    return raw.toString("latin1").replace(/\r\n?/g, "\n");
  }
}

/** Where the declaration and the leading comments end. */
export function prologEnd(text: string): number {
  let end = 0;
  for (MISCELLANY.lastIndex = 0; MISCELLANY.test(text); ) end = MISCELLANY.lastIndex;
  return end;
}

function encodingFlaw(raw: Buffer, text: string, reading: Reading): Flaw | undefined {
  const start = raw.toString("hex", 0, 3);
  const isWide = /^(fffe|feff|00|..00)/.test(start);
  if (reading === "definition" && isWide) return [1, "it is UTF-16, which Oozie cannot read. Save it as UTF-8."];
  if (reading === "definition" && start === "efbbbf") {
    return [1, "it starts with a byte-order mark, which Oozie refuses. Save it as UTF-8 without a BOM."];
  }
  if (isWide || isUtf8(raw)) return undefined;
  const line = 1 + linesIn(text.slice(0, text.search(/[^\0-~]/u)));
  if (reading === "definition") {
    return [line, "it is not UTF-8, so Oozie will garble its non-ASCII letters. Save it as UTF-8.", "warning"];
  }
  const declared = /^<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8)/i.test(text);
  return declared ? undefined : [line, "it is not UTF-8, and declares no other encoding. Save it as UTF-8."];
}

async function syntaxFlaw(text: string): Promise<Flaw | undefined> {
  if (text.includes("\0")) return [1, "it is binary or UTF-32. Save it as UTF-8 text."];
  if (!text.trim()) return [1, "it is empty. Write its XML, or remove it."];
  if (text.split(/<(?!\/)|[$#]\{|=\s?["']/, MAX_PARTS + 2).length > MAX_PARTS + 1) {
    return [1, `it has over ${MAX_PARTS} tags, attributes and expressions, which is the limit. Split it.`];
  }
  const end = prologEnd(text);
  if (text.startsWith("<!DOCTYPE", end)) {
    return [1 + linesIn(text.slice(0, end)), "Oozie refuses a DOCTYPE. Remove it, and write out its entities."];
  }
  const libxml = await loadLibxml();
  try {
    libxmlDocument(libxml, text).dispose();
    return undefined;
  } catch (error) {
    if (!(error instanceof libxml.XmlParseError)) throw error;
    // Later complaints follow from the first.
    const { line = 1, message = reasonOf(error) } = error.details.find(({ level }) => level > 1) ?? {};
    if (/Excessive depth/.test(message)) return [line, `it is nested over ${MAX_DEPTH} deep, which is the limit.`];
    const reason = /EntityRef|xmlParseEntityRef/.test(message) ? "a bare &. Write it as &amp;" : message.split("\n")[0];
    return [line, `malformed XML: ${reason?.trim().replace(/[.!]$/, "")}.`];
  }
}

export async function readXml({ content }: SourceFile, file: string, reading: Reading): Promise<XmlFile> {
  const raw = await bytesOf(content, MAX_XML_BYTES);
  const text = raw ? textOf(raw) : "";
  const fatal: Flaw | undefined = raw
    ? await syntaxFlaw(text)
    : [1, "it is over the limit of 4 MiB for XML. Split it."];
  const flaws = [raw && !text.includes("\0") ? encodingFlaw(raw, text, reading) : undefined, fatal];
  const findings = flaws
    .filter((flaw) => flaw !== undefined)
    .map(([line, message, severity = "error"]): Finding => ({ file, line, severity, message }));
  return { text, root: fatal ? undefined : treeOf(text), findings };
}
