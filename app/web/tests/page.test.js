// The built page, as its users meet it. The desktop program says what to expect.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, Tab, desktop, launch, serve } from "./browser.js";

const site = await serve();
const browser = await launch();
after(async () => {
  await browser.close();
  site.close();
});

const DESKTOP = { viewport: { width: 1360, height: 860 }, permissions: ["clipboard-read", "clipboard-write"] };
const TABLET = { viewport: { width: 820, height: 1180 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
const PHONE = { viewport: { width: 390, height: 760 }, deviceScaleFactor: 3, hasTouch: true, isMobile: true };
const TYPED = "#ring=WW.W.....&phi=2";

/**
 * A test in a fresh profile. The page must ask nothing of another server, and throw nothing.
 * @param {string} name
 * @param {import("playwright-core").BrowserContextOptions} device
 * @param {(tab: Tab) => Promise<void>} steps
 */
function scenario(name, device, steps) {
  test(name, async () => {
    const context = await browser.newContext(device);
    if (device.deviceScaleFactor) {
      // This size ignores an emulated pixel ratio. Without it the page measures itself as it does in Safari.
      await context.addInitScript("delete ResizeObserverEntry.prototype.devicePixelContentBoxSize");
    }
    /** @type {string[]} */
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      if (!request.url().startsWith(site.address) && !request.url().startsWith("blob:")) {
        faults.push(request.url());
      }
    });
    try {
      await steps(new Tab(await context.newPage()));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/**
 * Moves the robot on node 3 of the typed start to node 5, where it sees nobody.
 * @param {Tab} tab
 * @param {"mouse" | "finger"} by
 */
async function splitTheRobots(tab, by = "mouse") {
  await tab.expectStatus("Gathers under every schedule");
  await tab.drag(await tab.middleOf("Node 3"), await tab.middleOf("Node 5"), by);
  await tab.expectStatus("No cautious algorithm");
}

scenario("the first load is under 4 MB when gzipped", DESKTOP, async (tab) => {
  const loaded = new Set(["index.html"]);
  tab.page.context().on("request", (request) => loaded.add(request.url().slice(site.address.length) || "index.html"));
  await tab.open(site.address);
  await tab.expectStatus("Gathers under every schedule");
  const files = readdirSync(join(ROOT, "target/web"), { recursive: true, encoding: "utf8" }).filter((file) =>
    loaded.has(file),
  );
  assert.ok(files.some((file) => file.endsWith(".wasm")));
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(ROOT, "target/web", file))).length, 0);
  assert.ok(bytes < 4_000_000, `${bytes} bytes`);
});

scenario("a drag changes the verdict, and unsaved work survives a reload", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await splitTheRobots(tab);
  await tab.reload();
  await tab.expectStatus("No cautious algorithm");
  await tab.find("not saved");
  assert.ok(!(await tab.shows("Save your work?")));

  await tab.page.evaluate('location.hash = "#ring=WWW...&phi=1"');
  await tab.find("Save your work?");
  await tab.expectStatus("No cautious algorithm");
  await tab.click("Discard it");
  await tab.expectStatus("Gathers under every schedule. Algorithm 1 · φ = 1");
});

scenario("a reload keeps the saved file, the cursor, presenting and a hidden verdict", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await splitTheRobots(tab);
  await tab.download(() => tab.press("Control+s"));
  await tab.find("The browser was asked to download scenario.ron");
  await tab.press(".");
  await tab.click("Present", "Hide verdict");
  await tab.reload();
  await tab.click("Reveal");
  await tab.expectStatus("No cautious algorithm");
  await tab.expectStatus("Robot");
  await tab.click("Leave");
  await tab.find("scenario.ron");
  assert.ok(!(await tab.shows("not saved")));
});

scenario("leaving full screen ends presenting", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.click("Present");
  await tab.page.waitForFunction("document.fullscreenElement");
  await tab.page.evaluate("document.exitFullscreen()");
  await tab.find("File");
});

scenario("work outlasts a download that never arrives", { ...DESKTOP, acceptDownloads: false }, async (tab) => {
  await tab.open(site.address + TYPED);
  await splitTheRobots(tab);
  await tab.click("File", "New", "Save it");
  await tab.expectStatus("No robots");
  await tab.find("Open recent keeps a copy");
  const next = new Tab(await tab.page.context().newPage());
  await next.open(site.address);
  await next.click("File", "Open recent", "scenario.ron");
  await next.expectStatus("No cautious algorithm");
});

