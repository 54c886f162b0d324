// A loaded description. The component, the command and the converter all start here.
import { HadoopError } from "../core/errors";
import { type Inventory, readInventory } from "./ansible/inventory";
import { Variables } from "./ansible/variables";
import { passwordIn } from "./ansible/vault";
import { placed, placeOf } from "./language/places";
import { Hosts } from "./model/hosts";
import { isWanted, type LoadOptions, load } from "./model/load";
import type { ItemOf, Model } from "./model/schema";
import { type ScopeOptions, Scopes } from "./model/scopes";
import { makePlan, type PlanOptions } from "./plan";
import { Planning } from "./plan/planning";
import type { Remote } from "./plan/remote";
import type { Plan } from "./plan/types";

export interface DescriptionOptions extends LoadOptions, ScopeOptions {
  /** For `encrypted_vars`. It is asked for only when one is used. */
  vaultPassword?: string;
  /** Answers `ask_vault_password` for the inventory of that name. */
  ask?(name: string): string | undefined;
  /** Without it no host is asked, and encrypted variables stay closed. */
  remote?: Remote;
  /** Undoes what `onLiteral` has done to a text. */
  literal?(text: string): string;
}

export class LoadedDescription {
  readonly model: Model;
  readonly hosts: Hosts;
  readonly scopes: Scopes;
  readonly variables: Variables;
  private readonly secrets = new Set<string>();

  constructor(private readonly options: DescriptionOptions) {
    this.model = load(options);
    this.hosts = new Hosts(
      this.model,
      this.model.ansible_inventories.filter(isWanted).map((item) => this.inventory(item)),
    );
    this.scopes = new Scopes(this.model, this.hosts, options);
    const isClosed = !options.remote && !options.vaultPassword;
    this.variables = new Variables(
      this.model,
      this.hosts,
      this.secrets,
      isClosed ? undefined : { password: () => this.password(options.vaultPassword) },
    );
  }

  planning(): Planning {
    const { remote, literal = String } = this.options;
    return new Planning(this.variables.settled(), this.hosts, this.variables, this.secrets, remote, literal);
  }

  plan(options: PlanOptions = {}): Promise<Plan> {
    return makePlan(this.planning(), this.scopes, options);
  }

  private password(given: string | undefined): string {
    if (given) return given;
    throw new HadoopError(
      "a vault must be opened. Give its password with --vaultPasswordFile or --askVaultPassword, or in a program as vaultPassword.",
    );
  }

  private inventory(item: ItemOf<"ansible_inventories">): Inventory {
    const { file, name = file, vault_password_file: passwordFile, ask_vault_password: asks } = item;
    const { ask, vaultPassword, literal = String } = this.options;
    let known: string | undefined;
    const password = (): string => {
      known ??= passwordFile
        ? passwordIn(literal(passwordFile), "vault_password_file")
        : this.password((asks && ask?.(name)) || vaultPassword);
      return known;
    };
    try {
      return readInventory(literal(file), { password, secrets: this.secrets });
    } catch (error) {
      throw placed(error, placeOf(item, "file"));
    }
  }
}
