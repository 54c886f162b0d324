import { Expressions } from "./expressions";
import { Cursor, replaceTags, type Tag } from "./tags";
import { defined, hostCall, ours, plain, quoted } from "./terms";

/** Copies tokens as they are, up to a word or the end of the tag. */
function copied(cursor: Cursor, until?: string): string {
  const texts: string[] = [];
  while (cursor.peek() && cursor.peek()?.text !== until) texts.push(cursor.next().text);
  return texts.join(" ");
}

function statement(cursor: Cursor, path: string, traced: (code: string) => string): string {
  const read = new Expressions(cursor);
  const keyword = cursor.next("name").text;
  switch (keyword) {
    case "if":
    case "elif":
      return `${keyword} ${traced(defined(read.tuple()))}`;
    case "for": {
      const targets = copied(cursor, "in");
      cursor.expect("in");
      const items = defined(read.tuple(() => read.unconditional()));
      const condition = cursor.take("if") ? `if ${defined(read.expression())}` : "";
      return `for ${targets} in ${traced(items)} ${condition} ${copied(cursor)}`;
    }
    case "set":
    case "with":
    case "macro": {
      let code = `${keyword} ${copied(cursor, "=")}`;
      // The engine unpacks only into names that stand in brackets.
      if (/^set [^|(]*,/.test(code)) code = `set (${code.slice("set ".length)})`;
      while (cursor.take("=")) {
        const value = keyword === "set" && !code.includes("|") ? read.tuple() : read.expression();
        code += ` = ${traced(value.code)} ${copied(cursor, "=")}`;
      }
      return code;
    }
    case "call": {
      const parameters = cursor.sees("(") ? copied(cursor, ")") + cursor.next().text : "";
      return `call ${parameters} ${read.expression().code}`;
    }
    case "include":
    case "extends":
    case "import":
    case "from": {
      const start = cursor.position;
      const name = defined(read.expression());
      const written = quoted(cursor.since(start));
      const rest = copied(cursor).replace(/\bwith(out)? context$/, "");
      const optional = String(rest.startsWith("ignore missing"));
      return `${keyword} ${hostCall("__template", name, quoted(path), written, optional)} ${rest}`;
    }
    default:
      return `${keyword} ${copied(cursor)}`;
  }
}

function translated({ kind, tokens, before, after, line, lineBreaks }: Tag, path: string, isPart: boolean): string {
  // For an error in an included or extended template, the engine tells only where that was asked for.
  const traced = (code: string): string => (isPart ? `[__at(${quoted(path)}, ${line}), ${code}][1]` : code);
  const cursor = new Cursor(tokens);
  let code: string;
  if (kind === "statement") code = statement(cursor, path, traced);
  else {
    const value = defined(new Expressions(cursor).tuple());
    // Text stays in the engine, which knows whether it is marked safe.
    const printed = `__value if __value is string else ${ours("string", plain({ code: "__value" }))}`;
    code = `with __value = ${traced(value)} %}{{ ${printed} }}{% endwith`;
  }
  if (cursor.peek()) throw cursor.unexpected();
  return `{%${before} ${code} ${"\n".repeat(lineBreaks)}${after}%}`;
}

/**
 * A Jinja2 template, written again so that MiniJinja renders it as Jinja2 would, with the same line numbers.
 * The engine's binding has no hook for printing, undefined values or loading, so those are spelt out in each tag.
 */
export function translate(text: string, path: string, isPart: boolean): string {
  return replaceTags(text, (tag) => translated(tag, path, isPart));
}