scenario("a clipboard that refuses is not said to have the link", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.page.evaluate(() => {
    navigator.clipboard.write = () => Promise.reject(new Error("refused"));
  });
  await tab.click("File", "Copy link");
  await tab.find("The link is on the clipboard.");
  assert.match(await tab.page.evaluate(() => navigator.clipboard.readText()), /#v=1&s=/);
  await tab.page.evaluate("document.execCommand = () => false");
  await tab.click("File", "Copy link");
  await tab.find("Ringlight has copied nothing");
});

scenario("a picture is copied, and the clipboard is asked for within the click", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.page.evaluate(() => {
    const write = navigator.clipboard.write.bind(navigator.clipboard);
    navigator.clipboard.write = (items) => (window.event?.isTrusted ? write(items) : Promise.reject(new Error("late")));
  });
  await tab.expectStatus("Press Play");
  await tab.click("File", "Export…");
  await tab.find("Preview");
  await tab.click("Copy the picture");
  await tab.find("The picture is on the clipboard.");
  assert.deepEqual(await tab.page.evaluate(async () => (await navigator.clipboard.read())[0].types), ["image/png"]);
});

scenario("after a newer page has been published, an old tab and an old index say to reload", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Press Play");
  await tab.click("File", "Export…");
  await tab.find("Preview");
  await tab.page.context().route("**/app-*/**", (route) => route.fulfill({ status: 404 }));
  await tab.click("Save as .pdf…");
  await tab.find("so reload; that keeps unsaved work");
  await tab.page.reload();
  await tab.page.getByText("A newer page may have been published, so reload.").waitFor();
});

scenario("one paste is one edit, and quick keys all count", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Press Play");
  await tab.page.evaluate(() => navigator.clipboard.writeText("W"));
  await tab.press("Control+v");
  await tab.find("WW.WW....");
  await tab.page.waitForTimeout(500);
  await tab.press("Control+z");
  await tab.find("WW.W.....");
  for (const key of ["ArrowDown", "a", "a", "a", "b"]) {
    await tab.page.keyboard.press(key);
  }
  await tab.find("⚑ After event 3");
});

scenario("an embedded run leaves keys and scrolling to its host, and may load hidden", DESKTOP, async (tab) => {
  const frame = `<iframe src="./${TYPED}&embed" width="900" height="600" style="display: none; border: 0"></iframe>`;
  const body = `<body style="margin: 0; height: 3000px">${frame}<input>`;
  await tab.page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await tab.page.goto(`${site.address}slides.html`);
  await tab.page.locator("input").focus();
  const inner = tab.page.frames()[1];
  await inner.waitForFunction("window.ringlightControls", undefined, { polling: 100 });
  await tab.page.waitForTimeout(1000);
  await tab.page.evaluate("document.querySelector('iframe').style.display = 'block'");
  const isOnShow = `JSON.parse(ringlightControls()).some(({ name, y, height }) => name === "Timeline" && y + height <= 600)`;
  await inner.waitForFunction(isOnShow);
  assert.equal(await tab.page.evaluate("document.activeElement.tagName"), "INPUT");
  await tab.page.mouse.move(450, 200);
  await tab.page.mouse.wheel(0, 120);
  await tab.page.waitForFunction("scrollY > 0");
});

scenario("the work of a closed tab is offered to the next", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await splitTheRobots(tab);
  const next = new Tab(await tab.page.context().newPage());
  await tab.page.goto("about:blank");
  await next.open(site.address);
  await next.click("Restore it");
  await next.expectStatus("No cautious algorithm");
});

scenario("two frames of a course page each keep their own work", DESKTOP, async (tab) => {
  const frame = (/** @type {string} */ link) => `<iframe src="./${link}" width="1100" height="700"></iframe>`;
  const body = `<body style="margin: 0">${frame(TYPED)}${frame("#ring=WWW...&phi=1")}`;
  await tab.page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await tab.page.goto(`${site.address}course.html`);
  const expectStatus = (/** @type {number} */ index, /** @type {string} */ words) =>
    tab.page.frameLocator("iframe").nth(index).locator("#status", { hasText: words }).waitFor({ state: "attached" });
  await expectStatus(0, "Gathers under every schedule");
  await expectStatus(1, "φ = 1");
  await tab.page
    .locator("iframe")
    .first()
    .click({ position: { x: 900, y: 12 } });
  await tab.press("Control+a");
  await tab.press("Delete");
  await expectStatus(0, "No robots");
  await tab.page.reload();
  await expectStatus(0, "No robots");
  await expectStatus(1, "Gathers under every schedule. Algorithm 1 · φ = 1");
});

