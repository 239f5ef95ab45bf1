// Loads the program, and starts the window.

import { rememberDroppedFiles } from "./files.js";
import { useProgram } from "./pool.js";
import init, { controls, isEmbedding, start } from "./page.js";
import { element, isInFrame, keepKeysFromTheBrowser, showFailure, watchLinks } from "./shell.js";
import { hasOwnWork, keepWorkOnClosing } from "./unsaved.js";

function hasWebGl() {
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("webgl2") ?? canvas.getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}

/** Compiles the program while it arrives, and shows how much of it has. */
async function loadProgram() {
  const response = await fetch(new URL("page_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) {
    throw new Error(`the server answered ${response.status}. A newer page may have been published, so reload`);
  }
  const bar = /** @type {HTMLProgressElement} */ (element("loaded"));
  const counter = new TransformStream({
    transform(chunk, output) {
      bar.value += chunk.byteLength;
      element("message").textContent = `Loading… ${Math.floor(100 * bar.position)}%`;
      output.enqueue(chunk);
    },
  });
  // A plain server may not know this type.
  const headers = { "Content-Type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(response.body.pipeThrough(counter), { headers }));
}

async function main() {
  if (typeof WebAssembly === "undefined") {
    return showFailure("Ringlight needs WebAssembly, which this browser lacks or has turned off.");
  }
  if (!hasWebGl()) {
    return showFailure(
      "Ringlight draws with WebGL, which this browser lacks or has turned off. " +
        "Turn on its graphics acceleration, try another browser, or use the desktop program.",
    );
  }
  const program = await loadProgram();
  useProgram(program);
  await init({ module_or_path: program });

  const keepsWork = !isEmbedding(location.hash);
  watchLinks(keepsWork && hasOwnWork());
  // A file that is dropped on an embedded page brings up the whole window, which then has work too.
  await keepWorkOnClosing(keepsWork);
  if (!keepsWork) {
    // Without `embed` the page can be edited, and must begin anew in order to keep the work.
    addEventListener("hashchange", () => isEmbedding(location.hash) || location.reload());
  }
  rememberDroppedFiles();
  keepKeysFromTheBrowser();
  const canvas = /** @type {HTMLCanvasElement} */ (element("window"));
  canvas.addEventListener("webglcontextlost", () => showFailure("The browser has reset its graphics."));
  canvas.classList.toggle("embedded", !keepsWork);
  // The window takes the focus as it starts. In a frame, the keys stay with the page around it until a click.
  document.body.inert = isInFrame();
  try {
    await start(canvas, keepsWork);
  } finally {
    document.body.inert = false;
  }
  Object.assign(window, { ringlightControls: controls });
}

main().catch((error) => {
  const advice = error.name === "CompileError" ? " It needs WebAssembly with SIMD, so try a newer browser." : "";
  showFailure(`Ringlight could not start: ${error.message ?? error}.${advice}`);
});
