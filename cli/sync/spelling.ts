import { Command, type Option, type ParseOptionsResult } from "commander";

const FLAG = /^--?([a-zA-Z][\w-]*)(=.*)?$/s;

/**
 * Takes flags as hsync's parser does: after one dash or two, and cut short wherever that leaves no doubt.
 * `--local-path` is `--localPath` too.
 */
export class LenientCommand extends Command {
  /** `inherited` are hsync's flags. Only they can be cut short, so a new flag spoils no abbreviation. */
  constructor(
    name: string,
    private readonly inherited: readonly Option[],
  ) {
    super(name);
    for (const option of inherited) this.addOption(option);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    let isValue = false;
    const spelled = args.map((arg) => {
      const [, name, value = ""] = (!isValue && arg !== "-h" && FLAG.exec(arg)) || [];
      const option = name === undefined ? undefined : this.optionCalled(name);
      isValue = Boolean(option?.required) && !value;
      return option ? option.long + value : arg;
    });
    return super.parseOptions(spelled);
  }

  private optionCalled(name: string): Option | undefined {
    const plain = (text: string): string => text.replaceAll("-", "").toLowerCase();
    const exact = this.options.find((option) => plain(option.name()) === plain(name));
    const candidates = this.inherited.filter((option) => plain(option.name()).startsWith(plain(name)));
    return exact ?? (candidates.length === 1 ? candidates[0] : undefined);
  }
}
