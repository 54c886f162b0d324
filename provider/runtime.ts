import { readFileSync } from "node:fs";
import type { dynamic } from "@pulumi/pulumi";
import { Connection } from "./connection/connection";
import { Adapter, type Run } from "./core/adapter";
import { Ledger } from "./core/ledger";
import { CLUSTER_KEY, CONSENT_VARIABLE, SPARED_KEY } from "./core/wire";
import { type Kind, lifecycleOf } from "./registry";

// Pulumi starts one process for each provider, so one process serves one cluster for one run.
let run: Run | undefined;

function ledgerFor(spared: string | undefined): Ledger {
  const [ledger, file] = [new Ledger(), process.env[CONSENT_VARIABLE]];
  // A removal that the user has agreed to names its resources itself.
  if (spared && !file) ledger.spared = JSON.parse(spared);
  for (const token of file ? readFileSync(file, "utf8").split("\n") : []) ledger.consent.set(token, true);
  return ledger;
}

/** The entry point that users' state names. Its module path, name and argument must never change. */
export function provider(kind: Kind): dynamic.ResourceProvider {
  const shared = (): Run => run as Run;
  return Object.assign(new Adapter(lifecycleOf(kind), shared), {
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
