// Measures the built page: how long it holds its own thread, and how fast its workers search.
//
// It needs Linux and a release build of the desktop program, which it runs on one processor for comparison.
// An argument picks the rows whose names have it.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT, Tab, launch, serve } from "./browser.js";

const PROGRAM = join(ROOT, "target/release/ringlight");
const REPEATS = 3;
const wanted = process.argv[2] ?? "";
const site = await serve();
const browser = await launch();

/**
 * @template T
 * @param {string} link
 * @param {(tab: Tab) => Promise<T>} steps
 */
async function inTab(link, steps) {
  const context = await browser.newContext({ viewport: { width: 1360, height: 860 } });
  await context.addInitScript(timeTasks);
  const tab = new Tab(await context.newPage());
  await tab.open(site.address + link);
  await tab.find("File");
  const result = await steps(tab);
  await context.close();
  return result;
}

/** Runs in the page, and notes for each task the milliseconds from its request to its end. */
function timeTasks() {
  /** @type {Record<string, number>} */
  const times = {};
  Object.assign(window, { times });
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, /** @type {any} */ transfer) {
    const began = performance.now();
    const listener = (/** @type {MessageEvent} */ event) => {
      if (event.data.kind === "end") {
        times[message.name] = event.timeStamp - began;
        this.removeEventListener("message", listener);
      }
    };
    this.addEventListener("message", listener);
    post.call(this, message, transfer);
  };
}

/**
 * @param {Tab} tab
 * @param {string} task
 */
async function timeOf(tab, task) {
  const time = await tab.page.waitForFunction(`times["${task}"]`, undefined, { polling: 500, timeout: 600_000 });
  await tab.page.evaluate(`delete times["${task}"]`);
  return Number(await time.jsonValue());
}

/**
 * @param {string} name
 * @param {string} command
 * @param {string} link
 * @param {(tab: Tab) => Promise<number>} search
 */
async function compare(name, command, link, search) {
  if (!name.includes(wanted)) {
    return;
  }
  let onDesktop = Infinity;
  let inPage = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat += 1) {
    const began = performance.now();
    const { status } = spawnSync("taskset", ["--cpu-list", "0", PROGRAM, ...command.split(" ")]);
    if (status !== 0) {
      throw new Error(`${PROGRAM} ${command} has ended with ${status}`);
    }
    onDesktop = Math.min(onDesktop, performance.now() - began);
    inPage = Math.min(inPage, await inTab(link, search));
  }
  console.log(
    `${name}: desktop ${onDesktop.toFixed(0)} ms, page ${inPage.toFixed(0)} ms, ${(inPage / onDesktop).toFixed(1)} times`,
  );
}

/**
 * Prints the processor time of the longest task on the page's thread, which leaves out waiting for the graphics.
 * @param {string} name
 * @param {string} link
 * @param {(tab: Tab) => Promise<unknown>} steps
 */
async function longestTask(name, link, steps) {
  if (!name.includes(wanted)) {
    return;
  }
  const trace = await inTab("", async (tab) => {
    await browser.startTracing(tab.page, { categories: ["toplevel"] });
    await tab.page.evaluate((hash) => (location.hash = hash), link);
    await timeOf(tab, "file_access::FileAccess");
    await tab.frames();
    await steps(tab);
    return browser.stopTracing();
  });
  /** @type {{ name: string, pid: number, tid: number, tdur?: number, args: { name?: string } }[]} */
  const events = JSON.parse(trace.toString()).traceEvents;
  const pageThreads = events
    .filter(({ args }) => args.name === "CrRendererMain")
    .map(({ pid, tid }) => `${pid} ${tid}`);
  const tasks = events.filter(({ pid, tid }) => pageThreads.includes(`${pid} ${tid}`));
  const longest = tasks.reduce((most, task) => Math.max(most, task.tdur ?? 0), 0);
  console.log(`${name}: the longest task takes ${(longest / 1000).toFixed(0)} ms`);
}

/** @param {Tab} tab */
async function scrub(tab) {
  await tab.find("Timeline");
  await tab.until(
    async () => !(await tab.shows(" 0 / 0")),
    async () => "there is no run",
  );
  await tab.page.waitForTimeout(5000);
  const { x, y, width, height } = await tab.find("Timeline");
  for (const view of ["Robots", "Space-time", "Plots", "Events"]) {
    await tab.click(view);
    await tab.drag({ x: x + width * 0.2, y: y + height - 8 }, { x: x + width * 0.9, y: y + height - 8 });
  }
}

await compare(
  "prove",
  "prove --phi 32 --class o-odd --algorithm three-colors",
  "#ring=WWW.^33&phi=32&algorithm=three-colors",
  async (tab) => {
    await tab.click("All starts");
    await timeOf(tab, "searches::SweepMap");
    await tab.click("Prove it for all starts");
    const time = await timeOf(tab, "searches::Prove");
    await tab.find("Proved");
    return time;
  },
);
await compare(
  "three-color search",
  "discover --phi 2 --colors 3 --class o-odd",
  "#ring=WWW...&phi=2&algorithm=odd-occupied",
  async (tab) => {
    await tab.click("Solve", "Discover an algorithm", "Search");
    return timeOf(tab, "discovery::Discover");
  },
);

await longestTask("editing and every panel", "#ring=W2.WW.W.W2...&phi=2", async (tab) => {
  await tab.drag(await tab.middleOf("Node 5"), await tab.middleOf("Node 6"));
  await scrub(tab);
  await tab.click("Rules", "Costs", "All starts", "Edit rules", "Diagram", "Examples", "Close", "Present", "Leave");
});
await longestTask("exporting", "#ring=W2.WW.W.W2...&phi=2", async (tab) => {
  await tab.click("File", "Export…", "Format of the file", "Animated GIF");
  await tab.find("Preview");
  await tab.download(() => tab.click("Save as .gif…"));
});
await longestTask("a large diagram", "#ring=W6W5W4.W4W5W6.W4W5W6...&phi=2", async (tab) => {
  await tab.click("Diagram", "phases");
  await tab.find("Configuration 1");
  await tab.page.waitForTimeout(5000);
});
await longestTask("1,001 robots", "#ring=W^1001...&phi=2", scrub);
await longestTask("10,001 robots", "#ring=W^10001...&phi=2", scrub);
await longestTask("99,997 robots", "#ring=W^99997...&phi=2", scrub);

await browser.close();
site.close();
