// Which files restart which services.
import { mistake } from "../language/places";
import { undeclared } from "../model/hosts";
import { isWanted } from "../model/load";
import type { Model } from "../model/schema";
import { fileStem } from "./paths";

/** The stems of the files that notify each address, such as `yarn://stream`. */
export function notifiersOf(model: Model): (address: string) => string[] {
  const addresses = <Item extends { name: string; when?: boolean }>(
    scheme: (item: Item) => string,
    items: Item[],
  ): [string, Item][] => items.map((item) => [`${scheme(item)}${item.name}`, item]);
  const known = new Map<string, unknown>([
    ...addresses(() => "systemd://", model.systemd_units),
    ...addresses(({ supervisor }) => `supervisor://${supervisor}/`, model.supervisor_programs),
    ...addresses(() => "storm://", model.storm_topologies),
    ...addresses(() => "yarn://", model.yarn_services),
    ...addresses(() => "oozie://", model.oozie_coordinators),
  ]);
  const notifiers = new Map<string, string[]>();
  for (const file of model.files.filter(isWanted)) {
    for (const address of file.notify ?? []) {
      if (!/^(systemd|supervisor|storm|yarn|oozie):\/\//.test(address))
        throw mistake(
          file,
          "notify",
          `${address} must start with systemd://, supervisor://, storm://, yarn:// or oozie://.`,
        );
      if (!known.has(address)) throw undeclared(file, "notify", "service", address, known.keys());
      notifiers.set(address, [...(notifiers.get(address) ?? []), fileStem(file)]);
    }
  }
  return (address) => notifiers.get(address) ?? [];
}
