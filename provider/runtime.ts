import { readFileSync } from "node:fs";
import type { dynamic } from "@pulumi/pulumi";
import { Connection } from "./connection/connection";
import { Adapter, type Run } from "./core/adapter";
import { Ledger } from "./core/ledger";
import type { Lifecycle } from "./core/lifecycle";
import { CLUSTER_KEY, CONSENT_VARIABLE, SPARED_KEY } from "./core/wire";
import { identifying, type Kind, lifecycleOf } from "./registry";

// Pulumi starts one process for each provider, so one process serves one cluster for one run.
let run: Run | undefined;

function ledgerFor(spared: string | undefined): Ledger {
  const [ledger, file] = [new Ledger(), process.env[CONSENT_VARIABLE]];
  // A removal that the user has agreed to names its resources itself.
  if (spared && !file) ledger.spared = JSON.parse(spared);
  for (const token of file ? readFileSync(file, "utf8").split("\n") : []) ledger.consent.set(token, true);
  return ledger;
}

function serving(lifecycle: Lifecycle): dynamic.ResourceProvider {
  const shared = (): Run => run as Run;
  return Object.assign(new Adapter(lifecycle, shared), {
    // The host does not wait for this before other calls, nor repeat it on failure: it only stores.
    async configure({ config }: dynamic.ConfigureRequest): Promise<void> {
      run ??= {
        connection: new Connection(config.get(CLUSTER_KEY)),
        ledger: ledgerFor(config.get(SPARED_KEY)),
        print: console.log,
      };
    },
  });
}

// The entry points that users' state names. Their module path, names and arguments must never change.

export function provider(kind: Kind): dynamic.ResourceProvider {
  return serving(lifecycleOf(kind));
}

export function ownProvider(kind: string, module: string): dynamic.ResourceProvider {
  const { loadDefinition } = require("./own/loading") as typeof import("./own/loading");
  const { ownLifecycle } = require("./own/lifecycle") as typeof import("./own/lifecycle");
  return serving(identifying(ownLifecycle(loadDefinition(kind, module))));
}