scenario("a frame works in the sandbox that the manual asks for", DESKTOP, async (tab) => {
  const sandbox = "allow-scripts allow-same-origin allow-downloads";
  const body = `<body style="margin: 0"><iframe src="./${TYPED}" sandbox="${sandbox}" width="1100" height="700"></iframe>`;
  await tab.page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await tab.page.goto(`${site.address}course.html`);
  const status = tab.page.frameLocator("iframe").locator("#status", { hasText: "Gathers under every schedule" });
  await status.waitFor({ state: "attached" });
  await tab.page.locator("iframe").click({ position: { x: 900, y: 12 } });
  const saved = await tab.download(() => tab.press("Control+s"));
  assert.equal(JSON.parse(desktop("run", saved.path, "--json")).outcome, "gathered");
});

scenario("an embedded page that has become a whole window keeps its work", DESKTOP, async (tab) => {
  await tab.open(`${site.address}${TYPED}&embed`);
  await tab.find("Timeline");
  await tab.page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['(ring: "WW.W.....", phi: 2)'], "dropped.ron"));
    document.querySelector("canvas")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await tab.find("File");
  await splitTheRobots(tab);
  const next = new Tab(await tab.page.context().newPage());
  await tab.page.goto("about:blank");
  await next.open(site.address);
  await next.click("Restore it");
  await next.expectStatus("No cautious algorithm");
});

scenario("a link opens at its event, and the page's own link opens on the desktop", DESKTOP, async (tab) => {
  const options = ["--ring", "W3.W.W.W2.W...", "--phi", "2"];
  await tab.open(desktop("link", ...options, "--at", "40", "--base", site.address));
  // The scheduler must make the same run as on the desktop.
  const { events } = JSON.parse(desktop("run", ...options, "--json"));
  await tab.find(`40 / ${events}`);
  const robot = desktop("export", ...options, "--format", "csv", "--output", "-")
    .split("\n")[40]
    .split(",")[1];
  await tab.expectStatus(`Robot ${robot} `);

  await tab.press(".");
  await tab.click("File", "Copy link");
  await tab.find("The link is on the clipboard.");
  const link = await tab.page.evaluate(() => navigator.clipboard.readText());
  assert.ok(link.startsWith(`${site.address}#v=1&at=41&s=`), link);
  assert.equal(JSON.parse(desktop("check", link, "--json")).robots, 8);
});

scenario("a damaged link says so, and a title stays text", DESKTOP, async (tab) => {
  await tab.open(desktop("link", "scenarios/livelock.ron", "--base", site.address).slice(0, -20));
  await tab.find("The link is cut off or damaged");
  await tab.click("OK");
  await tab.page.evaluate(`location.hash = "${TYPED}&title=<img src=x id=injected>"`);
  await tab.find("<img src=x id=injected>");
  assert.equal(await tab.page.locator("#injected").count(), 0);
});

scenario("a link can embed or present", DESKTOP, async (tab) => {
  await tab.open(`${site.address}${TYPED}&at=1&embed`);
  await tab.find("Timeline");
  await tab.expectStatus("Robot");
  assert.ok(!(await tab.shows("File")) && !(await tab.shows("Gathers")));
  await Promise.all([tab.page.waitForEvent("load"), tab.page.evaluate(`location.hash = "${TYPED}&present"`)]);
  await tab.page.locator("#cover").waitFor({ state: "hidden" });
  await tab.find("Leave");
});

scenario("files are picked, dropped and downloaded", DESKTOP, async (tab) => {
  await tab.open(site.address);
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.click("Open…")]);
  await chooser.setFiles(join(ROOT, "scenarios/livelock.ron"));
  await tab.expectStatus("Walk inward · φ = 1");
  const saved = await tab.download(() => tab.press("Control+s"));
  assert.equal(saved.name, "livelock.ron");
  assert.equal(JSON.parse(desktop("run", saved.path, "--json")).outcome, "livelock");

  await tab.page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['(ring: "W..W..W....", phi: 3)'], "dropped.ron"));
    document.querySelector("canvas")?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await tab.expectStatus("φ = 3");
});

