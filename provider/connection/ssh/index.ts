import type { SshSettings } from "../access-settings";
import { SshLink } from "./link";
import { SshShell } from "./shell";
import { type Defaults, type SshTarget, targetOf } from "./target";

function nameOf({ user, host, port, jump }: SshTarget): string {
  return `${jump ? `${nameOf(jump)},` : ""}${user}@${host}:${port}`;
}

/** A cluster's SSH hosts. Commands, tunnels and jumps share one connection to each. */
export class SshHosts {
  private readonly links = new Map<string, SshLink>();
  private readonly shells = new Map<SshLink, SshShell>();

  link(settings: SshSettings, defaults: Defaults): SshLink {
    return this.linkTo(targetOf(settings, defaults));
  }

  shell(link: SshLink): SshShell {
    const shell = this.shells.get(link) ?? new SshShell(link);
    this.shells.set(link, shell);
    return shell;
  }

  async close(): Promise<void> {
    await Promise.all([...this.links.values()].map((link) => link.close()));
  }

  private linkTo(target: SshTarget): SshLink {
    const link = this.links.get(nameOf(target)) ?? new SshLink(target, target.jump && this.linkTo(target.jump));
    this.links.set(nameOf(target), link);
    return link;
  }
}
