import type { Connection } from "../connection/connection";
import type { HttpService, Request } from "../connection/http";
import type { Reply } from "../connection/reply";
import { Deadline } from "../core/deadline";
import { ADVICE, HdfsError, ignoring, RENAME_DECLINED, remoteException, UNKNOWN_OPERATION, webHdfs } from "./dialect";
import { fileSystemOf } from "./file-system";
import { compareNames, encodePath, PREFIX } from "./paths";
import { UploadAddresses } from "./upload-addresses";

type Query = NonNullable<Request["query"]>;

export interface FileStatus {
  pathSuffix: string;
  type: "FILE" | "DIRECTORY" | "SYMLINK";
  /** The inode. It survives a rename, and a file that is written anew gets another. */
  fileId?: number;
  length: number;
  blockSize: number;
  modificationTime: number;
  replication: number;
  owner: string;
  group: string;
  /** Octal, without leading zeros. */
  permission: string;
  storagePolicy?: number;
  aclBit?: boolean;
  encBit?: boolean;
  ecBit?: boolean;
  snapshotEnabled?: boolean;
}

/** A quota of -1 is none. */
export interface ContentSummary {
  fileCount: number;
  length: number;
  quota: number;
  spaceQuota: number;
}

export interface FileChecksum {
  algorithm: string;
  bytes: string;
}

interface ServerDefaults {
  trashInterval: number;
}

interface Listing {
  partialListing: { FileStatuses: { FileStatus: FileStatus[] } };
  remainingEntries: number;
}

/** WebHDFS, within one operation's deadline. */
export class HdfsClient {
  readonly user: string;
  private readonly http: HttpService;
  private readonly uploadAddresses = new UploadAddresses();
  private defaults: ServerDefaults | undefined;

  constructor(
    private readonly connection: Connection,
    readonly deadline: Deadline,
  ) {
    this.user = connection.user("hdfs");
    this.http = connection.http("hdfs", webHdfs);
  }

  /** For tidying up after a failure, when this client's time may be spent. */
  briefly(): HdfsClient {
    return new HdfsClient(this.connection, Deadline.brief());
  }

  status(path: string): Promise<FileStatus | undefined> {
    return this.get<FileStatus>(path, "GETFILESTATUS", "FileStatus").catch(ignoring("FileNotFoundException"));
  }

  /** In the order of `compareNames`, from the first one beyond `after`. */
  async *list(path: string, after?: string): AsyncGenerator<FileStatus> {
    for (let startafter = after, more = true; more; ) {
      const page = await this.page(path, startafter).catch(ignoring("FileNotFoundException"));
      const entries = page?.partialListing.FileStatuses.FileStatus ?? [];
      yield* entries;
      startafter = entries.at(-1)?.pathSuffix;
      more = Boolean(page?.remainingEntries) && entries.length > 0;
    }
  }

  /** A server before 2.9 lists a folder only whole. */
  private async page(path: string, startafter = ""): Promise<Listing> {
    const query = { startafter: startafter || undefined };
    const page = await this.getIfKnown<Listing>(path, "LISTSTATUS_BATCH", "DirectoryListing", query);
    if (page) return page;
    const isLater = ({ pathSuffix }: FileStatus): boolean => compareNames(pathSuffix, startafter) > 0;
    const FileStatus = (await this.listWhole(path)).filter(isLater);
    return { partialListing: { FileStatuses: { FileStatus } }, remainingEntries: 0 };
  }

  private async listWhole(path: string): Promise<FileStatus[]> {
    return (await this.get<{ FileStatus: FileStatus[] }>(path, "LISTSTATUS", "FileStatuses")).FileStatus;
  }

  async snapshots(path: string): Promise<string[]> {
    return (await this.listWhole(`${path}/.snapshot`)).map(({ pathSuffix }) => pathSuffix);
  }

  home(): Promise<string> {
    return this.get("/", "GETHOMEDIRECTORY", "Path");
  }

  summary(path: string): Promise<ContentSummary> {
    return this.get(path, "GETCONTENTSUMMARY", "ContentSummary");
  }

  /** The summary, which a server before 2.10 must be asked for, walks the whole folder. */
  async quota(path: string): Promise<Pick<ContentSummary, "quota" | "spaceQuota">> {
    return (await this.getIfKnown<ContentSummary>(path, "GETQUOTAUSAGE", "QuotaUsage")) ?? this.summary(path);
  }

  async aclEntries(path: string): Promise<string[]> {
    return (await this.get<{ entries: string[] }>(path, "GETACLSTATUS", "AclStatus")).entries;
  }

  async xattrs(path: string): Promise<Map<string, Buffer>> {
    const found = await this.get<{ name: string; value?: string }[]>(path, "GETXATTRS", "XAttrs", { encoding: "hex" });
    return new Map(found.map(({ name, value }) => [name, Buffer.from(value?.slice(2) ?? "", "hex")]));
  }

  setXattr(path: string, name: string, value: Buffer): Promise<void> {
    // Hex, because HDFS would decode a value that merely looks encoded.
    const encoded = value.length ? `0x${value.toString("hex")}` : undefined;
    return this.set(path, "SETXATTR", { "xattr.name": name, "xattr.value": encoded, flag: "CREATE,REPLACE" });
  }

  async removeXattr(path: string, name: string): Promise<void> {
    await this.call({ method: "PUT" }, path, "REMOVEXATTR", { "xattr.name": name });
  }

  /** Any operation that may be sent twice. */
  async set(path: string, op: string, query: Query = {}): Promise<void> {
    await this.call({ method: op.startsWith("UNSET") ? "POST" : "PUT", repeatable: true }, path, op, query);
  }