scenario("an export is the file that the desktop writes", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Press Play");
  await tab.click("File", "Export…");
  await tab.find("Preview");
  const pdf = await tab.download(() => tab.click("Save as .pdf…"));
  assert.equal(readFileSync(pdf.path, "latin1").slice(0, 5), "%PDF-");

  await tab.click("File", "Export…", "Format of the file", "SVG");
  await tab.find("Preview");
  const svg = await tab.download(() => tab.click("Save as .svg…"));
  assert.equal(readFileSync(svg.path, "utf8").trim(), desktop("export", TYPED, "--format", "svg", "--output", "-"));
});

scenario("a search shows its progress, and when it is cancelled ends with what it has", DESKTOP, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.click("Solve", "Discover an algorithm", "Search");
  const hasProgress = async () => (await tab.controls()).some(({ name }) => /^[1-9][\d,]* proposals/.test(name));
  await tab.until(hasProgress, async () => "no proposal is counted");
  await tab.click("Cancel");
  await tab.find("cancelled. The best candidate fails on");
});

scenario("the editor, the map, the proof and the diagram work", DESKTOP, async (tab) => {
  await tab.open(`${site.address}#ring=W.W...&phi=2&algorithm=odd-span`);
  await tab.click("All starts", "Prove it for all starts");
  await tab.find("Proved");
  await tab.find("M = 3, O = 2");
  await tab.click("Diagram");
  await tab.find("Configuration 1");
  await tab.click("Edit rules", "Rule text");
  await tab.press("Control+End");
  await tab.page.keyboard.type("\nbroken");
  await tab.expectStatus("The rules have an error");
});

scenario("an exercise that is solved in the page passes on the desktop", DESKTOP, async (tab) => {
  const exercise = "scenarios/course/1-first-look.ron";
  await tab.open(desktop("link", exercise, "--base", site.address));
  await tab.expectStatus("Defeat these rules");
  for (const [index, robot] of [0, 1, 0, 0, 1, 1].entries()) {
    await tab.click(`Robot ${robot}`);
    await tab.press("a");
    await tab.find(`${index + 1} / ${index + 1}`);
  }
  await tab.find("You have won");
  await tab.click("Hand in…", "Name");
  await tab.page.keyboard.type("Ada");
  const answer = await tab.download(() => tab.click("Save a file…"));
  assert.equal(answer.name, "1-the-first-look-ada.ron");
  const [row] = JSON.parse(desktop("grade", exercise, answer.path, "--json")).answers;
  assert.deepEqual([row.student, row.result], ["Ada", "pass"]);
});

scenario("a finger drags a robot on a tablet", TABLET, async (tab) => {
  await tab.open(site.address + TYPED);
  await splitTheRobots(tab, "finger");
});

scenario("an on-screen keyboard types a ring, and takes away half of the height", TABLET, async (tab) => {
  await tab.open(site.address + TYPED);
  await tab.expectStatus("Gathers under every schedule");
  const field = await tab.find("Ring text");
  await tab.page.touchscreen.tap(field.x + field.width - 4, field.y + field.height / 2);
  // A browser shows the keyboard when an input element gets the focus.
  await tab.page.waitForFunction("document.activeElement.tagName === 'INPUT'");
  await tab.page.setViewportSize({ width: TABLET.viewport.width, height: 600 });
  await tab.frames();
  // Such a keyboard sends text, and no keys.
  for (const letter of "W...") {
    await tab.page.keyboard.insertText(letter);
    await tab.frames();
  }
  await tab.expectStatus("No cautious algorithm");
});

scenario("a phone plays and scrubs a linked run", PHONE, async (tab) => {
  await tab.open(desktop("link", "scenarios/paper-example-1.ron", "--base", site.address));
  await tab.expectStatus("Press Play");
  const step = await tab.middleOf("Step forward");
  await tab.page.touchscreen.tap(step.x, step.y);
  await tab.find(" 1 / ");
  const ruler = await tab.find("Timeline");
  const y = ruler.y + ruler.height - 10;
  await tab.drag({ x: ruler.x + ruler.width / 2, y }, { x: ruler.x + ruler.width, y }, "finger");
  const { events } = JSON.parse(desktop("run", "scenarios/paper-example-1.ron", "--json"));
  await tab.find(`${events} / ${events}`);
});

test("without WebGL the page says so", async () => {
  const plain = await launch(["--disable-3d-apis"]);
  try {
    const page = await plain.newPage();
    await page.goto(site.address);
    await page.getByText("Ringlight draws with WebGL").waitFor();
  } finally {
    await plain.close();
  }
});
