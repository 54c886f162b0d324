import { join } from "node:path";
import { describe, expect, test } from "vitest";
import recorded from "./jinja2/probes.json";
import { fileOf, folderOf, read, readTree, refusal } from "./support";

/** Where we differ from Jinja2, as docs/sources.md lists it: our output, or our error. */
const DIFFERENCES = new Map([
  ["{{ {'b': 1, 'a': 2} }}", "{'a': 2, 'b': 1}"],
  ["{{ (1, 2) }}", "[1, 2]"],
  ["{{ 7 // -2 }} {{ 7 % -2 }}", "-3 1"],
  ["{{ 1 < 'a' }}", "True"],
  ["{{ on is number }}", "False"],
  ["{{ markup|e|e }}", "&amp;lt;a href=&amp;#34;/x&amp;#34;&amp;gt;&amp;#39;&amp;amp;&amp;#39;&amp;lt;/a&amp;gt;"],
  [
    "{% autoescape true %}{{ markup }}{% endautoescape %}",
    "&lt;a href=&quot;&#x2f;x&quot;&gt;&#x27;&amp;&#x27;&lt;&#x2f;a&gt;",
  ],
  ["{% include 'part.txt' without context %}", "(clicks)\n"],
  ["{% set l = [] %}{{ l.append(1) }}{{ l }}", /no method named append/],
  ["{{ '7'.zfill(3) }}", /no method named zfill/],
  ["{{ 'a b c'|wordwrap(3) }}", /wordwrap is unknown/],
  ["{% macro m() %}{{ varargs }}{% endmacro %}{{ m(1) }}", /too many arguments/],
  ["{% set c = cycler('a', 'b') %}{{ c.next() }}{{ c.next() }}", /invalid operation/],
  ["{{ 2 ** -1 }}", /invalid operation/],
]);

describe(`beside Jinja2 ${recorded.jinja2}`, () => {
  const root = folderOf(recorded.library);

  test.each(recorded.probes)("$template", async ({ template, output, error }) => {
    const result = read({ source: join(folderOf({ probe: template }, root), "probe"), vars: recorded.vars });
    const failure = error === "UndefinedError" ? /probe:1: .*(undefined|unknown)/ : /probe:1: /;
    const expected = DIFFERENCES.get(template) ?? output ?? failure;
    if (typeof expected === "string") expect(await result).toBe(expected);
    else expect(await refusal(result)).toMatch(expected);
  });
});

