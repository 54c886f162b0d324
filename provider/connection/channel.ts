import type { Socket } from "node:net";
import type { Deadline } from "../core/deadline";
import { hostAndPort } from "./addresses";
import { connectTo } from "./sockets";
import { MAX_REPLY_BYTES, type TransportSettings, timedOut } from "./transport";

/** A TCP or TLS connection that carries one exchange at a time. An idle one does not keep the process alive. */
export class Channel {
  private chunks: Buffer[] = [];
  private size = 0;
  private isConnected = false;
  private failure: Error | undefined;
  private wake = (): void => {};

  /** `address` is `host:port`. Connecting starts at once, and its failure comes out of the first `read`. */
  static open(address: string, secure: boolean, settings: TransportSettings): Channel {
    const { host, port } = hostAndPort(address) as { host: string; port: number };
    return new Channel(host, connectTo(host, port, secure, settings), settings.timeout);
  }

  private constructor(
    readonly host: string,
    private readonly socket: Socket,
    private readonly timeout: number,
  ) {
    const fail = (error: Error): void => {
      this.failure ??= error;
      this.wake();
    };
    socket.setNoDelay(true).unref();
    socket.on("connect", () => {
      this.isConnected = true;
    });
    socket.on("data", (chunk: Buffer) => {
      this.chunks.push(chunk);
      this.size += chunk.length;
      this.wake();
    });
    socket.on("error", fail).on("close", () => fail(new Error("it closed the connection")));
  }

  get isOpen(): boolean {
    return this.failure === undefined;
  }

  /** Sends the bytes after their length. */
  writeFrame(bytes: Buffer, prefix: Buffer = Buffer.alloc(0)): void {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(bytes.length);
    this.socket.write(Buffer.concat([prefix, length, bytes]));
  }

  async readFrame(deadline: Deadline): Promise<Buffer> {
    const length = (await this.read(4, deadline)).readUInt32BE();
    // Text, or a TLS alert, read as a length.
    if (length > MAX_REPLY_BYTES) throw new Error("it speaks another protocol");
    return this.read(length, deadline);
  }

  async read(length: number, deadline: Deadline): Promise<Buffer> {
    while (this.size < length) {
      if (this.failure) throw this.failure;
      deadline.signal.throwIfAborted();
      await this.activity(deadline.signal);
    }
    const all = this.chunks.length === 1 ? (this.chunks[0] as Buffer) : Buffer.concat(this.chunks);
    this.chunks = [all.subarray(length)];
    this.size -= length;
    return all.subarray(0, length);
  }

  close(): void {
    this.failure ??= new Error("the connection is closed");
    this.socket.destroy();
  }

  private activity(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.socket.destroy(timedOut(!this.isConnected, this.timeout)), this.timeout);
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", wake);
        resolve();
      };
      this.wake = wake;
      signal.addEventListener("abort", wake);
    });
  }
}
