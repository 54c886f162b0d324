import { execFileSync } from "node:child_process";
import path from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { parse } from "dot-properties";
import fc from "fast-check";
import { expect, test } from "vitest";
import { indentedTail, propertiesText, siteXml, wrapperScript } from "../../../sandbox/support/text";
import { scratchFolder, writeScript } from "./scratch";

const awkward = fc.string({ unit: fc.constantFrom(..."ab '\"`$\\&<>;*é\n"), minLength: 1 });

test("an XML parser reads a site file's values back", () => {
  fc.assert(
    fc.property(awkward, (value) => {
      const document = new DOMParser().parseFromString(siteXml({ key: value }), "text/xml");
      expect(document.getElementsByTagName("value")[0]?.textContent).toBe(value);
    }),
    { seed: 1 },
  );
});

test("a wrapper script hands over its words, and its caller's, unchanged", () => {
  const words = fc.sample(awkward, { numRuns: 200, seed: 2 });
  const script = writeScript(path.join(scratchFolder(), "wrapper"), wrapperScript(["printf", "%s\\0", ...words]));
  const printed = execFileSync(script, ["from the caller"], { encoding: "utf8" });
  expect(printed.split("\0")).toEqual([...words, "from the caller", ""]);
});

test("a properties parser reads backslashes and line breaks back", () => {
  expect(parse(propertiesText({ key: "a\\n\nb=c" }))).toEqual({ key: "a\\n\nb=c" });
});

test("a log's tail keeps the failure in view above a long stack trace", () => {
  const log = ["old", "starting", "java.net.BindException", ...Array(80).fill("\tat a.B.c(B.java:1)"), "\t... 9 more"];
  expect(indentedTail(log.join("\n"), 2)).toBe("    starting\n    java.net.BindException");
});
