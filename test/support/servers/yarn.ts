import { cluster } from "../sandbox";
import { http, ok } from "./http";

const ask = async (method, path, body) => ok(await http(method, `${cluster.yarn.url}/ws/v1/cluster${path}`, body));

export const yarn = {
  app: async (id) => (await ask("GET", `/apps/${id}`)).json().app,
  named: async (name) => ((await ask("GET", "/apps")).json().apps?.app ?? []).filter((app) => app.name === name),
  alive: async (name) => (await yarn.named(name)).filter(({ finalStatus }) => finalStatus === "UNDEFINED"),
  async submit(name, user = cluster.user) {
    const id = (await ask("POST", `/apps/new-application?user.name=${user}`)).json()["application-id"];
    await ask("POST", `/apps?user.name=${user}`, {
      "application-id": id,
      "application-name": name,
      resource: { memory: 128, vCores: 1 },
      "am-container-spec": { commands: { command: "sandbox-master" } },
    });
    return id;
  },
  async kill(id) {
    while ((await ask("PUT", `/apps/${id}/state?user.name=${cluster.user}`, { state: "KILLED" })).status === 202) {
      await new Promise((done) => setTimeout(done, 100));
    }
  },
};
