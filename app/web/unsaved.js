// The user's work in the browser's storage.
//
// A tab keeps its work in its session, which outlives a reload and a crash. When the tab is closed, the work is
// copied to the lasting storage, where the next tab finds it if it is unsaved.

/** @typedef {{ text: string, fileName?: string, isSaved: boolean, id: string }} Work */

const id = `${Date.now()}-${Math.random()}`;
const MOST_DOWNLOADS = 5;

/** Which frame of its tab this is, as in `/0/2`. It is empty outside a frame. */
function placeOfFrame() {
  let place = "";
  for (let frame = /** @type {Window} */ (window); frame !== frame.parent; frame = frame.parent) {
    const siblings = Array.from({ length: frame.parent.length }, (_, index) => frame.parent[index]);
    place = `/${siblings.indexOf(frame)}${place}`;
  }
  return place;
}

/**
 * It is worked out at its first use, because workers load this file too, and have no window.
 * @type {string | undefined}
 */
let keyPrefix;

/**
 * Several copies of the page can be published on one site, and the frames of a tab share their storage.
 * @param {string} name
 */
function key(name) {
  keyPrefix ??= `ringlight ${location.pathname.replace(/index\.html$/, "")}${placeOfFrame()}`;
  return `${keyPrefix} ${name}`;
}

/**
 * Any use of the storage throws where the user has turned it off.
 * @template T
 * @param {() => T} use
 */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @param {string} name */
export function readSession(name) {
  return attempt(() => sessionStorage.getItem(key(name))) ?? undefined;
}

/**
 * @param {string} name
 * @param {string} value
 */
export function writeSession(name, value) {
  return attempt(() => (sessionStorage.setItem(key(name), value), true)) ?? false;
}

export function hasOwnWork() {
  return Boolean(readSession("work"));
}

/**
 * @param {string | undefined} text None if there is nothing to keep.
 * @param {string | undefined} fileName
 * @param {boolean} isSaved
 */
export function keepWork(text, fileName, isSaved) {
  return writeSession("work", text === undefined ? "" : JSON.stringify({ text, fileName, isSaved, id }));
}

/**
 * @param {number} at
 * @param {boolean} isPresenting
 * @param {boolean} isVerdictHidden
 */
export function keepPlace(at, isPresenting, isVerdictHidden) {
  writeSession("place", JSON.stringify({ at, isPresenting, isVerdictHidden }));
}

export function placeBeforeReload() {
  return attempt(() => JSON.parse(readSession("place") ?? ""));
}

/** @returns {{ fileName: string, text: string }[]} The newest comes first. */
function downloads() {
  return attempt(() => JSON.parse(localStorage.getItem(key("downloads")) ?? "")) ?? [];
}

/**
 * Older copies make room for it.
 * @param {string} fileName
 * @param {string} text
 */
export function keepDownload(fileName, text) {
  const others = downloads().filter((copy) => copy.text !== text);
  // Two scenarios can be downloaded under one name, and the first must not be lost to the second.
  let name = fileName;
  for (let number = 2; others.some((copy) => copy.fileName === name); number += 1) {
    name = fileName.replace(/(\.ron)?$/, `-${number}$1`);
  }
  const copies = [{ fileName: name, text }, ...others].slice(0, MOST_DOWNLOADS);
  for (; copies.length > 0; copies.pop()) {
    if (attempt(() => (localStorage.setItem(key("downloads"), JSON.stringify(copies)), true))) {
      return true;
    }
  }
  return false;
}

export function namesOfDownloads() {
  return downloads().map((copy) => copy.fileName);
}

/** @param {string} fileName */
export function textOfDownload(fileName) {
  return downloads().find((copy) => copy.fileName === fileName)?.text;
}

/** The ids of the tabs that were open when this one began. @type {(string | undefined)[]} */
let openTabs = [];

/** @param {boolean} ownsEarlierWork Whether work that this tab had before the page was loaded is on show. */
export async function keepWorkOnClosing(ownsEarlierWork) {
  const leaveCopy = () => {
    const work = readSession("work");
    if (work && !JSON.parse(work).isSaved && (ownsEarlierWork || JSON.parse(work).id === id)) {
      attempt(() => localStorage.setItem(key(`closed ${id}`), work));
    }
  };
  const takeCopyBack = () => attempt(() => localStorage.removeItem(key(`closed ${id}`)));
  addEventListener("pagehide", leaveCopy);
  // The Back button can bring the page back as it was.
  addEventListener("pageshow", takeCopyBack);

  // A tablet may end a hidden tab without a word, so that leaves a copy too. Its lock tells other tabs that it still
  // lives. Only a page that is served over HTTPS has locks.
  const locks = await navigator.locks?.query().catch(() => undefined);
  if (locks) {
    openTabs = (locks.held ?? []).map((lock) => lock.name);
    navigator.locks.request(id, () => new Promise(() => {}));
    document.addEventListener("visibilitychange", () => (document.hidden ? leaveCopy() : takeCopyBack()));
  }
}

/** @param {boolean} isOn Whether there is work that the storage could not take. */
export function askBeforeLeaving(isOn) {
  window.onbeforeunload = isOn ? (event) => event.preventDefault() : null;
}

/** The work of this tab from before a reload, or else that of the tab that was closed last. */
export function leftWork() {
  return attempt(() => {
    const own = readSession("work");
    const isOwn = Boolean(own) && JSON.parse(own ?? "").id !== id;
    const stored = isOwn ? own : newestOfClosedTabs();
    if (!stored) {
      return undefined;
    }
    /** @type {Work} */
    const work = JSON.parse(stored);
    const discard = () => attempt(() => localStorage.removeItem(key(`closed ${work.id}`)));
    return { ...work, isSaved: Boolean(work.isSaved), isOwn, discard };
  });
}

function newestOfClosedTabs() {
  const keys = Object.keys(localStorage).filter((name) => name.startsWith(key("closed ")));
  const closed = keys.filter((name) => !openTabs.includes(name.slice(key("closed ").length)));
  const newest = closed.sort().at(-1);
  return newest && localStorage.getItem(newest);
}
