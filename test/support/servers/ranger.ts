import { cluster } from "../sandbox";
import { http, ok } from "./http";

async function ask(method, path, body) {
  const { url, auth } = cluster.ranger;
  const headers = { authorization: `Basic ${btoa(`${auth.username}:${auth.password}`)}` };
  return ok(await http(method, `${url}/service/public/v2/api${path}`, body, headers));
}

export const ranger = {
  async policy(service, name, zoneName) {
    const query = new URLSearchParams({ policyName: name, ...(zoneName && { zoneName }) });
    return (await ask("GET", `/service/${service}/policy?${query}`)).json()[0];
  },
  create: (policy) => ask("POST", "/policy", policy),
  edit: (policy, changes) => ask("PUT", `/policy/${policy.id}`, { ...policy, ...changes }),
  remove: ({ id }) => ask("DELETE", `/policy/${id}`),
};
