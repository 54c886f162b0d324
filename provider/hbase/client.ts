import type { Connection } from "../connection/connection";
import type { Context } from "../core/lifecycle";
import type { HbaseAdmin } from "./admin";
import { RestAdmin } from "./rest";
import { RestRows } from "./rest-rows";
import type { RowStore } from "./rows";
import { ThriftAdmin } from "./thrift";
import { ThriftRows } from "./thrift-rows";

export function hasThrift(connection: Connection): boolean {
  return connection.require("hbase").thriftUrl !== undefined;
}

export function adminFor({
  connection,
  deadline,
  warn,
}: Pick<Context, "connection" | "deadline" | "warn">): HbaseAdmin {
  return hasThrift(connection) ? new ThriftAdmin(connection, deadline) : new RestAdmin(connection, deadline, warn);
}

export function rowStoreFor({ connection, deadline }: Pick<Context, "connection" | "deadline">): RowStore {
  return hasThrift(connection) ? new ThriftRows(connection, deadline) : new RestRows(connection, deadline);
}
