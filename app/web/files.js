// Picking, dropping and downloading files.

/**
 * The file that the user has last picked or dropped. A worker reads it.
 * @type {File | undefined}
 */
export let chosenFile;

export function rememberDroppedFiles() {
  // The window learns the file's name from its own listener, which comes after this one.
  window.addEventListener("drop", (event) => (chosenFile = event.dataTransfer?.files[0]), { capture: true });
}

/** @param {(name?: string) => void} onAnswer It gets no name if the user cancels. */
export function pickFile(onAnswer) {
  // There is no filter, because a tablet grays out every file whose extension it does not know.
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const answer = () => {
    chosenFile = input.files?.[0];
    input.remove();
    onAnswer(chosenFile?.name);
  };
  input.addEventListener("change", answer);
  input.addEventListener("cancel", answer);
  document.body.append(input);
  input.click();
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
