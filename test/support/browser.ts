// Starts the machine's own Chromium, for tests and tools. Nothing is downloaded.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** These keep the browser itself off the network. */
const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path =
    process.env.TOPSMITH_CHROMIUM ??
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error("Install chromium, or set TOPSMITH_CHROMIUM to its path.");
  return path;
}

/** A headless Chromium. WebGL is drawn in software, so that it needs no graphics card. */
export function launchBrowser({ webgl = true } = {}): Promise<Browser> {
  const graphics = webgl
    ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    : ["--disable-gpu", "--disable-3d-apis"];
  return chromium.launch({ executablePath: findChromium(), args: [...QUIET, ...graphics] });
}
