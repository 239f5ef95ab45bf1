// Reads what the window on the canvas shows, in any browser.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

export const PATIENCE_MS = 60_000;

/** @typedef {{ name: string, x: number, y: number, width: number, height: number }} Control */

export class Canvas {
  /** @param {(expression: string) => Promise<any>} evaluate It waits for a promise. */
  constructor(evaluate) {
    this.evaluate = evaluate;
  }

  /** @returns {Promise<string>} */
  async status() {
    return this.evaluate("document.getElementById('status')?.textContent ?? ''");
  }

  /**
   * @template T
   * @param {() => Promise<T | undefined | false>} attempt
   * @param {() => Promise<string>} complaint
   */
  async until(attempt, complaint) {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await setTimeout(50)) {
      const result = await attempt();
      if (result) {
        return result;
      }
    }
    assert.fail(await complaint());
  }

  /** @param {string} words */
  async expectStatus(words) {
    await this.until(
      async () => (await this.status()).includes(words),
      async () => `the status lacks “${words}”: ${await this.status()}`,
    );
  }

  /** @returns {Promise<Control[]>} */
  async controls() {
    return JSON.parse(await this.evaluate("ringlightControls()"));
  }

  /**
   * The control with this name, or else one whose name has these words, once it has come to rest.
   * @param {string} words
   */
  async find(words) {
    let lastPlace = "";
    const attempt = async () => {
      await this.frames();
      const all = await this.controls();
      const found = all.find(({ name }) => name === words) ?? all.find(({ name }) => name.includes(words));
      const before = lastPlace;
      lastPlace = `${found?.x} ${found?.y}`;
      return lastPlace === before && found;
    };
    const names = async () => (await this.controls()).map(({ name }) => name).join(" | ");
    return this.until(attempt, async () => `nothing shows “${words}”: ${await names()}`);
  }

  /** @param {string} words */
  async shows(words) {
    return (await this.controls()).some(({ name }) => name.includes(words));
  }

  /** @param {string} words */
  async middleOf(words) {
    const { x, y, width, height } = await this.find(words);
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** egui needs a frame to see each step of an input. */
  async frames() {
    await this.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }
}
