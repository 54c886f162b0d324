import { connect, isIP, type Socket } from "node:net";
import { Duplex } from "node:stream";
import { connect as connectTls } from "node:tls";
import { type TransportSettings, timedOut } from "./transport";

/** A stream that is still being opened, such as a tunnel, in the shape of a socket. */
class LateSocket extends Duplex {
  connecting = true;
  private inner: Duplex | undefined;
  private idle: NodeJS.Timeout | undefined;

  constructor(opening: Promise<Duplex>, timeout: number) {
    super({ allowHalfOpen: false });
    const late = setTimeout(() => this.destroy(timedOut(true, timeout)), timeout);
    this.once("connect", () => clearTimeout(late)).once("close", () => clearTimeout(late));
    opening.then(
      (inner) => this.attach(inner),
      (error: Error) => this.destroy(error),
    );
  }

  setTimeout(time: number): this {
    clearTimeout(this.idle);
    this.idle = time ? setTimeout(() => this.emit("timeout"), time).unref() : undefined;
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    (this.inner as Partial<Socket> | undefined)?.ref?.();
    return this;
  }

  unref(): this {
    (this.inner as Partial<Socket> | undefined)?.unref?.();
    return this;
  }

  override _read(): void {
    this.inner?.resume();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.whenOpen((inner) =>
      // A failure comes as an event, after what the server said before it.
      inner.write(chunk, () => {
        this.idle?.refresh();
        done();
      }),
    );
  }

  override _final(done: () => void): void {
    this.whenOpen((inner) => inner.end());
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.idle);
    // An SSH channel closes only once it is read to its end.
    this.inner?.removeAllListeners("data").resume().destroy();
    done(error);
  }

  private whenOpen(step: (inner: Duplex) => void): void {
    if (this.inner) step(this.inner);
    else this.once("connect", () => step(this.inner as Duplex));
  }

  private attach(inner: Duplex): void {
    inner.on("error", (error) => this.destroy(error));
    if (this.destroyed) return void inner.resume().destroy();
    const finish = (): unknown => this.push(null);
    inner.on("end", finish).on("close", finish);
    inner.on("data", (chunk: Buffer) => {
      this.idle?.refresh();
      if (!this.push(chunk)) inner.pause();
    });
    [this.inner, this.connecting] = [inner.resume(), false];
    this.emit("connect");
  }
}

/** A TCP or TLS connection. A certificate is checked against `host`, wherever the route leads. */
export function connectTo(host: string, port: number, secure: boolean, settings: TransportSettings): Socket {
  const { tls, timeout, route } = settings;
  const socket = route && (new LateSocket(route.open(host, port), timeout) as Duplex as Socket);
  if (!secure) return socket ?? connect(port, host);
  return connectTls({ host, port, socket, servername: isIP(host) ? undefined : host, ...tls });
}
