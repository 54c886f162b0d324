import { once } from "node:events";
import { createServer } from "node:http";

const notAlive = (id) => ({
  error: "500 Server Error",
  errorMessage: `NotAliveException(msg:${id} is not alive)\n\tat org.apache.storm.generated.Nimbus$killTopologyWithOpts_result.read(Nimbus.java)`,
});

/**
 * Storm's UI server, as far as we use it. Under /nimbus it also takes what `storm jar` would send to Nimbus, and tells
 * what has happened to a name.
 */
export async function startStorm() {
  const [topologies, history] = [new Map(), []];
  const change = (id, verb, act) => {
    const topology = topologies.get(id);
    if (!topology) return [500, notAlive(id)];
    history.push({ name: topology.name, verb });
    act(topology);
    return [200, { topologyOperation: verb.split(" ")[0], topologyId: id, status: "success" }];
  };
  const routes = {
    "GET /api/v1/cluster/summary": () => [200, { stormVersion: "2.6.4", supervisors: 1 }],
    "GET /api/v1/topology/summary": () => [200, { topologies: [...topologies.values()] }],
    "POST /api/v1/topology/([^/]+)/kill/(\\d+)": (id, seconds) =>
      change(id, `kill ${seconds}`, (topology) => {
        topology.status = "KILLED";
        setTimeout(() => topologies.delete(id), seconds * 1000).unref();
      }),
    "POST /api/v1/topology/([^/]+)/(activate|deactivate)": (id, verb) =>
      change(id, verb, (topology) => (topology.status = verb === "activate" ? "ACTIVE" : "INACTIVE")),
    "POST /nimbus/([^/]+)/([^/]+)": (name, jar) => {
      if ([...topologies.values()].some((topology) => topology.name === name)) return [409, "already exists"];
      const id = `${name}-${history.push({ name, verb: `submit ${jar}` })}-${Math.floor(Date.now() / 1000)}`;
      topologies.set(id, { id, encodedId: encodeURIComponent(id), name, status: "ACTIVE", jar });
      return [200, id];
    },
    "GET /nimbus/([^/]+)": (name) => [200, history.filter((event) => event.name === name).map(({ verb }) => verb)],
  };
  const server = createServer(({ method, url }, reply) => {
    const asked = `${method} ${url.split("?")[0]}`;
    const pattern = Object.keys(routes).find((route) => new RegExp(`^${route}$`).test(asked));
    const [status, body] = pattern
      ? routes[pattern](...new RegExp(pattern).exec(asked).slice(1).map(decodeURIComponent))
      : [404, { error: "404 Not Found" }];
    reply.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    entry: { url: `http://127.0.0.1:${server.address().port}` },
    stop: () => server.close().closeAllConnections(),
  };
}
