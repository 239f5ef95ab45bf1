// What a task can do from inside its worker.

/**
 * @typedef {{ name: string, bytes: Uint8Array, goAhead: string, file?: File }} Request
 * @typedef {{ kind: "report", bytes: Uint8Array }
 *   | { kind: "progress", states: number }
 *   | { kind: "download", name: string, content: Blob }
 *   | { kind: "end", failure?: string, memory: number }} Reply
 */

/** Publishing a new page takes away the files of the old one, which open tabs still ask for. */
export const MISSING_PART =
  "a part of the page could not be loaded. A newer page may have been published, so reload; that keeps unsaved work";

/** @type {Request} */
let request;
/** @type {string | undefined} */
let failure;
/** @type {boolean | undefined} */
let canReadBlobs;

/**
 * @param {Reply} reply
 * @param {Transferable[]} transfer
 */
function send(reply, transfer = []) {
  postMessage(reply, { transfer });
}

/**
 * @param {Request} next
 * @param {(name: string, bytes: Uint8Array) => void} runTask
 * @param {WebAssembly.Memory} memory
 */
export function serve(next, runTask, memory) {
  request = next;
  try {
    runTask(request.name, request.bytes);
  } catch (error) {
    // A panic has noted its cause. Rust stops without one only where it gets no memory.
    failure ??= error instanceof WebAssembly.RuntimeError ? "it ran out of memory" : `of an error (${error})`;
  }
  send({ kind: "end", failure, memory: memory.buffer.byteLength });
}

/** @param {string} cause */
export function noteFailure(cause) {
  failure = cause;
}

/** @param {Uint8Array} view It lies in the program's memory, and so is copied. */
export function sendReport(view) {
  const bytes = view.slice();
  send({ kind: "report", bytes }, [bytes.buffer]);
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function sendDownload(name, bytes) {
  send({ kind: "download", name, content: new Blob([bytes]) });
}

/** @param {string} address */
function canRead(address) {
  try {
    const attempt = new XMLHttpRequest();
    attempt.open("GET", address, false);
    attempt.send();
    return attempt.status === 200;
  } catch {
    return false;
  }
}

/**
 * Returns whether the task has been cancelled.
 * @param {number} states
 */
export function exchangeProgress(states) {
  send({ kind: "progress", states });
  // A site's security policy can forbid all blobs, which must not look like cancelling.
  canReadBlobs ??= canRead(URL.createObjectURL(new Blob()));
  return canReadBlobs && !canRead(request.goAhead);
}

/** @param {string} name */
export function fileSize(name) {
  return request.file?.name === name ? request.file.size : undefined;
}

/** @param {string} name */
export function readFile(name) {
  try {
    return request.file?.name === name
      ? new Uint8Array(new FileReaderSync().readAsArrayBuffer(request.file))
      : undefined;
  } catch {
    return undefined;
  }
}
