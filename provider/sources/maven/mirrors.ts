const LOCAL_HOSTS = ["localhost", "127.0.0.1"];

function matches(mirrorOf: string, id: string, address: string): boolean {
  const url = URL.parse(address);
  const external = url !== null && url.protocol !== "file:" && !LOCAL_HOSTS.includes(url.hostname);
  let matched = false;
  for (const part of mirrorOf.split(",").map((text) => text.trim())) {
    if (part === id) return true;
    if (part === `!${id}`) return false;
    matched ||=
      part === "*" || (external && (part === "external:*" || (part === "external:http:*" && url.protocol === "http:")));
  }
  return matched;
}

/** Which of the `<mirrorOf>` texts stands in for a repository, or -1. As in Maven, its bare id beats any pattern. */
export function mirrorIndex(mirrorOfs: readonly string[], id: string, address: string): number {
  return mirrorOfs.includes(id) ? mirrorOfs.indexOf(id) : mirrorOfs.findIndex((text) => matches(text, id, address));
}
