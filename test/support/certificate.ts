import { execFileSync } from "node:child_process";

/** A key and a certificate for 127.0.0.1 that is signed by itself, as PEM. */
export function certificate() {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=test";
  const args = [...request.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"];
  const [key, cert] = execFileSync("openssl", args, { encoding: "utf8", stdio: "pipe" }).split(/(?=-----BEGIN CERT)/);
  return { key, cert };
}
