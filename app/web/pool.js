// The page's side of the workers. Each runs one task at a time.
//
// Without special headers, a page shares no memory with its workers, and a busy worker reads no messages. So a
// task gets the address of an empty blob, and tries it now and then. Revoking that address cancels the task, which
// then ends with what it has.

import { chosenFile, download } from "./files.js";
import { MISSING_PART } from "./in-worker.js";

const MOST_WORKERS = 8;
const MOST_IDLE = 4;
/** A worker never gives memory back, so one that has grown past this is replaced. */
const MOST_IDLE_BYTES = 192 << 20;
/** An outdated task that ends this soon keeps its worker, which is cheaper than starting another. */
const GRACE_MS = 150;
/** A cancelled task that takes longer than this to end is stopped by force. */
const PATIENCE_MS = 8000;

/** @type {WebAssembly.Module} */
let program;
/** @type {Worker[]} */
const idle = [];
/** @type {Task[]} */
const waiting = [];
let busy = 0;

/** @param {WebAssembly.Module} compiled */
export function useProgram(compiled) {
  program = compiled;
  while (idle.length < MOST_IDLE) {
    idle.push(newWorker());
  }
}

function newWorker() {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onerror = () => (worker.terminate(), idle.includes(worker) && idle.splice(idle.indexOf(worker), 1));
  worker.postMessage({ program });
  return worker;
}

function startWaitingTasks() {
  while (busy < MOST_WORKERS && waiting.length > 0) {
    busy += 1;
    waiting.shift()?.start();
  }
}

class Task {
  /** The states that it has explored so far. */
  states = 0;
  /** @type {Worker | undefined} */
  #worker;
  #isWanted = true;
  #goAhead = URL.createObjectURL(new Blob());
  #renders;
  #request;
  #onReport;
  #onEnd;

  /**
   * @param {string} name
   * @param {boolean} renders Whether it needs the second program.
   * @param {Uint8Array} bytes
   * @param {(bytes: Uint8Array) => void} onReport
   * @param {(failure?: string) => void} onEnd
   */
  constructor(name, renders, bytes, onReport, onEnd) {
    this.#renders = renders;
    this.#request = { name, bytes, goAhead: this.#goAhead, file: chosenFile };
    this.#onReport = onReport;
    this.#onEnd = onEnd;
  }

  start() {
    const worker = this.#renders
      ? new Worker(new URL("render-worker.js", import.meta.url), { type: "module" })
      : (idle.pop() ?? newWorker());
    this.#worker = worker;
    worker.onmessage = (event) => this.#receive(event.data);
    worker.onerror = () => this.#end(MISSING_PART);
    worker.postMessage(this.#request, [this.#request.bytes.buffer]);
  }

  /** Asks it to end soon, with what it has. */
  cancel() {
    URL.revokeObjectURL(this.#goAhead);
    setTimeout(() => this.#end("it was cancelled, and did not end by itself"), PATIENCE_MS);
  }

  /** Nobody wants its reports any more. */
  abandon() {
    this.#isWanted = false;
    if (this.#worker) {
      setTimeout(() => this.#end(undefined), GRACE_MS);
    } else if (waiting.includes(this)) {
      waiting.splice(waiting.indexOf(this), 1);
      URL.revokeObjectURL(this.#goAhead);
    }
  }

  /** @param {import("./in-worker.js").Reply} reply */
  #receive(reply) {
    if (reply.kind === "end") {
      this.#end(reply.failure, { mayReuseWorker: reply.failure === undefined && reply.memory <= MOST_IDLE_BYTES });
    } else if (reply.kind === "progress") {
      this.states = reply.states;
    } else if (reply.kind === "report" && this.#isWanted) {
      this.#onReport(reply.bytes);
    } else if (reply.kind === "download" && this.#isWanted) {
      download(reply.name, reply.content);
    }
  }

  /** @param {string | undefined} failure */
  #end(failure, { mayReuseWorker = false } = {}) {
    const worker = this.#worker;
    if (!worker) {
      return;
    }
    this.#worker = undefined;
    worker.onmessage = null;
    if (mayReuseWorker && !this.#renders && idle.length < MOST_IDLE) {
      idle.push(worker);
    } else {
      worker.terminate();
    }
    busy -= 1;
    URL.revokeObjectURL(this.#goAhead);
    this.#onEnd(this.#isWanted ? failure : undefined);
    startWaitingTasks();
  }
}

/** @param {ConstructorParameters<typeof Task>} parts */
export function startTask(...parts) {
  const task = new Task(...parts);
  waiting.push(task);
  startWaitingTasks();
  return task;
}
