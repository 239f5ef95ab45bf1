// Drives the page in WebKitGTK, through its WebDriver. That needs a display.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { Canvas, PATIENCE_MS } from "./canvas.js";

/** @typedef {(method: string, path: string, body?: object) => Promise<any>} Send */
/** @typedef {{ x: number, y: number }} Point */

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

export async function startDriver() {
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  /** @type {Send} */
  const send = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, `${path}: ${JSON.stringify(value)}`);
    return value;
  };
  for (const deadline = Date.now() + PATIENCE_MS; !(await send("GET", "/status").catch(() => false));) {
    assert.ok(Date.now() < deadline, "WebKitWebDriver does not answer");
    await setTimeout(100);
  }
  return { send, close: () => driver.kill() };
}

/**
 * What the display's clipboard holds, as other programs get it.
 * @param {string} type
 */
export function clipboard(type) {
  return execFileSync("xclip", ["-out", "-selection", "clipboard", "-target", type], { timeout: PATIENCE_MS });
}

/** One browser with Ringlight in it. */
export class WebKitTab extends Canvas {
  /** @param {Send} send Its paths begin within one session. */
  constructor(send) {
    super((expression) => send("POST", "/execute/sync", { script: `return ${expression}`, args: [] }));
    this.send = send;
  }

  /** @param {Send} send */
  static async start(send) {
    const { sessionId } = await send("POST", "/session", { capabilities: {} });
    const tab = new WebKitTab((method, path, body) => send(method, `/session/${sessionId}${path}`, body));
    await tab.send("POST", "/window/rect", { width: 1360, height: 900 });
    return tab;
  }

  async close() {
    await this.send("DELETE", "");
  }

  /** @param {string} url */
  async open(url) {
    await this.send("POST", "/url", { url });
    await this.#waitForWindow();
  }

  async reload() {
    await this.send("POST", "/refresh", {});
    await this.#waitForWindow();
  }

  async #waitForWindow() {
    await this.until(
      () => this.evaluate("document.getElementById('cover').hidden && 'ringlightControls' in window"),
      () => this.evaluate("document.getElementById('message').textContent"),
    );
  }

  /** @param {object[]} actions */
  async #mouse(...actions) {
    await this.send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
    await this.frames();
  }

  /** @param {Point} point */
  async #moveTo({ x, y }) {
    await this.#mouse({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
  }

  /** @param {string[]} names Each is clicked in turn. */
  async click(...names) {
    for (const name of names) {
      await this.#moveTo(await this.middleOf(name));
      await this.#mouse({ type: "pointerDown", button: 0 }, { type: "pointerUp", button: 0 });
    }
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  async drag(from, to) {
    await this.#moveTo(from);
    await this.#mouse({ type: "pointerDown", button: 0 });
    for (const share of [0.05, 0.15, 0.5, 1]) {
      await this.#moveTo({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    }
    await this.#mouse({ type: "pointerUp", button: 0 });
  }

  /** @param {string} text */
  async type(text) {
    for (const value of text) {
      const actions = ["keyDown", "keyUp"].map((type) => ({ type, value }));
      await this.send("POST", "/actions", { actions: [{ type: "key", id: "keyboard", actions }] });
      await this.frames();
    }
  }
}
