import { singleLine } from "../../formats/text.ts";
import type { BatchProgress } from "../../node/batch/batch.ts";
import type { BatchRow } from "../../node/batch/outcome.ts";
import { firstProblem } from "../../node/batch/summary.ts";
import { printMessage } from "../terminal.ts";
import { counted } from "../../words.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function barLine({ total, kept, done, failed }: BatchProgress, seconds: number): string {
  const settled = done + failed;
  const filled = Math.floor((BAR_WIDTH * settled) / total);
  const rate = (settled - kept) / seconds;
  return [
    `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ${settled}/${total}`,
    ...(failed > 0 ? [`${failed} failed`] : []),
    ...(rate > 0 ? [`${rate.toFixed(1)}/s`, `${duration((total - settled) / rate)} left`] : []),
  ].join(", ");
}

function rowLine(row: BatchRow): string {
  const { input, status, atoms, charge, warnings } = row;
  const totals = `${atoms} atoms, charge ${charge}${warnings ? `, ${counted(warnings, "warning")}` : ""}`;
  return singleLine(`${status} ${input}: ${firstProblem(row) ?? totals}`);
}

/** A bar on a terminal, with failures above it. Elsewhere, a line for each input. */
export class ProgressDisplay {
  private readonly hasBar = process.stderr.isTTY && process.env.TERM !== "dumb";
  private start = 0;
  private latest?: BatchProgress;
  private timer?: NodeJS.Timeout;

  update(progress: BatchProgress): void {
    const { total, kept, done, failed, row } = progress;
    this.latest = progress;
    if (!row) {
      const earlier = kept > 0 ? `; earlier runs have settled ${kept}` : "";
      printMessage(`Preparing ${total - kept} of ${counted(total, "input")}${earlier}`);
      this.start = performance.now();
      if (!this.hasBar || kept === total) return;
      this.timer = setInterval(() => this.draw(), REDRAW_MS).unref();
      this.draw();
    } else if (!this.hasBar) printMessage(`[${done + failed}/${total}] ${rowLine(row)}`);
    else if (row.status === "failed") {
      process.stderr.write(CLEAR_LINE);
      printMessage(rowLine(row));
    }
  }

  private draw(): void {
    if (!this.latest) return;
    const line = barLine(this.latest, (performance.now() - this.start) / 1000);
    // A line that wraps cannot be drawn over.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  close(): void {
    if (this.timer) process.stderr.write(CLEAR_LINE);
    clearInterval(this.timer);
  }
}
