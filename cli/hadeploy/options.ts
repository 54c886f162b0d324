import type { Input } from "../../provider/hadeploy/model/load";

export interface SourceOptions {
  inputs: Input[];
  scope?: string[];
  noScope?: string[];
  askVaultPassword?: boolean;
  vaultPasswordFile?: string;
  stack?: string;
}

export interface HadeployOptions extends SourceOptions {
  action: string;
  workingFolder?: string;
  loggingConf?: string;
  yes?: boolean;
  prune?: boolean;
  unlock?: boolean;
  v?: boolean;
  vv?: boolean;
  vvv?: boolean;
}
