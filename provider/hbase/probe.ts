import { asText } from "../connection/thrift-codec";
import { HadoopError } from "../core/errors";
import type { Probe } from "../core/probe";
import { hasThrift } from "./client";
import { RestCalls } from "./rest-calls";
import { ThriftCalls } from "./thrift-calls";

class ThriftProbe extends ThriftCalls {
  /** Older servers do not know the call. */
  async clusterId(): Promise<string | undefined> {
    try {
      return asText(await this.call("getClusterId"));
    } catch (error) {
      if (error instanceof HadoopError && /Invalid method name/.test(error.message)) return undefined;
      throw error;
    }
  }

  async ping(): Promise<void> {
    await this.call("listNamespaces");
  }
}

class RestProbe extends RestCalls {
  async version(): Promise<string | undefined> {
    const answer = (await this.call("GET", "/version/cluster")).json<{ Version?: string } | string>();
    return typeof answer === "string" ? answer : answer.Version;
  }
}

export const probe: Probe = {
  usualPort: "8080 for REST, 9090 for Thrift",

  identify: async ({ connection, deadline }) =>
    hasThrift(connection) ? new ThriftProbe(connection, deadline).clusterId() : undefined,

  async examine({ connection, deadline }) {
    if (!hasThrift(connection)) return { version: await new RestProbe(connection, deadline).version() };
    await new ThriftProbe(connection, deadline).ping();
    return {};
  },
};
