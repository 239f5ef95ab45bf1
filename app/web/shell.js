// The page around the canvas: its address, title, status, cover and clipboard.

import { download } from "./files.js";
import { readSession, writeSession } from "./unsaved.js";

/** @type {string | undefined} */
let newLink;
/** @type {string | undefined} */
let pasted;
let wantsFullscreen = false;
/** Ends the last reserved write, and tells whether it has succeeded. @type {(part: BlobPart) => Promise<boolean>} */
let fillClipboard = async () => false;

/** @param {string} id */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

export function ownAddress() {
  return location.href.split("#")[0];
}

/** @param {boolean} restoresWork Work that comes back after a reload is newer than the link that it began with. */
export function watchLinks(restoresWork) {
  const take = () => {
    newLink = location.hash || undefined;
    writeSession("link", location.hash);
    if (newLink) {
      writeSession("place", "");
    }
  };
  if (!restoresWork || readSession("link") !== location.hash) {
    take();
  }
  addEventListener("hashchange", take);
}

/** The link in the address, once after each change. */
export function takeLink() {
  const link = newLink;
  newLink = undefined;
  return link;
}

export function forgetLink() {
  if (location.hash) {
    history.replaceState(null, "", ownAddress());
  }
}

/** @param {string} title */
export function setTitle(title) {
  document.title = title;
}

/** @param {string} text */
export function setStatus(text) {
  element("status").textContent = text;
}

export function showWindow() {
  element("cover").hidden = true;
}

/** @param {string} text */
export function showFailure(text) {
  const wasRunning = element("cover").hidden;
  element("cover").hidden = false;
  element("loaded").hidden = true;
  element("message").textContent = wasRunning ? `${text} Reload the page; that keeps unsaved work.` : text;
}

/** @param {boolean} isOn */
export function setFullscreen(isOn) {
  wantsFullscreen = isOn;
  // A browser may refuse, and presenting works within the page too.
  if (isOn) {
    document.documentElement.requestFullscreen?.().catch(() => {});
  } else if (document.fullscreenElement) {
    document.exitFullscreen().catch(() => {});
  }
}

/** @param {() => void} onLeft It is called when the user leaves full screen by the browser's own means. */
export function watchFullscreen(onLeft) {
  document.addEventListener("fullscreenchange", () => {
    if (wantsFullscreen && !document.fullscreenElement) {
      onLeft();
    }
  });
}

export function isInFrame() {
  return window !== window.top;
}

/** These are shortcuts of the window, for which a browser would open something of its own. */
export function keepKeysFromTheBrowser() {
  /** @param {KeyboardEvent} event */
  const keep = (event) => {
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    const isInField = event.target instanceof HTMLInputElement;
    const letters = isInField ? ["e", "m", "y", "f"] : ["e", "m", "y", "a"];
    if (["F1", "F11"].includes(event.key) || (isCommand && letters.includes(event.key.toLowerCase()))) {
      event.preventDefault();
    }
  };
  addEventListener("keydown", keep, { capture: true });
}

/**
 * The older way to the clipboard, which is open to a page without HTTPS and to a frame without the permission.
 * @param {string} text
 */
function copyByCommand(text) {
  let isCopied = false;
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
    isCopied = true;
  };
  addEventListener("copy", fill, { capture: true });
  const isAllowed = document.execCommand("copy");
  removeEventListener("copy", fill, { capture: true });
  return isAllowed && isCopied;
}

/**
 * Begins to write the clipboard, with content that is still to come. If it never comes, the clipboard stays as it is.
 * @param {string} type
 */
export function reserveClipboard(type) {
  /** @type {(content: Blob) => void} */
  let deliver = () => {};
  /** @type {Promise<Blob>} */
  const content = new Promise((resolve) => (deliver = resolve));
  const write = async () => {
    try {
      await navigator.clipboard.write([new ClipboardItem({ [type]: content })]);
      return true;
    } catch {
      return false;
    }
  };
  const isWritten = write();
  fillClipboard = (part) => {
    deliver(new Blob([part], { type }));
    return isWritten;
  };
}

/**
 * @param {string} link
 * @param {(isCopied: boolean) => void} onDone
 */
export async function copyLink(link, onDone) {
  const isCopied = (await fillClipboard(link)) || copyByCommand(link);
  onDone(isCopied);
  if (!isCopied) {
    prompt("The browser keeps this page from the clipboard. Copy the link from here:", link);
  }
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {(isCopied: boolean) => void} onDone
 */
export async function copyPng(bytes, onDone) {
  const isCopied = await fillClipboard(bytes);
  onDone(isCopied);
  if (!isCopied && confirm("The browser keeps this page from the clipboard. Download the picture instead?")) {
    download("figure.png", bytes);
  }
}

/** @param {() => void} onReady */
export async function requestPaste(onReady) {
  try {
    pasted = await navigator.clipboard.readText();
  } catch {
    pasted = prompt("The browser keeps this page from the clipboard. Paste here:") ?? undefined;
  }
  onReady();
}

export function takePaste() {
  const text = pasted;
  pasted = undefined;
  return text;
}
