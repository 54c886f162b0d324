import { stamp } from "./servers/oozie";

const workflow = (...actions) => `<workflow-app xmlns="uri:oozie:workflow:1.0" name="steps">
  <start to="step0"/>
  ${actions.map((body, index) => `<action name="step${index}">${body}<ok to="${actions[index + 1] ? `step${index + 1}` : "end"}"/><error to="fail"/></action>`).join("\n  ")}
  <kill name="fail"><message>\${wf:errorMessage(wf:lastErrorNode())}</message></kill>
  <end name="end"/>
</workflow-app>`;

/** Runs the actions, then makes a folder in `${runs}` that `oozie.runs` reads the nominal time and the label from. */
export const recordingWorkflow = (label, ...actions) =>
  workflow(...actions, `<fs><mkdir path="\${nameNode}\${runs}/\${time}_${label}_\${wf:id()}"/></fs>`);

export const coordinatorOf = (name, frequency = 1) => `<coordinator-app xmlns="uri:oozie:coordinator:0.4" name="${name}"
    frequency="${frequency}" start="\${start}" end="\${end}" timezone="UTC">
  <action><workflow><app-path>\${workflow}</app-path><configuration>
    <property><name>time</name><value>\${coord:formatTime(coord:nominalTime(), "yyyy-MM-dd'T'HH-mm")}</value></property>
  </configuration></workflow></action>
</coordinator-app>`;

export const propertiesText = (properties) =>
  Object.entries(properties)
    .map(([key, value]) => `${key}=${typeof value === "number" ? stamp(value) : value}\n`)
    .join("");