describe("a template", () => {
  test("is a source with vars or .j2, or content with vars", async () => {
    expect(await read({ source: fileOf("a.j2", "{{ 1 + 1 }}\n") })).toBe("2\n");
    expect(await read({ source: fileOf("a.json", "{{ v }}"), vars: { v: "<" } })).toBe("<");
    expect(await read({ content: "{{ v is defined }}", vars: { v: undefined } })).toBe("False");
  });

  test("can quote a value for the shell", async () => {
    expect(await read({ content: "{{ v | quote }} {{ 1 | quote }}", vars: { v: "it's $(a)" } })).toBe(
      `'it'\\''s $(a)' '1'`,
    );
  });

  test("is any file with render ansible, which trims blocks, and none with render none", async () => {
    const source = folderOf({
      "a.j2": "{% if v %}\n{{ v }}\n{% endif %}\n{# c #}\n{% raw %}{{{% endraw %}\n.",
      b: "{{ v }}",
    });
    expect((await readTree({ source, vars: { v: 1 }, render: "ansible" })).files).toEqual({ "a.j2": "1\n{{.", b: "1" });
    expect((await readTree({ source: folderOf({ "a.j2": "{{" }), render: "none" })).files).toEqual({ "a.j2": "{{" });
    expect(await refusal(read({ content: "{% if 1 %}\n{% endif %}\n{{ x }}", render: "ansible" }))).toContain(
      "content:3:",
    );
  });

  test.each([
    ["'Yes' | bool", "True"],
    ["[] | ternary('a', 'b')", "b"],
    ["'/a/b.txt' | basename ~ '/a/b.txt' | dirname", "b.txt/a"],
    ["'é' | b64encode ~ 'w6k=' | b64decode", "w6k=é"],
    ["{'a': ['<&>']} | to_json", '{"a": ["<&>"]}'],
    ["'v1.2' | regex_replace('^v([0-9])', '$\\\\1')", "$1.2"],
  ])("has Ansible's %s", async (expression, expected) => {
    expect(await read({ content: `{{ ${expression} }}`, vars: {} })).toBe(expected);
  });

  test.each([
    ["db1", "^(.*)$", "<\\1>", "", "<db1>"],
    ["db1", "[0-9]", "\\g<0>0", "", "db10"],
    ["a=b", "(?P<k>.)=(x)?", "\\g<k>\\2\\t\\\\", "", "a\t\\b"],
    ["aZ\n", "\\Aa|\\Z", "-", "", "-Z\n-"],
    ["a\n", "a$", "b", "", "b\n"],
    ["a\r\nb", "^(.*)$", "[\\1]", ", multiline=true", "[a\r]\n[b]"],
    ["A]{a}", "(?i)[]a]{,1}\\]|{a}", "-", "", "--"],
    ["😀😀", "(?P<one>.)(?P=one)", "\\1", "", "😀"],
  ])("replaces in %j the pattern %j as Python does", async (text, pattern, by, more, expected) => {
    const content = `{{ text | regex_replace(pattern, by${more}) }}`;
    expect(await read({ content, vars: { text, pattern, by } })).toBe(expected);
  });

  test.each([
    ["(?x)a", "", "the pattern is not valid, or not supported"],
    ["a", "\\1", "names a group that the pattern lacks"],
  ])("refuses the pattern %j with the replacement %j", async (pattern, by, message) => {
    const content = "{{ 'a' | regex_replace(pattern, by) }}";
    expect(await refusal(read({ content, vars: { pattern, by } }))).toContain(message);
  });

  test("may have long expressions, but not endless ones", async () => {
    const render = (expression) => read({ content: `{{ ${expression} }}`, vars: { v: "A" } });
    expect(await render(`v${"|lower".repeat(15)}`)).toBe("a");
    expect(await render(Array(100).fill("v").join(" or "))).toBe("A");
    expect(await refusal(render(`7${" % 4".repeat(40)}`))).toContain(
      "content:1: syntax error: an expression is too long",
    );
  });

  test("loses its suffix in a tree, where other files stay as they are", async () => {
    const source = folderOf({ "d.j2/a.xml.j2": "{{ v }}", b: "{{ v }}", ".j2": "{{" });
    expect((await readTree({ source, vars: { v: 1 } })).files).toEqual({
      ".j2": "{{",
      b: "{{ v }}",
      "d.j2/a.xml": "1",
    });
  });

  test.each(["a", "a/"])("may not take the name of %s", async (name) => {
    expect(await refusal(readTree({ source: folderOf({ "a.j2": "", [name]: "" }) }))).toContain(
      "a.j2 would be rendered",
    );
  });

  test("includes from the root, then from its own folder, excluded files too", async () => {
    const page = "{% include '_a' %} {% include '_b' %} {% include '../_a' %}";
    const source = folderOf({ _a: "root", "s/_a": "near", "s/_b": "near", "s/page.j2": page });
    expect((await readTree({ source, exclude: ["_*"] })).files).toEqual({ "s/page": "root near root" });
  });

  test("cannot include from outside its source", async () => {
    const root = folderOf({ outside: "x", "in/a.j2": "{% include name %}" });
    for (const name of ["../outside", "x/../../outside", join(root, "outside")]) {
      const vars = { name };
      expect(await refusal(readTree({ source: join(root, "in"), vars }))).toContain("not found inside the source");
      expect(await refusal(read({ source: join(root, "in/a.j2"), vars }))).toContain("not found inside the source");
    }
  });

  test.each([
    [{ "a.j2": "{{\n1\n}}\r\n{# \n #}{{ db.pasword|upper }}" }, "a.j2:5: db.pasword is undefined"],
    [{ "a.j2": "\n\n{{ 1 + }}" }, "a.j2:3: syntax error"],
    [{ "a.j2": "{% include 'b' %}", b: "\n{{ gone }}" }, "b:2: gone is undefined"],
    [{ "a.j2": "{% include 'b' %}", b: "{{ 1 }}\n{{ db + 1 }}" }, "b:2: an expression failed"],
    [{ "a.j2": "{% import 'b' as b %}{{ b.m() }}", b: "{% macro m() %}\n{{ gone }}{% endmacro %}" }, "b:2: gone is"],
    [
      { "a.j2": "{% extends 'b' %}\n{% block x %}{{ gone }}{% endblock %}", b: "{% block x %}{% endblock %}" },
      "a.j2:2: gone",
    ],
    [{ "a.j2": "{% include 'a.j2' %}" }, "includes nest without end"],
    [{ "a.j2": "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}" }, "which is the limit"],
    [{ "a.j2": "PK\x03\x04\0\0" }, "a.j2 is binary"],
  ])("fails with its place (%#)", async (files, message) => {
    expect(await refusal(readTree({ source: folderOf(files), vars: { db: {} } }))).toContain(message);
  });

  test.each([
    "{% include s %}",
    "{{ s + 1 }}",
    "{{ {}[s] }}",
    "{{ [1]|map(s)|list }}",
    "{{ [1]|select(s)|list }}",
    "{{ dict(**{s: 1})|dictsort(**{s: 1}) }}",
    "{{ s|format(1) }}",
    "{{ '%d' % s }}",
    "{{ range(s) }}",
    "{{ s() }}",
  ])("shows no value in the error for %s", async (content) => {
    expect(await refusal(read({ content, vars: { s: "hunter2" } }))).not.toContain("hunter2");
  });

  const text = '<?xml version="1.0" encoding="ISO-8859-1"?>\r\né{{ v }}\r\n';
  test.each([
    ["UTF-8 with a BOM", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Latin-1", Buffer.from(text, "latin1")],
  ])("saved as %s with CRLF gives UTF-8 with LF", async (_, bytes) => {
    const output = await read({ source: fileOf("a.j2", bytes), vars: { v: "€" } });
    expect(output).toBe('<?xml version="1.0" encoding="UTF-8"?>\né€\n');
  });
});
