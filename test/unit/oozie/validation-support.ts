import { textFile } from "../../../dist/provider/sources/index.js";

export const PATH_KEYS = {
  workflow: "oozie.wf.application.path",
  coordinator: "oozie.coord.application.path",
  bundle: "oozie.bundle.application.path",
};

export const property = (name, value) => `<property><name>${name}</name><value>${value}</value></property>`;
export const configuration = (entries) =>
  `<configuration>\n${Object.entries(entries)
    .map(([name, value]) => property(name, value))
    .join("\n")}\n</configuration>`;

export const act = (name, body = "<fs/>", ok = "end", error = "fail", attributes = "") =>
  `<action name="${name}" ${attributes}>\n${body}\n<ok to="${ok}"/>\n<error to="${error}"/>\n</action>\n`;
export const step = (name, ok, error) => act(name, undefined, ok, error);
export const fork = (name, ...paths) =>
  `<fork name="${name}">\n${paths.map((path) => `<path start="${path}"/>\n`).join("")}</fork>\n`;
export const join = (name, to) => `<join name="${name}" to="${to}"/>\n`;
export const decide = (name, yes, no, test = "${wf:run() eq 0}") =>
  `<decision name="${name}"><switch>\n<case to="${yes}">${test}</case>\n<default to="${no}"/>\n</switch></decision>\n`;
/** An action that does nothing but evaluate some text. */
export const using = (text) => `<fs>${configuration({ text })}</fs>`;

/** It starts at the node named a. */
export const workflow = (nodes = step("a"), { version = "1.0", head = "", tail = "", name = "test" } = {}) =>
  `<workflow-app xmlns="uri:oozie:workflow:${version}" name="${name}">
${head}
<start to="a"/>
${nodes}
<kill name="fail"><message>failed</message></kill>
<end name="end"/>
${tail}
</workflow-app>`;

export const coordinator = ({
  version = "0.5",
  name = "test",
  frequency = "${coord:days(1)}",
  start = "2020-01-01T00:00Z",
  end = "2020-01-02T00:00Z",
  timezone = "UTC",
  head = "",
  path = "${home}",
  pass = undefined,
  tail = "",
} = {}) => `<coordinator-app xmlns="uri:oozie:coordinator:${version}" name="${name}"
  frequency="${frequency}"
  start="${start}"
  end="${end}"
  timezone="${timezone}">
${head}
<action><workflow>
<app-path>${path}</app-path>
${pass ? configuration(pass) : ""}
</workflow>
${tail}
</action>
</coordinator-app>`;

export const member = (name, { path = "${home}", pass = undefined, attributes = "" } = {}) =>
  `<coordinator name="${name}" ${attributes}>\n<app-path>${path}</app-path>\n${pass ? configuration(pass) : ""}</coordinator>\n`;
export const bundle = (body = member("one"), version = "0.2") =>
  `<bundle-app xmlns="uri:oozie:bundle:${version}" name="test">\n${body}</bundle-app>`;

export async function siteWith(files, root = "/app", complete = true) {
  const folders = Object.keys(files).flatMap((path) =>
    [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index)),
  );
  const entries = Object.entries(files).map(async ([path, text]) => {
    const content = async function* () {
      yield Buffer.from(text);
    };
    return [path, { ...(await textFile(String(text))), content }];
  });
  return {
    root,
    complete,
    folders: [...new Set(folders)],
    files: new Map(await Promise.all(entries)),
    label: (path) => path,
  };
}

/** The job of the outermost XML among some files. Its property `home` is their folder. */
export function jobFor(files, properties = {}, home = "hdfs://nn:8020/app") {
  const kind = ["bundle", "coordinator"].find((one) => `${one}.xml` in files) ?? "workflow";
  const places = new Map(
    Object.keys(properties).map((name, index) => [name, { file: "job.properties", line: index + 1 }]),
  );
  return {
    kind,
    properties: { home, [PATH_KEYS[kind]]: "${home}", ...properties },
    place: { file: "job.properties" },
    places,
  };
}

/** Each finding as `severity | the text of its line | message`, for a case to match. */
export function shown(findings, files, properties = {}) {
  const texts = {
    ...files,
    "job.properties": Object.entries(properties)
      .map((pair) => pair.join("="))
      .join("\n"),
  };
  return findings.map(({ severity, file, line, message }) => {
    const text = String(texts[file]).split(/\r\n?|\n/)[line - 1];
    return `${severity} | ${text?.trim()} | ${message}`;
  });
}
