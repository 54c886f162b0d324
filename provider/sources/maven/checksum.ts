import { createHash } from "node:crypto";
import { HadoopError } from "../../core/errors";
import { fileContent, within } from "../content";
import { shownUrl } from "../remote/request";
import type { Stored } from "../remote/store";
import type { Scope } from "../types";
import { fetchText } from "./metadata";
import type { Repository } from "./repositories";

/** SHA-1 comes first because nearly every repository has it, and the sum guards against damage, not forgery. */
const ALGORITHMS = ["sha1", "sha256", "sha512", "md5"];

/** Throws unless a download matches the checksum that lies beside it in the repository. */
export async function verify(repository: Repository, path: string, stored: Stored, scope: Scope): Promise<void> {
  const label = shownUrl(`${repository.url}/${path}`);
  for (const algorithm of ALGORITHMS) {
    const published = await fetchText(repository, `${path}.${algorithm}`, scope);
    if (published === undefined) continue;
    const hash = createHash(algorithm);
    for await (const chunk of within(scope.deadline, label, fileContent(stored.path, "the download cache"))()) {
      hash.update(chunk);
    }
    const actual = hash.digest("hex");
    // Tools write the file's name before or after the sum.
    if (
      published
        .toLowerCase()
        .split(/[\s=]+/)
        .includes(actual)
    )
      return;
    throw new HadoopError(
      `${label} does not match its .${algorithm} checksum: the download sums to ${actual}. Run the command again, and if it stays so, publish the artifact again.`,
    );
  }
  throw new HadoopError(
    `${label} has no checksum beside it (.${ALGORITHMS.join(", .")}). Publish one, or give that address as the source.`,
  );
}
