// The client's side of SASL's GSSAPI mechanism (RFC 4752), which Hive and Kafka speak.
import { Deadline } from "../../core/deadline";
import type { KerberosLogin } from "./login";

const LAYERS = { none: 1, sign: 2, seal: 4 } as const;
const LARGEST_MESSAGE = [0xff, 0xff, 0xff];

let contexts = 0;

export class Gssapi {
  private readonly context = contexts++;
  private layer: keyof typeof LAYERS = "none";

  constructor(private readonly login: KerberosLogin) {}

  /** `exchange` sends a token and gives the server's next. With `isLast`, none is due. */
  async logIn(
    serviceName: string,
    host: string,
    exchange: (token: Buffer, isLast: boolean) => Promise<Buffer>,
    deadline: Deadline,
  ): Promise<void> {
    const service = this.login.serviceAt(serviceName, host);
    let answer = await this.login.ask({ op: "begin", service, context: this.context }, deadline);
    const reply = (): Promise<Buffer> => exchange(Buffer.from(answer.token ?? "", "base64"), false);
    while (!answer.isComplete) {
      const token = (await reply()).toString("base64");
      answer = await this.login.ask({ op: "step", context: this.context, token }, deadline);
    }
    const [offered = 0] = await this.apply("unwrap", await reply(), deadline);
    this.layer =
      (["seal", "sign"] as const).find((name) => !(offered & LAYERS.none) && offered & LAYERS[name]) ?? "none";
    await exchange(await this.apply("sign", Buffer.from([LAYERS[this.layer], ...LARGEST_MESSAGE]), deadline), true);
  }

  /** Signs or encrypts a message, if the server asked for that. */
  async wrap(message: Buffer, deadline: Deadline): Promise<Buffer> {
    return this.layer === "none" ? message : this.apply(this.layer, message, deadline);
  }

  async unwrap(message: Buffer, deadline: Deadline): Promise<Buffer> {
    return this.layer === "none" ? message : this.apply("unwrap", message, deadline);
  }

  close(): void {
    this.login.ask({ op: "end", context: this.context, token: "" }, new Deadline("10m")).catch(() => undefined);
  }

  private async apply(op: "sign" | "seal" | "unwrap", message: Buffer, deadline: Deadline): Promise<Buffer> {
    const { token = "" } = await this.login.ask(
      { op, context: this.context, token: message.toString("base64") },
      deadline,
    );
    return Buffer.from(token, "base64");
  }
}
