// A worker for one export. It loads the program that writes PDF and pixels.

import { MISSING_PART, serve } from "./in-worker.js";
import init, { render } from "./renderer.js";

onmessage = async (event) => {
  try {
    const { memory } = await init();
    serve(event.data, (_, bytes) => render(bytes), memory);
  } catch {
    postMessage({ kind: "end", failure: MISSING_PART, memory: 0 });
  }
};
