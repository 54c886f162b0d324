import type { Amount } from "../../provider/sync/types";
import { isInteractive, type Terminal } from "../progress";
import { sizeText } from "./describe";

const WIDTH = 24;
const REDRAW_INTERVAL = 100;
const ERASE_LINE = "\r\x1b[2K";

/** One line on a terminal, and nothing elsewhere. */
export class ProgressBar {
  private readonly visible: boolean;
  private drawnAt: number | undefined;

  constructor(private readonly terminal: Terminal = process.stderr) {
    this.visible = isInteractive(terminal);
  }

  show(done: Amount, total: Amount): void {
    if (!this.visible || Date.now() - (this.drawnAt ?? 0) < REDRAW_INTERVAL) return;
    this.drawnAt = Date.now();
    // Small files take their time by number, and large ones by size.
    const share = (done.files / total.files + (total.bytes ? done.bytes / total.bytes : done.files / total.files)) / 2;
    const bar = "#".repeat(Math.floor(Math.min(share, 1) * WIDTH)).padEnd(WIDTH, "-");
    const line = `[${bar}] ${done.files}/${total.files} files, ${sizeText(done.bytes)} of ${sizeText(total.bytes)}`;
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
  }

  /** Makes room for other output. */
  erase(): void {
    if (this.drawnAt !== undefined) this.terminal.write(ERASE_LINE);
    this.drawnAt = undefined;
  }
}
