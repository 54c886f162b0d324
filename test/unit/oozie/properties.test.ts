import fc from "fast-check";
import { expect, test } from "vitest";
import { readPropertiesFile } from "../../../provider/oozie/properties";
import { configurationXml, parseXml, propertiesIn } from "../../../provider/oozie/xml";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const read = (content) => readPropertiesFile(scratch.write("job.properties", content)).properties;

const TEXT =
  "# note\n! note\n\na=1\nb : two words  \nc three\nd=x=y\ne=one, \\\n    two\nf=\\u00e9é\ng\\ h=\nurl=${nameNode}/x\na=last";
const MEANING = {
  a: "last",
  b: "two words",
  c: "three",
  d: "x=y",
  e: "one, two",
  f: "éé",
  "g h": "",
  url: "${nameNode}/x",
};

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["a BOM and CRLF", Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`)],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
])("a properties file in %s reads as Java reads it", (_, content) => {
  expect(read(content)).toEqual(MEANING);
});

test.each([
  ["a=1\npath=C:\\users", "line 2: \\u needs four hex digits"],
  ["\n\nYEAR=2020", 'line 3: the name "YEAR" is one of Oozie\'s own constants'],
  ["a=\\u0001", "line 1: the value of a holds a control character"],
])("%j is refused with its line", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("any properties survive the way through XML", () => {
  const text = fc.string({ unit: fc.constantFrom(..."<>&\"']; \t\r\naé😀"), minLength: 1 });
  const property = fc.property(fc.dictionary(text, text), (properties) => {
    expect(propertiesIn(parseXml(configurationXml(properties)))).toEqual({ ...properties });
  });
  fc.assert(property, { seed: 9 });
});
