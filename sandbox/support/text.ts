export type Settings = Record<string, string | number | boolean>;

function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function xmlElement(name: string, text: string): string {
  return `<${name}>${escapeXml(text)}</${name}>`;
}

/** The `*-site.xml` format that Hadoop, HBase and Oozie share. */
export function siteXml(settings: Settings): string {
  const properties = Object.entries(settings).map(
    ([name, value]) => `  <property>${xmlElement("name", name)}${xmlElement("value", String(value))}</property>`,
  );
  return lines('<?xml version="1.0" encoding="UTF-8"?>', "<configuration>", ...properties, "</configuration>");
}

export function propertiesText(settings: Settings): string {
  const escaped = (value: string): string => value.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
  return lines(...Object.entries(settings).map(([name, value]) => `${name}=${escaped(String(value))}`));
}

export function prefixed(prefix: string, settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [prefix + name, value]));
}

export function shellQuote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** A shell script that becomes `command`, followed by the script's own arguments. */
export function wrapperScript(command: string[], preamble: string[] = []): string {
  return lines("#!/bin/sh", ...preamble, `exec ${command.map(shellQuote).join(" ")} "$@"`);
}

export function lines(...content: string[]): string {
  return `${content.join("\n")}\n`;
}

/** The end of a program's output, indented to stand inside an error message. */
export function indentedTail(output: string, count = 25): string {
  // Stack frames would push the line that names the failure out of view.
  const telling = output.split("\n").filter((line) => line.trim() && !/^\s+(at |\.\.\. \d+ more)/.test(line));
  const tail = telling.slice(-count).map((line) => line.trimEnd().slice(0, 400));
  return (tail.length > 0 ? tail : ["(no output)"]).map((line) => `    ${line}`).join("\n");
}
