// oozie_coordinators and oozie_applications, which HADeploy does not have.
import { posix } from "node:path";
import { pathOfFile } from "../model/defaults";
import { isWanted } from "../model/load";
import { notifiersOf } from "./notifications";
import { fileStem, HDFS, Layout, tidy } from "./paths";
import { type Outline, type Planner, stem } from "./planning";
import { contentOf, schemeOf } from "./sources";

const STATES = { started: "running", stopped: "suspended", current: undefined };

export const planOozie: Planner = (planning) => {
  const [{ model }, layout, notifiers] = [planning, new Layout(planning), notifiersOf(planning.model)];

  /** What brings a coordinator's XML. */
  function definitionsOf(appPath: string): string[] {
    const xml = tidy(appPath.endsWith(".xml") ? appPath : `${appPath}/coordinator.xml`);
    const onHdfs = (item: { scope: string; when?: boolean }): boolean => item.scope === HDFS && isWanted(item);
    return [
      ...model.files.filter((file) => onHdfs(file) && tidy(pathOfFile(file)) === xml).map(fileStem),
      ...model.trees
        .filter((tree) => onHdfs(tree) && xml.startsWith(`${tidy(tree.dest_folder)}/`))
        .map((tree) => layout.treeStem(tree)),
    ];
  }

  return [
    ...model.oozie_coordinators.map(
      (written): Outline => ({
        stem: stem("coordinator", written.name),
        phase: "oozie",
        item: written,
        isService: true,
        isStopped: written.state === "stopped",
        inside: [...layout.around(HDFS, written.app_path), ...definitionsOf(written.app_path)],
        triggers: [...definitionsOf(written.app_path), ...notifiers(`oozie://${written.name}`)],
        async declare() {
          const {
            app_path: appPath,
            properties,
            properties_file: propertiesFile,
            state,
          } = await planning.atRelay("oozie", written);
          return [{ kind: "OozieCoordinator", args: { appPath, properties, propertiesFile, state: STATES[state] } }];
        },
      }),
    ),
    ...model.oozie_applications.map(
      (written): Outline => ({
        stem: stem("application", written.name),
        phase: "oozie",
        item: written,
        isService: true,
        isStopped: written.state === "stopped",
        inside: layout.around(HDFS, posix.dirname(written.path)),
        async declare() {
          const item = await planning.atRelay("oozie", written);
          schemeOf(item, "src", item.src, ["file", "http", "mvn"]);
          const { path, owner, group, properties, state } = item;
          const { source } = contentOf(planning, item, "src", item.src, {});
          // Its resources take its name as the start of theirs, so they get the same stem.
          return [
            {
              kind: "OozieApplication",
              tag: "oozie",
              args: { path, source, owner, group, properties, state: STATES[state] },
            },
          ];
        },
      }),
    ),
  ];
};