  /** Atomic. Unlike a plain RENAME it fails loudly, and never moves the source into an existing folder. */
  async rename(path: string, destination: string, overwrite: boolean): Promise<void> {
    const renameoptions = overwrite ? "OVERWRITE" : "NONE";
    const reply = await this.call({ method: "PUT" }, path, "RENAME", { destination, renameoptions });
    // HttpFS ignores the options, and declines without a reason.
    if (reply.jsonIfAny<{ boolean?: boolean }>()?.boolean !== false) return;
    throw new HdfsError(
      `HDFS declined to rename ${path} to ${destination}. Check that the first exists and the second does not.`,
      RENAME_DECLINED,
    );
  }

  /** For good: this never uses the trash. */
  async delete(path: string, recursive: boolean): Promise<void> {
    await this.call({ method: "DELETE" }, path, "DELETE", { recursive });
  }

  async deleteSnapshot(path: string, snapshotname: string): Promise<void> {
    await this.call({ method: "DELETE" }, path, "DELETESNAPSHOT", { snapshotname });
  }

  /** Nothing when the cluster keeps no trash. */
  async trashRoot(path: string): Promise<string | undefined> {
    this.defaults ??= await this.getIfKnown<ServerDefaults>("/", "GETSERVERDEFAULTS", "FsServerDefaults");
    // An older server does not tell, and then the trash is the safer guess.
    if (this.defaults?.trashInterval === 0) return undefined;
    return (await this.getIfKnown<string>(path, "GETTRASHROOT", "Path")) ?? `${await this.home()}/.Trash`;
  }

  async create(path: string, body: Buffer | AsyncIterable<Buffer>, query: Query): Promise<void> {
    const locate = (): Promise<string> => this.uploadAddress(path, query);
    const location = await (Buffer.isBuffer(body) ? this.uploadAddresses.next(path, query, locate) : locate());
    const request = { method: "PUT", headers: { "content-type": "application/octet-stream" } } as const;
    const send = async (content: Request["body"]): Promise<void> => {
      this.accept(await this.http.transfer(location, { ...request, body: content }, this.deadline), "CREATE", path);
    };
    await send(body).catch(async (error: unknown) => {
      this.uploadAddresses.forget();
      // A DataNode that refuses a large upload just hangs up. It tells why when it has less to read.
      if (error instanceof Error && /EPIPE|ECONNRESET|socket hang up/.test(error.message)) await send("?");
      throw error;
    });
  }

  async checksum(path: string): Promise<FileChecksum> {
    return (await this.fetch(path, "GETFILECHECKSUM")).json<{ FileChecksum: FileChecksum }>().FileChecksum;
  }

  async download(
    path: string,
    consume: (chunk: Buffer) => void,
    range?: { offset: number; length: number },
  ): Promise<void> {
    await this.fetch(path, "OPEN", range, consume);
  }

  /** The path as jobs write it. Where the NameNode keeps its configuration to itself, "hdfs:///path". */
  async uri(path: string): Promise<string> {
    return (await fileSystemOf({ connection: this.connection, deadline: this.deadline })) + path;
  }

  /** The first step of an upload, which only names a DataNode. */
  async uploadAddress(path: string, query: Query = {}): Promise<string> {
    const reply = await this.call({ method: "PUT", repeatable: true }, path, "CREATE", { ...query, overwrite: true });
    return this.locationIn(reply, path);
  }

  /** A NameNode names a DataNode that has the answer. HttpFS gives it itself. */
  private async fetch(path: string, op: string, query: Query = {}, consume?: Request["consume"]): Promise<Reply> {
    const request = { method: "GET", consume } as const;
    const reply = await this.call(request, path, op, query);
    if (reply.ok) return reply;
    return this.accept(await this.http.transfer(this.locationIn(reply, path), request, this.deadline), op, path);
  }

  private locationIn(reply: Reply, path: string): string {
    const location = reply.header("location");
    if (!location) throw new HdfsError(this.http.explain(reply, `to name a DataNode for ${path}`), undefined);
    if (path === path.normalize("NFC")) return location;
    // The NameNode composes accents in the address, which then names another path.
    return location.replace(/^(.*?\/webhdfs\/v1)\/[^?]*/, (_, start: string) => start + encodePath(path));
  }

  private async get<Shape>(path: string, op: string, key: string, query: Query = {}): Promise<Shape> {
    const reply = await this.call({ method: "GET" }, path, op, query);
    const value = reply.json<Record<string, Shape | undefined>>()[key];
    if (value !== undefined) return value;
    throw new HdfsError(this.http.explain(reply, `${op} of ${path}`, "Check hadoop:cluster.hdfs.url"), undefined);
  }

  /** Nothing from a server that is too old for the operation. */
  private getIfKnown<Shape>(path: string, op: string, key: string, query: Query = {}): Promise<Shape | undefined> {
    return this.get<Shape>(path, op, key, query).catch(ignoring(...UNKNOWN_OPERATION));
  }

  private async call(request: Omit<Request, "path">, path: string, op: string, query: Query): Promise<Reply> {
    const address = { path: PREFIX + encodePath(path), query: { op, ...query } };
    return this.accept(await this.http.send({ ...request, ...address }, this.deadline), op, path);
  }

  private accept(reply: Reply, op: string, path: string): Reply {
    if (reply.ok || reply.status === 307) return reply;
    const exception = remoteException(reply)?.exception;
    const advice = exception && (ADVICE[exception] ?? "Correct that and run the command again");
    throw new HdfsError(this.http.explain(reply, `${op} of ${path}`, advice), exception);
  }
}
