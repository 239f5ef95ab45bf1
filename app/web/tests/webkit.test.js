// The page's main jobs in Safari's engine. The desktop program says what to expect.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { desktop, serve } from "./browser.js";
import { WebKitTab, clipboard, startDriver } from "./webkit.js";

const site = await serve();
const driver = await startDriver();
after(() => {
  driver.close();
  site.close();
});

const TYPED = "#ring=WW.W.....&phi=2";

/**
 * A test in a fresh browser.
 * @param {string} name
 * @param {(tab: WebKitTab) => Promise<void>} steps
 */
function scenario(name, steps) {
  test(name, async () => {
    const tab = await WebKitTab.start(driver.send);
    try {
      await steps(tab);
    } finally {
      await tab.close();
    }
  });
}

/**
 * WebKit forgets a click within seconds. This holds back each answer of a worker for longer, as a slow tablet does.
 * @param {WebKitTab} tab
 */
async function slowDownWorkers(tab) {
  await tab.evaluate(`void (Worker.prototype.postMessage = ((post) => function (...parts) {
    setTimeout(() => post.apply(this, parts), 6000);
  })(Worker.prototype.postMessage))`);
}

scenario("a drag changes the verdict, and unsaved work survives a reload", async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Gathers under every schedule");
  await tab.drag(await tab.middleOf("Node 3"), await tab.middleOf("Node 5"));
  await tab.expectStatus("No cautious algorithm");
  await tab.reload();
  await tab.expectStatus("No cautious algorithm");
  await tab.find("not saved");
});

scenario("a link opens at its event, and a copied link opens on the desktop", async (tab) => {
  const options = ["--ring", "W3.W.W.W2.W...", "--phi", "2"];
  await tab.open(desktop("link", ...options, "--at", "40", "--base", site.address));
  const { events } = JSON.parse(desktop("run", ...options, "--json"));
  await tab.find(`40 / ${events}`);
  await tab.type(".");
  await tab.find(`41 / ${events}`);
  await slowDownWorkers(tab);
  await tab.click("File", "Copy link");
  await tab.find("The link is on the clipboard.");
  const link = clipboard("UTF8_STRING").toString();
  assert.ok(link.startsWith(`${site.address}#v=1&at=41&s=`), link);
  assert.equal(JSON.parse(desktop("check", link, "--json")).robots, 8);
});

scenario("a picture is copied", async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Press Play");
  await tab.click("File", "Export…");
  await tab.find("Preview");
  await slowDownWorkers(tab);
  await tab.click("Copy the picture");
  await tab.find("The picture is on the clipboard.");
  assert.equal(clipboard("image/png").toString("latin1", 1, 4), "PNG");
});

scenario("an exercise that is handed in by link passes on the desktop", async (tab) => {
  const exercise = "scenarios/course/1-first-look.ron";
  await tab.open(desktop("link", exercise, "--base", site.address));
  await tab.expectStatus("Defeat these rules");
  for (const [index, robot] of [0, 1, 0, 0, 1, 1].entries()) {
    await tab.click(`Robot ${robot}`);
    await tab.type("a");
    await tab.find(`${index + 1} / ${index + 1}`);
  }
  await tab.find("You have won");
  await tab.click("Hand in…", "Name");
  await tab.type("Ada");
  await tab.click("Copy a link");
  await tab.find("on the clipboard");
  const [row] = JSON.parse(desktop("grade", exercise, clipboard("UTF8_STRING").toString(), "--json")).answers;
  assert.deepEqual([row.student, row.result], ["Ada", "pass"]);
});

scenario("the proof and the diagram work", async (tab) => {
  await tab.open(`${site.address}#ring=W.W...&phi=2&algorithm=odd-span`);
  await tab.click("All starts", "Prove it for all starts");
  await tab.find("Proved");
  await tab.click("Diagram");
  await tab.find("Configuration 1");
});

scenario("a search that is cancelled ends with what it has", async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.click("Solve", "Discover an algorithm", "Search");
  const hasProgress = async () => (await tab.controls()).some(({ name }) => /^[1-9][\d,]* proposals/.test(name));
  await tab.until(hasProgress, async () => "no proposal is counted");
  await tab.click("Cancel");
  await tab.find("cancelled. The best candidate fails on");
});
