import { Deadline } from "../../core/deadline";
import { HadoopError } from "../../core/errors";
import type { KerberosLogin } from "./login";

const NO_PROTECTION = 1;

let contexts = 0;

/**
 * The client's side of SASL's GSSAPI mechanism (RFC 4752), which Hive and Kafka speak. `exchange` sends a token and
 * gives the server's next. With `isLast`, none is due.
 */
export async function logInBySasl(
  login: KerberosLogin,
  service: string,
  exchange: (token: Buffer, isLast: boolean) => Promise<Buffer>,
  deadline: Deadline,
): Promise<void> {
  const context = contexts++;
  try {
    let answer = await login.ask({ op: "begin", service, context }, deadline);
    const reply = async (isLast: boolean): Promise<string> =>
      (await exchange(Buffer.from(answer.token ?? "", "base64"), isLast)).toString("base64");
    while (!answer.isComplete) answer = await login.ask({ op: "step", context, token: await reply(false) }, deadline);
    const { token: offer = "" } = await login.ask({ op: "unwrap", context, token: await reply(false) }, deadline);
    if (!((Buffer.from(offer, "base64")[0] ?? 0) & NO_PROTECTION)) {
      throw new HadoopError(
        `${service} insists on SASL's own protection (qop), which the kerberos package cannot give. ` +
          "Use its HTTP transport, or have it allow the qop auth over TLS.",
      );
    }
    answer = await login.ask({ op: "wrap", context, token: offer }, deadline);
    await reply(true);
  } finally {
    void login.ask({ op: "end", context, token: "" }, Deadline.brief()).catch(() => undefined);
  }
}
