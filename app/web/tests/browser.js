// Serves the built page from a subfolder on localhost, and drives it in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { Canvas, PATIENCE_MS } from "./canvas.js";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const FOLDER = "/courses/ringlight/";
/** The program gets no type, as from the plainest of servers. @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

/**
 * Runs the desktop program, and returns what it prints.
 * @param {string[]} args
 */
export function desktop(...args) {
  const program = process.env.RINGLIGHT ?? join(ROOT, "target/debug/ringlight");
  try {
    return execFileSync(program, args, { cwd: ROOT, encoding: "utf8" }).trim();
  } catch (error) {
    const { status, stdout } = /** @type {{ status: number, stdout: string }} */ (error);
    assert.equal(status, 1, String(error));
    return stdout.trim();
  }
}

export async function serve() {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname;
    const name = path.slice(FOLDER.length) || "index.html";
    const content = path.startsWith(FOLDER) && (await readFile(join(ROOT, "target/web", name)).catch(() => false));
    response.writeHead(content ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(content || "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}${FOLDER}`, close: () => server.close() };
}

/** The browser is `$CHROMIUM`, or else `chromium` on the path. */
export function launch(graphics = SOFTWARE_WEBGL) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: [...QUIET, ...graphics] });
}

/** One tab with Ringlight in it. */
export class Tab extends Canvas {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    super((expression) => page.evaluate(expression));
    this.page = page;
    page.setDefaultTimeout(PATIENCE_MS);
  }

  /** @param {string} address */
  async open(address) {
    await this.page.goto(address);
    await this.page.locator("#cover").waitFor({ state: "hidden" });
  }

  async reload() {
    await this.page.reload();
    await this.page.locator("#cover").waitFor({ state: "hidden" });
  }

  /** @param {string[]} names Each is clicked in turn. */
  async click(...names) {
    for (const name of names) {
      const { x, y } = await this.middleOf(name);
      await this.page.mouse.move(x, y);
      await this.frames();
      await this.page.mouse.click(x, y);
      await this.frames();
    }
  }

  /** @param {string} key */
  async press(key) {
    await this.page.keyboard.press(key);
    await this.frames();
  }

  /**
   * @param {{ x: number, y: number }} from
   * @param {{ x: number, y: number }} to
   * @param {"mouse" | "finger"} by
   */
  async drag(from, to, by = "mouse") {
    const session = await this.page.context().newCDPSession(this.page);
    // A finger that rests opens a menu, and on a busy machine one frame can take that long. So the clock stands still.
    await this.page.evaluate("{ const now = performance.now(); performance.now = () => now; }");
    for (const share of [0, 0.05, 0.15, 0.5, 1, 1]) {
      const point = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
      if (by === "finger") {
        await session.send("Input.dispatchTouchEvent", {
          type: share ? "touchMove" : "touchStart",
          touchPoints: [point],
        });
      } else {
        await this.page.mouse.move(point.x, point.y);
        if (share === 0) {
          await this.page.mouse.down();
        }
      }
      await this.frames();
    }
    await (by === "finger"
      ? session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] })
      : this.page.mouse.up());
    await this.page.evaluate("delete performance.now");
    await this.frames();
  }

  /**
   * The name and the path of the file that `action` downloads.
   * @param {() => Promise<void>} action
   */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), path: await download.path() };
  }
}
