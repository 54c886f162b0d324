import type { Dialect } from "../connection/http";
import type { Reply } from "../connection/reply";
import { HadoopError } from "../core/errors";

interface RemoteException {
  exception: string;
  message?: string;
}

const NOT_NOW = ["StandbyException", "ObserverRetryOnActiveException", "RetriableException"];

/** Stands for the exception that a server without rename options does not name. */
export const RENAME_DECLINED = "RenameDeclined";

export const UNKNOWN_OPERATION = ["IllegalArgumentException", "QueryParamException"];

export const ADVICE: Record<string, string> = {
  AccessControlException:
    "Grant that right, or set another user in hadoop:cluster. Only the superuser sets owners and quotas",
  SafeModeException: "Run the command again when the NameNode has left safe mode",
  NSQuotaExceededException: "Raise the name quota or remove something",
  DSQuotaExceededException: "Raise the space quota: it must leave room for a whole block of each replica",
  ParentNotDirectoryException: "Choose a path that does not run through a file",
  AclException: "Check dfs.namenode.acls.enabled on the NameNode, and the entries",
};

/** An error that HDFS reported. Decide by `exception`: nearly all of them have status 403. */
export class HdfsError extends HadoopError {
  constructor(
    message: string,
    readonly exception: string | undefined,
  ) {
    super(message);
  }
}

export function isHdfsError(error: unknown, ...exceptions: string[]): boolean {
  return error instanceof HdfsError && (!exceptions.length || exceptions.includes(error.exception ?? ""));
}

/** For `catch`: gives nothing on one of these exceptions (with none named, on any), and rethrows the rest. */
export function ignoring(...exceptions: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!isHdfsError(error, ...exceptions)) throw error;
    return undefined;
  };
}

export function remoteException(reply: Reply): RemoteException | undefined {
  return reply.ok ? undefined : reply.jsonIfAny<{ RemoteException?: RemoteException }>()?.RemoteException;
}

export const webHdfs: Dialect = {
  name: "HDFS",
  naming: { user: "user.name", doAs: "doas" },
  judge: (reply) => (NOT_NOW.includes(remoteException(reply)?.exception ?? "") ? "elsewhere" : undefined),
  reason(reply) {
    const remote = remoteException(reply);
    return remote && `${remote.exception}: ${remote.message?.split("\n\tat ")[0]?.trim() ?? ""}`;
  },
};
