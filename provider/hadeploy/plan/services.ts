// yarn_services, storm_topologies and systemd_units.
import type { Bag } from "../../core/values";
import { mistake } from "../language/places";
import type { ItemOf } from "../model/schema";
import { notifiersOf } from "./notifications";
import { type Outline, type Planner, type Planning, stem } from "./planning";
import { contentOf, schemeOf, templatesOf } from "./sources";
import { becomeOf, labelOf } from "./ssh";

export const STATES = { started: "running", stopped: "stopped", current: "current" };
/** Where HADeploy puts them, so that its files are taken over as they are. */
export const UNIT_FOLDER = "/usr/lib/systemd/system";

/** An operation also holds the stop of what ran before, and the launch command itself. */
const GRACE_SECONDS = 600;

type Launched = ItemOf<"yarn_services" | "storm_topologies">;
type Service = "yarn" | "storm";

const keytabStem = (service: Service): string => stem("keytab", service);

/** Where a keytab that only this machine has is put for the launch commands. */
function keytabOnRelay({ model }: Planning, service: Service): string {
  return model[`${service}_relay`]?.relay_keytab_path ?? `~/.pulumi-hadoop/keytabs/${service}.keytab`;
}

function keytabOutlines(planning: Planning, service: Service): Outline[] {
  const relay = planning.model[`${service}_relay`];
  if (!relay?.local_keytab_path) return [];
  const declare: Outline["declare"] = async () =>
    (await planning.across(relay.host, relay)).map(({ item, placement }) => ({
      kind: "HostFile",
      args: { path: keytabOnRelay(planning, service), source: item.local_keytab_path, ...placement, mode: "0400" },
    }));
  return [{ stem: keytabStem(service), phase: service, item: relay, declare }];
}

/** A deploy launches nothing, and restarts only what runs. */
async function launchedArgs<Item extends Launched>(
  planning: Planning,
  service: Service,
  written: Item,
  more: (item: Item) => Bag,
): Promise<Bag> {
  const relay = planning.model[`${service}_relay`];
  const host = planning.relayHost(relay);
  if (!relay || !host) throw mistake(written, "name", `it needs ${service}_relay, where its command runs.`);
  const { item } = await planning.seenFrom(host, written);
  const { principal } = (await planning.seenFrom(host, relay)).item;
  const { killCommand, ...others } = more(item);
  const launch = {
    command: item.launching_cmd,
    killCommand,
    dir: item.launching_dir === "~" ? undefined : item.launching_dir,
    host: labelOf(host.name),
    become: becomeOf(host) || undefined,
    kerberos: principal && { principal, keytab: keytabOnRelay(planning, service) },
  };
  return {
    name: item.name,
    launch,
    ...others,
    state: "current",
    timeout: `${(item.timeout_secs ?? 0) + GRACE_SECONDS}s`,
  };
}

function unitOutline(planning: Planning, unit: ItemOf<"systemd_units">, triggers: string[]): Outline {
  return {
    stem: stem("unit", unit.scope, unit.name),
    phase: "systemd",
    item: unit,
    isService: true,
    isStopped: unit.state === "stopped",
    triggers: unit.action_on_notify === "none" ? [] : triggers,
    async declare() {
      schemeOf(unit, "unit_file", unit.unit_file, ["file", "tmpl"]);
      const variants = await planning.across(
        unit.scope,
        unit,
        await templatesOf(planning, unit, "unit_file", unit.unit_file),
      );
      return variants.map(({ item, placement, tag, vars }) => ({
        kind: "SystemdUnit",
        tag,
        args: {
          name: `${item.name}.service`,
          ...placement,
          become: placement.become ?? false,
          ...contentOf(planning, item, "unit_file", item.unit_file, vars),
          folder: UNIT_FOLDER,
          enabled: item.enabled,
          state: STATES[item.state],
          onTrigger: item.action_on_notify === "reload" ? "reload" : undefined,
        },
      }));
    },
  };
}

export const planServices: Planner = (planning) => {
  const [{ model }, notifiers] = [planning, notifiersOf(planning.model)];
  const launched = <Item extends Launched>(service: Service, item: Item, more: (item: Item) => Bag): Outline => ({
    stem: stem(service === "yarn" ? "service" : "topology", item.name),
    phase: service,
    item,
    isService: true,
    noRemove: false,
    after: [keytabStem(service)],
    triggers: notifiers(`${service}://${item.name}`),
    declare: async () => [
      {
        kind: service === "yarn" ? "YarnService" : "StormTopology",
        args: await launchedArgs(planning, service, item, more),
      },
    ],
  });
  return [
    ...keytabOutlines(planning, "yarn"),
    ...keytabOutlines(planning, "storm"),
    ...model.systemd_units.map((unit) => unitOutline(planning, unit, notifiers(`systemd://${unit.name}`))),
    ...model.yarn_services.map((service) =>
      launched("yarn", service, ({ killing_cmd }) => ({ killCommand: killing_cmd })),
    ),
    ...model.storm_topologies.map((topology) =>
      launched("storm", topology, ({ wait_time_secs }) => ({ drain: `${wait_time_secs}s` })),
    ),
  ];
};
