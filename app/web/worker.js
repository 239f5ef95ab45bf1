// A worker. Its first message is the compiled program, and each later one is a task.

import { serve } from "./in-worker.js";
import { initSync, runTask } from "./page.js";

onmessage = (first) => {
  const { memory } = initSync({ module: first.data.program });
  onmessage = (event) => serve(event.data, runTask, memory);
};
